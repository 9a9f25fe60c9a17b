// What the Flex scanners and Bison parsers in grammar/ share. A token has no value but its Span: the parser's actions
// read what they need from the source. Every format is a list of statements, and an error skips to the next.
#pragma once

#include "read/reader.h"

typedef struct {
    int kind; // 0 at the end of the input
    Span span;
} Lexeme;

typedef struct {
    Reader *reader;
    void *flex;
    char *buffer; // Flex writes in its input, so it gets a copy
    size_t size;  // with the two zero bytes that Flex wants
    // A hint for a syntax error at this text, or null.
    const char *(*explain)(const char *text);
} Scanner;

Scanner scanner_for(Reader *reader);
Lexeme lexeme_at(const Scanner *scanner, int kind, const char *text, size_t length);
Span span_after(Span span); // the empty place just after it

// A scanner returns a token named "invalid text" for what it can't read; the message then says what is wrong with it.
// `found` and `expected` are the names of tokens in the .y file.
void report_syntax_error(Scanner *scanner, Span span, const char *found, const char *const *expected, int count);
void report_bad_byte(Reader *reader, Span span);

// Bison's stack holds a few entries for each level of nesting. When it is full, the parser reports the limit.
#define YYMAXDEPTH (8 * LIMIT_NESTING)
#define YYLLOC_DEFAULT(whole, parts, count)                                                                            \
    ((whole) = (count) ? span_join(YYRHSLOC(parts, 1), YYRHSLOC(parts, count)) : span_after(YYRHSLOC(parts, 0)))

// The body of yyreport_syntax_error(), which needs the static functions of each parser.
enum { MOST_EXPECTED = 4 };
#define REPORT_SYNTAX_ERROR(scanner, context)                                                                          \
    do {                                                                                                               \
        yysymbol_kind_t kinds[MOST_EXPECTED];                                                                          \
        const char *expected[MOST_EXPECTED];                                                                           \
        int count = yypcontext_expected_tokens(context, kinds, MOST_EXPECTED);                                         \
        for (int i = 0; i < count; i++)                                                                                \
            expected[i] = yysymbol_name(kinds[i]);                                                                     \
        report_syntax_error(scanner, *yypcontext_location(context), yysymbol_name(yypcontext_token(context)),          \
                            expected, count);                                                                          \
    } while (0)
