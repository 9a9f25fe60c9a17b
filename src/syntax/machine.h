// The syntax tree of a machine. Its counters, tokens and requirements are in the Spec that holds it.
#pragma once

#include "syntax/spec.h"

typedef struct {
    const char *name;
    Span span;
    bool accepts;
} State;

typedef struct {
    uint32_t counter;
    bool is_zero; // else greater than zero
} CounterTest;

typedef enum { MARKER_NONE, MARKER_BEGIN, MARKER_END } Marker;
typedef enum { HEAD_STAY, HEAD_LEFT, HEAD_RIGHT } HeadMove;

typedef struct {
    Span span;
    uint32_t from, to;
    VEC(CounterTest) tests;
    bool needs_bottom;
    Terminal reads;    // may be empty; at most one symbol in a two-way machine
    Marker marker;     // two-way only, in place of `reads`
    HeadMove head;     // two-way only, with the default filled in
    uint32_t tape;     // with a pattern: from 1 where the move reads, else 0
    Indexes pop, push; // stack symbols, top first
    bool flips;
    Terms effect;
    uint32_t tag; // two-way only: a symbol that it reads once it is unrolled, or 0
} Move;

typedef enum { COUNTERS_INTEGER, COUNTERS_MONOTONIC, COUNTERS_REVERSAL_BOUNDED } CounterMode;

typedef struct Machine {
    VEC(State) states;
    VEC(const char *) stack_symbols;
    VEC(Move) moves;
    uint32_t start;
    CounterMode counter_mode;
    uint64_t reversals;      // with COUNTERS_REVERSAL_BOUNDED, unless the next is there
    Bound growing_reversals; // one that names n
    Bound max_count;         // or empty
    uint64_t turns;          // UNBOUNDED without %turns
    uint32_t flips;
    Bound head_reversals; // empty for one way, and the one number UNBOUNDED for no bound
    const char *pattern;  // balanced brackets with no spaces, such as "[[][]]"; or null
} Machine;

bool has_free_head(const Machine *machine); // %two-way with no bound
Bound reversals_as_bound(Arena *arena, const Machine *machine);
// What keeps a machine from being lowered to a grammar, as in "a machine with ...". Null for any other spec.
const char *reason_to_simulate(const Spec *spec);
