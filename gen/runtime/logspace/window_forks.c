/* Short forks during replay. The graph gets the top of the window, and what it is left with goes back there. */
#include "runtime/logspace/replay.h"

#include "runtime/core/memory.h"

enum { ZG_MOST_FORKED_EXTRA = 16 };

/* It has no entry, so a parse that reaches it stops the task. */
static zg_node *node_under_fork(zg_replay *replay, const int64_t *summary) {
    zg_task *task = replay->streamer->task;
    size_t words = zg_summary_words(ZG_GRAMMAR(task));
    if (!replay->under_fork)
        replay->under_fork = zg_hold_node((zg_node *)zg_take(task, (sizeof(zg_node) + 7) / 8 + words, sizeof(int64_t)));
    if (replay->under_fork && summary)
        zg_copy_words(zg_summary_of(replay->under_fork), summary, words);
    return zg_hold_node(replay->under_fork);
}

ZG_INTERNAL void zg_fork_window(zg_replay *replay) {
    zg_streamer *streamer = replay->streamer;
    zg_parser *parser = &streamer->parser;
    size_t most = (size_t)ZG_GRAMMAR(streamer->task)->stream.reach + ZG_MOST_FORKED_EXTRA;
    replay->left_count = parser->depth > most ? parser->depth - most : 0;
    zg_window_show(&replay->window, replay->window.floor + replay->left_count);
    parser->capacity -= replay->left_count;
    if (replay->window.floor)
        zg_parser_set_base(parser, node_under_fork(replay, parser->base_summary));
    zg_fork(&streamer->graph, parser);
    streamer->is_forked = true;
}

static bool has_one_stack(const zg_streamer *streamer) {
    if (streamer->graph.tops.count != 1)
        return false;
    const zg_grammar *grammar = ZG_GRAMMAR(streamer->task);
    zg_node *node = zg_record_at(streamer->task, &streamer->graph.tops, 0)->key.node;
    while (zg_fits_the_array(grammar, node) && zg_steps(streamer->task, 1))
        node = zg_entry_of(grammar, node, 0)->key.node;
    return !node || !node->entry_count;
}

ZG_INTERNAL void zg_rejoin_window(zg_replay *replay) {
    zg_streamer *streamer = replay->streamer;
    zg_parser *parser = &streamer->parser;
    if (!has_one_stack(streamer) || !zg_rejoin(&streamer->graph, parser))
        return;
    while (parser->base && parser->base->entry_count)
        if (!zg_refill(&streamer->graph, parser)) {
            zg_stop(streamer->task, RECOG_OUT_OF_MEMORY, RECOG_REASON_NONE);
            return;
        }
    zg_release_node(&streamer->graph, parser->base);
    zg_parser_set_base(parser, NULL);
    zg_window_show(&replay->window, replay->window.floor - replay->left_count);
    streamer->is_forked = false;
}

ZG_INTERNAL void zg_drop_fork(zg_replay *replay) {
    zg_drop_tops(&replay->streamer->graph);
    replay->streamer->is_forked = false;
}
