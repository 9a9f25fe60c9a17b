#include "cli/command.h"

#include "base/files.h"
#include "read/read.h"

const Spec *load_spec(Job *job, const Options *options, size_t operand) {
    const char *const *values = options->values;
    ReadOptions reading = {values[FLAG_FROM], values[FLAG_START], values[FLAG_ACCEPT_BY], values[FLAG_INPUT],
                           values[FLAG_CAPTURE]};
    return read_spec(job, options->operands.items[operand].text, reading);
}

ExitStatus write_output(Job *job, const Options *options, const Text *content) {
    OutputFile file = {options->values[FLAG_OUTPUT], content};
    return write_files(job, &file, 1) ? EXIT_DONE : EXIT_ERROR;
}
