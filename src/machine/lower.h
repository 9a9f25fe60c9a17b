// A machine in, a grammar with the same language out. For a two-way or flip machine the grammar has a View.
#pragma once

#include "syntax/machine.h"

// A grammar is returned as it is. Null after an error, as for a machine with a reason_to_simulate.
const Spec *spec_as_grammar(Job *job, const Spec *spec);

// The same, but the grammar of a one-way machine is ultralinear whenever its stack turns a bounded number of times,
// even where that makes it much larger.
const Spec *spec_as_leveled_grammar(Job *job, const Spec *spec);

// A two-way machine whose head turns only on the end markers. Null after an error.
const Spec *spec_as_sweeping_machine(Job *job, const Spec *two_way);

// For a machine with no grammar of its own: the sets that it tells apart, `.` first; and a grammar that names them.
SymbolSets sets_read_by(Arena *arena, const Spec *machine);
const Spec *grammar_of_all_strings(Arena *arena, const Spec *machine);
