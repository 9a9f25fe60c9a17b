/* The syntax of Bison and Yacc files, as far as it bears on the language or on precedence. A ';' ends nothing that
   the next statement would not end, so each alternative is a statement. The actions are in src/read/yacc/. */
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
#include "read/yacc/yacc.h"
}

%code {
#define READER (yacc->scanner.reader)
#define yacc_lex(value, span, yacc) next_of_rules(&(yacc)->scanner, span)
static void yyerror(const Span *span, YaccReader *yacc, const char *message);
}

%token INVALID "invalid text" RULE_NAME "rule" NAME "name" CHARACTER "character" STRING "string"
%token NUMBER "number" TYPE "<type>" CODE "braced code" REFERENCE "named reference"
%token TOKENS "%token" NONTERMINALS "%nterm" TYPES "%type" PRECEDENCE "precedence" DEFAULT_PREC "%default-prec"
%token START "%start" BLOCK "%code or %union" HANDLER "%destructor or %printer" SETTING "directive"
%token PREC "%prec" DPREC "%dprec" MERGE "%merge" EXPECT "%expect" EMPTY "%empty"

%%

file: outside | inside ;

/* The statements so far, where the last is no alternative. */
outside
    : %empty                    { $$ = NULL; }
    | outside ';'
    | outside declaration
    | outside EXPECT NUMBER
    | outside SETTING arguments { yacc_skip_setting(yacc, @2); }
    | outside error
    | inside ';'
    | inside declaration        { READER->rule = NONE; }
    | inside SETTING arguments  { yacc_refuse_setting(yacc, @2); }
    | inside error
    ;

inside: outside alternative | inside alternative ;

declaration
    : TOKENS tokens
    | NONTERMINALS nonterminals
    | TYPES symbols
    | operators
    | DEFAULT_PREC { yacc_default_prec(yacc, @1); }
    | START starts
    | BLOCK CODE
    | BLOCK NAME CODE
    | HANDLER CODE symbols
    ;

tokens
    : %empty                               { $$ = NULL; }
    | tokens TYPE
    | tokens declared number               { yacc_declare(yacc, @2, (Span){0}); }
    | tokens declared number STRING number { yacc_declare(yacc, @2, @4); }
    ;
declared: NAME | CHARACTER ;
number: %empty { $$ = NULL; } | NUMBER ;

nonterminals
    : %empty            { $$ = NULL; }
    | nonterminals TYPE
    | nonterminals NAME { yacc_declare_nonterminal(yacc, @2); }
    ;

operators
    : PRECEDENCE              { yacc_begin_level(yacc, @1); }
    | operators TYPE
    | operators symbol number { yacc_add_operator(yacc, @2); }
    ;

starts: NAME { yacc_start(yacc, @1); } | starts NAME { yacc_start(yacc, @2); } ;
symbols: %empty { $$ = NULL; } | symbols symbol | symbols TYPE ;
arguments: %empty { $$ = NULL; } | arguments symbol | arguments NUMBER | arguments TYPE | arguments CODE ;
symbol: NAME | CHARACTER | STRING ;

alternative: head sequence { yacc_add_alternative(yacc, @1, $2); } ;
head: RULE_NAME ':' { begin_rule(READER, word_at(READER, @1)); } | '|' ;

sequence
    : %empty               { $$ = expr_new(READER->arena, EXPR_SEQUENCE, @$); }
    | sequence symbol      { $$ = extend_list(READER, $1, yacc_use(yacc, @2)); }
    | sequence PREC symbol { yacc_prec(yacc, $1, @3); }
    | sequence annotation
    ;

annotation: CODE | TYPE CODE | EMPTY | DPREC NUMBER | MERGE TYPE | EXPECT NUMBER ;

%%

DEFINE_PARSER_ERRORS(YaccReader)
