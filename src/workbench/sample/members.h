// Walks the members of a language by length and then by code point.
#pragma once

#include "workbench/search/prefixes.h"
#include "workbench/search/symbol_classes.h"

typedef struct {
    uint64_t shortest, longest;
    bool (*visit)(void *context, Word word); // false ends the walk
    void *context;
    bool *class_is_met; // by class, set for those in a visited word; may be null
    uint64_t length;    // afterwards: where it ended
} Walk;

// The budget's steps are what it may take to get from one member to the next. False when the budget is stopped.
bool members_walk(const Language *language, const SymbolClasses *alphabet, Walk *walk, Budget *budget);
