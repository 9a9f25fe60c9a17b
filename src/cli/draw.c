// zgc draw: a picture of the spec, or a page of them.
#include "workbench/draw/draw.h"
#include "cli/search.h"
#include "pipeline.h"
#include "read/suggest.h"
#include "syntax/uses.h"

#include <string.h>
#include <strings.h>

typedef enum { FORMAT_SVG, FORMAT_DOT, FORMAT_HTML } Format;
enum { TALL_PICTURE = 32767 }; // the most that common renderers take

static bool names_web_page(const char *path) {
    const char *extension = path ? strrchr(path, '.') : NULL;
    return extension && (!strcasecmp(extension, ".html") || !strcasecmp(extension, ".htm"));
}

// A Format, or -1 after an error.
static int format_for(Job *job, const Options *options, const Spec *spec) {
    static const char *const names[] = {"svg", "dot", "html", NULL};
    int picture = spec->machine ? FORMAT_DOT : FORMAT_SVG;
    if (!options->values[FLAG_FORMAT])
        return names_web_page(options->values[FLAG_OUTPUT]) ? FORMAT_HTML : picture;
    int format = option_choice(job, options, FLAG_FORMAT, names);
    if (format < 0 || format == picture || format == FORMAT_HTML)
        return format;
    report_error(job, (Span){0}, "a %s is drawn as %s or html, not as %s", spec->machine ? "machine" : "grammar",
                 names[picture], names[format]);
    if (spec->machine)
        report_hint(job, "Graphviz makes SVG of it: zgc draw SPEC | dot -Tsvg");
    return -1;
}

// The next name of a list with commas between. In angle brackets it may hold commas itself.
static const char *take_name(Arena *arena, const char **list) {
    const char *start = *list, *close = *start == '<' ? strchr(start, '>') : NULL;
    bool is_bracketed = close && (!close[1] || close[1] == ',');
    const char *end = is_bracketed ? close + 1 : start + strcspn(start, ",");
    *list = *end ? end + 1 : NULL;
    return is_bracketed ? arena_copy(arena, start + 1, (size_t)(close - start - 1))
                        : arena_copy(arena, start, (size_t)(end - start));
}

static bool find_named_rules(Job *job, const Spec *grammar, const char *list, Indexes *rules) {
    Interner names = {.arena = job->arena};
    EACH (rule, grammar->rules)
        intern(&names, rule->name, strlen(rule->name));
    bool *is_chosen = NEW_ARRAY(job->arena, bool, grammar->rules.count), are_known = true;
    while (list) {
        const char *name = take_name(job->arena, &list);
        uint32_t rule = intern_find(&names, name, strlen(name));
        if (rule == NONE) {
            report_error(job, (Span){0}, "--rules: '%s' has no rule '%s'", grammar->source->path, name);
            suggest_from(job, name, &names);
            are_known = false;
        } else if (!is_chosen[rule]) {
            is_chosen[rule] = true;
            PUSH(job->arena, *rules, rule);
        }
    }
    return are_known;
}

static bool choose_rules(Job *job, const Spec *spec, const char *list, Indexes *rules) {
    if (spec->machine && list)
        report_error(job, (Span){0}, "--rules takes a grammar, and '%s' is a machine", spec->source->path);
    if (spec->machine)
        return !list;
    if (list)
        return find_named_rules(job, spec, list, rules);
    PUSH(job->arena, *rules, spec->start);
    for (uint32_t rule = 0; rule < spec->rules.count; rule++)
        if (rule != spec->start)
            PUSH(job->arena, *rules, rule);
    return true;
}

static ExitStatus draw(Job *job, const Options *options) {
    const Spec *spec = load_spec(job, options, 0);
    if (!spec || (first_sized_item(spec) && !spec_in_normal_form(job, spec))) // it reports a cycle through one
        return EXIT_ERROR;
    Indexes rules = {0};
    int format = format_for(job, options, spec);
    if (format < 0 || !choose_rules(job, spec, options->values[FLAG_RULES], &rules))
        return EXIT_ERROR;
    Text picture = {.arena = job->arena};
    long height = 0;
    if (format == FORMAT_SVG)
        height = draw_picture(&picture, spec, rules);
    else if (format == FORMAT_DOT)
        draw_machine(&picture, spec);
    else if (spec->machine)
        draw_machine_page(&picture, spec);
    else
        draw_grammar_page(&picture, spec, rules);
    if (height > TALL_PICTURE)
        print_note("note: the picture is %ld pixels high; --rules draws a part, and --format html a linked page",
                   height);
    return write_output(job, options, &picture);
}

const Command draw_command = {
    .name = "draw",
    .usage = "SPEC [-o FILE] [--format FORMAT] [--rules NAMES]",
    .summary = "Draw a grammar as railroad diagrams, or a machine as a graph, or either as a web page.",
    .details = "  -o FILE           where to write it (default: standard output)\n"
               "  --format FORMAT   svg for a grammar or dot for a machine (default), or html (default for FILE.html)\n"
               "  --rules NAMES     only these rules, with commas between\n",
    .flags = TAKES(FLAG_OUTPUT) | TAKES(FLAG_FORMAT) | TAKES(FLAG_RULES),
    .spec_count = 1,
    .run = draw,
};
