/* The tokens of NLTK's grammar files. Names are as free as the tags of treebanks need: PRP$, -LRB-, S/NP.
   src/read/nltk/nltk.c has made all white space plain, and all the text UTF-8. */
%top{
#include "read/nltk/nltk.h"
#include "nltk.tab.h"
}

%option reentrant prefix="nltk_" 8bit never-interactive nodefault warn
%option noyywrap noinput nounput

/* After the arrow or %start. */
%s BODY

GAP       " "|\\" "*\n
/* Beyond ASCII, all but the arrows and the punctuation that has the curly quotes and the CJK brackets. */
TAIL      [\x80-\xBF]
WIDE      [\xC2-\xE1\xE4-\xF4]{TAIL}+|\xE2[^\x80\x86]{TAIL}|\xE2\x86[\x80-\x8F]|\xE3[^\x80]{TAIL}|{CJK_MARK}
CJK_MARK  \xE3\x80[\x85-\x87\xA1-\xA9\xB1-\xB5\xB8-\xBC]
LETTER    [^\x00-\x20\x7F-\xFF'"|\[\]\\#%>-]|{WIDE}
/* In NLTK a name may hold "->". A left side does only when an arrow follows it, so that S->A is a rule. */
NAME      "-"*{LETTER}("-"*({LETTER}|">")|[#%])*"-"*
NO_ARROW  "-"*{LETTER}("-"*{LETTER}|[>#%])*
SINGLE    '([^'\n]|\\" "*\n)*
DOUBLE    \"([^"\n]|\\" "*\n)*

%%

{GAP}+|"#".*              /* skipped */
"["" "*[0-9.]+([eE][-+]?[0-9]+)?" "*"]"  /* a probability */
\n" "*"|"|"|"             return '|';
\n                        { BEGIN(INITIAL); return NLTK_END; }
"%"{GAP}*"start"          { BEGIN(BODY); return NLTK_START; }
"-"+">"|"→"               { BEGIN(BODY); return NLTK_ARROW; }
<INITIAL>{NAME}{GAP}+"->" { int length = (int)strcspn(yytext, " \\"); yyless(length); return NLTK_NAME; }
<INITIAL>{NO_ARROW}"->"   { yyless(yyleng - 2); return NLTK_NAME; }
<INITIAL>{NO_ARROW}"-"*   |
<BODY>{NAME}              return NLTK_NAME;
{SINGLE}'|{DOUBLE}\"      return NLTK_WORD;
{SINGLE}|{DOUBLE}|"-"+|.  return NLTK_INVALID;

%%

DEFINE_SCANNER(nltk)
