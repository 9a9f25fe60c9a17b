// The passes that automaton.c takes, in its order.
#pragma once

#include "automaton/automaton.h"

// A step of a state that calls a name for nothing. It is taken on the lookaheads of a node, once those are known.
typedef struct {
    uint32_t state, node;
    Transition transition;
} EmptyCall;

// Lookaheads flow from node to node. Each item of a state is a node, and so is each name that is predicted.
typedef struct {
    uint32_t node_count;
    Edges seeds, inclusions;       // as close_sets takes them
    Indexes first_item;            // by state: the node of its first item
    const uint32_t *first_classes; // by position
    VEC(EmptyCall) empty_calls;    // in the order of their states
    Indexes after_operands;        // the target of each transition that operators.c has narrowed down
} LookaheadFlow;

Columns number_columns(Arena *arena, const Network *network);
// False if its states would be too large. A thrifty run makes few with several items, and never fails.
bool find_states(Arena *arena, Automaton *automaton, bool is_thrifty, LookaheadFlow *flow);
void find_reductions(Arena *arena, Automaton *automaton, const LookaheadFlow *flow);
// The last pass takes these two where there are nodes.
void order_ways(Arena *arena, Automaton *automaton);
void settle_operators(Arena *arena, Automaton *automaton, const LookaheadFlow *flow);
bool prefers_shift(const Spec *spec, uint32_t of_shift, uint32_t of_reduction); // by these two levels of precedence
void find_conflicts(const Automaton *automaton, LrState *state);
void find_bounds(Arena *arena, Automaton *automaton);
void find_sizing(Automaton *automaton);
void merge_states(Arena *arena, Automaton *automaton);

// The columns that stand for a set of classes: groups if it is large, and else the classes themselves.
Indexes columns_of_set(Arena *arena, const Automaton *automaton, uint32_t set);
