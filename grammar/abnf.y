/* The syntax of ABNF. The actions are in src/read/abnf/abnf.c. */
%require "3.6"
%define api.pure full
%define api.prefix {abnf_}
%define api.token.prefix {ABNF_}
%define api.value.type {Expr *}
%define api.location.type {Span}
%define parse.error custom
%define parse.lac full
%locations
%expect 0
%param {AbnfReader *abnf}

%code requires {
#include "read/abnf/abnf.h"
}

%code {
#define READER (abnf->scanner.reader)
#define abnf_lex(value, span, abnf) next_of_rules(&(abnf)->scanner, span)
static void yyerror(const Span *span, AbnfReader *abnf, const char *message);
}

%token RULE_NAME "rule" RULE_END "end of rule" INVALID "invalid text"
%token NAME "name" ADDS "'=/'" REPEAT "repeat" LIST "'#'" STRING "string" VALUE "numeric value" PROSE "prose"

%%

rules: %empty { $$ = NULL; } | rules rule | rules error RULE_END { yyerrok; } ;
rule: head choice RULE_END { add_alternatives(READER, $2); } ;

head
    : RULE_NAME '='  { abnf_begin_rule(abnf, @1, false); }
    | RULE_NAME ADDS { abnf_begin_rule(abnf, @1, true); }
    ;

choice
    : sequence            { $$ = make_list(READER, EXPR_CHOICE, $1); }
    | choice '/' sequence { $$ = extend_list(READER, $1, $3); }
    ;

sequence
    : item          { $$ = make_list(READER, EXPR_SEQUENCE, $1); }
    | sequence item { $$ = extend_list(READER, $1, $2); }
    ;

item
    : element
    | REPEAT element { $$ = abnf_repeat(READER, @$, @1, $2); }
    | LIST element   { $$ = abnf_list(READER, @$); }
    ;

element
    : NAME           { $$ = use_name(READER, word_at(READER, @1)); }
    | STRING         { $$ = abnf_string(READER, @1); }
    | VALUE          { $$ = abnf_value(abnf, @1); }
    | PROSE          { $$ = abnf_prose(READER, @1); }
    | '(' choice ')' { $$ = unwrap($2); }
    | '[' choice ']' { $$ = make_repeat(READER, @$, unwrap($2), 0, 1); }
    ;

%%

DEFINE_PARSER_ERRORS(AbnfReader)
