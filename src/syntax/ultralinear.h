// The levels of an ultralinear grammar. Effects and whatever has a finite language count as terminals, and a
// repeat of such a thing is a linear rule.
#pragma once

#include "syntax/spec.h"

// The first rule that has no level, or NONE when the grammar is ultralinear.
uint32_t rule_without_level(Arena *arena, const Spec *grammar);
