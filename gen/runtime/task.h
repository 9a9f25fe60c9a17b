/* One call of a recognizer: its limits, its memory and its outcome. Whatever ends the call stops the task, and
   from then on every count of steps fails, so that all loops unwind. */
#pragma once

#include "compiler.h"
#include "recog.h"
#include "tables.h"

#if ZG_HAS_HEAP
enum { ZG_SIZE_CLASSES = 8 * sizeof(size_t) };

typedef struct {
    unsigned char *next, *end; /* what is left of the workspace, or of the newest chunk */
    struct zg_block *blocks;   /* from the heap */
    void *free_lists[ZG_SIZE_CLASSES];
    size_t held;
} zg_memory;
#endif

typedef struct {
    const zg_grammar *grammar;
    recog_options options;
    recog_result result;
    recog_status status;
    bool stopped;
    uint64_t checkpoint, step_limit;
    size_t memory_limit;
    const char *missed; /* the condition that failed last */
    int64_t letters[ZG_MAX_COUNTERS];
#if ZG_HAS_HEAP
    zg_memory memory;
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

ZG_INLINE bool zg_in_set(const zg_grammar *grammar, size_t set, uint32_t class_id) {
    return grammar->alphabet.sets[set * grammar->alphabet.set_size + class_id / 8] >> class_id % 8 & 1;
}

/* Bytes from an address up to the next multiple of eight. */
ZG_INLINE size_t zg_padding(const void *address) {
    return (size_t)(0 - (uintptr_t)address) % 8;
}
