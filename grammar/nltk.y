/* The syntax of NLTK's grammar files: a rule on each line. The actions are in src/read/nltk/nltk.c. */
%require "3.6"
%define api.pure full
%define api.prefix {nltk_}
%define api.token.prefix {NLTK_}
%define api.value.type {Expr *}
%define api.location.type {Span}
%define parse.error custom
%define parse.lac full
%locations
%expect 0
%param {NltkReader *nltk}

%code requires {
#include "read/nltk/nltk.h"
}

%code {
#define READER (nltk->scanner.reader)
#define nltk_lex(value, span, nltk) next_of_lines(&(nltk)->scanner, span)
static void yyerror(const Span *span, NltkReader *nltk, const char *message);
}

%token END "end of line" INVALID "invalid text" NAME "name" WORD "quoted word" ARROW "'->'" START "%start"

%%

lines: %empty { $$ = NULL; } | lines line END | lines error END { yyerrok; } ;

line
    : START NAME  { READER->start = nltk_text(nltk, @2); }
    | head choice { add_alternatives(READER, $2); }
    ;

head: NAME ARROW { begin_rule(READER, nltk_text(nltk, @1)); } ;

choice
    : sequence            { $$ = make_list(READER, EXPR_CHOICE, $1); }
    | choice '|' sequence { $$ = extend_list(READER, $1, $3); }
    ;

sequence
    : %empty        { $$ = expr_new(READER->arena, EXPR_SEQUENCE, @$); }
    | sequence NAME { $$ = extend_list(READER, $1, use_name(READER, nltk_text(nltk, @2))); }
    | sequence WORD { $$ = extend_list(READER, $1, nltk_word(nltk, @2)); }
    ;

%%

DEFINE_PARSER_ERRORS(NltkReader)
