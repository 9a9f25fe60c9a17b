// A machine's bounds, which are expressions in the length of the input.
#pragma once

#include "base/arena.h"

#include <stdbool.h>
#include <stdint.h>

// In postfix order. Running one never stacks more than BOUND_STACK values.
typedef enum {
    BOUND_NUMBER,
    BOUND_LENGTH,
    BOUND_ADD,
    BOUND_MULTIPLY,
    BOUND_POWER,
    BOUND_SQRT,
    BOUND_LEAST // the smaller of two; only in a View
} BoundOp;
enum { BOUND_STACK = 32 };
typedef struct {
    BoundOp op;
    uint64_t number;
} BoundStep;
typedef VEC(BoundStep) Bound;

Bound constant_bound(Arena *arena, uint64_t number);
bool bound_grows(Bound bound);                         // it names n
uint64_t value_of_constant(Arena *arena, Bound bound); // UINT64_MAX if that does not fit
int64_t runtime_operation(BoundOp op);                 // as in a zg_bound_step
