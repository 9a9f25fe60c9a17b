// zgc sample: random members of the language.
#include "cli/search.h"
#include "workbench/sample/sampler.h"

#include <inttypes.h>

static ExitStatus sample(Job *job, const Options *options) {
    SampleRequest request = {.count = 10, .length = UNBOUNDED};
    Budget budget;
    if (!option_number(job, options, FLAG_COUNT, &request.count) ||
        !option_number(job, options, FLAG_LENGTH, &request.length) ||
        !option_number(job, options, FLAG_SEED, &request.seed) || !budget_from_options(job, options, &budget))
        return EXIT_ERROR;
    if (options->values[FLAG_LENGTH])
        request.length = least_of(request.length, UNBOUNDED - 1);
    const Spec *spec = load_spec(job, options, 0);
    Language language;
    if (!spec || !require_one_way(job, spec, "sample") || !language_open(job, spec, &language))
        return EXIT_ERROR;
    Answer answer = print_samples(&language, request, &budget);
    if (answer == ANSWER_UNDECIDED)
        print_note("undecided: %s", budget.stopped);
    else if (answer == ANSWER_NO && request.length == UNBOUNDED)
        print_note("the language is empty");
    else if (answer == ANSWER_NO)
        print_note("the language has no member of length %" PRIu64, request.length);
    return answer == ANSWER_YES ? EXIT_DONE : answer == ANSWER_NO ? EXIT_REJECTED : EXIT_UNDECIDED;
}

const Command sample_command = {
    .name = "sample",
    .usage = "SPEC [--count N] [--length N] [--seed N]",
    .summary = "Print random members of the language, one a line.",
    .details = "  --count N         how many (default 10); they repeat only when there are no more\n"
               "  --length N        their exact length in symbols (default: any, mostly short)\n"
               "  --seed N          the same seed gives the same samples (default 0)\n" BUDGET_HELP,
    .flags = TAKES(FLAG_COUNT) | TAKES(FLAG_LENGTH) | TAKES(FLAG_SEED) | BUDGET_FLAGS,
    .spec_count = 1,
    .run = sample,
};
