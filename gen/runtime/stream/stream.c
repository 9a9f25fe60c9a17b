/* Takes one symbol to the parser or to the graph. */
#include "runtime/stream/stream.h"

#include "runtime/logspace/replay.h"

ZG_OWN_FRAME ZG_INTERNAL void zg_streamer_open(zg_streamer *streamer, zg_task *task) {
    memset(streamer, 0, zg_unforeseen(sizeof *streamer));
    streamer->task = task;
    zg_parser_open(&streamer->parser, task);
#if !ZG_HAS_AUTOMATON_CODE
    streamer->avoids_hot_loops = task->options.prefix && !ZG_AUTOMATON(task)->is_prefix_free;
#endif
#if ZG_HAS_GRAPH
    streamer->graph.task = task;
    if (task->options.prefix) /* a guess could pass a shorter one */
        streamer->guessing.first_position = SIZE_MAX;
#endif
#if ZG_HAS_NODES
    if (zg_wants_nodes(task) && zg_reporter_open(task, &streamer->parser.reporter)) {
        streamer->parser.reporter.is_on = !ZG_GRAMMAR(task)->nodes.deriver;
        streamer->avoids_hot_loops |= !streamer->parser.reporter.is_on;
    }
#endif
#if ZG_HAS_SEARCH
    streamer->region.forks_first = zg_follows_nodes(streamer);
#endif
}

#if ZG_HAS_GRAPH
static bool guesses_here(const zg_streamer *streamer) {
#if ZG_HAS_SEARCH
    if (streamer->region.forks_first)
        return false;
#endif
    return streamer->position >= streamer->guessing.first_position;
}

/* Gets the deterministic parser past what it can be helped with. */
static zg_outcome step_alone(zg_streamer *streamer, zg_symbol symbol, bool is_trial) {
    for (;;) {
        zg_outcome outcome = zg_parser_step(&streamer->parser, symbol, is_trial);
        if (outcome == ZG_CONFLICT && !is_trial && guesses_here(streamer))
            zg_start_guessing(streamer);
        else if (outcome != ZG_UNDERFLOW || !zg_refill(&streamer->graph, &streamer->parser))
            return outcome;
    }
}

ZG_INTERNAL bool zg_step_forked(zg_streamer *streamer, zg_symbol symbol, bool is_trial) {
    zg_task *task = streamer->task;
    size_t read = streamer->position + streamer->guessing.reread;
    zg_note_position(task, read);
    if (streamer->guessing.sure_reason && task->result.steps > streamer->guessing.deadline)
        zg_stop(task, RECOG_OUT_OF_STEPS, RECOG_REASON_NONE);
#if ZG_HAS_WINDOW_FORKS
    if (streamer->fork_deadline &&
        task->result.steps > streamer->fork_deadline + (uint64_t)read * ZG_FORK_STEPS_PER_BYTE)
        zg_stop(task, RECOG_OUT_OF_MEMORY, RECOG_REASON_NONE);
#endif
    return !task->stopped && zg_graph_step(&streamer->graph, symbol, is_trial);
}

static bool step(zg_streamer *streamer, zg_symbol symbol, bool is_trial) {
    zg_task *task = streamer->task;
    if (!streamer->is_forked) {
        zg_outcome outcome = step_alone(streamer, symbol, is_trial);
        if (outcome == ZG_MOVED || outcome == ZG_STUCK || task->stopped)
            return outcome == ZG_MOVED;
#if ZG_HAS_SEARCH
        if (zg_follows_nodes(streamer) && streamer->parser.may_guess)
            return false; /* a guess that goes round has no tree */
        if (zg_makes_nodes(&streamer->parser))
            zg_open_region(streamer);
#endif
        zg_fork(&streamer->graph, &streamer->parser);
        streamer->is_forked = true;
    }
    if (!zg_step_forked(streamer, symbol, is_trial))
        return false;
#if ZG_HAS_SEARCH
    if (streamer->region.is_open && (is_trial || !zg_may_leave_graph(streamer)))
        return true;
#endif
    streamer->is_forked = !zg_rejoin(&streamer->graph, &streamer->parser);
    return true;
}
#else
static bool step(zg_streamer *streamer, zg_symbol symbol, bool is_trial) {
    return zg_parser_step(&streamer->parser, symbol, is_trial) == ZG_MOVED;
}
#endif

