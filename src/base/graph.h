// Grouping by key, and strongly connected components. Neither recurses, so a graph may be of any depth.
#pragma once

#include "base/intern.h"

typedef struct {
    uint32_t from, to;
} Edge;
typedef VEC(Edge) Edges;

// The edges from node n go to targets[first[n]] up to targets[first[n + 1]], in the order they were given.
typedef struct {
    size_t node_count;
    uint32_t *first, *targets;
} Graph;

Graph graph_from_edges(Arena *arena, size_t node_count, Edges edges);

#define EACH_TARGET(target, graph, node)                                                                               \
    for (const uint32_t *target = (graph).targets + (graph).first[node];                                               \
         target < (graph).targets + (graph).first[(node) + 1]; target++)

// Components are numbered so that no edge leads to a higher number.
typedef struct {
    size_t count;
    uint32_t *of;  // by node
    Graph members; // from a component to its nodes
    bool *cyclic;  // by component: some edge stays inside it
} Components;

Components graph_components(Arena *arena, Graph graph);
bool *graph_reachable(Arena *arena, Graph graph, uint32_t start);
