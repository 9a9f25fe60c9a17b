#include "runtime/driver/decide.h"

#include "runtime/chart/chart.h"
#include "runtime/core/memory.h"
#include "runtime/core/symbols.h"
#include "runtime/core/tree.h"
#include "runtime/core/values.h"
#include "runtime/logspace/logspace.h"
#include "runtime/machine/closure.h"
#include "runtime/stream/stream.h"

/* Each public function names the engines that it may need, so that a linker can leave out the others. */
typedef void zg_decider(zg_task *task, zg_input *input);

#if ZG_HAS_STREAM
/* The stream engine has no need to count the symbols first. */
static void stream_input(zg_task *task, zg_input *input) {
    zg_streamer streamer;
    zg_streamer_open(&streamer, task);
    zg_streamer_decide(&streamer, input);
}
#endif

#if ZG_HAS_CHART
static void chart_input(zg_task *task, zg_input *input) {
    if (zg_input_prepare(task, input))
        zg_chart_decide(task, input);
}
#endif

/* The decider is NULL for an engine that was not generated. */
ZG_INLINE ZG_HOT void run_engine(zg_task *task, zg_input *input, recog_engine engine, zg_decider *decider) {
#if ZG_HAS_RESTARTS
    if (task->stopped)
        zg_task_restart(task);
#endif
    task->result.engine = engine;
    if (decider)
        decider(task, input);
    if (!task->stopped)
        zg_stop(task, RECOG_TOO_LARGE, RECOG_REASON_NO_ENGINE);
#if ZG_HAS_NODES
    if (task->tree && task->status == RECOG_ACCEPT)
        return;
#endif
    zg_release_all(task);
}

static void use_engine(zg_task *task, zg_input input, recog_engine engine) {
    zg_decider *decider = NULL;
#if ZG_HAS_STREAM
    decider = engine == RECOG_STREAM ? stream_input : decider;
#endif
#if ZG_HAS_CHART
    decider = engine == RECOG_CHART ? chart_input : decider;
#endif
#if ZG_HAS_LOGSPACE
    decider = engine == RECOG_LOGSPACE ? zg_logspace_decide : decider;
#endif
    run_engine(task, &input, engine, decider);
}

#if ZG_HAS_AUTO
/* Steps for about as long as the chart would take without counters, or zero where the chart can't fit. It tries some
   share of the rules on each span, and its steps are several times as quick. */
static uint64_t first_turn(const zg_task *task, const zg_input *input) {
    const zg_grammar *grammar = ZG_GRAMMAR(task);
    size_t symbol_size = (grammar->alphabet.kind == ZG_TOKENS && !input->tokens) || zg_has_lexer(grammar)
                             ? 3
                             : 1; /* a guess, for words */
    const uint64_t length = input->is_scanned ? input->length : input->size / symbol_size, spans = length * length / 16;
    if (length > UINT32_MAX || spans > task->memory_limit || spans > UINT32_MAX)
        return 0;
    return spans * (1 + ZG_NORMAL(grammar)->rule_count / 16) + (grammar->counters.declared ? 2000000 : 100000);
}

/* Gives an engine a turn of so many steps, or with zero all that are left. True if that settles the outcome. */
static bool take_turn(zg_task *task, const zg_input *input, recog_engine engine, uint64_t turn, bool *fits) {
    uint64_t left = task->step_limit > task->result.steps ? task->step_limit - task->result.steps : 0;
    uint64_t withheld = turn && turn < left ? left - turn : 0;
    bool was_firm = task->is_limit_firm;
    task->is_limit_firm = was_firm || withheld;
    task->step_limit -= withheld;
    task->checkpoint = 0;
    use_engine(task, *input, engine);
    task->step_limit += withheld;
    task->is_limit_firm = was_firm;
    *fits = task->status != RECOG_OUT_OF_MEMORY;
    return *fits && !(withheld && task->status == RECOG_OUT_OF_STEPS);
}

/* The turns have used up the default limit, but the stream engine may have been cut short at a steady pace. */
static void try_steady_stream(zg_task *task, const zg_input *input) {
    if (task->status != RECOG_OUT_OF_STEPS || task->is_limit_firm)
        return;
    zg_allow_trial(task);
    use_engine(task, *input, RECOG_STREAM);
}

/* Without counters, the chart is the better engine once the stream engine has used up its turn. With counters either
   may be far better, so they take ever longer turns. False if neither has the memory. */
static bool take_turns(zg_task *task, const zg_input *input, recog_result *of_stream) {
    bool stream_fits = true, chart_fits = true, has_counters = ZG_GRAMMAR(task)->counters.declared > 0, is_over = false;
    for (uint64_t turn = first_turn(task, input); stream_fits || chart_fits;
         turn = turn < UINT64_MAX / 4 ? 4 * turn : 0) {
        if (stream_fits) {
            is_over = take_turn(task, input, RECOG_STREAM, chart_fits ? turn : 0, &stream_fits);
            if (task->status > RECOG_REJECT)
                *of_stream = task->result;
            /* A chart is far larger than one stack. */
            if (!stream_fits && !ZG_GRAMMAR(task)->stream.has_conflicts)
                return false;
        }
        if (is_over ||
            (chart_fits && take_turn(task, input, RECOG_CHART, stream_fits && has_counters ? turn : 0, &chart_fits))) {
            if (turn && stream_fits)
                try_steady_stream(task, input);
            return true;
        }
    }
    return false;
}

