// Finds a shortest word that only one of two languages has, by a breadth-first walk over pairs of prefix states.
#pragma once

#include "workbench/search/prefixes.h"

typedef struct {
    unsigned side;  // the language that has the word, which is in its symbols
    Word word;      // in the budget's arena
    uint64_t clear; // without a word: how many lengths, from 0, are known to hold no difference
} Difference;

Answer find_difference(const Language languages[2], uint64_t longest, Budget *budget, Difference *difference);
