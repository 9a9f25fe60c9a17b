// Reachability and longest paths in the graph of states.
#include "machine/paths.h"

bool *nodes_between(Arena *arena, size_t node_count, Edges edges, uint32_t start, uint32_t end) {
    Arena scratch = {0};
    Edges backwards = {0};
    EACH (edge, edges)
        PUSH(&scratch, backwards, (Edge){edge->to, edge->from});
    const bool *after = graph_reachable(&scratch, graph_from_edges(&scratch, node_count, edges), start);
    const bool *before = graph_reachable(&scratch, graph_from_edges(&scratch, node_count, backwards), end);
    bool *between = NEW_ARRAY(arena, bool, node_count);
    for (size_t node = 0; node < node_count; node++)
        between[node] = after[node] && before[node];
    arena_free(&scratch);
    return between;
}

static bool can_apply(const Move *move) {
    EACH (set, move->reads)
        if (!set->count)
            return false;
    return !move->needs_bottom || !move->pop.count;
}

Graph useful_moves(Arena *arena, const Machine *machine) {
    Arena scratch = {0};
    uint32_t end = (uint32_t)machine->states.count;
    Edges edges = {0}, owners = {0};
    EACH (move, machine->moves)
        if (can_apply(move))
            PUSH(&scratch, edges, (Edge){move->from, move->to});
    for (uint32_t state = 0; state < end; state++)
        if (machine->states.items[state].accepts)
            PUSH(&scratch, edges, (Edge){state, end});
    const bool *useful = nodes_between(&scratch, end + 1, edges, machine->start, end);
    EACH (move, machine->moves)
        if (useful[move->from] && useful[move->to] && can_apply(move))
            PUSH(&scratch, owners, (Edge){move->from, (uint32_t)(move - machine->moves.items)});
    Graph moves = graph_from_edges(arena, end, owners);
    arena_free(&scratch);
    return moves;
}

bool turns_stack(const Move *move, bool falling) {
    return falling ? move->push.count > move->pop.count : move->push.count < move->pop.count;
}

bool turns_head(const Move *move, bool falling) {
    return move->head == (falling ? HEAD_RIGHT : HEAD_LEFT);
}

bool flips_stack(const Move *move, bool falling) {
    (void)falling;
    return move->flips;
}

Graph graph_with_directions(Arena *arena, const Machine *machine, Changes *changes) {
    Graph moves = useful_moves(arena, machine);
    Edges edges = {0};
    for (uint32_t node = 0; node < 2 * moves.node_count; node++)
        EACH_TARGET (index, moves, node / 2) {
            const Move *move = &machine->moves.items[*index];
            PUSH(arena, edges, (Edge){node, 2 * move->to + ((node & 1) ^ changes(move, node & 1))});
        }
    return graph_from_edges(arena, 2 * moves.node_count, edges);
}

uint64_t most_changes(const Machine *machine, Changes *changes) {
    Arena scratch = {0};
    Graph graph = graph_with_directions(&scratch, machine, changes);
    Components components = graph_components(&scratch, graph);
    uint64_t *most = NEW_ARRAY(&scratch, uint64_t, components.count);
    for (uint32_t component = 0; component < components.count; component++)
        EACH_TARGET (node, components.members, component)
            EACH_TARGET (next, graph, *node) {
                uint64_t change = (*node ^ *next) & 1, rest = most[components.of[*next]];
                if (rest == UNBOUNDED || (change && components.of[*next] == component))
                    most[component] = UNBOUNDED;
                else if (rest + change > most[component])
                    most[component] = rest + change;
            }
    uint64_t result = most[components.of[(size_t)2 * machine->start]];
    arena_free(&scratch);
    return result;
}
