#include "normal/weight.h"

#include "base/limits.h"
#include "normal/span.h"

#include <string.h>

// Work is counted in units of a few nanoseconds.
enum { LOOKUP_WORK = 20, MOST_WORK = 1000000000, MOST_MEMORY = 1000 << 20 };

Algebra *algebra_new(Arena *arena, size_t dimension) {
    Algebra *algebra = NEW(arena, Algebra);
    Interner empty = {.arena = arena};
    *algebra = (Algebra){.arena = arena,
                         .dimension = dimension,
                         .vectors = empty,
                         .period_sets = empty,
                         .union_questions = empty,
                         .span_questions = empty};
    vector_id(algebra, NEW_ARRAY(arena, int64_t, dimension));
    intern(&algebra->period_sets, NULL, 0);
    return algebra;
}

bool algebra_spend(Algebra *algebra, uint64_t work) {
    algebra->work += work;
    if (!algebra->failure && (algebra->work > MOST_WORK || algebra->arena->size > MOST_MEMORY))
        algebra->failure =
            "the rules that read nothing or only rename need more than the limit of work on the normal form";
    return !algebra->failure;
}

uint32_t vector_id(Algebra *algebra, const int64_t *vector) {
    algebra->work += LOOKUP_WORK + algebra->dimension;
    return intern(&algebra->vectors, vector, algebra->dimension * sizeof *vector);
}

const int64_t *vector_at(const Algebra *algebra, uint32_t id) {
    return interned(&algebra->vectors, id);
}

uint32_t vector_sum(Algebra *algebra, uint32_t a, uint32_t b) {
    if (!a || !b)
        return a | b;
    int64_t sum[LIMIT_COUNTERS];
    const int64_t *left = vector_at(algebra, a), *right = vector_at(algebra, b);
    for (size_t i = 0; i < algebra->dimension; i++)
        if (__builtin_add_overflow(left[i], right[i], &sum[i]) || sum[i] < -LIMIT_NUMBER) {
            algebra->failure = "the effects add up past the limit of 2^63 - 1";
            return 0;
        }
    return vector_id(algebra, sum);
}

Indexes periods_at(const Algebra *algebra, uint32_t id) {
    const InternKey *key = &algebra->period_sets.keys.items[id];
    return (Indexes){.items = (uint32_t *)key->data, .count = key->size / sizeof(uint32_t)};
}

static bool search_span(Algebra *algebra, const int64_t *vector, const uint32_t *periods, size_t count) {
    const int64_t *generators[2 * LIMIT_PERIODS];
    for (size_t i = 0; i < count; i++)
        generators[i] = vector_at(algebra, periods[i]);
    return plainly_in_span(vector, generators, count, algebra->dimension, &algebra->work);
}

// Whether vector - origin is plainly a sum of the periods.
static bool in_span(Algebra *algebra, uint32_t vector, uint32_t origin, uint32_t period_set) {
    if (vector == origin || !period_set)
        return vector == origin;
    int64_t question[LIMIT_COUNTERS + 1];
    for (size_t i = 0; i < algebra->dimension; i++)
        if (__builtin_sub_overflow(vector_at(algebra, vector)[i], vector_at(algebra, origin)[i], &question[i]))
            return false;
    question[algebra->dimension] = period_set;
    algebra->work += LOOKUP_WORK + algebra->dimension;
    uint32_t id = intern(&algebra->span_questions, question, (algebra->dimension + 1) * sizeof *question);
    if (id == algebra->spans.count) {
        Indexes periods = periods_at(algebra, period_set);
        PUSH(algebra->arena, algebra->spans, search_span(algebra, question, periods.items, periods.count));
    }
    return algebra->spans.items[id];
}

static uint32_t reduced_period_set(Algebra *algebra, uint32_t *periods, size_t count) {
    sort_array(periods, count, sizeof *periods, compare_uint32);
    for (size_t i = count; i-- > 0;) {
        uint32_t candidate = periods[i];
        memmove(periods + i, periods + i + 1, (count - 1 - i) * sizeof *periods);
        if (search_span(algebra, vector_at(algebra, candidate), periods, count - 1))
            count--;
        else
            periods[count - 1] = candidate;
    }
    if (count > LIMIT_PERIODS) {
        algebra->failure =
            arena_printf(algebra->arena, "cycles that read nothing pass the limit of %d periods", LIMIT_PERIODS);
        return 0;
    }
    sort_array(periods, count, sizeof *periods, compare_uint32);
    return intern(&algebra->period_sets, periods, count * sizeof *periods);
}

static uint32_t periods_union(Algebra *algebra, uint32_t a, uint32_t b) {
    if (!a || !b || a == b)
        return a | b;
    uint32_t question[] = {a < b ? a : b, a < b ? b : a};
    algebra->work += LOOKUP_WORK;
    uint32_t id = intern(&algebra->union_questions, question, sizeof question);
    if (id == algebra->unions.count) {
        uint32_t both[2 * LIMIT_PERIODS];
        Indexes left = periods_at(algebra, a), right = periods_at(algebra, b);
        memcpy(both, left.items, left.count * sizeof *both);
        memcpy(both + left.count, right.items, right.count * sizeof *both);
        PUSH(algebra->arena, algebra->unions, reduced_period_set(algebra, both, left.count + right.count));
    }
    return algebra->unions.items[id];
}

