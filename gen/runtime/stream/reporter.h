/* Makes the nodes, as the deterministic parser pushes and reduces.

   A tally counts all the nodes that have no parent yet, and all the number fields that are in no node. Each entry of
   the stack has a level with the tally at its push, so a reduction finds its own share by a difference, and a pop has
   nothing to do. Nodes wait in a queue, since the step that makes them may still fail. */
#pragma once

#include "runtime/core/task.h"

typedef struct {
    size_t nodes;
    uint64_t sum, carries;
} zg_tally;

typedef struct {
    size_t start;
    zg_tally tally;
} zg_level;

typedef struct {
    bool is_on; /* off where the parser's way may not be the tree's */
    size_t end; /* of the last symbol */
    zg_tally tally;
    zg_level *levels;
    size_t base, level_capacity; /* the base is the level of the parser's lowest entry */
    recog_node *queue;
    size_t queued, queue_capacity;
} zg_reporter;

ZG_INLINE ZG_HOT void zg_open_level(const zg_grammar *grammar, zg_level *level, size_t start, const zg_tally *tally) {
    level->start = start;
    level->tally.nodes = tally->nodes;
    if (grammar->nodes.has_numbers)
        level->tally = *tally;
}

ZG_INLINE ZG_HOT void zg_add_to_number(zg_tally *tally, int64_t growth, size_t worth) {
    uint64_t amount = worth ? (uint64_t)growth << (worth - 1) : 0;
    tally->sum += amount;
    tally->carries += tally->sum < amount;
}

/* A number that does not fit becomes -1. */
ZG_INLINE ZG_HOT void zg_make_node(const zg_grammar *grammar, recog_node *node, size_t kind, const zg_level *level,
                                   size_t end, zg_tally *tally) {
    node->rule = (recog_rule)grammar->nodes.kinds[kind].rule;
    node->alternative = grammar->nodes.kinds[kind].alternative;
    node->start = level->start;
    node->end = end;
    node->children = tally->nodes - level->tally.nodes;
    node->number = 0;
    tally->nodes = level->tally.nodes + 1;
    if (!grammar->nodes.has_numbers)
        return;
    uint64_t sum = tally->sum - level->tally.sum;
    bool fits = sum <= INT64_MAX && tally->carries - level->tally.carries == (tally->sum < level->tally.sum);
    node->number = fits ? (int64_t)sum : -1;
    tally->sum = level->tally.sum;
    tally->carries = level->tally.carries;
}

/* These return false where memory runs out. */
ZG_INTERNAL bool zg_reporter_open(zg_task *task, zg_reporter *reporter);
ZG_INTERNAL bool zg_note_push(zg_task *task, zg_reporter *reporter, size_t level, size_t start);
ZG_INTERNAL bool zg_note_node(zg_task *task, zg_reporter *reporter, size_t level, size_t kind);
/* Hands the queue to the caller. */
ZG_INTERNAL void zg_deliver_nodes(zg_task *task, zg_reporter *reporter);
