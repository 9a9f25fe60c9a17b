// A machine in, a grammar with the same language out. For a two-way or flip machine the grammar has a View.
#pragma once

#include "syntax/machine.h"

// A grammar is returned as it is. Null after an error.
const Spec *spec_as_grammar(Job *job, const Spec *spec);
