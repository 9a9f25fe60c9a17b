/* The deterministic parser's stack, its full step, and its choice at a conflict. */
#include "runtime/stream/step.h"

#include "runtime/core/memory.h"

ZG_INTERNAL void zg_parser_open(zg_parser *parser, zg_task *task) {
    parser->task = task;
    zg_parser_start(parser);
    parser->stack = parser->shallow_stack;
    parser->capacity = ZG_SHALLOW_STACK;
    parser->wants_prefix = task->options.prefix;
#if ZG_HAS_VALUES
    size_t words = zg_entry_words(ZG_GRAMMAR(task));
    parser->frames = parser->shallow_frames;
    parser->capacity = words ? ZG_SHALLOW_FRAME_WORDS / words : parser->capacity;
#endif
}

static void *enlarged(zg_parser *parser, void *items, const void *shallow, size_t capacity, size_t size) {
    void *larger = zg_allocate(parser->task, zg_size_or_most((uint64_t)capacity * size));
    if (larger && parser->depth)
        memcpy(larger, items, parser->depth * size);
    if (larger && items != shallow)
        zg_give_back(parser->task, items, parser->capacity * size);
    return larger;
}

ZG_INTERNAL bool zg_parser_reserve(zg_parser *parser, size_t depth) {
#if ZG_HAS_LOGSPACE
    if (parser->is_in_window)
        return depth <= parser->capacity;
#endif
    while (parser->capacity < depth) {
        size_t capacity = parser->capacity ? 2 * parser->capacity : 4;
        parser->stack = (zg_state *)enlarged(parser, parser->stack, parser->shallow_stack, capacity, sizeof(zg_state));
        if (!parser->stack)
            return false;
#if ZG_HAS_VALUES
        size_t frame_size = zg_entry_words(ZG_GRAMMAR(parser->task)) * sizeof(int64_t);
        if (frame_size)
            parser->frames = (int64_t *)enlarged(parser, parser->frames, parser->shallow_frames, capacity, frame_size);
        if (!parser->frames)
            return false;
#endif
        parser->capacity = capacity;
    }
    return true;
}

#if ZG_HAS_LEXER
ZG_INTERNAL bool zg_parser_copy(zg_parser *copy, const zg_parser *parser) {
    memset(copy, 0, sizeof *copy);
    zg_parser_open(copy, parser->task);
    if (!zg_parser_reserve(copy, parser->depth + 1))
        return false;
    copy->now.state = parser->now.state;
    copy->depth = parser->depth;
    memcpy(copy->stack, parser->stack, parser->depth * sizeof(zg_state));
#if ZG_HAS_VALUES
    const zg_grammar *grammar = ZG_GRAMMAR(parser->task);
    zg_copy_registers(grammar, &copy->now, &parser->now);
    copy->base = parser->base;
    copy->base_summary = parser->base_summary;
    zg_copy_words(copy->frames, parser->frames, parser->depth * zg_entry_words(grammar));
#endif
    return true;
}

ZG_INTERNAL void zg_parser_drop_copy(zg_parser *copy) {
#if ZG_HAS_NODES
    zg_give_back(copy->task, copy->undo.words, copy->undo.capacity * sizeof(int64_t));
#endif
    if (copy->stack != copy->shallow_stack)
        zg_give_back(copy->task, copy->stack, copy->capacity * sizeof(zg_state));
#if ZG_HAS_VALUES
    if (copy->frames != copy->shallow_frames)
        zg_give_back(copy->task, copy->frames,
                     copy->capacity * zg_entry_words(ZG_GRAMMAR(copy->task)) * sizeof(int64_t));
#endif
}
#endif

#if ZG_HAS_GRAPH
#if ZG_HAS_NODES
/* A captured name inside a scope, such as the data of a chunk, ends only where what follows it can still come right. */
static bool can_go_on_after(zg_stepper stepper, zg_attempt *attempt, const zg_reduction *reduction) {
    const zg_stream_tables *tables = &stepper.grammar->stream;
    bool may_guess = stepper.parser->may_guess;
    stepper.parser->may_guess = false;
    zg_outcome outcome = reduce(stepper, attempt, reduction);
    stepper.parser->may_guess = may_guess;
    if (outcome != ZG_MOVED)
        return outcome != ZG_STUCK;
    return is_within(stepper, tables->counting[attempt->state].bounds, attempt->value,
                     zg_summary_under(stepper.parser, frame_of(stepper, attempt->depth))) ||
           fail_at(stepper, attempt->state, attempt->depth, 0);
}
#endif

/* Whether the counters leave a way open: the reduction, or else the move. */
static bool is_open(zg_parser *parser, const zg_attempt *attempt, const zg_reduction *reduction, size_t move,
                    zg_symbol symbol) {
    zg_stepper stepper = zg_stepper_of(parser);
    zg_shifted next;
    if (!stepper.words)
        return true;
    if (reduction) {
        copy_attempt(stepper, &next.now, attempt->state, attempt->depth, attempt->value);
#if ZG_HAS_NODES
        if (reduction->node && !reduction->scope && stepper.grammar->stream.counting)
            return can_go_on_after(stepper, &next.now, reduction);
#endif
        return complete(stepper, &next.now, reduction) != ZG_STUCK;
    }
    zg_action action = zg_action_of(&stepper.grammar->stream, move);
    return shift(stepper, attempt, &action, symbol, &next) != ZG_STUCK;
}

ZG_INTERNAL zg_outcome zg_choose(zg_parser *parser, const zg_attempt *attempt, zg_symbol symbol, size_t *move,
                                 size_t *reduction) {
    const zg_grammar *grammar = ZG_GRAMMAR(parser->task);
    const zg_stream_tables *tables = &grammar->stream;
    size_t ways = 0, first_move = 0, first_reduction = 0, first_to_yield = 0;
    for (size_t next = *move; next; next = zg_next_of_fork(tables, next))
        if (is_open(parser, attempt, NULL, next, symbol) && !ways++)
            first_move = next;
    for (size_t next = tables->states[attempt->state].reductions; next; next = zg_next_reduction(tables, next)) {
        const zg_reduction *each = &tables->reductions[next];
        if (!zg_reduces_on(grammar, each, symbol.class_id, *move) || !is_open(parser, attempt, each, 0, symbol))
            continue;
        ways++;
        size_t *first = zg_has_class(grammar, each->yields, symbol.class_id) ? &first_to_yield : &first_reduction;
        *first = *first ? *first : next;
    }
    *move = first_move;
    *reduction = first_reduction || first_move ? first_reduction : first_to_yield;
    return ways > 1 ? guess(parser) : ZG_MOVED;
}
#endif

ZG_SELDOM ZG_OWN_FRAME ZG_INTERNAL zg_outcome zg_parser_move(zg_parser *parser, zg_symbol symbol, bool is_trial) {
    zg_stepper stepper = zg_stepper_of(parser);
    stepper.makes_nodes = zg_makes_nodes(parser) && !is_trial;
#if ZG_HAS_VALUES
    if (stepper.count || stepper.grammar->counters.letter_count)
        parser->task->missed = NULL;
#endif
    return zg_take_step(stepper, symbol, zg_move_on(&stepper.grammar->stream, parser->now.state, symbol.class_id),
                        is_trial);
}
