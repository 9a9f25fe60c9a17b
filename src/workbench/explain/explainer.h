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

void take_verdict(Explanation *explanation, recog_status status);
Evidence evidence_of(const Explainer *explainer, Derivation derivation);

// views.c. Searches each view of a two-way or flip machine's input, the shortest first. The recognizer knows how many
// sweeps the bound allows, so for a two-way machine it must have accepted.
Parse parse_views(const Explainer *explainer, Word word);
// simulated.c. For a machine with no grammar. False after an error.
bool explain_by_closure(Job *job, const Explainer *explainer);

// rejection.c. The search is one that found no accepted derivation, or ran out of its budget.
void explain_by_search(const Explainer *explainer, const Parse *parse);
void explain_as_run_does(const Explainer *explainer, const recog_result *result, const Parse *parse);
void set_place(const Explainer *explainer, size_t offset, const char *problem);
