#include "runtime/core/task.h"

#define ZG_DEFAULT_MEMORY ZG_SIZE_WITHIN(0x40000000, 2)
#ifndef ZG_DEFAULT_STEPS /* tests make it small */
#define ZG_DEFAULT_STEPS UINT64_C(2000000000)
#endif
#define ZG_STEPS_PER_CHECKPOINT UINT64_C(0x1000000)

static void set_checkpoint(zg_task *task) {
    uint64_t left = task->step_limit - task->result.steps;
    task->checkpoint = task->result.steps + 1 + (left < ZG_STEPS_PER_CHECKPOINT ? left : ZG_STEPS_PER_CHECKPOINT);
}

static void start_run(zg_task *task) {
#if ZG_HAS_VALUES
    const zg_counters *counters = &ZG_GRAMMAR(task)->counters;
    task->missed = NULL;
    for (uint32_t i = 0; i < counters->letter_count; i++)
        task->letters[i] = counters->letter_start[i];
#endif
#if ZG_HAS_GRAPH
    memset(&task->pace, 0, sizeof task->pace);
    task->pace.run_start = task->pace.window_start = task->result.steps;
    task->pace.window_end = task->result.steps + ZG_DEFAULT_STEPS / 256;
#endif
    (void)task;
}

ZG_INTERNAL void zg_task_open(zg_task *task, const zg_grammar *grammar, const recog_options *options) {
    memset(task, 0, zg_unforeseen(sizeof *task));
    task->grammar = grammar;
    if (options)
        task->options = *options;
    options = &task->options;
    task->step_limit = options->step_limit ? options->step_limit : ZG_DEFAULT_STEPS;
    task->is_limit_firm = options->step_limit != 0;
    task->memory_limit = options->workspace ? options->workspace_size : ZG_DEFAULT_MEMORY;
    if (options->memory_limit && (!options->workspace || options->memory_limit < task->memory_limit))
        task->memory_limit = options->memory_limit;
    set_checkpoint(task);
    start_run(task);
}

#if ZG_HAS_RESTARTS
ZG_OWN_FRAME ZG_INTERNAL void zg_task_restart(zg_task *task) {
    task->stopped = false;
    task->result.condition = NULL;
    task->result.reason = RECOG_REASON_NONE;
    task->result.position = 0;
    task->result.has_position = task->result.has_value = task->result.has_scope_start = false;
    task->result.expected[0] = '\0';
    start_run(task);
}
#endif

#if ZG_HAS_PARSER
ZG_INTERNAL void zg_allow_for_length(zg_task *task, size_t length) {
    enum { STEPS_PER_BYTE = 200 }; /* earned by reading on, whatever the pace */
    if (!task->options.step_limit && task->step_limit < UINT64_MAX / 2)
        task->step_limit += (uint64_t)length * STEPS_PER_BYTE;
}
#endif

#if ZG_HAS_GRAPH
/* From one window to the next, the cost of a byte stays level in linear work and grows by 41% in quadratic work.
   One change of pace shows in two windows, so only a third slowdown in a row counts. */
ZG_INTERNAL void zg_end_window(zg_task *task, size_t position) {
    enum { COST_UNIT = 16, SLOWDOWNS_FORGIVEN = 2 };
    zg_pace *pace = &task->pace;
    uint64_t steps = task->result.steps, run = steps - pace->run_start, advance = position - pace->position;
    if (steps > UINT64_MAX / 4 / COST_UNIT) /* so that nothing below overflows */
        return;
    uint64_t cost = (steps - pace->window_start) * COST_UNIT / (advance ? advance : 1);
    bool is_slower = !advance || (pace->cost && cost > pace->cost + pace->cost / 4);
    pace->slowdowns = is_slower ? pace->slowdowns + 1 : 0;
    pace->cost = cost;
    pace->position = position;
    pace->window_start = steps;
    pace->window_end = steps + run;
    uint64_t enough = pace->window_end + run / 2; /* to get past the step in which the next window ends */
    if (!task->is_limit_firm && pace->slowdowns <= SLOWDOWNS_FORGIVEN && task->step_limit < enough)
        task->step_limit = enough;
}
#endif

#if ZG_HAS_AUTO
ZG_INTERNAL void zg_allow_trial(zg_task *task) {
    task->step_limit = task->result.steps + ZG_DEFAULT_STEPS / 16;
}
#endif

ZG_OWN_FRAME ZG_INTERNAL bool zg_stop(zg_task *task, recog_status status, recog_reason reason) {
    if (!task->stopped) {
        task->status = status;
        task->result.reason = reason;
#if ZG_HAS_VALUES
        task->result.condition = reason == RECOG_REASON_CONDITION ? task->missed : NULL;
#endif
    }
    task->stopped = true;
    task->checkpoint = 0;
    return false;
}

ZG_INTERNAL bool zg_stop_at(zg_task *task, recog_reason reason, size_t position) {
    if (!task->stopped) {
        task->result.position = position;
        task->result.has_position = true;
    }
    return zg_stop(task, RECOG_REJECT, reason);
}

ZG_COLD ZG_INTERNAL bool zg_checkpoint(zg_task *task) {
    uint64_t steps = task->result.steps;
    if (task->stopped || steps > task->step_limit)
        return zg_stop(task, RECOG_OUT_OF_STEPS, RECOG_REASON_NONE);
    if (task->options.progress && steps >= ZG_STEPS_PER_CHECKPOINT)
        task->options.progress(task->options.context, steps);
    set_checkpoint(task);
    return true;
}

ZG_INTERNAL void zg_note_memory(zg_task *task, size_t bytes) {
    if (bytes > task->result.peak_memory)
        task->result.peak_memory = bytes;
}

ZG_INTERNAL bool zg_settle_empty_word(zg_task *task) {
    const zg_counters *counters = &ZG_GRAMMAR(task)->counters;
    if (counters->accepts_empty)
        zg_stop(task, RECOG_ACCEPT, RECOG_REASON_NONE);
#if ZG_HAS_VALUES
    else if ((task->missed = counters->empty_misses) != NULL)
        zg_stop(task, RECOG_REJECT, RECOG_REASON_CONDITION);
#endif
    return task->stopped;
}
