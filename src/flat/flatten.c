// From a syntax tree to the flat grammar. Sequences are joined, and a group or the body of a repeat becomes a helper.
#include "flat/builder.h"

#include <assert.h>

static void append_expr(GrammarBuilder *builder, Production *production, const Expr *expr);

static Production production_of(GrammarBuilder *builder, const Expr *alternative) {
    Production production = {0};
    if (alternative->kind == EXPR_SEQUENCE) {
        EACH (item, alternative->items)
            append_expr(builder, &production, *item);
        if (alternative->precedence)
            production.precedence = alternative->precedence == NO_PRECEDENCE ? 0 : alternative->precedence;
    } else {
        append_expr(builder, &production, alternative);
    }
    if (!effects_fit(production.items))
        builder_refuse(builder, "the effects add up past the limit of 2^63 - 1");
    return production;
}

static Productions alternatives_of(GrammarBuilder *builder, const Expr *choice) {
    Productions productions = {0};
    EACH (alternative, choice->items)
        PUSH(builder->arena, productions, production_of(builder, *alternative));
    return productions;
}

static Item helper_for(GrammarBuilder *builder, const Expr *origin, const Production *productions, size_t count) {
    builder->next_helper.origin = origin;
    return builder_helper(builder, productions, count);
}

static bool is_plain_symbol(const Production *production) {
    const Item *item = production->items.items;
    return production->items.count == 1 && item->kind == ITEM_SYMBOL && !item->precedence && !production->precedence;
}

// A choice among single symbols is a class.
static Item choice_item(GrammarBuilder *builder, const Expr *choice) {
    Productions ways = alternatives_of(builder, choice);
    EACH (way, ways)
        if (!is_plain_symbol(way))
            return helper_for(builder, choice, ways.items, ways.count);
    SymbolSet class = {0};
    EACH (way, ways)
        EACH (range, way->items.items[0].symbols)
            PUSH(builder->arena, class, *range);
    symbol_set_normalize(&class);
    return symbol_item(class);
}

static Item repeat_item(GrammarBuilder *builder, const Expr *repeat) {
    Production body = production_of(builder, repeat->repeat.item);
    bool is_name = body.items.count == 1 && body.items.items[0].kind == ITEM_NAME && !body.precedence;
    Item name = is_name ? body.items.items[0] : helper_for(builder, repeat, &body, 1);
    return (Item){ITEM_REPEAT, name.nonterminal, .origin = repeat, .least = repeat->repeat.least,
                  .most = repeat->repeat.most};
}

static Item sized_item(GrammarBuilder *builder, const Expr *sized) {
    const Expr *inner = sized->sized.item;
    Productions ways = inner->kind == EXPR_CHOICE ? alternatives_of(builder, inner) : (Productions){0};
    if (inner->kind != EXPR_CHOICE)
        PUSH(builder->arena, ways, production_of(builder, inner));
    builder->next_helper.sized_counter = sized->sized.counter + 1;
    Item name = helper_for(builder, sized, ways.items, ways.count);
    builder->next_helper.sized_counter = 0;
    return name;
}

static void append_terminal(GrammarBuilder *builder, Production *production, const Expr *expr) {
    for (size_t i = 0; i < expr->terminal.count && !builder->failed; i++) {
        Item item = symbol_item(expr->terminal.items[i]);
        item.precedence = i ? 0 : expr->precedence;
        builder_append(builder, production, item);
    }
    production->precedence = expr->precedence;
}

static void append_expr(GrammarBuilder *builder, Production *production, const Expr *expr) {
    if (builder->failed)
        return;
    switch (expr->kind) {
    case EXPR_SEQUENCE:
        if (expr->precedence) { // %prec needs a production to belong to
            Production group = production_of(builder, expr);
            builder_append(builder, production, helper_for(builder, expr, &group, 1));
        } else {
            EACH (item, expr->items)
                append_expr(builder, production, *item);
        }
        break;
    case EXPR_CHOICE:
        if (expr->items.count == 1)
            append_expr(builder, production, expr->items.items[0]);
        else
            builder_append(builder, production, choice_item(builder, expr));
        break;
    case EXPR_REPEAT:
        if (expr->repeat.most)
            builder_append(builder, production, repeat_item(builder, expr));
        break;
    case EXPR_NAME:
        builder_append(builder, production, name_item(expr->rule));
        break;
    case EXPR_TERMINAL:
        append_terminal(builder, production, expr);
        break;
    case EXPR_EFFECT:
        if (expr->effect.count)
            builder_append(builder, production, effect_item(expr->effect));
        break;
    case EXPR_FIELD:
        builder_append(builder, production, (Item){ITEM_FIELD, NONE, .origin = expr});
        break;
    case EXPR_SIZED:
        builder_append(builder, production, sized_item(builder, expr));
        break;
    case EXPR_EXCEPT:
    case EXPR_NOT:
        assert(false);
    }
}

const Grammar *grammar_from_spec(Job *job, const Spec *spec) {
    assert(!spec->machine && !spec->has_words);
    GrammarBuilder builder = builder_for_spec(job, spec);
    for (uint32_t rule = 0; rule < spec->rules.count && !builder.failed; rule++) {
        builder.next_helper.rule = rule;
        Productions productions = alternatives_of(&builder, spec->rules.items[rule].body);
        builder_define(&builder, rule, productions.items, productions.count);
    }
    return builder_finish(&builder);
}
