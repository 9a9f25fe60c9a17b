// The commands, one file each, and what they share. main.c lists them.
#pragma once

#include "base/text.h"
#include "cli/options.h"
#include "syntax/spec.h"

typedef enum { EXIT_DONE, EXIT_REJECTED, EXIT_ERROR, EXIT_UNDECIDED } ExitStatus;

typedef struct {
    const char *name;    // null for the main job, which has no word
    const char *usage;   // what follows the name
    const char *summary; // one line for the list of commands
    const char *details; // the flags, for the command's own --help
    unsigned flags;
    unsigned spec_count; // the operands start with this many specs
    bool takes_inputs;   // and files or strings may follow
    ExitStatus (*run)(Job *job, const Options *options);
} Command;

extern const Command generate_command, run_command, check_command, convert_command, explain_command, sample_command,
    list_command, empty_command, diff_command, draw_command;

// Reads the spec that an operand names. Null after an error.
const Spec *load_spec(Job *job, const Options *options, size_t operand);
// Writes to -o, or to standard output without it.
ExitStatus write_output(Job *job, const Options *options, const Text *content);
