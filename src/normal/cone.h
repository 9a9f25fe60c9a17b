// Whether a vector is a sum of generators with rational factors that are not negative.
// True is certain. False may also mean that the numbers grew too large.
#pragma once

#include "base/arena.h"

#include <stdbool.h>
#include <stdint.h>

typedef VEC(int64_t *) Vectors;

bool in_cone(const int64_t *vector, Vectors generators, size_t dimension, uint64_t *work);
