// How short and how long the words of each name can be, counters aside. It serves any grammar in binary rules.
// Lengths that don't fit stay at UINT64_MAX.
#pragma once

#include "base/intern.h"

typedef struct {
    uint32_t head, left, right; // a child may be NONE
    uint32_t length;            // of what the rule reads itself
} LengthRule;
typedef VEC(LengthRule) LengthRules;

typedef struct {
    uint64_t length;
    uint32_t rule; // the first step of such a word; NONE when the name derives nothing
} Shortest;

Shortest *shortest_words(Arena *arena, size_t name_count, LengthRules rules);
// Every rule must derive something. A name on a cycle counts as endless unless all its words are empty.
uint64_t *longest_words(Arena *arena, size_t name_count, LengthRules rules);
