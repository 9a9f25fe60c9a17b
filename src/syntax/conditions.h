// What a condition means. The runtime has the only other evaluator, since it is emitted.
#pragma once

#include "syntax/spec.h"

// Whether a relation holds of a sum that is less than its constant, equal to it, or more.
bool allows_less(Relation relation);
bool allows_equal(Relation relation);
bool allows_more(Relation relation);

// The left side of a condition, with `values` by counter. False if a step overflows; *sum is then right modulo 2^128.
bool condition_sum(const Condition *condition, const __int128 *values, __int128 *sum);
bool condition_allows(const Condition *condition, __int128 sum);
