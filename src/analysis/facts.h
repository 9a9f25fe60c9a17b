// What holds for each name whatever the input: its outer symbols and their neighbours, its lengths, and which other
// names it can contain. The engines use these only to skip work, so each may say too much but never too little.
#pragma once

#include "analysis/alphabet.h"

zg_name *outer_symbols(Arena *arena, const Cnf *cnf, Alphabet *alphabet);
zg_lengths *name_lengths(Arena *arena, const Cnf *cnf, Alphabet *alphabet, const zg_name *names);
uint8_t *name_contexts(Arena *arena, const Cnf *cnf); // null for a large grammar, since it is quadratic
uint32_t longest_scope_chain(Arena *arena, const Cnf *cnf);
