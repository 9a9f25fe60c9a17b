#include "cli/options.h"

#include "base/text.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

static const struct {
    const char *name, *alias;
    bool has_value;
} flags[FLAG_TOTAL] = {
    [FLAG_OUTPUT] = {"-o", "--output", true},
    [FLAG_DEFINES] = {"-d", NULL, false},
    [FLAG_HEADER] = {"--header", NULL, true},
    [FLAG_MAIN] = {"--main", NULL, false},
    [FLAG_PREFIX] = {"--prefix", NULL, true},
    [FLAG_ENGINE] = {"--engine", NULL, true},
    [FLAG_CAPTURE] = {"--capture", NULL, true},
    [FLAG_STRING] = {"-s", NULL, true},
    [FLAG_LINES] = {"--lines", NULL, false},
    [FLAG_ESCAPED] = {"--escaped", NULL, false},
    [FLAG_MEMORY] = {"--memory", NULL, true},
    [FLAG_STEPS] = {"--steps", NULL, true},
    [FLAG_STATS] = {"--stats", NULL, false},
    [FLAG_STATES] = {"--states", NULL, false},
    [FLAG_TO] = {"--to", NULL, true},
    [FLAG_FORMAT] = {"--format", NULL, true},
    [FLAG_COUNT] = {"--count", NULL, true},
    [FLAG_LENGTH] = {"--length", NULL, true},
    [FLAG_SEED] = {"--seed", NULL, true},
    [FLAG_COVER] = {"--cover", NULL, false},
    [FLAG_RULES] = {"--rules", NULL, true},
    [FLAG_MAX_LENGTH] = {"--max-length", NULL, true},
    [FLAG_FROM] = {"--from", NULL, true},
    [FLAG_START] = {"--start", NULL, true},
    [FLAG_ACCEPT_BY] = {"--accept-by", NULL, true},
    [FLAG_INPUT] = {"--input", NULL, true},
    [FLAG_HELP] = {"--help", "-h", false},
    [FLAG_VERSION] = {"--version", "-V", false},
};

static const unsigned always_allowed = TAKES(FLAG_FROM) | TAKES(FLAG_START) | TAKES(FLAG_ACCEPT_BY) |
                                       TAKES(FLAG_INPUT) | TAKES(FLAG_HELP) | TAKES(FLAG_VERSION);

static bool spells(const char *name, const char *word, size_t length) {
    return name && strlen(name) == length && !strncmp(name, word, length);
}

static Flag find_flag(const char *word, size_t length) {
    Flag flag = 0;
    while (flag < FLAG_TOTAL && !spells(flags[flag].name, word, length) && !spells(flags[flag].alias, word, length))
        flag++;
    return flag;
}

// Reads the flag at **cursor, and moves to its value if that is the next argument.
static bool parse_flag(Job *job, char ***cursor, const char *command, unsigned allowed, Options *options) {
    const char *word = **cursor;
    size_t length = word[1] == '-' ? strcspn(word, "=") : strlen(word);
    Flag flag = find_flag(word, length);
    if (flag == FLAG_TOTAL || !((allowed | always_allowed) & TAKES(flag))) {
        report_error(job, (Span){0}, "'%s' has no flag '%.*s'", command, (int)length, word);
        report_hint(job, "see '%s --help'", command);
        return false;
    }
    const char *value = word[length] ? word + length + 1 : flags[flag].has_value ? *++*cursor : "";
    if (!value || (word[length] && !flags[flag].has_value)) {
        report_error(job, (Span){0}, "%s %s value", flags[flag].name, value ? "takes no" : "needs a");
        return false;
    }
    options->values[flag] = value;
    if (flag == FLAG_STRING)
        PUSH(job->arena, options->operands, (Operand){value, true});
    return true;
}

bool parse_options(Job *job, char **arguments, const char *command, unsigned allowed, Options *options) {
    bool flags_ended = false;
    for (; *arguments; arguments++) {
        const char *word = *arguments;
        if (flags_ended || word[0] != '-' || !word[1])
            PUSH(job->arena, options->operands, (Operand){word, false});
        else if (!strcmp(word, "--"))
            flags_ended = true;
        else if (!parse_flag(job, &arguments, command, allowed, options))
            return false;
    }
    return true;
}

bool option_number(Job *job, const Options *options, Flag flag, uint64_t *number) {
    const char *text = options->values[flag];
    if (!text)
        return true;
    errno = 0;
    *number = strtoull(text, NULL, 10);
    if (*text && !text[strspn(text, "0123456789")] && !errno)
        return true;
    report_error(job, (Span){0}, "%s takes a whole number below 2^64, not '%s'", flags[flag].name, text);
    return false;
}

int option_choice(Job *job, const Options *options, Flag flag, const char *const *choices) {
    const char *text = options->values[flag];
    Text list = {.arena = job->arena};
    for (int i = 0; choices[i]; i++) {
        if (!text || !strcmp(text, choices[i]))
            return i;
        text_printf(&list, "%s%s", !i ? "" : choices[i + 1] ? ", " : " or ", choices[i]);
    }
    report_error(job, (Span){0}, "%s takes %s, not '%s'", flags[flag].name, text_string(&list), text);
    return -1;
}

int option_engine(Job *job, const Options *options) {
    return option_choice(job, options, FLAG_ENGINE, (const char *const[]){"auto", "logspace", "chart", "stream", NULL});
}
