/* The tokens of Bison and Yacc files. Braced code and a type are one token each. Prologues and the epilogue are
   skipped. */
%top{
#include "read/yacc/yacc.h"
#include "yacc.tab.h"

typedef struct {
    long depth; /* of braces or angle brackets; an unmatched %> takes it below zero */
    char *opening;
    int around_comment; /* the start condition to go back to */
    bool in_rules, has_ended;
} YaccScan;
}

%option reentrant prefix="yacc_" 8bit never-interactive nodefault warn extra-type="YaccScan"
%option noyywrap noinput nounput

%x PROLOGUE CODE CODE_COMMENT TYPE

SPACE     [ \t\n\f\v,]|\xC2\xA0|\xE2\x80[\x80-\x8B\xAF]|\xE3\x80\x80|\xEF\xBB\xBF
NAME      [.A-Za-z_][.A-Za-z0-9_-]*
NUMBER    [0-9]+|0[xX][0-9A-Fa-f]+
COMMENT   "/*"([^*]|"*"+[^*/])*"*"*
GAP       ({SPACE}|{COMMENT}"*/"|("//".*)?\n("#line".*\n)*)*
/* C joins a line that ends in a backslash to the next, even in the middle of a sign or an escape. */
JOIN      \\[ \t\f\v]*\n
SINGLE    '([^'\\\n]|{JOIN}|\\{JOIN}*.)*
DOUBLE    \"([^"\\\n]|{JOIN}|\\{JOIN}*.)*

%{
#define OPEN(condition) (yyextra.depth = 1, yyextra.opening = yytext, BEGIN(condition))
/* The token stands where its first bytes do. */
#define CLOSE(length) (yytext = yyextra.opening, yyleng = (length), BEGIN(INITIAL))
%}

%%

%{
    if (yyextra.has_ended) /* Flex must not be run again after the end of its input */
        return 0;
%}

^"#line".*                |
{SPACE}+|{COMMENT}"*/"|"//".*  /* skipped */

"%%"                      { if (yyextra.in_rules) return 0; yyextra.in_rules = true; return ';'; }
"%token"|"%term"          return YACC_TOKENS;
"%nterm"                  return YACC_NONTERMINALS;
"%type"                   return YACC_TYPES;
"%left"|"%right"|"%nonassoc"|"%precedence"|"%binary"  return YACC_PRECEDENCE;
"%"("no"[-_])?"default"[-_]"prec"  return YACC_DEFAULT_PREC;
"%start"                  return YACC_START;
"%code"|"%union"          return YACC_BLOCK;
"%destructor"|"%printer"  return YACC_HANDLER;
"%prec"                   return YACC_PREC;
"%dprec"                  return YACC_DPREC;
"%merge"                  return YACC_MERGE;
"%expect"([-_]"rr")?      return YACC_EXPECT;
"%empty"                  return YACC_EMPTY;
"%"[A-Za-z][A-Za-z_-]*    return YACC_SETTING;
{NAME}                    return YACC_NAME;
{NUMBER}                  return YACC_NUMBER;
"["{GAP}{NAME}{GAP}"]"    return YACC_REFERENCE;
{SINGLE}'                 return YACC_CHARACTER;
{DOUBLE}\"|"_("{DOUBLE}"\")"  return YACC_STRING;
[:|;]                     return *yytext;
"="                       { if (yyextra.in_rules) return YACC_INVALID; }

"<"                       OPEN(TYPE);
<TYPE>"<"                 yyextra.depth++;
<TYPE>">"                 { if (!--yyextra.depth) { CLOSE(1); return YACC_TYPE; } }
<TYPE>[^<>-]+|"->"|"-"    /* skipped */

"%{"                      OPEN(PROLOGUE);
<PROLOGUE>"%}"            BEGIN(INITIAL);

    /* An action, a predicate, or an action as the first Yacc wrote it. Only a real brace ends one. */
(("%?"|"="){GAP})?"{"     OPEN(CODE);
<CODE>"{"|"<"{JOIN}*"%"   yyextra.depth++;
<CODE>"%"{JOIN}*">"       yyextra.depth--;
<CODE>"}"                 { if (--yyextra.depth <= 0) { CLOSE(1); return YACC_CODE; } }
<CODE>"<"{JOIN}*"<"       /* a shift, which starts no digraph */

<PROLOGUE,CODE>{
"/"{JOIN}*"*"             { yyextra.around_comment = YY_START; BEGIN(CODE_COMMENT); }
"/"{JOIN}*"/"({JOIN}|.)*  |
{SINGLE}'|{DOUBLE}\"?     /* skipped */
    /* A quote that separates digits, is escaped or is never closed starts no character. */
[0-9]("'"?[0-9A-Za-z])*|\\{JOIN}*'  |
[A-Za-z_][A-Za-z0-9_]*|[ \t\n]+|.  /* skipped */
}
<CODE_COMMENT>"*"{JOIN}*"/"  BEGIN(yyextra.around_comment);
<CODE_COMMENT>[^*]+|"*"   /* skipped */

<PROLOGUE,CODE,CODE_COMMENT,TYPE><<EOF>>  { yyextra.has_ended = true; CLOSE(2); return YACC_INVALID; }

"::="|{SINGLE}|{DOUBLE}|{COMMENT}|.  return YACC_INVALID;

%%

DEFINE_SCANNER(yacc)
