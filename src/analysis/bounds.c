#include "analysis/bounds.h"

enum { MOST_ROUNDS = 40 }; // after which whatever still rises is taken to be endless

int64_t bound_plus(int64_t a, int64_t b) {
    int64_t sum;
    if (a == NO_BOUND || b == NO_BOUND)
        return NO_BOUND;
    if (a == ZG_ENDLESS || b == ZG_ENDLESS)
        return ZG_ENDLESS;
    if (__builtin_add_overflow(a, b, &sum) || sum == NO_BOUND)
        return a > 0 ? ZG_ENDLESS : -ZG_ENDLESS;
    return sum;
}

static int64_t value_of(const int64_t *bounds, const Inequality *inequality) {
    int64_t value = inequality->constant;
    if (inequality->first != NONE)
        value = bound_plus(value, bounds[inequality->first]);
    return inequality->second == NONE ? value : bound_plus(value, bounds[inequality->second]);
}

int64_t *least_bounds(Arena *arena, size_t variable_count, Inequalities inequalities) {
    Arena scratch = {0};
    int64_t *bounds = NEW_ARRAY(arena, int64_t, variable_count);
    for (size_t i = 0; i < variable_count; i++)
        bounds[i] = NO_BOUND;
    Edges uses = {0};
    Indexes round = {0}, next = {0};
    for (uint32_t i = 0; i < inequalities.count; i++) {
        const Inequality *inequality = &inequalities.items[i];
        if (inequality->first != NONE)
            PUSH(&scratch, uses, (Edge){inequality->first, i});
        if (inequality->second != NONE)
            PUSH(&scratch, uses, (Edge){inequality->second, i});
        PUSH(&scratch, round, i);
    }
    Graph users = graph_from_edges(&scratch, variable_count, uses);
    size_t *last_round = NEW_ARRAY(&scratch, size_t, variable_count);
    uint8_t *rises = NEW_ARRAY(&scratch, uint8_t, variable_count); // in how many rounds
    for (size_t number = 1; round.count; number++) {
        next.count = 0;
        EACH (index, round) {
            uint32_t target = inequalities.items[*index].target;
            int64_t value = value_of(bounds, &inequalities.items[*index]);
            if (value <= bounds[target])
                continue;
            if (last_round[target] != number) {
                rises[target]++;
                EACH_TARGET (user, users, target)
                    PUSH(&scratch, next, *user);
            }
            last_round[target] = number;
            bounds[target] = rises[target] > MOST_ROUNDS ? ZG_ENDLESS : value;
        }
        Indexes spent = round;
        round = next;
        next = spent;
    }
    arena_free(&scratch);
    return bounds;
}
