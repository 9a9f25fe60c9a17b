// x - y, ![...], and the rules that %lexical, %skip and %word name. words/traits.c checks what they may reach.
#include "read/zg/zg.h"

#include "read/finish.h"

Expr *zg_except(ZgReader *zg, Span span, Expr *left, Expr *right) {
    Expr *expr = expr_pair(zg->reader->arena, EXPR_EXCEPT, left, right);
    expr->span = span;
    zg->reader->spec->has_words = true;
    return expr;
}

Expr *zg_not(ZgReader *zg, Span span, Expr *symbol) {
    Expr *expr = expr_new(zg->reader->arena, EXPR_NOT, span);
    expr_append(zg->reader->arena, expr, symbol);
    zg->reader->spec->has_words = true;
    return expr;
}

// One more than its number, or 0 for none and after an error.
static uint32_t rule_named(Reader *reader, Word word) {
    return word.text ? find_rule(reader, word) + 1 : 0;
}

void zg_resolve_words(ZgReader *zg) {
    Spec *spec = zg->reader->spec;
    spec->skip = rule_named(zg->reader, zg->skip);
    spec->word = rule_named(zg->reader, zg->word);
    spec->has_words |= spec->skip || spec->word;
    EACH (word, zg->lexical) {
        uint32_t rule = rule_named(zg->reader, *word);
        if (rule)
            spec->rules.items[rule - 1].is_lexical = true;
    }
}
