#include "task.h"

#define ZG_DEFAULT_MEMORY ((size_t)(SIZE_MAX / 2 < 0x40000000 ? SIZE_MAX / 2 : 0x40000000))
#define ZG_DEFAULT_STEPS UINT64_C(2000000000)
#define ZG_STEPS_PER_BYTE 200 /* earned by reading on, so that linear work never runs out */
#define ZG_STEPS_PER_CHECKPOINT UINT64_C(0x1000000)

ZG_INTERNAL void zg_task_open(zg_task *task, const zg_grammar *grammar, const recog_options *options) {
    memset(task, 0, sizeof *task);
    task->grammar = grammar;
    if (options)
        task->options = *options;
    options = &task->options;
    task->step_limit = options->step_limit ? options->step_limit : ZG_DEFAULT_STEPS;
    task->memory_limit = options->workspace ? options->workspace_size : ZG_DEFAULT_MEMORY;
    if (options->memory_limit && (!options->workspace || options->memory_limit < task->memory_limit))
        task->memory_limit = options->memory_limit;
    zg_task_restart(task);
}

ZG_INTERNAL void zg_task_restart(zg_task *task) {
    const zg_counters *counters = &ZG_GRAMMAR(task)->counters;
    task->stopped = false;
    task->missed = task->result.condition = NULL;
    task->result.reason = RECOG_REASON_NONE;
    task->result.position = 0;
    task->result.expected[0] = '\0';
    for (uint32_t i = 0; i < counters->letter_count; i++)
        task->letters[i] = counters->letter_start[i];
}

ZG_INTERNAL void zg_allow_for_length(zg_task *task, size_t length) {
    if (!task->options.step_limit && task->step_limit < UINT64_MAX / 2)
        task->step_limit += (uint64_t)length * ZG_STEPS_PER_BYTE;
}

ZG_INTERNAL bool zg_stop(zg_task *task, recog_status status, recog_reason reason) {
    if (!task->stopped) {
        task->status = status;
        task->result.reason = reason;
        task->result.condition = reason == RECOG_REASON_CONDITION ? task->missed : NULL;
    }
    task->stopped = true;
    task->checkpoint = 0;
    return false;
}

ZG_INTERNAL bool zg_stop_at(zg_task *task, recog_reason reason, size_t position) {
    if (!task->stopped)
        task->result.position = position;
    return zg_stop(task, RECOG_REJECT, reason);
}

ZG_INTERNAL bool zg_checkpoint(zg_task *task) {
    uint64_t steps = task->result.steps;
    if (task->stopped || steps > task->step_limit)
        return zg_stop(task, RECOG_OUT_OF_STEPS, RECOG_REASON_NONE);
    if (task->options.progress && steps >= ZG_STEPS_PER_CHECKPOINT)
        task->options.progress(task->options.context, steps);
    uint64_t left = task->step_limit - steps;
    task->checkpoint = steps + 1 + (left < ZG_STEPS_PER_CHECKPOINT ? left : ZG_STEPS_PER_CHECKPOINT);
    return true;
}

ZG_INTERNAL void zg_note_memory(zg_task *task, size_t bytes) {
    if (bytes > task->result.peak_memory)
        task->result.peak_memory = bytes;
}
