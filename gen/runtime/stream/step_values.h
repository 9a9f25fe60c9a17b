/* The counters' part in a step: effects, frames, scopes and bounds. */
#pragma once

#include "runtime/stream/stepper.h"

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

ZG_INLINE ZG_HOT const int64_t *frame_of(zg_stepper stepper, size_t depth) {
    return stepper.parser->frames + depth * stepper.entry_words;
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
