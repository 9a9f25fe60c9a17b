// Upper bounds from a system of inequalities x[target] >= constant + x[first] + x[second].
// A bound is never too low. Where a cycle keeps raising it, it is ZG_ENDLESS.
#pragma once

#include "base/graph.h"
#include "runtime/core/tables.h"

typedef struct {
    uint32_t target, first, second; // the last two may be NONE
    int64_t constant;
} Inequality;
typedef VEC(Inequality) Inequalities;

#define NO_BOUND INT64_MIN // nothing gives the variable a value

int64_t *least_bounds(Arena *arena, size_t variable_count, Inequalities inequalities);
int64_t bound_plus(int64_t a, int64_t b);
