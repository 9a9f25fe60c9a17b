/* Passes a run of symbols in one go, where the only stack is in a loop that it can't leave yet. */
#include "runtime/stream/nodes.h"

/* How many more turns of its loop an edge must take before any other way on could get a counter right. */
static uint64_t forced_turns(const zg_graph *graph, const zg_record *edge, const int64_t *effect) {
    const zg_grammar *grammar = ZG_GRAMMAR(graph->task);
    uint64_t turns = 0;
    for (size_t direction = 0; direction < direction_count(grammar); direction++) {
        int64_t gain = direction % 2 ? -effect[direction / 2] : effect[direction / 2];
        int64_t least = grammar->counters.directions[direction].least;
        if (gain <= 0)
            continue;
        int64_t most = bound_sum(most_so_far(grammar, &edge->key, zg_value_of(edge), direction),
                                 reach_of(grammar, edge->key.name, direction)->ahead_of_loop);
        uint64_t needed = most >= least ? 0
                          : gain == 1   ? (uint64_t)least - (uint64_t)most
                                        : ((uint64_t)least - (uint64_t)most - 1) / (uint64_t)gain + 1;
        if (needed > turns)
            turns = needed;
    }
    return turns;
}

ZG_INTERNAL const unsigned char *zg_graph_skip(zg_graph *graph, const unsigned char *at, const unsigned char *end) {
    zg_task *task = graph->task;
    const zg_grammar *grammar = ZG_GRAMMAR(task);
    zg_record *edge = zg_record_at(task, graph->edges, 0);
    if (graph->edges->count != 1 || edge->key.name >= ZG_RULES(graph)->name_count)
        return at;
    const zg_goal *loop = &grammar->stream.goals[edge->key.name];
    if (!loop->loop_set)
        return at;
    const int64_t *effect = zg_effect(grammar, loop->loop_effect);
    const unsigned char *start = at;
    uint64_t turns = forced_turns(graph, edge, effect);
    const unsigned char *forced_end = turns < (uint64_t)(end - at) ? at + (size_t)turns : end;
    if (loop->flags & ZG_LOOPS_ON_ANY_BYTE)
        at = forced_end;
    while (at < forced_end && zg_in_set(grammar, loop->loop_set, grammar->alphabet.of_byte[*at]))
        at++;
    /* Past the forced turns a counter may have gone too far, which only a full step would notice. */
    while (!loop->loop_effect && at < end && zg_in_set(grammar, loop->quiet_set, grammar->alphabet.of_byte[*at]))
        at++;
    for (size_t i = 0; i < grammar->counters.count; i++) {
        int64_t gain;
        if (zg_multiply(task, effect[i], at - start, &gain))
            zg_add(task, zg_value_of(edge)[i], gain, &zg_value_of(edge)[i]);
    }
    return at;
}
