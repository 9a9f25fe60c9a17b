#include "normal/span.h"

#include "base/limits.h"
#include "base/numbers.h"

#include <string.h>

enum { MOST_TRIES = 600, MOST_MULTIPLE = 24 };

typedef struct {
    const int64_t *const *generators;
    size_t dimension;
    unsigned tries;
} Search;

static bool signs_allow(const Search *search, const int64_t *rest, size_t count) {
    for (size_t i = 0; i < search->dimension; i++) {
        bool reachable = !rest[i];
        for (size_t g = 0; g < count && !reachable; g++)
            reachable = search->generators[g][i] && (search->generators[g][i] < 0) == (rest[i] < 0);
        if (!reachable)
            return false;
    }
    return true;
}

static bool divisors_allow(const Search *search, const int64_t *rest, size_t count) {
    for (size_t i = 0; i < search->dimension; i++) {
        int64_t divisor = 0;
        for (size_t g = 0; g < count && rest[i] && divisor != 1; g++)
            divisor = gcd(divisor, search->generators[g][i]);
        if (divisor > 1 && rest[i] % divisor)
            return false;
    }
    return true;
}

// Given that signs and divisors allow it.
static bool is_multiple(const Search *search, const int64_t *rest) {
    const int64_t *generator = search->generators[0];
    int64_t times = -1;
    for (size_t i = 0; i < search->dimension; i++) {
        if (!generator[i])
            continue;
        if (rest[i] == INT64_MIN || (times >= 0 && rest[i] / generator[i] != times))
            return false;
        times = rest[i] / generator[i];
    }
    return true;
}

static bool is_zero(const int64_t *vector, size_t dimension) {
    while (dimension && !vector[dimension - 1])
        dimension--;
    return !dimension;
}

// Tries small multiples of the last of `count` generators. Recursion is as deep as there are generators.
static bool find(Search *search, const int64_t *vector, size_t count, int most_multiple) {
    if (is_zero(vector, search->dimension))
        return true;
    if (++search->tries > MOST_TRIES || !signs_allow(search, vector, count) || !divisors_allow(search, vector, count))
        return false;
    if (count == 1)
        return is_multiple(search, vector);
    int64_t rest[LIMIT_COUNTERS];
    memcpy(rest, vector, search->dimension * sizeof *rest);
    for (int multiple = 0; multiple <= most_multiple && signs_allow(search, rest, count); multiple++) {
        if (find(search, rest, count - 1, count == 2 ? 0 : most_multiple))
            return true;
        for (size_t i = 0; i < search->dimension; i++)
            if (__builtin_sub_overflow(rest[i], search->generators[count - 1][i], &rest[i]))
                return false;
    }
    return false;
}

bool plainly_in_span(const int64_t *vector, const int64_t *const *generators, size_t count, size_t dimension,
                     uint64_t *work) {
    *work += count * dimension;
    for (size_t g = 0; g < count; g++)
        if (!memcmp(vector, generators[g], dimension * sizeof *vector))
            return true;
    Search search = {generators, dimension, 0};
    bool found = find(&search, vector, count, 3) || find(&search, vector, count, MOST_MULTIPLE);
    *work += 3 * (uint64_t)search.tries * (dimension + count);
    return found;
}
