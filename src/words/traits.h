// What a rule or an expression reaches that a finite automaton can't do, or would hide.
#pragma once

#include "syntax/spec.h"

enum { RECURS = 1, COUNTS = 2, LOOKS_AHEAD = 4, HAS_NODES = 8 };

// By rule. A rule has nodes if one that it uses is captured.
const unsigned *traits_of_rules(Arena *arena, const Spec *spec);
unsigned traits_of(const Spec *spec, const unsigned *of_rules, const Expr *expr);

// Reports what is not fit to stand in x - y, after '!' or in %word.
void check_words(Job *job, const Spec *spec);
