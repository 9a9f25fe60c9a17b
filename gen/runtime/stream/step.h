/* One step of the deterministic parser. Reductions only look down the stack, and the one entry that a shift may push
   is written last, so a step that fails needs no undoing but for its nodes. It is all inline, for the hot loop with
   counters. */
#pragma once

#include "runtime/stream/step_values.h"

/* The action in the tables, or for a plain move in `plain`. */
ZG_INLINE ZG_HOT const zg_action *action_for(const zg_stream_tables *tables, size_t move, zg_action *plain) {
    if (!zg_is_plain(tables, move))
        return &tables->actions[move - ZG_PLAIN_KINDS * (size_t)tables->state_count];
    *plain = zg_action_of(tables, move);
    return plain;
}

/* What the entries left behind joins the value. */
ZG_INLINE ZG_HOT zg_outcome pop(zg_stepper stepper, zg_attempt *attempt, size_t count) {
    if (attempt->depth < count)
        return ZG_UNDERFLOW;
    attempt->depth -= count;
#if ZG_HAS_VALUES
    for (size_t i = 0; stepper.entry_words && i < count; i++)
        if (!add_counters(stepper, attempt->value, frame_of(stepper, attempt->depth + i)))
            return ZG_STUCK;
#endif
    return (void)stepper, ZG_MOVED;
}

/* Pops all but the entry where the name began, and checks its scope. */
ZG_INLINE ZG_HOT zg_outcome complete(zg_stepper stepper, zg_attempt *attempt, const zg_reduction *reduction) {
    if (attempt->depth < reduction->depth)
        return ZG_UNDERFLOW;
    if (pop(stepper, attempt, (size_t)reduction->depth - 1) != ZG_MOVED)
        return ZG_STUCK;
#if ZG_HAS_VALUES
    if (!add_effect(stepper, attempt->value, reduction->effect))
        return ZG_STUCK;
    if (stepper.entry_words && reduction->scope && !leave_scope(stepper, reduction->scope, attempt->value)) {
        fail_at(stepper, 0, attempt->depth, 0);
        return ZG_STUCK;
    }
#endif
    return ZG_MOVED;
}

#if ZG_HAS_GRAPH
ZG_INLINE zg_outcome guess(zg_parser *parser) {
    parser->has_guessed |= parser->may_guess;
    return parser->may_guess ? ZG_MOVED : ZG_CONFLICT;
}
#endif

/* The state where the name began goes on. To push that state is to leave its entry where it is. */
ZG_INLINE ZG_HOT zg_outcome reduce(zg_stepper stepper, zg_attempt *attempt, const zg_reduction *reduction) {
    const zg_stream_tables *tables = &stepper.grammar->stream;
    zg_outcome outcome = complete(stepper, attempt, reduction);
    if (outcome != ZG_MOVED)
        return outcome;
#if ZG_HAS_VALUES
    zg_note_ending(stepper.task, reduction);
#endif
#if ZG_HAS_NODES
    zg_reporter *reporter = &stepper.parser->reporter;
    if (stepper.makes_nodes && reduction->node &&
        !zg_note_node(stepper.task, reporter, reporter->base + attempt->depth - 1, reduction->node))
        return ZG_STUCK;
#endif
    size_t move = zg_move_after(tables, stepper.parser->stack[attempt->depth - 1], reduction->column);
    if (!move)
        return ZG_STUCK;
    zg_action plain;
    const zg_action *action = action_for(tables, move, &plain);
#if ZG_HAS_GRAPH
    if (action->has_next && guess(stepper.parser) == ZG_CONFLICT)
        return ZG_CONFLICT;
#endif
    attempt->state = action->target;
#if ZG_HAS_VALUES
    int64_t length = tables->sizing ? stepper.parser->now.position - frame_of(stepper, attempt->depth)[-1] : 0;
    if (!add_action(stepper, action, length, attempt->value))
        return ZG_STUCK;
#endif
    return pop(stepper, attempt, (size_t)action->pops + !action->pushes);
}

ZG_INLINE ZG_HOT zg_outcome shift(zg_stepper stepper, const zg_attempt *attempt, const zg_action *action,
                                  zg_symbol symbol, zg_shifted *next) {
#if ZG_HAS_VALUES
    copy_attempt(stepper, &next->now, action->target, attempt->depth, attempt->value);
    next->field = stepper.parser->now.field;
    next->growth = stepper.words || stepper.makes_nodes ? zg_growth(action->digit, symbol.code, &next->field) : 0;
    for (size_t i = 0; i < stepper.entry_words; i++) /* lest a compiler warn that it may be read unset */
        next->frame[i] = 0;
#else
    next->now.state = action->target;
    next->now.depth = attempt->depth;
#endif
    next->pushed = !action->pushes ? 0 : action->pushed ? action->pushed : attempt->state;
    zg_outcome outcome = pop(stepper, &next->now, action->pops);
    if (outcome != ZG_MOVED)
        return outcome;
#if ZG_HAS_VALUES
    if (stepper.words && !count_symbol(stepper, next, action, symbol))
        return ZG_STUCK;
    if (symbol.class_id == ZG_END && !zg_is_empty_call(action) && !zg_is_accepting(stepper.task, next->now.value))
        return ZG_STUCK;
#endif
    return (void)symbol, zg_is_empty_call(action) ? ZG_CALLED_EMPTY : ZG_MOVED;
}

