// A machine with a %pattern becomes an ultralinear grammar. Any other goes through automaton.h.
#pragma once

#include "flat/construct.h"

Grammar *grammar_from_tapes(Job *job, const Spec *spec); // null after an error
