/* Takes the lexer's tokens to the streamer, where the hot loop does not. */
#include "runtime/stream/stream.h"

#include "runtime/core/lexer.h"
#include "runtime/core/memory.h"

ZG_INLINE const zg_lexer *lexer_of(const zg_streamer *streamer) {
    return &ZG_GRAMMAR(streamer->task)->lexer;
}

static zg_symbol symbol_for(const zg_streamer *streamer, size_t stop) {
    return zg_symbol_of(ZG_GRAMMAR(streamer->task)->alphabet.of_token[stop - ZG_FIRST_TOKEN], 0);
}

static void take_token(zg_streamer *streamer, size_t stop) {
    size_t size = streamer->position - streamer->token_start;
    streamer->is_in_token = false;
    streamer->position = streamer->token_start;
    zg_streamer_symbol(streamer, symbol_for(streamer, stop), size);
}

/* Where no token fits, the place is that of what was begun. */
static void refuse_text(zg_streamer *streamer, size_t stop) {
    if (stop == ZG_NO_TOKEN && !zg_is_between_tokens(lexer_of(streamer), streamer->lexer_state))
        streamer->position = streamer->token_start;
    streamer->is_in_token = false;
    zg_streamer_fail(streamer, ZG_NO_CLASS, stop == ZG_NO_TOKEN ? RECOG_REASON_UNEXPECTED : RECOG_REASON_NOT_UTF8);
}

/* Whether the token and then the end would do, by a run of a copy of the parser. Where that would fork, it is refused.
 */
static bool could_end_after(zg_streamer *streamer, zg_symbol symbol) {
    zg_task *task = streamer->task;
    if (!zg_streamer_allows(streamer, symbol.class_id))
        return false;
    zg_parser copy;
    zg_outcome outcome = ZG_CONFLICT;
#if ZG_HAS_VALUES
    int64_t letters[ZG_MAX_COUNTERS];
    memcpy(letters, task->letters, sizeof letters);
#endif
    if (!zg_is_forked(streamer) && zg_steps(task, streamer->parser.depth) && zg_parser_copy(&copy, &streamer->parser)) {
        outcome = zg_parser_step(&copy, symbol, false);
#if ZG_HAS_VALUES
        zg_count_letter(task, symbol.class_id);
#endif
        outcome = outcome == ZG_MOVED ? zg_parser_step(&copy, zg_symbol_of(ZG_END, 0), false) : outcome;
        zg_parser_drop_copy(&copy);
    }
#if ZG_HAS_VALUES
    memcpy(task->letters, letters, sizeof letters);
#endif
    if (outcome != ZG_MOVED && outcome != ZG_STUCK)
        zg_stop(task, RECOG_TOO_LARGE, RECOG_REASON_NO_ENGINE);
    return outcome == ZG_MOVED;
}

/* A prefix may end inside what would become a longer token, or in skipped text. */
static void end_if_prefix_ends_here(zg_streamer *streamer) {
    size_t stop = zg_stop_in(lexer_of(streamer), streamer->lexer_state, ZG_END_COLUMN);
    if (stop >= ZG_FIRST_TOKEN && could_end_after(streamer, symbol_for(streamer, stop))) {
        take_token(streamer, stop);
    } else if (stop == ZG_ONLY_SKIPPED && !streamer->has_read && ZG_GRAMMAR(streamer->task)->counters.accepts_empty) {
        streamer->task->options.prefix = false;
        streamer->is_in_token = false;
        zg_streamer_end(streamer);
        if (streamer->task->status == RECOG_ACCEPT)
            streamer->task->result.position = streamer->position;
    }
}

/* True if it has passed some tokens. */
static bool read_quickly_by_tokens(zg_streamer *streamer, const unsigned char *text, size_t slice) {
    size_t passed = (size_t)(zg_parse_text(&streamer->parser, text, text + slice) - text);
    zg_note_passed(streamer, passed);
    return passed || streamer->task->stopped;
}

ZG_INTERNAL bool zg_read_text(zg_streamer *streamer, const unsigned char *text, size_t length, bool is_end) {
    enum { LONGEST_SYMBOL = 4, LONGEST_PART = 0x1000 };
    const zg_lexer *lexer = lexer_of(streamer);
    bool wants_prefix = streamer->task->options.prefix;
    size_t slice = zg_next_slice(streamer, length), part = length < LONGEST_PART ? length : (size_t)LONGEST_PART;
    if (!streamer->is_in_token) {
        if (slice && !wants_prefix && read_quickly_by_tokens(streamer, text, slice))
            return true;
        streamer->lexer_state = lexer->start;
        streamer->token_start = streamer->position;
        streamer->is_in_token = true;
    }
    zg_scan scan = {streamer->lexer_state, text, NULL};
    size_t stop = zg_scan_text(lexer, &scan, text + (wants_prefix ? 1 : part));
    for (size_t size = 2; wants_prefix && stop == ZG_CUT_SHORT && size <= LONGEST_SYMBOL && size <= length; size++)
        stop = zg_scan_text(lexer, &scan, text + size);
    streamer->token_start = scan.start ? streamer->position + (size_t)(scan.start - text) : streamer->token_start;
    streamer->position += (size_t)(scan.at - text);
    streamer->lexer_state = scan.state;
    if (stop == ZG_RUNS_OUT && zg_stop_in(lexer, scan.state, ZG_SURE_COLUMN) != ZG_NO_TOKEN)
        stop = zg_stop_in(lexer, scan.state, ZG_SURE_COLUMN);
    if (!zg_steps(streamer->task, (size_t)(scan.at - text)) || (stop == ZG_CUT_SHORT && scan.at > text))
        return true;
    if (stop == ZG_CUT_SHORT && !is_end)
        return false;
    if (stop >= ZG_FIRST_TOKEN)
        take_token(streamer, stop);
    else if (stop == ZG_CUT_SHORT && wants_prefix)
        zg_streamer_fail(streamer, ZG_END, RECOG_REASON_UNEXPECTED);
    else if (stop != ZG_RUNS_OUT)
        refuse_text(streamer, stop);
    else if (wants_prefix)
        end_if_prefix_ends_here(streamer);
    return true;
}

ZG_INTERNAL bool zg_finish_token(zg_streamer *streamer) {
    size_t stop = streamer->is_in_token ? zg_stop_in(lexer_of(streamer), streamer->lexer_state, ZG_END_COLUMN)
                                        : (size_t)ZG_ONLY_SKIPPED;
    /* More of a message could make any token of it. */
    if (stop == ZG_ONLY_SKIPPED || streamer->task->options.prefix)
        return streamer->is_in_token = false;
    if (stop == ZG_NO_TOKEN)
        refuse_text(streamer, stop);
    else
        take_token(streamer, stop);
    return true;
}
