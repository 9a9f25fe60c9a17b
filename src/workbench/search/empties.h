// Every tally with which each variable derives nothing, and a tree for it.
#pragma once

#include "workbench/search/keys.h"
#include "workbench/search/tally.h"

typedef struct {
    uint32_t rewrite, left, right; // the children are empties, or NONE
} EmptyTree;

typedef struct {
    uint32_t variable, tally, chain;
    EmptyTree tree, other; // `other.rewrite` is NONE when no second tree was seen
} Empty;

typedef struct {
    Tallies *tallies;
    Keys known;
    VEC(Empty) all;
    Indexes *of; // by variable
} Empties;

// Incomplete when the budget is stopped.
const Empties *empties_find(Tallies *tallies);

// Appends an empty's tree. With `fork`, sets it at the first part that has a second tree, and takes that one.
bool empties_derive(const Empties *empties, uint32_t empty, bool *fork, Derivation *derivation);

// Appends a rewrite to a derivation, in the budget's arena. False past the limit on a derivation's size.
bool derivation_push(Budget *budget, Derivation *derivation, uint32_t rewrite);
