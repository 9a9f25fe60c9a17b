// What a spec's recognizer says of a word: the second opinion on all that a search makes up.
#pragma once

#include "pipeline.h"
#include "workbench/search/word.h"

// Undecided when the recognizer needs more than `most_steps`, or more than the budget has.
// A token that is NONE is one that the spec lacks.
Answer verdict_on(const Recognizer *recognizer, const Spec *spec, Word word, uint64_t most_steps, Budget *budget);
