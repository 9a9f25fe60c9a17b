// The main job: a spec in, a C recognizer out.
#include "base/files.h"
#include "cli/command.h"
#include "emit/emit.h"

#include <ctype.h>
#include <string.h>

static bool is_name_character(char character) {
    return isalnum((unsigned char)character) || character == '_';
}

static size_t without_extension(const char *path) {
    const char *name = base_name(path), *dot = strrchr(name, '.');
    return dot && dot != name ? (size_t)(dot - path) : strlen(path);
}

static const char *prefix_from_path(Arena *arena, const char *path) {
    const char *name = base_name(path);
    char *stem = arena_copy(arena, name, without_extension(name));
    for (char *character = stem; *character; character++)
        if (!is_name_character(*character))
            *character = '_';
    return isalpha((unsigned char)*stem) ? stem : arena_printf(arena, "recog_%s", stem);
}

static const char *choose_prefix(Job *job, const Options *options, const char *output) {
    const char *prefix = options->values[FLAG_PREFIX], *rest = prefix;
    if (!prefix)
        return output ? prefix_from_path(job->arena, output) : "recog";
    while (is_name_character(*rest))
        rest++;
    if (*prefix && !*rest && !isdigit((unsigned char)*prefix))
        return prefix;
    report_error(job, (Span){0}, "--prefix takes a C identifier, not '%s'", prefix);
    return NULL;
}

static bool choose_header(Job *job, const Options *options, const char *output, const char **header) {
    *header = options->values[FLAG_HEADER];
    if (!*header && options->values[FLAG_DEFINES] && output)
        *header = arena_printf(job->arena, "%.*s.h", (int)without_extension(output), output);
    if (!*header && options->values[FLAG_DEFINES])
        report_error(job, (Span){0}, "-d writes the header beside the output, so it needs -o FILE");
    else if (is_same_file(*header, output) || is_same_file(*header, options->operands.items[0].text))
        report_error(job, (Span){0}, "the header '%s' would overwrite the output or the spec", *header);
    else
        return true;
    return false;
}

static ExitStatus generate(Job *job, const Options *options) {
    const char *output = options->values[FLAG_OUTPUT], *header_path;
    if (!output) {
        report_error(job, (Span){0}, "no output file is named");
        report_hint(job, "add '-o recog.c', or '-o -' for standard output; 'zgc --help' lists the other commands");
        return EXIT_ERROR;
    }
    if (!strcmp(output, "-"))
        output = NULL;
    int engine = option_engine(job, options);
    EmitOptions emitting = {choose_prefix(job, options, output), base_name(options->operands.items[0].text),
                            options->values[FLAG_MAIN] != NULL};
    if (engine < 0 || !emitting.prefix || !choose_header(job, options, output, &header_path))
        return EXIT_ERROR;

    const Spec *spec = load_spec(job, options, 0);
    const Recognizer *recognizer = spec ? recognizer_with_nodes(job, spec, (recog_engine)engine) : NULL;
    if (!recognizer)
        return EXIT_ERROR;
    Text source = {.arena = job->arena}, header = {.arena = job->arena};
    emit_source(&source, recognizer, emitting);
    emit_header(&header, recognizer, emitting);
    OutputFile files[] = {{output, &source}, {header_path, &header}};
    return write_files(job, files, header_path ? 2 : 1) ? EXIT_DONE : EXIT_ERROR;
}

const Command generate_command = {
    .usage = "SPEC -o FILE [-d | --header FILE] [--main] [--prefix NAME] [--engine E] [--capture RULES]",
    .summary = "Writes a self-contained C recognizer for a grammar or machine with counters.",
    .details = "  -o FILE           the C file to write, or - for standard output\n"
               "  -d                also write a header beside it\n"
               "  --header FILE     also write a header, to FILE\n"
               "  --main            add a main that works like 'zgc run'\n"
               "  --prefix NAME     the start of every external name (default: the output's stem)\n"
               "  --engine E        emit only logspace, chart or stream (default: auto, with all three)\n"
               "  --capture RULES   report these rules, with commas between, or all, as nodes\n"
               "  --help, --version\n",
    .flags = TAKES(FLAG_OUTPUT) | TAKES(FLAG_DEFINES) | TAKES(FLAG_HEADER) | TAKES(FLAG_MAIN) | TAKES(FLAG_PREFIX) |
             TAKES(FLAG_ENGINE) | TAKES(FLAG_CAPTURE),
    .spec_count = 1,
    .run = generate,
};
