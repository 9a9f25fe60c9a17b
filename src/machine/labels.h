// Numbers for symbol sets and effects, so that moves and productions are small and compare as integers.
#pragma once

#include "syntax/spec.h"

enum { NO_EFFECT = 0 };

typedef struct {
    Interner sets, effects;
    bool overflowed; // some sum of effects did not fit
} Labels;

Labels *labels_new(Arena *arena);
uint32_t label_set(Labels *labels, SymbolSet set);
uint32_t label_effect(Labels *labels, Terms effect);
uint32_t label_sum(Labels *labels, uint32_t effect, uint32_t other);
SymbolSet labeled_set(const Labels *labels, uint32_t set);
Terms labeled_effect(const Labels *labels, uint32_t effect);

SymbolSet every_symbol(Arena *arena, const Spec *spec); // what `.` reads
SymbolSet symbols_in_both(Arena *arena, SymbolSet set, SymbolSet other);
