/* The tokens of ABNF (RFC 5234 and 7405). Indentation and line ends mean nothing, since pasting spoils them: a name
   and '=' start a rule. The furniture of an RFC's pages is skipped. */
%top{
#include "read/abnf/abnf.h"
#include "abnf.tab.h"
}

%option reentrant prefix="abnf_" 8bit never-interactive nodefault warn case-insensitive
%option noyywrap noinput nounput

SPACE     [ \t\f\v]|\xC2\xA0|\xE2\x80[\x80-\x8B\xAF]|\xE3\x80\x80|\xEF\xBB\xBF
FOOTER    [^;="<\n]*"[Page "[0-9]+"]"
TITLE     {SPACE}[^;=\n]*{SPACE}(19|20)[0-9][0-9]
/* Internet-Draft could be a rule's name, but no line of a rule ends in a number. */
HEADER    "RFC"{SPACE}+[0-9]+{TITLE}|"Internet-Draft"{TITLE}{SPACE}*\n
FENCE     "<CODE "("BEGINS>".*|"ENDS>")|("```"|"~~~").*
/* Real RFCs also break prose over lines. */
PROSE     "<"([^>\n]*|[^<>=]*)">"

%%

^{SPACE}*({FOOTER}|{HEADER}|{FENCE})  |
{SPACE}+|\n|";".*         /* skipped */

[a-z][a-z0-9_-]*          return ABNF_NAME;
"=/"                      return ABNF_ADDS;
[0-9]+|[0-9]*"*"[0-9]*    return ABNF_REPEAT;
[0-9]*"#"[0-9]*           return ABNF_LIST;
("%"[si])?\"[^"\n]*\"     return ABNF_STRING;
"%"[bdx][0-9a-z.-]+       return ABNF_VALUE;
{PROSE}                   return ABNF_PROSE;
[=/()\[\]]                return *yytext;
\"[^"\n]*|"<"[^>\n]*|.    return ABNF_INVALID;

%%

DEFINE_SCANNER(abnf)
