// agree SPEC STEPS [stream] < LINES: decides each line in every way that the runtime has, or that the stream engine
// has, and prints where they disagree.
// The chart engine's answer is the reference. The last line counts what was compared, for the caller to check.
#include "automaton/automaton.h"
#include "read/read.h"
#include "runtime/core/memory.h"
#include "runtime/core/symbols.h"
#include "runtime/stream/stream.h"

#include <stdlib.h>

// This program has its own copy of the logspace engine, with switches that can change and counts of what it does.
static unsigned switched_off;
static unsigned long cuts_started, parts_run, pins_missed;
#define ZG_LOGSPACE_OFF switched_off
#include "runtime/logspace/shortcuts.h"
#define zg_run_part(search, part) (zg_run_part(search, part) && ++parts_run)
#define zg_blame(task, direction, amount) (pins_missed++, zg_blame(task, direction, amount))
#include "runtime/logspace/cuts.c" // NOLINT(bugprone-suspicious-include)
#undef zg_blame
#include "runtime/logspace/memo.c"  // NOLINT(bugprone-suspicious-include)
#include "runtime/logspace/plans.c" // NOLINT(bugprone-suspicious-include)
#define zg_planner_start(task, planner, item, cuts)                                                                    \
    (cuts_started += (cuts), zg_planner_start(task, planner, item, cuts))
#include "runtime/logspace/divide.c"   // NOLINT(bugprone-suspicious-include)
#include "runtime/logspace/logspace.c" // NOLINT(bugprone-suspicious-include)

enum { OTHER_AUTOMATA = 3, SHORT_EXPLANATION = 100000, LONGEST_LINE = 1 << 16, ALL_SWITCHES = 2 * ZG_MEMO - 1 };

