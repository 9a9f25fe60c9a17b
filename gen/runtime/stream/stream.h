/* The stream engine: left to right, with the input in pieces.

   Its general path is a left-corner parser on a graph of stacks (stream_graph.c), which decides any grammar. Its
   fast path is a pushdown automaton (stream_automaton.c), whose states stand for the tops of such graphs, worked out
   by zgc ahead of time. Where the automaton has no move prepared, its stack becomes a graph and the general path goes
   on. */
#pragma once

#include "runtime/core/input.h"
#include "runtime/core/records.h"
#include "runtime/core/vectors.h"

enum { ZG_LARGE_SET = 40, ZG_SHORT_RUN = 24 };

typedef struct {
    zg_task *task;
    zg_move state;
    zg_move *stack, *top, *stack_end;
    int vector_level;
    int64_t totals[ZG_MAX_WORDS];
} zg_automaton;

#if ZG_HAS_GRAPH
/* An edge is a record. It says that `name` was just found, with this value, at the left edge of `goal`; and that
   when the goal is complete, so are the names on the edges of `parent`. */
typedef struct {
    zg_task *task;
    zg_records tops[2], *edges, *next; /* the tops of the stacks, before and after a symbol */
    size_t shifted;     /* the first edges, which a shift made, hold references; the others lie below them */
    zg_records waiting; /* edges that need one more name, their group, which starts with the next symbol */

    zg_records lone;          /* scratch, for a node of one edge */
    struct zg_node **buckets; /* recent nodes, by their edges: equal ones are shared, wherever they arose */
    size_t bucket_count, node_count;
    uint32_t *newest_in_group; /* by name: an index into `waiting` plus one, where a list through the links starts */
    bool was_pruned;           /* in the last step, for its counters */
    uint8_t *expected;         /* while finding what could have come next */
} zg_graph;
#endif

typedef struct {
    zg_task *task;
    zg_automaton automaton;
#if ZG_HAS_GRAPH
    zg_graph graph;
#endif
    bool is_general;
    bool has_read;
    size_t position;     /* of the next symbol */
    unsigned char *held; /* the start of a symbol that a piece cut short */
    size_t held_length;
} zg_streamer;

#if ZG_HAS_GRAPH
ZG_INLINE bool zg_can_start(const zg_stream_tables *tables, uint32_t name, uint32_t goal) {
    size_t column = tables->goals[name].corner_column;
    return name == goal || !tables->corners ||
           tables->corners[tables->goals[goal].corner_row * (size_t)tables->corner_row_size + column / 8] >>
                   column % 8 &
               1;
}
#endif

typedef enum { ZG_MOVED, ZG_STUCK, ZG_UNPREPARED } zg_progress;

ZG_INTERNAL zg_progress zg_automaton_step(zg_automaton *automaton, uint32_t class_id);
/* The hot loop. It stops at any byte that needs more than it has at hand, and leaves that to zg_automaton_step. */
ZG_INTERNAL const unsigned char *zg_automaton_bytes(zg_automaton *automaton, const unsigned char *at,
                                                    const unsigned char *end);
ZG_INTERNAL bool zg_automaton_allows(const zg_automaton *automaton, uint32_t class_id);
ZG_INTERNAL bool zg_automaton_add(zg_automaton *automaton, size_t effect);

/* Passes the bytes that the state loops on. Runs of a small set, such as digits or spaces, are mostly too short to
   pay for vector instructions. */
ZG_INLINE ZG_HOT const unsigned char *zg_pass_run(const zg_automaton *automaton, size_t state, const unsigned char *at,
                                                  const unsigned char *end) {
    const zg_grammar *grammar = ZG_GRAMMAR(automaton->task);
    const zg_move *row = grammar->stream.moves + state * grammar->alphabet.class_count;
    const uint8_t *run = grammar->stream.runs + grammar->stream.run_of[state] * (size_t)ZG_RUN_SIZE;
    if (run[ZG_RUN_SIZE - 1] < ZG_LARGE_SET)
        for (const unsigned char *last = end - at > ZG_SHORT_RUN ? at + ZG_SHORT_RUN : at; at < last; at++)
            if (row[grammar->alphabet.of_byte[*at]] != state)
                return at;
    return zg_skip_run(automaton->vector_level, run, at, end);
}

#if ZG_HAS_GRAPH
ZG_INTERNAL void zg_graph_open(zg_graph *graph, const zg_automaton *automaton);
ZG_INTERNAL bool zg_graph_step(zg_graph *graph, uint32_t class_id); /* for ZG_END, whether the input is accepted */
/* Passes bytes for which the one stack can only stay in its loop. */
ZG_INTERNAL const unsigned char *zg_graph_skip(zg_graph *graph, const unsigned char *at, const unsigned char *end);
ZG_INTERNAL void zg_graph_expected(zg_graph *graph, uint8_t *classes);
#endif

ZG_INTERNAL void zg_describe_expected(zg_task *task, const uint8_t *classes);

/* Feeding returns false once the task has stopped. Closing always stops it. */
ZG_INTERNAL void zg_streamer_open(zg_streamer *streamer, zg_task *task);
ZG_INTERNAL bool zg_streamer_symbol(zg_streamer *streamer, uint32_t class_id, size_t size);
ZG_INTERNAL bool zg_streamer_text(zg_streamer *streamer, const unsigned char *text, size_t length);
ZG_INTERNAL const uint8_t *zg_streamer_expected(zg_streamer *streamer); /* a set of classes; NULL at a limit */
ZG_INTERNAL void zg_streamer_close(zg_streamer *streamer);
