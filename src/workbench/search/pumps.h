// Decides whether turns of the cycles that read nothing can make a tally meet the goals, and puts them into a tree.
// No cap on the turns would be right, so they are found by flow.h, in a grammar that derives nothing but turns.
#pragma once

#include "workbench/search/tally.h"

// Whether a tally of the start symbol is accepted. Undecided with the budget still going when a scope is in the way.
Answer pumps_accept(Tallies *tallies, uint32_t tally);

// The same, where the goals of no scope may be missed by `slack`. If so, and a derivation with that tally is given,
// adds the turns to it.
Answer pumps_insert(Tallies *tallies, uint32_t tally, uint64_t slack, Derivation *derivation);
