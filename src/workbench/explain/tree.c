#include "workbench/explain/tree.h"

#include "syntax/print.h"

typedef struct {
    const BinaryForm *form;
    const Spec *spec;
    Arena *arena;
    Tree *tree;
    uint32_t current, position;
    Indexes ends_at; // for each open node, the number of open variables at which it ends
    Indexes *owners; // by counter: the open occurrences of its scope
} Builder;

static void open_node(Builder *builder, uint32_t production, size_t open_after) {
    const Grammar *grammar = builder->form->grammar;
    uint32_t rule = grammar->productions.items[production].head, number = (uint32_t)builder->tree->nodes.count;
    Node node = {rule, grammar->productions.items[production].alternative + 1, builder->current,
                 .start = builder->position};
    if (builder->form->variables.items[rule].is_scope)
        node.totals = amounts_of_scope(builder->arena, builder->spec, rule);
    EACH (amount, node.totals)
        PUSH(builder->arena, builder->owners[amount->counter], number);
    PUSH(builder->arena, builder->tree->nodes, node);
    PUSH(builder->arena, builder->ends_at, (uint32_t)open_after);
    builder->current = number;
}

static void close_node(Builder *builder) {
    Node *node = &builder->tree->nodes.items[builder->current];
    node->after = (uint32_t)builder->tree->nodes.count;
    node->end = builder->position;
    EACH (amount, node->totals)
        builder->owners[amount->counter].count--;
    size_t kept = 0;
    EACH (amount, node->effects)
        if (amount->value)
            node->effects.items[kept++] = *amount;
    node->effects.count = kept;
    builder->ends_at.count--;
    builder->current = node->parent;
}

static void add_effect(Builder *builder, Terms effect) {
    Node *nodes = builder->tree->nodes.items;
    EACH (term, effect) {
        Indexes owners = builder->owners[term->counter];
        Amounts *totals = owners.count ? &nodes[owners.items[owners.count - 1]].totals : &builder->tree->totals;
        amounts_add(builder->arena, &nodes[builder->current].effects, term->counter, term->amount);
        amounts_add(builder->arena, totals, term->counter, term->amount);
    }
}

static void add_symbol(Builder *builder) {
    Tree *tree = builder->tree;
    Node *last = &tree->nodes.items[tree->nodes.count - 1];
    uint32_t start = builder->position++, after = (uint32_t)tree->nodes.count + 1;
    if (last->rule == NONE && last->parent == builder->current)
        last->end++;
    else
        PUSH(builder->arena, tree->nodes, (Node){NONE, 0, builder->current, after, start, .end = start + 1});
}

const Tree *tree_of(const BinaryForm *form, Derivation derivation, Budget *budget) {
    const Spec *spec = form->grammar->spec;
    Arena *arena = budget->arena;
    Tree *tree = NEW(arena, Tree);
    Builder builder = {form, spec, arena, tree, NONE, .owners = NEW_ARRAY(arena, Indexes, spec->counters.count)};
    tree->totals = amounts_of_scope(arena, spec, NONE);
    size_t open = 1;
    EACH (number, derivation) {
        const Rewrite *rewrite = &form->rewrites.items[*number];
        if (!budget_has_room(budget, tree->nodes.count, 8 * sizeof(Node))) // with room to print it
            return NULL;
        if (rewrite->head < spec->rules.count)
            open_node(&builder, rewrite->origin, open - 1);
        if (rewrite->origin != NONE)
            EACH (item, form->grammar->productions.items[rewrite->origin].items)
                if (item->kind == ITEM_EFFECT)
                    add_effect(&builder, item->effect);
        if (rewrite->length)
            add_symbol(&builder);
        open = open - 1 + child_count(rewrite);
        while (builder.ends_at.count && builder.ends_at.items[builder.ends_at.count - 1] == open)
            close_node(&builder);
    }
    return tree;
}

static bool nodes_are_equal(const Node *a, const Node *b) {
    bool equal = a->rule == b->rule && a->alternative == b->alternative && a->parent == b->parent && a->end == b->end &&
                 a->effects.count == b->effects.count;
    for (size_t i = 0; equal && i < a->effects.count; i++)
        equal = a->effects.items[i].counter == b->effects.items[i].counter &&
                a->effects.items[i].value == b->effects.items[i].value;
    return equal;
}

bool trees_are_equal(const Tree *a, const Tree *b) {
    bool equal = a->nodes.count == b->nodes.count;
    for (size_t i = 0; equal && i < a->nodes.count; i++)
        equal = nodes_are_equal(&a->nodes.items[i], &b->nodes.items[i]);
    return equal;
}

void print_node(Text *out, const Spec *spec, const Node *node) {
    print_name(out, spec->rules.items[node->rule].name);
    text_puts(out, node->effects.count ? " " : "");
    print_changes(out, spec, node->effects);
    text_puts(out, node->totals.count ? " [" : "");
    print_totals(out, spec, node->totals);
    text_puts(out, node->totals.count ? "]" : "");
}
