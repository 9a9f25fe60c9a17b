// What the graph of a machine's states tells, with no regard to the input, the stack or the counters.
#pragma once

#include "base/graph.h"
#include "syntax/machine.h"

// By node: whether some path from `start` to `end` goes through it.
bool *nodes_between(Arena *arena, size_t node_count, Edges edges, uint32_t start, uint32_t end);

// From each state to the indexes of its moves, without those that lie on no path to an accepting state.
Graph useful_moves(Arena *arena, const Machine *machine);

// Whether a move changes a direction, which starts out rising (or to the right).
typedef bool Changes(const Move *move, bool falling);
Changes turns_stack, turns_head, flips_stack;

// The useful moves as a graph in which node 2s is state s while rising, and 2s + 1 the same while falling.
Graph graph_with_directions(Arena *arena, const Machine *machine, Changes *changes);

// No accepting run has more such moves than this. UNBOUNDED if one lies on a cycle.
uint64_t most_changes(const Machine *machine, Changes *changes);
