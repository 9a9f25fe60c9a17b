// Which nonterminals of a flat grammar are reported as nodes. Captures change no language, so only the stream engine's
// automaton heeds them.
#pragma once

#include "flat/grammar.h"

Grammar *grammar_capturing(Arena *arena, const Grammar *grammar, bool of_the_spec); // those rules, or else nothing
bool is_added_capture(const Grammar *grammar, uint32_t nonterminal); // a gap, or a variant of another rule
Indexes captured_nonterminals(Arena *arena, const Grammar *grammar); // without those

// Whether a parser that gives every empty occurrence of a captured nonterminal a step of its own, or with `of_all` of
// any nonterminal, could take such steps without end before one symbol.
bool has_endless_empties(const Grammar *grammar, bool of_all);
