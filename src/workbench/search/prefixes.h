// A language as a deterministic automaton that is built as it is walked. Prefixes with the same future mostly share a
// state, so a walk meets far fewer states than strings.
#pragma once

#include "pipeline.h"
#include "workbench/search/word.h"

typedef struct {
    const Spec *spec;
    const BinaryForm *form; // its marks start at SYMBOL_FLIP. For a machine with no grammar it has every string.
    // What the reader follows: the grammar; or where its pumps are many or lie among scopes, the grammar without its
    // counters; or for the views of a two-way or flip machine, and for one with no grammar, nothing.
    const BinaryForm *followed;
    // In the last two cases each prefix is a state of its own, and this is asked whether it is a member.
    const Recognizer *recognizer;
} Language;

bool language_open(Job *job, const Spec *spec, Language *language); // false after an error

typedef struct Prefixes Prefixes;
enum { PREFIX_DEAD = 0, PREFIX_EMPTY = 1 };

// Exact for the words of at most `longest` symbols, until the budget is stopped.
Prefixes *prefixes_new(const Language *language, uint64_t longest, Budget *budget);
uint32_t prefixes_next(Prefixes *prefixes, uint32_t prefix, uint32_t symbol);
// 0 for a member; for another prefix, no more than the symbols that it lacks.
uint64_t prefixes_distance(const Prefixes *prefixes, uint32_t prefix);