typedef struct {
    const Recognizer *recognizer;
    const Recognizer *others[OTHER_AUTOMATA]; // the same grammar with less inlined, or null
    recog_options options;
    const char *text;
    size_t length;
    recog_status expected;
    unsigned long accepted, rejected, forked, backtracked, with_cuts, fallbacks;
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

typedef enum { WHOLE, BYTE_BY_BYTE, WITHOUT_GUESSES, IN_THE_GRAPH, STREAM_WAYS } StreamWay;

// The graph alone, which the deterministic parser never takes over from. It does not say what was expected.
static void run_in_the_graph(zg_streamer *streamer, zg_input *input) {
    zg_task *task = streamer->task;
    size_t offset = 0; // for the digits of a field, which tokens don't have
    zg_fork(&streamer->graph, &streamer->parser);
    for (uint32_t i = 0; i <= input->length && !task->stopped; i++) {
        uint32_t class_id = zg_class_at(task, input, i);
        uint32_t code = offset < input->size ? input->text[offset] : 0;
        bool is_long = code >= 0x80 && task->grammar->alphabet.kind == ZG_UTF8;
        offset += is_long ? zg_decode(input->text + offset, input->size - offset, &code) : 1;
        zg_symbol symbol = zg_symbol_of(class_id, code);
        if (!zg_graph_step(&streamer->graph, symbol, false))
            zg_stop(task, RECOG_REJECT, RECOG_REASON_NO_DERIVATION);
        zg_count_letter(task, class_id);
    }
    zg_stop(task, RECOG_ACCEPT, RECOG_REASON_NONE);
}

static recog_status run_stream(Trial *trial, const Recognizer *recognizer, StreamWay way, recog_result *result) {
    zg_task task;
    zg_streamer streamer;
    zg_input input = {.text = (const unsigned char *)trial->text, .size = trial->length};
    zg_task_open(&task, &recognizer->grammar, &trial->options);
    zg_streamer_open(&streamer, &task);
    streamer.guessing.first_position = way == WITHOUT_GUESSES ? SIZE_MAX : 0;
    if (way == WHOLE)
        zg_streamer_decide(&streamer, &input);
    else if (way == IN_THE_GRAPH && zg_input_scan(&task, &input) && input.length)
        run_in_the_graph(&streamer, &input);
    for (size_t i = 0; i < trial->length; i++)
        zg_streamer_feed(&streamer, input.text + i, 1, false);
    zg_streamer_feed(&streamer, NULL, 0, true);
    trial->forked += way == WITHOUT_GUESSES && streamer.graph.tops.capacity;
    trial->backtracked += way == WHOLE && streamer.guessing.reread;
    zg_release_all(&task);
    *result = task.result;
    return task.status;
}

// One automaton always stops at the same place. Another does too, unless it sees sooner that a counter fails.
static void compare_stream_ways(Trial *trial) {
    recog_result first = {0}, of_automaton = {0}, result;
    for (size_t i = 0; i <= OTHER_AUTOMATA; i++) {
        const Recognizer *recognizer = i ? trial->others[i - 1] : trial->recognizer;
        for (StreamWay way = WHOLE; recognizer && way < STREAM_WAYS; way++) {
            if (!compare(trial, run_stream(trial, recognizer, way, &result), "stream", 10 * i + way))
                return;
            of_automaton = way == WHOLE ? result : of_automaton;
            first = way == WHOLE && !i ? result : first;
            bool counts = recognizer->counters.count > 0, is_cut_short = first.steps > SHORT_EXPLANATION;
            const recog_result *model = counts ? &of_automaton : &first;
            if (way != IN_THE_GRAPH && !(counts && of_automaton.steps > SHORT_EXPLANATION) &&
                (result.position != model->position || result.reason != model->reason ||
                 (!is_cut_short && strcmp(result.expected, model->expected))))
                printf("stream %zu stops at %zu (%d) for %s, not at %zu (%d) for %s, on %.*s\n", 10 * i + way,
                       result.position, result.reason, result.expected, model->position, model->reason, model->expected,
                       (int)trial->length, trial->text);
        }
    }
}

// Gives a recognizer of its own one of the automata that it would have taken only for a harder grammar.
static const Recognizer *with_other_automaton(Job *job, const Spec *spec, size_t which) {
    Recognizer *recognizer = (Recognizer *)recognizer_build(job, spec, RECOG_AUTO);
    const Grammar *useful = recognizer->automaton->network->rules->grammar;
    if (which && !useful)
        return NULL;
    recognizer->automaton = !which ? automaton_from_normal_form(recognizer)
                                   : automaton_of(rules_from_grammar(job->arena, recognizer, useful),
                                                  which == 1 ? INLINE_WITHOUT_LOOPS : INLINE_NOTHING);
    build_stream_tables(recognizer);
    finish_counter_tables(job, recognizer);
    return recognizer;
}

// Memory is 0 for the default, with a memo.
static bool compare_logspace(Trial *trial, unsigned switches, size_t memory) {
    switched_off = switches | ZG_REPLAY;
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
    compare(trial, run(trial, RECOG_LOGSPACE, enough, NULL), "logspace with replay", 0);
}

int main(int argc, char **argv) {
    static char line[LONGEST_LINE];
    Arena arena = {0};
    Job job = {.arena = &arena, .messages = stderr};
    const Spec *spec = argc >= 3 ? read_spec(&job, argv[1], (ReadOptions){0}) : NULL;
    Trial trial = {.recognizer = spec ? recognizer_build(&job, spec, RECOG_AUTO) : NULL, .text = line};
    for (size_t i = 0; trial.recognizer && i < OTHER_AUTOMATA; i++)
        trial.others[i] = with_other_automaton(&job, spec, i);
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
            compare_stream_ways(&trial);
            if (argc == 3)
                compare_logspace_ways(&trial);
        }
        trial.length = 0;
    }
    printf("accepted=%lu rejected=%lu forked=%lu backtracked=%lu cuts=%lu fallbacks=%lu parts=%lu pins=%lu\n",
           trial.accepted, trial.rejected, trial.forked, trial.backtracked, trial.with_cuts, trial.fallbacks, parts_run,
           pins_missed);
    arena_free(&arena);
    return trial.recognizer ? 0 : 2;
}
