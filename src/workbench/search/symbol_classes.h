// Splits the symbols into classes that no terminal of one or two grammars tells apart, so that a search tries one
// symbol for each class. Symbols that no terminal has are left out.
#pragma once

#include "workbench/search/binary_form.h"

typedef struct {
    SymbolSet members;
    uint64_t size;
    uint32_t symbol[2]; // its plainest member, as each grammar numbers it; NONE for a token that one of them lacks
} SymbolClass;

typedef struct {
    Range symbols; // as the first grammar numbers them
    uint32_t class;
} Letters;

typedef struct {
    VEC(SymbolClass) classes;
    VEC(Letters) letters; // in the order of code points; tokens go by their words
} SymbolClasses;

// `second` may be null. Both read the same kind of input.
SymbolClasses symbol_classes_of(const BinaryForm *first, const BinaryForm *second, Budget *budget);
// Keeps only three letters of each large class: the first, the plainest and the last.
void symbol_classes_thin_out(SymbolClasses *alphabet, Arena *arena);
