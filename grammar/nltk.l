/* The tokens of NLTK's grammar files. Names are as free as the tags of treebanks need: PRP$, -LRB-, S/NP. */
%top{
#include "read/nltk.h"
#include "nltk.tab.h"
}

%option reentrant prefix="nltk_" 8bit never-interactive nodefault warn
%option noyywrap noinput nounput

SPACE     [ \t\f\v]|\xC2\xA0|\xE2\x80[\x80-\x8B\xAF]|\xE3\x80\x80|\xEF\xBB\xBF
/* Beyond ASCII, all but those spaces, the punctuation that has the curly quotes, and the arrows. */
WIDE      [\x80-\xC1\xC3-\xE1\xE4-\xEE\xF0-\xFF]|{NO_SPACE}
NO_SPACE  \xC2[^\xA0\x00-\x7F]|[\xE2\xE3][^\x80\x86\x00-\x7F]|\xEF[^\xBB\x00-\x7F]
LETTER    [^\x00-\x20\x7F-\xFF'"|\[\]\\#%>-]|{WIDE}
/* A hyphen may be part of a name, but not that of an arrow. */
NAME      ("-"*{LETTER})("-"*{LETTER}|[>#%])*

%%

{SPACE}+|"#".*|\\{SPACE}*\n  /* skipped */
"["{SPACE}*[0-9.]+([eE][-+]?[0-9]+)?{SPACE}*"]"  /* a probability */
\n{SPACE}*"|"|"|"         return '|';
\n                        return NLTK_END;
"%"{SPACE}*"start"        return NLTK_START;
"-"+">"|"→"               return NLTK_ARROW;
{NAME}"-"*                return NLTK_NAME;
{NAME}"->"                { yyless(yyleng - 2); return NLTK_NAME; }
'[^'\n]*'|\"[^"\n]*\"     return NLTK_WORD;
'[^'\n]*|\"[^"\n]*|"-"+|. return NLTK_INVALID;

%%

DEFINE_SCANNER(nltk)
