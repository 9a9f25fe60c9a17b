#include "read/scan.h"

#include "base/text.h"
#include "base/utf8.h"

#include <string.h>

Scanner scanner_for(Reader *reader, const Syntax *syntax) {
    const Source *source = reader->spec->source;
    Scanner scanner = {.reader = reader, .syntax = syntax, .size = source->length + 2};
    scanner.buffer = memcpy(NEW_ARRAY(reader->arena, char, scanner.size), source->text, source->length);
    return scanner;
}

static Lexeme advance(Scanner *scanner) {
    Lexeme token = scanner->ahead[0];
    scanner->ahead[0] = scanner->ahead[1];
    if (scanner->ahead[1].kind)
        scanner->ahead[1] = scanner->syntax->scan(scanner);
    return token;
}

void start_scanning(Scanner *scanner) {
    scanner->ahead[1] = scanner->syntax->scan(scanner);
    advance(scanner);
}

static int give(Scanner *scanner, Lexeme token, Span *span) {
    scanner->previous = token;
    *span = token.span;
    return count_items(scanner->reader, 1, token.span) ? token.kind : 0;
}

// The ends that are made here have no length, so they never leave a statement open.
static bool is_statement_open(const Scanner *scanner) {
    return scanner->previous.span.length && scanner->previous.kind != ';';
}

int next_of_rules(Scanner *scanner, Span *span) {
    const Syntax *syntax = scanner->syntax;
    int kind = scanner->ahead[0].kind, next = scanner->ahead[1].kind;
    bool starts_rule = kind == syntax->name && (next == syntax->arrows[0] || next == syntax->arrows[1]);
    if (syntax->rule_end && is_statement_open(scanner) && (starts_rule || !kind))
        return give(scanner, (Lexeme){syntax->rule_end, span_after(scanner->previous.span)}, span);
    return give(scanner, (Lexeme){starts_rule ? syntax->rule_name : kind, advance(scanner).span}, span);
}

int next_of_lines(Scanner *scanner, Span *span) {
    int line_end = scanner->syntax->line_end;
    for (;;) {
        Lexeme token = advance(scanner);
        bool is_end = !token.kind || token.kind == line_end || token.kind == ';';
        if (is_end && is_statement_open(scanner))
            return give(scanner, (Lexeme){line_end, span_after(scanner->previous.span)}, span);
        if (!is_end || !token.kind)
            return give(scanner, token, span);
    }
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
    {0xA0, 0xA0, "no-break space", "a plain space"},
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

bool report_lookalike(Reader *reader, Span span) {
    Job *job = reader->job;
    uint32_t c;
    size_t length = utf8_decode(span_text(span), span.source->text + span.source->length, &c);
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
    if (report_lookalike(reader, span))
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

// A long list says little, but at the end of a statement an open bracket is worth naming.
static const char *expectation(Arena *arena, Span span, const char *const *expected, int count) {
    enum { MOST_LISTED = 4 };
    Text list = {.arena = arena};
    for (int i = 0; i < count; i++)
        if (count <= MOST_LISTED)
            text_printf(&list, "%s%s", !i ? "; expected " : i + 1 < count ? ", " : " or ", expected[i]);
        else if (!span.length && (!strcmp(expected[i], "')'") || !strcmp(expected[i], "']'")))
            text_printf(&list, "; expected %s", expected[i]);
    return text_string(&list);
}

void report_syntax_error(Scanner *scanner, Span span, const char *found, const char *const *expected, int count) {
    Reader *reader = scanner->reader;
    if (reader->gave_up)
        return;
    bool wants_hint = true;
    if (!strcmp(found, "invalid text")) {
        wants_hint = report_invalid_text(reader, span);
    } else {
        report_error(reader->job, span, "unexpected %s%s", found, expectation(reader->arena, span, expected, count));
    }
    const char *hint = wants_hint && span.length ? scanner->syntax->explain(span_text(span)) : NULL;
    if (hint)
        report_hint(reader->job, "%s", hint);
}
