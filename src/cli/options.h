// The command line, parsed. Each command names the flags that it takes; any other is a usage error.
#pragma once

#include "base/diagnostics.h"

typedef enum {
    FLAG_OUTPUT,
    FLAG_DEFINES,
    FLAG_HEADER,
    FLAG_MAIN,
    FLAG_PREFIX,
    FLAG_ENGINE,
    FLAG_CAPTURE,
    FLAG_STRING,
    FLAG_LINES,
    FLAG_ESCAPED,
    FLAG_MEMORY,
    FLAG_STEPS,
    FLAG_STATS,
    FLAG_STATES,
    FLAG_TO,
    FLAG_FORMAT,
    FLAG_COUNT,
    FLAG_LENGTH,
    FLAG_SEED,
    FLAG_COVER,
    FLAG_RULES,
    FLAG_MAX_LENGTH,
    FLAG_FROM,
    FLAG_START,
    FLAG_ACCEPT_BY,
    FLAG_INPUT,
    FLAG_HELP,
    FLAG_VERSION,
    FLAG_TOTAL
} Flag;
#define TAKES(flag) (1U << (flag))

typedef struct {
    const char *text;
    bool is_string; // given with -s
} Operand;

typedef struct {
    const char *values[FLAG_TOTAL]; // null when absent, and "" for a switch that is present
    VEC(Operand) operands;          // specs, files and -s strings, in order
} Options;

// The flags for reading a spec, --help and --version are always allowed.
bool parse_options(Job *job, char **arguments, const char *command, unsigned allowed, Options *options);

// Leaves `number` as it is when the flag is absent. False after an error.
bool option_number(Job *job, const Options *options, Flag flag, uint64_t *number);
// The index of the flag's value in a null-ended list, 0 when absent, or -1 after an error.
int option_choice(Job *job, const Options *options, Flag flag, const char *const *choices);
int option_engine(Job *job, const Options *options); // a recog_engine, or -1 after an error
