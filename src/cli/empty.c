// zgc empty: whether the language has any member, and if so, one.
#include "cli/search.h"
#include "workbench/sample/emptiness.h"

static ExitStatus decide_emptiness(Job *job, const Options *options) {
    Budget budget;
    const Spec *spec = budget_from_options(job, options, &budget) ? load_spec(job, options, 0) : NULL;
    const BinaryForm *form =
        spec && require_one_way(job, spec, "empty") ? form_from_spec(job, spec, SYMBOL_FLIP) : NULL;
    if (!form)
        return EXIT_ERROR;
    Word witness = {0};
    Answer answer = find_member(form, &budget, job->arena, &witness);
    if (answer == ANSWER_UNDECIDED) {
        printf("undecided (%s)\n", budget.stopped);
        return EXIT_UNDECIDED;
    }
    puts(answer == ANSWER_YES ? "nonempty" : "empty");
    if (answer == ANSWER_YES)
        print_word(spec, witness);
    return EXIT_DONE;
}

const Command empty_command = {
    .name = "empty",
    .usage = "SPEC",
    .summary = "Print 'empty', or 'nonempty' and a member of the language.",
    .details = BUDGET_HELP,
    .flags = BUDGET_FLAGS,
    .spec_count = 1,
    .run = decide_emptiness,
};
