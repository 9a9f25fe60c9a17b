// A finite automaton with empty edges, and its way to a minimal one without. Labels are compared whole: sets of
// classes that overlap are told apart only later, by the LR states.
#pragma once

#include "automaton/network.h"

typedef struct {
    uint32_t from, to;
    uint32_t label; // or NONE for an empty edge, which has these two instead:
    uint32_t effect, precedence;
    Place place;
    uint32_t node, rank; // of an ending
} NfaEdge;

enum { NFA_START, NFA_END };

typedef struct {
    Arena *arena;
    uint32_t node_count;
    VEC(NfaEdge) edges; // of those from one node, the preferred comes first
} Nfa;

// Position 0 is the start. There are none if the work that is left runs out, or a sum overflows.
Positions nfa_to_positions(Arena *arena, Network *network, const Nfa *nfa, int64_t *work_left);