ZG_INTERNAL bool zg_streamer_allows(zg_streamer *streamer, uint32_t class_id) {
    if (class_id == ZG_END && !streamer->has_read)
        return ZG_GRAMMAR(streamer->task)->counters.accepts_empty && !streamer->task->options.prefix;
#if ZG_HAS_LOGSPACE
    if (streamer->replay)
        return streamer->replay_allows(streamer->replay, class_id);
#endif
    return step(streamer, zg_symbol_of(class_id, ZG_ANY_OF_CLASS), true);
}

static bool step_or_fail(zg_streamer *streamer, zg_symbol symbol) {
    zg_task *task = streamer->task;
    streamer->parser.offset = streamer->position;
    if (zg_steps(task, 1) && step(streamer, symbol, false))
        return true;
#if ZG_HAS_VALUES
    zg_streamer_fail(streamer, symbol.class_id, task->missed ? RECOG_REASON_CONDITION : RECOG_REASON_UNEXPECTED);
#else
    zg_streamer_fail(streamer, symbol.class_id, RECOG_REASON_UNEXPECTED);
#endif
    return false;
}

ZG_INTERNAL void zg_streamer_symbol(zg_streamer *streamer, zg_symbol symbol, size_t size) {
    if (!step_or_fail(streamer, symbol))
        return;
    streamer->has_read = true;
    streamer->position += size;
#if ZG_HAS_VALUES
    zg_count_letter(streamer->task, symbol.class_id);
#endif
    zg_parser_reaches(&streamer->parser, streamer->position);
#if ZG_HAS_SEARCH
    zg_note_symbol_read(streamer, symbol, size);
#endif
    zg_end_if_prefix(streamer);
}

static void accept_all_read(zg_streamer *streamer) {
    zg_task *task = streamer->task;
    zg_symbol end = zg_symbol_of(ZG_END, 0);
    if (!step_or_fail(streamer, end))
        return;
    zg_parser_reaches(&streamer->parser, streamer->position);
#if ZG_HAS_SEARCH
    zg_note_symbol_read(streamer, end, 0);
    if (zg_repeat_guesses(streamer))
        return;
#endif
    if (task->stopped)
        return;
    task->result.position = streamer->position;
    task->result.expected[0] = '\0';
    zg_stop(task, RECOG_ACCEPT, RECOG_REASON_NONE);
}

ZG_INTERNAL void zg_end_if_prefix(zg_streamer *streamer) {
    if (streamer->task->options.prefix && !streamer->task->stopped && zg_streamer_allows(streamer, ZG_END))
        accept_all_read(streamer);
}

/* The counters that the letters determine say nothing about the empty word, so that was decided beforehand. */
ZG_INTERNAL void zg_streamer_end(zg_streamer *streamer) {
    zg_task *task = streamer->task;
    const zg_grammar *grammar = ZG_GRAMMAR(task);
    bool has_empty_tree = zg_wants_nodes(task) && grammar->counters.accepts_empty && !task->options.prefix;
#if ZG_HAS_SEARCH
    if (!streamer->has_read && has_empty_tree && grammar->nodes.deriver) {
        zg_note_symbol_read(streamer, zg_symbol_of(ZG_END, 0), 0);
        has_empty_tree = false;
    }
#endif
    if (streamer->has_read || has_empty_tree)
        accept_all_read(streamer);
    else if (task->options.prefix || !zg_settle_empty_word(task))
        zg_streamer_fail(streamer, ZG_END, RECOG_REASON_UNEXPECTED);
    else
        task->result.has_position = task->status == RECOG_REJECT;
}

#if ZG_HAS_NODES
ZG_INTERNAL void zg_report_certain_nodes(zg_streamer *streamer) {
    zg_parser *parser = &streamer->parser;
    while (parser->reporter.is_on && zg_steps(streamer->task, 1)) {
        zg_outcome outcome = zg_parser_end_early(parser);
        zg_deliver_nodes(streamer->task, &parser->reporter);
#if ZG_HAS_GRAPH
        if (outcome == ZG_UNDERFLOW && zg_refill(&streamer->graph, parser))
            continue;
#endif
        if (outcome != ZG_MOVED)
            break;
    }
}
#endif
