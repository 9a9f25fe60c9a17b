/* The stream engine: left to right, with the input in pieces.

   A deterministic LR parser does the work (parser.h). At a conflict it first guesses the preferred way. If that
   fails, the engine backtracks to the first guess and forks instead: all parses go on together in a graph of stacks
   (graph.h), and the deterministic parser takes over again as soon as one is left. */
#pragma once

#include "runtime/core/input.h"
#include "runtime/stream/graph.h"
#include "runtime/stream/search.h"

#if ZG_HAS_GRAPH
/* The last configuration that no guess had led to. */
typedef struct {
    size_t position;
    zg_registers registers;
    zg_node *stack;
    int64_t letters[ZG_MAX_COUNTERS];
} zg_backtrack_point;

typedef struct {
    zg_backtrack_point point; /* while the parser may guess */
    size_t first_position;    /* before it, conflicts fork */
    size_t reread;            /* how far backtracking has gone back, in all */
    /* A reject that is known to be right, and the count of steps up to which a better explanation is sought. */
    recog_reason sure_reason;
    size_t sure_position;
    uint64_t deadline;
    /* What the last guess that a counter failed knew of it. */
    const char *missed;
    size_t missed_position, scope_start;
} zg_guessing;
#endif

#if ZG_HAS_SEARCH
/* The input from a fork up to where one parse is left. Its nodes wait until then, when a search finds its path. */
typedef struct {
    bool is_open;     /* it began at the backtrack point */
    bool forks_first; /* the input comes in pieces, and nodes should not wait for its end */
    bool is_proven;   /* the guesses have accepted, and are now taken again for the nodes */
    bool is_doomed;   /* the input will be rejected, and no more nodes come */
    uint64_t first_step;
    zg_path_search search;
} zg_region;
#endif

typedef struct {
    zg_task *task;
    size_t position; /* of the next symbol; backtracking lowers it */
    bool has_read;
    zg_parser parser;
#if ZG_HAS_GRAPH
    bool is_forked; /* the parses are in the graph, and not in the parser */
    zg_graph graph;
    zg_guessing guessing;
#endif
#if ZG_HAS_SEARCH
    zg_region region;
#endif
#if ZG_HAS_LOGSPACE
    struct zg_replay *replay;                                           /* that has the stack, or NULL */
    bool (*replay_allows)(struct zg_replay *replay, uint32_t class_id); /* so that only its callers link it */
#endif
#if ZG_HAS_WINDOW_FORKS
    uint64_t
        fork_deadline; /* if not 0, forks must be short: they end at this count of steps, and more for reading on */
#endif
#if ZG_HAS_LEXER
    /* A token may be read in parts. Then `position` lies inside it, and the parser is still before it. */
    bool is_in_token;
    size_t lexer_state, token_start;
#endif
    bool avoids_hot_loops;     /* something is to be done after each symbol */
    size_t received, credited; /* how much of the input has come, and how much has earned its steps */
    /* The bytes of earlier pieces that are still needed: a symbol that was cut short, or all since the first guess. */
    unsigned char *kept;
    size_t kept_start, kept_end, kept_capacity;
} zg_streamer;

ZG_INLINE bool zg_is_forked(const zg_streamer *streamer) {
#if ZG_HAS_GRAPH
    return streamer->is_forked;
#else
    return (void)streamer, false;
#endif
}

/* stream.c. Each of the last three moves on, backtracks, or stops the task. */
ZG_INTERNAL void zg_streamer_open(zg_streamer *streamer, zg_task *task);
ZG_INTERNAL bool zg_streamer_allows(zg_streamer *streamer, uint32_t class_id);
ZG_INTERNAL void zg_streamer_symbol(zg_streamer *streamer, zg_symbol symbol, size_t size);
ZG_INTERNAL void zg_streamer_end(zg_streamer *streamer);
ZG_INTERNAL void zg_end_if_prefix(zg_streamer *streamer); /* accepts, if a prefix is wanted and this is one */

#if ZG_HAS_GRAPH
ZG_INTERNAL bool zg_step_forked(zg_streamer *streamer, zg_symbol symbol, bool is_trial); /* as zg_graph_step */
#endif

/* failure.c. It backtracks, or stops the task. */
ZG_INTERNAL void zg_streamer_fail(zg_streamer *streamer, uint32_t class_id, recog_reason reason);

#if ZG_HAS_VALUES
/* blame.c. What was known of the counter that failed, before trials of other symbols. */
typedef struct {
    const char *missed;
    zg_miss miss;
    size_t scope_start;
    bool has_scope_start, has_value;
    bool is_cut_short; /* the input ends inside a counted run */
} zg_suspect;

