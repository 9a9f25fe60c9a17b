#include "runtime/core/bounds.h"

/* Sums and products stick at this value. */
#define ZG_VAST UINT64_MAX

ZG_INTERNAL uint64_t zg_bounded_product(uint64_t a, uint64_t b) {
    return b && a > ZG_VAST / b ? ZG_VAST : a * b;
}

static uint64_t bounded_power(uint64_t base, uint64_t exponent) {
    uint64_t power = 1;
    for (; exponent; exponent /= 2, base = zg_bounded_product(base, base))
        if (exponent % 2)
            power = zg_bounded_product(power, base);
    return power;
}

/* Of a vast number, only a lower bound on the root is known. */
static uint64_t bounded_root(uint64_t number, bool *is_exact) {
    uint64_t root = 0;
    for (uint64_t bit = UINT64_C(1) << 31; bit; bit /= 2)
        if ((root + bit) * (root + bit) <= number)
            root += bit;
    *is_exact &= number != ZG_VAST;
    return root;
}

ZG_INTERNAL uint64_t zg_bound_for(const zg_bound_step *steps, size_t count, uint32_t length, bool *is_exact) {
    uint64_t stack[ZG_BOUND_STACK + 1] = {0}, *top = stack;
    for (size_t i = 0; i < count; i++) {
        int64_t operation = steps[i].operation;
        if (operation == ZG_NUMBER || operation == ZG_LENGTH) {
            *++top = operation == ZG_LENGTH ? length : (uint64_t)steps[i].number;
        } else if (operation == ZG_SQRT) {
            *top = bounded_root(*top, is_exact);
        } else if (top > stack && operation == ZG_LEAST) {
            uint64_t cap = *top--;
            *is_exact |= cap <= *top && cap != ZG_VAST;
            *top = cap < *top ? cap : *top;
        } else if (top > stack) {
            uint64_t b = *top--, a = *top;
            *top = operation == ZG_POWER      ? bounded_power(a, b)
                   : operation == ZG_MULTIPLY ? zg_bounded_product(a, b)
                   : a > ZG_VAST - b          ? ZG_VAST
                                              : a + b;
        }
    }
    return *top;
}
