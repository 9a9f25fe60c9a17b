#include "decide.h"

#include "chart.h"
#include "logspace.h"
#include "memory.h"
#include "stream.h"
#include "symbols.h"
#include "values.h"

#if ZG_HAS_STREAM
/* Plain text goes straight to the stream engine, which has no need to count its symbols first. */
static bool stream_input(zg_task *task, zg_input *input, uint64_t patience) {
    zg_streamer streamer;
    uint64_t step_limit = task->step_limit;
    bool is_impatient = patience && patience < step_limit;
    task->step_limit = is_impatient ? patience : step_limit;
    task->checkpoint = 0;
    zg_streamer_open(&streamer, task);
    if (input->is_scanned)
        for (uint32_t i = 0; i < input->length && !task->stopped; i++)
            zg_streamer_symbol(&streamer, zg_class_at(task, input, i), 1);
    else
        zg_streamer_text(&streamer, input->text, input->size);
    zg_streamer_close(&streamer);
    task->step_limit = step_limit;
    return !is_impatient || task->status != RECOG_OUT_OF_STEPS;
}
#endif

/* Does what the engines that read the input in any order have in common. False when that settles it. */
ZG_INLINE bool prepare_input(zg_task *task, zg_input *input) {
    if ((!input->is_scanned && !zg_input_scan(task, input)) || (!input->length && zg_settle_empty_word(task)))
        return false;
    if (!input->length)
        return zg_stop(task, RECOG_REJECT, RECOG_REASON_NO_DERIVATION);
    for (uint32_t i = 0; ZG_GRAMMAR(task)->counters.letter_count && i < input->length && zg_steps(task, 1); i++)
        zg_count_letter(task, zg_class_at(task, input, i));
    return (zg_letters_pass(task) && !task->stopped) || zg_stop(task, RECOG_REJECT, RECOG_REASON_CONDITION);
}

/* False if the stream engine lost its patience. */
static bool use_engine(zg_task *task, zg_input input, recog_engine engine, uint64_t patience) {
    bool kept_on = true;
    (void)patience;
    zg_task_restart(task);
    task->result.engine = engine;
#if ZG_HAS_STREAM
    if (engine == RECOG_STREAM)
        kept_on = stream_input(task, &input, patience);
#endif
#if ZG_HAS_CHART
    if (engine == RECOG_CHART && prepare_input(task, &input))
        zg_chart_decide(task, &input);
#endif
#if ZG_HAS_LOGSPACE
    if (engine == RECOG_LOGSPACE && prepare_input(task, &input))
        zg_logspace_decide(task, &input);
#endif
#if ZG_HAS_HEAP
    zg_release_all(task);
#endif
    zg_stop(task, RECOG_TOO_LARGE, RECOG_REASON_NO_ENGINE);
    return kept_on;
}

#if ZG_HAS_AUTO
/* The stream engine may take about as many steps as the chart would. With counters to carry, the chart has no edge. */
static uint64_t stream_patience(const zg_task *task, const zg_input *input) {
    const uint64_t length = input->is_scanned ? input->length : input->size, always = 200000;
    if (ZG_GRAMMAR(task)->counters.count || length > UINT32_MAX || length * length / 16 > task->memory_limit)
        return 0;
    return task->result.steps + always + length * length / 8;
}

static void use_best_engine(zg_task *task, const zg_input *input) {
    if (!use_engine(task, *input, RECOG_STREAM, stream_patience(task, input))) {
        use_engine(task, *input, RECOG_CHART, 0);
        if (task->status == RECOG_OUT_OF_MEMORY)
            use_engine(task, *input, RECOG_STREAM, 0);
    } else if (task->status == RECOG_OUT_OF_MEMORY) {
        use_engine(task, *input, RECOG_CHART, 0);
    }
    if (task->status == RECOG_OUT_OF_MEMORY)
        use_engine(task, *input, RECOG_LOGSPACE, 0);
}
#endif

static void decide_view(zg_task *task, const zg_input *input) {
    recog_engine engine = task->options.engine;
#if ZG_HAS_AUTO
    if (engine == RECOG_AUTO)
        use_best_engine(task, input);
    else
        use_engine(task, *input, engine, 0);
#else
    use_engine(task, *input, engine == RECOG_AUTO ? ZG_ONLY_ENGINE : engine, 0);
#endif
}

#if ZG_HAS_VIEWS
/* A place in a view means nothing to the user, so a reject has none. */
static void decide_views(zg_task *task, zg_input *input) {
    if (!zg_input_scan(task, input))
        return;
    while (zg_next_view(task, input)) {
        decide_view(task, input);
        if (task->status != RECOG_REJECT)
            break;
        /* Without flips, each view starts with the one before. So where no parse got to the end, none will. */
        bool is_hopeless = !ZG_GRAMMAR(task)->view.flips && task->result.engine == RECOG_STREAM &&
                           task->result.position < input->length;
        zg_task_restart(task);
        if (is_hopeless)
            break;
    }
    zg_stop(task, RECOG_REJECT, RECOG_REASON_NO_DERIVATION);
    task->result.position = 0;
}
#endif

static void decide_input(zg_task *task, zg_input *input) {
    task->result.engine = task->options.engine ? task->options.engine : ZG_ONLY_ENGINE;
#if ZG_HAS_VIEWS
    if (zg_has_views(ZG_GRAMMAR(task))) {
        decide_views(task, input);
        return;
    }
#endif
    if (!input->tokens || zg_input_scan(task, input))
        decide_view(task, input);
}

ZG_INTERNAL recog_status zg_decide(const zg_grammar *grammar, const char *text, const recog_token *tokens,
                                   size_t length, const recog_options *options, recog_result *result) {
    zg_task task;
    zg_input input;
    memset(&input, 0, sizeof input);
    input.text = (const unsigned char *)text;
    input.tokens = tokens;
    input.size = length;
    zg_task_open(&task, grammar, options);
    zg_allow_for_length(&task, length);
    decide_input(&task, &input);
    if (result)
        *result = task.result;
    return task.status;
}
