#include "normal/monoid.h"

#include "base/limits.h"
#include "base/numbers.h"

#include <string.h>

enum { MOST_TRIES = 600, SMALL_MULTIPLE = 3, LARGE_MULTIPLE = 40 };

static size_t first_nonzero(const int64_t *vector, size_t dimension) {
    size_t place = 0;
    while (place < dimension && !vector[place])
        place++;
    return place;
}

// vector = vector * scale - other * times, or if that overflows, nothing.
static bool subtract(int64_t *vector, int64_t scale, const int64_t *other, int64_t times, size_t length) {
    int64_t result[2 * LIMIT_COUNTERS], product;
    for (size_t i = 0; i < length; i++)
        if (__builtin_mul_overflow(vector[i], scale, &result[i]) || __builtin_mul_overflow(other[i], times, &product) ||
            __builtin_sub_overflow(result[i], product, &result[i]) || result[i] == INT64_MIN)
            return false;
    memcpy(vector, result, length * sizeof *vector);
    return true;
}

static void reduce_by(int64_t *vector, const int64_t *row, size_t dimension) {
    size_t place = first_nonzero(row, dimension);
    subtract(vector, 1, row, vector[place] / row[place] - (vector[place] % row[place] < 0), dimension);
}

void monoid_reduce(const Monoid *monoid, int64_t *vector) {
    EACH (row, monoid->lattice)
        reduce_by(vector, *row, monoid->dimension);
}

// Euclid's algorithm down each column.
static bool to_hermite_form(Vectors *rows, size_t dimension) {
    size_t rank = 0;
    for (size_t column = 0; column < dimension && rank < rows->count; column++) {
        int64_t **top = &rows->items[rank];
        for (int64_t **row = top + 1; row < rows->items + rows->count; row++)
            while ((*row)[column]) {
                if (!subtract(*top, 1, *row, (*top)[column] / (*row)[column], dimension))
                    return false;
                int64_t *remainder = *top;
                *top = *row;
                *row = remainder;
            }
        if (!(*top)[column])
            continue;
        subtract(*top, (*top)[column] < 0 ? -1 : 1, *top, 0, dimension);
        for (size_t above = 0; above < rank; above++)
            reduce_by(rows->items[above], *top, dimension);
        rank++;
    }
    rows->count = rank;
    return true;
}

// Appends to the vector its image under a linear map that takes the lattice, and nothing off its directions, to zero.
static bool append_image(const Monoid *monoid, int64_t *vector) {
    int64_t *image = memcpy(vector + monoid->dimension, vector, monoid->dimension * sizeof *vector);
    EACH (row, monoid->lattice) {
        size_t place = first_nonzero(*row, monoid->dimension);
        if (!subtract(image, (*row)[place], *row, image[place], monoid->dimension))
            return false;
    }
    return true;
}

typedef struct {
    const Monoid *monoid;
    unsigned tries;
} Search;

// Whether signs and common divisors let the first `count` rays add up to this image.
static bool image_allows(const Monoid *monoid, const int64_t *rest, size_t count) {
    for (size_t i = monoid->dimension; i < 2 * monoid->dimension; i++) {
        bool has_sign = !rest[i];
        int64_t divisor = 0;
        for (size_t ray = 0; ray < count && rest[i] && !(has_sign && divisor == 1); ray++) {
            int64_t step = monoid->rays.items[ray][i];
            has_sign |= step && (step < 0) == (rest[i] < 0);
            divisor = divisor == 1 ? 1 : gcd(divisor, step);
        }
        if (!has_sign || (divisor > 1 && rest[i] % divisor))
            return false;
    }
    return true;
}

