#include "base/ways.h"

Ways ways_new(Arena *arena, size_t node_count) {
    return (Ways){.arena = arena, .node_count = node_count};
}

uint32_t ways_add_node(Ways *ways) {
    return (uint32_t)ways->node_count++;
}

void ways_add(Ways *ways, uint32_t head) {
    PUSH(ways->arena, ways->heads, head);
    PUSH(ways->arena, ways->missing, 0);
}

void ways_need(Ways *ways, uint32_t node) {
    PUSH(ways->arena, ways->needs, (Edge){node, (uint32_t)ways->heads.count - 1});
    ways->missing.items[ways->heads.count - 1]++;
}

void ways_block(Ways *ways) {
    ways->missing.items[ways->heads.count - 1]++;
}

Reach ways_solve(Arena *arena, Ways *ways) {
    Reach reach = {NEW_ARRAY(arena, uint32_t, ways->node_count), .is_open = NEW_ARRAY(arena, bool, ways->heads.count)};
    for (size_t node = 0; node < ways->node_count; node++)
        reach.first_way[node] = NONE;
    Graph needers = graph_from_edges(ways->arena, ways->node_count, ways->needs);
    Indexes open = {0};
    for (uint32_t way = 0; way < ways->heads.count; way++)
        if (!ways->missing.items[way])
            PUSH(ways->arena, open, way);
    for (size_t next = 0; next < open.count; next++) {
        uint32_t way = open.items[next], head = ways->heads.items[way];
        reach.is_open[way] = true;
        if (reach.first_way[head] != NONE)
            continue;
        reach.first_way[head] = way;
        PUSH(arena, reach.order, head);
        EACH_TARGET (needer, needers, head)
            if (!--ways->missing.items[*needer])
                PUSH(ways->arena, open, *needer);
    }
    return reach;
}
