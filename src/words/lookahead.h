// Does away with '!'. A rule gets a variant for each ban that it can begin under and each that it can leave, as far as
// what follows can tell them apart. Rules inside a gap get variants that are not captured.
#pragma once

#include "words/tokens.h"

// The spec has no words, but for the rules that stand for these. Null after an error.
const Spec *spec_without_lookaheads(Job *job, const Spec *spec, Lookaheads lookaheads);
