// A grammar's syntax tree in, a flat Z-grammar out: each production is a list of names and symbol sets with one
// effect. Groups, repeats and number fields become helper nonterminals. Empty rules and cycles are still there.
#pragma once

#include "base/graph.h"
#include "syntax/spec.h"

typedef struct {
    uint32_t nonterminal; // NONE for a terminal
    SymbolSet terminal;
} Item;
typedef VEC(Item) Items;

typedef struct {
    uint32_t head;
    Items items;
    Terms effect;
} Production;

typedef struct {
    uint32_t rule;       // the spec's rule that it is, or that it first helped
    const Expr *origin;  // what a helper stands for a part of; helpers that are alike may be shared
    bool in_long_repeat; // a repeat that was built by doubling
    uint32_t radix;      // for a digit of a decimal or hex field, other than its last; else 0
    uint32_t last_digit; // with a radix: the nonterminal of the field's last digit
} Nonterminal;

// Nonterminal i is the spec's rule i, for as many rules as there are; helpers follow.
typedef struct {
    const Spec *spec;
    VEC(Nonterminal) nonterminals;
    VEC(Production) productions;
    Graph productions_of; // from a nonterminal to its productions
} ZGrammar;

// `x*` and `x+` become left-recursive rules. A bounded repeat takes a number of rules logarithmic in its bound.
const ZGrammar *zgrammar_from_spec(Job *job, const Spec *spec);