ZG_INLINE ZG_HOT zg_outcome commit(zg_stepper stepper, const zg_action *action, const zg_shifted *next) {
    zg_parser *parser = stepper.parser;
    size_t depth = next->now.depth;
#if ZG_HAS_NODES
    zg_reporter *reporter = &parser->reporter;
    if (action->is_empty && depth < parser->undo.depth && !zg_log_entry(parser, depth))
        return ZG_STUCK;
    if (stepper.makes_nodes && next->pushed &&
        !zg_note_push(stepper.task, reporter, reporter->base + depth, parser->offset))
        return ZG_STUCK;
    if (stepper.makes_nodes)
        zg_add_to_number(&reporter->tally, next->growth, action->worth);
#endif
    if (next->pushed) {
        if (depth == parser->capacity && !zg_parser_reserve(parser, depth + 1))
            return ZG_STUCK;
        parser->stack[depth] = (zg_state)next->pushed;
    }
    parser->depth = depth + (next->pushed != 0);
    parser->now.state = next->now.state;
#if ZG_HAS_VALUES
    if (next->pushed)
        zg_copy_words(parser->frames + depth * stepper.entry_words, next->frame, stepper.entry_words);
    parser->now.field = next->field;
    zg_copy_words(parser->now.value, next->now.value, stepper.words);
#endif
    if (zg_is_empty_call(action))
        return ZG_CALLED_EMPTY;
    zg_note_symbols(parser, 1);
    return ZG_MOVED;
}

#if ZG_HAS_GRAPH
/* Tries all the state's moves and reductions, and narrows them down to one way on, or to none. */
ZG_INTERNAL zg_outcome zg_choose(zg_parser *parser, const zg_attempt *attempt, zg_symbol symbol, size_t *move,
                                 size_t *reduction);
#endif

#if ZG_HAS_LOOKAHEADS
/* Where guards leave at most one way open: the reduction to take, or 0 to try the moves. If there is no move, one that
   fails is taken all the same, to say which counter is to blame. */
ZG_INLINE ZG_HOT size_t guarded_reduction(zg_stepper stepper, const zg_attempt *attempt, uint32_t class_id,
                                          size_t move) {
    const zg_stream_tables *tables = &stepper.grammar->stream;
    size_t last = 0;
    for (size_t next = tables->states[attempt->state].reductions; next; next = zg_next_reduction(tables, next)) {
        const zg_reduction *each = &tables->reductions[next];
        if (!zg_has_class(stepper.grammar, each->lookahead, class_id))
            continue;
        if ((!move && !each->has_next) || !each->scope || each->depth > 1)
            return next;
#if ZG_HAS_VALUES
        if (meets_targets(stepper, each->scope, attempt->value, each->effect))
            return next;
#endif
        last = next;
    }
    return move ? 0 : last;
}
#endif

ZG_INLINE ZG_HOT zg_outcome shift_first_open(zg_stepper stepper, const zg_attempt *attempt, size_t move, bool tries_all,
                                             zg_symbol symbol, bool is_trial) {
    for (;; move++) {
        zg_shifted next;
        zg_action plain;
        const zg_action *action = action_for(&stepper.grammar->stream, move, &plain);
        zg_outcome outcome = shift(stepper, attempt, action, symbol, &next);
        if ((outcome == ZG_MOVED && !is_trial) || outcome == ZG_CALLED_EMPTY)
            return commit(stepper, action, &next);
        if (outcome != ZG_STUCK || !tries_all || !action->has_next)
            return outcome;
    }
}

#if ZG_HAS_COPIES
ZG_INLINE void keep_attempt(zg_stepper stepper, const zg_attempt *attempt) {
    stepper.parser->now.state = attempt->state;
    stepper.parser->depth = attempt->depth;
    zg_copy_words(stepper.parser->now.value, attempt->value, stepper.words);
}
#endif

/* `move` is that of the parser's own state. */
ZG_INLINE ZG_HOT zg_outcome zg_take_step(zg_stepper stepper, zg_symbol symbol, size_t move, bool is_trial) {
    const zg_stream_tables *tables = &stepper.grammar->stream;
    zg_outcome outcome = ZG_MOVED;
#if ZG_HAS_VALUES
    zg_attempt attempt;
    copy_attempt(stepper, &attempt, stepper.parser->now.state, stepper.parser->depth, stepper.parser->now.value);
#else
    zg_attempt attempt = {stepper.parser->now.state, stepper.parser->depth};
#endif
    for (size_t in_place = 0; in_place <= tables->name_count;
         move = zg_move_on(tables, attempt.state, symbol.class_id)) {
        size_t depth = attempt.depth, reduction = move ? 0 : tables->states[attempt.state].reductions;
#if ZG_HAS_LOGSPACE
        if (depth < stepper.parser->reach) {
            if (stepper.parser->keeps_reductions)
                keep_attempt(stepper, &attempt);
            return ZG_UNDERFLOW;
        }
#endif
        bool is_settled = true;
#if ZG_HAS_GRAPH
        is_settled = !tables->has_conflicts || (tables->counting && tables->counting[attempt.state].is_settled);
        if (!is_settled && (zg_looks_ahead(tables, attempt.state) || (move && zg_action_of(tables, move).has_next)) &&
            (outcome = zg_choose(stepper.parser, &attempt, symbol, &move, &reduction)) != ZG_MOVED)
            return outcome;
#endif
#if ZG_HAS_LOOKAHEADS
        if (is_settled && zg_looks_ahead(tables, attempt.state))
            reduction = guarded_reduction(stepper, &attempt, symbol.class_id, move);
#endif
        if (!reduction)
            return move ? shift_first_open(stepper, &attempt, move, is_settled, symbol, is_trial) : ZG_STUCK;
        if (is_trial && !zg_steps(stepper.task, 1))
            return ZG_STUCK;
        if ((outcome = reduce(stepper, &attempt, &tables->reductions[reduction])) != ZG_MOVED)
            return outcome;
        in_place = (in_place + 1) * (attempt.depth == depth);
    }
    return ZG_CYCLE;
}
