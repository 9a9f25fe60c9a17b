#include "read/scan.h"

#include "base/text.h"
#include "base/utf8.h"

#include <string.h>

Scanner scanner_for(Reader *reader) {
    const Source *source = reader->spec->source;
    Scanner scanner = {reader, NULL, NEW_ARRAY(reader->arena, char, source->length + 2), source->length + 2, NULL};
    memcpy(scanner.buffer, source->text, source->length);
    return scanner;
}

Lexeme lexeme_at(const Scanner *scanner, int kind, const char *text, size_t length) {
    const Source *source = scanner->reader->spec->source;
    if (!kind || scanner->reader->gave_up)
        return (Lexeme){0, {source, (uint32_t)source->length, 0}};
    return (Lexeme){kind, {source, (uint32_t)(text - scanner->buffer), (uint32_t)length}};
}

Span span_after(Span span) {
    return span_part(span, span.length, 0);
}

void report_bad_byte(Reader *reader, Span span) {
    report_error(reader->job, span_part(span, 0, 1), "the byte 0x%02X is not UTF-8", (unsigned char)*span_text(span));
    report_hint(reader->job, "save the file as UTF-8");
}

// What word processors put in place of ASCII.
static const struct {
    uint32_t first, last;
    const char *name, *plain;
} lookalikes[] = {
    {0x2018, 0x201B, "curly quote", "a straight '"},
    {0x201C, 0x201F, "curly quote", "a straight \""},
    {0x2032, 0x2032, "prime", "a straight '"},
    {0xB4, 0xB4, "accent", "a straight '"},
    {0x2010, 0x2015, "dash", "a plain -"},
    {0x2212, 0x2212, "minus sign", "a plain -"},
    {0x2026, 0x2026, "ellipsis", "plain dots"},
    {0x2217, 0x2217, "asterisk", "a plain *"},
    {0x2223, 0x2223, "bar", "a plain |"},
    {0x2264, 0x2264, "sign", "<="},
    {0x2265, 0x2265, "sign", ">="},
    {0x2260, 0x2260, "sign", "!="},
};

static bool report_lookalike(Job *job, Span span, size_t length, uint32_t c) {
    for (size_t i = 0; i < LENGTH_OF(lookalikes); i++)
        if (c >= lookalikes[i].first && c <= lookalikes[i].last) {
            report_error(job, span_part(span, 0, length), "unexpected %s %.*s (U+%04X)", lookalikes[i].name,
                         (int)length, span_text(span), (unsigned)c);
            report_hint(job, "write %s in its place", lookalikes[i].plain);
            return true;
        }
    return false;
}

static const char *unclosed(const char *text) {
    static const char *const cases[][2] = {{"'", "quote is not closed on its line"},
                                           {"\"", "quote is not closed on its line"},
                                           {"[", "'[' has no ']' on its line"},
                                           {"<", "'<' has no '>'"},
                                           {"/*", "comment has no end"},
                                           {"{", "'{' has no '}'"},
                                           {"%{", "'%{' has no '%}'"}};
    for (size_t i = 0; i < LENGTH_OF(cases); i++)
        if (!strncmp(text, cases[i][0], strlen(cases[i][0])))
            return cases[i][1];
    return NULL;
}

// False when it has given a hint of its own.
static bool report_invalid_text(Reader *reader, Span span) {
    const char *text = span_text(span);
    uint32_t c;
    size_t length = utf8_decode(text, span.source->text + span.source->length, &c);
    if (!length) {
        report_bad_byte(reader, span);
        return false;
    }
    if (report_lookalike(reader->job, span, length, c))
        return false;
    if (unclosed(text) && (span.length > 1 || text[1] == '\n' || !text[1]))
        report_error(reader->job, span, "this %s", unclosed(text));
    else if (length > 1)
        report_error(reader->job, span_part(span, 0, length), "unexpected character '%.*s' (U+%04X)", (int)length, text,
                     (unsigned)c);
    else
        report_error(reader->job, span, "unexpected '%.*s'", (int)span.length, text);
    return true;
}

void report_syntax_error(Scanner *scanner, Span span, const char *found, const char *const *expected, int count) {
    Reader *reader = scanner->reader;
    if (reader->gave_up)
        return;
    bool wants_hint = true;
    if (!strcmp(found, "invalid text")) {
        wants_hint = report_invalid_text(reader, span);
    } else {
        Text list = {.arena = reader->arena};
        for (int i = 0; i < count; i++)
            text_printf(&list, "%s%s", !i ? "; expected " : i + 1 < count ? ", " : " or ", expected[i]);
        report_error(reader->job, span, "unexpected %s%s", found, text_string(&list));
    }
    const char *hint = wants_hint && span.length && scanner->explain ? scanner->explain(span_text(span)) : NULL;
    if (hint)
        report_hint(reader->job, "%s", hint);
}
