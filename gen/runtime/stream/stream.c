/* Takes one symbol to the parser or to the graph, and says what a failure means. */
#include "runtime/stream/stream.h"

ZG_INTERNAL void zg_streamer_open(zg_streamer *streamer, zg_task *task) {
    memset(streamer, 0, sizeof *streamer);
    streamer->task = task;
    zg_parser_open(&streamer->parser, task);
#if ZG_HAS_GRAPH
    streamer->graph.task = task;
#endif
    task->result.engine = RECOG_STREAM;
}

#if ZG_HAS_GRAPH
/* Gets the deterministic parser past what it can be helped with. */
static zg_outcome step_alone(zg_streamer *streamer, zg_symbol symbol, bool is_trial) {
    for (;;) {
        zg_outcome outcome = zg_parser_step(&streamer->parser, symbol, is_trial);
        if (outcome == ZG_CONFLICT && !is_trial && streamer->position >= streamer->guessing.first_position)
            zg_start_guessing(streamer);
        else if (outcome != ZG_UNDERFLOW || !zg_refill(&streamer->graph, &streamer->parser))
            return outcome;
    }
}

static bool step(zg_streamer *streamer, zg_symbol symbol, bool is_trial) {
    zg_task *task = streamer->task;
    if (!streamer->is_forked) {
        zg_outcome outcome = step_alone(streamer, symbol, is_trial);
        if (outcome == ZG_MOVED || outcome == ZG_STUCK || task->stopped)
            return outcome == ZG_MOVED;
        zg_fork(&streamer->graph, &streamer->parser);
        streamer->is_forked = true;
    }
    zg_note_position(task, streamer->position + streamer->guessing.reread);
    if (streamer->guessing.sure_reason && task->result.steps > streamer->guessing.deadline)
        zg_stop(task, RECOG_OUT_OF_STEPS, RECOG_REASON_NONE);
    if (task->stopped || !zg_graph_step(&streamer->graph, symbol, is_trial))
        return false;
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
        return ZG_GRAMMAR(streamer->task)->counters.accepts_empty;
    return step(streamer, zg_symbol_of(class_id, ZG_ANY_OF_CLASS), true);
}

ZG_COLD static void fail(zg_streamer *streamer, uint32_t class_id, recog_reason reason) {
    zg_task *task = streamer->task;
    if (task->stopped)
        return;
#if ZG_HAS_GRAPH
    if (streamer->parser.has_guessed && reason != RECOG_REASON_NOT_UTF8) {
        zg_note_failed_guess(streamer, class_id, reason);
        if (!task->stopped)
            zg_backtrack(streamer);
        return;
    }
    zg_stop_guessing(streamer);
#endif
    (void)class_id;
    if (reason != RECOG_REASON_CONDITION && reason != RECOG_REASON_NOT_UTF8)
        zg_describe_expected(streamer);
    else
        task->result.expected[0] = '\0';
    task->stopped = false; /* the answer is certain, so a limit that was met while explaining it changes nothing */
    zg_stop_at(task, reason, streamer->position);
}

static bool step_or_fail(zg_streamer *streamer, zg_symbol symbol) {
    zg_task *task = streamer->task;
    if (zg_steps(task, 1) && step(streamer, symbol, false))
        return true;
    fail(streamer, symbol.class_id, task->missed ? RECOG_REASON_CONDITION : RECOG_REASON_UNEXPECTED);
    return false;
}

ZG_INTERNAL void zg_streamer_symbol(zg_streamer *streamer, zg_symbol symbol, size_t size) {
    if (!step_or_fail(streamer, symbol))
        return;
    streamer->has_read = true;
    streamer->position += size;
    zg_count_letter(streamer->task, symbol.class_id);
}

ZG_INTERNAL void zg_streamer_malformed(zg_streamer *streamer, recog_reason reason) {
    fail(streamer, ZG_NO_CLASS, reason);
}

/* The counters that the letters determine say nothing about the empty word, so that was decided beforehand. */
ZG_INTERNAL void zg_streamer_end(zg_streamer *streamer) {
    zg_task *task = streamer->task;
    if (!streamer->has_read) {
        if (!zg_settle_empty_word(task))
            fail(streamer, ZG_END, RECOG_REASON_UNEXPECTED);
    } else if (step_or_fail(streamer, zg_symbol_of(ZG_END, 0))) {
        task->result.position = streamer->position;
        task->result.expected[0] = '\0';
        zg_stop(task, RECOG_ACCEPT, RECOG_REASON_NONE);
    }
}
