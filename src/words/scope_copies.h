// A scope is one rule. So each further variant of a scoped rule gets counters of its own, and so must the variants
// inside it that change them. A setting says which copy of each scope's counters is meant.
#pragma once

#include "flat/grammar.h"
#include "syntax/names.h"

typedef struct {
    Job *job;
    const Spec *written;
    Spec *spec; // that gets the copies
    Names names;
    Indexes scopes;       // their rules
    const bool **matters; // by scope, then by nonterminal: it changes the counters, outside any occurrence of the scope
    Interner settings;    // by scope: the first counter of the copy, or 0 for the written ones
} ScopeCopies;

ScopeCopies scope_copies_for(Job *job, const Grammar *grammar, Spec *spec);        // setting 0 has no copy
uint32_t setting_for(ScopeCopies *copies, uint32_t setting, uint32_t nonterminal); // as much of it as matters there
// The setting inside `rule`, a variant of that nonterminal. NONE after an error.
uint32_t setting_inside(ScopeCopies *copies, uint32_t setting, uint32_t nonterminal, uint32_t rule);
uint32_t counter_in(const ScopeCopies *copies, uint32_t setting, uint32_t counter);
Terms terms_in(const ScopeCopies *copies, uint32_t setting, Terms terms);
