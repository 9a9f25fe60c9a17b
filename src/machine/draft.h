// A flat grammar in a compact form, for the constructions that make many productions and then prune them.
#pragma once

#include "base/graph.h"
#include "machine/labels.h"

// An item is a nonterminal, or TERMINAL plus the label of a symbol set.
#define TERMINAL 0x80000000U

typedef struct {
    uint32_t head, effect;
    Indexes items;
} DraftProduction;
typedef VEC(DraftProduction) DraftProductions;

// Made into a distinct name only if the nonterminal survives.
typedef struct {
    const char *stem, *suffix; // the suffix may be null
    Span span;
} DraftName;

typedef struct {
    Arena *arena;
    Labels *labels;
    VEC(DraftName) names; // by nonterminal
    DraftProductions productions;
    uint32_t start;
} Draft;

Draft *draft_new(Arena *arena, Labels *labels);
uint32_t draft_nonterminal(Draft *draft, DraftName name);
// Items that are NONE are left out.
void draft_production(Draft *draft, uint32_t head, uint32_t effect, const uint32_t *items, size_t count);
Graph draft_productions_of(Arena *arena, const Draft *draft); // from a nonterminal to its productions
Graph draft_uses(Arena *arena, const Draft *draft);           // from a nonterminal to those in its productions
size_t count_nonterminals(Indexes items);

bool draft_is_too_large(const Draft *draft);
// Reports that `task` has passed the limit, at the nonterminal made last.
void draft_report_size(Job *job, const Draft *draft, const char *task);
// False, after an error, if joining productions has made an effect too large.
bool draft_check_effects(Job *job, const Draft *draft);

// Takes from `items`, at *at, as many terminals as one literal or class can stand for.
Terminal draft_take_terminal(const Draft *draft, InputKind input, Indexes items, size_t *at);
// The grammar, with the tokens, counters, requirements and view of `model`. Null after an error.
Spec *draft_to_spec(Job *job, const Draft *draft, const Spec *model);

// simplify.c. Each keeps the language with its effects, and keeps an ultralinear grammar ultralinear.
void draft_trim(Draft *draft);     // drops the productions that are in no derivation, or stand twice
void draft_simplify(Draft *draft); // also inlines and merges nonterminals

// equivalence.c: maps each nonterminal to the first one whose productions are the same, given this very mapping.
// Where that would take long, each maps to itself.
uint32_t *equivalent_heads(Arena *arena, size_t head_count, DraftProductions productions);
