// zgc run: decides inputs with the same runtime and the same output as a generated main.
#include "cli/command.h"
#include "runtime/driver/driver.h"
#include "tables/tables.h"

#include <time.h>
#include <unistd.h>

typedef struct {
    zg_driver driver;
    time_t last_shown;
} Watcher;

// At most once a second, and not in the first.
static void show_progress(void *context, uint64_t steps) {
    Watcher *watcher = context;
    time_t now = time(NULL);
    if (now <= watcher->last_shown)
        return;
    watcher->last_shown = now;
    watcher->driver.has_progress_line = true;
    fprintf(stderr, "\rworking: %llu million steps", (unsigned long long)(steps / 1000000));
}

// The runtime takes zero for "the default", which is not what a user would mean by it.
static bool option_limit(Job *job, const Options *options, Flag flag, uint64_t *limit) {
    if (!option_number(job, options, flag, limit))
        return false;
    if (!options->values[flag] || *limit)
        return true;
    report_error(job, (Span){0}, "%s must be at least 1", flag == FLAG_MEMORY ? "--memory" : "--steps");
    return false;
}

static ExitStatus run(Job *job, const Options *options) {
    int engine = option_engine(job, options);
    uint64_t memory = 0, steps = 0;
    if (engine < 0 || !option_limit(job, options, FLAG_MEMORY, &memory) ||
        !option_limit(job, options, FLAG_STEPS, &steps))
        return EXIT_ERROR;
    if (options->values[FLAG_ESCAPED] && !options->values[FLAG_LINES]) {
        report_error(job, (Span){0}, "--escaped needs --lines");
        return EXIT_ERROR;
    }
    const Spec *spec = load_spec(job, options, 0);
    const Recognizer *recognizer = spec ? recognizer_build(job, spec, (recog_engine)engine) : NULL;
    if (!recognizer)
        return EXIT_ERROR;

    bool names_inputs = options->operands.count > 1, is_interactive = !names_inputs && isatty(STDIN_FILENO);
    Watcher watcher = {.last_shown = time(NULL) + 1};
    watcher.driver = (zg_driver){
        .grammar = &recognizer->grammar,
        .program = "zgc",
        .options = {.engine = (recog_engine)engine,
                    .memory_limit = memory == (size_t)memory ? (size_t)memory : SIZE_MAX,
                    .step_limit = steps,
                    .progress = isatty(STDERR_FILENO) ? show_progress : NULL,
                    .context = &watcher},
        .by_lines = is_interactive || options->values[FLAG_LINES],
        .is_escaped = options->values[FLAG_ESCAPED] != NULL,
        .shows_stats = options->values[FLAG_STATS] != NULL,
        .is_interactive = is_interactive,
        .has_colour = wants_colour(stdout),
    };
    if (is_interactive)
        fputs("Type one input a line. Ctrl-D ends.\n", stderr);
    if (!names_inputs)
        zg_drive_file(&watcher.driver, "-");
    if (is_interactive)
        fputc('\n', stderr);
    for (size_t i = 1; i < options->operands.count; i++) {
        Operand input = options->operands.items[i];
        (input.is_string ? zg_drive_string : zg_drive_file)(&watcher.driver, input.text);
    }
    return (ExitStatus)watcher.driver.exit_status;
}

const Command run_command = {
    .name = "run",
    .usage = "SPEC [FILE... | -s STRING] [--lines [--escaped]] [--engine E] [--memory BYTES] [--steps N] [--stats]",
    .summary = "Prints accept, reject or undecided for each input.",
    .details = "With no input named it reads standard input, and at a terminal decides each line as it is typed.\n"
               "  -s STRING         an input; may be repeated\n"
               "  --lines           each line is an input\n"
               "  --escaped         with --lines: read them as 'zgc sample' and 'zgc list' print them\n"
               "  --engine E        auto (default), logspace, chart or stream\n"
               "  --memory BYTES    the most working memory (default: 1 GiB)\n"
               "  --steps N         the most steps for one input (default: under a minute's work)\n"
               "  --stats           add the engine, the steps and the peak memory to each line\n",
    .flags = TAKES(FLAG_STRING) | TAKES(FLAG_LINES) | TAKES(FLAG_ESCAPED) | TAKES(FLAG_ENGINE) | TAKES(FLAG_MEMORY) |
             TAKES(FLAG_STEPS) | TAKES(FLAG_STATS),
    .spec_count = 1,
    .takes_inputs = true,
    .run = run,
};
