// Prints a report: its place, its message, the source line with the place underlined, and any hints.
#include "base/diagnostics.h"

#include "base/text.h"
#include "base/utf8.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
    MOST_ERRORS = 30,
    MOST_WARNINGS = 20,
    LONGEST_MESSAGE = 1200, // bytes, like the next two
    LONGEST_LINE = 140,
    CONTEXT_BEFORE = 60,
    GUTTER = 5,
};

static const char bold[] = "\033[1m", red[] = "\033[1;31m", magenta[] = "\033[1;35m", plain[] = "\033[0m";

static void paint(const Job *job, Text *out, const char *colour) {
    if (job->colour)
        text_puts(out, colour);
}

static bool is_tail(char byte) {
    return ((unsigned char)byte & 0xC0) == 0x80;
}

// Moves back to the start of a character, so that a cut there leaves it whole.
static const char *character_start(const char *at, const char *earliest) {
    for (int i = 0; i < 3 && at > earliest && is_tail(*at); i++)
        at--;
    return at;
}

static size_t columns_of(uint32_t c) {
    if (c >= 0x300 && c < 0x370)
        return 0;
    bool is_wide = (c >= 0x2E80 && c < 0xD7A4) || (c >= 0xFF01 && c < 0xFF61) || (c >= 0x1F300 && c < 0x1FB00);
    return is_wide ? 2 : 1;
}

// Appends text that is safe on a terminal, and returns the columns it takes.
static size_t put_escaped(Text *out, const char *text, const char *end, const char *tab) {
    size_t columns = 0;
    while (text < end) {
        uint32_t c;
        size_t length = utf8_decode(text, end, &c), before = out->length;
        bool is_shown = length && !is_invisible(c);
        if (is_shown)
            text_append(out, text, length);
        else if (c == '\t' || c == '\n' || c == '\r')
            text_puts(out, c == '\t' ? tab : c == '\n' ? "\\n" : "\\r");
        else
            text_printf(out, length > 1 ? "\\u{%X}" : "\\x%02X", (unsigned)c);
        columns += is_shown ? columns_of(c) : out->length - before;
        text += length ? length : 1;
    }
    return columns;
}

// A message may quote a huge name, so a long one loses its middle.
static void put_message(Text *out, const char *message) {
    const char *end = message + strlen(message);
    if (end - message > LONGEST_MESSAGE) {
        put_escaped(out, message, character_start(message + LONGEST_MESSAGE / 4, message), "\\t");
        text_puts(out, "...");
        message = character_start(end - LONGEST_MESSAGE / 4, message);
    }
    put_escaped(out, message, end, "\\t");
}

typedef struct {
    size_t number, column; // from 1; a column counts characters
    const char *start, *place, *end;
} Line;

static Line find_line(Span span) {
    const char *text = span.source->text, *end = text + span.source->length;
    Line line = {1, 1, text, span.offset < span.source->length ? text + span.offset : end, NULL};
    while ((line.end = memchr(line.start, '\n', (size_t)(end - line.start))) && line.end < line.place) {
        line.start = line.end + 1;
        line.number++;
    }
    if (!line.end)
        line.end = end;
    for (const char *at = line.start; at < line.place; at++)
        line.column += !is_tail(*at);
    return line;
}

static void put_excerpt(const Job *job, Text *out, Line line, size_t length, const char *colour) {
    const char *first = line.start, *last = line.end, *tab = "    ";
    if (last - first > LONGEST_LINE && line.place - first > CONTEXT_BEFORE)
        first = character_start(line.place - CONTEXT_BEFORE, first);
    if (last - first > LONGEST_LINE)
        last = character_start(first + LONGEST_LINE, line.place);
    const char *after = length < (size_t)(last - line.place) ? line.place + length : last;

    const char *number = arena_printf(out->arena, "%*zu", GUTTER, line.number);
    const char *cut = first > line.start ? "..." : "";
    text_printf(out, "%s | %s", number, cut);
    size_t indent = strlen(cut) + put_escaped(out, first, line.place, tab);
    size_t width = put_escaped(out, line.place, after, tab);
    put_escaped(out, after, last, tab);
    text_printf(out, "%s\n%*s | %*s", last < line.end ? "..." : "", (int)strlen(number), "", (int)indent, "");
    paint(job, out, colour);
    text_putc(out, '^');
    for (size_t i = 1; i < width; i++)
        text_putc(out, '~');
    paint(job, out, plain);
    text_putc(out, '\n');
}

static void print_report(Job *job, Span span, bool is_error, const char *format, va_list arguments) {
    Arena scratch = {0};
    Text out = {.arena = &scratch};
    const char *colour = is_error ? red : magenta;
    bool has_line = span.source && span.source->text;
    Line line = has_line ? find_line(span) : (Line){0};
    paint(job, &out, bold);
    put_message(&out, span.source ? span.source->path : "zgc");
    if (has_line)
        text_printf(&out, ":%zu:%zu", line.number, line.column);
    text_puts(&out, ": ");
    paint(job, &out, colour);
    text_puts(&out, is_error ? "error: " : "warning: ");
    paint(job, &out, plain);
    put_message(&out, arena_vprintf(&scratch, format, arguments));
    text_putc(&out, '\n');
    if (has_line)
        put_excerpt(job, &out, line, span.length, colour);
    fputs(out.data, job->messages);
    arena_free(&scratch);
}

static void report(Job *job, Span span, bool is_error, const char *format, va_list arguments) {
    unsigned count = is_error ? ++job->error_count : ++job->warning_count;
    unsigned most = is_error ? MOST_ERRORS : MOST_WARNINGS;
    job->last_was_hidden = !job->messages || count > most;
    if (!job->last_was_hidden)
        print_report(job, span, is_error, format, arguments);
    else if (job->messages && count == most + 1)
        fprintf(job->messages, "zgc: only the first %u %s are shown\n", most, is_error ? "errors" : "warnings");
}

void report_error(Job *job, Span span, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    report(job, span, true, format, arguments);
    va_end(arguments);
}

void report_warning(Job *job, Span span, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    report(job, span, false, format, arguments);
    va_end(arguments);
}

void report_hint(Job *job, const char *format, ...) {
    if (!job->messages || job->last_was_hidden)
        return;
    Arena scratch = {0};
    Text out = {.arena = &scratch};
    va_list arguments;
    va_start(arguments, format);
    put_message(&out, arena_vprintf(&scratch, format, arguments));
    va_end(arguments);
    fprintf(job->messages, "%*s = %s\n", GUTTER, "", text_string(&out));
    arena_free(&scratch);
}

bool wants_colour(FILE *stream) {
    const char *no_colour = getenv("NO_COLOR"), *terminal = getenv("TERM");
    return isatty(fileno(stream)) && !(no_colour && *no_colour) && !(terminal && !strcmp(terminal, "dumb"));
}
