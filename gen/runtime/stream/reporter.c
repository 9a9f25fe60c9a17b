#include "runtime/stream/reporter.h"

#include "runtime/core/memory.h"
#include "runtime/core/tree.h"

/* The hot loop stops whenever the queue is full, so it is long unless memory is short. */
enum { ZG_LONG_QUEUE = 64, ZG_SHORT_QUEUE = 4, ZG_MEMORY_FOR_LONG_QUEUE = 32000 };

ZG_INTERNAL bool zg_reporter_open(zg_task *task, zg_reporter *reporter) {
    reporter->queue_capacity = task->memory_limit < ZG_MEMORY_FOR_LONG_QUEUE ? ZG_SHORT_QUEUE : ZG_LONG_QUEUE;
    reporter->queue = (recog_node *)zg_allocate(task, reporter->queue_capacity * sizeof(recog_node));
    reporter->levels = (zg_level *)zg_grow(task, NULL, &reporter->level_capacity, sizeof(zg_level));
    return reporter->queue && reporter->levels;
}

ZG_INTERNAL bool zg_note_push(zg_task *task, zg_reporter *reporter, size_t level, size_t start) {
    if (level == reporter->level_capacity) {
        void *grown = zg_grow(task, reporter->levels, &reporter->level_capacity, sizeof(zg_level));
        if (!grown)
            return false;
        reporter->levels = (zg_level *)grown;
    }
    zg_open_level(ZG_GRAMMAR(task), &reporter->levels[level], start, &reporter->tally);
    return true;
}

/* Between two words an empty node stands at the second, unless it lies in a node that ends with the first. */
ZG_INTERNAL bool zg_note_node(zg_task *task, zg_reporter *reporter, size_t level, size_t kind) {
    if (reporter->queued == reporter->queue_capacity) {
        void *grown = zg_grow(task, reporter->queue, &reporter->queue_capacity, sizeof(recog_node));
        if (!grown)
            return false;
        reporter->queue = (recog_node *)grown;
    }
    const zg_level *own = &reporter->levels[level];
    if (ZG_GRAMMAR(task)->nodes.first_gap && kind >= ZG_GRAMMAR(task)->nodes.first_gap) {
        reporter->end = own->start;
        return true;
    }
    size_t end = own->start > reporter->end ? own->start : reporter->end;
    for (size_t i = reporter->queued; i-- > 0 && reporter->queue[i].start > end;)
        reporter->queue[i].start = reporter->queue[i].end = end;
    zg_make_node(ZG_GRAMMAR(task), &reporter->queue[reporter->queued++], kind, own, end, &reporter->tally);
    return true;
}

ZG_INTERNAL void zg_deliver_nodes(zg_task *task, zg_reporter *reporter) {
    bool (*on_node)(void *, const recog_node *) = task->options.on_node;
    const recog_node *node = reporter->queue, *end = node + reporter->queued;
    for (reporter->queued = 0; node < end && !task->stopped; node++) {
        if (ZG_GRAMMAR(task)->nodes.has_numbers && node->number < 0) {
            zg_stop(task, RECOG_TOO_LARGE, RECOG_REASON_OVERFLOW);
        } else if (on_node && !on_node(task->options.context, node)) {
            task->result.expected[0] = '\0';
            zg_stop_at(task, RECOG_REASON_REFUSED, node->start);
        } else if (task->tree) {
            zg_add_to_tree(task, node);
        }
    }
}
