/* The graph of stacks: all the parses that are alive after a fork, on the same states as the deterministic parser.

   A node stands for a set of stacks. It is a set of entries, each a state and a value on top of an older node. It
   carries no position in the input, so equal sets of stacks are one node wherever they arose. */
#pragma once

#include "runtime/core/records.h"
#include "runtime/stream/parser.h"

/* Its summary follows it, and then its entries, as records. With no entry, it is a stack that the logspace engine has
   left out of the graph. */
typedef struct zg_node {
    struct zg_node *next; /* in its bucket */
    size_t references;
    uint32_t entry_count, hash;
#if ZG_HAS_SEARCH
    size_t height; /* if it is one stack that fits the parser's array; else 0 */
#endif
} zg_node;

/* The words of a key: a state, and the two halves of a number. That is a top's field, and an entry's zg_start_for. */
enum { ZG_KEY_STATE, ZG_KEY_LOW, ZG_KEY_HIGH };

typedef struct {
    zg_task *task;
    zg_records tops;  /* a state and a value above a node, for each parse. They hold references. */
    int64_t position; /* as in zg_registers */

    /* These last for one step. */
    zg_symbol symbol;
    zg_records reduced, next; /* the tops that reductions lead to, and those after the symbol */
    zg_records descents;      /* reductions and moves on their way down the stacks */
    zg_records pushes, groups, entries;
#if ZG_HAS_NODES
    zg_records empty_calls; /* pushes that read nothing */
#endif
    zg_node **made; /* new nodes, each with a reference */
    size_t made_count, made_capacity;

    zg_node **buckets; /* recent nodes, by their entries */
    size_t bucket_count, node_count;
} zg_graph;

ZG_INLINE int64_t *zg_summary_of(zg_node *node) {
    return node ? (int64_t *)(void *)((unsigned char *)node + (sizeof *node + 7) / 8 * 8) : NULL;
}

ZG_INLINE zg_record *zg_entry_of(const zg_grammar *grammar, zg_node *node, size_t index) {
    unsigned char *entries = (unsigned char *)(zg_summary_of(node) + zg_summary_words(grammar));
    return (zg_record *)(void *)(entries + index * zg_record_size(grammar));
}

ZG_INLINE zg_key zg_state_key(zg_node *node, size_t state, int64_t number) {
    zg_key key = {node, {(uint32_t)state, (uint32_t)number, (uint32_t)((uint64_t)number >> 32)}, 0};
    return key;
}

ZG_INLINE int64_t zg_number_of(const zg_key *key) {
    return (int64_t)((uint64_t)key->words[ZG_KEY_HIGH] << 32 | key->words[ZG_KEY_LOW]);
}

/* The array has room only for the scoped counters of one entry. */
ZG_INLINE bool zg_fits_the_array(const zg_grammar *grammar, zg_node *node) {
    if (!node || node->entry_count != 1)
        return false;
    const int64_t *value = zg_value_of(zg_entry_of(grammar, node, 0));
    for (size_t i = 0; i < zg_words(grammar); i++)
        if (value[i] != zg_effect(grammar, 0)[i] && !(i < grammar->counters.count && grammar->counters.scope[i]))
            return false;
    return true;
}

/* nodes.c. A node that these return lasts until zg_release_new_nodes, unless it gets a reference. */
ZG_INTERNAL zg_node *zg_node_of(zg_graph *graph, const zg_records *entries);
ZG_INTERNAL zg_node *zg_node_with(zg_graph *graph, zg_key entry, const int64_t *value); /* and no other */
ZG_INTERNAL void zg_release_new_nodes(zg_graph *graph);
ZG_INTERNAL void zg_free_node(zg_graph *graph, zg_node *node);

ZG_INLINE zg_node *zg_hold_node(zg_node *node) {
    if (node)
        node->references++;
    return node;
}

ZG_INLINE void zg_release_node(zg_graph *graph, zg_node *node) {
    if (node && !--node->references)
        zg_free_node(graph, node);
}

/* graph.c. False if no parse moves, and then the tops stay as they were, as they do after a trial. */
ZG_INTERNAL bool zg_graph_step(zg_graph *graph, zg_symbol symbol, bool is_trial);

/* fork.c, between the parser and the graph. */
ZG_INTERNAL zg_node *zg_stack_as_node(zg_graph *graph, const zg_parser *parser);             /* with a reference */
ZG_INTERNAL void zg_parser_set_base(zg_parser *parser, zg_node *base);                       /* which it takes over */
ZG_INTERNAL void zg_frame_of_node(const zg_grammar *grammar, zg_node *node, int64_t *frame); /* that fits the array */
ZG_INTERNAL void zg_fork(zg_graph *graph, zg_parser *parser);
ZG_INTERNAL bool zg_rejoin(zg_graph *graph, zg_parser *parser); /* if one parse is left */
ZG_INTERNAL bool zg_refill(zg_graph *graph, zg_parser *parser); /* if the base starts with a single stack */
ZG_INTERNAL void zg_drop_tops(zg_graph *graph);
