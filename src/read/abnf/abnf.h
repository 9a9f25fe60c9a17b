// The ABNF reader: the actions of grammar/abnf.y.
#pragma once

#include "read/scan.h"

typedef struct {
    Scanner scanner;
    VEC(bool) is_defined; // by rule: it has had '=', and not only '=/'
    bool has_warned_of_bytes;
} AbnfReader;

DECLARE_SCANNER(abnf);

void abnf_begin_rule(AbnfReader *abnf, Span name, bool adds);
Expr *abnf_repeat(Reader *reader, Span span, Span bounds, Expr *item);
Expr *abnf_list(Reader *reader, Span span);
Expr *abnf_string(Reader *reader, Span span);
Expr *abnf_value(AbnfReader *abnf, Span span);
Expr *abnf_prose(Reader *reader, Span span);
