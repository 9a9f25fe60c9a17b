// What the commands that search a language share: their budget, and how they speak beside their output.
#pragma once

#include "cli/command.h"
#include "workbench/search/budget.h"

#define BUDGET_FLAGS (TAKES(FLAG_STEPS) | TAKES(FLAG_MEMORY))
#define BUDGET_HELP                                                                                                    \
    "  --steps N         the work to spend before saying undecided (default 200000000)\n"                              \
    "  --memory BYTES    the memory to spend (default 805306368)\n"

// Each returns false after an error.
bool budget_from_options(Job *job, const Options *options, Budget *budget);
bool require_one_way(Job *job, const Spec *spec, const char *command);

// A line on standard error, after all that was printed so far. Its text must be escaped already.
void print_note(const char *format, ...) __attribute__((format(printf, 1, 2)));
