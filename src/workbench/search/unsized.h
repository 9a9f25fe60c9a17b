// Sized items as plain effects, which flow.h can count. Each variable gets a copy for each way to lie inside sized
// items, and there each symbol takes one off their counters. Added up over all occurrences of a scope, that gives the
// same sums. Items can nest without end, so a deep one may take off any number from its shortest length up.
#pragma once

#include "workbench/search/binary_form.h"

// It has a derivation for each of the original's, and maybe more. Null when the budget is stopped.
const BinaryForm *form_without_sizes(const BinaryForm *original, Budget *budget);

// Turns a derivation of such a form into one of the original.
void restore_sizes(const BinaryForm *unsized, Derivation *derivation);
