#include "syntax/spec.h"

#include "syntax/machine.h"

static void require_zero(Arena *arena, Conditions *conditions, const Spec *spec, uint32_t counter, bool minus_next) {
    Condition condition = {.span = spec->counters.items[counter].span, .relation = REL_EQUAL};
    PUSH(arena, condition.sum, (Term){counter, 1});
    if (minus_next)
        PUSH(arena, condition.sum, (Term){counter + 1, -1});
    PUSH(arena, *conditions, condition);
}

Conditions spec_conditions(Arena *arena, const Spec *spec) {
    Conditions conditions = {0};
    bool *named = NEW_ARRAY(arena, bool, spec->counters.count);
    EACH (condition, spec->requirements) {
        PUSH(arena, conditions, *condition);
        EACH (term, condition->sum)
            named[term->counter] = true;
    }
    if (spec->machine && spec->machine->counter_mode == COUNTERS_REVERSAL_BOUNDED)
        return conditions;
    bool paired = spec->machine ? spec->machine->counter_mode == COUNTERS_MONOTONIC
                                : spec->kind == KIND_CFGC || spec->kind == KIND_ULGC;
    for (uint32_t counter = 0; counter < spec->counters.count; counter += 1 + paired)
        if (!named[counter])
            require_zero(arena, &conditions, spec, counter, paired);
    return conditions;
}

bool spec_has_scopes(const Spec *spec) {
    EACH (counter, spec->counters)
        if (counter->scope != NONE)
            return true;
    return false;
}

Spec *spec_like(Arena *arena, const Spec *model) {
    Spec *spec = NEW(arena, Spec);
    spec->source = model->source;
    spec->input = model->input;
    EACH (token, model->tokens)
        PUSH(arena, spec->tokens, *token);
    EACH (counter, model->counters)
        PUSH(arena, spec->counters, *counter);
    EACH (condition, model->requirements)
        PUSH(arena, spec->requirements, *condition);
    return spec;
}

static Expr *without_precedence(Arena *arena, const Expr *expr) {
    Expr *copy = arena_copy(arena, expr, sizeof *expr);
    if (has_items(expr)) {
        copy = expr_new(arena, expr->kind, expr->span);
        EACH (item, expr->items)
            expr_append(arena, copy, without_precedence(arena, *item));
    } else if (expr->kind == EXPR_REPEAT) {
        copy->repeat.item = without_precedence(arena, expr->repeat.item);
    } else if (expr->kind == EXPR_SIZED) {
        copy->sized.item = without_precedence(arena, expr->sized.item);
    }
    copy->precedence = 0;
    return copy;
}

bool spec_has_captures(const Spec *spec) {
    EACH (rule, spec->rules)
        if (rule->is_captured)
            return true;
    return false;
}

Spec *spec_with_own_rules(Arena *arena, const Spec *spec) {
    Spec *copy = arena_copy(arena, spec, sizeof *spec);
    copy->rules.items = arena_copy(arena, spec->rules.items, spec->rules.count * sizeof(Rule));
    copy->rules.capacity = copy->rules.count;
    return copy;
}

Spec *spec_without_captures(Arena *arena, const Spec *spec) {
    Spec *copy = spec_with_own_rules(arena, spec);
    EACH (rule, copy->rules)
        rule->is_captured = false;
    return copy;
}

uint32_t rule_as_written(const Spec *spec, uint32_t rule) {
    uint32_t variant_of = spec->rules.items[rule].variant_of;
    return variant_of ? variant_of - 1 : rule;
}

uint32_t alternative_as_written(const Rule *rule, uint32_t alternative) {
    EACH (number, rule->left_out)
        alternative += *number <= alternative;
    return alternative;
}

const Spec *spec_for_language_alone(Arena *arena, const Spec *spec) {
    if (!spec->precedences.count && !spec_has_captures(spec))
        return spec;
    Spec *copy = spec_like(arena, spec);
    copy->kind = spec->kind;
    copy->start = spec->start;
    copy->view = spec->view;
    copy->has_words = spec->has_words;
    copy->skip = spec->skip;
    copy->word = spec->word;
    EACH (rule, spec->rules)
        PUSH(arena, copy->rules,
             (Rule){rule->name, rule->span, .body = without_precedence(arena, rule->body),
                    .is_lexical = rule->is_lexical});
    return copy;
}

