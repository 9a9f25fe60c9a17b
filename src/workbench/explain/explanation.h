// All that `zgc explain` has to say about one input, before it is put into a format.
#pragma once

#include "workbench/explain/run.h"
#include "workbench/explain/tree.h"

// A tree for a grammar, a run for a machine, or neither.
typedef struct {
    const Tree *tree;
    const Run *run;
} Evidence;

typedef struct {
    uint32_t node; // whose scope it belongs to, or NONE
    Amounts totals;
    const char *condition;
} Miss;

typedef struct {
    const Spec *spec;
    Input input;
    Answer verdict;
    const char *reason; // for people, unless accepted

    Evidence first; // when accepted; or the nearest, when only the counters fail
    VEC(Miss) misses;
    Answer is_ambiguous;
    Evidence second; // when ambiguous

    bool has_place; // where no reading goes on
    size_t offset, line, column;
    VEC(const char *) expected;
} Explanation;

// Null after an error.
const Explanation *explain(Job *job, const Spec *spec, const char *text, size_t length, Budget *budget);

const char *verdict_name(Answer verdict);

// One file each.
void explanation_as_text(Text *out, const Explanation *explanation, size_t columns);
void explanation_as_dot(Text *out, const Explanation *explanation);
void explanation_as_json(Text *out, const Explanation *explanation);
