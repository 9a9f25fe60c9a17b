#include "words/tokens.h"

#include "syntax/uses.h"

static const bool *find_lexical_rules(Arena *arena, const Spec *spec) {
    Graph uses = rule_graph(arena, spec, NULL);
    uint32_t count = (uint32_t)spec->rules.count;
    Edges edges = {0};
    for (uint32_t rule = 0; rule < count; rule++) {
        if (spec->rules.items[rule].is_lexical || rule + 1 == spec->skip || rule + 1 == spec->word)
            PUSH(arena, edges, (Edge){count, rule});
        EACH_TARGET (used, uses, rule)
            PUSH(arena, edges, (Edge){rule, *used});
    }
    return graph_reachable(arena, graph_from_edges(arena, count + 1, edges), count);
}

static bool is_keyword_literal(const Tokenizer *tokenizer, const Expr *expr) {
    return expr->kind == EXPR_TERMINAL && expr->is_literal &&
           dfa_takes_any(tokenizer->arena, tokenizer->word, expr->terminal);
}

static void collect_keywords(Tokenizer *tokenizer, Interner *known, Expr *expr) {
    if (expr->kind == EXPR_SEQUENCE || expr->kind == EXPR_CHOICE) {
        EACH (item, expr->items)
            collect_keywords(tokenizer, known, *item);
    } else if (expr->kind == EXPR_REPEAT || expr->kind == EXPR_SIZED) {
        collect_keywords(tokenizer, known, expr->kind == EXPR_REPEAT ? expr->repeat.item : expr->sized.item);
    } else if (is_keyword_literal(tokenizer, expr) &&
               intern_is_new(known, expr->span.source->text + expr->span.offset, expr->span.length)) {
        expr_append(tokenizer->arena, tokenizer->keywords, expr);
    }
}

static void study_word(Tokenizer *tokenizer) {
    const Spec *written = tokenizer->written;
    Arena *arena = tokenizer->arena;
    Expr *name = expr_name(arena, written->word - 1);
    name->span = written->rules.items[name->rule].span;
    Dfa word = tokenizer->word = dfa_of(&tokenizer->regulars, name);
    bool *is_inside = NEW_ARRAY(arena, bool, word.count);
    EACH (state, word)
        EACH (step, state->steps)
            is_inside[step->target] = true;
    for (size_t i = 0; i < word.count; i++)
        for (size_t k = 0; is_inside[i] && k < word.items[i].steps.count; k++)
            tokenizer->word_goes_on =
                symbols_in_either(arena, tokenizer->word_goes_on, word.items[i].steps.items[k].symbols);
    tokenizer->keywords = expr_new(arena, EXPR_CHOICE, name->span);
    Interner known = {.arena = arena};
    for (size_t rule = 0; rule < written->rules.count; rule++)
        if (!tokenizer->is_lexical[rule])
            collect_keywords(tokenizer, &known, written->rules.items[rule].body);
    tokenizer->word_without_keywords =
        tokenizer->keywords->items.count
            ? keeping_name(tokenizer, expr_pair(arena, EXPR_EXCEPT, name, tokenizer->keywords))
            : name;
}

void tokenizer_open(Tokenizer *tokenizer, Job *job, const Spec *written) {
    Arena *arena = job->arena;
    Spec *spec = spec_like(arena, written);
    *tokenizer = (Tokenizer){arena,
                             written,
                             spec,
                             {job, written, spec, .known.arena = arena},
                             {.taken.arena = arena},
                             find_lexical_rules(arena, written),
                             .lookahead_sets.arena = arena,
                             .is_reached = NEW_ARRAY(arena, bool, written->rules.count)};
    // Skipped text and spelled-out repeats need not keep to levels.
    spec->kind = written->kind == KIND_ULG ? KIND_CFG : written->kind == KIND_ULGC ? KIND_CFGC : written->kind;
    spec->start = written->start;
    EACH (level, written->precedences)
        PUSH(arena, spec->precedences, *level);
    EACH (rule, written->rules) {
        names_reserve(&tokenizer->names, rule->name);
        PUSH(arena, spec->rules, *rule);
        spec->rules.items[spec->rules.count - 1].is_lexical = false;
    }
    if (written->word)
        study_word(tokenizer);
}

