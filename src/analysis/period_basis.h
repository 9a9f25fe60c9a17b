// Rewrites the sums of some periods as a few starting points plus sums of only the outermost periods.
// A period inside the cone of the others has a multiple that they can make, so it adds finitely many starting points.
// isl needs milliseconds for the outermost periods where it may need minutes for all of them.
#pragma once

#include "normal/monoid.h"

typedef struct {
    Vectors periods, starts;
} PeriodBasis;

// Where the starting points would be too many, it keeps the periods and starts at zero alone.
PeriodBasis period_basis(Arena *arena, Vectors periods, size_t dimension, uint64_t *work);
