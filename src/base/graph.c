#include "base/graph.h"

Graph graph_from_edges(Arena *arena, size_t node_count, Edges edges) {
    Graph graph = {node_count, NEW_ARRAY(arena, uint32_t, node_count + 2), NEW_ARRAY(arena, uint32_t, edges.count)};
    EACH (edge, edges)
        graph.first[edge->from + 2]++;
    for (size_t node = 2; node < node_count + 2; node++)
        graph.first[node] += graph.first[node - 1];
    EACH (edge, edges)
        graph.targets[graph.first[edge->from + 1]++] = edge->to;
    return graph;
}

// Tarjan's algorithm, with the call stack in `path`.
typedef struct {
    Graph graph;
    Components *result;
    uint32_t *order, *low, *next_edge, *path, *open;
    uint32_t visited, path_length, open_count;
} Search;

static void enter(Search *search, uint32_t node) {
    search->order[node] = search->low[node] = ++search->visited;
    search->next_edge[node] = search->graph.first[node];
    search->result->of[node] = NONE;
    search->path[search->path_length++] = search->open[search->open_count++] = node;
}

static void leave(Search *search, uint32_t node) {
    search->path_length--;
    if (search->low[node] == search->order[node]) {
        while (search->result->of[node] == NONE)
            search->result->of[search->open[--search->open_count]] = (uint32_t)search->result->count;
        search->result->count++;
    }
}

static void search_from(Search *search, uint32_t root) {
    enter(search, root);
    while (search->path_length) {
        uint32_t node = search->path[search->path_length - 1];
        if (search->next_edge[node] == search->graph.first[node + 1]) {
            leave(search, node);
            continue;
        }
        uint32_t target = search->graph.targets[search->next_edge[node]];
        if (!search->order[target]) {
            enter(search, target);
            continue;
        }
        if (search->result->of[target] == NONE && search->low[target] < search->low[node])
            search->low[node] = search->low[target];
        search->next_edge[node]++;
    }
}

Components graph_components(Arena *arena, Graph graph) {
    size_t count = graph.node_count;
    Components result = {.of = NEW_ARRAY(arena, uint32_t, count)};
    Arena scratch = {0};
    uint32_t *work = NEW_ARRAY(&scratch, uint32_t, 5 * count);
    Search search = {graph, &result, work, work + count, work + 2 * count, work + 3 * count, work + 4 * count, 0, 0, 0};
    for (uint32_t node = 0; node < count; node++)
        if (!search.order[node])
            search_from(&search, node);

    Edges membership = {0};
    result.cyclic = NEW_ARRAY(arena, bool, result.count);
    for (uint32_t node = 0; node < count; node++) {
        PUSH(&scratch, membership, (Edge){result.of[node], node});
        EACH_TARGET (target, graph, node)
            result.cyclic[result.of[node]] |= result.of[*target] == result.of[node];
    }
    result.members = graph_from_edges(arena, result.count, membership);
    arena_free(&scratch);
    return result;
}

bool *graph_reachable(Arena *arena, Graph graph, uint32_t start) {
    bool *reached = NEW_ARRAY(arena, bool, graph.node_count);
    Indexes queue = {0};
    reached[start] = true;
    PUSH(arena, queue, start);
    for (size_t next = 0; next < queue.count; next++)
        EACH_TARGET (target, graph, queue.items[next])
            if (!reached[*target]) {
                reached[*target] = true;
                PUSH(arena, queue, *target);
            }
    return reached;
}
