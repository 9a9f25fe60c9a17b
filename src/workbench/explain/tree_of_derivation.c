// The tree of a derivation that a search has found: a second one, or the nearest.
#include "workbench/explain/tree_builder.h"

// A use of a rule or a helper that has not ended yet. The helpers that spell out a field have none.
typedef struct {
    uint32_t nonterminal, start;
    size_t ends_at;        // the number of open variables at which it ends
    const Item *next_item; // in its alternative, with the fields whole
} Use;

typedef struct {
    const BinaryForm *form;
    TreeBuilder tree;
    VEC(Use) uses;
    Measure field;        // the one being read, if it has an item
    size_t field_ends_at; // as for a use; NONE between the digits of a field with a width
} Follower;

// Follows the innermost use to its next item, to see where a field begins.
static void start_child(Follower *follower, size_t open_after) {
    if (!follower->field.item && follower->uses.count) {
        Use *use = &follower->uses.items[follower->uses.count - 1];
        while (use->next_item->kind == ITEM_EFFECT)
            use->next_item++;
        const Item *item = use->next_item++;
        if (item->kind == ITEM_FIELD)
            follower->field = (Measure){item->origin, .start = follower->tree.position};
    }
    if (follower->field.item && follower->field_ends_at == NONE)
        follower->field_ends_at = open_after;
}

// A field with a width is a child for each digit, and any other is one child.
static void close_field_child(Follower *follower) {
    Measure *field = &follower->field;
    follower->field_ends_at = NONE;
    if (follower->tree.position - field->start < field->item->field.width)
        return;
    tree_add_field(&follower->tree, field->item, field->start, field->added.value);
    field->item = NULL;
}

static void open_production(Follower *follower, uint32_t number, size_t open_after) {
    const Production *production = &follower->form->grammar->productions.items[number];
    if (!follower->field.item) {
        const Grammar *whole = follower->form->with_fields;
        uint32_t written =
            whole->productions_of.targets[whole->productions_of.first[production->head] + production->alternative];
        PUSH(follower->tree.arena, follower->uses,
             (Use){production->head, follower->tree.position, open_after,
                   whole->productions.items[written].items.items});
    }
    if (is_tree_rule(follower->tree.spec, production->head))
        tree_open_node(&follower->tree, production->head, production->alternative);
    EACH (item, production->items) {
        if (item->kind != ITEM_EFFECT)
            continue;
        tree_add_effect(&follower->tree, item->effect, 1);
        if (follower->field.item)
            follower->field.added.value += item->effect.items[0].amount;
    }
}

static void close_use(Follower *follower) {
    Use use = follower->uses.items[--follower->uses.count];
    const Nonterminal *nonterminal = &follower->form->grammar->nonterminals.items[use.nonterminal];
    if (nonterminal->sized_counter)
        tree_add_sized(&follower->tree, nonterminal, use.start);
    if (is_tree_rule(follower->tree.spec, use.nonterminal))
        tree_close_node(&follower->tree);
}

const Tree *tree_of_derivation(const BinaryForm *form, Derivation derivation, Budget *budget) {
    Follower follower = {form, tree_builder_for(budget->arena, form->grammar->spec), .field_ends_at = NONE};
    size_t open = 1;
    EACH (number, derivation) {
        const Rewrite *rewrite = &form->rewrites.items[*number];
        if (!tree_has_room(budget, 4 * follower.tree.tree->nodes.count)) // to grow, and to be printed
            return NULL;
        if (rewrite->origin != NONE || rewrite->terminal != NONE)
            start_child(&follower, open - 1);
        if (rewrite->origin != NONE)
            open_production(&follower, rewrite->origin, open - 1);
        tree_add_symbols(&follower.tree, rewrite->length > 0);
        open = open - 1 + child_count(rewrite);
        if (follower.field.item && follower.field_ends_at == open)
            close_field_child(&follower);
        while (follower.uses.count && follower.uses.items[follower.uses.count - 1].ends_at == open)
            close_use(&follower);
    }
    return follower.tree.tree;
}
