// Decides whether a language has a member, and finds one.
#pragma once

#include "workbench/search/word.h"

// The grammar's marks must start at SYMBOL_FLIP. The witness goes into `arena`.
Answer find_member(const BinaryForm *form, Budget *budget, Arena *arena, Word *witness);
Answer find_shape(const BinaryForm *form, Budget *budget, Arena *arena, Shape *witness);
