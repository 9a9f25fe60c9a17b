// The facts about a binary form that do not depend on the values of its counters: what is useful, how long it can be,
// and which cycles read nothing and still change a sum.
#include "analysis/lengths.h"
#include "workbench/search/binary_form.h"

static void index_rewrites(Arena *arena, BinaryForm *form, const bool *kept) {
    Edges heads = {0}, uses = {0};
    for (uint32_t i = 0; i < form->rewrites.count; i++) {
        const Rewrite *rewrite = &form->rewrites.items[i];
        if (!kept[i])
            continue;
        PUSH(arena, heads, (Edge){rewrite->head, i});
        if (rewrite->left != NONE)
            PUSH(arena, uses, (Edge){rewrite->left, i});
        if (rewrite->right != NONE && rewrite->right != rewrite->left)
            PUSH(arena, uses, (Edge){rewrite->right, i});
    }
    form->rewrites_of = graph_from_edges(arena, form->variables.count, heads);
    form->uses_of = graph_from_edges(arena, form->variables.count, uses);
}

static bool is_productive(const BinaryForm *form, uint32_t variable) {
    return variable == NONE || form->variables.items[variable].shortest_rewrite != NONE;
}

// Null `kept` keeps all.
static LengthRules length_rules(Arena *arena, const BinaryForm *form, const bool *kept) {
    LengthRules rules = {0};
    for (size_t i = 0; i < form->rewrites.count; i++) {
        const Rewrite *rewrite = &form->rewrites.items[i];
        if (!kept || kept[i])
            PUSH(arena, rules, (LengthRule){rewrite->head, rewrite->left, rewrite->right, (uint32_t)rewrite->length});
    }
    return rules;
}

static void find_shortest(Arena *arena, BinaryForm *form) {
    const Shortest *shortest = shortest_words(arena, form->variables.count, length_rules(arena, form, NULL));
    for (size_t i = 0; i < form->variables.count; i++) {
        Variable *variable = &form->variables.items[i];
        *variable = (Variable){variable->is_scope, variable->sized_counter, .shortest = shortest[i].length,
                               .shortest_rewrite = shortest[i].rule, .pump = NONE};
    }
}

static void find_longest(Arena *arena, BinaryForm *form, const bool *kept) {
    const uint64_t *longest = longest_words(arena, form->variables.count, length_rules(arena, form, kept));
    for (size_t i = 0; i < form->variables.count; i++)
        form->variables.items[i].longest = longest[i];
}

typedef enum { CHILDREN_ALL, CHILDREN_SAME_SPAN } Children;

static Graph child_graph(Arena *arena, const BinaryForm *form, const bool *kept, Children which) {
    Edges edges = {0};
    for (size_t i = 0; i < form->rewrites.count; i++) {
        const Rewrite *rewrite = &form->rewrites.items[i];
        if (kept[i] && rewrite->left != NONE && (which == CHILDREN_ALL || !shortest_of(form, rewrite->right)))
            PUSH(arena, edges, (Edge){rewrite->head, rewrite->left});
        if (kept[i] && rewrite->right != NONE && (which == CHILDREN_ALL || !shortest_of(form, rewrite->left)))
            PUSH(arena, edges, (Edge){rewrite->head, rewrite->right});
    }
    return graph_from_edges(arena, form->variables.count, edges);
}

static bool *useful_rewrites(Arena *arena, const BinaryForm *form) {
    bool *kept = NEW_ARRAY(arena, bool, form->rewrites.count);
    const Rewrite *rewrites = form->rewrites.items;
    for (size_t i = 0; i < form->rewrites.count; i++)
        kept[i] = is_productive(form, rewrites[i].left) && is_productive(form, rewrites[i].right);
    const bool *reached = graph_reachable(arena, child_graph(arena, form, kept, CHILDREN_ALL), form->start);
    for (size_t i = 0; i < form->rewrites.count; i++)
        kept[i] &= reached[rewrites[i].head];
    return kept;
}

// A sized item that can read nothing but the empty word changes nothing, and is taken for a plain group.
static void find_measured(Arena *arena, BinaryForm *form, Graph children) {
    Variable *variables = form->variables.items;
    Indexes pending = {0};
    for (uint32_t i = 0; i < form->variables.count; i++) {
        if (!variables[i].longest || form->rewrites_of.first[i] == form->rewrites_of.first[i + 1])
            variables[i].sized_counter = 0;
        if (variables[i].sized_counter)
            PUSH(arena, pending, i);
    }
    form->has_sizes = pending.count > 0;
    for (size_t i = 0; i < pending.count; i++)
        EACH_TARGET (child, children, pending.items[i])
            if (!variables[*child].is_measured) {
                variables[*child].is_measured = true;
                PUSH(arena, pending, *child);
            }
}

