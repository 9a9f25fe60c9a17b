// Picks the command, checks its operands and runs it.
#include "base/files.h"
#include "cli/command.h"

#include <errno.h>
#include <signal.h>
#include <string.h>

static const Command *const commands[] = {&generate_command,
                                          &run_command,
                                          &check_command,
                                          &convert_command,
                                          &explain_command,
                                          &sample_command,
                                          &list_command,
                                          &empty_command,
                                          &diff_command,
                                          &draw_command,
                                          NULL};

static const char shared_help[] =
    "\nReading a spec:\n"
    "  --from FORMAT     zg, abnf, jff, cfg or y (default: by the file's extension)\n"
    "  --start NAME      the start symbol\n"
    "  --accept-by MODE  final-state (default) or empty-stack, for a JFLAP automaton\n"
    "  --input KIND      utf8 (default) or bytes, for ABNF\n"
    "\nExit status: 0 done or all accepted, 1 rejected or different, 2 error, 3 undecided.\n";

static const Command *find_command(const char *word) {
    for (const Command *const *command = commands; word && *command; command++)
        if ((*command)->name && !strcmp((*command)->name, word))
            return *command;
    return commands[0];
}

static void print_help(FILE *out, const Command *command, const char *title) {
    fprintf(out, "Usage: %s %s\n%s\n\n%s", title, command->usage, command->summary, command->details);
    if (!command->name) {
        fputs("\nOther commands, each with its own --help:\n", out);
        for (const Command *const *other = commands + 1; *other; other++)
            fprintf(out, "  zgc %-8s %s\n", (*other)->name, (*other)->summary);
    }
    fputs(shared_help, out);
}

// Moves the specs to the front, past any -s that came before them.
static bool check_operands(Job *job, const Command *command, const char *title, Options *options) {
    Operand *operands = options->operands.items;
    size_t specs = 0;
    for (size_t i = 0; i < options->operands.count && specs < command->spec_count; i++)
        if (!operands[i].is_string) {
            Operand spec = operands[i];
            memmove(operands + specs + 1, operands + specs, (i - specs) * sizeof spec);
            operands[specs++] = spec;
        }
    if (specs < command->spec_count)
        report_error(job, (Span){0}, "'%s' needs %s", title, command->spec_count == 1 ? "a spec" : "two specs");
    else if (options->operands.count == specs || command->takes_inputs)
        return true;
    else if (!command->name && !strchr(operands[0].text, '.'))
        report_error(job, (Span){0}, "there is no command '%s'; see 'zgc --help'", operands[0].text);
    else
        report_error(job, (Span){0}, "unexpected argument '%s'", operands[specs].text);
    report_hint(job, "usage: %s %s", title, command->usage);
    return false;
}

static bool outputs_spare_the_spec(Job *job, const Options *options) {
    const char *spec = options->operands.items[0].text;
    if (!is_same_file(spec, options->values[FLAG_OUTPUT]) && !is_same_file(spec, options->values[FLAG_HEADER]))
        return true;
    report_error(job, (Span){0}, "the output would overwrite the spec '%s'", spec);
    return false;
}

static ExitStatus dispatch(Job *job, char **arguments) {
    const Command *command = find_command(arguments[0]);
    const char *title = command->name ? arena_printf(job->arena, "zgc %s", command->name) : "zgc";
    Options options = {0};
    if (!arguments[0]) {
        print_help(stderr, command, title);
        return EXIT_ERROR;
    }
    if (!parse_options(job, arguments + (command->name != NULL), title, command->flags, &options))
        return EXIT_ERROR;
    if (options.values[FLAG_HELP])
        print_help(stdout, command, title);
    else if (options.values[FLAG_VERSION])
        puts("zgc " ZGC_VERSION);
    else if (check_operands(job, command, title, &options) && outputs_spare_the_spec(job, &options))
        return command->run(job, &options);
    else
        return EXIT_ERROR;
    return EXIT_DONE;
}

int main(int argc, char **argv) {
    signal(SIGXFSZ, SIG_IGN); // a file size limit is then a write error like any other
    Arena arena = {0};
    Job job = {.arena = &arena, .messages = stderr, .colour = wants_colour(stderr)};
    ExitStatus status = dispatch(&job, argv + (argc > 0));
    if ((fflush(stdout) || ferror(stdout)) && status != EXIT_ERROR) {
        report_error(&job, (Span){0}, "cannot write to standard output: %s", strerror(errno));
        status = EXIT_ERROR;
    }
    arena_free(&arena);
    return (int)status;
}
