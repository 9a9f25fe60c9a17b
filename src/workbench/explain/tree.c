#include "workbench/explain/tree.h"

#include "syntax/print.h"

enum { MEASURES_SHOWN = 4 };

static bool has_amount(Amounts amounts, Amount wanted) {
    EACH (amount, amounts)
        if (amount->counter == wanted.counter)
            return amount->value == wanted.value;
    return false;
}

static bool nodes_are_equal(const Node *a, const Node *b) {
    bool equal = a->rule == b->rule && a->alternative == b->alternative && a->parent == b->parent && a->end == b->end &&
                 a->effects.count == b->effects.count;
    EACH (amount, a->effects)
        equal = equal && has_amount(b->effects, *amount);
    return equal;
}

bool trees_are_equal(const Tree *a, const Tree *b) {
    bool equal = a->nodes.count == b->nodes.count;
    for (size_t i = 0; equal && i < a->nodes.count; i++)
        equal = nodes_are_equal(&a->nodes.items[i], &b->nodes.items[i]);
    return equal;
}

void print_measured_item(Text *out, const Spec *spec, const Measure *measure) {
    if (measure->item->kind == EXPR_SIZED)
        print_sized_outline(out, spec, measure->added.counter);
    else
        print_expr(out, spec, measure->item);
}

static void print_measures(Text *out, const Spec *spec, const Node *node) {
    for (size_t i = 0; i < node->measures.count && i < MEASURES_SHOWN; i++) {
        const Measure *measure = &node->measures.items[i];
        bool is_sized = measure->item->kind == EXPR_SIZED;
        text_puts(out, i ? ", " : ": ");
        print_measured_item(out, spec, measure);
        text_puts(out, is_sized ? " takes " : " adds ");
        print_wide(out, is_sized ? -measure->added.value : measure->added.value);
    }
    if (node->measures.count > MEASURES_SHOWN)
        text_printf(out, " and %zu more", node->measures.count - MEASURES_SHOWN);
}

void print_node(Text *out, const Spec *spec, const Node *node) {
    print_name(out, spec->rules.items[node->rule].name);
    text_puts(out, node->effects.count ? " " : "");
    print_changes(out, spec, node->effects);
    text_puts(out, node->totals.count ? " [" : "");
    print_totals(out, spec, node->totals);
    text_puts(out, node->totals.count ? "]" : "");
    print_measures(out, spec, node);
}
