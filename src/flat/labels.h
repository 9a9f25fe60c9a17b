// Numbers for symbol sets and effects, so that equal ones are kept once and are quick to compare.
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
SymbolSet labeled_set(const Labels *labels, uint32_t set);
Terms labeled_effect(const Labels *labels, uint32_t effect);
Terms labeled_sum(Labels *labels, Terms effect, Terms other); // as labeled_effect() gives it
