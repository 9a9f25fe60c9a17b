/* Finds the first path of the automaton through some symbols, and makes its nodes. */
#pragma once

#include "runtime/core/rows.h"
#include "runtime/stream/graph.h"

typedef struct {
    zg_symbol symbol;
    size_t start, end;
} zg_placed_symbol;

/* A path is a number: 0 for the empty one, or one more than an index of these. It is the path `before`, and then one
   way of the automaton or another path. */
enum { ZG_THEN_PATH, ZG_THEN_SHIFT, ZG_THEN_REDUCE, ZG_THEN_GO_TO };

typedef struct {
    uint32_t before, kind, number;
} zg_path_link;

/* All but the symbols last for one search, and keep their memory for the next. */
typedef struct {
    zg_rows symbols;
    zg_rows pending, deferred, links, unfolding;
    zg_row_set visited, entries, calls;
} zg_path_search;

ZG_INLINE zg_placed_symbol *zg_search_symbol(const zg_path_search *search, size_t index) {
    return (zg_placed_symbol *)zg_row_at(&search->symbols, sizeof(zg_placed_symbol), index);
}

/* search.c. The stack is a single one. False if no path reads all the symbols, or the task stops. */
ZG_INTERNAL bool zg_search_nodes(zg_path_search *search, zg_task *task, const zg_registers *start, zg_node *stack,
                                 zg_reporter *reporter);

/* path.c. The path starts with so many entries on the stack, and with that field. */
ZG_INTERNAL void zg_report_path(zg_path_search *search, zg_task *task, uint32_t path, size_t depth, int64_t field,
                                zg_reporter *reporter);
