// What the two halves of an explanation share.
#pragma once

#include "runtime/core/recog.h"
#include "workbench/explain/explanation.h"
#include "workbench/explain/parse.h"

typedef struct {
    Arena *arena;
    const BinaryForm *form;
    Budget *budget;
    Explanation *explanation;
} Explainer;

Evidence evidence_of(const Explainer *explainer, Derivation derivation);

// rejection.c. The search is one that found no accepted derivation, or ran out of its budget.
void explain_by_search(const Explainer *explainer, const Parse *parse);
void explain_as_run_does(const Explainer *explainer, const recog_result *result, const Parse *parse);
void set_place(const Explainer *explainer, size_t offset, const char *problem);
