// The alternatives of a spec as its author sees them: those of each rule and group, the fewest turns of each repeat and
// more than those, or a machine's moves. Each comes with the rewrites that stand for it.
#pragma once

#include "workbench/search/binary_form.h"

typedef struct {
    const char *label; // as .zg spells it, after its rule's name
    const char *whole; // the label of the rule's own alternative, which it is or lies in
    Indexes rewrites;  // none when no derivation has it, or it lies inside the finite automaton of an `x - y` or %word
} Alternative;

typedef struct {
    const BinaryForm *form; // its marks start at SYMBOL_FLIP
    VEC(Alternative) all;
} Alternatives;

// Takes a grammar or a one-way machine. False after an error.
bool alternatives_of(Job *job, const Spec *spec, Alternatives *alternatives);
