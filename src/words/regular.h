// Finite automata for expressions that reach no recursion and no counter.
#pragma once

#include "base/graph.h"
#include "syntax/partition.h"

typedef struct {
    SymbolSet symbols;
    uint32_t target;
} DfaStep;

typedef struct {
    VEC(DfaStep) steps;
    bool accepts;
} DfaState;
typedef VEC(DfaState) Dfa; // minimal, and every state can accept; it starts in the first, if it has any

// Where automata come from. Only the first three fields are to be set, and the arena of `known`.
typedef struct {
    Job *job;
    const Spec *written, *extended; // a rule's body is the former's, if that has the rule
    Interner known;                 // the differences that have an automaton
    VEC(Dfa) dfas;
    unsigned depth;
    uint64_t work;
    bool failed; // at a limit, which it has reported
} Regulars;

typedef enum { LINK_EMPTY, LINK_READ, LINK_UNLESS } LinkKind; // the last is empty, and closed before its symbols

typedef struct {
    LinkKind kind;
    uint32_t from, to;
    SymbolSet symbols;
} Link;

// Its nodes are numbers. The rest is set by text_nfa_finish.
typedef struct {
    Regulars *regulars;
    Arena *arena;
    Span span; // for an error
    uint32_t node_count;
    VEC(Link) links;
    Graph links_of;
    Partition classes;
    uint32_t *sample_of; // by class: a symbol, or NONE for class 0, which stands for the end of the input too
    uint32_t *seen, visit;
} TextNfa;

uint32_t text_nfa_node(TextNfa *nfa);
void text_nfa_add(TextNfa *nfa, const Expr *expr, uint32_t from, uint32_t to); // no link leads into `from`
void text_nfa_link(TextNfa *nfa, Link link);
bool text_nfa_finish(TextNfa *nfa);
// Adds to the nodes those that empty links lead to before that class, but goes no further from `barrier`.
void text_nfa_close(TextNfa *nfa, Indexes *nodes, uint32_t class_id, uint32_t barrier);
void text_nfa_read(TextNfa *nfa, Indexes nodes, uint32_t class_id, Indexes *targets); // adds to them
bool regulars_spend(Regulars *regulars, Span span, uint64_t work);

Dfa dfa_of(Regulars *regulars, const Expr *expr); // which reaches no '!'
bool dfa_takes_any(Arena *arena, Dfa dfa, Terminal terminal);