static void absorb_rewrite(const BinaryForm *form, const Rewrite *rewrite, Variable *whole) {
    const Variable absent = {0}, *variables = form->variables.items;
    const Variable *left = rewrite->left == NONE ? &absent : &variables[rewrite->left];
    const Variable *right = rewrite->right == NONE ? &absent : &variables[rewrite->right];
    whole->is_scope |= variables[rewrite->head].is_scope;
    whole->counts |= whole->is_scope || variables[rewrite->head].sized_counter || rewrite->effect != form->no_effect ||
                     left->counts || right->counts;
    whole->shows |= rewrite->terminal != NONE || left->shows || right->shows;
}

static void find_what_lies_below(BinaryForm *form, Components components) {
    for (size_t component = 0; component < components.count; component++) {
        Variable whole = {0};
        EACH_TARGET (member, components.members, component)
            EACH_TARGET (number, form->rewrites_of, *member)
                absorb_rewrite(form, &form->rewrites.items[*number], &whole);
        form->has_scopes |= whole.is_scope;
        EACH_TARGET (member, components.members, component) {
            Variable *variable = &form->variables.items[*member];
            variable->counts = whole.counts;
            variable->shows = whole.shows;
        }
    }
}

// A remainder has finitely many values, and no cycle that reads nothing may change a scoped sum.
static bool changes_unbounded_sum(const BinaryForm *form, const int64_t *effect) {
    for (size_t sum = 0; effect && effect != form->no_effect && sum < form->sums.count; sum++)
        if (effect[sum] && form->sums.items[sum].scope == NONE && !form->sums.items[sum].modulus)
            return true;
    return !effect;
}

// Whether a rewrite may change a sum while `child` reads all that it does. `erasing` is by component: whether
// deriving nothing from it may change a sum.
static bool changes_beside(const BinaryForm *form, const Rewrite *rewrite, uint32_t child, const bool *erasing) {
    uint32_t sibling = child == rewrite->left ? rewrite->right : rewrite->left;
    return !shortest_of(form, sibling) &&
           (changes_unbounded_sum(form, rewrite->effect) || (sibling != NONE && erasing[form->same_span.of[sibling]]));
}

static bool erasing_changes_sum(const BinaryForm *form, size_t component, const bool *erasing) {
    EACH_TARGET (member, form->same_span.members, component)
        EACH_TARGET (number, form->rewrites_of, *member) {
            const Rewrite *rewrite = &form->rewrites.items[*number];
            if (!rewrite->length && !shortest_of(form, rewrite->left) && !shortest_of(form, rewrite->right) &&
                (changes_beside(form, rewrite, rewrite->left, erasing) ||
                 changes_beside(form, rewrite, rewrite->right, erasing)))
                return true;
        }
    return false;
}

static bool cycle_changes_sum(const BinaryForm *form, size_t component, const bool *erasing) {
    EACH_TARGET (member, form->same_span.members, component)
        EACH_TARGET (use, form->uses_of, *member) {
            const Rewrite *rewrite = &form->rewrites.items[*use];
            if (form->same_span.of[rewrite->head] == component && changes_beside(form, rewrite, *member, erasing))
                return true;
        }
    return false;
}

static void find_pumps(Arena *arena, BinaryForm *form) {
    bool *erasing = NEW_ARRAY(arena, bool, form->same_span.count);
    for (size_t component = 0; component < form->same_span.count; component++)
        erasing[component] = erasing_changes_sum(form, component, erasing);
    for (size_t component = 0; component < form->same_span.count; component++) {
        if (!cycle_changes_sum(form, component, erasing))
            continue;
        EACH_TARGET (member, form->same_span.members, component) {
            form->variables.items[*member].pump = (uint32_t)form->pumps.count;
            form->pumps_cross_scopes |= form->variables.items[*member].is_scope;
            PUSH(arena, form->pumps, *member);
        }
    }
}

void form_analyse(Arena *arena, BinaryForm *form) {
    Arena scratch = {0};
    find_shortest(&scratch, form);
    const bool *kept = useful_rewrites(&scratch, form);
    index_rewrites(arena, form, kept);
    find_longest(&scratch, form, kept);
    Graph children = child_graph(&scratch, form, kept, CHILDREN_ALL);
    find_measured(&scratch, form, children);
    find_what_lies_below(form, graph_components(&scratch, children));
    form->same_span = graph_components(arena, child_graph(&scratch, form, kept, CHILDREN_SAME_SPAN));
    find_pumps(arena, form);
    arena_free(&scratch);
}
