/* Makes, shares and frees the nodes. Every entry leads to an older node, so counting references frees them all. */
#include "runtime/stream/graph.h"

#include "runtime/core/memory.h"

enum { ZG_MOST_BUCKETS = 2048 };

ZG_INLINE size_t node_size(const zg_grammar *grammar, size_t entry_count) {
    return zg_size_or_most((sizeof(zg_node) + 7) / 8 * 8 + zg_summary_words(grammar) * sizeof(int64_t) +
                           (uint64_t)entry_count * zg_record_size(grammar));
}

static void unlink_node(zg_graph *graph, zg_node *node) {
    zg_node **link = &graph->buckets[node->hash & (graph->bucket_count - 1)];
    while (*link && *link != node)
        link = &(*link)->next;
    if (*link) {
        *link = node->next;
        graph->node_count--;
    }
}

ZG_INTERNAL void zg_free_node(zg_graph *graph, zg_node *node) {
    const zg_grammar *grammar = ZG_GRAMMAR(graph->task);
    unlink_node(graph, node);
    for (node->next = NULL; node;) {
        zg_node *doomed = node->next;
        for (size_t i = 0; i < node->entry_count; i++) {
            zg_node *below = zg_entry_of(grammar, node, i)->key.node;
            if (below && !--below->references) {
                unlink_node(graph, below);
                below->next = doomed;
                doomed = below;
            }
        }
        zg_give_back(graph->task, node, node_size(grammar, node->entry_count));
        node = doomed;
    }
}

ZG_INTERNAL void zg_release_new_nodes(zg_graph *graph) {
    while (graph->made_count)
        zg_release_node(graph, graph->made[--graph->made_count]);
}

/* Sharing pays only among recent nodes, so a full table starts afresh and stays in the cache. */
static bool make_room_in_buckets(zg_graph *graph) {
    if (graph->bucket_count >= ZG_MOST_BUCKETS) {
        for (size_t i = 0; i < graph->bucket_count; i++)
            graph->buckets[i] = NULL;
        graph->node_count = 0;
        return true;
    }
    size_t count = graph->bucket_count ? 4 * graph->bucket_count : 32;
    zg_node **buckets = (zg_node **)zg_allocate(graph->task, count * sizeof(zg_node *));
    if (!buckets)
        return false;
    for (size_t i = 0; i < count; i++)
        buckets[i] = NULL;
    for (size_t i = 0; i < graph->bucket_count; i++)
        for (zg_node *node; (node = graph->buckets[i]) != NULL;) {
            graph->buckets[i] = node->next;
            node->next = buckets[node->hash & (count - 1)];
            buckets[node->hash & (count - 1)] = node;
        }
    zg_give_back(graph->task, graph->buckets, graph->bucket_count * sizeof(zg_node *));
    graph->buckets = buckets;
    graph->bucket_count = count;
    return true;
}

static bool has_only(zg_task *task, zg_node *node, const zg_records *entries) {
    const zg_grammar *grammar = ZG_GRAMMAR(task);
    size_t bits = zg_words_before_bits(grammar);
    for (size_t i = 0; i < node->entry_count; i++) {
        const zg_record *entry = zg_entry_of(grammar, node, i);
        const zg_record *twin = zg_records_find(task, entries, &entry->key, zg_value_of(entry));
        if (!twin || (grammar->counters.has_bit_sets && zg_value_of(twin)[bits] != zg_value_of(entry)[bits]))
            return false;
    }
    return true;
}

static bool make_room_for_new_node(zg_graph *graph) {
    void *grown = zg_grow(graph->task, graph->made, &graph->made_capacity, sizeof(zg_node *));
    if (grown)
        graph->made = (zg_node **)grown;
    return grown != NULL;
}

static zg_node *new_node(zg_graph *graph, const zg_records *entries, uint32_t hash) {
    const zg_grammar *grammar = ZG_GRAMMAR(graph->task);
    if (graph->made_count == graph->made_capacity && !make_room_for_new_node(graph))
        return NULL;
    zg_node *node = (zg_node *)zg_allocate(graph->task, node_size(grammar, entries->count));
    if (!node)
        return NULL;
    zg_node **bucket = &graph->buckets[hash & (graph->bucket_count - 1)];
    node->next = *bucket;
    node->references = 1;
    node->entry_count = (uint32_t)entries->count;
    node->hash = hash;
    *bucket = graph->made[graph->made_count++] = node;
    graph->node_count++;
    int64_t *summary = zg_summary_of(node), own[2 * ZG_MAX_COUNTERS + 1];
    for (size_t i = 0; i < entries->count; i++) {
        const zg_record *from = zg_record_at(graph->task, entries, i);
        zg_record *entry = zg_entry_of(grammar, node, i);
        size_t state = from->key.words[ZG_KEY_STATE];
        entry->key = zg_state_key(zg_hold_node(from->key.node), state, zg_number_of(&from->key));
        zg_copy_words(zg_value_of(entry), zg_value_of(from), zg_words(grammar));
        memset(own, 0, zg_summary_words(grammar) * sizeof *own);
        if (zg_summary_words(grammar))
            zg_summarize(grammar, state, zg_value_of(from), zg_number_of(&from->key), zg_summary_of(from->key.node),
                         own);
        for (size_t word = 0; word < zg_summary_words(grammar); word++)
            if (!i || own[word] > summary[word])
                summary[word] = own[word];
    }
#if ZG_HAS_SEARCH
    const zg_node *below = zg_entry_of(grammar, node, 0)->key.node;
    node->height = !zg_fits_the_array(grammar, node) ? 0 : !below ? 1 : below->height + (below->height > 0);
#endif
    return node;
}

/* A sum, so that the order of the entries does not matter. */
static uint32_t hash_of(const zg_task *task, const zg_records *entries) {
    const zg_grammar *grammar = ZG_GRAMMAR(task);
    uint32_t hash = 0;
    for (size_t i = 0; i < entries->count; i++) {
        const zg_record *entry = zg_record_at(task, entries, i);
        hash += zg_record_hash(task, &entry->key, zg_value_of(entry));
        if (grammar->counters.has_bit_sets)
            hash += (uint32_t)((uint64_t)zg_value_of(entry)[zg_words_before_bits(grammar)] * ZG_ODD_MIX >> 32);
    }
    return hash;
}

ZG_INTERNAL zg_node *zg_node_of(zg_graph *graph, const zg_records *entries) {
    zg_task *task = graph->task;
    if (!zg_steps(task, 2 * (uint64_t)entries->count + 4) ||
        (2 * graph->node_count >= graph->bucket_count && !make_room_in_buckets(graph)))
        return NULL;
    uint32_t hash = hash_of(task, entries);
    for (zg_node *node = graph->buckets[hash & (graph->bucket_count - 1)]; node; node = node->next)
        if (node->hash == hash && node->entry_count == entries->count && has_only(task, node, entries))
            return node;
    return new_node(graph, entries, hash);
}

ZG_INTERNAL zg_node *zg_node_with(zg_graph *graph, zg_key entry, const int64_t *value) {
    zg_records_clear(&graph->entries);
    zg_records_insert(graph->task, &graph->entries, &entry, value);
    return zg_node_of(graph, &graph->entries);
}
