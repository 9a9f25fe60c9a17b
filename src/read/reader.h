// What the readers of all formats share: the Spec being built, its names and tokens, and the checks at the end.
// A reader reports each error where it meets it and goes on; finish_reading() then returns null.
#pragma once

#include "read/levels.h"
#include "read/read.h"

// A name as it stands in the source, with its brackets or quotes taken off.
typedef struct {
    Span span;
    const char *text;
} Word;

typedef struct {
    const char *text;
    Span first_use;             // no source when it is never used
    uint32_t rule, token;       // what it stands for, or NONE
    const char *problem, *hint; // in place of "no rule is named", where it stands for neither
} Name;

typedef enum {
    UNDEFINED_IS_ERROR,
    UNDEFINED_IS_WARNING,          // the name derives nothing
    UNDEFINED_IS_ERROR_IF_REACHED, // the file is a library of rules, so unreachable ones get no warning either
} UndefinedNames;

typedef struct {
    Job *job;
    Arena *arena;
    ReadOptions options;
    Spec *spec;
    unsigned earlier_errors;
    size_t item_count;
    bool gave_up; // at a limit, or after a flood of errors: the scanner then ends the input

    Interner name_ids, token_ids;
    VEC(Name) names;
    Levels levels;
    uint32_t rule; // being read, or NONE
    Word start;    // no text for the first rule
    VEC(Word) captures;

    bool ignores_case; // in names
    UndefinedNames undefined_names;
} Reader;

// One for each format.
void read_zg(Reader *reader);
void read_abnf(Reader *reader);
void read_jflap(Reader *reader);
void read_nltk(Reader *reader);
void read_yacc(Reader *reader);
void refuse_feature_grammar(Reader *reader);

bool has_failed(const Reader *reader);

const char *span_text(Span span); // not ended by a zero byte
Word word_at(Reader *reader, Span span);
Span span_part(Span span, size_t skip, size_t length);
Span span_inside(Span span); // without its first and last byte
Span span_join(Span first, Span last);

// Counts toward LIMIT_ITEMS. False once the reader has given up.
bool count_items(Reader *reader, size_t count, Span span);
// " in rule 'NAME'" for the rule being read, or "".
const char *in_rule(const Reader *reader);
void refuse_nesting(Reader *reader, Span span);
// The digits in the span. Past `limit` it reports that `what` is too large, and returns the limit.
uint64_t read_number(Reader *reader, Span span, unsigned base, uint64_t limit, const char *what);
unsigned digit_value(char digit); // 16 for no hexadecimal digit

Name *name_entry(Reader *reader, const char *text);            // valid until the next call
const Name *find_name(const Reader *reader, const char *text); // null if never seen
uint32_t token_index(Reader *reader, const char *word, size_t length);
void declare_token(Reader *reader, Word word);
void begin_rule(Reader *reader, Word word);
void add_alternatives(Reader *reader, const Expr *choice); // to the rule being read

// Until finish_reading() an EXPR_NAME holds an index into Reader.names.
Expr *use_name(Reader *reader, Word word);
Expr *make_terminal(Reader *reader, Span span, Terminal terminal);
Expr *make_token(Reader *reader, Span span, const char *word, size_t length); // nothing for an empty word
Expr *make_repeat(Reader *reader, Span span, Expr *item, uint64_t least, uint64_t most);
Expr *make_list(Reader *reader, ExprKind kind, Expr *first);
Expr *extend_list(Reader *reader, Expr *list, Expr *item); // a list of one is added as that one
Expr *unwrap(Expr *list);                                  // the only item of a list with no %prec, or else the list
void append_symbol(Arena *arena, Terminal *terminal, uint32_t symbol, bool ignores_case);
