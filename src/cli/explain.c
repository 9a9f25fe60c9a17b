// zgc explain: why one input is accepted, or why not.
#include "base/files.h"
#include "base/limits.h"
#include "cli/search.h"
#include "workbench/explain/explanation.h"

#include <sys/ioctl.h>
#include <unistd.h>

typedef enum { FORMAT_TEXT, FORMAT_DOT, FORMAT_JSON } Format;

static size_t output_columns(void) {
    struct winsize size;
    return !ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) && size.ws_col ? size.ws_col : 120;
}

static bool read_input(Job *job, const Options *options, Text *input) {
    if (options->operands.count != 2) {
        report_error(job, (Span){0}, "'zgc explain' takes one input: a file, '-' for standard input, or -s STRING");
        return false;
    }
    Operand operand = options->operands.items[1];
    if (operand.is_string)
        text_puts(input, operand.text);
    return operand.is_string || read_file(job, operand.text, LIMIT_DERIVATION, input);
}

static ExitStatus explain_input(Job *job, const Options *options) {
    int format = option_choice(job, options, FLAG_FORMAT, (const char *const[]){"text", "dot", "json", NULL});
    Budget budget;
    Text input = {.arena = job->arena}, out = {.arena = job->arena};
    if (format < 0 || !budget_from_options(job, options, &budget))
        return EXIT_ERROR;
    const Spec *spec = load_spec(job, options, 0);
    if (!spec || !read_input(job, options, &input))
        return EXIT_ERROR;
    const Explanation *explanation = explain(job, spec, text_string(&input), input.length, &budget);
    if (!explanation)
        return EXIT_ERROR;
    if (format == FORMAT_TEXT)
        explanation_as_text(&out, explanation, output_columns());
    else if (format == FORMAT_DOT)
        explanation_as_dot(&out, explanation);
    else
        explanation_as_json(&out, explanation);
    if (write_output(job, options, &out) != EXIT_DONE)
        return EXIT_ERROR;
    Answer verdict = explanation->verdict;
    return verdict == ANSWER_YES ? EXIT_DONE : verdict == ANSWER_NO ? EXIT_REJECTED : EXIT_UNDECIDED;
}

const Command explain_command = {
    .name = "explain",
    .usage = "SPEC (FILE | -s STRING) [--format text|dot|json]",
    .summary = "Show the tree or run that accepts an input, or why there is none.",
    .details = "  -s STRING         the input, in place of a file\n"
               "  --format FORMAT   text (default), dot for Graphviz, or json\n" BUDGET_HELP,
    .flags = TAKES(FLAG_STRING) | TAKES(FLAG_FORMAT) | BUDGET_FLAGS,
    .spec_count = 1,
    .takes_inputs = true,
    .run = explain_input,
};
