#include "read/yacc/c_literal.h"

#include "base/text.h"
#include "base/utf8.h"

#include <string.h>

// C joins lines before it looks for escapes.
static const char *without_joins(Arena *arena, Span inside) {
    Text text = {.arena = arena};
    for (const char *at = span_text(inside), *end = at + inside.length; at < end; at++) {
        const char *line_end = *at == '\\' ? at + 1 + strspn(at + 1, " \t\f\v") : NULL;
        if (line_end && *line_end == '\n')
            at = line_end;
        else
            text_putc(&text, *at);
    }
    return text_string(&text);
}

static uint32_t take_character(const char **at) {
    uint32_t c;
    size_t length = utf8_decode(*at, *at + strnlen(*at, 4), &c);
    *at += length ? length : 1;
    return c;
}

static uint32_t take_number(Reader *reader, Span literal, const char **at, unsigned base, size_t least, size_t most) {
    uint32_t value = 0;
    size_t count = 0;
    for (; count < most && digit_value(**at) < base; count++, ++*at)
        if (value <= LAST_CODE_POINT)
            value = value * base + digit_value(**at);
    if (count < least)
        report_warning(reader->job, literal, "an escape here has too few digits for C");
    if (value <= LAST_CODE_POINT && (value < FIRST_SURROGATE || value > LAST_SURROGATE))
        return value;
    report_error(reader->job, literal, "an escape here is the number of no character");
    report_hint(reader->job, "\\x takes every hexadecimal digit that follows it");
    return '?';
}

// `*at` is just after the backslash.
static uint32_t take_escape(Reader *reader, Span literal, const char **at) {
    static const char letters[] = "abfnrtv'\"?\\", values[] = "\a\b\f\n\r\t\v'\"?\\";
    if (digit_value(**at) < 8)
        return take_number(reader, literal, at, 8, 1, 3);
    uint32_t letter = take_character(at);
    if (letter == 'x')
        return take_number(reader, literal, at, 16, 1, SIZE_MAX);
    if (letter == 'u' || letter == 'U') {
        size_t digits = letter == 'u' ? 4 : 8;
        return take_number(reader, literal, at, 16, digits, digits);
    }
    const char *known = letter < 0x80 ? strchr(letters, (int)letter) : NULL;
    if (known)
        return (uint32_t)values[known - letters];
    report_warning(reader->job, literal, "an escape here is unknown to C, and is read without its backslash");
    return letter;
}

Indexes c_literal_characters(Reader *reader, Span literal) {
    Indexes characters = {0};
    for (const char *at = without_joins(reader->arena, span_inside(literal)); *at && count_items(reader, 1, literal);) {
        uint32_t c = take_character(&at);
        if (c == '\\' && *at)
            c = take_escape(reader, literal, &at);
        PUSH(reader->arena, characters, c);
    }
    return characters;
}
