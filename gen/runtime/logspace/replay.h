/* Replay: the deterministic parser on a stack of any depth, in a fixed workspace. Only the top of the stack is kept, in
   a window. What lay under it comes back by reading the input again.

   A mark is a configuration with a copy of its top few entries, the lowest of which is at its floor. The parser sees
   the stack only from the newest mark's floor up. When it needs more it sets a lower mark, which drops those at or
   above it. So the run from a mark to its `end` never looks under its floor, and running that stretch again rebuilds
   the stack up to the next mark's floor. Each section of the input gets a mark, and older ones are merged. */
#pragma once

#include "runtime/logspace/logspace.h"
#include "runtime/stream/stream.h"

/* A fork is short while the run takes no more steps than these. */
#if ZG_HAS_WINDOW_FORKS
#define ZG_FORK_STEPS UINT64_C(1000000)
#define ZG_FORK_STEPS_PER_BYTE 500
#endif

/* Its registers, frames and states follow it. */
typedef struct {
    size_t offset, end; /* its stretch of the input */
    size_t floor;       /* the height of the stack under its entries */
    uint32_t depth, state;
} zg_mark;

typedef struct {
    zg_parser *parser; /* whose array is the part from `floor` up */
    /* The entries from height `bottom` up. The one before them is there too, for its summary. */
    zg_state *states;
    int64_t *frames;
    size_t bottom, floor;
    size_t view;   /* the most entries above a mark's floor; the window holds twice as many */
    size_t copied; /* the entries in a mark */

    /* Marks fill their array from the start. From its end go the runs that wait for a stretch to be read again. */
    unsigned char *marks;
    size_t mark_size, mark_capacity, mark_count, waiting_count;
    size_t section; /* its length */
    size_t levels;  /* of merging; each has blocks that are `base` times as long as the last */
    uint64_t base;
} zg_window;

typedef struct zg_replay {
    zg_streamer *streamer;
    zg_input *input;
    zg_window window;
    size_t length;      /* the offset of the input's end, which counts as a symbol */
    size_t stop;        /* the offset that the present run goes up to */
    size_t section_end; /* 0 if a mark is due at once */
    size_t frontier;    /* the letters before it have been counted */
    bool is_in_step;    /* the parser has made reductions for the next symbol, and can't take them back */
    /* Why the run has failed. */
    uint32_t class_id;
    recog_reason reason;
    size_t fault; /* its place */
    /* Sets of classes, for what could have come in place of the failing symbol. */
    uint8_t *decided, *allowed, *pending;
    size_t most_endings, own_endings; /* of the watched scope: before any that could, and before that symbol */
#if ZG_HAS_WINDOW_FORKS
    zg_node *under_fork; /* stands for the entries that a fork has left in the window */
    size_t left_count;   /* how many of those the parser saw */
#endif
} zg_replay;

/* window.c. What returns false has stopped the task for want of memory. */
ZG_INTERNAL bool zg_window_open(zg_window *window, zg_parser *parser, size_t size, size_t length);
ZG_INTERNAL void zg_window_show(zg_window *window, size_t floor); /* to the parser; it must be in the window */
ZG_INTERNAL bool zg_set_mark(zg_window *window, size_t offset);   /* where zg_can_mark */
ZG_INTERNAL void zg_go_to_mark(zg_window *window);                /* the newest one; the window forgets all else */
/* Puts the present run aside, with its offset and stop, until the entries under the window are back. */
ZG_INTERNAL bool zg_put_aside(zg_window *window, size_t offset, size_t stop);
/* After a stretch was read again: the run that waited for it, which now goes on; or NULL if it needs another. */
ZG_INTERNAL const zg_mark *zg_take_up(zg_window *window);

ZG_INLINE zg_mark *zg_mark_at(const zg_window *window, size_t index) {
    return (zg_mark *)(void *)(window->marks + index * window->mark_size);
}

ZG_INLINE zg_mark *zg_newest_mark(const zg_window *window) {
    return zg_mark_at(window, window->mark_count - 1);
}

ZG_INLINE size_t zg_height(const zg_window *window) {
    return window->floor + window->parser->depth;
}

ZG_INLINE bool zg_can_mark(const zg_window *window) {
    return !window->bottom || zg_height(window) - window->bottom >= window->copied;
}

#if ZG_HAS_WINDOW_FORKS
/* window_forks.c. A fork takes the top entries into the graph, and leaves the window as it is until it rejoins. */
ZG_INTERNAL void zg_fork_window(zg_replay *replay);
ZG_INTERNAL void zg_rejoin_window(zg_replay *replay); /* if one stack is left */
ZG_INTERNAL void zg_drop_fork(zg_replay *replay);     /* the parser then has no stack */
#else
ZG_INLINE void zg_drop_fork(zg_replay *replay) {
    (void)replay;
}
#endif

/* replay.c */
ZG_INTERNAL void zg_replay_decide(zg_replay *replay, zg_streamer *streamer, zg_input *input);
/* As zg_parser_move, but it forks where it must, and keeps its reductions if it lacks entries. */
ZG_INTERNAL zg_outcome zg_move_in_window(zg_replay *replay, zg_symbol symbol, size_t capacity, bool is_trial);
/* Where the run has failed, these get back the entries under the window, and the configuration before the symbol. */
ZG_INTERNAL void zg_lower_window(zg_replay *replay);
ZG_INTERNAL void zg_take_back_step(zg_replay *replay);

/* trials.c */
ZG_INTERNAL void zg_open_trials(zg_replay *replay);
#if ZG_HAS_WINDOW_FORKS
ZG_INTERNAL void zg_forget_trials(zg_replay *replay);
#endif
ZG_INTERNAL bool zg_replay_allows(zg_replay *replay, uint32_t class_id);
