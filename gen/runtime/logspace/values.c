/* The order of values in the logspace engine, and the sums and bounds that follow from it. */
#include "runtime/logspace/frames.h"

static size_t counter_at(const zg_grammar *grammar, size_t rank) {
    return !zg_has_blocks(grammar) ? rank : rank + 1 < grammar->counters.declared ? rank + 1 : 0;
}

ZG_INTERNAL int zg_compare_counters(const zg_search *search, const int64_t *a, const int64_t *b) {
    const zg_grammar *grammar = ZG_GRAMMAR(search->task);
    for (size_t rank = 0; rank < grammar->counters.declared; rank++) {
        size_t i = counter_at(grammar, rank);
        if (a[i] != b[i])
            return a[i] < b[i] ? -1 : 1;
    }
    return 0;
}

static int compare_values(const zg_search *search, const int64_t *a, const int64_t *b) {
    const zg_counters *counters = &ZG_GRAMMAR(search->task)->counters;
    int order = zg_compare_counters(search, a, b);
    if (order || !counters->has_periods || a[counters->declared] == b[counters->declared])
        return order;
    return (uint64_t)a[counters->declared] < (uint64_t)b[counters->declared] ? -1 : 1;
}

ZG_INTERNAL void zg_lowest_bound(const zg_search *search, int64_t *bound) {
    for (size_t i = 0; i < ZG_WIDTH(search); i++)
        bound[i] = i < ZG_GRAMMAR(search->task)->counters.declared ? INT64_MIN : 0;
}

/* A block stands for its start and the values above it, so a sum may reach the bound from a lower block. The bound is
   lowered by that reach, and then rounded up to a block's start, which lets the memo serve more often. */
static bool lower_to_block(int64_t *bound, uint64_t known_bits) {
    int64_t reach = ZG_VALUE_BLOCK - 1;
    for (; known_bits > 1; known_bits /= 2)
        reach++;
    return zg_sum_fits(*bound, -reach, bound) &&
           zg_sum_fits(*bound, (int64_t)((0 - (uint64_t)*bound) % ZG_VALUE_BLOCK), bound);
}

ZG_INTERNAL bool zg_remaining_bound(const zg_search *search, const int64_t *bound, const int64_t *known,
                                    int64_t *rest) {
    const zg_grammar *grammar = ZG_GRAMMAR(search->task);
    zg_lowest_bound(search, rest);
    for (size_t rank = 0; rank < grammar->counters.declared; rank++) {
        size_t i = counter_at(grammar, rank);
        int64_t difference;
        if (bound[i] == INT64_MIN || known[i] == INT64_MIN || !zg_sum_fits(bound[i], -known[i], &difference))
            return false;
        if (!i && zg_has_blocks(grammar) &&
            !lower_to_block(&difference, (uint64_t)known[zg_words_before_bits(grammar)]))
            return false;
        rest[i] = difference;
    }
    return !grammar->counters.has_periods;
}

ZG_INTERNAL bool zg_add_part(const zg_search *search, int64_t *sum, const int64_t *part) {
    const zg_grammar *grammar = ZG_GRAMMAR(search->task);
    if (zg_has_blocks(grammar)) {
        uint64_t bits = 0;
        for (uint64_t rest = (uint64_t)part[zg_words_before_bits(grammar)]; rest; rest &= rest - 1)
            bits |= (uint64_t)sum[zg_words_before_bits(grammar)] << zg_lowest_bit(rest);
        sum[zg_words_before_bits(grammar)] = (int64_t)bits;
    }
    return zg_add_exactly(search, sum, part, sum);
}

ZG_INTERNAL bool zg_is_one_value(const zg_search *search, const int64_t *value) {
    const zg_grammar *grammar = ZG_GRAMMAR(search->task);
    uint64_t bits = zg_has_blocks(grammar) ? (uint64_t)value[zg_words_before_bits(grammar)] : 1;
    return !(bits & (bits - 1));
}

ZG_INTERNAL void zg_add_one_value(const zg_search *search, int64_t *sum, const int64_t *value) {
    const zg_grammar *grammar = ZG_GRAMMAR(search->task);
    if (zg_add_exactly(search, sum, value, sum) && zg_has_blocks(grammar))
        zg_add(search->task, sum[0], zg_lowest_bit((uint64_t)value[zg_words_before_bits(grammar)]), &sum[0]);
}

/* Returns how the value lies to the bound. */
static int keep_if_least(const zg_search *search, zg_frame *frame, const int64_t *value) {
    const zg_grammar *grammar = ZG_GRAMMAR(search->task);
    int64_t *best = slot(search, frame, ZG_BEST);
    int to_bound = compare_values(search, value, slot(search, frame, ZG_BOUND));
    if (to_bound < (int)frame->is_strict)
        return -1;
    int to_best = frame->answer == ZG_FOUND ? compare_values(search, value, best) : -1;
    if (to_best < 0)
        zg_copy_words(best, value, ZG_WIDTH(search));
    else if (!to_best && zg_has_blocks(grammar))
        best[zg_words_before_bits(grammar)] |= value[zg_words_before_bits(grammar)];
    frame->answer = ZG_FOUND;
    return to_bound;
}

/* A sum of blocks starts anywhere and is longer than one, so it is offered as the aligned blocks that it overlaps.
   Leaves the value at the lowest of them. */
static void offer_blocks(const zg_search *search, zg_frame *frame, int64_t *value) {
    size_t last = zg_words_before_bits(ZG_GRAMMAR(search->task));
    int64_t shift = (int64_t)((uint64_t)value[0] % ZG_VALUE_BLOCK), lowest = 0;
    uint64_t bits = (uint64_t)value[last] << shift;
    zg_add(search->task, value[0], -shift, &lowest);
    for (int64_t step = 0; bits && zg_add(search->task, lowest, step, &value[0]); step += ZG_VALUE_BLOCK) {
        value[last] = (int64_t)(bits % (UINT64_C(1) << ZG_VALUE_BLOCK));
        if (value[last])
            keep_if_least(search, frame, value);
        bits >>= ZG_VALUE_BLOCK;
    }
    value[0] = lowest;
}

ZG_INTERNAL bool zg_offer(const zg_search *search, zg_frame *frame, int64_t *value) {
    const zg_grammar *grammar = ZG_GRAMMAR(search->task);
    if (frame->answer == ZG_NO_VALUE)
        frame->answer = ZG_NONE_ABOVE;
    if (zg_has_blocks(grammar))
        offer_blocks(search, frame, value);
    else if (!keep_if_least(search, frame, value))
        frame->phase = ZG_CLOSE; /* nothing can beat the bound itself */
    /* A union of periods keeps no order, so with them an equal vector is not the end. */
    return frame->answer != ZG_FOUND ||
           zg_compare_counters(search, value, slot(search, frame, ZG_BEST)) < (int)grammar->counters.has_periods;
}
