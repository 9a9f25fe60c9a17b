// Finds a derivation that meets the goals by integer programming, with isl, so its size does not matter.
// The unknowns say how often each alternative is used. They belong to a tree when every variable is expanded as often
// as it occurs, and all that is used hangs together (Verma, Seidl and Schwentick's form of Parikh's theorem).
// The occurrences of a scope are only known to meet their conditions together, so a tree with several is checked.
// So is one with sized items, which unsized.h turns into effects.
#pragma once

#include "workbench/search/binary_form.h"

typedef struct {
    uint64_t shortest, longest; // of the word; 0 and UNBOUNDED ask for as short a one as comes easily
    const int64_t *offset;      // by sum, added to what the derivation gives; may be null
    uint64_t slack;             // by how much the goals of no scope may be missed
    bool word_only;             // the derivation may leave out what does not show in the word
    bool scopes_once;           // only trees in which no scope occurs twice
    uint64_t *random;           // null for no variety
} FlowQuery;

typedef struct {
    Derivation derivation;
    int64_t *sums; // null when one does not fit
} FlowResult;

// The result lies in the budget's arena. Undecided with the budget still going: a scope's check failed.
Answer flow_solve(const BinaryForm *form, FlowQuery query, Budget *budget, FlowResult *result);
