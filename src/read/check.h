// The checks that need a whole Spec, whichever format it came from. They report errors and warnings to the job.
#pragma once

#include "syntax/machine.h"

void check_grammar(Job *job, const Spec *spec, bool warns_of_unreachable);
void check_machine(Job *job, const Spec *spec);
