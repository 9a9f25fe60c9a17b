// Finds a derivation of a word that meets the goals; failing that, the one that comes nearest; failing that, the place
// where no derivation goes on.
#pragma once

#include "workbench/search/word.h"

typedef enum { PARSE_ACCEPTED, PARSE_MISSES, PARSE_STUCK, PARSE_UNDECIDED } ParseOutcome;

typedef struct {
    ParseOutcome outcome;
    Derivation derivation; // when accepted, or the nearest when it misses
    Answer has_second;     // when accepted: whether another derivation is accepted too
    Derivation second;
    size_t position;  // when stuck: the symbol that can't be read, or the word's length
    Indexes expected; // the terminals that could be
    bool could_end;   // and whether the rules would let the word end there
} Parse;

// The parse lies in the budget's arena. Without `explains_failure` only its outcome is set for a rejected word.
Parse parse_word(const BinaryForm *form, Word word, bool explains_failure, Budget *budget);
