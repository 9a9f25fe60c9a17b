/* The syntax of .zg: directives, and the rules of a grammar or the moves of a machine. No word is reserved, so the
   actions in src/read/zg/ tell from its place what a word means. */
%require "3.6"
%define api.pure full
%define api.prefix {zg_}
%define api.token.prefix {ZG_}
%define api.value.type union
%define api.location.type {Span}
%define parse.error custom
%define parse.lac full
%locations
%expect 0
%param {ZgReader *zg}

%code requires {
#include "read/zg/zg.h"
}

%code {
#define READER (zg->reader)
static int yylex(YYSTYPE *value, Span *span, ZgReader *zg);
static void yyerror(const Span *span, ZgReader *zg, const char *message);
}

%token END "end of line" RULE_END "end of rule" INVALID "invalid text"
%token NAME "name" RULE_NAME "rule" NUMBER "number" LITERAL "literal" CLASS "class" EMPTY "%empty"
%token REPEAT "repeat" COUNTED "counted repeat"
%token ARROW "arrow" STEP "'++' or '--'" CHANGE "'+=' or '-='" RELATION "comparison"
%token FIELD "number field" SIZED "%sized" MARKER "%begin or %end" PREC "%prec"
%token DIRECTIVE "directive" REQUIRE "%require" TWO_WAY "%two-way" PATTERN "%pattern"
%token REVERSALS "%reversals" MAX_COUNT "%max-count"
/* Never in the text: the first token says which pass this is. */
%token DIRECTIVES_PASS RULES_PASS MOVES_PASS

%nterm <Expr *> choice sequence term item atom symbol
%nterm <Terms> effect changes
%nterm <uint32_t> field
%nterm <Vector> vector
%nterm <int64_t> integer
%nterm <uint64_t> count
%nterm <Words> words arguments
%nterm <Word> word name level
%nterm <Linear> linear

%left '+' '-'
%left '*' '%'
%right '^'
%precedence SIGN

%%

pass: DIRECTIVES_PASS directives | RULES_PASS rules | MOVES_PASS moves ;

name: NAME { $$ = zg_word(zg, @1); } ;
word: name | NUMBER { $$ = zg_word(zg, @1); } ;
words
    : word       { $$ = (Words){0}; PUSH(READER->arena, $$, $1); }
    | words word { $$ = $1; PUSH(READER->arena, $$, $2); }
    ;

/* Directives */

directives: %empty | directives directive END | directives error END { yyerrok; } ;

directive
    : DIRECTIVE arguments            { zg_directive(zg, @1, $2); }
    | REQUIRE linear RELATION linear { zg_require(zg, @$, $2, @3, $4); }
    | TWO_WAY                        { zg_bound_directive(zg, DIRECTIVE_TWO_WAY, @1, @1); }
    | TWO_WAY bound                  { zg_bound_directive(zg, DIRECTIVE_TWO_WAY, @1, @2); }
    | REVERSALS bound                { zg_bound_directive(zg, DIRECTIVE_REVERSALS, @1, @2); }
    | MAX_COUNT bound                { zg_bound_directive(zg, DIRECTIVE_MAX_COUNT, @1, @2); }
    | PATTERN brackets               { zg_pattern(zg, @1, @2); }
    ;

arguments
    : %empty            { $$ = (Words){0}; }
    | arguments word    { $$ = $1; PUSH(READER->arena, $$, $2); }
    | arguments LITERAL { $$ = $1; PUSH(READER->arena, $$, word_at(READER, @2)); }
    ;

linear
    : NUMBER                { $$ = (Linear){.constant = zg_number(zg, @1)}; }
    | name                  { $$ = linear_counter(zg, $1); }
    | '(' linear ')'        { $$ = $2; }
    | '-' linear %prec SIGN { $$ = linear_multiply(zg, @$, (Linear){.constant = -1}, $2); }
    | '+' linear %prec SIGN { $$ = $2; }
    | linear '+' linear     { $$ = linear_add(zg, @$, $1, $3, 1); }
    | linear '-' linear     { $$ = linear_add(zg, @$, $1, $3, -1); }
    | linear '*' linear     { $$ = linear_multiply(zg, @$, $1, $3); }
    | linear '%' linear     { $$ = linear_remainder(zg, @$, $1, $3); }
    ;

bound
    : NUMBER                { zg_bound_step(zg, @1, BOUND_NUMBER); }
    | NAME                  { zg_bound_step(zg, @1, BOUND_LENGTH); }
    | NAME '(' bound ')'    { zg_bound_step(zg, @1, BOUND_SQRT); }
    | '(' bound ')'
    | bound '+' bound       { zg_bound_step(zg, @2, BOUND_ADD); }
    | bound '*' bound       { zg_bound_step(zg, @2, BOUND_MULTIPLY); }
    | bound '^' bound       { zg_bound_step(zg, @2, BOUND_POWER); }
    ;

brackets: bracket | brackets bracket ;
bracket
    : '[' { text_putc(&zg->brackets, '['); }
    | ']' { text_putc(&zg->brackets, ']'); }
    ;

/* Rules */

rules: %empty | rules rule | rules ';' | rules error rule_end { yyerrok; } ;
rule: head choice rule_end { add_alternatives(READER, $2); } ;
head: RULE_NAME arrow { begin_rule(READER, zg_word(zg, @1)); } ;
arrow: ':' | ARROW ;
rule_end: ';' | RULE_END ;

