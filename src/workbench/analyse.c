// The facts about a binary form that do not depend on the values of its counters: what is useful, how long it can be,
// and which cycles read nothing and still change a sum.
#include "analysis/lengths.h"
#include "workbench/binary_form.h"

static void index_rewrites(Arena *arena, BinaryForm *grammar, const bool *kept) {
    Edges heads = {0}, uses = {0};
    for (uint32_t i = 0; i < grammar->rewrites.count; i++) {
        const Rewrite *rewrite = &grammar->rewrites.items[i];
        if (!kept[i])
            continue;
        PUSH(arena, heads, (Edge){rewrite->head, i});
        if (rewrite->left != NONE)
            PUSH(arena, uses, (Edge){rewrite->left, i});
        if (rewrite->right != NONE && rewrite->right != rewrite->left)
            PUSH(arena, uses, (Edge){rewrite->right, i});
    }
    grammar->rewrites_of = graph_from_edges(arena, grammar->variables.count, heads);
    grammar->uses_of = graph_from_edges(arena, grammar->variables.count, uses);
}

static bool is_productive(const BinaryForm *grammar, uint32_t variable) {
    return variable == NONE || grammar->variables.items[variable].shortest_rewrite != NONE;
}

// Null `kept` keeps all.
static LengthRules length_rules(Arena *arena, const BinaryForm *grammar, const bool *kept) {
    LengthRules rules = {0};
    for (size_t i = 0; i < grammar->rewrites.count; i++) {
        const Rewrite *rewrite = &grammar->rewrites.items[i];
        if (!kept || kept[i])
            PUSH(arena, rules, (LengthRule){rewrite->head, rewrite->left, rewrite->right, (uint32_t)rewrite->length});
    }
    return rules;
}

static void find_shortest(Arena *arena, BinaryForm *grammar) {
    const Shortest *shortest = shortest_words(arena, grammar->variables.count, length_rules(arena, grammar, NULL));
    for (size_t i = 0; i < grammar->variables.count; i++) {
        Variable *variable = &grammar->variables.items[i];
        *variable = (Variable){variable->is_scope, .shortest = shortest[i].length, .shortest_rewrite = shortest[i].rule,
                               .pump = NONE};
    }
}

static void find_longest(Arena *arena, BinaryForm *grammar, const bool *kept) {
    const uint64_t *longest = longest_words(arena, grammar->variables.count, length_rules(arena, grammar, kept));
    for (size_t i = 0; i < grammar->variables.count; i++)
        grammar->variables.items[i].longest = longest[i];
}

typedef enum { CHILDREN_ALL, CHILDREN_SAME_SPAN } Children;

static Graph child_graph(Arena *arena, const BinaryForm *grammar, const bool *kept, Children which) {
    Edges edges = {0};
    for (size_t i = 0; i < grammar->rewrites.count; i++) {
        const Rewrite *rewrite = &grammar->rewrites.items[i];
        if (kept[i] && rewrite->left != NONE && (which == CHILDREN_ALL || !shortest_of(grammar, rewrite->right)))
            PUSH(arena, edges, (Edge){rewrite->head, rewrite->left});
        if (kept[i] && rewrite->right != NONE && (which == CHILDREN_ALL || !shortest_of(grammar, rewrite->left)))
            PUSH(arena, edges, (Edge){rewrite->head, rewrite->right});
    }
    return graph_from_edges(arena, grammar->variables.count, edges);
}

static bool *useful_rewrites(Arena *arena, const BinaryForm *grammar) {
    bool *kept = NEW_ARRAY(arena, bool, grammar->rewrites.count);
    const Rewrite *rewrites = grammar->rewrites.items;
    for (size_t i = 0; i < grammar->rewrites.count; i++)
        kept[i] = is_productive(grammar, rewrites[i].left) && is_productive(grammar, rewrites[i].right);
    const bool *reached = graph_reachable(arena, child_graph(arena, grammar, kept, CHILDREN_ALL), grammar->start);
    for (size_t i = 0; i < grammar->rewrites.count; i++)
        kept[i] &= reached[rewrites[i].head];
    return kept;
}

