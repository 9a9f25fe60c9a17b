// Names, literals and classes of .zg: their escapes, and what they read with each kind of input.
#include "read/zg/zg.h"

#include "base/utf8.h"
#include "syntax/spelling.h"

#include <string.h>

// Walks the inside of a literal or class.
typedef struct {
    Reader *reader;
    Span rest;
} Cursor;

typedef struct {
    Span span;
    uint32_t value;
    bool is_byte; // written \xHH
} Character;

static char peek(const Cursor *cursor, size_t ahead) {
    return ahead < cursor->rest.length ? span_text(cursor->rest)[ahead] : '\0';
}

static Span take(Cursor *cursor, size_t length) {
    Span taken = span_part(cursor->rest, 0, length);
    cursor->rest = span_part(cursor->rest, length, cursor->rest.length - length);
    return taken;
}

static size_t count_hex_digits(const Cursor *cursor, size_t from, size_t most, uint32_t *value) {
    size_t count = 0;
    for (*value = 0; count < most && digit_value(peek(cursor, from + count)) < 16; count++)
        *value = *value << 4 | digit_value(peek(cursor, from + count));
    return count;
}

static Character bad_escape(Cursor *cursor, size_t length, const char *problem) {
    Span span = take(cursor, length);
    report_error(cursor->reader->job, span, "'%.*s' %s", (int)length, span_text(span), problem);
    return (Character){span, '?', false};
}

static Character take_escape(Cursor *cursor) {
    static const char letters[] = "ntr0\\'\"[]-^", values[] = "\n\t\r\0\\'\"[]-^";
    char letter = peek(cursor, 1);
    const char *known = letter ? strchr(letters, letter) : NULL;
    uint32_t value;
    if (known)
        return (Character){take(cursor, 2), (uint32_t)values[known - letters], false};
    if (letter == 'x' && count_hex_digits(cursor, 2, 2, &value) == 2)
        return (Character){take(cursor, 4), value, true};
    if (letter == 'x')
        return bad_escape(cursor, 2, "needs two hexadecimal digits, as in \\x0A");
    if (letter == 'u') {
        size_t digits = count_hex_digits(cursor, 3, 8, &value);
        if (peek(cursor, 2) != '{' || !digits || peek(cursor, 3 + digits) != '}')
            return bad_escape(cursor, 2, "needs hexadecimal digits in braces, as in \\u{3B1}");
        if (value > LAST_CODE_POINT)
            return bad_escape(cursor, 4 + digits, "is beyond the last code point, \\u{10FFFF}");
        return (Character){take(cursor, 4 + digits), value, false};
    }
    const char *text = span_text(cursor->rest);
    size_t length = letter ? utf8_decode(text + 1, text + cursor->rest.length, &value) : 0;
    Character character = bad_escape(cursor, 1 + length, "is no escape");
    report_hint(cursor->reader->job, "the escapes are \\n \\t \\r \\0 \\\\ \\' \\\" \\] \\- \\^ \\xHH and \\u{H...}");
    return character;
}

static Character take_character(Cursor *cursor) {
    if (peek(cursor, 0) == '\\')
        return take_escape(cursor);
    uint32_t value;
    size_t length = utf8_decode(span_text(cursor->rest), span_text(cursor->rest) + cursor->rest.length, &value);
    if (length)
        return (Character){take(cursor, length), value, false};
    report_bad_byte(cursor->reader, cursor->rest);
    return (Character){take(cursor, 1), '?', false};
}

// In <...>, \xHH stands for a byte, so that any text can be a name. No other backslash is special.
Word zg_word(ZgReader *zg, Span span) {
    if (*span_text(span) != '<')
        return word_at(zg->reader, span);
    size_t fault = (size_t)(utf8_first_fault(span_text(span), span_text(span) + span.length) - span_text(span));
    if (fault < span.length)
        report_bad_byte(zg->reader, span_part(span, fault, 1));
    Cursor cursor = {zg->reader, span_inside(span)};
    char *text = NEW_ARRAY(zg->reader->arena, char, span.length), *next = text;
    while (cursor.rest.length) {
        uint32_t value;
        bool is_escape = peek(&cursor, 0) == '\\' && peek(&cursor, 1) == 'x' &&
                         count_hex_digits(&cursor, 2, 2, &value) == 2 && value;
        *next++ = is_escape ? (char)value : peek(&cursor, 0);
        take(&cursor, is_escape ? 4 : 1);
    }
    return (Word){span, text};
}

bool is_keyword(Word word, const char *keyword) {
    return *span_text(word.span) != '<' && !strcmp(word.text, keyword);
}

bool is_quoted_word(Word word) {
    return *span_text(word.span) == '\'' || *span_text(word.span) == '"';
}

static bool has_case_suffix(Span literal) {
    return span_text(literal)[literal.length - 1] == 'i';
}

// The literal as UTF-8. With `raw_bytes`, \xHH is that byte instead.
static Text literal_text(ZgReader *zg, Span span, bool raw_bytes) {
    Cursor cursor = {zg->reader, span_part(span, 1, span.length - 2 - has_case_suffix(span))};
    Text text = {.arena = zg->reader->arena};
    while (cursor.rest.length) {
        Character c = take_character(&cursor);
        if (c.value >= FIRST_SURROGATE && c.value <= LAST_SURROGATE)
            report_error(zg->reader->job, c.span, "U+%X is a surrogate, which UTF-8 never holds", (unsigned)c.value);
        else if (c.is_byte && raw_bytes)
            text_putc(&text, (char)c.value);
        else
            text_put_utf8(&text, c.value);
    }
    return text;
}

