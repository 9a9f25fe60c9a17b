/* Runs a machine that no grammar stands for, by the method of Aho, Hopcroft and Ullman. A configuration is known
   without its stack, as one that can be reached from a push at the same height. What follows a push is explored only
   once, for all who make it. Only what is reached is built. */
#pragma once

#include "runtime/core/input.h"
#include "runtime/core/rows.h"
#include "runtime/core/values.h"

/* All but the stack and the changes of direction. The values of the counters follow it. */
typedef struct {
    uint32_t newest_fact, unused;
    uint32_t frame, state; /* the frame is 0 for the empty stack */
    uint64_t position;     /* 0 is on %begin */
} zg_surface;

/* A way to a surface from its frame's push. What follows it is how often each counter has turned since, then the head,
   then the stack. Such a count starts at 1 for one that was falling. */
typedef struct {
    uint32_t surface, older; /* the latter has the same surface */
    uint32_t next_in_frame;  /* among those that make its push, or those that pop it */
    uint32_t before;         /* or 0 just after a push */
    uint32_t move, pop;      /* from that fact: a move, or else a push and all up to this fact, which pops it */
} zg_fact;

typedef struct {
    int64_t most;
    bool is_exact; /* or else the true bound is larger */
} zg_limit;

/* Numbers of rows count from 1. */
typedef struct {
    zg_task *task;
    const zg_class *classes;
    uint32_t length;
    zg_limit limits[ZG_MACHINE_BOUNDS];
    bool was_cut_short; /* by a limit that is not exact */
    zg_row_set surfaces, frames;
    zg_rows facts;
} zg_closure;

ZG_INLINE size_t zg_fact_size(const zg_task *task) {
    return sizeof(zg_fact) + ((size_t)ZG_GRAMMAR(task)->counters.count + 2) * sizeof(int64_t);
}

ZG_INLINE zg_fact *zg_fact_at(const zg_closure *closure, uint32_t number) {
    return (zg_fact *)zg_row_at(&closure->facts, zg_fact_size(closure->task), number - 1);
}

/* Stops the task. Returns the fact that ends an accepting run, or 0. */
ZG_INTERNAL uint32_t zg_close(zg_closure *closure, zg_task *task, zg_input *input);
