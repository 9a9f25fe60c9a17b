#include "cli/search.h"

#include "base/limits.h"
#include "syntax/machine.h"

bool budget_from_options(Job *job, const Options *options, Budget *budget) {
    uint64_t steps = 0, memory = 0;
    if (!option_number(job, options, FLAG_STEPS, &steps) || !option_number(job, options, FLAG_MEMORY, &memory))
        return false;
    *budget = (Budget){steps ? least_of(steps, INT64_MAX) : LIMIT_WORKBENCH_STEPS,
                       memory ? least_of(memory, SIZE_MAX / 2) : LIMIT_WORKBENCH_MEMORY, job->arena, NULL};
    return true;
}

bool require_one_way(Job *job, const Spec *spec, const char *command) {
    const char *reason = reason_to_simulate(spec);
    bool is_two_way = spec->machine && spec->machine->head_reversals.count;
    if (!reason && !is_two_way)
        return true;
    if (is_two_way)
        report_error(job, (Span){0}, "'zgc %s' takes a grammar or a one-way machine, and this machine is two-way",
                     command);
    else
        report_error(job, (Span){0}, "'zgc %s' needs a grammar, and a machine with %s has none", command, reason);
    report_hint(job, "run, check, explain, list, diff and draw take it");
    return false;
}

void print_note(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    fflush(stdout);
    fputs("zgc: ", stderr);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
    va_end(arguments);
}
