/* The fast path of the stream engine. The stack holds states, to go on from when the part above them is complete. */
#include "runtime/stream/stream.h"

#include "runtime/core/memory.h"

ZG_INLINE zg_move move_of(const zg_grammar *grammar, size_t state, uint32_t class_id) {
    return grammar->stream.moves[state * grammar->alphabet.class_count + class_id];
}

/* A merge keeps what the state could still read by itself, beside what the popped state can. */
ZG_INLINE zg_move state_after_pop(const zg_grammar *grammar, const zg_action *action, zg_move popped) {
    if (action->kind == ZG_RETURN)
        return popped;
    const zg_merge *merge = &grammar->stream.merges[action->target];
    while (merge->popped && merge->popped != popped)
        merge++;
    return (zg_move)merge->target;
}

ZG_INTERNAL bool zg_automaton_add(zg_automaton *automaton, size_t effect) {
    zg_task *task = automaton->task;
    return zg_add_values(task, automaton->totals, zg_effect(ZG_GRAMMAR(task), effect), automaton->totals);
}

static bool grow_stack(zg_automaton *automaton) {
    size_t depth = automaton->stack ? (size_t)(automaton->top - automaton->stack) : 0, capacity = depth;
    zg_move *stack = (zg_move *)zg_grow(automaton->task, automaton->stack, &capacity, sizeof *stack);
    if (!stack)
        return false;
    automaton->stack = stack;
    automaton->top = stack + depth;
    automaton->stack_end = stack + capacity;
    return true;
}

static zg_progress shift(zg_automaton *automaton, const zg_action *action) {
    if (action->kind == ZG_PUSH) {
        if (automaton->top == automaton->stack_end && !grow_stack(automaton))
            return ZG_STUCK;
        *automaton->top++ = (zg_move)action->pushed;
    }
    automaton->state = (zg_move)action->target;
    return zg_automaton_add(automaton, action->effect) ? ZG_MOVED : ZG_STUCK;
}

ZG_INTERNAL zg_progress zg_automaton_step(zg_automaton *automaton, uint32_t class_id) {
    const zg_grammar *grammar = ZG_GRAMMAR(automaton->task);
    for (;;) {
        zg_move move = move_of(grammar, automaton->state, class_id);
        if (!move)
            return ZG_STUCK;
        if (move < grammar->stream.state_count) {
            automaton->state = move;
            return ZG_MOVED;
        }
        const zg_action *action = &grammar->stream.actions[move - grammar->stream.state_count];
        if (action->kind == ZG_SHIFT || action->kind == ZG_PUSH)
            return shift(automaton, action);
        if (action->kind == ZG_FINISH)
            return ZG_MOVED;
        if (action->kind == ZG_LEAVE || !(move = state_after_pop(grammar, action, automaton->top[-1])))
            return ZG_UNPREPARED;
        automaton->state = move;
        automaton->top--;
    }
}

/* A state knows exactly which symbols the stack below it allows, so this need not look there. */
ZG_INTERNAL bool zg_automaton_allows(const zg_automaton *automaton, uint32_t class_id) {
    return move_of(ZG_GRAMMAR(automaton->task), automaton->state, class_id) != 0;
}

#if !ZG_HAS_AUTOMATON_CODE
ZG_INTERNAL const unsigned char *zg_automaton_bytes(zg_automaton *automaton, const unsigned char *at,
                                                    const unsigned char *end) {
    const zg_grammar *grammar = ZG_GRAMMAR(automaton->task);
    const zg_stream_tables *tables = &grammar->stream;
    const zg_class *class_of = grammar->alphabet.of_byte;
    const zg_move *moves = tables->moves;
    const size_t class_count = grammar->alphabet.class_count, state_count = tables->state_count;
    size_t state = automaton->state;
    while (at < end) {
        const zg_move *row = moves + state * class_count;
        size_t move = row[class_of[*at]];
        if (move && move < state_count) {
            at++;
            if (move == state)
                at = zg_pass_run(automaton, state, at, end);
            state = move;
            continue;
        }
        automaton->state = (zg_move)state;
        if (!move || zg_automaton_step(automaton, class_of[*at]) != ZG_MOVED)
            return at;
        state = automaton->state;
        at++;
    }
    automaton->state = (zg_move)state;
    return at;
}
#endif
