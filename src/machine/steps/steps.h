// The steps that take features out of a machine, in the order in which lower.c takes them. Each is in a file of its
// own, keeps the language, and returns null after an error.
#pragma once

#include "syntax/machine.h"

// unary.c: the one counter of a machine with no stack becomes its stack, and %reversals becomes %turns.
bool counter_fits_on_stack(const Spec *spec);
const Spec *move_counter_to_stack(Job *job, const Spec *spec);

// turns.c: %turns is kept by the states, or by a new counter.
const Spec *count_turns_in_states(Job *job, const Spec *spec);
const Spec *count_turns_in_counter(Job *job, const Spec *spec);

// sweeping.c: the head turns only on the end markers. %turns must be gone, as this step adds turns.
bool is_sweeping(const Machine *machine);
const Spec *make_sweeping(Job *job, const Spec *spec);
// unroll.c: a sweeping machine becomes a one-way machine on the view of its sweeps.
const Spec *unroll_sweeps(Job *job, const Spec *spec);

// reversals.c: %reversals becomes integer counters with requirements, and no tests are left.
const Spec *remove_reversals(Job *job, const Spec *spec);

// top.c: moves that both pop and push no longer make turns of their own.
const Spec *keep_top_in_states(Job *job, const Spec *spec);
