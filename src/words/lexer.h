// A lexer for a spec with %skip, where that changes nothing: one symbol of lookahead must always say where a token
// ends. It never backs up, and knows nothing of the parser. Text that is several kinds of token at once is a token of
// its own, which the rules take wherever they take one of those.
#pragma once

#include "words/tokens.h"

// What the rules read in one place or more.
typedef struct {
    const Expr *item;
    SymbolSet forbidden; // right after it
    const char *label;   // for messages
    Span span;
    bool is_name, is_keyword;
    bool is_glued;   // it is a piece of a literal, and the next piece must follow at once
    SymbolSet first; // the symbols that it can begin with
    bool can_be_empty;
} TokenKind;
typedef VEC(TokenKind) TokenKinds;

// The text is one kind of token and may be followed by the rest, but with that rest it is also another kind.
typedef struct {
    uint32_t shorter, longer; // kinds; the latter is NONE for skipped text
    Indexes text, rest;       // symbols
    SymbolSet next;           // all that could begin such a rest
} Overlap;

// The text is both a literal and a name.
typedef struct {
    uint32_t literal, name;
} Namesake;

enum { CELL_ERROR, CELL_END, CELL_FIRST_TOKEN };

typedef struct {
    uint32_t target; // a state, or NONE
    uint32_t stop;   // without a target: one of the above, or further tokens
} ScanCell;

typedef struct {
    Partition classes; // class 0 is the end of the input, and what no token has is an error
    uint32_t state_count, start;
    const ScanCell *cells; // by state and class
    const bool *begins;    // by state: the symbol that leads to it is the first of a token, or of skipped text
    Interner tokens;       // each is the sorted kinds that it is
    VEC(Overlap) overlaps; // the table holds only if there is none
    VEC(Namesake) namesakes;
} ScanTable;

typedef struct Lexer {
    InputKind input;
    TokenKinds kinds;
    ScanTable table;
    const uint32_t *number_of; // by token of the table: its number in the spec
    VEC(const char *) labels;  // by that number
} Lexer;

typedef struct {
    const Spec *spec;        // over the lexer's tokens; or null, and then
    const char *obstacle;    // says why there is none
    const Lexer *as_written; // before any literal was cut up, if it came to a table
} Lexing;

Lexing lexing_of(Arena *arena, const Spec *written);

// scan_table.c. Both are false at a limit. The first sets `first` and `can_be_empty`; it is false too where a '!'
// decides whether the kind can be empty.
bool study_kind(Regulars *regulars, TokenKind *kind);
// `followers` is by kind: the symbols that can begin the next token.
bool make_scan_table(Regulars *regulars, TokenKinds kinds, const SymbolSet *followers, const TokenKind *skip,
                     ScanTable *table);

static inline Indexes kinds_of_token(const ScanTable *table, uint32_t token) {
    size_t count = table->tokens.keys.items[token].size / sizeof(uint32_t);
    return (Indexes){(uint32_t *)interned(&table->tokens, token), count, count};
}
