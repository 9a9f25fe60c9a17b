// The levels of precedence that a reader has met, and the literals and tokens that have them.
#pragma once

#include "syntax/spec.h"

typedef struct {
    Interner terminals; // its arena is the only field to set
    Indexes level_of;   // by terminal
} Levels;

// Each spelling of a terminal comes to the same, so '+' and [+] are one. A terminal keeps its first level.
void set_level(Levels *levels, Terminal terminal, uint32_t level);
// 0 for none. A class whose members all have one level has that level too.
uint32_t level_of(const Levels *levels, Terminal terminal);
