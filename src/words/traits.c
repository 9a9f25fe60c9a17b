#include "words/traits.h"

#include "syntax/uses.h"

unsigned traits_of(const Spec *spec, const unsigned *of_rules, const Expr *expr) {
    unsigned traits = 0;
    switch (expr->kind) {
    case EXPR_SEQUENCE:
    case EXPR_CHOICE:
    case EXPR_EXCEPT:
        EACH (item, expr->items)
            traits |= traits_of(spec, of_rules, *item);
        return expr->kind == EXPR_EXCEPT ? traits & ~(unsigned)HAS_NODES : traits;
    case EXPR_REPEAT:
        return expr->repeat.most ? traits_of(spec, of_rules, expr->repeat.item) : 0;
    case EXPR_NAME:
        return of_rules[expr->rule] | (spec->rules.items[expr->rule].is_captured ? HAS_NODES : 0);
    case EXPR_SIZED:
        return COUNTS | traits_of(spec, of_rules, expr->sized.item);
    case EXPR_EFFECT:
        return expr->effect.count ? COUNTS : 0;
    case EXPR_FIELD:
        return COUNTS;
    case EXPR_NOT:
        return LOOKS_AHEAD;
    default:
        return 0;
    }
}

const unsigned *traits_of_rules(Arena *arena, const Spec *spec) {
    Arena scratch = {0};
    unsigned *of_rules = NEW_ARRAY(arena, unsigned, spec->rules.count);
    EACH (counter, spec->counters)
        if (counter->scope != NONE)
            of_rules[counter->scope] = COUNTS;
    Components cycles = graph_components(&scratch, rule_graph(&scratch, spec, NULL));
    for (uint32_t cycle = 0; cycle < cycles.count; cycle++) {
        unsigned traits = cycles.cyclic[cycle] ? RECURS : 0;
        EACH_TARGET (rule, cycles.members, cycle)
            traits |= of_rules[*rule] | traits_of(spec, of_rules, spec->rules.items[*rule].body);
        EACH_TARGET (rule, cycles.members, cycle)
            of_rules[*rule] = traits;
    }
    arena_free(&scratch);
    return of_rules;
}

static void refuse_traits(Job *job, Span span, const char *what, unsigned traits) {
    if (!(traits & ~(unsigned)HAS_NODES))
        return;
    report_error(job, span, "%s may not reach %s", what,
                 traits & RECURS   ? "recursion"
                 : traits & COUNTS ? "an effect, a field or a scope"
                                   : "'!'");
    if (traits & RECURS)
        report_hint(job, "write a list with * or +");
}

static void check_expr(Job *job, const Spec *spec, const unsigned *of_rules, const Expr *expr) {
    const Expr *first = has_items(expr) && expr->items.count ? expr->items.items[0] : NULL;
    if (first && expr->kind == EXPR_NOT) {
        if (first->kind != EXPR_TERMINAL || first->terminal.count != 1)
            report_error(job, expr->span, "'!' looks at one symbol, so it takes a class, or a literal of that length");
    } else if (first) {
        EACH (item, expr->items) {
            if (expr->kind == EXPR_EXCEPT && (*item)->kind != EXPR_EXCEPT)
                refuse_traits(job, (*item)->span, "a side of '-'", traits_of(spec, of_rules, *item));
            check_expr(job, spec, of_rules, *item);
        }
    } else if (expr->kind == EXPR_REPEAT || expr->kind == EXPR_SIZED) {
        check_expr(job, spec, of_rules, expr->kind == EXPR_REPEAT ? expr->repeat.item : expr->sized.item);
    }
}

void check_words(Job *job, const Spec *spec) {
    Arena scratch = {0};
    const unsigned *of_rules = traits_of_rules(&scratch, spec);
    EACH (rule, spec->rules)
        check_expr(job, spec, of_rules, rule->body);
    if (spec->word)
        refuse_traits(job, spec->rules.items[spec->word - 1].span, "the rule of %word", of_rules[spec->word - 1]);
    arena_free(&scratch);
}
