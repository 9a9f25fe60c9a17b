// agree SPEC STEPS < LINES: decides each line in every way that the runtime has, and prints where they disagree.
// The chart engine's answer is the reference. The last line counts what was compared, for the caller to check.
#include "read/read.h"
#include "runtime/core/memory.h"
#include "runtime/stream/stream.h"
#include "tables/automaton.h"
#include "tables/tables.h"

#include <stdlib.h>

// This program has its own copy of the logspace engine, with switches that can change and a count of the cuts.
static unsigned switched_off;
static unsigned long cuts_started;
#define ZG_LOGSPACE_OFF switched_off
#include "runtime/logspace/memo.c"  // NOLINT(bugprone-suspicious-include)
#include "runtime/logspace/plans.c" // NOLINT(bugprone-suspicious-include)
#define zg_planner_start(task, planner, item, cuts)                                                                    \
    (cuts_started += (cuts), zg_planner_start(task, planner, item, cuts))
#include "runtime/logspace/logspace.c" // NOLINT(bugprone-suspicious-include)

enum { LONGEST_LINE = 1 << 16, ALL_SWITCHES = 2 * ZG_MEMO - 1 };

typedef struct {
    const Recognizer *recognizer;
    recog_options options;
    const char *text;
    size_t length;
    recog_status expected;
    unsigned long accepted, rejected, general, with_cuts, fallbacks;
} Trial;

// False if it is undecided.
static bool compare(const Trial *trial, recog_status status, const char *way, size_t detail) {
    if (status <= RECOG_REJECT && status != trial->expected)
        printf("%s %zu gives %d on %.*s\n", way, detail, status, (int)trial->length, trial->text);
    return status <= RECOG_REJECT;
}

static recog_status run(const Trial *trial, recog_engine engine, size_t memory, recog_result *result) {
    recog_options options = trial->options;
    options.engine = engine;
    options.memory_limit = memory;
    return recognizer_run(trial->recognizer, trial->text, trial->length, &options, result);
}

static recog_status run_general_path(const Trial *trial, recog_result *result) {
    zg_task task;
    zg_streamer streamer;
    zg_task_open(&task, &trial->recognizer->grammar, &trial->options);
    zg_streamer_open(&streamer, &task);
    zg_graph_open(&streamer.graph, &streamer.automaton);
    streamer.is_general = true;
    // The first state has its piece of graph only where the automaton may need it, so the first edge is made here.
    uint32_t nothing = task.grammar->stream.rules.name_count;
    const int64_t *zero = zg_effect(task.grammar, 0);
    zg_records_clear(streamer.graph.edges);
    zg_records_add(&task, streamer.graph.edges, &(zg_key){.goal = nothing, .name = nothing + 1}, zero, zero);
    zg_streamer_text(&streamer, (const unsigned char *)trial->text, trial->length);
    zg_streamer_close(&streamer);
    zg_release_all(&task);
    *result = task.result;
    return task.status;
}

// The general path may see from the counters that a parse is lost, and so stop sooner than the automaton.
static void compare_stream_paths(Trial *trial) {
    recog_result fast, general;
    recog_status status = run(trial, RECOG_STREAM, 0, &fast);
    if (!compare(trial, status, "stream", 0) || trial->recognizer->automaton->is_complete ||
        !compare(trial, run_general_path(trial, &general), "general path", 0))
        return;
    trial->general++;
    bool is_same = fast.position == general.position && !strcmp(fast.expected, general.expected);
    if (trial->recognizer->grammar.counters.count ? general.position > fast.position : !is_same)
        printf("the automaton stops at %zu for %s, the general path at %zu for %s, on %.*s\n", fast.position,
               fast.expected, general.position, general.expected, (int)trial->length, trial->text);
}

// Memory is 0 for the default, with a memo.
static bool compare_logspace(Trial *trial, unsigned switches, size_t memory) {
    switched_off = switches;
    cuts_started = 0;
    recog_status status = run(trial, RECOG_LOGSPACE, memory, NULL);
    size_t enough = zg_logspace_size(&trial->recognizer->grammar, (uint32_t)trial->length);
    if (status == RECOG_OUT_OF_MEMORY && (!memory || memory >= enough))
        printf("logspace %u runs out of %zu bytes on %.*s\n", switches, memory, (int)trial->length, trial->text);
    if (!compare(trial, status, "logspace", switches))
        return false;
    *(switches & ZG_ROOT_SPLITS ? &trial->with_cuts : &trial->fallbacks) += cuts_started > 0;
    return true;
}

static void compare_logspace_ways(Trial *trial) {
    const zg_grammar *grammar = &trial->recognizer->grammar;
    size_t enough = zg_logspace_size(grammar, (uint32_t)trial->length);
    size_t without_spare = enough - ZG_SPARE_FRAMES * frame_size(grammar);
    for (unsigned cuts = 0; cuts <= ZG_ROOT_SPLITS; cuts += ZG_ROOT_SPLITS) {
        if (!compare_logspace(trial, cuts, 0))
            continue;
        for (unsigned part = 1; part < ZG_MEMO; part *= 2)
            if (part != ZG_ROOT_SPLITS)
                compare_logspace(trial, cuts | part, 0);
        // The bound of the proof alone must be enough.
        if (compare_logspace(trial, cuts, enough) &&
            run(trial, RECOG_LOGSPACE, without_spare, NULL) == RECOG_OUT_OF_MEMORY)
            printf("logspace %u needs its spare frames on %.*s\n", cuts, (int)trial->length, trial->text);
    }
    compare_logspace(trial, ZG_TAIL_CALLS, without_spare);
    compare_logspace(trial, 0, without_spare / 2);
    compare_logspace(trial, ALL_SWITCHES, 0);
    switched_off = 0;
}

int main(int argc, char **argv) {
    static char line[LONGEST_LINE];
    Arena arena = {0};
    Job job = {.arena = &arena, .messages = stderr};
    const Spec *spec = argc == 3 ? read_spec(&job, argv[1], (ReadOptions){0}) : NULL;
    Trial trial = {.recognizer = spec ? recognizer_build(&job, spec, RECOG_AUTO) : NULL, .text = line};
    for (int byte; trial.recognizer && (byte = getchar()) != EOF && trial.length < LONGEST_LINE;) {
        line[trial.length++] = (char)byte;
        if (byte != '\n')
            continue;
        trial.length--;
        trial.options.step_limit = strtoull(argv[2], NULL, 10);
        trial.expected = run(&trial, RECOG_CHART, 0, NULL);
        if (trial.expected <= RECOG_REJECT) {
            ++*(trial.expected == RECOG_ACCEPT ? &trial.accepted : &trial.rejected);
            compare(&trial, run(&trial, RECOG_AUTO, 0, NULL), "auto", 0);
            compare_stream_paths(&trial);
            compare_logspace_ways(&trial);
        }
        trial.length = 0;
    }
    printf("accepted=%lu rejected=%lu general=%lu cuts=%lu fallbacks=%lu\n", trial.accepted, trial.rejected,
           trial.general, trial.with_cuts, trial.fallbacks);
    arena_free(&arena);
    return trial.recognizer ? 0 : 2;
}
