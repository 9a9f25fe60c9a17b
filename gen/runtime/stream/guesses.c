/* The preferred path first. A guess that accepts is a proof. One that fails proves nothing, so the input since the
   first guess is read again with forks. Guessing starts anew once that has got past the failure. */
#include "runtime/stream/stream.h"

#define ZG_STEPS_TO_EXPLAIN UINT64_C(100000)

ZG_INTERNAL void zg_set_backtrack_point(zg_streamer *streamer) {
    zg_backtrack_point *point = &streamer->guessing.point;
    const zg_grammar *grammar = ZG_GRAMMAR(streamer->task);
    point->position = streamer->position;
    zg_copy_registers(grammar, &point->registers, &streamer->parser.now);
    zg_copy_words(point->letters, streamer->task->letters, grammar->counters.letter_count);
    point->stack = zg_stack_as_node(&streamer->graph, &streamer->parser);
}

/* The nodes wait, so the parser has to come back even if it meets no conflict. */
ZG_INTERNAL void zg_start_guessing(zg_streamer *streamer) {
    zg_set_backtrack_point(streamer);
    streamer->parser.may_guess = true;
#if ZG_HAS_SEARCH
    streamer->parser.has_guessed = streamer->parser.reporter.is_on;
    streamer->parser.reporter.is_on = false;
#endif
}

ZG_INTERNAL void zg_drop_backtrack_point(zg_streamer *streamer) {
    bool has_point = streamer->parser.may_guess;
#if ZG_HAS_SEARCH
    has_point |= streamer->region.is_open;
    streamer->region.is_open = false;
#endif
    if (has_point)
        zg_release_node(&streamer->graph, streamer->guessing.point.stack);
    streamer->parser.may_guess = streamer->parser.has_guessed = false;
}

ZG_INTERNAL void zg_backtrack(zg_streamer *streamer) {
    zg_guessing *guessing = &streamer->guessing;
    zg_parser *parser = &streamer->parser;
    const zg_grammar *grammar = ZG_GRAMMAR(streamer->task);
    zg_drop_tops(&streamer->graph);
    streamer->is_forked = false;
    zg_release_node(&streamer->graph, parser->base);
    zg_parser_set_base(parser, zg_hold_node(guessing->point.stack));
    parser->depth = 0;
    zg_copy_registers(grammar, &parser->now, &guessing->point.registers);
    zg_copy_words(streamer->task->letters, guessing->point.letters, grammar->counters.letter_count);
    zg_drop_backtrack_point(streamer);
#if ZG_HAS_SEARCH
    parser->reporter.is_on = zg_follows_nodes(streamer);
#endif
    guessing->first_position = streamer->position < SIZE_MAX ? streamer->position + 1 : SIZE_MAX;
    guessing->reread += streamer->position - guessing->point.position;
    streamer->position = guessing->point.position;
}

/* All parses have just read the same symbol, so any of their states knows what can follow it. */
static bool can_ever_follow(const zg_streamer *streamer, uint32_t class_id) {
    const zg_grammar *grammar = ZG_GRAMMAR(streamer->task);
    size_t state = streamer->is_forked ? zg_record_at(streamer->task, &streamer->graph.tops, 0)->key.words[ZG_KEY_STATE]
                                       : streamer->parser.now.state;
    size_t followers = grammar->stream.states[state].followers;
    return class_id != ZG_NO_CLASS && (!followers || zg_has_class(grammar, followers, class_id));
}

/* The guess shows that the input can be read up to here. If the symbol can never follow the last one, this is the
   place of the reject, and forking could only add to the list of what was expected. If it was the end that could not
   follow, this is the place should any engine reject, and the result keeps it while the engine is undecided. */
ZG_INTERNAL void zg_note_failed_guess(zg_streamer *streamer, uint32_t class_id, recog_reason reason) {
    zg_guessing *guessing = &streamer->guessing;
    bool is_sure = reason != RECOG_REASON_CONDITION && !can_ever_follow(streamer, class_id);
    bool has_read_all = reason == RECOG_REASON_UNEXPECTED && class_id == ZG_END;
    if (is_sure || has_read_all)
        zg_describe_expected(streamer);
    if (has_read_all)
        streamer->task->result.position = streamer->position;
    if (!is_sure)
        return;
    guessing->sure_reason = reason;
    guessing->sure_position = streamer->position;
    guessing->deadline = streamer->task->result.steps + ZG_STEPS_TO_EXPLAIN;
}

ZG_INTERNAL void zg_fall_back_on_sure_reject(zg_streamer *streamer) {
    zg_task *task = streamer->task;
    if (!streamer->guessing.sure_reason || !task->stopped || task->status == RECOG_REJECT)
        return;
    task->stopped = false;
    zg_stop_at(task, streamer->guessing.sure_reason, streamer->guessing.sure_position);
}
