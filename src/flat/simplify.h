// Makes a grammar of names, symbols and effects small, in place. Each function keeps the language with its effects,
// and keeps an ultralinear grammar ultralinear. It renumbers the nonterminals, so scopes are lost, and adds up each
// production's effects at its end. It returns false, after an error, if such a sum is too large.
#pragma once

#include "flat/construct.h"

bool grammar_trim(Job *job, Grammar *grammar);     // drops the productions that are in no derivation, or stand twice
bool grammar_simplify(Job *job, Grammar *grammar); // also inlines and merges nonterminals
