/* The tokens of .zg. This scanner only cuts the text; src/read/zg/zg.c picks the tokens that each pass sees. */
%top{
#include "read/zg/zg.h"
#include "zg.tab.h"
}

%option reentrant prefix="zg_" 8bit never-interactive nodefault warn
%option noyywrap noinput nounput

/* In %require, '<' opens a name before an operand and is a relation after one. */
%s OPERAND OPERATOR PATTERN

NAME      [A-Za-z_][A-Za-z0-9_]*
/* With the no-break, typographic and zero-width spaces that come with pasted text. */
SPACE     [ \t\f\v]|\xC2\xA0|\xE2\x80[\x80-\x8B\xAF]|\xE3\x80\x80|\xEF\xBB\xBF
SINGLE    '([^'\\\n]|\\.)*
DOUBLE    \"([^"\\\n]|\\.)*
LITERAL   {SINGLE}'|{DOUBLE}\"
CLASS     "["([^\]\\\n]|\\.)*
COMMENT   "/*"([^*]|"*"+[^*/])*"*"*

%%

{SPACE}+|("#"|"//").*     /* skipped */
{COMMENT}"*/"             { if (memchr(yytext, '\n', (size_t)yyleng)) { BEGIN(INITIAL); return ZG_END; } }
\n                        { BEGIN(INITIAL); return ZG_END; }

"%empty"|"ε"|"ϵ"|"λ"      return ZG_EMPTY;
"%decimal"|"%hex"|"%octal"|"%be"|"%le"|"%varint"|"%digit"  return ZG_FIELD;
"%sized"                  return ZG_SIZED;
"%begin"|"%end"           return ZG_MARKER;
"%prec"                   return ZG_PREC;
"%two-way"                return ZG_TWO_WAY;
"%reversals"              return ZG_REVERSALS;
"%max-count"              return ZG_MAX_COUNT;
"%require"                { BEGIN(OPERAND); return ZG_REQUIRE; }
"%pattern"                { BEGIN(PATTERN); return ZG_PATTERN; }
<INITIAL>"%"[A-Za-z][A-Za-z0-9_-]*  return ZG_DIRECTIVE;

<OPERAND>{NAME}|"<"[^>\n]*">"  { BEGIN(OPERATOR); return ZG_NAME; }
<OPERAND>"<"[^>\n]*       return ZG_INVALID;
<OPERAND>[0-9]+           { BEGIN(OPERATOR); return ZG_NUMBER; }
<OPERATOR>[<>]"="?|[=!]"=" { BEGIN(OPERAND); return ZG_RELATION; }
<OPERAND,OPERATOR>[-+*%]  { BEGIN(OPERAND); return *yytext; }
<PATTERN>[\[\]]           return *yytext;

<INITIAL>{
{LITERAL}"i"?             return ZG_LITERAL;
{LITERAL}"i"[A-Za-z0-9_]  { yyless(yyleng - 2); return ZG_LITERAL; }
{CLASS}"]"|"."            return ZG_CLASS;
"<"[^>\n]*">"             return ZG_NAME;
"->"|"::="|"→"            return ZG_ARROW;
"{"/[ \t]*[0-9,]          return ZG_REPEAT;
"{"/[ \t]*({NAME}|"<"[^>\n]*">")[ \t]*"}"  return ZG_COUNTED;
"++"|"--"                 return ZG_STEP;
"+="|"-="                 return ZG_CHANGE;
">""="?|[=!]"="           return ZG_RELATION;
[0-9]+{NAME}              |
{SINGLE}|{DOUBLE}|{CLASS} |
"<"[^>\n]*                return ZG_INVALID;
}

{NAME}                    return ZG_NAME;
[0-9]+                    return ZG_NUMBER;
[-+*?^|:;,(){}@!]         return *yytext;
{COMMENT}|.               return ZG_INVALID;

%%

DEFINE_SCANNER(zg)