ZG_INTERNAL zg_suspect zg_find_suspect(zg_streamer *streamer, uint32_t class_id, recog_reason reason);
ZG_INTERNAL bool zg_is_to_blame(zg_streamer *streamer, const zg_suspect *suspect, uint32_t class_id,
                                size_t most_endings);
ZG_INTERNAL void zg_name_suspect(const zg_suspect *suspect, recog_result *result);
#endif

#if ZG_HAS_LEXER
/* lexing.c. The first is false where the text ends inside a symbol, unless the input ends there. The second is false
   where nothing is left but the end of the input. */
ZG_INTERNAL bool zg_read_text(zg_streamer *streamer, const unsigned char *text, size_t length, bool is_end);
ZG_INTERNAL bool zg_finish_token(zg_streamer *streamer);
#endif

/* The place of the symbol that is being read. */
ZG_INLINE size_t zg_symbol_start(const zg_streamer *streamer) {
#if ZG_HAS_LEXER
    if (streamer->is_in_token)
        return streamer->token_start;
#endif
    return streamer->position;
}

/* prefix.c. Where a prefix is wanted, and the input ends in a symbol that could still be completed, these say so. */
#if ZG_HAS_CHARACTERS
ZG_INTERNAL bool zg_ends_in_character(zg_streamer *streamer, const unsigned char *text, size_t length);
#endif
#if ZG_HAS_TOKENS
ZG_INTERNAL bool zg_ends_in_word(zg_streamer *streamer, const unsigned char *text, size_t length);
#endif

#if ZG_HAS_GRAPH
/* guesses.c */
ZG_INTERNAL void zg_set_backtrack_point(zg_streamer *streamer);
ZG_INTERNAL void zg_start_guessing(zg_streamer *streamer);
ZG_INTERNAL void zg_drop_backtrack_point(zg_streamer *streamer);
ZG_INTERNAL void zg_backtrack(zg_streamer *streamer);
ZG_INTERNAL void zg_note_failed_guess(zg_streamer *streamer, uint32_t class_id, recog_reason reason);
ZG_INTERNAL void zg_fall_back_on_sure_reject(zg_streamer *streamer);
#endif

#if ZG_HAS_SEARCH
/* regions.c */
ZG_INTERNAL void zg_open_region(zg_streamer *streamer);
ZG_INTERNAL bool zg_may_leave_graph(const zg_streamer *streamer);
ZG_INTERNAL void zg_note_symbol_read(zg_streamer *streamer, zg_symbol symbol, size_t size);
ZG_INTERNAL bool zg_repeat_guesses(zg_streamer *streamer); /* true if it goes back, to make their nodes */

/* Whether the nodes come from the streamer's own automaton. */
ZG_INLINE bool zg_follows_nodes(const zg_streamer *streamer) {
    return zg_wants_nodes(streamer->task) && !ZG_GRAMMAR(streamer->task)->nodes.deriver && !streamer->region.is_doomed;
}

/* A region that proves costly is read again with guesses. */
ZG_INLINE bool zg_region_may_guess(const zg_streamer *streamer) {
    return streamer->region.is_open && streamer->guessing.point.position >= streamer->guessing.first_position;
}
#endif

#if ZG_HAS_NODES
ZG_INTERNAL void zg_report_certain_nodes(zg_streamer *streamer); /* without waiting for the next symbol */
#endif

/* expected.c */
typedef struct {
    bool has_symbol;     /* some symbol could come, or it is not known */
    size_t most_endings; /* of the task's watched scope, before any that could */
} zg_expectation;

/* Puts into result.expected what could come next, unless a limit stops the task first. */
ZG_INTERNAL zg_expectation zg_describe_expected(zg_streamer *streamer);

/* feed.c. Feeding returns false once the task has stopped, as it always has after the last piece. */
ZG_INTERNAL bool zg_streamer_feed(zg_streamer *streamer, const unsigned char *text, size_t length, bool is_last);
ZG_INTERNAL void zg_streamer_decide(zg_streamer *streamer, zg_input *input);
/* How many of the symbols at hand a hot loop may take. Reading on earns steps, but reading again does not. */
ZG_INTERNAL size_t zg_next_slice(zg_streamer *streamer, size_t available);
ZG_INTERNAL void zg_note_passed(zg_streamer *streamer, size_t count); /* by a hot loop */
#if ZG_HAS_VALUES
/* For the letter counters: a part of a slice, in bytes or in tokens. */
#if ZG_HAS_CHARACTERS
ZG_INTERNAL void zg_count_letters(zg_task *task, const unsigned char *at, const unsigned char *end);
#endif
#if ZG_HAS_TOKENS
ZG_INTERNAL void zg_count_tokens(zg_task *task, const recog_token *at, const recog_token *end);
#endif
#endif
