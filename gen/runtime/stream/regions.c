/* Nodes where parses fork. The tree is that of the first path to accept, with the ways of each conflict in their order.

   That is the guess if the guess accepts, so the guesses are then taken once more, with nodes. Otherwise the graph says
   where one parse is left, and a search finds the first path to there. Either way the tree is the same. */
#include "runtime/stream/stream.h"

#include "runtime/core/symbols.h"

#define ZG_STEPS_FOR_A_REGION UINT64_C(100000)
#define ZG_REGION_STEPS_PER_SYMBOL 200

ZG_INTERNAL void zg_open_region(zg_streamer *streamer) {
    zg_set_backtrack_point(streamer);
    streamer->region.is_open = true;
    streamer->region.first_step = streamer->task->result.steps;
    streamer->region.search.symbols.count = 0;
    streamer->parser.reporter.is_on = false;
}

ZG_INTERNAL bool zg_may_leave_graph(const zg_streamer *streamer) {
    const zg_node *stack = zg_record_at(streamer->task, &streamer->graph.tops, 0)->key.node;
    return !stack || stack->height;
}

/* The search has sharper bounds than the graph, so it may find that the last parse can't come right. */
static void close_region(zg_streamer *streamer) {
    const zg_backtrack_point *point = &streamer->guessing.point;
    zg_reporter *reporter = &streamer->parser.reporter;
    reporter->is_on =
        zg_search_nodes(&streamer->region.search, streamer->task, &point->registers, point->stack, reporter);
    streamer->region.is_doomed = !reporter->is_on;
    zg_drop_backtrack_point(streamer);
}

/* The deriver has classes of its own. */
static void derive_whole_input(zg_streamer *streamer) {
    zg_task *task = streamer->task;
    zg_path_search *search = &streamer->region.search;
    const zg_grammar *own = task->grammar;
    zg_registers start;
    task->grammar = own->nodes.deriver;
    for (size_t i = 0; i + 1 < search->symbols.count; i++) {
        zg_symbol *symbol = &zg_search_symbol(search, i)->symbol;
        symbol->class_id = zg_class_of(task, symbol->code);
    }
    memset(&start, 0, sizeof start);
    start.state = ZG_START_STATE;
    zg_search_nodes(search, task, &start, NULL, &streamer->parser.reporter);
    task->grammar = own;
}

static bool is_costly(const zg_streamer *streamer) {
    const zg_region *region = &streamer->region;
    return streamer->task->result.steps - region->first_step >
           ZG_STEPS_FOR_A_REGION + ZG_REGION_STEPS_PER_SYMBOL * (uint64_t)region->search.symbols.count;
}

ZG_INTERNAL void zg_note_symbol_read(zg_streamer *streamer, zg_symbol symbol, size_t size) {
    zg_task *task = streamer->task;
    zg_path_search *search = &streamer->region.search;
    bool derives = ZG_GRAMMAR(task)->nodes.deriver && zg_wants_nodes(task);
    if ((!derives && !streamer->region.is_open) || task->stopped)
        return;
    zg_placed_symbol placed = {symbol, streamer->position - size, streamer->position};
    bool is_new = !search->symbols.count || zg_search_symbol(search, search->symbols.count - 1)->end <= placed.start;
    if (!is_new || !zg_add_row(task, &search->symbols, sizeof placed, &placed, sizeof placed))
        return;
    if (derives) {
        if (symbol.class_id == ZG_END)
            derive_whole_input(streamer);
    } else if (!streamer->is_forked || symbol.class_id == ZG_END) {
        close_region(streamer);
    } else if (zg_region_may_guess(streamer) && is_costly(streamer)) {
        zg_backtrack(streamer);
        zg_start_guessing(streamer);
    }
}

ZG_INTERNAL bool zg_repeat_guesses(zg_streamer *streamer) {
    if (!zg_follows_nodes(streamer) || !streamer->parser.may_guess || streamer->region.is_proven)
        return false;
    zg_backtrack(streamer);
    zg_start_guessing(streamer);
    streamer->region.is_proven = streamer->parser.reporter.is_on = true;
    return true;
}
