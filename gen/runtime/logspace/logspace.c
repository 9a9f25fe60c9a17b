/* Tries the logspace engine's methods in turn, in one block of memory. Each gives way by running out of it. */
#include "runtime/logspace/replay.h"

#include "runtime/core/memory.h"

typedef struct {
    zg_streamer streamer;
    zg_replay replay;
} zg_parsing;

static void parse_in(zg_parsing *parsing, zg_task *task, zg_input *input, bool replays) {
    zg_streamer_open(&parsing->streamer, task);
#if ZG_HAS_WINDOW_FORKS
    parsing->streamer.fork_deadline = task->result.steps + ZG_FORK_STEPS;
#endif
    if (replays)
        zg_replay_decide(&parsing->replay, &parsing->streamer, input);
    else
        zg_streamer_decide(&parsing->streamer, input);
}

/* False if that settles it. Firmware has little stack, so there the parser's own state is in the workspace too. */
ZG_OWN_FRAME static bool parse_or_give_way(zg_task *task, zg_input *input, bool replays) {
#if ZG_HAS_HEAP
    zg_parsing parsing;
    parse_in(&parsing, task, input, replays);
#else
    zg_parsing *parsing = (zg_parsing *)zg_carve(task, sizeof *parsing);
    if (parsing)
        parse_in(parsing, task, input, replays);
#endif
    if (task->status != RECOG_OUT_OF_MEMORY)
        return false;
    zg_release_all(task);
    zg_task_restart(task);
    return true;
}

static bool is_left_to_divide(zg_task *task, zg_input *input) {
    return !ZG_USES(ZG_REPLAY) || ((!ZG_USES(ZG_WHOLE_STACK) || parse_or_give_way(task, input, false)) &&
                                   parse_or_give_way(task, input, true));
}

typedef void zg_divider(zg_task *task, zg_input *input);

/* Without a divider, what replay can't decide is out of memory. */
static void decide_in(zg_task *task, zg_input *input, zg_divider *divider, void *memory, size_t size) {
    void *given = task->options.workspace;
    size_t limit = task->memory_limit;
    task->options.workspace = memory;
    task->memory_limit = size;
    if (is_left_to_divide(task, input) && zg_input_prepare(task, input) && divider)
        divider(task, input);
    zg_stop(task, RECOG_OUT_OF_MEMORY, RECOG_REASON_NONE);
    task->options.workspace = given;
    task->memory_limit = limit;
}

static void find_memory_and_decide(zg_task *task, zg_input *input, zg_divider *divider) {
    uint64_t length = input->is_scanned ? input->length : input->size;
    size_t least = zg_logspace_size(ZG_GRAMMAR(task), length < UINT32_MAX ? (uint32_t)length : UINT32_MAX);
    size_t spare = task->options.workspace || task->options.memory_limit ? ZG_MOST_SPARE : ZG_DEFAULT_SPARE;
    uint64_t of_use = length < 0x100 ? (length + 2) * (length + 2) * 0x1000 : UINT64_MAX;
    size_t size = zg_size_or_most((uint64_t)least + (of_use < spare ? of_use : spare));
    if (size > task->memory_limit)
        size = task->memory_limit;
    if (task->options.workspace) {
        decide_in(task, input, divider, task->options.workspace, size);
        return;
    }
#if ZG_HAS_HEAP
    void *memory = zg_heap_allocate(&task->options, size);
    if (!memory && size > least)
        memory = zg_heap_allocate(&task->options, size = least);
    if (memory) {
        zg_note_memory(task, size);
        decide_in(task, input, divider, memory, size);
        zg_heap_release(&task->options, memory);
    }
#endif
    zg_stop(task, RECOG_OUT_OF_MEMORY, RECOG_REASON_NONE);
}

ZG_INTERNAL void zg_logspace_decide(zg_task *task, zg_input *input) {
    find_memory_and_decide(task, input, ZG_USES(ZG_DIVIDE) ? zg_divide : NULL);
}
#if ZG_HAS_ONE_PARSE

ZG_INTERNAL void zg_logspace_replay(zg_task *task, zg_input *input) {
    find_memory_and_decide(task, input, NULL);
}
#endif
