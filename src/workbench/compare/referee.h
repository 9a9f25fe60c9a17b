// Asks the recognizers of two specs whether a word tells them apart.
#pragma once

#include "workbench/search/prefixes.h"
#include "workbench/search/symbol_classes.h"

typedef struct {
    const Spec *specs[2];
    const Recognizer *recognizers[2]; // null for one that is past a limit
    SymbolClasses alphabet;
    uint32_t *counterparts[2]; // by token of a side: the other's with that word, or NONE. Null without tokens.
} Referee;

Referee referee_of(const Language languages[2], Budget *budget);
Word in_other_symbols(Arena *arena, const Referee *referee, unsigned side, Word word);

// Whether that side accepts the word, which is in its symbols, and the other rejects it.
Answer only_accepts(const Referee *referee, unsigned side, Word word, Budget *budget);
