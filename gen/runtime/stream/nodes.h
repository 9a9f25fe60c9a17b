/* The nodes of the stream engine's graph. A node is a set of edges and carries no position, so equal nodes are shared
   and ambiguous white space stays linear. Every edge leads to an older node, so counting references frees them. */
#pragma once

#include "runtime/stream/stream.h"

typedef struct zg_node {
    struct zg_node *next; /* in its bucket */
    size_t references;
    uint32_t edge_count, hash;
} zg_node;

/* A node is followed by the most that the stacks below add in each direction, and then by its edges. */
ZG_INLINE int64_t *bounds_of(zg_node *node) {
    return (int64_t *)(void *)(node + 1);
}

#define ZG_RULES(graph) (&ZG_GRAMMAR((graph)->task)->stream.rules)
#define ZG_ZERO(graph) zg_effect(ZG_GRAMMAR((graph)->task), 0)

ZG_INLINE size_t direction_count(const zg_grammar *grammar) {
    return grammar->stream.reach ? 2 * (size_t)grammar->counters.count : 0;
}

ZG_INLINE zg_record *edge_of(const zg_graph *graph, zg_node *node, size_t index) {
    const zg_grammar *grammar = ZG_GRAMMAR(graph->task);
    return (zg_record *)(void *)((unsigned char *)(bounds_of(node) + direction_count(grammar)) +
                                 index * zg_record_size(grammar));
}

ZG_INLINE size_t node_size(const zg_grammar *grammar, size_t edge_count) {
    return sizeof(zg_node) + direction_count(grammar) * sizeof(int64_t) + edge_count * zg_record_size(grammar);
}

/* A sum of upper bounds, which is never too low. */
ZG_INLINE int64_t bound_sum(int64_t a, int64_t b) {
    int64_t sum;
    if (a == ZG_ENDLESS || b == ZG_ENDLESS)
        return ZG_ENDLESS;
    return zg_sum_fits(a, b, &sum) ? sum : a > 0 ? ZG_ENDLESS : -ZG_ENDLESS;
}

ZG_INLINE const zg_reach *reach_of(const zg_grammar *grammar, size_t name, size_t direction) {
    return &grammar->stream.reach[name * direction_count(grammar) + direction];
}

/* The most that an edge and the stacks below it have added since the counter's scope began. */
ZG_INLINE int64_t most_so_far(const zg_grammar *grammar, const zg_key *key, const int64_t *value, size_t direction) {
    const zg_reach *reach = reach_of(grammar, key->name, direction);
    int64_t own = direction % 2 ? -value[direction / 2] : value[direction / 2];
    int64_t below = reach->continues && key->parent ? bounds_of(key->parent)[direction] : 0;
    if (!direction && grammar->counters.is_wide)
        own = bound_sum(own, 63);
    return bound_sum(own, reach->opens && below < 0 ? 0 : below);
}

/* The node for a list of records that starts at `newest`, with a reference for the caller. */
ZG_INTERNAL zg_node *zg_node_of(zg_graph *graph, const zg_records *list, uint32_t newest);
ZG_INTERNAL void zg_free_node(zg_graph *graph, zg_node *node);

ZG_INLINE void zg_release_node(zg_graph *graph, zg_node *node) {
    if (node && !--node->references)
        zg_free_node(graph, node);
}
