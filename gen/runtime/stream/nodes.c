#include "runtime/stream/nodes.h"

#include "runtime/core/memory.h"

enum { ZG_MOST_BUCKETS = 2048 };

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
    unlink_node(graph, node);
    for (node->next = NULL; node;) {
        zg_node *doomed = node->next;
        for (size_t i = 0; i < node->edge_count; i++) {
            zg_node *parent = edge_of(graph, node, i)->key.parent;
            if (parent && !--parent->references) {
                unlink_node(graph, parent);
                parent->next = doomed;
                doomed = parent;
            }
        }
        zg_give_back(graph->task, node, node_size(ZG_GRAMMAR(graph->task), node->edge_count));
        node = doomed;
    }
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

static bool has_edges_of_group(zg_graph *graph, const zg_records *list, zg_node *node, uint32_t group) {
    const zg_grammar *grammar = ZG_GRAMMAR(graph->task);
    for (size_t i = 0; i < node->edge_count; i++) {
        const zg_record *edge = edge_of(graph, node, i);
        zg_key key = zg_key_in_group(&edge->key, group);
        const zg_record *twin = zg_records_find(graph->task, list, &key, zg_value_of(edge));
        size_t bits = zg_narrow_words(grammar);
        if (!twin || (grammar->counters.is_wide && zg_value_of(twin)[bits] != zg_value_of(edge)[bits]))
            return false;
    }
    return true;
}

static zg_node *new_node(zg_graph *graph, const zg_records *list, uint32_t newest, uint32_t edge_count, uint32_t hash) {
    zg_task *task = graph->task;
    const zg_grammar *grammar = ZG_GRAMMAR(task);
    zg_node *node = (zg_node *)zg_allocate(task, node_size(grammar, edge_count));
    if (!node)
        return NULL;
    zg_node **bucket = &graph->buckets[hash & (graph->bucket_count - 1)];
    node->next = *bucket;
    node->references = 1;
    node->edge_count = edge_count;
    node->hash = hash;
    *bucket = node;
    graph->node_count++;
    for (size_t direction = 0; direction < direction_count(grammar); direction++)
        bounds_of(node)[direction] = -ZG_ENDLESS;
    for (size_t i = 0; newest; i++) {
        const zg_record *edge = zg_record_at(task, list, newest - 1);
        memcpy(edge_of(graph, node, i), edge, zg_record_size(grammar));
        if (edge->key.parent)
            edge->key.parent->references++;
        for (size_t direction = 0; direction < direction_count(grammar); direction++) {
            int64_t most = most_so_far(grammar, &edge->key, zg_value_of(edge), direction);
            if (most > bounds_of(node)[direction])
                bounds_of(node)[direction] = most;
        }
        newest = edge->key.link;
    }
    return node;
}

ZG_INTERNAL zg_node *zg_node_of(zg_graph *graph, const zg_records *list, uint32_t newest) {
    zg_task *task = graph->task;
    uint32_t edge_count = 0, hash = 0, group = zg_record_at(task, list, newest - 1)->key.group;
    for (uint32_t link = newest; link; edge_count++) {
        const zg_record *edge = zg_record_at(task, list, link - 1);
        zg_key key = zg_key_in_group(&edge->key, 0);
        hash += zg_record_hash(task, &key, zg_value_of(edge));
        if (ZG_GRAMMAR(task)->counters.is_wide)
            hash += (uint32_t)((uint64_t)zg_value_of(edge)[zg_narrow_words(ZG_GRAMMAR(task))] *
                                   UINT64_C(0x9E3779B97F4A7C15) >>
                               32);
        link = edge->key.link;
    }
    if (!zg_steps(task, 2 * (uint64_t)edge_count + 4) ||
        (2 * graph->node_count >= graph->bucket_count && !make_room_in_buckets(graph)))
        return NULL;
    for (zg_node *node = graph->buckets[hash & (graph->bucket_count - 1)]; node; node = node->next)
        if (node->hash == hash && node->edge_count == edge_count && has_edges_of_group(graph, list, node, group)) {
            node->references++;
            return node;
        }
    return new_node(graph, list, newest, edge_count, hash);
}

/* Builds the piece of graph that a state stands for, on top of `below`, whose reference it takes over. */
static zg_node *build_fragment(zg_graph *graph, size_t state, zg_node *below) {
    zg_task *task = graph->task;
    const zg_stream_tables *tables = &ZG_GRAMMAR(task)->stream;
    zg_node *nodes[ZG_FIRST_NODE + ZG_MAX_FRAGMENT] = {NULL, below};
    size_t count = ZG_FIRST_NODE;
    zg_records_clear(&graph->waiting);
    for (size_t i = tables->fragment_start[state]; i < tables->fragment_start[state + 1] && !task->stopped; i++) {
        const zg_fragment_edge *edge = &tables->fragments[i];
        zg_key key = {nodes[edge->parent], edge->goal, edge->name, 0, (uint32_t)graph->waiting.count};
        zg_records_add(task, &graph->waiting, &key, ZG_ZERO(graph), ZG_ZERO(graph));
        if (edge->ends_node && !task->stopped) {
            nodes[count++] = zg_node_of(graph, &graph->waiting, (uint32_t)graph->waiting.count);
            zg_records_clear(&graph->waiting);
        }
    }
    for (size_t i = ZG_STACK_BELOW; i + 1 < count && !task->stopped; i++)
        zg_release_node(graph, nodes[i]);
    return nodes[count - 1];
}

ZG_INTERNAL void zg_graph_open(zg_graph *graph, const zg_automaton *automaton) {
    zg_task *task = graph->task;
    uint32_t nothing = ZG_RULES(graph)->name_count;
    graph->edges = &graph->tops[0];
    graph->next = &graph->tops[1];
    graph->newest_in_group = (uint32_t *)zg_take(task, nothing, sizeof(uint32_t));
    zg_node *node = NULL;
    for (const zg_move *state = automaton->stack; state != automaton->top && !task->stopped; state++)
        node = build_fragment(graph, *state, node);
    zg_key key = {build_fragment(graph, automaton->state, node), nothing, nothing, 0, 0};
    zg_records_add(task, graph->edges, &key, ZG_ZERO(graph), automaton->totals);
    graph->shifted = graph->edges->count;
}
