/* The stream engine: left to right, with the input in pieces.

   A deterministic LR parser does the work (parser.h). At a conflict it first guesses the preferred way. If that
   fails, the engine backtracks to the first guess and forks instead: all parses go on together in a graph of stacks
   (graph.h), and the deterministic parser takes over again as soon as one is left. */
#pragma once

#include "runtime/core/input.h"
#include "runtime/stream/graph.h"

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
} zg_guessing;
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
ZG_INTERNAL void zg_streamer_malformed(zg_streamer *streamer, recog_reason reason);
ZG_INTERNAL void zg_streamer_end(zg_streamer *streamer);

#if ZG_HAS_GRAPH
/* guesses.c */
ZG_INTERNAL void zg_start_guessing(zg_streamer *streamer);
ZG_INTERNAL void zg_stop_guessing(zg_streamer *streamer);
ZG_INTERNAL void zg_backtrack(zg_streamer *streamer);
ZG_INTERNAL void zg_note_failed_guess(zg_streamer *streamer, uint32_t class_id, recog_reason reason);
ZG_INTERNAL void zg_fall_back_on_sure_reject(zg_streamer *streamer);
#endif

/* expected.c: puts into result.expected what could come next, unless a limit stops the task first. */
ZG_INTERNAL void zg_describe_expected(zg_streamer *streamer);

/* feed.c. Feeding returns false once the task has stopped, as it always has after the last piece. */
ZG_INTERNAL bool zg_streamer_feed(zg_streamer *streamer, const unsigned char *text, size_t length, bool is_last);
ZG_INTERNAL void zg_streamer_decide(zg_streamer *streamer, zg_input *input);
