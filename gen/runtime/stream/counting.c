#include "runtime/stream/counting.h"

ZG_INLINE const zg_bound *bound_of(const zg_grammar *grammar, size_t row, size_t direction) {
    return &grammar->stream.bounds[row * zg_direction_count(grammar) + direction];
}

ZG_INLINE int64_t most_so_far(const zg_grammar *grammar, const zg_bound *bound, const int64_t *value,
                              const int64_t *below, size_t direction) {
    int64_t own = zg_in_direction(value, direction);
    if (grammar->counters.has_bit_sets && direction < 2) {
        uint64_t bits = (uint64_t)value[zg_words_before_bits(grammar)];
        int64_t lowest = zg_lowest_bit(bits);
        own = zg_bound_sum(own, direction ? -lowest : bits & (bits - 1) ? 63 : lowest);
    }
    return grammar->stream.looks_below && bound->continues && below
               ? zg_most_with(own, below[direction], bound->opens != 0)
               : own;
}

ZG_INTERNAL int64_t zg_most_so_far(const zg_grammar *grammar, size_t state, const int64_t *value, const int64_t *below,
                                   size_t direction) {
    const zg_counting *counting = grammar->stream.counting;
    return counting
               ? most_so_far(grammar, bound_of(grammar, counting[state].bounds, direction), value, below, direction)
               : 0;
}

ZG_INTERNAL void zg_summarize(const zg_grammar *grammar, size_t state, const int64_t *value, int64_t start,
                              const int64_t *below, int64_t *summary) {
    const zg_stream_tables *tables = &grammar->stream;
    size_t word = 0;
    for (; word < zg_limit_word(grammar); word++)
        summary[word] = zg_most_so_far(grammar, state, value, below, word);
    if (!tables->sizing)
        return;
    const zg_sizing *sizing = &tables->sizing[state];
    summary[word] = below ? below[word] : ZG_NO_LIMIT;
    if (sizing->limit_direction)
        summary[word] = zg_tighter_limit(
            summary[word], start,
            zg_bound_sum(zg_in_direction(value, (size_t)sizing->limit_direction - 1), sizing->limit_slack));
}

ZG_INTERNAL bool zg_blame(zg_task *task, size_t direction, int64_t amount) {
    const zg_counters *counters = &ZG_GRAMMAR(task)->counters;
    int64_t test = counters->targets[direction].test;
    int64_t coefficient = counters->terms[counters->tests[test].first_term].coefficient;
    bool is_known = amount != ZG_ENDLESS && (coefficient == 1 || coefficient == -1);
    task->missed = counters->texts[test];
    task->miss.value = !is_known ? ZG_ENDLESS : (direction % 2 ? -amount : amount) * coefficient;
    task->miss.clause = counters->scope[direction / 2];
    task->miss.is_foreseen = true;
    return false;
}

ZG_INTERNAL bool zg_is_within(zg_task *task, size_t bounds, const int64_t *value, const int64_t *below) {
    const zg_grammar *grammar = ZG_GRAMMAR(task);
    for (size_t direction = 0; direction < zg_direction_count(grammar); direction++) {
        const zg_bound *bound = bound_of(grammar, bounds, direction);
        int64_t most = bound->least == -ZG_ENDLESS ? ZG_ENDLESS : most_so_far(grammar, bound, value, below, direction);
        if (most >= bound->least)
            continue;
        bool is_exact = !(grammar->stream.looks_below && bound->opens && bound->continues && below && below[direction]);
        return zg_blame(task, direction, is_exact ? most : ZG_ENDLESS);
    }
    return true;
}