static void absorb_rewrite(const BinaryForm *grammar, const Rewrite *rewrite, Variable *whole) {
    const Variable absent = {0}, *variables = grammar->variables.items;
    const Variable *left = rewrite->left == NONE ? &absent : &variables[rewrite->left];
    const Variable *right = rewrite->right == NONE ? &absent : &variables[rewrite->right];
    whole->is_scope |= variables[rewrite->head].is_scope;
    whole->counts |= whole->is_scope || rewrite->effect != grammar->no_effect || left->counts || right->counts;
    whole->shows |= rewrite->terminal != NONE || left->shows || right->shows;
}

static void find_what_lies_below(BinaryForm *grammar, Components components) {
    for (size_t component = 0; component < components.count; component++) {
        Variable whole = {0};
        EACH_TARGET (member, components.members, component)
            EACH_TARGET (number, grammar->rewrites_of, *member)
                absorb_rewrite(grammar, &grammar->rewrites.items[*number], &whole);
        grammar->has_scopes |= whole.is_scope;
        EACH_TARGET (member, components.members, component) {
            Variable *variable = &grammar->variables.items[*member];
            variable->counts = whole.counts;
            variable->shows = whole.shows;
        }
    }
}

// A remainder has finitely many values, and no cycle that reads nothing may change a scoped sum.
static bool changes_unbounded_sum(const BinaryForm *grammar, const int64_t *effect) {
    for (size_t sum = 0; effect && effect != grammar->no_effect && sum < grammar->sums.count; sum++)
        if (effect[sum] && grammar->sums.items[sum].scope == NONE && !grammar->sums.items[sum].modulus)
            return true;
    return !effect;
}

// Whether a rewrite may change a sum while `child` reads all that it does. `erasing` is by component: whether
// deriving nothing from it may change a sum.
static bool changes_beside(const BinaryForm *grammar, const Rewrite *rewrite, uint32_t child, const bool *erasing) {
    uint32_t sibling = child == rewrite->left ? rewrite->right : rewrite->left;
    return !shortest_of(grammar, sibling) && (changes_unbounded_sum(grammar, rewrite->effect) ||
                                              (sibling != NONE && erasing[grammar->same_span.of[sibling]]));
}

static bool erasing_changes_sum(const BinaryForm *grammar, size_t component, const bool *erasing) {
    EACH_TARGET (member, grammar->same_span.members, component)
        EACH_TARGET (number, grammar->rewrites_of, *member) {
            const Rewrite *rewrite = &grammar->rewrites.items[*number];
            if (!rewrite->length && !shortest_of(grammar, rewrite->left) && !shortest_of(grammar, rewrite->right) &&
                (changes_beside(grammar, rewrite, rewrite->left, erasing) ||
                 changes_beside(grammar, rewrite, rewrite->right, erasing)))
                return true;
        }
    return false;
}

static bool cycle_changes_sum(const BinaryForm *grammar, size_t component, const bool *erasing) {
    EACH_TARGET (member, grammar->same_span.members, component)
        EACH_TARGET (use, grammar->uses_of, *member) {
            const Rewrite *rewrite = &grammar->rewrites.items[*use];
            if (grammar->same_span.of[rewrite->head] == component && changes_beside(grammar, rewrite, *member, erasing))
                return true;
        }
    return false;
}

static void find_pumps(Arena *arena, BinaryForm *grammar) {
    bool *erasing = NEW_ARRAY(arena, bool, grammar->same_span.count);
    for (size_t component = 0; component < grammar->same_span.count; component++)
        erasing[component] = erasing_changes_sum(grammar, component, erasing);
    for (size_t component = 0; component < grammar->same_span.count; component++) {
        if (!cycle_changes_sum(grammar, component, erasing))
            continue;
        EACH_TARGET (member, grammar->same_span.members, component) {
            grammar->variables.items[*member].pump = (uint32_t)grammar->pumps.count;
            grammar->pumps_cross_scopes |= grammar->variables.items[*member].is_scope;
            PUSH(arena, grammar->pumps, *member);
        }
    }
}

void form_analyse(Arena *arena, BinaryForm *grammar) {
    Arena scratch = {0};
    find_shortest(&scratch, grammar);
    const bool *kept = useful_rewrites(&scratch, grammar);
    index_rewrites(arena, grammar, kept);
    find_longest(&scratch, grammar, kept);
    find_what_lies_below(grammar, graph_components(&scratch, child_graph(&scratch, grammar, kept, CHILDREN_ALL)));
    grammar->same_span = graph_components(arena, child_graph(&scratch, grammar, kept, CHILDREN_SAME_SPAN));
    find_pumps(arena, grammar);
    arena_free(&scratch);
}
