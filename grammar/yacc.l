/* The tokens of Bison and Yacc files. Code, types and named references are skipped here, as is the epilogue. */
%top{
#include "read/yacc.h"
#include "yacc.tab.h"

typedef struct {
    size_t depth; /* of braces or angle brackets */
    char *opening;
    bool in_rules, has_ended;
} YaccScan;
}

%option reentrant prefix="yacc_" 8bit never-interactive nodefault warn extra-type="YaccScan"
%option noyywrap noinput nounput

%x PROLOGUE CODE TYPE

SPACE     [ \t\n\f\v]|\xC2\xA0|\xE2\x80[\x80-\x8B\xAF]|\xE3\x80\x80|\xEF\xBB\xBF
NAME      [.A-Za-z_][.A-Za-z0-9_-]*
NUMBER    [0-9]+|0[xX][0-9A-Fa-f]+
SINGLE    '([^'\\\n]|\\(.|\n))*
DOUBLE    \"([^"\\\n]|\\(.|\n))*
COMMENT   "/*"([^*]|"*"+[^*/])*"*"*

%{
#define OPEN(condition) (yyextra.depth = 1, yyextra.opening = yytext, BEGIN(condition))
%}

%%

%{
    if (yyextra.has_ended) /* Flex must not be run again after the end of its input */
        return 0;
%}

<*>{COMMENT}"*/"|"//".*   /* skipped */
{SPACE}+|[,=]|^"#line".*  |
"["{SPACE}*{NAME}{SPACE}*"]"  |
"%merge"|("%dprec"|"%expect"([-_]"rr")?){SPACE}*{NUMBER}  |
{NUMBER}|"%?"             /* skipped */

"%%"                      { if (yyextra.in_rules) return 0; yyextra.in_rules = true; return ';'; }
"%token"|"%term"          return YACC_TOKENS;
"%left"|"%right"|"%nonassoc"|"%precedence"|"%binary"  return YACC_PRECEDENCE;
"%start"                  return YACC_START;
"%prec"                   return YACC_PREC;
"%empty"                  return YACC_EMPTY;
"%"[A-Za-z][A-Za-z_-]*    return YACC_DIRECTIVE;
{NAME}                    return YACC_NAME;
{SINGLE}'                 return YACC_CHARACTER;
{DOUBLE}\"|"_("{DOUBLE}"\")"  return YACC_STRING;
[:|;]                     return *yytext;

"%{"                      OPEN(PROLOGUE);
"{"                       OPEN(CODE);
"<"                       OPEN(TYPE);
<PROLOGUE>"%}"            BEGIN(INITIAL);
<CODE>"{"                 yyextra.depth++;
<TYPE>"<"                 yyextra.depth++;
<CODE>"}"                 { if (!--yyextra.depth) BEGIN(INITIAL); }
<TYPE>">"                 { if (!--yyextra.depth) BEGIN(INITIAL); }
<TYPE>"->"                /* part of the type */
    /* A quote that is no short character is a digit separator, or part of another language. */
<PROLOGUE,CODE>'([^'\\\n]|\\.){1,10}'|{DOUBLE}\"?  |
<PROLOGUE,CODE,TYPE>{COMMENT}|[A-Za-z0-9_ \t\n]+|.  /* skipped */
<PROLOGUE,CODE,TYPE><<EOF>>  { yyextra.has_ended = true; yytext = yyextra.opening; yyleng = 2; return YACC_INVALID; }

"::="|{SINGLE}|{DOUBLE}|{COMMENT}|.  return YACC_INVALID;

%%

DEFINE_SCANNER(yacc)
