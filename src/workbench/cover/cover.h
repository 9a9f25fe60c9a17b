// Prints members of a language that between them go through every alternative of its spec.
#pragma once

#include "pipeline.h"
#include "workbench/cover/alternatives.h"

typedef struct {
    const Spec *spec;
    const Recognizer *recognizer; // it must accept each string
    uint64_t count, seed;         // the count is for each alternative
} CoverRequest;

// By alternative: whether it got a string, and no when no member goes through it.
// Each alternative may take a quarter of the budget's steps.
const Answer *print_cover(const Alternatives *alternatives, CoverRequest request, Budget *budget);
