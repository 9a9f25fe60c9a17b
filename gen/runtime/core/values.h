/* Sums of values, and the conditions on them. A sum that overflows stops the task: it is never a guess. */
#pragma once

#include "runtime/core/task.h"

/* The words of a value without the word of bits, and with it. */
ZG_INLINE size_t zg_words_before_bits(const zg_grammar *grammar) {
    return (size_t)grammar->counters.count + grammar->counters.has_periods;
}

ZG_INLINE size_t zg_words(const zg_grammar *grammar) {
    return zg_words_before_bits(grammar) + grammar->counters.has_bit_sets;
}

/* Its first counter need not be a multiple of 64, since its word of bits is 1. */
ZG_INLINE const int64_t *zg_effect(const zg_grammar *grammar, size_t effect) {
    return grammar->counters.effects + effect * zg_words(grammar);
}

#if ZG_HAS_NORMAL_FORM
ZG_INLINE const int64_t *zg_rule_effect(const zg_grammar *grammar, size_t effect) {
    return ZG_NORMAL(grammar)->effects + effect * zg_words(grammar);
}
#endif

/* INT64_MIN counts as overflow, so that every number has a negative. */
ZG_INLINE bool zg_sum_fits(int64_t a, int64_t b, int64_t *sum) {
#ifdef ZG_BUILTINS
    return !__builtin_expect(__builtin_add_overflow(a, b, sum), 0) && __builtin_expect(*sum != INT64_MIN, 1);
#else
    bool fits = b > 0 ? a <= INT64_MAX - b : a > INT64_MIN - b;
    *sum = fits ? a + b : 0;
    return fits;
#endif
}

ZG_INLINE bool zg_add(zg_task *task, int64_t a, int64_t b, int64_t *sum) {
    return zg_sum_fits(a, b, sum) || zg_stop(task, RECOG_TOO_LARGE, RECOG_REASON_OVERFLOW);
}

ZG_INLINE bool zg_multiply(zg_task *task, int64_t a, int64_t b, int64_t *product) {
    int64_t size_a = a < 0 ? -a : a, size_b = b < 0 ? -b : b;
    bool fits = (size_a | size_b) <= INT32_MAX || !size_b || size_a <= INT64_MAX / size_b;
    *product = fits ? a * b : 0;
    return fits || zg_stop(task, RECOG_TOO_LARGE, RECOG_REASON_OVERFLOW);
}

/* Never negative. */
ZG_INLINE int64_t zg_remainder(int64_t sum, int64_t divisor) {
    int64_t remainder = sum % divisor;
    return remainder < 0 ? remainder + divisor : remainder;
}

ZG_INLINE void zg_copy_words(int64_t *to, const int64_t *from, size_t count) {
    for (size_t i = 0; i < count; i++)
        /* NOLINTNEXTLINE(clang-analyzer-core.uninitialized.Assign): a value has all its words */
        to[i] = from[i];
}

#if ZG_HAS_SUMS
/* Adds so many counters, and the periods. `sum` may be either operand. */
ZG_INLINE bool zg_add_counters(zg_task *task, uint32_t count, const int64_t *a, const int64_t *b, int64_t *sum) {
    bool fits = true;
    for (uint32_t i = 0; i < count; i++)
        /* NOLINTNEXTLINE(clang-analyzer-core.CallAndMessage): a value has all its words */
        fits &= zg_sum_fits(a[i], b[i], &sum[i]);
    if (ZG_GRAMMAR(task)->counters.has_periods)
        /* NOLINTNEXTLINE(clang-analyzer-core.UndefinedBinaryOperatorResult): likewise */
        sum[count] = a[count] | b[count];
    return fits || zg_stop(task, RECOG_TOO_LARGE, RECOG_REASON_OVERFLOW);
}

ZG_INLINE bool zg_add_values(zg_task *task, const int64_t *a, const int64_t *b, int64_t *sum) {
    return zg_add_counters(task, ZG_GRAMMAR(task)->counters.count, a, b, sum);
}
#endif

#if ZG_HAS_SUMS
ZG_INTERNAL bool zg_add_multiple(zg_task *task, int64_t *value, const int64_t *unit, int64_t count);
#endif

/* Each of these notes in task->missed the condition that fails. */
#if ZG_HAS_NORMAL_FORM
ZG_INTERNAL bool zg_letters_pass(zg_task *task);
#endif
ZG_INTERNAL bool zg_leave_scope(zg_task *task, size_t clause,
                                int64_t *value);                       /* checks its counters, then clears them */
ZG_INTERNAL bool zg_is_accepting(zg_task *task, const int64_t *value); /* ignoring the bits */
#if ZG_HAS_SUMS
ZG_INTERNAL bool zg_any_accepting(zg_task *task, const int64_t *value); /* among all that its bits stand for */
#endif

#if ZG_HAS_NORMAL_FORM
/* Does what a rule with one name does to that name's value, but for the rule's own effect. */
ZG_INLINE bool zg_leave_body(zg_task *task, const zg_rule *rule, uint32_t length, int64_t *value) {
    return rule->kind == ZG_SCOPE ? zg_leave_scope(task, rule->right, value)
                                  : zg_add_multiple(task, value, zg_rule_effect(ZG_GRAMMAR(task), rule->right), length);
}
#endif

ZG_INTERNAL bool zg_count_letter(zg_task *task, uint32_t class_id);
