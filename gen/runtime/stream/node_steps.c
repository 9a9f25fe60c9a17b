/* What nodes add to the parser's step: calls for nothing, taking nodes back, and ending names before the next symbol.
 */
#include "runtime/stream/step.h"

#include "runtime/core/memory.h"

ZG_INTERNAL bool zg_log_entry(zg_parser *parser, size_t depth) {
    zg_undo_log *log = &parser->undo;
    size_t words = zg_entry_words(ZG_GRAMMAR(parser->task));
    while (log->capacity - log->count < words + 2) {
        void *grown = zg_grow(parser->task, log->words, &log->capacity, sizeof(int64_t));
        if (!grown)
            return false;
        log->words = (int64_t *)grown;
    }
    log->words[log->count] = (int64_t)depth;
    log->words[log->count + 1] = parser->stack[depth];
    zg_copy_words(log->words + log->count + 2, zg_frame_at(parser, depth), words);
    log->count += words + 2;
    return true;
}

ZG_OWN_FRAME static zg_outcome try_past_empty_calls(zg_parser *parser, zg_symbol symbol) {
    const zg_grammar *grammar = ZG_GRAMMAR(parser->task);
    zg_undo_log *log = &parser->undo;
    zg_registers before;
    zg_outcome outcome;
    zg_copy_registers(grammar, &before, &parser->now);
    log->depth = parser->depth;
    do
        outcome = zg_steps(parser->task, 1) ? zg_parser_move(parser, symbol, true) : ZG_STUCK;
    while (outcome == ZG_CALLED_EMPTY);
    for (size_t words = zg_entry_words(grammar); log->count;) {
        const int64_t *entry = log->words + (log->count -= words + 2);
        parser->stack[entry[0]] = (zg_state)entry[1];
        zg_copy_words(zg_frame_at(parser, (size_t)entry[0]), entry + 2, words);
    }
    zg_copy_registers(grammar, &parser->now, &before);
    parser->depth = log->depth;
    log->depth = 0;
    return outcome;
}

ZG_INTERNAL zg_outcome zg_parser_step(zg_parser *parser, zg_symbol symbol, bool is_trial) {
    zg_reporter *reporter = &parser->reporter;
    /* If a prefix can't end here, all that could have come in place of the end still counts. */
    bool tries_first = is_trial || (symbol.class_id == ZG_END && parser->task->options.prefix);
    if (tries_first && ZG_GRAMMAR(parser->task)->nodes.has_empty_calls) {
        zg_outcome outcome = try_past_empty_calls(parser, symbol);
        if (is_trial || outcome != ZG_MOVED)
            return outcome;
    }
    for (;;) {
        zg_tally tally = reporter->tally;
        size_t queued = reporter->queued;
        zg_outcome outcome = zg_parser_move(parser, symbol, is_trial);
        if (outcome == ZG_MOVED)
            return outcome;
        if (outcome != ZG_CALLED_EMPTY) {
            reporter->tally = tally;
            reporter->queued = queued;
            return outcome;
        }
        if (!zg_steps(parser->task, 1))
            return ZG_STUCK;
    }
}

ZG_INTERNAL zg_outcome zg_parser_end_early(zg_parser *parser) {
    zg_stepper stepper = zg_stepper_of(parser);
    zg_reporter *reporter = &parser->reporter;
    size_t reduction = stepper.grammar->nodes.early_ends[parser->now.state], queued = reporter->queued;
    zg_tally tally = reporter->tally;
    if (!reduction)
        return ZG_STUCK;
    zg_attempt attempt = {0, 0, {0}};
    stepper.makes_nodes = true;
    copy_attempt(stepper, &attempt, parser->now.state, parser->depth, parser->now.value);
    zg_outcome outcome = reduce(stepper, &attempt, &stepper.grammar->stream.reductions[reduction]);
    if (outcome == ZG_MOVED) {
        keep_attempt(stepper, &attempt);
    } else {
        reporter->tally = tally;
        reporter->queued = queued;
    }
    return outcome;
}
