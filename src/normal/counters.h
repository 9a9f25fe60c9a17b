// The counters as the normalizer and the engines see them. Only the sums that conditions name matter, so where
// those are fewer than the spec's counters, each sum becomes one counter: a pair of a CFGC is then its difference.
#pragma once

#include "syntax/spec.h"

typedef struct {
    size_t count;
    uint32_t *scope;       // by counter: the spec's rule, or NONE
    Terms *image;          // by counter of the spec: what adding one to it adds here
    Conditions conditions; // all that must hold
    const char **texts;    // by condition, as the user wrote it
} Counters;

Counters counters_as_declared(Arena *arena, const Spec *spec);
Counters counters_fewest(Arena *arena, const Spec *spec);

bool counters_vector(const Counters *counters, Terms effect, int64_t *vector); // false if a sum does not fit
uint32_t condition_scope(const Counters *counters, const Condition *condition);
