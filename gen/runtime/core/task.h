/* One call of a recognizer: its limits, its memory and its outcome. Whatever ends the call stops the task, and
   from then on every count of steps fails, so that all loops unwind. */
#pragma once

#include "runtime/core/compiler.h"
#include "runtime/core/recog.h"
#include "runtime/core/tables.h"

enum { ZG_SIZE_CLASSES = 8 * sizeof(size_t) };

typedef struct {
    unsigned char *next, *end; /* what is left of the workspace, or of the newest chunk */
    struct zg_block *blocks;   /* from the heap */
    void *free_lists[ZG_SIZE_CLASSES];
    size_t held;
} zg_memory;

#if ZG_HAS_PARSER
/* How fast the stream engine gets on. A window lasts until the steps of its run have doubled. */
typedef struct {
    uint64_t run_start, window_start, window_end; /* as counts of steps */
    size_t position;                              /* at the window's start */
    uint64_t cost;                                /* of getting on in the window before, or 0 if there was none */
    unsigned slowdowns;                           /* windows in a row that cost more than the one before */
} zg_pace;
#endif

/* What else is known of the condition that failed last. */
typedef struct {
    int64_t value;    /* of its left side, or ZG_ENDLESS */
    size_t clause;    /* that it belongs to */
    bool is_foreseen; /* by a bound, before its check */
} zg_miss;

typedef struct {
    const zg_grammar *grammar;
    recog_options options;
    recog_result result;
    recog_status status;
    bool stopped;
    bool is_limit_firm; /* a steady pace does not raise it */
    uint64_t checkpoint, step_limit;
    size_t memory_limit;
    const char *missed; /* the condition that failed last */
    zg_miss miss;
    int64_t letters[ZG_MAX_COUNTERS];
    zg_memory memory;
#if ZG_HAS_PARSER
    zg_pace pace;
    size_t watched_clause, watched_endings; /* while a reject is explained: how often that scope has ended well */
#endif
#if ZG_HAS_NODES
    struct recog_tree *tree; /* that the nodes go into, or NULL */
#endif
} zg_task;

ZG_INTERNAL void zg_task_open(zg_task *task, const zg_grammar *grammar, const recog_options *options);
ZG_INTERNAL void zg_task_restart(zg_task *task); /* for another engine or view; steps and peak memory carry over */
ZG_INTERNAL void zg_allow_for_length(zg_task *task, size_t length); /* of a slice of text, or an array of tokens */

/* Only the first stop counts. These return false, for the caller to pass on. */
ZG_INTERNAL bool zg_stop(zg_task *task, recog_status status, recog_reason reason);
ZG_INTERNAL bool zg_stop_at(zg_task *task, recog_reason reason, size_t position);
ZG_INTERNAL bool zg_checkpoint(zg_task *task);
ZG_INTERNAL void zg_note_memory(zg_task *task, size_t bytes);

/* A step is a few nanoseconds of work. False once the task has stopped. */
ZG_INLINE bool zg_steps(zg_task *task, uint64_t count) {
    task->result.steps += count;
    return task->result.steps < task->checkpoint || zg_checkpoint(task);
}

#if ZG_HAS_PARSER
ZG_INTERNAL void zg_end_window(zg_task *task, size_t position);
/* Raises a default limit that is used up, by enough for a new run to show its pace. */
ZG_INTERNAL void zg_allow_trial(zg_task *task);

/* The stream engine calls this before each costly step. While its pace is steady, the default limit keeps ahead. */
ZG_INLINE void zg_note_position(zg_task *task, size_t position) {
    if (task->result.steps >= task->pace.window_end)
        zg_end_window(task, position);
}
#endif

ZG_INLINE bool zg_wants_nodes(const zg_task *task) {
#if ZG_HAS_NODES
    if (task->tree)
        return true;
#endif
#if ZG_HAS_CAPTURES
    return task->options.on_node != NULL;
#else
    return (void)task, false;
#endif
}

ZG_INLINE bool zg_in_set(const zg_grammar *grammar, size_t set, uint32_t class_id) {
    return grammar->alphabet.sets[set * grammar->alphabet.set_size + class_id / 8] >> class_id % 8 & 1;
}

ZG_INLINE bool zg_has_one_name(const zg_rule *rule) {
    return rule->kind == ZG_SCOPE || rule->kind == ZG_SIZED;
}

/* Bytes from an address up to the next multiple of eight. */
ZG_INLINE size_t zg_padding(const void *address) {
    return (size_t)(0 - (uintptr_t)address) % 8;
}