// Tries multiples of the last of `count` rays. Recursion is as deep as there are rays.
static bool find(Search *search, const int64_t *vector, size_t count, int most_multiple) {
    const Monoid *monoid = search->monoid;
    size_t dimension = monoid->dimension, place = dimension + first_nonzero(vector + dimension, dimension);
    int64_t rest[2 * LIMIT_COUNTERS];
    memcpy(rest, vector, 2 * dimension * sizeof *rest);
    if (place == 2 * dimension) {
        monoid_reduce(monoid, rest);
        return first_nonzero(rest, dimension) == dimension;
    }
    if (++search->tries > MOST_TRIES || !count || !image_allows(monoid, rest, count))
        return false;
    const int64_t *ray = monoid->rays.items[count - 1];
    if (count == 1)
        return subtract(rest, 1, ray, rest[place] / ray[place], 2 * dimension) && find(search, rest, 0, 0);
    for (int multiple = 0; multiple <= most_multiple && search->tries <= MOST_TRIES; multiple++) {
        if (find(search, rest, count - 1, most_multiple))
            return true;
        if (!subtract(rest, 1, ray, 1, 2 * dimension) || !image_allows(monoid, rest, count))
            break;
    }
    return false;
}

bool monoid_plainly_has(const Monoid *monoid, const int64_t *vector, uint64_t *work) {
    int64_t wanted[2 * LIMIT_COUNTERS];
    size_t dimension = monoid->dimension, count = monoid->rays.count;
    memcpy(wanted, vector, dimension * sizeof *wanted);
    monoid_reduce(monoid, wanted);
    *work += (count + 2 * monoid->lattice.count + 1) * dimension;
    EACH (ray, monoid->rays)
        if (!memcmp(wanted, *ray, dimension * sizeof *wanted))
            return true;
    if (!append_image(monoid, wanted))
        return false;
    Search small = {monoid, 0}, large = {monoid, 0};
    bool found =
        find(&small, wanted, count, SMALL_MULTIPLE) || (small.tries > 1 && find(&large, wanted, count, LARGE_MULTIPLE));
    *work += 4 * (uint64_t)(small.tries + large.tries) * (dimension + count);
    return found;
}

static bool can_be_undone(const int64_t *generator, Vectors generators, size_t dimension, uint64_t *work) {
    int64_t negative[LIMIT_COUNTERS];
    for (size_t i = 0; i < dimension; i++)
        negative[i] = -generator[i];
    return in_cone(negative, generators, dimension, work);
}

// False if a number grows too large for the lattice.
static bool split_generators(Arena *arena, Monoid *monoid, Vectors generators, bool finds_lattice, uint64_t *work) {
    size_t dimension = monoid->dimension;
    monoid->lattice.count = monoid->rays.count = 0;
    EACH (generator, generators) {
        int64_t *copy = memcpy(NEW_ARRAY(arena, int64_t, 2 * dimension), *generator, dimension * sizeof *copy);
        if (finds_lattice && can_be_undone(copy, generators, dimension, work))
            PUSH(arena, monoid->lattice, copy);
        else
            PUSH(arena, monoid->rays, copy);
    }
    // The lattice stands alone only if its own generators undo each other, which an overflow above could hide.
    EACH (row, monoid->lattice)
        if (monoid->rays.count && !can_be_undone(*row, monoid->lattice, dimension, work))
            return false;
    if (!to_hermite_form(&monoid->lattice, dimension))
        return false;
    EACH (ray, monoid->rays) {
        monoid_reduce(monoid, *ray);
        if (!append_image(monoid, *ray))
            return false;
    }
    return true;
}

const Monoid *monoid_of(Arena *arena, Vectors generators, size_t dimension, uint64_t *work) {
    Monoid *monoid = NEW(arena, Monoid);
    monoid->dimension = dimension;
    if (!split_generators(arena, monoid, generators, true, work))
        split_generators(arena, monoid, generators, false, work);
    for (size_t i = monoid->rays.count; i-- > 0;) {
        int64_t *candidate = monoid->rays.items[i];
        monoid->rays.items[i] = monoid->rays.items[--monoid->rays.count];
        if (!monoid_plainly_has(monoid, candidate, work))
            monoid->rays.items[monoid->rays.count++] = candidate;
    }
    return monoid;
}

Vectors monoid_generators(Arena *arena, const Monoid *monoid) {
    Vectors generators = {0};
    EACH (ray, monoid->rays)
        PUSH(arena, generators, *ray);
    EACH (row, monoid->lattice) {
        int64_t *negative = NEW_ARRAY(arena, int64_t, monoid->dimension);
        subtract(negative, 1, *row, 1, monoid->dimension);
        PUSH(arena, generators, *row);
        PUSH(arena, generators, negative);
    }
    return generators;
}
