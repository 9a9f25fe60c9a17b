/* What a machine's bound comes to for an input's length. Past 64 bits it is UINT64_MAX. */
#pragma once

#include "runtime/core/task.h"

ZG_INTERNAL uint64_t zg_bounded_product(uint64_t a, uint64_t b);
/* It may clear `is_exact`, and then the true bound is at least this. */
ZG_INTERNAL uint64_t zg_bound_for(const zg_bound_step *steps, size_t count, uint32_t length, bool *is_exact);
