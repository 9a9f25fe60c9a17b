// Passes that write a flat grammar's primitives as plain productions. Each keeps the language, the effects and the
// numbers of the nonterminals, adds its helpers after them, and returns null after an error.
#pragma once

#include "flat/grammar.h"

// `x*` and `x+` become left-recursive rules. A short bounded repeat is written out, and a long one takes a number of
// rules logarithmic in its bound. A body of one symbol stands in them as that symbol.
const Grammar *spell_out_repeats(Job *job, const Grammar *grammar);
// The same, but long repeats of what can't be empty stay, each as x{count} or x{0,count}.
const Grammar *spell_out_short_repeats(Job *job, const Grammar *grammar);
// A field becomes a rule for each digit, whose effects are what the digit is worth in its place.
const Grammar *spell_out_fields(Job *job, const Grammar *grammar);

// The spec's flat grammar after both: only names, symbols and effects are left.
const Grammar *spelled_out_grammar(Job *job, const Spec *spec);
