/* The syntax of Bison and Yacc files, as far as it bears on the language. A ';' ends nothing that the next
   statement would not end, so each alternative is a statement. The actions are in src/read/yacc.c. */
%require "3.6"
%define api.pure full
%define api.prefix {yacc_}
%define api.token.prefix {YACC_}
%define api.value.type {Expr *}
%define api.location.type {Span}
%define parse.error custom
%locations
%expect 0
%param {YaccReader *yacc}

%code requires {
#include "read/yacc.h"
}

%code {
#define READER (yacc->scanner.reader)
#define yacc_lex(value, span, yacc) next_of_rules(&(yacc)->scanner, span)
static void yyerror(const Span *span, YaccReader *yacc, const char *message);
}

%token INVALID "invalid text" RULE_NAME "rule" NAME "name" CHARACTER "character" STRING "string"
%token TOKENS "%token" PRECEDENCE "precedence" START "%start" DIRECTIVE "directive" PREC "%prec" EMPTY "%empty"

%%

statements: %empty { $$ = NULL; } | statements statement | statements error ;

statement
    : TOKENS tokens
    | PRECEDENCE operators { yacc_note_precedence(yacc, @1); }
    | START starts
    | DIRECTIVE ignored
    | head sequence        { yacc_add_alternative(yacc, @1, $2); }
    | ';'
    ;

tokens
    : %empty                 { $$ = NULL; }
    | tokens declared        { yacc_declare(yacc, @2, (Span){0}); }
    | tokens declared STRING { yacc_declare(yacc, @2, @3); }
    ;
declared: NAME | CHARACTER ;

operators: %empty { $$ = NULL; } | operators symbol { yacc_declare(yacc, @2, (Span){0}); } ;
starts: NAME { yacc_start(yacc, @1); } | starts NAME { yacc_start(yacc, @2); } ;
ignored: %empty { $$ = NULL; } | ignored symbol ;
symbol: NAME | CHARACTER | STRING ;

head: RULE_NAME ':' { begin_rule(READER, word_at(READER, @1)); } | '|' ;

sequence
    : %empty               { $$ = expr_new(READER->arena, EXPR_SEQUENCE, @$); }
    | sequence symbol      { $$ = extend_list(READER, $1, yacc_use(yacc, @2)); }
    | sequence PREC symbol { yacc_note_precedence(yacc, @2); }
    | sequence EMPTY
    ;

%%

DEFINE_PARSER_ERRORS(YaccReader)
