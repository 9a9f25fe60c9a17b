#include "analysis/period_basis.h"

#include "base/intern.h"

enum { MOST_STARTS = 3000, MOST_WORK = 500000000 };

static int64_t *combination(Arena *arena, const int64_t *a, int64_t sign, const int64_t *b, size_t dimension) {
    int64_t *result = NEW_ARRAY(arena, int64_t, dimension);
    for (size_t i = 0; i < dimension; i++)
        if (__builtin_add_overflow(a[i], sign * b[i], &result[i]) || result[i] == INT64_MIN)
            return NULL;
    return result;
}

static double size_of(const int64_t *vector, size_t dimension) {
    double size = 0;
    for (size_t i = 0; i < dimension; i++)
        size += (double)(vector[i] < 0 ? -vector[i] : vector[i]);
    return size;
}

// The largest go first, so that of two periods in one direction the smaller stays.
static void sort_out(Arena *arena, Vectors periods, size_t dimension, Vectors *outer, Vectors *inner, uint64_t *work) {
    Vectors rest = {arena_copy(arena, periods.items, periods.count * sizeof *periods.items), periods.count,
                    periods.count};
    for (size_t untried = rest.count; untried-- > 0;) {
        size_t largest = untried;
        for (size_t i = 0; i < untried; i++)
            if (size_of(rest.items[i], dimension) > size_of(rest.items[largest], dimension))
                largest = i;
        int64_t *period = rest.items[largest];
        rest.items[largest] = rest.items[untried];
        rest.items[untried] = rest.items[--rest.count];
        if (in_cone(period, rest, dimension, work))
            PUSH(arena, *inner, period);
        else
            rest.items[rest.count++] = period;
    }
    *outer = rest;
}

typedef struct {
    Arena *arena;
    size_t dimension;
    const Monoid *outer, *both_ways;
    Interner cosets; // only starts in one coset of the outer periods can cover each other
    VEC(Vectors) starts_in;
    Vectors starts;
    uint64_t *work;
} Search;

static bool add_start(Search *search, int64_t *start) {
    if (!start || search->starts.count >= MOST_STARTS || (*search->work += 100) > MOST_WORK)
        return false;
    monoid_reduce(search->outer, start);
    int64_t *reduced = arena_copy(search->arena, start, search->dimension * sizeof *start);
    monoid_reduce(search->both_ways, reduced);
    uint32_t coset = intern(&search->cosets, reduced, search->dimension * sizeof *start);
    if (coset == search->starts_in.count)
        PUSH(search->arena, search->starts_in, (Vectors){0});
    EACH (earlier, search->starts_in.items[coset]) {
        const int64_t *difference = combination(search->arena, start, -1, *earlier, search->dimension);
        if (difference && monoid_plainly_has(search->outer, difference, search->work))
            return true;
    }
    PUSH(search->arena, search->starts_in.items[coset], start);
    PUSH(search->arena, search->starts, start);
    return true;
}

PeriodBasis period_basis(Arena *arena, Vectors periods, size_t dimension, uint64_t *work) {
    int64_t *zero = NEW_ARRAY(arena, int64_t, dimension);
    Vectors outer, inner = {0}, both_ways = {0};
    sort_out(arena, periods, dimension, &outer, &inner, work);
    EACH (period, outer) {
        PUSH(arena, both_ways, *period);
        PUSH(arena, both_ways, combination(arena, zero, -1, *period, dimension));
    }
    Search search = {arena,
                     dimension,
                     monoid_of(arena, outer, dimension, work),
                     monoid_of(arena, both_ways, dimension, work),
                     {.arena = arena},
                     {0},
                     {0},
                     work};
    bool is_small = add_start(&search, zero);
    for (size_t next = 0; next < search.starts.count && is_small; next++)
        for (size_t i = 0; i < inner.count && is_small; i++)
            is_small = add_start(&search, combination(arena, search.starts.items[next], 1, inner.items[i], dimension));
    return is_small ? (PeriodBasis){outer, search.starts}
                    : (PeriodBasis){periods, {arena_copy(arena, &zero, sizeof zero), 1, 1}};
}
