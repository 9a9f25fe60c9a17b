// Runs the reader over a whole word and keeps all that happened, so that derivations can be read back from it.
#pragma once

#include "workbench/search/reader.h"
#include "workbench/search/word.h"

typedef struct {
    Reader *reader;
    Word word;
    Indexes states;       // before each symbol, for as far as the reader got, and after the last
    Indexes first_events; // of each symbol's step
    VEC(Ending) endings;  // of the whole word; for the empty word their events are empties
} History;

History history_of(const BinaryForm *form, Word word, uint64_t tolerance, Budget *budget);

// With `fork`, sets it at the first part that came about in a second way, and takes that way.
Derivation history_derive(const History *history, Ending ending, bool *fork);
