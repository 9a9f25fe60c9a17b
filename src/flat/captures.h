// Which nonterminals of a flat grammar are reported as nodes. Captures change no language, so only the stream engine's
// automaton heeds them.
#pragma once

#include "flat/grammar.h"

Grammar *grammar_capturing(Arena *arena, const Grammar *grammar, bool of_the_spec); // those rules, or else nothing
Indexes captured_nonterminals(Arena *arena, const Grammar *grammar);

// Whether a parser that gives every empty occurrence of a captured nonterminal a step of its own, or with `of_all` of
// any nonterminal, could take such steps without end before one symbol.
bool has_endless_empties(const Grammar *grammar, bool of_all);
