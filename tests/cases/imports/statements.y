%{
#include <stdio.h>
static const char *not_the_end = "%}"; /* nor this: %} */
%}
%require "3.2"
%define api.pure full
%name-prefix="demo_"
%code requires { struct pair { int a, b; }; }
%union { int number; char brace['}']; }
%token <std::vector<int>> NUM 300 "number" ID
%token ASSIGN ":=" END 0 _("end of file")
%left '+' MINUS
%precedence NEG
%type <number> sum
%destructor { free($$); } <*> <>
%expect 0
%start lines
%%
sum[total]: sum[left] '+' { puts("}{"); /* } */ } sum { $total = 1'000; }
   | sum MINUS sum %dprec 1 %merge <pick>
   | MINUS sum %prec NEG
   | "number" | ID // a comment
lines : %empty ; | lines line ;
line : ID ":=" sum '\n' | error '\n' { yyerrok; } | PRINT "all" '\'' ;
%token PRINT;
%%
int main(void) { return '; /* the epilogue is never read
