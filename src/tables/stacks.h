// Finite sets of parser stacks, as the stream engine's graphs are at run time but without values. A node is a set
// of edges under one number. Equal sets of stacks get the same number, and a node's parents have smaller ones.
#pragma once

#include "tables/tables.h"

// As an edge of the runtime's graph. Where both names are `nothing`, the parent is no node: it is BOTTOM, or stands
// for the automaton's stack, with the set of classes that may come next there.
typedef struct {
    uint32_t goal, name, parent;
} StackEdge;
typedef VEC(StackEdge) StackEdges;

#define BOTTOM NONE

typedef struct {
    Arena *arena;
    const zg_goal *goals;
    uint32_t nothing;
    const bool *nests; // by name: it can hold itself between other things, and so deepen the stack without end
    Interner nodes, pairs;
    Indexes unions;
    size_t work;
} Stacks;

uint32_t stacks_node(Stacks *stacks, StackEdges edges);
StackEdges stacks_edges(const Stacks *stacks, uint32_t node); // to read only
static inline bool leads_to_node(const Stacks *stacks, StackEdge edge) {
    return edge.goal != stacks->nothing;
}

// The nodes that this one leads to and itself, in rising order. Empty if there are more than a fragment can hold.
Indexes stacks_below(Stacks *stacks, Arena *arena, uint32_t node);
size_t stacks_place(Indexes nodes, uint32_t node);
// The highest node that all the stacks pass through and that is worth pushing, or NONE.
uint32_t stacks_cut(const Stacks *stacks, Indexes nodes, bool only_nesting);
// The top node again, with `new` in place of the node `old`, or with NONE in place of the automaton's stack.
uint32_t stacks_replace(Stacks *stacks, Arena *scratch, Indexes nodes, uint32_t old, uint32_t new);
// A goal that nests again and again along one stack, or NONE.
uint32_t stacks_runaway(const Stacks *stacks, Arena *scratch, Indexes nodes);
