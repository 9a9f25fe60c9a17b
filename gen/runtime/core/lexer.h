/* The lexer: a finite automaton that passes skipped text and then one token. The symbol after a token says that it has
   ended, so it never backs up. */
#pragma once

#include "runtime/core/symbols.h"

/* A state is the offset of its row. These columns come before those of the symbols. */
enum {
    ZG_END_COLUMN,       /* for the end of the input */
    ZG_SURE_COLUMN,      /* has the token, if that ends here whatever follows */
    ZG_MULTIBYTE_COLUMN, /* for a byte that is not a whole symbol */
    ZG_FIRST_SYMBOL_COLUMN
};

/* A cell is the next state, or `first_stop` plus a token or one of the first three of these. A state below
   `first_inner` is reached by the first symbol of a token or of skipped text. */
enum { ZG_NO_TOKEN, ZG_ONLY_SKIPPED, ZG_MULTIBYTE, ZG_RUNS_OUT, ZG_CUT_SHORT, ZG_MALFORMED, ZG_FIRST_TOKEN };

typedef struct {
    size_t state;
    const unsigned char *at;
    const unsigned char *start; /* of the latest token or skipped text; it stays as it is until one begins */
} zg_scan;

ZG_INLINE ZG_HOT size_t zg_stop_in(const zg_lexer *lexer, size_t state, size_t column) {
    return (size_t)lexer->cells[state + column] - lexer->first_stop;
}

ZG_INLINE bool zg_is_between_tokens(const zg_lexer *lexer, size_t state) {
    return zg_stop_in(lexer, state, ZG_END_COLUMN) == ZG_ONLY_SKIPPED;
}

/* Reads whole bytes up to a cell that stops it, or else ZG_RUNS_OUT. */
ZG_INLINE ZG_HOT size_t zg_scan_bytes(const zg_lexer *lexer, zg_scan *scan, const unsigned char *end) {
    for (; scan->at < end; scan->at++) {
        size_t cell = lexer->cells[scan->state + lexer->column_of[*scan->at]];
        if (cell >= lexer->first_stop)
            return cell - lexer->first_stop;
        scan->start = cell < lexer->first_inner ? scan->at : scan->start;
        scan->state = cell;
    }
    return ZG_RUNS_OUT;
}

/* The same for any symbols, so not ZG_MULTIBYTE. */
ZG_INTERNAL size_t zg_scan_text(const zg_lexer *lexer, zg_scan *scan, const unsigned char *end);
/* From the start state, where the input ends at `end`. It is a token, ZG_ONLY_SKIPPED, ZG_NO_TOKEN or ZG_MALFORMED,
   and `start` is its place. */
ZG_INTERNAL size_t zg_scan_token(const zg_lexer *lexer, zg_scan *scan, const unsigned char *at,
                                 const unsigned char *end);
