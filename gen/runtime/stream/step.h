/* One step of the deterministic parser. Reductions only look down the stack, and the one entry that a shift may push
   is written last, so a step that fails needs no undoing but for its nodes. It is all inline, for the hot loop with
   counters. */
#pragma once

#include "runtime/stream/parser.h"

/* What a step asks again and again. Where a caller knows the sizes, the loops over counters go away. */
typedef struct {
    zg_parser *parser;
    zg_task *task;
    const zg_grammar *grammar;
    size_t count, words, entry_words;
    bool makes_nodes;
} zg_stepper;

/* Where a step has got to. */
typedef struct {
    size_t state, depth;
    int64_t value[ZG_MAX_WORDS];
} zg_attempt;

/* The same after its shift, with the entry that it would push. */
typedef struct {
    zg_attempt now;
    int64_t field, growth;
    size_t pushed; /* a state, or 0 */
    int64_t frame[ZG_MAX_FRAME_WORDS];
} zg_shifted;

ZG_INLINE ZG_HOT zg_stepper zg_stepper_for(zg_parser *parser, size_t count, size_t words) {
    const zg_grammar *grammar = ZG_GRAMMAR(parser->task);
    zg_stepper stepper = {parser, parser->task, grammar, count, words, zg_entry_words(grammar), false};
    return stepper;
}

ZG_INLINE ZG_HOT zg_stepper zg_stepper_of(zg_parser *parser) {
    const zg_grammar *grammar = ZG_GRAMMAR(parser->task);
    return zg_stepper_for(parser, grammar->counters.count, zg_words(grammar));
}

ZG_INLINE ZG_HOT void copy_attempt(zg_stepper stepper, zg_attempt *to, size_t state, size_t depth,
                                   const int64_t *value) {
    to->state = state;
    to->depth = depth;
    to->value[0] = 0;
    zg_copy_words(to->value, value, stepper.words);
}

ZG_INLINE ZG_HOT bool add_counters(zg_stepper stepper, int64_t *value, const int64_t *more) {
    for (size_t i = 0; i < stepper.count; i++)
        if (!zg_add(stepper.task, value[i], more[i], &value[i]))
            return false;
    return true;
}

ZG_INLINE ZG_HOT bool add_effect(zg_stepper stepper, int64_t *value, size_t effect) {
    const int64_t *amounts = stepper.grammar->counters.effects + effect * stepper.words;
    if (effect && stepper.words > stepper.count && stepper.grammar->counters.has_periods)
        value[stepper.count] |= amounts[stepper.count];
    return !effect || add_counters(stepper, value, amounts);
}

/* A field is added as it grows, so nothing is left to do where it ends. */
ZG_INLINE ZG_HOT bool add_action(zg_stepper stepper, const zg_action *action, int64_t growth, int64_t *value) {
    const int64_t *unit = stepper.grammar->counters.effects + action->digit_effect * stepper.words;
    if (!add_effect(stepper, value, action->effect))
        return false;
    /* No product overflows: a field is below 2^63, and a length's unit is a depth of nesting in the spec. */
    for (size_t i = 0; action->digit && i < stepper.count; i++)
        if (!zg_add(stepper.task, value[i], unit[i] * growth, &value[i]))
            return false;
    return true;
}

/* The action in the tables, or for a plain move in `plain`. */
ZG_INLINE ZG_HOT const zg_action *action_for(const zg_stream_tables *tables, size_t move, zg_action *plain) {
    if (!zg_is_plain(tables, move))
        return &tables->actions[move - ZG_PLAIN_KINDS * (size_t)tables->state_count];
    *plain = zg_action_of(tables, move);
    return plain;
}

ZG_INLINE ZG_HOT const int64_t *frame_of(zg_stepper stepper, size_t depth) {
    return stepper.parser->frames + depth * stepper.entry_words;
}

/* What the entries left behind joins the value. */
ZG_INLINE ZG_HOT zg_outcome pop(zg_stepper stepper, zg_attempt *attempt, size_t count) {
    if (attempt->depth < count)
        return ZG_UNDERFLOW;
    attempt->depth -= count;
    for (size_t i = 0; stepper.entry_words && i < count; i++)
        if (!add_counters(stepper, attempt->value, frame_of(stepper, attempt->depth + i)))
            return ZG_STUCK;
    return ZG_MOVED;
}

