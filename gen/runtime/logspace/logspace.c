/* Tries the logspace engine's methods in turn, in one block of memory. Each gives way by running out of it. */
#include "runtime/logspace/replay.h"

#include "runtime/core/memory.h"

static void open_short_streamer(zg_streamer *streamer, zg_task *task) {
    zg_streamer_open(streamer, task);
#if ZG_HAS_WINDOW_FORKS
    streamer->fork_deadline = task->result.steps + ZG_FORK_STEPS;
#endif
}

static bool gives_way(zg_task *task) {
    if (task->status != RECOG_OUT_OF_MEMORY)
        return false;
    zg_release_all(task);
    zg_task_restart(task);
    return true;
}

/* False if that settles it. */
ZG_OWN_FRAME static bool parse_or_give_way(zg_task *task, zg_input *input) {
    zg_streamer streamer;
    if (ZG_USES(ZG_WHOLE_STACK)) {
        open_short_streamer(&streamer, task);
        zg_streamer_decide(&streamer, input);
        if (!gives_way(task))
            return false;
    }
    open_short_streamer(&streamer, task);
    zg_replay_decide(&streamer, input);
    return gives_way(task);
}

static void decide_in(zg_task *task, zg_input *input, void *memory, size_t size) {
    void *given = task->options.workspace;
    size_t limit = task->memory_limit;
    task->options.workspace = memory;
    task->memory_limit = size;
    if ((!ZG_USES(ZG_REPLAY) || parse_or_give_way(task, input)) && zg_input_prepare(task, input))
        zg_divide(task, input);
    task->options.workspace = given;
    task->memory_limit = limit;
}

ZG_INTERNAL void zg_logspace_decide(zg_task *task, zg_input *input) {
    uint64_t length = input->is_scanned ? input->length : input->size;
    size_t least = zg_logspace_size(ZG_GRAMMAR(task), length < UINT32_MAX ? (uint32_t)length : UINT32_MAX);
    size_t spare = task->options.workspace || task->options.memory_limit ? ZG_MOST_SPARE : ZG_DEFAULT_SPARE;
    uint64_t of_use = length < 0x100 ? (length + 2) * (length + 2) * 0x1000 : UINT64_MAX;
    size_t size = zg_size_or_most((uint64_t)least + (of_use < spare ? of_use : spare));
    if (size > task->memory_limit)
        size = task->memory_limit;
    if (task->options.workspace) {
        decide_in(task, input, task->options.workspace, size);
        return;
    }
#if ZG_HAS_HEAP
    void *memory = zg_heap_allocate(&task->options, size);
    if (!memory && size > least)
        memory = zg_heap_allocate(&task->options, size = least);
    if (memory) {
        zg_note_memory(task, size);
        decide_in(task, input, memory, size);
        zg_heap_release(&task->options, memory);
    }
#endif
    zg_stop(task, RECOG_OUT_OF_MEMORY, RECOG_REASON_NONE);
}
