#include "analysis/lengths.h"

#include "base/graph.h"
#include "base/numbers.h"

typedef VEC(Shortest) Heap;

static bool precedes(Shortest a, Shortest b) {
    return a.length != b.length ? a.length < b.length : a.rule < b.rule;
}

static void heap_push(Arena *arena, Heap *heap, Shortest candidate) {
    PUSH(arena, *heap, candidate);
    size_t at = heap->count - 1;
    for (; at && precedes(candidate, heap->items[(at - 1) / 2]); at = (at - 1) / 2)
        heap->items[at] = heap->items[(at - 1) / 2];
    heap->items[at] = candidate;
}

static Shortest heap_pop(Heap *heap) {
    Shortest top = heap->items[0], last = heap->items[--heap->count];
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

static Graph rules_by_child(Arena *arena, size_t name_count, LengthRules rules) {
    Edges uses = {0};
    for (uint32_t i = 0; i < rules.count; i++) {
        const LengthRule *rule = &rules.items[i];
        if (rule->left != NONE)
            PUSH(arena, uses, (Edge){rule->left, i});
        if (rule->right != NONE && rule->right != rule->left)
            PUSH(arena, uses, (Edge){rule->right, i});
    }
    return graph_from_edges(arena, name_count, uses);
}

// Puts a rule on the heap, if the shortest words of its children are known.
static void offer(Arena *arena, Heap *heap, const Shortest *known, LengthRules rules, uint32_t number) {
    const LengthRule *rule = &rules.items[number];
    Shortest absent = {0, number};
    Shortest left = rule->left == NONE ? absent : known[rule->left];
    Shortest right = rule->right == NONE ? absent : known[rule->right];
    if (left.rule != NONE && right.rule != NONE)
        heap_push(arena, heap,
                  (Shortest){saturating_add(saturating_add(left.length, right.length), rule->length), number});
}

// Knuth's generalization of Dijkstra's algorithm.
Shortest *shortest_words(Arena *arena, size_t name_count, LengthRules rules) {
    Arena scratch = {0};
    Shortest *known = NEW_ARRAY(arena, Shortest, name_count);
    for (size_t name = 0; name < name_count; name++)
        known[name] = (Shortest){UINT64_MAX, NONE};
    Graph users = rules_by_child(&scratch, name_count, rules);
    Heap heap = {0};
    for (uint32_t number = 0; number < rules.count; number++)
        offer(&scratch, &heap, known, rules, number);
    while (heap.count) {
        Shortest best = heap_pop(&heap);
        uint32_t head = rules.items[best.rule].head;
        if (known[head].rule != NONE)
            continue;
        known[head] = best;
        EACH_TARGET (user, users, head)
            offer(&scratch, &heap, known, rules, *user);
    }
    arena_free(&scratch);
    return known;
}

static uint64_t longest_by(const LengthRule *rule, const uint64_t *longest) {
    uint64_t left = rule->left == NONE ? 0 : longest[rule->left],
             right = rule->right == NONE ? 0 : longest[rule->right];
    return saturating_add(saturating_add(left, right), rule->length);
}

uint64_t *longest_words(Arena *arena, size_t name_count, LengthRules rules) {
    Arena scratch = {0};
    Edges heads = {0}, children = {0};
    for (uint32_t i = 0; i < rules.count; i++) {
        const LengthRule *rule = &rules.items[i];
        PUSH(&scratch, heads, (Edge){rule->head, i});
        if (rule->left != NONE)
            PUSH(&scratch, children, (Edge){rule->head, rule->left});
        if (rule->right != NONE)
            PUSH(&scratch, children, (Edge){rule->head, rule->right});
    }
    Graph rules_of = graph_from_edges(&scratch, name_count, heads);
    Components components = graph_components(&scratch, graph_from_edges(&scratch, name_count, children));
    uint64_t *longest = NEW_ARRAY(arena, uint64_t, name_count);
    for (size_t component = 0; component < components.count; component++) {
        uint64_t most = 0;
        EACH_TARGET (name, components.members, component)
            EACH_TARGET (number, rules_of, *name)
                most = most_of(most, longest_by(&rules.items[*number], longest));
        EACH_TARGET (name, components.members, component)
            longest[*name] = components.cyclic[component] && most ? UINT64_MAX : most;
    }
    arena_free(&scratch);
    return longest;
}
