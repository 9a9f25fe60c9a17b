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

#if ZG_HAS_GRAPH
/* How fast the stream engine gets on. A window lasts until the steps of its run have doubled. */
typedef struct {
    uint64_t run_start, window_start, window_end; /* as counts of steps */
    size_t position;                              /* at the window's start */
    uint64_t cost;                                /* of getting on in the window before, or 0 if there was none */
    unsigned slowdowns;                           /* windows in a row that cost more than the one before */
} zg_pace;
#endif

#if ZG_HAS_VALUES
/* What else is known of the condition that failed last. */
typedef struct {
    int64_t value;    /* of its left side, or ZG_ENDLESS */
    size_t clause;    /* that it belongs to */
    bool is_foreseen; /* by a bound, before its check */
} zg_miss;
#endif

typedef struct {
    const zg_grammar *grammar;
    recog_options options;
    recog_result result;
    recog_status status;
    bool stopped;
    bool has_no_result; /* only the status is wanted, so a reject need not be explained */
    bool is_limit_firm; /* a steady pace does not raise it */
    uint64_t checkpoint, step_limit;
    size_t memory_limit;
#if ZG_HAS_VALUES
    const char *missed; /* the condition that failed last */
    zg_miss miss;
    int64_t letters[ZG_MAX_COUNTERS];
#endif
    zg_memory memory;
#if ZG_HAS_GRAPH
    zg_pace pace;
#endif
#if ZG_HAS_PARSER
#if ZG_HAS_VALUES
    size_t watched_clause, watched_endings; /* while a reject is explained: how often that scope has ended well */
#endif
#endif
#if ZG_HAS_NODES
    struct recog_tree *tree; /* that the nodes go into, or NULL */
#endif
} zg_task;

ZG_INTERNAL void zg_task_open(zg_task *task, const zg_grammar *grammar, const recog_options *options);
#if ZG_HAS_RESTARTS
ZG_INTERNAL void zg_task_restart(zg_task *task); /* for another engine or view; steps and peak memory carry over */
#endif
#if ZG_HAS_PARSER
ZG_INTERNAL void zg_allow_for_length(zg_task *task, size_t length); /* of a slice of text, or an array of tokens */
#endif

/* Only the first stop counts. These return false, for the caller to pass on. */
ZG_INTERNAL bool zg_stop(zg_task *task, recog_status status, recog_reason reason);
ZG_INTERNAL bool zg_stop_at(zg_task *task, recog_reason reason, size_t position);
ZG_INTERNAL bool zg_checkpoint(zg_task *task);
ZG_INTERNAL void zg_note_memory(zg_task *task, size_t bytes);
ZG_INTERNAL bool zg_settle_empty_word(zg_task *task); /* stops the task, unless no derivation yields the empty word */

/* A step is a few nanoseconds of work. False once the task has stopped. */
ZG_INLINE bool zg_steps(zg_task *task, uint64_t count) {
    task->result.steps += count;
    return task->result.steps < task->checkpoint || zg_checkpoint(task);
}

#if ZG_HAS_AUTO
/* Raises a default limit that is used up, by enough for a new run to show its pace. */
ZG_INTERNAL void zg_allow_trial(zg_task *task);
#endif

#if ZG_HAS_GRAPH
ZG_INTERNAL void zg_end_window(zg_task *task, size_t position);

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

#if ZG_HAS_SETS
ZG_INLINE bool zg_set_has(const zg_grammar *grammar, const uint8_t *sets, size_t set, uint32_t class_id) {
    return sets[set * grammar->alphabet.set_size + class_id / 8] >> class_id % 8 & 1;
}
#endif

#if ZG_HAS_NORMAL_FORM
ZG_INLINE bool zg_in_set(const zg_grammar *grammar, size_t set, uint32_t class_id) {
    return zg_set_has(grammar, ZG_NORMAL(grammar)->sets, set, class_id);
}

ZG_INLINE bool zg_has_one_name(const zg_rule *rule) {
    return rule->kind == ZG_SCOPE || rule->kind == ZG_SIZED;
}
#endif

/* Bytes from an address up to the next multiple of eight. */
ZG_INLINE size_t zg_padding(const void *address) {
    return (size_t)(0 - (uintptr_t)address) % 8;
}
