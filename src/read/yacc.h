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
} YaccSymbol;

typedef struct {
    Scanner scanner;
    Interner symbol_ids;
    VEC(YaccSymbol) symbols;
    VEC(Expr *) uses; // each an EXPR_NAME that holds a symbol, until all aliases are known
    bool alternative_has_error, has_warned_of_precedence;
} YaccReader;

DECLARE_SCANNER(yacc);

void yacc_declare(YaccReader *yacc, Span symbol, Span alias);
void yacc_declare_nonterminal(YaccReader *yacc, Span name);
void yacc_start(YaccReader *yacc, Span name);
void yacc_note_precedence(YaccReader *yacc, Span span);
void yacc_prec(YaccReader *yacc, Span directive, Span symbol);
void yacc_skip_setting(YaccReader *yacc, Span directive);
void yacc_refuse_setting(YaccReader *yacc, Span directive); // inside a rule
Expr *yacc_use(YaccReader *yacc, Span symbol);
void yacc_add_alternative(YaccReader *yacc, Span head, Expr *sequence);
