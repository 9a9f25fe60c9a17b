// The words of a spec as plain rules.
#include "words/words.h"

#include "words/lookahead.h"

// The context is the expression for any skipped text, or null.
static Expr *token_with_gap(Tokenizer *tokenizer, TokenUse use) {
    Expr *token = expr_new(tokenizer->arena, EXPR_SEQUENCE, use.item->span);
    expr_append(tokenizer->arena, token, use.item);
    if (use.forbidden.count)
        expr_append(tokenizer->arena, token, lookahead_name(tokenizer, use.forbidden, use.item->span));
    if (tokenizer->context)
        expr_append(tokenizer->arena, token, tokenizer->context);
    return token;
}

// A rule for each state. It reads on before it ends, as a repeat would.
static Expr *spelled_difference(Tokenizer *tokenizer, const Expr *difference) {
    Arena *arena = tokenizer->arena;
    Dfa dfa = dfa_of(&tokenizer->regulars, difference);
    uint32_t first = (uint32_t)tokenizer->spec->rules.count;
    EACH (state, dfa) {
        uint32_t rule = add_helper_rule(tokenizer, "except", difference->span);
        Expr *body = tokenizer->spec->rules.items[rule].body;
        EACH (step, state->steps)
            expr_append(arena, body,
                        expr_pair(arena, EXPR_SEQUENCE, expr_symbol(arena, step->symbols),
                                  expr_name(arena, first + step->target)));
        if (state->accepts)
            expr_append(arena, body, expr_new(arena, EXPR_SEQUENCE, difference->span));
    }
    return dfa.count ? expr_name(arena, first) : expr_new(arena, EXPR_CHOICE, difference->span);
}

static Expr *spelled(Tokenizer *tokenizer, Expr *expr) {
    if (expr->kind == EXPR_EXCEPT) {
        Expr *kept = keeping_name(tokenizer, expr);
        return kept == expr ? spelled_difference(tokenizer, expr) : kept;
    }
    if (expr->kind == EXPR_NOT)
        return lookahead_name(tokenizer, expr->items.items[0]->terminal.items[0], expr->span);
    Expr *copy = arena_copy(tokenizer->arena, expr, sizeof *expr);
    if (has_items(expr)) {
        copy->items.count = copy->items.capacity = 0;
        copy->items.items = NULL;
        EACH (item, expr->items)
            expr_append(tokenizer->arena, copy, spelled(tokenizer, *item));
    } else if (expr->kind == EXPR_REPEAT) {
        copy->repeat.item = spelled(tokenizer, expr->repeat.item);
    } else if (expr->kind == EXPR_SIZED) {
        copy->sized.item = spelled(tokenizer, expr->sized.item);
    }
    return copy;
}

// Skipped text gives no nodes, and must be known as such for theirs to leave it out.
static Expr *add_gap(Tokenizer *tokenizer, bool has_nodes) {
    Arena *arena = tokenizer->arena;
    Spec *spec = tokenizer->spec;
    uint32_t skip = tokenizer->written->skip - 1;
    uint32_t gap = add_helper_rule(tokenizer, "gap", spec->rules.items[skip].span);
    uint32_t whole = add_helper_rule(tokenizer, "input", spec->rules.items[spec->start].span);
    Expr *optional = expr_repeat(arena, expr_name(arena, gap), 0, 1);
    spec->rules.items[gap].is_gap = true;
    spec->rules.items[gap].variant_of = skip + 1;
    spec->rules.items[gap].is_captured = has_nodes;
    expr_append(arena, spec->rules.items[gap].body, expr_repeat(arena, expr_name(arena, skip), 1, UNBOUNDED));
    expr_append(arena, spec->rules.items[whole].body,
                expr_pair(arena, EXPR_SEQUENCE, optional, expr_name(arena, spec->start)));
    spec->start = whole;
    return optional;
}

const Spec *spec_without_words(Job *job, const Spec *written, bool has_nodes) {
    if (!written->has_words)
        return written;
    Tokenizer tokenizer;
    written = has_nodes ? written : spec_without_captures(job->arena, written);
    tokenizer_open(&tokenizer, job, written);
    bool has_gap_nodes = written->skip && spec_has_captures(written);
    tokenizer.replace = token_with_gap;
    tokenizer.context = written->skip ? add_gap(&tokenizer, has_gap_nodes) : NULL;
    rewrite_tokens(&tokenizer);
    Spec *spec = tokenizer.spec;
    for (size_t rule = 0; rule < spec->rules.count && !tokenizer.regulars.failed; rule++) {
        size_t first_added = spec->rules.count;
        Expr *body = spelled(&tokenizer, spec->rules.items[rule].body);
        uint32_t owner = rule_as_written(spec, (uint32_t)rule) + 1;
        spec->rules.items[rule].body = body;
        for (Rule *added = spec->rules.items + first_added; added < spec->rules.items + spec->rules.count; added++)
            added->variant_of = added->variant_of ? added->variant_of : owner;
    }
    return tokenizer.regulars.failed                     ? NULL
           : tokenizer.lookaheads.count || has_gap_nodes ? spec_without_lookaheads(job, spec, tokenizer.lookaheads)
                                                         : spec;
}
