// zgc check: what kind of spec this is, and what it will cost to run.
#include "base/limits.h"
#include "base/utf8.h"
#include "cli/command.h"
#include "machine/describe.h"
#include "pipeline.h"
#include "syntax/print.h"
#include "words/words.h"
#include "workbench/sample/emptiness.h"

#include <string.h>

// The reader has warned already when the rules alone derive nothing.
static void warn_if_empty(Job *job, const Spec *spec) {
    Job quiet = {.arena = job->arena};
    const BinaryForm *grammar = form_from_spec(&quiet, spec, SYMBOL_FLIP);
    if (!grammar || (!spec->machine && grammar->variables.items[grammar->start].shortest_rewrite == NONE))
        return;
    Budget budget = {LIMIT_WORKBENCH_STEPS / 40, LIMIT_WORKBENCH_MEMORY, job->arena, NULL};
    Word witness;
    if (find_member(grammar, &budget, job->arena, &witness) != ANSWER_NO)
        return;
    if (spec->machine)
        report_warning(job, spec->machine->states.items[spec->machine->start].span,
                       "the language is empty: no run accepts");
    else
        report_warning(job, spec->rules.items[spec->start].span,
                       "the language is empty: no derivation meets the conditions on the counters");
}

// The name as --start takes it, unless that would break the line or hide something.
static void describe_start(Text *out, const Spec *grammar) {
    const char *name = grammar->rules.items[grammar->start].name, *at = name, *end = name + strlen(name);
    uint32_t c;
    for (size_t length; at < end && (length = utf8_decode(at, end, &c)) && !is_invisible(c);)
        at += length;
    text_puts(out, "start rule: ");
    if (at == end)
        text_puts(out, name);
    else
        print_name(out, name);
    text_putc(out, '\n');
}

static ExitStatus check(Job *job, const Options *options) {
    const Spec *spec = load_spec(job, options, 0);
    const Recognizer *recognizer = spec ? recognizer_with_nodes(job, spec, RECOG_AUTO) : NULL;
    if (!recognizer)
        return EXIT_ERROR;
    warn_if_empty(job, spec);
    Text report = {.arena = job->arena};
    spec_describe_class(&report, job, spec);
    describe_words(&report, job, spec);
    recognizer_describe(&report, recognizer);
    if (!spec->machine)
        describe_start(&report, spec);
    if (options->values[FLAG_STATES])
        recognizer_list_states(&report, recognizer);
    return write_output(job, options, &report);
}

const Command check_command = {
    .name = "check",
    .usage = "SPEC [--states] [--capture RULES]",
    .summary = "Report a spec's errors, its class, its size and what it costs to run.",
    .details = "It warns when it can quickly see that the language is empty.\n"
               "  --states          also print the states of the stream engine's automaton\n"
               "  --capture RULES   say what it costs to report these rules as nodes\n",
    .flags = TAKES(FLAG_STATES) | TAKES(FLAG_CAPTURE),
    .spec_count = 1,
    .run = check,
};
