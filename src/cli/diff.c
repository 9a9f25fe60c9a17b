// zgc diff: a string that only one of two specs accepts.
#include "cli/search.h"
#include "read/read.h"
#include "syntax/spelling.h"
#include "workbench/compare/probe.h"

#include <inttypes.h>
#include <string.h>

enum { DEFAULT_LONGEST = 1000 };

// A flag that only the other spec's format takes, such as --accept-by, is meant for the other spec.
static const Spec *load_side(Job *job, const Options *options, size_t side) {
    const char *const *values = options->values;
    ReadOptions given = {.from = values[FLAG_FROM], .accept_by = values[FLAG_ACCEPT_BY], .input = values[FLAG_INPUT]};
    ReadOptions own = read_options_for(options->operands.items[side].text, given);
    ReadOptions other = read_options_for(options->operands.items[!side].text, given);
    Options kept = *options;
    if (other.accept_by)
        kept.values[FLAG_ACCEPT_BY] = own.accept_by;
    if (other.input)
        kept.values[FLAG_INPUT] = own.input;
    return load_spec(job, &kept, side);
}

static bool open_both(Job *job, const Options *options, Language languages[2]) {
    const Spec *first = load_side(job, options, 0), *second = load_side(job, options, 1);
    if (!first || !second)
        return false;
    if (first->input == second->input)
        return language_open(job, first, &languages[0]) && language_open(job, second, &languages[1]);
    report_error(job, (Span){0}, "the first spec reads %s and the second %s, so their strings can't be compared",
                 input_kind_names[first->input], input_kind_names[second->input]);
    return false;
}

static ExitStatus print_difference(Job *job, const Options *options, const Language languages[2],
                                   Difference difference) {
    const char *path = options->operands.items[difference.side].text;
    Text name = {.arena = job->arena};
    spell_text(&name, path, strlen(path));
    print_word(languages[difference.side].spec, difference.word);
    print_note("only %s accepts %s", text_string(&name), difference.word.count ? "this string" : "the empty string");
    if (difference.word.count > difference.clear)
        print_note("it may not be the shortest: the search of all strings ended before length %" PRIu64,
                   difference.clear);
    return EXIT_REJECTED;
}

static ExitStatus diff(Job *job, const Options *options) {
    bool is_bounded = options->values[FLAG_MAX_LENGTH];
    uint64_t longest = DEFAULT_LONGEST;
    Budget budget;
    Language languages[2];
    if (!option_number(job, options, FLAG_MAX_LENGTH, &longest) || !budget_from_options(job, options, &budget) ||
        !open_both(job, options, languages))
        return EXIT_ERROR;
    Budget probing = budget;
    probing.steps /= 2;
    if (!is_bounded && !options->values[FLAG_STEPS])
        budget.steps /= 2; // all of it would be spent whenever there is no difference
    Difference difference;
    Answer answer = find_difference(languages, least_of(longest, UNBOUNDED - 1), &budget, &difference);
    if (answer != ANSWER_NO || !is_bounded) {
        Referee referee = referee_of(languages, &probing);
        if (answer == ANSWER_YES && only_accepts(&referee, difference.side, difference.word, &probing) == ANSWER_NO) {
            puts("undecided (the recognizers contradict the search, which is a bug in zgc)");
            return EXIT_UNDECIDED;
        }
        if (answer == ANSWER_YES ||
            probe_for_difference(&referee, is_bounded ? longest : UNBOUNDED, &probing, &difference))
            return print_difference(job, options, languages, difference);
    }
    // With no length asked for, as far as the budget goes is far enough.
    bool is_done = answer == ANSWER_NO || (!is_bounded && difference.clear);
    if (!is_done)
        printf("undecided (%s)\n", budget.stopped);
    if (difference.clear)
        printf("no difference up to length %" PRIu64 "\n", difference.clear - 1);
    return is_done ? EXIT_DONE : EXIT_UNDECIDED;
}

const Command diff_command = {
    .name = "diff",
    .usage = "SPEC SPEC [--max-length N]",
    .summary = "Print a string that only one of two specs accepts, a shortest if it can.",
    .details = "It tries all short strings, and then longer ones through each alternative of each spec.\n"
               "  --max-length N    consider no longer string, and say undecided unless all were tried\n" BUDGET_HELP,
    .flags = TAKES(FLAG_MAX_LENGTH) | BUDGET_FLAGS,
    .spec_count = 2,
    .run = diff,
};
