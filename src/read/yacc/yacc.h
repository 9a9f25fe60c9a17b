// The reader of Bison and Yacc files: the actions of grammar/yacc.y.
#pragma once

#include "read/scan.h"

// A name, a character or a string.
typedef struct {
    const char *spelling; // a name; or a quote and the text, with escapes only for what can't be typed in a word
    Span span;
    uint32_t alias_of; // for a string that %token ties to another symbol, else NONE
    bool is_token, is_used, has_alias;
    bool follows_prec, is_nonterminal; // named by %prec, or by %nterm
    SymbolSet words;                   // the tokens that stand for it in the input
    uint32_t level;                    // of precedence, or 0
} YaccSymbol;

typedef struct {
    Span symbol;
    uint32_t level;
} YaccOperator;

typedef struct {
    Expr *sequence;
    Span symbol;
} YaccPrecUse;

typedef struct {
    Scanner scanner;
    Interner symbol_ids;
    VEC(YaccSymbol) symbols;
    VEC(Expr *) uses;            // each an EXPR_NAME that holds a symbol, until all aliases are known
    VEC(YaccOperator) operators; // of %left and the like
    VEC(YaccPrecUse) prec_uses;
    bool alternative_has_error, has_no_default_prec, has_warned_of_nonassoc;
} YaccReader;

DECLARE_SCANNER(yacc);

// yacc.c
YaccSymbol *yacc_symbol(YaccReader *yacc, Span span); // valid until the next symbol is met
void yacc_declare(YaccReader *yacc, Span symbol, Span alias);
void yacc_declare_nonterminal(YaccReader *yacc, Span name);
void yacc_start(YaccReader *yacc, Span name);
void yacc_skip_setting(YaccReader *yacc, Span directive);
void yacc_refuse_setting(YaccReader *yacc, Span directive); // inside a rule
Expr *yacc_use(YaccReader *yacc, Span symbol);
void yacc_add_alternative(YaccReader *yacc, Span head, Expr *sequence);

// precedence.c
void yacc_begin_level(YaccReader *yacc, Span directive);
void yacc_add_operator(YaccReader *yacc, Span symbol);
void yacc_default_prec(YaccReader *yacc, Span directive);
void yacc_prec(YaccReader *yacc, Expr *sequence, Span symbol);
void yacc_resolve_precedence(YaccReader *yacc); // once the tokens have their words
