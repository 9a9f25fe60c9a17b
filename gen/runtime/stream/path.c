/* Makes the nodes of a path that the search has found. Only the depth of the stack matters for that. */
#include "runtime/stream/search.h"

typedef struct {
    zg_task *task;
    zg_reporter *reporter;
    const zg_placed_symbol *next;
    size_t depth;
    int64_t field;
} zg_walk;

static void walk_shift(zg_walk *walk, const zg_action *action) {
    walk->depth -= action->pops;
    if (action->pushes && !zg_note_push(walk->task, walk->reporter, walk->depth++, walk->next->start))
        return;
    if (action->is_empty)
        return;
    zg_add_to_number(&walk->reporter->tally, zg_growth(action->digit, walk->next->symbol.code, &walk->field),
                     action->worth);
    walk->reporter->end = walk->next++->end;
    zg_deliver_nodes(walk->task, walk->reporter);
}

static void walk_way(zg_walk *walk, const zg_path_link *way) {
    const zg_stream_tables *tables = ZG_AUTOMATON(walk->task);
    if (way->kind == ZG_THEN_REDUCE) {
        const zg_reduction *reduction = &tables->reductions[way->number];
        walk->depth -= (size_t)reduction->depth - 1;
        if (reduction->node)
            zg_note_node(walk->task, walk->reporter, walk->depth - 1, reduction->node);
        return;
    }
    zg_action action = zg_action_of(tables, way->number);
    if (way->kind == ZG_THEN_SHIFT)
        walk_shift(walk, &action);
    else
        walk->depth -= (size_t)action.pops + !action.pushes;
}

/* The stack has the links whose first part is being walked. */
ZG_INTERNAL void zg_report_path(zg_path_search *search, zg_task *task, uint32_t path, size_t depth, int64_t field,
                                zg_reporter *reporter) {
    zg_walk walk = {task, reporter, zg_search_symbol(search, 0), depth, field};
    zg_rows *stack = &search->unfolding;
    for (stack->count = 0; (path || stack->count) && zg_steps(task, 1);) {
        if (path) {
            zg_add_row(task, stack, sizeof path, &path, sizeof path);
            path = ((const zg_path_link *)zg_row_at(&search->links, sizeof(zg_path_link), path - 1))->before;
            continue;
        }
        uint32_t number = *(const uint32_t *)zg_row_at(stack, sizeof path, --stack->count);
        const zg_path_link *link = (const zg_path_link *)zg_row_at(&search->links, sizeof *link, number - 1);
        if (link->kind == ZG_THEN_PATH)
            path = link->number;
        else
            walk_way(&walk, link);
    }
}
