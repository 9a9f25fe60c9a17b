// Least solutions of x[i] = c[i] or (m[i][j] + x[j]) over weights, by eliminating one variable at a time.
// The elimination is done once, and serves any constants c.
#pragma once

#include "normal/weight.h"

typedef struct LinearSystem LinearSystem;

LinearSystem *system_new(Algebra *algebra, size_t size); // null, with a failure, when too large
Weight *system_entry(LinearSystem *system, size_t row, size_t column);
void system_eliminate(LinearSystem *system);
void system_solve(const LinearSystem *system, Weight *values); // the constants in, the solution out
