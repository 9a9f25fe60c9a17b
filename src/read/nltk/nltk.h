// The reader of NLTK's grammar files: the actions of grammar/nltk.y.
#pragma once

#include "read/scan.h"

typedef struct {
    Scanner scanner;
    bool has_warned_of_latin1, has_warned_of_empty_word;
} NltkReader;

DECLARE_SCANNER(nltk);

Word nltk_text(NltkReader *nltk, Span span);
Expr *nltk_word(NltkReader *nltk, Span quoted);