/* The other engines know no place for a reject. The stream engine may have found it before it gave up. */
static void use_best_engine(zg_task *task, const zg_input *input) {
    recog_result of_stream;
    of_stream.position = 0;
    if (!take_turns(task, input, &of_stream))
        use_engine(task, *input, RECOG_LOGSPACE);
    if (task->result.reason == RECOG_REASON_NO_DERIVATION && of_stream.position) {
        task->result.reason = RECOG_REASON_UNEXPECTED;
        task->result.position = of_stream.position;
        task->result.has_position = true;
        memcpy(task->result.expected, of_stream.expected, sizeof of_stream.expected);
    }
}
#endif

static void decide_view(zg_task *task, zg_input *input) {
    recog_engine engine = task->options.engine;
#if ZG_HAS_AUTO
    if (engine == RECOG_AUTO)
        use_best_engine(task, input);
    else
        use_engine(task, *input, engine);
#else
    use_engine(task, *input, engine == RECOG_AUTO ? ZG_ONLY_ENGINE : engine);
#endif
}

#if ZG_HAS_VIEWS
/* The count of views can grow with the input, and then the work is not linear however steady each view is. */
enum { ZG_MOST_PACED_VIEWS = 16 };

/* A place in a view means nothing to the user, so a reject has none. */
static void decide_views(zg_task *task, zg_input *input, zg_decider *decider) {
    if (!zg_input_scan(task, input))
        return;
    for (uint64_t views = 0; zg_next_view(task, input); views++) {
        if (views == ZG_MOST_PACED_VIEWS)
            task->is_limit_firm = true;
        decider(task, input);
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

#if ZG_HAS_MACHINE
/* It fills a table, as the chart engine does, and goes by that name. */
static void close_input(zg_task *task, zg_input *input) {
    zg_closure closure;
    zg_close(&closure, task, input);
}

static void decide_machine(zg_task *task, zg_input *input) {
    recog_engine engine = task->options.engine ? task->options.engine : RECOG_CHART;
    run_engine(task, input, engine, engine == RECOG_CHART ? close_input : NULL);
}
#endif

static void decide_input(zg_task *task, const char *text, const recog_token *tokens, size_t length,
                         zg_decider *decider) {
    zg_input input;
    memset(&input, 0, sizeof input);
    input.text = (const unsigned char *)text;
    input.tokens = tokens;
    input.size = length;
    task->result.engine = task->options.engine ? task->options.engine : ZG_ONLY_ENGINE;
    if (task->options.prefix || zg_wants_nodes(task))
        task->options.engine = task->result.engine;
    if (!zg_can_serve(task, task->result.engine))
        zg_stop(task, RECOG_TOO_LARGE, RECOG_REASON_NO_ENGINE);
#if ZG_HAS_MACHINE
    else if (ZG_GRAMMAR(task)->machine.move_start)
        decide_machine(task, &input);
#endif
#if ZG_HAS_VIEWS
    else if (zg_has_views(ZG_GRAMMAR(task)))
        decide_views(task, &input, decider);
#endif
    else
        decider(task, &input);
}

ZG_INTERNAL recog_status zg_decide(const zg_grammar *grammar, const char *text, const recog_token *tokens,
                                   size_t length, const recog_options *options, recog_result *result) {
    zg_task task;
    zg_task_open(&task, grammar, options);
    task.has_no_result = !result;
    decide_input(&task, text, tokens, length, decide_view);
    if (result)
        memcpy(result, &task.result, zg_unforeseen(sizeof *result));
    return task.status;
}

#if ZG_HAS_ONE_PARSE
/* One stack is all that it needs, or replay where that does not fit. */
static void use_one_stack(zg_task *task, zg_input *input) {
    run_engine(task, input, RECOG_STREAM, stream_input);
    if (task->status == RECOG_OUT_OF_MEMORY)
        run_engine(task, input, RECOG_LOGSPACE, ZG_USES(ZG_REPLAY) ? zg_logspace_replay : zg_logspace_decide);
}

ZG_INTERNAL bool zg_accepts_by_one_parse(const zg_grammar *grammar, const char *text, size_t length) {
    zg_task task;
    zg_task_open(&task, grammar, NULL);
    task.has_no_result = true;
    decide_input(&task, text, NULL, length, use_one_stack);
    return task.status == RECOG_ACCEPT;
}
#endif

#if ZG_HAS_NODES
static void use_stream(zg_task *task, zg_input *input) {
    run_engine(task, input, RECOG_STREAM, stream_input);
}

ZG_INTERNAL recog_status zg_build_tree(const zg_grammar *grammar, const char *text, const recog_token *tokens,
                                       size_t length, const recog_options *options, recog_result *result,
                                       struct recog_tree **tree) {
    zg_task task;
    zg_task_open(&task, grammar, options);
    task.tree = (struct recog_tree *)zg_take(&task, 1, sizeof *task.tree);
    if (task.tree) {
        task.tree->text = text;
        decide_input(&task, text, tokens, length, use_stream);
    }
    *tree = task.status == RECOG_ACCEPT ? task.tree : NULL;
    if (*tree)
        zg_finish_tree(&task);
    else
        zg_release_all(&task);
    if (result)
        memcpy(result, &task.result, zg_unforeseen(sizeof *result));
    return task.status;
}
#endif