choice
    : sequence            { $$ = make_list(READER, EXPR_CHOICE, $1); }
    | choice '|' sequence { $$ = extend_list(READER, $1, $3); }
    ;

sequence
    : %empty              { $$ = expr_new(READER->arena, EXPR_SEQUENCE, @$); }
    | sequence term       { $$ = extend_list(READER, $1, $2); }
    | sequence PREC level { zg_prec(zg, $$ = $1, @2, $3); }
    ;

level: name | LITERAL { $$ = word_at(READER, @1); } | EMPTY { $$ = (Word){0}; } ;

term: item | term '-' item { $$ = zg_except(zg, @$, $1, $3); } ;

item
    : atom
    | item '*'                        { $$ = make_repeat(READER, @$, $1, 0, UNBOUNDED); }
    | item '+'                        { $$ = make_repeat(READER, @$, $1, 1, UNBOUNDED); }
    | item '?'                        { $$ = make_repeat(READER, @$, $1, 0, 1); }
    | item REPEAT count '}'           { $$ = make_repeat(READER, @$, $1, $3, $3); }
    | item REPEAT count ',' '}'       { $$ = make_repeat(READER, @$, $1, $3, UNBOUNDED); }
    | item REPEAT ',' count '}'       { $$ = make_repeat(READER, @$, $1, 0, $4); }
    | item REPEAT count ',' count '}' { $$ = make_repeat(READER, @$, $1, $3, $5); }
    | item COUNTED name '}'           { $$ = zg_counted(zg, @$, $1, $3); }
    ;

count: NUMBER { $$ = read_number(READER, @1, 10, LIMIT_REPEAT, "a repeat count"); } ;

symbol
    : name    { $$ = use_name(READER, $1); }
    | LITERAL { $$ = zg_literal(zg, @1); $$->is_literal = true; }
    | CLASS   { $$ = zg_class(zg, @1); }
    ;

atom
    : symbol
    | '!' symbol                    { $$ = zg_not(zg, @$, $2); }
    | EMPTY                         { $$ = expr_new(READER->arena, EXPR_SEQUENCE, @1); }
    | '(' choice ')'                { $$ = unwrap($2); }
    | effect                        { $$ = zg_effect_item(zg, @1, $1); }
    | field '(' name ')'            { $$ = zg_field(zg, @$, $1, $3, (Span){0}); }
    | field '(' name ',' NUMBER ')' { $$ = zg_field(zg, @$, $1, $3, @5); }
    | field '(' name ',' CLASS ')'  { $$ = zg_field(zg, @$, $1, $3, @5); }
    | SIZED '(' name ',' choice ')' { $$ = zg_sized(zg, @$, $3, unwrap($5)); }
    ;

field: FIELD { $$ = zg_field_kind(zg, @1); } ;

/* Effects */

effect
    : '{' changes '}'    { $$ = zg_effect(zg, @$, $2); }
    | '@' '(' ')'        { $$ = zg_vector(zg, @$, (Vector){0}); }
    | '@' '(' vector ')' { $$ = zg_vector(zg, @$, $3); }
    ;

changes
    : name STEP                       { $$ = zg_change(zg, (Terms){0}, $1, @2, 1); }
    | name CHANGE integer             { $$ = zg_change(zg, (Terms){0}, $1, @2, $3); }
    | changes ',' name STEP           { $$ = zg_change(zg, $1, $3, @4, 1); }
    | changes ',' name CHANGE integer { $$ = zg_change(zg, $1, $3, @4, $5); }
    ;

vector
    : integer            { $$ = (Vector){0}; PUSH(READER->arena, $$, $1); }
    | vector ',' integer { $$ = $1; PUSH(READER->arena, $$, $3); }
    ;

integer
    : NUMBER     { $$ = zg_number(zg, @1); }
    | '+' NUMBER { $$ = zg_number(zg, @2); }
    | '-' NUMBER { $$ = -zg_number(zg, @2); }
    ;

/* Moves */

moves: %empty | moves move END { zg_end_move(zg, @2); } | moves error END { yyerrok; } ;
move: states | states ':' | states ':' clauses ;
states: word ARROW word { zg_begin_move(zg, $1, $3); } ;
clauses: clause | clauses ',' clause ;

clause
    : words                 { zg_word_clause(zg, @1, $1); }
    | words RELATION NUMBER { zg_test_clause(zg, @$, $1, @2, @3); }
    | reading
    | reading words         { zg_tape_clause(zg, @2, $2); }
    | MARKER                { zg_marker_clause(zg, @1); }
    | effect                { zg_effect_clause(zg, @1, $1); }
    | EMPTY
    ;

reading
    : LITERAL         { zg_read_clause(zg, zg_literal(zg, @1), true); }
    | CLASS           { zg_read_clause(zg, zg_class(zg, @1), true); }
    | reading LITERAL { zg_read_clause(zg, zg_literal(zg, @2), false); }
    | reading CLASS   { zg_read_clause(zg, zg_class(zg, @2), false); }
    ;

%%

static int yylex(YYSTYPE *value, Span *span, ZgReader *zg) {
    (void)value;
    return zg_next_token(zg, span);
}

DEFINE_PARSER_ERRORS(ZgReader)
