// zgc list: all the members up to a length, in order.
#include "base/limits.h"
#include "cli/search.h"
#include "syntax/print.h"
#include "workbench/sample/members.h"

#include <inttypes.h>

static bool print_member(void *language, Word word) {
    return print_word(((const Language *)language)->spec, word);
}

static void note_large_classes(Job *job, const Spec *spec, const SymbolClasses *alphabet, const bool *is_met) {
    for (size_t i = 0; i < alphabet->classes.count; i++) {
        SymbolClass class = alphabet->classes.items[i];
        if (!is_met[i] || class.size <= LIMIT_LISTED_CLASS)
            continue;
        Text text = {.arena = job->arena};
        print_terminal(&text, spec, (Terminal){&class.members, 1, 1});
        print_note("note: the large class %s is sampled: its first, plainest and last symbol stand for all %" PRIu64,
                   text_string(&text), class.size);
    }
}

static ExitStatus list(Job *job, const Options *options) {
    Language language;
    Walk walk = {.visit = print_member, .context = &language};
    Budget budget;
    if (!options->values[FLAG_MAX_LENGTH]) {
        report_error(job, (Span){0}, "'zgc list' needs --max-length N");
        return EXIT_ERROR;
    }
    if (!option_number(job, options, FLAG_MAX_LENGTH, &walk.longest) || !budget_from_options(job, options, &budget))
        return EXIT_ERROR;
    walk.longest = least_of(walk.longest, UNBOUNDED - 1);
    const Spec *spec = load_spec(job, options, 0);
    if (!spec || !language_open(job, spec, &language))
        return EXIT_ERROR;
    SymbolClasses alphabet = symbol_classes_of(language.form, NULL, &budget);
    symbol_classes_thin_out(&alphabet, job->arena);
    walk.class_is_met = NEW_ARRAY(job->arena, bool, alphabet.classes.count);
    bool is_whole = members_walk(&language, &alphabet, &walk, &budget);
    note_large_classes(job, spec, &alphabet, walk.class_is_met);
    if (!is_whole)
        print_note("undecided at length %" PRIu64 ": %s", walk.length, budget.stopped);
    return is_whole ? EXIT_DONE : EXIT_UNDECIDED;
}

const Command list_command = {
    .name = "list",
    .usage = "SPEC --max-length N",
    .summary = "Print all members up to a length, by length and then by code point.",
    .details = "  --max-length N    in symbols; of a class of more than 128 symbols, three are listed\n" BUDGET_HELP,
    .flags = TAKES(FLAG_MAX_LENGTH) | BUDGET_FLAGS,
    .spec_count = 1,
    .run = list,
};