static uint32_t with_period(Algebra *algebra, uint32_t period_set, uint32_t vector) {
    return vector ? periods_union(algebra, period_set, intern(&algebra->period_sets, &vector, sizeof vector))
                  : period_set;
}

LinearSet linear_sum(Algebra *algebra, LinearSet a, LinearSet b) {
    return (LinearSet){vector_sum(algebra, a.base, b.base), periods_union(algebra, a.periods, b.periods)};
}

static bool spans_periods(Algebra *algebra, uint32_t period_set, uint32_t part) {
    if (period_set == part)
        return true;
    Indexes periods = periods_at(algebra, part);
    EACH (period, periods)
        if (!in_span(algebra, *period, 0, period_set))
            return false;
    return true;
}

static bool contains(Algebra *algebra, LinearSet set, LinearSet part) {
    if (!set.periods)
        return !part.periods && set.base == part.base;
    return spans_periods(algebra, set.periods, part.periods) && in_span(algebra, part.base, set.base, set.periods);
}

// b + P* and b + p + (P and p)* are together b + (P and p)*.
static bool is_first_layer(Algebra *algebra, LinearSet layer, LinearSet rest) {
    if (!rest.periods || rest.periods == layer.periods)
        return false;
    const int64_t *from = vector_at(algebra, layer.base), *to = vector_at(algebra, rest.base);
    Indexes periods = periods_at(algebra, rest.periods);
    EACH (period, periods) {
        const int64_t *step = vector_at(algebra, *period);
        size_t same = 0;
        for (int64_t sum;
             same < algebra->dimension && !__builtin_add_overflow(from[same], step[same], &sum) && sum == to[same];)
            same++;
        if (same == algebra->dimension)
            return with_period(algebra, layer.periods, *period) == rest.periods;
    }
    return false;
}

static bool contained_in_one(Algebra *algebra, Weight weight, LinearSet part) {
    algebra->work += weight.count;
    EACH (set, weight)
        if (contains(algebra, *set, part))
            return true;
    return false;
}

void weight_include(Algebra *algebra, Weight *into, LinearSet set) {
    if (!algebra_spend(algebra, 1) || contained_in_one(algebra, *into, set))
        return;
    for (size_t i = 0; i < into->count;) {
        LinearSet other = into->items[i];
        bool grows = true;
        if (!set.periods && !other.periods) {
            i++;
            continue;
        }
        if (contains(algebra, set, other))
            grows = false;
        else if (is_first_layer(algebra, other, set))
            set.base = other.base;
        else if (is_first_layer(algebra, set, other))
            set.periods = other.periods;
        else {
            i++;
            continue;
        }
        into->items[i] = into->items[--into->count];
        if (grows)
            i = 0;
    }
    PUSH(algebra->arena, *into, set);
    if (into->count > LIMIT_LINEAR_SETS)
        algebra->failure =
            arena_printf(algebra->arena, "what reads nothing has more effects than the limit of %d", LIMIT_LINEAR_SETS);
}

void weight_include_shifted(Algebra *algebra, Weight *into, Weight weight, LinearSet shift) {
    for (size_t i = 0; i < weight.count && !algebra->failure; i++)
        weight_include(algebra, into, linear_sum(algebra, weight.items[i], shift));
}

void weight_include_sums(Algebra *algebra, Weight *into, Weight a, Weight b) {
    EACH (set, b)
        weight_include_shifted(algebra, into, a, *set);
}

Weight weight_of(Algebra *algebra, LinearSet set) {
    return (Weight){arena_copy(algebra->arena, &set, sizeof set), 1, 1};
}

Weight weight_sums(Algebra *algebra, Weight a, Weight b) {
    Weight sums = {0};
    weight_include_sums(algebra, &sums, a, b);
    return sums;
}

// The star of a union is the sum of the stars, and (b + P*)* is zero or b + (P and b)*.
Weight weight_star(Algebra *algebra, Weight weight) {
    LinearSet plain = {0};
    EACH (set, weight)
        if (!set->periods && algebra_spend(algebra, 1))
            plain.periods = with_period(algebra, plain.periods, set->base);
    Weight star = weight_of(algebra, plain);
    EACH (set, weight)
        if (set->periods && algebra_spend(algebra, 1)) {
            Weight factor = weight_of(algebra, (LinearSet){0});
            weight_include(algebra, &factor, (LinearSet){set->base, with_period(algebra, set->periods, set->base)});
            star = weight_sums(algebra, star, factor);
        }
    return star;
}

bool weight_plainly_contains(Algebra *algebra, Weight weight, Weight part) {
    EACH (set, part)
        if (!algebra_spend(algebra, 1) || !contained_in_one(algebra, weight, *set))
            return false;
    return true;
}
