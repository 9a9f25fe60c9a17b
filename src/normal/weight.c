#include "normal/weight.h"

#include "base/limits.h"

#include <string.h>

// Work is counted in units of a few nanoseconds.
enum { LOOKUP_WORK = 20, MOST_WORK = 1000000000, MOST_MEMORY = 1000 << 20 };

static uint32_t period_set_of(Algebra *algebra, Vectors generators);

Algebra *algebra_new(Arena *arena, size_t dimension) {
    Algebra *algebra = NEW(arena, Algebra);
    Interner empty = {.arena = arena};
    *algebra = (Algebra){.arena = arena,
                         .dimension = dimension,
                         .vectors = empty,
                         .period_sets = empty,
                         .union_questions = empty,
                         .monoid_questions = empty};
    vector_id(algebra, NEW_ARRAY(arena, int64_t, dimension));
    period_set_of(algebra, (Vectors){0});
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

// Whether vector - origin is plainly a sum of the periods.
static bool in_monoid(Algebra *algebra, uint32_t vector, uint32_t origin, uint32_t period_set) {
    if (vector == origin || !period_set)
        return vector == origin;
    int64_t question[LIMIT_COUNTERS + 1];
    for (size_t i = 0; i < algebra->dimension; i++)
        if (__builtin_sub_overflow(vector_at(algebra, vector)[i], vector_at(algebra, origin)[i], &question[i]) ||
            question[i] == INT64_MIN)
            return false;
    question[algebra->dimension] = period_set;
    algebra->work += LOOKUP_WORK + algebra->dimension;
    uint32_t id = intern(&algebra->monoid_questions, question, (algebra->dimension + 1) * sizeof *question);
    if (id == algebra->monoid_answers.count)
        PUSH(algebra->arena, algebra->monoid_answers,
             monoid_plainly_has(algebra->monoids.items[period_set], question, &algebra->work));
    return algebra->monoid_answers.items[id];
}

// The period set with the same sums as these vectors.
static uint32_t period_set_of(Algebra *algebra, Vectors generators) {
    const Monoid *monoid = monoid_of(algebra->arena, generators, algebra->dimension, &algebra->work);
    generators = monoid_generators(algebra->arena, monoid);
    if (generators.count > LIMIT_PERIODS) {
        algebra->failure =
            arena_printf(algebra->arena, "cycles that read nothing pass the limit of %d periods", LIMIT_PERIODS);
        return 0;
    }
    uint32_t periods[LIMIT_PERIODS];
    size_t count = 0;
    EACH (generator, generators)
        periods[count++] = vector_id(algebra, *generator);
    sort_array(periods, count, sizeof *periods, compare_uint32);
    uint32_t id = intern(&algebra->period_sets, periods, count * sizeof *periods);
    if (id == algebra->monoids.count)
        PUSH(algebra->arena, algebra->monoids, monoid);
    return id;
}

static void append_periods(const Algebra *algebra, Vectors *generators, uint32_t period_set) {
    Indexes periods = periods_at(algebra, period_set);
    EACH (period, periods)
        generators->items[generators->count++] = (int64_t *)vector_at(algebra, *period);
}

// The period set with another's periods, or with one more vector.
static uint32_t extended(Algebra *algebra, uint32_t period_set, uint32_t other, uint32_t vector) {
    algebra->work += LOOKUP_WORK;
    uint32_t id = intern(&algebra->union_questions, (uint32_t[]){period_set, other, vector}, 3 * sizeof vector);
    if (id == algebra->unions.count) {
        int64_t *room[2 * LIMIT_PERIODS];
        Vectors generators = {room, 0, LENGTH_OF(room)};
        append_periods(algebra, &generators, period_set);
        append_periods(algebra, &generators, other);
        if (vector)
            room[generators.count++] = (int64_t *)vector_at(algebra, vector);
        PUSH(algebra->arena, algebra->unions, period_set_of(algebra, generators));
    }
    return algebra->unions.items[id];
}

static uint32_t periods_union(Algebra *algebra, uint32_t a, uint32_t b) {
    return !a || !b || a == b ? a | b : extended(algebra, a < b ? a : b, a < b ? b : a, 0);
}

static uint32_t with_period(Algebra *algebra, uint32_t period_set, uint32_t vector) {
    return vector ? extended(algebra, period_set, 0, vector) : period_set;
}

static LinearSet with_reduced_base(Algebra *algebra, LinearSet set) {
    const Monoid *monoid = algebra->monoids.items[set.periods];
    if (!monoid->lattice.count || !set.base)
        return set;
    int64_t base[LIMIT_COUNTERS];
    memcpy(base, vector_at(algebra, set.base), algebra->dimension * sizeof *base);
    monoid_reduce(monoid, base);
    return (LinearSet){vector_id(algebra, base), set.periods};
}

LinearSet linear_sum(Algebra *algebra, LinearSet a, LinearSet b) {
    return with_reduced_base(
        algebra, (LinearSet){vector_sum(algebra, a.base, b.base), periods_union(algebra, a.periods, b.periods)});
}

static bool generates_periods(Algebra *algebra, uint32_t period_set, uint32_t part) {
    if (period_set == part)
        return true;
    Indexes periods = periods_at(algebra, part);
    EACH (period, periods)
        if (!in_monoid(algebra, *period, 0, period_set))
            return false;
    return true;
}

static bool contains(Algebra *algebra, LinearSet set, LinearSet part) {
    if (!set.periods)
        return !part.periods && set.base == part.base;
    algebra->work += 2;
    return generates_periods(algebra, set.periods, part.periods) &&
           in_monoid(algebra, part.base, set.base, set.periods);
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
    algebra->work += weight.count / 4;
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
