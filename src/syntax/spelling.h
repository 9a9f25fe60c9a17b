// How .zg spells things, where the reader and the printer must agree.
#pragma once

#include "syntax/spec.h"

// Null-ended, and in the order of GrammarKind, InputKind, Relation, Associativity and ClauseWord.
extern const char *const grammar_kind_names[];
extern const char *const input_kind_names[];
extern const char *const relation_names[];
extern const char *const associativity_names[];
extern const char *const clause_words[];

typedef enum { WORD_STAY, WORD_LEFT, WORD_RIGHT, WORD_IF, WORD_BOTTOM, WORD_POP, WORD_PUSH, WORD_FLIP } ClauseWord;

uint32_t find_spelling(const char *const *spellings, const char *word); // NONE if absent

bool is_name_character(uint32_t c);
bool is_bare_name(const char *name); // needs no <...>

// All the symbols of the spec's input that are not in the set.
SymbolSet symbol_set_complement(Arena *arena, const Spec *spec, SymbolSet set);
SymbolSet symbol_set_without_surrogates(Arena *arena, SymbolSet set);
SymbolSet every_symbol(Arena *arena, const Spec *spec); // what `.` reads