Text zg_token_word(ZgReader *zg, Span literal) {
    if (has_case_suffix(literal)) {
        report_error(zg->reader->job, literal, "a token is one exact word, so it can't have the suffix i");
        report_hint(zg->reader->job, "list the spellings, as in ('let' | 'LET')");
    }
    return literal_text(zg, literal, false);
}

Expr *zg_literal(ZgReader *zg, Span span) {
    Reader *reader = zg->reader;
    if (reader->spec->input == INPUT_TOKENS) {
        Text word = zg_token_word(zg, span);
        return make_token(reader, span, text_string(&word), word.length);
    }
    bool by_byte = reader->spec->input == INPUT_BYTES;
    Text text = literal_text(zg, span, by_byte);
    Terminal terminal = {0};
    for (size_t at = 0; at < text.length && count_items(reader, at > 0, span);) {
        uint32_t symbol = (unsigned char)text.data[at];
        at += by_byte ? 1 : utf8_decode(text.data + at, text.data + text.length, &symbol);
        append_symbol(reader->arena, &terminal, symbol, has_case_suffix(span));
    }
    return make_terminal(reader, span, terminal);
}

static Character take_class_member(Cursor *cursor) {
    Character c = take_character(cursor);
    if (cursor->reader->spec->input == INPUT_BYTES && c.value >= 0x80 && !c.is_byte) {
        report_error(cursor->reader->job, c.span, "with %%input bytes a class holds single bytes, and this is several");
        report_hint(cursor->reader->job, "write it as a literal, or write a byte as \\xHH");
    }
    return c;
}

static SymbolSet read_characters(Cursor *cursor) {
    SymbolSet set = {0};
    while (cursor->rest.length) {
        Character first = take_class_member(cursor), last = first;
        if (peek(cursor, 0) == '-' && cursor->rest.length > 1) {
            take(cursor, 1);
            last = take_class_member(cursor);
        }
        if (first.value <= last.value)
            PUSH(cursor->reader->arena, set, (Range){first.value, last.value});
        else
            report_error(cursor->reader->job, span_join(first.span, last.span), "this range runs backwards");
    }
    return set;
}

// The length of the literal or name that comes next; 0 for neither.
static size_t token_length(const Cursor *cursor) {
    char first = peek(cursor, 0);
    size_t length = 0;
    if (first != '\'' && first != '"') {
        while (is_name_character((unsigned char)peek(cursor, length)))
            length++;
        return length;
    }
    for (length = 1; peek(cursor, length) && peek(cursor, length) != first; length++)
        length += peek(cursor, length) == '\\';
    return peek(cursor, length) ? length + 1 : 0;
}

static uint32_t token_in_class(ZgReader *zg, Span span) {
    if (!span.length)
        return NONE;
    if (is_name_character((unsigned char)*span_text(span))) {
        const Name *name = find_name(zg->reader, word_at(zg->reader, span).text);
        return name ? name->token : NONE;
    }
    Text word = zg_token_word(zg, span);
    return word.length ? token_index(zg->reader, word.data, word.length) : NONE;
}

static SymbolSet read_tokens(ZgReader *zg, Cursor *cursor, Span class) {
    SymbolSet set = {0};
    while (cursor->rest.length) {
        if (peek(cursor, 0) == ' ' || peek(cursor, 0) == '\t') {
            take(cursor, 1);
            continue;
        }
        uint32_t token = token_in_class(zg, take(cursor, token_length(cursor)));
        if (token == NONE) {
            report_error(zg->reader->job, class, "with %%input tokens a class lists tokens, not characters");
            report_hint(zg->reader->job, "write it as in ['+' '-' NUMBER]");
            break;
        }
        PUSH(zg->reader->arena, set, (Range){token, token});
    }
    return set;
}

Expr *zg_class(ZgReader *zg, Span span) {
    Reader *reader = zg->reader;
    bool is_dot = span.length == 1, of_tokens = reader->spec->input == INPUT_TOKENS;
    Cursor cursor = {reader, is_dot ? span_after(span) : span_inside(span)};
    if (!count_items(reader, cursor.rest.length, span))
        return expr_new(reader->arena, EXPR_SEQUENCE, span);
    bool negated = is_dot || peek(&cursor, 0) == '^';
    take(&cursor, negated && !is_dot);
    SymbolSet set = of_tokens ? read_tokens(zg, &cursor, span) : read_characters(&cursor);
    symbol_set_normalize(&set);
    if (!of_tokens)
        set = negated ? symbol_set_complement(reader->arena, reader->spec, set)
                      : symbol_set_without_surrogates(reader->arena, set);
    Expr *expr = expr_symbol(reader->arena, set);
    expr->span = span;
    if (of_tokens && negated)
        PUSH(reader->arena, zg->open_sets, expr->terminal.items);
    return expr;
}

void zg_close_sets(ZgReader *zg) {
    EACH (set, zg->open_sets)
        **set = symbol_set_complement(zg->reader->arena, zg->reader->spec, **set);
}
