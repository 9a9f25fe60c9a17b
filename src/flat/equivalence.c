// Starts with all heads in one class, and splits classes whose members' branches differ until none does.
#include "flat/equivalence.h"

#include "base/graph.h"

#include <string.h>

enum { MOST_WORK = 6000000 }; // in branches and targets compared

static uint32_t shape_of(Interner *shapes, Indexes *words, const Branch *branch, const uint32_t *class_of) {
    words->count = 0;
    PUSH(shapes->arena, *words, branch->label);
    for (size_t i = 0; i < branch->target_count; i++)
        PUSH(shapes->arena, *words, class_of[branch->targets[i]]);
    return intern(shapes, words->items, words->count * sizeof(uint32_t));
}

static void sort_without_repeats(Indexes *words) {
    sort_array(words->items, words->count, sizeof(uint32_t), compare_uint32);
    size_t kept = 0;
    EACH (word, *words)
        if (!kept || *word != words->items[kept - 1])
            words->items[kept++] = *word;
    words->count = kept;
}

// Returns the number of classes.
static size_t refine(Graph branches_of, Branches branches, uint32_t *class_of) {
    Arena scratch = {0};
    Interner shapes = {.arena = &scratch}, classes = {.arena = &scratch};
    Indexes words = {0}, signature = {0};
    uint32_t *refined = NEW_ARRAY(&scratch, uint32_t, branches_of.node_count);
    for (uint32_t head = 0; head < branches_of.node_count; head++) {
        signature.count = 0;
        EACH_TARGET (index, branches_of, head) {
            uint32_t shape = shape_of(&shapes, &words, &branches.items[*index], class_of);
            PUSH(&scratch, signature, shape);
        }
        sort_without_repeats(&signature);
        PUSH(&scratch, signature, class_of[head]);
        refined[head] = intern(&classes, signature.items, signature.count * sizeof(uint32_t));
    }
    memcpy(class_of, refined, branches_of.node_count * sizeof *refined);
    size_t count = classes.keys.count;
    arena_free(&scratch);
    return count;
}

uint32_t *equivalent_heads(Arena *arena, size_t head_count, Branches branches) {
    Edges edges = {0};
    size_t round_cost = head_count;
    for (uint32_t i = 0; i < branches.count; i++) {
        PUSH(arena, edges, (Edge){branches.items[i].head, i});
        round_cost += 1 + branches.items[i].target_count;
    }
    Graph branches_of = graph_from_edges(arena, head_count, edges);
    uint32_t *class_of = NEW_ARRAY(arena, uint32_t, head_count);
    bool is_stable = false;
    for (size_t count = 1, cost = round_cost; !is_stable && cost <= MOST_WORK; cost += round_cost) {
        size_t before = count;
        count = refine(branches_of, branches, class_of);
        is_stable = count == before;
    }
    Indexes first_member = {0};
    for (uint32_t head = 0; head < head_count; head++) {
        if (class_of[head] == first_member.count) // classes are numbered in the order of their first members
            PUSH(arena, first_member, head);
        class_of[head] = is_stable ? first_member.items[class_of[head]] : head;
    }
    return class_of;
}
