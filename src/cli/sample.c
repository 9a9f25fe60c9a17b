// zgc sample: random members of the language, or members that cover its spec.
#include "cli/search.h"
#include "workbench/cover/cover.h"
#include "workbench/sample/sampler.h"

#include <inttypes.h>

static const char *why_uncovered(const Spec *spec, const Alternative *alternative, Answer answer) {
    if (answer == ANSWER_UNDECIDED)
        return "none was found within the budget";
    return spec->has_words && !alternative->rewrites.count ? "no member uses it, unless inside a %word or a difference"
                                                           : "no member uses it";
}

static ExitStatus cover(Job *job, const Spec *spec, SampleRequest request, Budget *budget) {
    Alternatives alternatives;
    const Recognizer *recognizer = recognizer_build(job, spec, RECOG_AUTO);
    if (!recognizer || !alternatives_of(job, spec, &alternatives))
        return EXIT_ERROR;
    if (!request.count)
        return EXIT_DONE;
    const Answer *answers =
        print_cover(&alternatives, (CoverRequest){spec, recognizer, request.count, request.seed}, budget);
    size_t counts[ANSWER_UNDECIDED + 1] = {0};
    for (size_t i = 0; i < alternatives.all.count && !ferror(stdout); i++) {
        const Alternative *alternative = &alternatives.all.items[i];
        counts[answers[i]]++;
        if (answers[i] != ANSWER_YES)
            print_note("no string for `%s`: %s", alternative->label, why_uncovered(spec, alternative, answers[i]));
    }
    return counts[ANSWER_UNDECIDED] ? EXIT_UNDECIDED : counts[ANSWER_YES] ? EXIT_DONE : EXIT_REJECTED;
}

static ExitStatus sample(Job *job, const Options *options) {
    bool covers = options->values[FLAG_COVER];
    SampleRequest request = {.count = covers ? 1 : 10, .length = UNBOUNDED};
    Budget budget;
    if (covers && options->values[FLAG_LENGTH]) {
        report_error(job, (Span){0}, "--cover takes no --length: each string is as long as its alternative needs");
        return EXIT_ERROR;
    }
    if (!option_number(job, options, FLAG_COUNT, &request.count) ||
        !option_number(job, options, FLAG_LENGTH, &request.length) ||
        !option_number(job, options, FLAG_SEED, &request.seed) || !budget_from_options(job, options, &budget))
        return EXIT_ERROR;
    if (options->values[FLAG_LENGTH])
        request.length = least_of(request.length, UNBOUNDED - 1);
    const Spec *spec = load_spec(job, options, 0);
    if (!spec || !require_one_way(job, spec, "sample"))
        return EXIT_ERROR;
    if (covers)
        return cover(job, spec, request, &budget);
    Language language;
    if (!language_open(job, spec, &language))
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
    .usage = "SPEC [--count N] [--length N | --cover] [--seed N]",
    .summary = "Print random members of the language, one a line.",
    .details = "  --count N         how many (default 10); they repeat only when there are no more\n"
               "  --length N        their exact length in symbols (default: any, mostly short)\n"
               "  --cover           a string through each alternative or move; with --count, N through each\n"
               "  --seed N          the same seed gives the same samples (default 0)\n" BUDGET_HELP,
    .flags = TAKES(FLAG_COUNT) | TAKES(FLAG_LENGTH) | TAKES(FLAG_COVER) | TAKES(FLAG_SEED) | BUDGET_FLAGS,
    .spec_count = 1,
    .run = sample,
};