uint32_t add_helper_rule(Tokenizer *tokenizer, const char *stem, Span span) {
    uint32_t rule = spec_add_rule(tokenizer->arena, tokenizer->spec, names_fresh(&tokenizer->names, stem, NULL), span);
    tokenizer->spec->rules.items[rule].is_helper = true;
    return rule;
}

uint32_t add_variant_rule(Tokenizer *tokenizer, uint32_t rule) {
    Rule model = tokenizer->spec->rules.items[rule];
    uint32_t number = add_helper_rule(tokenizer, model.name, model.span);
    Rule *variant = &tokenizer->spec->rules.items[number];
    variant->is_helper = false;
    variant->is_captured = model.is_captured;
    variant->variant_of = rule_as_written(tokenizer->spec, rule) + 1;
    return number;
}

Expr *lookahead_name(Tokenizer *tokenizer, SymbolSet symbols, Span span) {
    Arena *arena = tokenizer->arena;
    uint32_t number = intern(&tokenizer->lookahead_sets, symbols.items, symbols.count * sizeof(Range));
    if (number == tokenizer->lookaheads.count) {
        uint32_t rule = add_helper_rule(tokenizer, "not", span);
        expr_append(arena, tokenizer->spec->rules.items[rule].body, expr_new(arena, EXPR_SEQUENCE, span));
        PUSH(arena, tokenizer->lookaheads, (Lookahead){rule, symbols});
    }
    return expr_name(arena, tokenizer->lookaheads.items[number].rule);
}

static const Expr *leftmost_of(const Expr *expr) {
    while (expr->kind == EXPR_EXCEPT)
        expr = expr->items.items[0];
    return expr;
}

static Expr *with_leftmost(Arena *arena, const Expr *difference, Expr *leftmost) {
    if (difference->kind != EXPR_EXCEPT)
        return leftmost;
    Expr *copy = expr_pair(arena, EXPR_EXCEPT, with_leftmost(arena, difference->items.items[0], leftmost),
                           difference->items.items[1]);
    copy->span = difference->span;
    return copy;
}

Expr *keeping_name(Tokenizer *tokenizer, Expr *difference) {
    const Expr *name = leftmost_of(difference);
    if (name->kind != EXPR_NAME || name->rule >= tokenizer->written->rules.count)
        return difference;
    uint32_t rule = add_variant_rule(tokenizer, name->rule);
    EACH (alternative, tokenizer->written->rules.items[name->rule].body->items) {
        Expr *whole = expr_new(tokenizer->arena, EXPR_SEQUENCE, (*alternative)->span); // so that it is no leftmost name
        expr_append(tokenizer->arena, whole, *alternative);
        expr_append(tokenizer->arena, tokenizer->spec->rules.items[rule].body,
                    with_leftmost(tokenizer->arena, difference, whole));
    }
    Expr *kept = expr_name(tokenizer->arena, rule);
    kept->span = difference->span;
    return kept;
}

static bool is_token(const Tokenizer *tokenizer, const Expr *expr) {
    return expr->kind == EXPR_TERMINAL || expr->kind == EXPR_FIELD || expr->kind == EXPR_EXCEPT ||
           (expr->kind == EXPR_NAME && tokenizer->is_lexical[expr->rule]);
}

static TokenUse use_of(Tokenizer *tokenizer, Expr *item) {
    const Expr *leftmost = leftmost_of(item);
    bool is_word = leftmost->kind == EXPR_NAME && leftmost->rule + 1 == tokenizer->written->word;
    TokenUse use = {item, .is_keyword = is_keyword_literal(tokenizer, item)};
    if (is_word || use.is_keyword)
        use.forbidden = tokenizer->word_goes_on;
    if (is_word)
        use.item = item == leftmost ? tokenizer->word_without_keywords
                                    : expr_pair(tokenizer->arena, EXPR_EXCEPT, item, tokenizer->keywords);
    if (use.item->kind == EXPR_EXCEPT)
        use.item = keeping_name(tokenizer, use.item);
    return use;
}

