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