/* Whether the scope's counters, with the effect, are where its targets want them. */
ZG_INLINE ZG_HOT bool meets_targets(zg_stepper stepper, size_t scope, const int64_t *value, size_t effect) {
    const zg_counters *counters = &stepper.grammar->counters;
    int64_t sum;
    for (size_t i = 0; i < stepper.count; i++)
        if (counters->scope[i] == scope &&
            (!zg_sum_fits(value[i], counters->effects[effect * stepper.words + i], &sum) ||
             sum < counters->targets[2 * i].least || -sum < counters->targets[2 * i + 1].least))
            return false;
    return true;
}

ZG_INLINE ZG_HOT bool leave_scope(zg_stepper stepper, size_t scope, int64_t *value) {
    const zg_counters *counters = &stepper.grammar->counters;
    if (!counters->clauses[scope].is_only_targets || !meets_targets(stepper, scope, value, 0))
        return zg_leave_scope(stepper.task, scope, value);
    for (size_t i = 0; i < stepper.count; i++)
        value[i] = counters->scope[i] == scope ? 0 : value[i];
    return true;
}

ZG_INLINE ZG_HOT bool fail_at(zg_stepper stepper, size_t state, size_t depth, size_t pushed) {
    zg_failure failure = {state, depth, pushed};
    if (stepper.grammar->stream.scope_depths)
        stepper.parser->failure = failure;
    return false;
}

/* Pops all but the entry where the name began, and checks its scope. */
ZG_INLINE ZG_HOT zg_outcome complete(zg_stepper stepper, zg_attempt *attempt, const zg_reduction *reduction) {
    if (attempt->depth < reduction->depth)
        return ZG_UNDERFLOW;
    if (pop(stepper, attempt, (size_t)reduction->depth - 1) != ZG_MOVED ||
        !add_effect(stepper, attempt->value, reduction->effect))
        return ZG_STUCK;
    if (!stepper.entry_words || !reduction->scope)
        return ZG_MOVED;
    if (!leave_scope(stepper, reduction->scope, attempt->value)) {
        fail_at(stepper, 0, attempt->depth, 0);
        return ZG_STUCK;
    }
    return ZG_MOVED;
}

ZG_INLINE zg_outcome guess(zg_parser *parser) {
    parser->has_guessed |= parser->may_guess;
    return parser->may_guess ? ZG_MOVED : ZG_CONFLICT;
}

/* The state where the name began goes on. To push that state is to leave its entry where it is. */
ZG_INLINE ZG_HOT zg_outcome reduce(zg_stepper stepper, zg_attempt *attempt, const zg_reduction *reduction) {
    const zg_stream_tables *tables = &stepper.grammar->stream;
    zg_outcome outcome = complete(stepper, attempt, reduction);
    if (outcome != ZG_MOVED)
        return outcome;
    zg_note_ending(stepper.task, reduction);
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
    if (action->has_next && guess(stepper.parser) == ZG_CONFLICT)
        return ZG_CONFLICT;
    attempt->state = action->target;
    int64_t length = tables->sizing ? stepper.parser->now.position - frame_of(stepper, attempt->depth)[-1] : 0;
    return add_action(stepper, action, length, attempt->value)
               ? pop(stepper, attempt, (size_t)action->pops + !action->pushes)
               : ZG_STUCK;
}

/* As zg_is_within, which it leaves the failures to. */
ZG_INLINE ZG_HOT bool is_within(zg_stepper stepper, size_t row, const int64_t *value, const int64_t *below) {
    const zg_bound *bounds = stepper.grammar->stream.bounds + row * 2 * stepper.count;
    bool passes = !stepper.grammar->stream.looks_below;
    for (size_t i = 0; i < stepper.count; i++)
        passes &= value[i] >= bounds[2 * i].least && -value[i] >= bounds[2 * i + 1].least;
    return passes || zg_is_within(stepper.task, row, value, below);
}

/* The scoped counters stay behind in the new entry's frame. Returns the stack's new summary. */
ZG_INLINE ZG_HOT const int64_t *fill_frame(zg_stepper stepper, zg_shifted *next, const int64_t *below) {
    const zg_grammar *grammar = stepper.grammar;
    int64_t *summary = next->frame + zg_first_summary_word(grammar);
    for (size_t i = 0; i < stepper.count; i++) {
        next->frame[i] = grammar->counters.scope[i] ? next->now.value[i] : 0;
        next->now.value[i] -= next->frame[i];
    }
    next->frame[stepper.count] = (int64_t)stepper.parser->offset;
    if (stepper.entry_words == zg_first_summary_word(grammar))
        return summary;
    int64_t start = zg_start_for(grammar, next->pushed, stepper.parser->now.position), scoped[ZG_MAX_WORDS];
    scoped[0] = 0;
    for (size_t i = 0; i < stepper.words; i++)
        scoped[i] = i < stepper.count ? next->frame[i] : grammar->counters.effects[i];
    next->frame[stepper.entry_words - 1] = start;
    zg_summarize(grammar, next->pushed, scoped, start, below, summary);
    return summary;
}

