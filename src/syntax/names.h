// Makes distinct names for the states, stack symbols, counters and rules that a construction adds.
#pragma once

#include "base/intern.h"

typedef struct {
    Interner taken; // its arena is the only field to set
    Indexes repeats;
} Names;

void names_reserve(Names *names, const char *name);
// `stem`, or `stem_suffix` with a suffix, and a number after it if that is taken. Long parts are cut short.
const char *names_fresh(Names *names, const char *stem, const char *suffix);
