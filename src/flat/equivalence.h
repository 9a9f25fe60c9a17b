// Finds the nonterminals of a grammar, or the states of an automaton, that can be merged.
#pragma once

#include "base/intern.h"

// A production or a step: the heads that it leads to, and a number for all else that it has.
typedef struct {
    uint32_t head, label;
    const uint32_t *targets;
    size_t target_count;
} Branch;
typedef VEC(Branch) Branches;

// Maps each head to the first one whose branches are the same, given this very mapping. Where that would take long,
// each maps to itself.
uint32_t *equivalent_heads(Arena *arena, size_t head_count, Branches branches);