/* Does the action's part for the counters. */
ZG_INLINE ZG_HOT bool count_symbol(zg_stepper stepper, zg_shifted *next, const zg_action *action, zg_symbol symbol) {
    const zg_counting *counting = stepper.grammar->stream.counting;
    const int64_t *below = zg_summary_under(stepper.parser, frame_of(stepper, next->now.depth));
    if (next->pushed && counting &&
        !is_within(stepper, zg_row_for_push(counting, action->pushes, next->pushed), next->now.value, below))
        return fail_at(stepper, next->pushed, next->now.depth, 0);
    if (next->pushed && stepper.entry_words)
        below = fill_frame(stepper, next, below);
    if (!add_action(stepper, action, next->growth, next->now.value))
        return false;
    return !counting || zg_stands_for_class(action, symbol) ||
           (is_within(stepper, counting[action->target].bounds, next->now.value, below) &&
            zg_claim_fits(stepper.task, action, stepper.parser->now.position, next->now.value, below)) ||
           fail_at(stepper, action->target, next->now.depth, next->pushed);
}

ZG_INLINE ZG_HOT zg_outcome shift(zg_stepper stepper, const zg_attempt *attempt, const zg_action *action,
                                  zg_symbol symbol, zg_shifted *next) {
    copy_attempt(stepper, &next->now, action->target, attempt->depth, attempt->value);
    next->field = stepper.parser->now.field;
    next->growth = stepper.words || stepper.makes_nodes ? zg_growth(action->digit, symbol.code, &next->field) : 0;
    for (size_t i = 0; i < stepper.entry_words; i++) /* lest a compiler warn that it may be read unset */
        next->frame[i] = 0;
    next->pushed = !action->pushes ? 0 : action->pushed ? action->pushed : attempt->state;
    zg_outcome outcome = pop(stepper, &next->now, action->pops);
    if (outcome != ZG_MOVED)
        return outcome;
    if (stepper.words && !count_symbol(stepper, next, action, symbol))
        return ZG_STUCK;
    if (zg_is_empty_call(action))
        return ZG_CALLED_EMPTY;
    return symbol.class_id != ZG_END || zg_is_accepting(stepper.task, next->now.value) ? ZG_MOVED : ZG_STUCK;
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
        zg_copy_words(parser->frames + depth++ * stepper.entry_words, next->frame, stepper.entry_words);
    }
    parser->depth = depth;
    parser->now.state = next->now.state;
    parser->now.field = next->field;
    zg_copy_words(parser->now.value, next->now.value, stepper.words);
    if (zg_is_empty_call(action))
        return ZG_CALLED_EMPTY;
    zg_note_symbols(parser, 1);
    return ZG_MOVED;
}

/* Tries all the state's moves and reductions, and narrows them down to one way on, or to none. */
ZG_INTERNAL zg_outcome zg_choose(zg_parser *parser, const zg_attempt *attempt, zg_symbol symbol, size_t *move,
                                 size_t *reduction);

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
        if ((!move && !each->has_next) || !each->scope || each->depth > 1 ||
            meets_targets(stepper, each->scope, attempt->value, each->effect))
            return next;
        last = next;
    }
    return move ? 0 : last;
}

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

ZG_INLINE void keep_attempt(zg_stepper stepper, const zg_attempt *attempt) {
    stepper.parser->now.state = attempt->state;
    stepper.parser->depth = attempt->depth;
    zg_copy_words(stepper.parser->now.value, attempt->value, stepper.words);
}

/* `move` is that of the parser's own state. */
ZG_INLINE ZG_HOT zg_outcome zg_take_step(zg_stepper stepper, zg_symbol symbol, size_t move, bool is_trial) {
    const zg_stream_tables *tables = &stepper.grammar->stream;
    zg_attempt attempt;
    zg_outcome outcome = ZG_MOVED;
    copy_attempt(stepper, &attempt, stepper.parser->now.state, stepper.parser->depth, stepper.parser->now.value);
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
        bool is_settled = !tables->has_conflicts || (tables->counting && tables->counting[attempt.state].is_settled);
        if (!is_settled && (zg_looks_ahead(tables, attempt.state) || (move && zg_action_of(tables, move).has_next))) {
            if ((outcome = zg_choose(stepper.parser, &attempt, symbol, &move, &reduction)) != ZG_MOVED)
                return outcome;
        } else if (zg_looks_ahead(tables, attempt.state)) {
            reduction = guarded_reduction(stepper, &attempt, symbol.class_id, move);
        }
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
