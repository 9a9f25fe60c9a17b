// What the Flex scanners and Bison parsers in grammar/ share. A token has no value but its Span: the parser's actions
// read what they need from the source. Every format is a list of statements, and an error skips to the next.
#pragma once

#include "base/limits.h"
#include "read/reader.h"

typedef struct {
    int kind; // 0 at the end of the input
    Span span;
} Lexeme;

typedef struct Scanner Scanner;

// What differs between the formats, with tokens by their numbers in the .y file.
typedef struct {
    Lexeme (*scan)(Scanner *scanner);
    const char *(*explain)(const char *text); // a hint for a syntax error at this text, or null
    int name, arrows[2];
    int rule_name, rule_end; // never scanned: next_of_rules() makes them. No rule_end is made when it is 0.
    int line_end;
} Syntax;

struct Scanner {
    Reader *reader;
    const Syntax *syntax;
    void *flex;
    char *buffer; // Flex writes in its input, so it gets a copy
    size_t size;  // with the two zero bytes that Flex wants

    Lexeme ahead[2]; // scanned, and not yet given to the parser
    Lexeme previous; // the last that was given
};

Scanner scanner_for(Reader *reader, const Syntax *syntax);
void start_scanning(Scanner *scanner);
Lexeme lexeme_at(const Scanner *scanner, int kind, const char *text, size_t length);
Span span_after(Span span); // the empty place just after it

// The next token where a name and an arrow start a rule: that name becomes a rule_name, after a rule_end.
int next_of_rules(Scanner *scanner, Span *span);
// The next token where each line is a statement, and ends with one line_end. A ';' will do for one.
int next_of_lines(Scanner *scanner, Span *span);

// For the end of each .l file, where the functions of its own scanner are in sight.
#define DEFINE_SCANNER(prefix)                                                                                         \
    void prefix##_open_scanner(Scanner *scanner) {                                                                     \
        if (yylex_init(&scanner->flex))                                                                                \
            yy_fatal_error("out of memory", NULL);                                                                     \
        yy_scan_buffer(scanner->buffer, scanner->size, scanner->flex);                                                 \
    }                                                                                                                  \
    void prefix##_close_scanner(Scanner *scanner) {                                                                    \
        yylex_destroy(scanner->flex);                                                                                  \
    }                                                                                                                  \
    Lexeme prefix##_scan(Scanner *scanner) {                                                                           \
        int kind = yylex(scanner->flex);                                                                               \
        return lexeme_at(scanner, kind, yyget_text(scanner->flex), (size_t)yyget_leng(scanner->flex));                 \
    }
#define DECLARE_SCANNER(prefix)                                                                                        \
    void prefix##_open_scanner(Scanner *scanner);                                                                      \
    void prefix##_close_scanner(Scanner *scanner);                                                                     \
    Lexeme prefix##_scan(Scanner *scanner)

// A scanner returns a token named "invalid text" for what it can't read; the message then says what is wrong with it.
// `found` and `expected` are the names of tokens in the .y file.
void report_syntax_error(Scanner *scanner, Span span, const char *found, const char *const *expected, int count);
void report_bad_byte(Reader *reader, Span span);
bool report_lookalike(Reader *reader, Span span); // if it starts with a curly quote or the like

// Bison's stack holds a few entries for each level of nesting. When it is full, the parser reports the limit.
#define YYMAXDEPTH (8 * LIMIT_NESTING)
#define YYLLOC_DEFAULT(whole, parts, count)                                                                            \
    ((whole) = (count) ? span_join(YYRHSLOC(parts, 1), YYRHSLOC(parts, count)) : span_after(YYRHSLOC(parts, 0)))

// For the end of each .y file: the functions that Bison calls. With custom messages it calls yyerror() only when its
// stack is full. `Parameter` is the type of the %param, which has a `scanner`.
enum { MOST_EXPECTED = 32 };
#define DEFINE_PARSER_ERRORS(Parameter)                                                                                \
    static void yyerror(const Span *span, Parameter *parameter, const char *message) {                                 \
        (void)message;                                                                                                 \
        refuse_nesting(parameter->scanner.reader, *span);                                                              \
    }                                                                                                                  \
    static int yyreport_syntax_error(const yypcontext_t *context, Parameter *parameter) {                              \
        yysymbol_kind_t kinds[MOST_EXPECTED];                                                                          \
        const char *expected[MOST_EXPECTED];                                                                           \
        int count = yypcontext_expected_tokens(context, kinds, MOST_EXPECTED);                                         \
        for (int i = 0; i < count; i++)                                                                                \
            expected[i] = yysymbol_name(kinds[i]);                                                                     \
        report_syntax_error(&parameter->scanner, *yypcontext_location(context),                                        \
                            yysymbol_name(yypcontext_token(context)), expected, count);                                \
        return 0;                                                                                                      \
    }
