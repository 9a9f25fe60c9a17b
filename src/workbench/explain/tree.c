#include "workbench/explain/tree.h"

#include "syntax/print.h"

enum { MEASURES_SHOWN = 4 };

// A use of a rule or a helper that has not ended yet. The helpers that spell out a field have none.
typedef struct {
    uint32_t nonterminal, start;
    size_t ends_at;        // the number of open variables at which it ends
    const Item *next_item; // in its alternative, with the fields whole
} Use;

typedef struct {
    const BinaryForm *form;
    const Spec *spec;
    Arena *arena;
    Tree *tree;
    uint32_t current, position;
    VEC(Use) uses;
    Measure field;        // the one being read, if it has an item
    size_t field_ends_at; // as for a use; NONE between the digits of a field with a width
    Indexes *owners;      // by counter: the open occurrences of its scope
} Builder;

static void open_node(Builder *builder, uint32_t production) {
    const Grammar *grammar = builder->form->grammar;
    uint32_t rule = grammar->productions.items[production].head, number = (uint32_t)builder->tree->nodes.count;
    Node node = {rule, grammar->productions.items[production].alternative + 1, builder->current,
                 .start = builder->position};
    if (builder->form->variables.items[rule].is_scope)
        node.totals = amounts_of_scope(builder->arena, builder->spec, rule);
    EACH (amount, node.totals)
        PUSH(builder->arena, builder->owners[amount->counter], number);
    PUSH(builder->arena, builder->tree->nodes, node);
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

static void add_measure(Builder *builder, Measure measure) {
    measure.end = builder->position;
    PUSH(builder->arena, builder->tree->nodes.items[builder->current].measures, measure);
}

// Follows the innermost use to its next item, to see where a field begins.
static void start_child(Builder *builder, size_t open_after) {
    if (!builder->field.item && builder->uses.count) {
        Use *use = &builder->uses.items[builder->uses.count - 1];
        while (use->next_item->kind == ITEM_EFFECT)
            use->next_item++;
        const Item *item = use->next_item++;
        if (item->kind == ITEM_FIELD)
            builder->field = (Measure){item->origin, builder->position, .added.counter = item->origin->field.counter};
    }
    if (builder->field.item && builder->field_ends_at == NONE)
        builder->field_ends_at = open_after;
}

// A field with a width is a child for each digit, and any other is one child.
static void close_field_child(Builder *builder) {
    builder->field_ends_at = NONE;
    if (builder->position - builder->field.start < builder->field.item->field.width)
        return;
    add_measure(builder, builder->field);
    builder->field.item = NULL;
}

static void open_production(Builder *builder, uint32_t number, size_t open_after) {
    const Production *production = &builder->form->grammar->productions.items[number];
    if (!builder->field.item) {
        const Grammar *whole = builder->form->with_fields;
        uint32_t written =
            whole->productions_of.targets[whole->productions_of.first[production->head] + production->alternative];
        PUSH(builder->arena, builder->uses,
             (Use){production->head, builder->position, open_after, whole->productions.items[written].items.items});
    }
    if (production->head < builder->spec->rules.count)
        open_node(builder, number);
    EACH (item, production->items) {
        if (item->kind != ITEM_EFFECT)
            continue;
        add_effect(builder, item->effect);
        if (builder->field.item)
            builder->field.added.value += item->effect.items[0].amount;
    }
}

static void close_use(Builder *builder) {
    Use use = builder->uses.items[--builder->uses.count];
    const Nonterminal *nonterminal = &builder->form->grammar->nonterminals.items[use.nonterminal];
    if (nonterminal->sized_counter) {
        Term size = {nonterminal->sized_counter - 1, -(int64_t)(builder->position - use.start)};
        add_effect(builder, (Terms){&size, 1, 1});
        add_measure(builder, (Measure){nonterminal->origin, use.start, .added = {size.counter, size.amount}});
    }
    if (use.nonterminal < builder->spec->rules.count)
        close_node(builder);
}

const Tree *tree_of(const BinaryForm *form, Derivation derivation, Budget *budget) {
    const Spec *spec = form->grammar->spec;
    Arena *arena = budget->arena;
    Tree *tree = NEW(arena, Tree);
    Builder builder = {form,
                       spec,
                       arena,
                       tree,
                       NONE,
                       .field_ends_at = NONE,
                       .owners = NEW_ARRAY(arena, Indexes, spec->counters.count)};
    tree->totals = amounts_of_scope(arena, spec, NONE);
    size_t open = 1;
    EACH (number, derivation) {
        const Rewrite *rewrite = &form->rewrites.items[*number];
        if (!budget_has_room(budget, tree->nodes.count, 8 * sizeof(Node))) // with room to print it
            return NULL;
        if (rewrite->origin != NONE || rewrite->terminal != NONE)
            start_child(&builder, open - 1);
        if (rewrite->origin != NONE)
            open_production(&builder, rewrite->origin, open - 1);
        if (rewrite->length)
            add_symbol(&builder);
        open = open - 1 + child_count(rewrite);
        if (builder.field.item && builder.field_ends_at == open)
            close_field_child(&builder);
        while (builder.uses.count && builder.uses.items[builder.uses.count - 1].ends_at == open)
            close_use(&builder);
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
