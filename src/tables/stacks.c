#include "tables/stacks.h"

#include <stdlib.h>

enum { MOST_EDGES = 400, MOST_REPEATS = 2 };

StackEdges stacks_edges(const Stacks *stacks, uint32_t node) {
    const InternKey *key = &stacks->nodes.keys.items[node];
    return (StackEdges){.items = (StackEdge *)key->data, .count = key->size / sizeof(StackEdge)};
}

static int compare_edges(const void *left, const void *right) {
    const StackEdge *a = left, *b = right;
    if (a->goal != b->goal)
        return a->goal < b->goal ? -1 : 1;
    if (a->name != b->name)
        return a->name < b->name ? -1 : 1;
    return (a->parent > b->parent) - (a->parent < b->parent);
}

static void append_edges(const Stacks *stacks, Arena *arena, StackEdges *into, uint32_t node) {
    StackEdges edges = stacks_edges(stacks, node);
    EACH (edge, edges)
        PUSH(arena, *into, *edge);
}

// Recursion goes as deep as the nodes do, which is within a fragment's size.
static uint32_t node_union(Stacks *stacks, uint32_t a, uint32_t b) {
    uint32_t pair = intern(&stacks->pairs, (uint32_t[]){a, b}, 2 * sizeof a);
    if (pair == stacks->unions.count) {
        PUSH(stacks->arena, stacks->unions, NONE);
        StackEdges both = {0};
        append_edges(stacks, stacks->arena, &both, a);
        append_edges(stacks, stacks->arena, &both, b);
        uint32_t node = stacks_node(stacks, both);
        stacks->unions.items[pair] = node;
    }
    return stacks->unions.items[pair];
}

uint32_t stacks_node(Stacks *stacks, StackEdges edges) {
    StackEdge room[32];
    StackEdges flat = {room, 0, LENGTH_OF(room)};
    EACH (edge, edges) {
        // An edge that only completes its goal gives way to its parent's edges.
        if (leads_to_node(stacks, *edge) && edge->name == edge->goal &&
            !(stacks->goals[edge->goal].flags & ZG_LEFT_RECURSIVE))
            append_edges(stacks, stacks->arena, &flat, edge->parent);
        else
            PUSH(stacks->arena, flat, *edge);
    }
    sort_array(flat.items, flat.count, sizeof(StackEdge), compare_edges);
    size_t kept = 0;
    EACH (edge, flat) {
        StackEdge *last = kept ? &flat.items[kept - 1] : NULL;
        if (!last || last->goal != edge->goal || last->name != edge->name)
            flat.items[kept++] = *edge;
        else if (last->parent != edge->parent)
            last->parent = node_union(stacks, last->parent, edge->parent);
    }
    stacks->work += 4 + flat.count;
    return intern(&stacks->nodes, flat.items, kept * sizeof(StackEdge));
}

Indexes stacks_below(Stacks *stacks, Arena *arena, uint32_t node) {
    Indexes nodes = {0};
    size_t edge_count = 0;
    PUSH(arena, nodes, node);
    for (size_t next = 0; next < nodes.count; next++) {
        StackEdges edges = stacks_edges(stacks, nodes.items[next]);
        stacks->work += edges.count;
        if ((edge_count += edges.count) > MOST_EDGES || nodes.count > ZG_MAX_FRAGMENT)
            return (Indexes){0};
        EACH (edge, edges) {
            size_t known = 0;
            while (known < nodes.count && nodes.items[known] != edge->parent)
                known++;
            if (known == nodes.count && leads_to_node(stacks, *edge))
                PUSH(arena, nodes, edge->parent);
        }
    }
    sort_array(nodes.items, nodes.count, sizeof(uint32_t), compare_uint32);
    return nodes;
}

// Going down, a node lies on every stack when no edge so far has led past it.
uint32_t stacks_cut(const Stacks *stacks, Indexes nodes, bool only_nesting) {
    uint32_t lowest = NONE;
    bool is_wanted = false;
    for (size_t i = nodes.count; i-- > 0;) {
        StackEdges edges = stacks_edges(stacks, nodes.items[i]);
        bool is_bare = edges.count == 1 && !leads_to_node(stacks, edges.items[0]);
        if (nodes.items[i] == lowest && is_wanted && !is_bare)
            return lowest;
        EACH (edge, edges) {
            if (!leads_to_node(stacks, *edge))
                return NONE;
            if (edge->parent < lowest)
                lowest = edge->parent, is_wanted = false;
            is_wanted |= edge->parent == lowest && (!only_nesting || stacks->nests[edge->goal]);
        }
    }
    return NONE;
}

size_t stacks_place(Indexes nodes, uint32_t node) {
    return (size_t)((const uint32_t *)bsearch(&node, nodes.items, nodes.count, sizeof node, compare_uint32) -
                    nodes.items);
}

uint32_t stacks_replace(Stacks *stacks, Arena *scratch, Indexes nodes, uint32_t old, uint32_t new) {
    uint32_t *image = NEW_ARRAY(scratch, uint32_t, nodes.count);
    for (size_t i = old == NONE ? 0 : stacks_place(nodes, old); i < nodes.count; i++) {
        image[i] = new;
        if (nodes.items[i] == old)
            continue;
        StackEdges edges = stacks_edges(stacks, nodes.items[i]), mapped = {0};
        EACH (edge, edges) {
            if (leads_to_node(stacks, *edge))
                PUSH(scratch, mapped, (StackEdge){edge->goal, edge->name, image[stacks_place(nodes, edge->parent)]});
            else
                append_edges(stacks, scratch, &mapped, new);
        }
        image[i] = stacks_node(stacks, mapped);
    }
    return image[nodes.count - 1];
}

static size_t most_repeats(const Stacks *stacks, Indexes nodes, StackEdge repeated, size_t *most) {
    for (size_t i = 0; i < nodes.count; i++) {
        StackEdges edges = stacks_edges(stacks, nodes.items[i]);
        most[i] = 0;
        EACH (edge, edges) {
            size_t count = leads_to_node(stacks, *edge) ? most[stacks_place(nodes, edge->parent)] : 0;
            count += edge->goal == repeated.goal && edge->name == repeated.name;
            if (count > most[i])
                most[i] = count;
        }
    }
    return most[nodes.count - 1];
}

uint32_t stacks_runaway(const Stacks *stacks, Arena *scratch, Indexes nodes) {
    Interner seen = {.arena = scratch};
    size_t *most = NEW_ARRAY(scratch, size_t, nodes.count), *uses = NEW_ARRAY(scratch, size_t, MOST_EDGES);
    EACH (node, nodes) {
        StackEdges edges = stacks_edges(stacks, *node);
        EACH (edge, edges)
            if (leads_to_node(stacks, *edge) && stacks->nests[edge->goal] &&
                uses[intern(&seen, edge, 2 * sizeof(uint32_t))]++ == MOST_REPEATS &&
                most_repeats(stacks, nodes, *edge, most) > MOST_REPEATS)
                return edge->goal;
    }
    return NONE;
}
