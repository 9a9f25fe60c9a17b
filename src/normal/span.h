// A short search for a vector among the sums of natural multiples of some generators. It only serves to make
// weights smaller, so it may miss: true is certain, false is not.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

bool plainly_in_span(const int64_t *vector, const int64_t *const *generators, size_t count, size_t dimension,
                     uint64_t *work);
