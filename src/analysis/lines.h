// Where a counter's value follows from the length of what a name derives, as in a counted run or a sized item.
#pragma once

#include "base/intern.h"
#include "runtime/core/tables.h"

// By name, for the runtime's rules and effects, which have no periods.
zg_line *name_lines(Arena *arena, const zg_grammar *grammar, const Interner *effects, uint32_t counter);