uint32_t spec_add_rule(Arena *arena, Spec *spec, const char *name, Span span) {
    PUSH(arena, spec->rules, (Rule){name, span, .body = expr_new(arena, EXPR_CHOICE, span)});
    return (uint32_t)spec->rules.count - 1;
}

Expr *expr_new(Arena *arena, ExprKind kind, Span span) {
    Expr *expr = NEW(arena, Expr);
    expr->kind = kind;
    expr->span = span;
    return expr;
}

Expr *expr_name(Arena *arena, uint32_t rule) {
    Expr *expr = expr_new(arena, EXPR_NAME, (Span){0});
    expr->rule = rule;
    return expr;
}

Expr *expr_symbol(Arena *arena, SymbolSet set) {
    Expr *expr = expr_new(arena, EXPR_TERMINAL, (Span){0});
    PUSH(arena, expr->terminal, set);
    return expr;
}

Expr *expr_effect(Arena *arena, Terms effect) {
    Expr *expr = expr_new(arena, EXPR_EFFECT, (Span){0});
    expr->effect = effect;
    return expr;
}

Expr *expr_repeat(Arena *arena, Expr *item, uint64_t least, uint64_t most) {
    Expr *expr = expr_new(arena, EXPR_REPEAT, item->span);
    expr->repeat.item = item;
    expr->repeat.least = least;
    expr->repeat.most = most;
    return expr;
}

Expr *expr_sized(Arena *arena, Expr *item, uint32_t counter) {
    Expr *expr = expr_new(arena, EXPR_SIZED, item->span);
    expr->sized.item = item;
    expr->sized.counter = counter;
    return expr;
}

void expr_append(Arena *arena, Expr *list, Expr *item) {
    PUSH(arena, list->items, item);
}

Expr *expr_pair(Arena *arena, ExprKind kind, Expr *first, Expr *second) {
    Expr *pair = expr_new(arena, kind, first->span);
    expr_append(arena, pair, first);
    expr_append(arena, pair, second);
    return pair;
}

SymbolSet symbol_range(Arena *arena, uint32_t first, uint32_t last) {
    SymbolSet set = {0};
    PUSH(arena, set, (Range){first, last});
    return set;
}

void symbol_set_normalize(SymbolSet *set) {
    sort_array(set->items, set->count, sizeof(Range), compare_uint32);
    size_t kept = 0;
    EACH (range, *set) {
        if (!kept || range->first > set->items[kept - 1].last + 1)
            set->items[kept++] = *range;
        else if (range->last > set->items[kept - 1].last)
            set->items[kept - 1].last = range->last;
    }
    set->count = kept;
}

bool symbol_set_has(SymbolSet set, uint32_t symbol) {
    EACH (range, set)
        if (symbol <= range->last)
            return symbol >= range->first;
    return false;
}

SymbolSet symbols_in_both(Arena *arena, SymbolSet set, SymbolSet other) {
    SymbolSet both = {0};
    for (size_t i = 0, j = 0; i < set.count && j < other.count;) {
        Range a = set.items[i], b = other.items[j];
        Range overlap = {a.first > b.first ? a.first : b.first, a.last < b.last ? a.last : b.last};
        if (overlap.first <= overlap.last)
            PUSH(arena, both, overlap);
        i += a.last == overlap.last;
        j += b.last == overlap.last;
    }
    return both;
}

SymbolSet symbols_in_either(Arena *arena, SymbolSet set, SymbolSet other) {
    if (!set.count || !other.count)
        return set.count ? set : other;
    SymbolSet either = {0};
    EACH (range, set)
        PUSH(arena, either, *range);
    EACH (range, other)
        PUSH(arena, either, *range);
    symbol_set_normalize(&either);
    return either;
}

SymbolSet symbols_without(Arena *arena, SymbolSet set, SymbolSet other) {
    if (!other.count)
        return set;
    SymbolSet outside = {0};
    uint32_t next = 0;
    EACH (range, other) {
        if (range->first > next)
            PUSH(arena, outside, (Range){next, range->first - 1});
        next = range->last + 1;
    }
    PUSH(arena, outside, (Range){next, UINT32_MAX});
    return symbols_in_both(arena, set, outside);
}
