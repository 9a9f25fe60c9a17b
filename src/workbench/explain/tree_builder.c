#include "workbench/explain/tree_builder.h"

TreeBuilder tree_builder_for(Arena *arena, const Spec *spec) {
    Tree *tree = NEW(arena, Tree);
    tree->totals = amounts_of_scope(arena, spec, NONE);
    return (TreeBuilder){spec, arena, tree, NONE, .owners = NEW_ARRAY(arena, Indexes, spec->counters.count)};
}

bool tree_has_room(Budget *budget, size_t node_count) {
    return budget_has_room(budget, node_count, sizeof(Node));
}

#define EXACT_COPY(arena, vec)                                                                                         \
    { (vec).count ? arena_copy(arena, (vec).items, (vec).count * sizeof *(vec).items) : NULL, (vec).count, (vec).count }

void tree_open_node(TreeBuilder *builder, uint32_t rule, uint32_t alternative) {
    const Spec *spec = builder->spec;
    if (builder->depth++ == builder->open.count)
        PUSH(builder->arena, builder->open, (OpenNode){0});
    Amounts *scratch = &builder->open.items[builder->depth - 1].effects;
    uint32_t number = (uint32_t)builder->tree->nodes.count;
    for (uint32_t counter = 0; counter < spec->counters.count; counter++)
        if (spec->counters.items[counter].scope == rule) {
            PUSH(builder->arena, *scratch, (Amount){counter, 0});
            PUSH(builder->arena, builder->owners[counter], number);
        }
    PUSH(builder->arena, builder->tree->nodes,
         (Node){rule, alternative_as_written(&spec->rules.items[rule], alternative) + 1, builder->current,
                .start = builder->position, .totals = EXACT_COPY(builder->arena, *scratch)});
    scratch->count = 0;
    builder->current = number;
}

void tree_close_node(TreeBuilder *builder) {
    Node *node = &builder->tree->nodes.items[builder->current];
    OpenNode *open = &builder->open.items[--builder->depth];
    node->after = (uint32_t)builder->tree->nodes.count;
    node->end = builder->position;
    EACH (amount, node->totals)
        builder->owners[amount->counter].count--;
    size_t kept = 0;
    EACH (amount, open->effects)
        if (amount->value)
            open->effects.items[kept++] = *amount;
    open->effects.count = kept;
    node->effects = (Amounts)EXACT_COPY(builder->arena, open->effects);
    node->measures = (Measures)EXACT_COPY(builder->arena, open->measures);
    open->effects.count = open->measures.count = 0;
    builder->current = node->parent;
}

void tree_add_symbols(TreeBuilder *builder, uint32_t count) {
    if (!count)
        return;
    Tree *tree = builder->tree;
    Node *last = &tree->nodes.items[tree->nodes.count - 1];
    uint32_t start = builder->position, after = (uint32_t)tree->nodes.count + 1;
    builder->position += count;
    if (last->rule == NONE && last->parent == builder->current)
        last->end = builder->position;
    else
        PUSH(builder->arena, tree->nodes, (Node){NONE, 0, builder->current, after, start, .end = builder->position});
}

void tree_add_effect(TreeBuilder *builder, Terms effect, uint64_t times) {
    EACH (term, effect) {
        Indexes owners = builder->owners[term->counter];
        Amounts *totals =
            owners.count ? &builder->tree->nodes.items[owners.items[owners.count - 1]].totals : &builder->tree->totals;
        __int128 amount = (__int128)term->amount * times;
        amounts_add(builder->arena, &builder->open.items[builder->depth - 1].effects, term->counter, amount);
        amounts_add(builder->arena, totals, term->counter, amount);
    }
}

static void add_measure(TreeBuilder *builder, const Expr *item, uint32_t start, Amount added) {
    PUSH(builder->arena, builder->open.items[builder->depth - 1].measures,
         (Measure){item, start, builder->position, added});
}

void tree_add_field(TreeBuilder *builder, const Expr *field, uint32_t start, __int128 added) {
    add_measure(builder, field, start, (Amount){field->field.counter, added});
}

void tree_add_sized(TreeBuilder *builder, const Nonterminal *sized, uint32_t start) {
    Term size = {sized->sized_counter - 1, -(int64_t)(builder->position - start)};
    tree_add_effect(builder, (Terms){&size, 1, 1}, 1);
    add_measure(builder, sized->origin, start, (Amount){size.counter, size.amount});
}
