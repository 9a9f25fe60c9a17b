// The facts about a Grammar that do not depend on the values of its counters: what is useful, how long it can be, and
// which cycles read nothing and still change a sum.
#include "workbench/binary_form.h"

typedef struct {
    uint64_t length;
    uint32_t rewrite;
} Candidate;
typedef VEC(Candidate) Heap;

static bool precedes(Candidate a, Candidate b) {
    return a.length != b.length ? a.length < b.length : a.rewrite < b.rewrite;
}

static void heap_push(Arena *arena, Heap *heap, Candidate candidate) {
    PUSH(arena, *heap, candidate);
    size_t at = heap->count - 1;
    for (; at && precedes(candidate, heap->items[(at - 1) / 2]); at = (at - 1) / 2)
        heap->items[at] = heap->items[(at - 1) / 2];
    heap->items[at] = candidate;
}

static Candidate heap_pop(Heap *heap) {
    Candidate top = heap->items[0], last = heap->items[--heap->count];
    size_t at = 0;
    for (size_t child = 1; child < heap->count; at = child, child = 2 * child + 1) {
        child += child + 1 < heap->count && precedes(heap->items[child + 1], heap->items[child]);
        if (!precedes(heap->items[child], last))
            break;
        heap->items[at] = heap->items[child];
    }
    heap->items[at] = last;
    return top;
}

// Null `kept` keeps all.
static void index_rewrites(Arena *arena, BinaryForm *grammar, const bool *kept) {
    Edges heads = {0}, uses = {0};
    for (uint32_t i = 0; i < grammar->rewrites.count; i++) {
        const Rewrite *rewrite = &grammar->rewrites.items[i];
        if (kept && !kept[i])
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

// Knuth's generalization of Dijkstra's algorithm.
static void find_shortest(Arena *arena, BinaryForm *grammar) {
    Heap heap = {0};
    EACH (variable, grammar->variables)
        *variable = (Variable){variable->is_scope, .shortest = UNBOUNDED, .shortest_rewrite = NONE, .pump = NONE};
    for (uint32_t i = 0; i < grammar->rewrites.count; i++)
        if (grammar->rewrites.items[i].left == NONE)
            heap_push(arena, &heap, (Candidate){grammar->rewrites.items[i].length, i});
    while (heap.count) {
        Candidate best = heap_pop(&heap);
        uint32_t head = grammar->rewrites.items[best.rewrite].head;
        if (is_productive(grammar, head))
            continue;
        grammar->variables.items[head].shortest = best.length;
        grammar->variables.items[head].shortest_rewrite = best.rewrite;
        EACH_TARGET (use, grammar->uses_of, head) {
            const Rewrite *rewrite = &grammar->rewrites.items[*use];
            uint64_t length = saturating_add(shortest_of(grammar, rewrite->left), shortest_of(grammar, rewrite->right));
            if (is_productive(grammar, rewrite->left) && is_productive(grammar, rewrite->right))
                heap_push(arena, &heap, (Candidate){length, *use});
        }
    }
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
    whole->longest = most_of(whole->longest, saturating_add(left->longest, right->longest) + rewrite->length);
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
            variable->longest = components.cyclic[component] && whole.longest ? UNBOUNDED : whole.longest;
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
    index_rewrites(&scratch, grammar, NULL);
    find_shortest(&scratch, grammar);
    const bool *kept = useful_rewrites(&scratch, grammar);
    index_rewrites(arena, grammar, kept);
    find_what_lies_below(grammar, graph_components(&scratch, child_graph(&scratch, grammar, kept, CHILDREN_ALL)));
    grammar->same_span = graph_components(arena, child_graph(&scratch, grammar, kept, CHILDREN_SAME_SPAN));
    find_pumps(arena, grammar);
    arena_free(&scratch);
}
