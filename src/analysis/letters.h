// Finds the counters that the letters determine: in every derivation of a word that is not empty, the counter ends
// at a constant plus a weight for each letter. In a^n b^n c^n, n is the number of a less the number of c.
// Such a counter needs no engine, only one pass over the input.
#pragma once

#include "analysis/alphabet.h"

typedef struct {
    int64_t start;
    int64_t *weights; // by class, each below 2^31 in size; null when the counter is not determined
} LetterSum;

LetterSum *letter_sums(Arena *arena, const Cnf *cnf, const Alphabet *alphabet); // by counter

// Entry 2c says that some period raises counter c, and 2c + 1 that some period lowers it.
bool *period_gains(Arena *arena, const Cnf *cnf);
