// Integer arithmetic that several stages need.
#pragma once

#include <stdint.h>

// Never negative. Neither argument may be INT64_MIN.
static inline int64_t gcd(int64_t a, int64_t b) {
    while (b) {
        int64_t rest = a % b;
        a = b;
        b = rest;
    }
    return a < 0 ? -a : a;
}

static inline uint64_t saturating_add(uint64_t a, uint64_t b) {
    return a + b < a ? UINT64_MAX : a + b;
}
static inline uint64_t least_of(uint64_t a, uint64_t b) {
    return a < b ? a : b;
}
static inline uint64_t most_of(uint64_t a, uint64_t b) {
    return a > b ? a : b;
}