static void reach_rule(Tokenizer *tokenizer, uint32_t rule) {
    if (!tokenizer->is_reached[rule])
        PUSH(tokenizer->arena, tokenizer->pending, rule);
    tokenizer->is_reached[rule] = true;
}

// Parentheses around a sequence only group it.
static void append_flat(Arena *arena, Expr *flat, const Expr *sequence) {
    EACH (item, sequence->items)
        if ((*item)->kind == EXPR_SEQUENCE && !(*item)->precedence)
            append_flat(arena, flat, *item);
        else
            expr_append(arena, flat, *item);
}

static Expr *rewritten(Tokenizer *tokenizer, Expr *expr);

static Expr *rewritten_sequence(Tokenizer *tokenizer, const Expr *sequence) {
    Arena *arena = tokenizer->arena;
    Expr flat = {.items = {0}}, *made = expr_new(arena, EXPR_SEQUENCE, sequence->span);
    made->precedence = sequence->precedence;
    append_flat(arena, &flat, sequence);
    for (size_t next = 0; next < flat.items.count;) {
        Expr *item = flat.items.items[next++];
        if (!is_token(tokenizer, item)) {
            expr_append(arena, made, rewritten(tokenizer, item));
            continue;
        }
        TokenUse use = use_of(tokenizer, item);
        size_t place = made->items.count;
        expr_append(arena, made, NULL);
        for (; next < flat.items.count; next++) {
            Expr *behind = flat.items.items[next];
            if (behind->kind == EXPR_NOT)
                use.forbidden = symbols_in_either(arena, use.forbidden, behind->items.items[0]->terminal.items[0]);
            else if (behind->kind == EXPR_EFFECT)
                expr_append(arena, made, behind);
            else
                break;
        }
        made->items.items[place] = tokenizer->replace(tokenizer, use);
    }
    return made;
}

static Expr *rewritten(Tokenizer *tokenizer, Expr *expr) {
    Arena *arena = tokenizer->arena;
    if (is_token(tokenizer, expr))
        return tokenizer->replace(tokenizer, use_of(tokenizer, expr));
    Expr *copy = expr;
    switch (expr->kind) {
    case EXPR_SEQUENCE:
        return rewritten_sequence(tokenizer, expr);
    case EXPR_CHOICE:
        copy = expr_new(arena, EXPR_CHOICE, expr->span);
        EACH (item, expr->items)
            expr_append(arena, copy, rewritten(tokenizer, *item));
        return copy;
    case EXPR_REPEAT:
        return expr_repeat(arena, rewritten(tokenizer, expr->repeat.item), expr->repeat.least, expr->repeat.most);
    case EXPR_SIZED:
        return expr_sized(arena, rewritten(tokenizer, expr->sized.item), expr->sized.counter);
    case EXPR_NOT:
        return lookahead_name(tokenizer, expr->items.items[0]->terminal.items[0], expr->span);
    case EXPR_NAME:
        reach_rule(tokenizer, expr->rule);
        return expr;
    default:
        return expr;
    }
}

void rewrite_tokens(Tokenizer *tokenizer) {
    const Spec *written = tokenizer->written;
    for (size_t rule = 0; rule < written->rules.count; rule++)
        if (!tokenizer->is_lexical[rule])
            tokenizer->spec->rules.items[rule].body =
                expr_new(tokenizer->arena, EXPR_CHOICE, written->rules.items[rule].span);
    if (!tokenizer->is_lexical[written->start])
        reach_rule(tokenizer, written->start);
    for (size_t next = 0; next < tokenizer->pending.count; next++) {
        uint32_t rule = tokenizer->pending.items[next];
        Expr *body = rewritten(tokenizer, written->rules.items[rule].body);
        tokenizer->spec->rules.items[rule].body = body;
    }
}
