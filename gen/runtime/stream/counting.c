/* What the stream engine does with counters besides adding: number fields, scopes on the stack, and bounds. */
#include "runtime/stream/automaton.h"

/* A field's value is added as it grows, so that nothing is left to do where it ends. */
ZG_INTERNAL const int64_t *zg_effect_with_digit(zg_task *task, const zg_action *action, unsigned char byte,
                                                int64_t *field, int64_t *scratch) {
    const zg_grammar *grammar = ZG_GRAMMAR(task);
    int64_t growth = byte, product;
    if (action->digit == ZG_BYTE_DIGIT) {
        *field = 0;
    } else {
        int64_t before = action->digit == ZG_FIRST_DIGIT ? 0 : *field;
        *field = before * (int64_t)action->digit + (byte & 15) + (byte >= 'A' ? 9 : 0);
        growth = *field - before;
    }
    const int64_t *unit = zg_effect(grammar, action->digit_effect);
    zg_copy_words(scratch, zg_effect(grammar, action->effect), zg_words(grammar));
    for (size_t i = 0; i < grammar->counters.count; i++)
        if (zg_multiply(task, unit[i], growth, &product))
            zg_add(task, scratch[i], product, &scratch[i]);
    return scratch;
}

ZG_INTERNAL void zg_split_value(const zg_grammar *grammar, const int64_t *value, int64_t *scoped, int64_t *global) {
    zg_copy_words(scoped, zg_effect(grammar, 0), zg_words(grammar));
    zg_copy_words(global, value, zg_words(grammar));
    for (size_t i = 0; grammar->counters.has_scopes && i < grammar->counters.count; i++)
        if (grammar->counters.scope[i]) {
            scoped[i] = global[i];
            global[i] = 0;
        }
}

/* A sum of upper bounds, which is never too low. */
ZG_INLINE int64_t bound_sum(int64_t a, int64_t b) {
    int64_t sum;
    if (a == ZG_ENDLESS || b == ZG_ENDLESS)
        return ZG_ENDLESS;
    return zg_sum_fits(a, b, &sum) ? sum : a > 0 ? ZG_ENDLESS : -ZG_ENDLESS;
}

ZG_INLINE int64_t in_direction(const int64_t *value, size_t direction) {
    return direction % 2 ? -value[direction / 2] : value[direction / 2];
}

ZG_INLINE const zg_bound *bound_of(const zg_grammar *grammar, size_t row, size_t direction) {
    return &grammar->stream.bounds[row * zg_direction_count(grammar) + direction];
}

ZG_INLINE int64_t most_so_far(const zg_grammar *grammar, const zg_bound *bound, const int64_t *value,
                              const int64_t *below, size_t direction) {
    int64_t own = in_direction(value, direction), earlier = bound->continues && below ? below[direction] : 0;
    if (grammar->counters.has_bit_sets && direction < 2) {
        uint64_t bits = (uint64_t)value[zg_words_before_bits(grammar)];
        int64_t lowest = zg_lowest_bit(bits);
        own = bound_sum(own, direction ? -lowest : bits & (bits - 1) ? 63 : lowest);
    }
    return bound_sum(own, bound->opens && earlier < 0 ? 0 : earlier);
}

ZG_INTERNAL int64_t zg_most_so_far(const zg_grammar *grammar, size_t state, const int64_t *value, const int64_t *below,
                                   size_t direction) {
    const zg_counting *counting = grammar->stream.counting;
    return counting
               ? most_so_far(grammar, bound_of(grammar, counting[state].bounds, direction), value, below, direction)
               : 0;
}

ZG_INTERNAL bool zg_is_within(zg_task *task, size_t bounds, const int64_t *value, const int64_t *below) {
    const zg_grammar *grammar = ZG_GRAMMAR(task);
    for (size_t direction = 0; direction < zg_direction_count(grammar); direction++) {
        const zg_bound *bound = bound_of(grammar, bounds, direction);
        const zg_target *target = &grammar->counters.targets[direction];
        if (bound->ahead != ZG_ENDLESS &&
            bound_sum(most_so_far(grammar, bound, value, below, direction), bound->ahead) < target->least) {
            task->missed = grammar->counters.texts[target->test];
            return false;
        }
    }
    return true;
}

ZG_INLINE uint64_t in_strides(uint64_t distance, int64_t stride) {
    return stride == 1 ? distance : distance / (uint64_t)stride;
}

ZG_INTERNAL uint64_t zg_forced_turns(const zg_grammar *grammar, size_t state, const int64_t *value,
                                     const int64_t *below) {
    uint64_t needed = 0, possible = UINT64_MAX;
    for (size_t direction = 0; direction < zg_direction_count(grammar); direction++) {
        const zg_counting *counting = &grammar->stream.counting[state];
        const zg_bound *own = bound_of(grammar, counting->bounds, direction);
        int64_t gain = in_direction(zg_effect(grammar, counting->loop_effect), direction);
        int64_t least = grammar->counters.targets[direction].least;
        int64_t ahead = gain > 0 ? bound_of(grammar, counting->exit_bounds, direction)->ahead : own->ahead;
        int64_t most = bound_sum(most_so_far(grammar, own, value, below, direction), ahead);
        if (gain > 0 && most < least) {
            uint64_t turns = in_strides((uint64_t)least - (uint64_t)most - 1, gain) + 1;
            needed = turns > needed ? turns : needed;
        } else if (gain < 0 && most != ZG_ENDLESS) {
            uint64_t turns = most < least ? 0 : in_strides((uint64_t)most - (uint64_t)least, -gain);
            possible = turns < possible ? turns : possible;
        }
    }
    return needed < possible ? needed : possible;
}
