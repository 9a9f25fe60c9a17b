// The symbols that a nonterminal can begin with, and that can follow one. They may be too many, never too few.
// The grammar has no repeats.
#pragma once

#include "flat/grammar.h"

typedef struct {
    const SymbolSet *first; // by nonterminal
    const bool *nullable;
} FirstSymbols;

FirstSymbols first_symbols_of(Arena *arena, const Grammar *grammar);
SymbolSet first_symbols_in(Arena *arena, FirstSymbols known, const Item *item);

// For a grammar whose symbols are below `symbol_count`: by symbol, those that can come next.
const SymbolSet *following_symbols(Arena *arena, const Grammar *grammar, uint32_t symbol_count);
