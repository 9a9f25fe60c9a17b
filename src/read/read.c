// Picks the format, checks the flags against it, and runs its reader.
#include "read/read.h"

#include "base/files.h"
#include "base/limits.h"
#include "read/decode.h"
#include "read/finish.h"

#include <string.h>
#include <strings.h>

typedef struct {
    const char *names[6]; // for --from, and as extensions
    void (*read)(Reader *reader);
} Format;

static const Format formats[] = {
    {{"zg"}, read_zg},
    {{"abnf"}, read_abnf},
    {{"jff", "jflap", "xml"}, read_jflap},
    {{"cfg", "nltk", "pcfg"}, read_nltk},
    {{"fcfg"}, refuse_feature_grammar},
    {{"y", "bison", "yacc", "yy", "ypp"}, read_yacc},
};

static const Format *format_named(const char *name) {
    for (const Format *format = formats; format < formats + LENGTH_OF(formats); format++)
        for (const char *const *known = format->names; *known; known++)
            if (!strcasecmp(*known, name))
                return format;
    return NULL;
}

// Null where neither --from nor the extension names one.
static const Format *format_of(const char *path, ReadOptions options) {
    const char *dot = strrchr(path, '.');
    return format_named(options.from ? options.from : dot ? dot + 1 : "");
}

ReadOptions read_options_for(const char *path, ReadOptions options) {
    const Format *format = format_of(path, options);
    if (!format || format->read != read_abnf)
        options.input = NULL;
    if (!format || format->read != read_jflap)
        options.accept_by = NULL;
    return options;
}

static bool is_either(const char *value, const char *first, const char *second) {
    return !value || !strcmp(value, first) || !strcmp(value, second);
}

static bool check_options(Job *job, const char *path, ReadOptions options) {
    ReadOptions useful = read_options_for(path, options);
    if (options.from && !format_named(options.from))
        report_error(job, (Span){0}, "--from takes zg, abnf, jff, cfg or y, not '%s'", options.from);
    else if (!is_either(options.input, "utf8", "bytes"))
        report_error(job, (Span){0}, "--input takes utf8 or bytes, not '%s'", options.input);
    else if (!is_either(options.accept_by, "final-state", "empty-stack"))
        report_error(job, (Span){0}, "--accept-by takes final-state or empty-stack, not '%s'", options.accept_by);
    else if (options.input != useful.input)
        report_error(job, (Span){0}, "--input goes only with ABNF; a .zg spec has %%input");
    else if (options.accept_by != useful.accept_by)
        report_error(job, (Span){0}, "--accept-by goes only with a JFLAP automaton");
    else
        return true;
    return false;
}

const Spec *read_spec_bytes(Job *job, const char *path, const char *bytes, size_t length, ReadOptions options) {
    Reader reader = {.job = job,
                     .arena = job->arena,
                     .options = options,
                     .spec = NEW(job->arena, Spec),
                     .earlier_errors = job->error_count,
                     .levels.terminals.arena = job->arena,
                     .name_ids.arena = job->arena,
                     .token_ids.arena = job->arena,
                     .rule = NONE};
    if (!check_options(job, path, options) || !(reader.spec->source = decode_source(job, path, bytes, length)))
        return NULL;
    const Format *format = format_of(path, options);
    (format ? format->read : read_zg)(&reader);
    const Spec *spec = finish_reading(&reader);
    if (!spec && !format)
        report_hint(job, "'%s' was read as .zg; --from names another format", path);
    return spec;
}

const Spec *read_spec(Job *job, const char *path, ReadOptions options) {
    Arena scratch = {0};
    Text content = {.arena = &scratch};
    const Spec *spec = NULL;
    if (read_file(job, path, LIMIT_SPEC_BYTES, &content))
        spec = read_spec_bytes(job, path, text_string(&content), content.length, options);
    arena_free(&scratch);
    return spec;
}
