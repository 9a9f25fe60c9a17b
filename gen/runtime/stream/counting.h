/* What the stream engine does with counters besides adding: number fields, scopes on the stack, and bounds.

   Direction 2i is counter i, and direction 2i + 1 its negative, so that every bound is an upper one.

   A stack is known to the bounds by its summary. That has, by direction, the most that the stack has added since the
   counter's scope began; then its limit, the count of symbols by which the sized items on it must have ended. Each part
   is there only if the grammar needs it. `below` is the summary of what lies under a state, or NULL for no stack. */
#pragma once

#include "runtime/stream/automaton.h"

#define ZG_NO_LIMIT (INT64_C(1) << 62) /* far from both any position and an overflow */

ZG_INLINE size_t zg_direction_count(const zg_grammar *grammar) {
    return grammar->stream.counting ? 2 * (size_t)grammar->counters.count : 0;
}

ZG_INLINE size_t zg_limit_word(const zg_grammar *grammar) {
    return grammar->stream.looks_below ? zg_direction_count(grammar) : 0;
}

ZG_INLINE size_t zg_summary_words(const zg_grammar *grammar) {
    return zg_limit_word(grammar) + (grammar->stream.sizing != NULL);
}

ZG_INLINE int64_t zg_in_direction(const int64_t *value, size_t direction) {
    return direction % 2 ? -value[direction / 2] : value[direction / 2];
}

/* A sum of upper bounds, which is never too low. */
ZG_INLINE int64_t zg_bound_sum(int64_t a, int64_t b) {
    int64_t sum;
    if (a == ZG_ENDLESS || b == ZG_ENDLESS)
        return ZG_ENDLESS;
    return zg_sum_fits(a, b, &sum) ? sum : a > 0 ? ZG_ENDLESS : -ZG_ENDLESS;
}

/* Where the scope may have begun with the last push, what came earlier may not count. */
ZG_INLINE int64_t zg_most_with(int64_t own, int64_t earlier, bool opens) {
    return zg_bound_sum(own, opens && earlier < 0 ? 0 : earlier);
}

ZG_INLINE int64_t zg_tighter_limit(int64_t limit, int64_t position, int64_t longest) {
    return longest < limit - position ? position + longest : limit;
}

#if ZG_HAS_COUNTED_LOOPS
ZG_INLINE size_t zg_capped_turns(size_t turns, int64_t value, int64_t least, int64_t stride) {
    uint64_t distance = (uint64_t)value - (uint64_t)least;
    /* A branch, since the next symbol's place would have to wait for a minimum. */
    if (ZG_LIKELY(value >= least && stride == 1 && distance <= turns))
        return (size_t)distance;
    distance = value < least ? 0 : distance;
    uint64_t allowed = stride > 1 ? distance / (uint64_t)stride : distance;
    return allowed < turns ? (size_t)allowed : turns;
}
#endif

/* Of a decimal, octal or hex digit. */
ZG_INLINE int64_t zg_digit_value(uint32_t code) {
    return (int64_t)(code & 15) + (code >= 'A' ? 9 : 0);
}

/* How much a symbol makes a field grow. `field` is the number that one in text has spelled so far. */
ZG_INLINE int64_t zg_growth(uint32_t digit, uint32_t code, int64_t *field) {
    int64_t before = digit == ZG_FIRST_DIGIT ? 0 : *field;
    *field = 0;
    if (digit == ZG_NO_DIGIT || code == ZG_ANY_OF_CLASS)
        return 0;
    if (digit >= ZG_OFFSET_DIGIT)
        return (int64_t)(code - (digit - ZG_OFFSET_DIGIT));
    *field = before * (int64_t)digit + zg_digit_value(code);
    return *field - before;
}

/* What the stack keeps of the count of symbols read, where that state is pushed. Mostly nothing, so stacks are shared.
 */
ZG_INLINE int64_t zg_start_for(const zg_grammar *grammar, size_t state, int64_t position) {
    return grammar->stream.sizing && grammar->stream.sizing[state].keeps_start ? position : 0;
}

/* The most that has been added in the direction since the counter's scope began, with this state and value on top. */
ZG_INTERNAL int64_t zg_most_so_far(const zg_grammar *grammar, size_t state, const int64_t *value, const int64_t *below,
                                   size_t direction);
/* The summary of a stack with this entry on top. */
ZG_INTERNAL void zg_summarize(const zg_grammar *grammar, size_t state, const int64_t *value, int64_t start,
                              const int64_t *below, int64_t *summary);

/* Notes the condition behind that direction's target, and returns false. `amount` is ZG_ENDLESS if it is not known. */
ZG_INTERNAL bool zg_blame(zg_task *task, size_t direction, int64_t amount);
/* This and zg_claim_fits blame a counter that is sure to fail. */
ZG_INTERNAL bool zg_is_within(zg_task *task, size_t bounds, const int64_t *value, const int64_t *below);

ZG_INLINE void zg_note_ending(zg_task *task, const zg_reduction *reduction) {
    if (ZG_AUTOMATON(task)->scope_depths)
        task->watched_endings += reduction->scope == task->watched_clause;
}

ZG_INLINE size_t zg_row_for_push(const zg_counting *counting, size_t pushes, size_t pushed) {
    return pushes == ZG_ONLY_CALLS ? counting[pushed].call_bounds : counting[pushed].step_bounds;
}

/* Of a whole class of digits some may do, whatever the bounds say of the value without one. */
ZG_INLINE bool zg_stands_for_class(const zg_action *action, zg_symbol symbol) {
    return action->digit && symbol.code == ZG_ANY_OF_CLASS;
}

/* After a digit at that position: whether the field claims no more than is left before the stack's limit. */
ZG_INLINE bool zg_claim_fits(zg_task *task, const zg_action *action, int64_t position, const int64_t *value,
                             const int64_t *below) {
    const zg_sizing *sizing = ZG_AUTOMATON(task)->sizing;
    size_t direction = sizing && action->digit && below ? (size_t)sizing[action->target].claim_direction : 0;
    if (!direction)
        return true;
    int64_t room = below[zg_limit_word(ZG_GRAMMAR(task))] - position - 1;
    int64_t amount = zg_in_direction(value, direction - 1);
    return amount >= sizing[action->target].claim_least - room || zg_blame(task, direction - 1, amount);
}
