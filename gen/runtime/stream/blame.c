/* Where no parse could take a symbol: whether a counter is to blame, and which occurrence's. */
#include "runtime/stream/stream.h"

/* The depth of the entry where the failed scope's nearest occurrence began, plus one; or 0 if it is not on the array.
   It may be one above the stack, if that occurrence would have begun with this symbol. */
static size_t depth_of_scope(const zg_parser *parser, size_t clause) {
    const zg_grammar *grammar = ZG_GRAMMAR(parser->task);
    const zg_index *depths = grammar->stream.scope_depths + (clause - 1);
    zg_failure at = parser->failure;
    if (!at.state)
        return at.depth;
    for (size_t state = at.state, depth = at.depth + (at.pushed != 0);; depth--) {
        size_t own = depths[state * (grammar->counters.first_accepting - 1)];
        if (own || !depth)
            return own && own <= depth + 1 ? depth + 2 - own : 0;
        state = depth > at.depth ? at.pushed : parser->stack[depth - 1];
    }
}

static bool find_scope_start(const zg_streamer *streamer, size_t *start) {
    const zg_parser *parser = &streamer->parser;
    const zg_grammar *grammar = ZG_GRAMMAR(streamer->task);
    size_t clause = streamer->task->miss.clause;
    if (!grammar->stream.scope_depths || !clause || clause >= grammar->counters.first_accepting ||
        zg_is_forked(streamer))
        return false;
    size_t depth = depth_of_scope(parser, clause);
    int64_t offset = depth > parser->failure.depth ? (int64_t)streamer->position
                     : depth                       ? zg_frame_at(parser, depth - 1)[grammar->counters.count]
                                                   : ZG_NO_OFFSET;
    *start = (size_t)offset;
    return offset != ZG_NO_OFFSET;
}

/* Stacks in the graph have no offsets, but a guess that failed in the same way may have known. */
static bool start_of_failed_scope(zg_streamer *streamer, size_t *start) {
    bool is_known = find_scope_start(streamer, start);
#if ZG_HAS_GRAPH
    zg_guessing *guessing = &streamer->guessing;
    if (is_known) {
        guessing->missed = streamer->task->missed;
        guessing->missed_position = streamer->position;
        guessing->scope_start = *start;
    }
    *start = guessing->scope_start;
    is_known = guessing->missed == streamer->task->missed && guessing->missed_position == streamer->position;
#endif
    return is_known;
}

/* Where the input ends inside a counted run, this notes how far its counter has yet to go. */
static bool ends_in_counted_run(zg_streamer *streamer) {
    zg_parser *parser = &streamer->parser;
    const zg_grammar *grammar = ZG_GRAMMAR(streamer->task);
    const zg_stream_tables *tables = &grammar->stream;
    size_t loop = tables->loops && !zg_is_forked(streamer) ? tables->counting[parser->now.state].loop : 0;
    zg_failure here = {parser->now.state, parser->depth, 0};
    parser->failure = here;
    for (size_t direction = 0; loop && direction < 2 * (size_t)grammar->counters.declared; direction++) {
        const int64_t *below = zg_summary_under(parser, zg_frame_at(parser, parser->depth));
        int64_t amount = zg_most_so_far(grammar, parser->now.state, parser->now.value, below, direction);
        if (grammar->counters.scope[direction / 2] && amount < grammar->counters.targets[direction].least &&
            zg_in_direction(zg_effect(grammar, tables->loops[loop].effect), direction) > 0)
            return !zg_blame(streamer->task, direction, amount);
    }
    return false;
}

ZG_INTERNAL zg_suspect zg_find_suspect(zg_streamer *streamer, uint32_t class_id, recog_reason reason) {
    zg_task *task = streamer->task;
    bool is_cut_short = reason == RECOG_REASON_UNEXPECTED && class_id == ZG_END && ends_in_counted_run(streamer);
    zg_suspect suspect = {task->missed, task->miss, 0, false, false, is_cut_short};
    suspect.has_scope_start =
        (is_cut_short || reason == RECOG_REASON_CONDITION) && start_of_failed_scope(streamer, &suspect.scope_start);
    /* Bounds on the parses of a graph are on all of them together. */
    suspect.has_value = suspect.miss.value != ZG_ENDLESS && !(suspect.miss.is_foreseen && zg_is_forked(streamer));
    task->watched_clause = suspect.miss.clause;
    return suspect;
}

/* A scope that could have ended well here is not at fault, though it might have taken the symbol too. It could if more
   of its occurrences end before some other symbol than before this one. */
ZG_INTERNAL bool zg_is_to_blame(zg_streamer *streamer, const zg_suspect *suspect, uint32_t class_id,
                                size_t most_endings) {
    zg_task *task = streamer->task;
    task->watched_endings = 0;
    if (zg_streamer_allows(streamer, class_id)) { /* a digit that is worth too much, where another would do */
        task->result.expected[0] = '\0';
        return true;
    }
    return !suspect->miss.is_foreseen || !suspect->miss.clause || most_endings <= task->watched_endings;
}

ZG_INTERNAL void zg_name_suspect(const zg_suspect *suspect, recog_result *result) {
    result->condition = suspect->missed;
    result->has_value = suspect->has_value;
    result->has_scope_start = suspect->has_scope_start;
    result->value = suspect->miss.value;
    result->scope_start = suspect->scope_start;
}
