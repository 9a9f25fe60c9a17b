// The names of the normal form whose rules can be run with no choice, by the next symbol and their own scope's
// counters. The runtime checks that as it goes, so a name that is wrongly taken for a part costs only time.
#pragma once

#include "automaton/network.h"

typedef VEC(zg_way) PartWays;

// Positions count from 1. The ways' sets are the recognizer's.
typedef struct {
    uint32_t *start_of; // by name of the normal form: a position, or 0
    Indexes way_start;  // by position
    PartWays ways;
    Interner guards; // row 0 is open
} Parts;

// The grammar has no repeats, and the normal form's nonterminals. Null if there is no part, or too much to look at.
const Parts *parts_of(Recognizer *recognizer, const Grammar *grammar);
