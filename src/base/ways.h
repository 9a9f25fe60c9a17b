// Which nodes can be reached, where a way to a node may need several others first. It is how a grammar's productive
// and nullable names are found: a node is a name, and a way is a production.
#pragma once

#include "base/graph.h"

typedef struct {
    Arena *arena;
    size_t node_count;
    Indexes heads, missing; // by way: the node that it leads to, and how many needs it has
    Edges needs;            // from a node to a way that needs it
} Ways;

Ways ways_new(Arena *arena, size_t node_count);
uint32_t ways_add_node(Ways *ways);
void ways_add(Ways *ways, uint32_t head);  // ways are numbered from 0
void ways_need(Ways *ways, uint32_t node); // the last way needs this node
void ways_block(Ways *ways);               // the last way can't be taken

typedef struct {
    uint32_t *first_way; // by node: the way by which it was reached, or NONE
    Indexes order;       // the nodes reached, each after those that its first way needs
    bool *is_open;       // by way: all that it needs is reached
} Reach;

Reach ways_solve(Arena *arena, Ways *ways); // uses the ways up
