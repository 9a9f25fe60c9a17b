#include "base/refine.h"

#include "base/graph.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_ROUNDS = 300, MOST_WORK = 8000000, SHORT_LIST = 12 };

int compare_words(const uint32_t *left, const uint32_t *right, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (left[i] != right[i])
            return left[i] < right[i] ? -1 : 1;
    return 0;
}

static void copy_words(uint32_t *to, const uint32_t *from, size_t count) {
    for (size_t i = 0; i < count; i++)
        to[i] = from[i];
}

// A merge sort, since qsort can't be told the size of an item. Most lists come nearly in order.
static void sort_words(uint32_t *items, size_t count, size_t words, uint32_t *spare) {
    if (count < 2)
        return;
    size_t half = count / 2;
    uint32_t *right = items + half * words, *end = items + count * words;
    sort_words(items, half, words, spare);
    sort_words(right, count - half, words, spare);
    if (compare_words(right - words, right, words) <= 0)
        return;
    copy_words(spare, items, half * words);
    for (uint32_t *left = spare; left < spare + half * words; items += words) {
        uint32_t **least = right < end && compare_words(right, left, words) < 0 ? &right : &left;
        copy_words(items, *least, words);
        *least += words;
    }
}

size_t sort_unique(void *items, size_t count, size_t words) {
    uint32_t *all = items, small[8 * SHORT_LIST];
    uint32_t *spare = count / 2 * words <= LENGTH_OF(small) ? small : malloc(count / 2 * words * sizeof *spare);
    if (!spare)
        arena_out_of_memory();
    sort_words(all, count, words, spare);
    if (spare != small)
        free(spare);
    size_t kept = count > 0;
    for (size_t i = 1; i < count; i++)
        if (compare_words(all + (kept - 1) * words, all + i * words, words))
            copy_words(all + kept++ * words, all + i * words, words);
    return kept;
}

typedef struct {
    Arena *arena;
    Graph arcs_of;
    Arcs arcs;
    uint32_t *group_of;
    Edges signature;
    size_t work;
} Refiner;

// The number of the node's group together with its labels and the groups that they lead to.
static uint32_t signature_of(Refiner *refiner, Interner *signatures, size_t node) {
    refiner->signature.count = 0;
    EACH_TARGET (index, refiner->arcs_of, node)
        PUSH(refiner->arena, refiner->signature,
             (Edge){refiner->arcs.items[*index].label, refiner->group_of[refiner->arcs.items[*index].to]});
    refiner->work += refiner->signature.count + 4;
    SORT_UNIQUE(refiner->signature);
    PUSH(refiner->arena, refiner->signature, (Edge){refiner->group_of[node], 0});
    return intern(signatures, refiner->signature.items, refiner->signature.count * sizeof(Edge));
}

// Nodes that lead to no cycle get their final groups in one pass from the ends, which spares a round for each link
// of a chain. Such a node never belongs with one that does lead to a cycle.
static void split_chains(Refiner *refiner) {
    Arena scratch = {0};
    size_t count = refiner->arcs_of.node_count;
    Edges edges = {0};
    EACH (arc, refiner->arcs)
        PUSH(&scratch, edges, (Edge){arc->from, arc->to});
    Graph graph = graph_from_edges(&scratch, count, edges);
    Components cycles = graph_components(&scratch, graph);
    bool *is_endless = NEW_ARRAY(&scratch, bool, count);
    Interner signatures = {.arena = &scratch};
    for (size_t i = 0; i < count; i++) {
        uint32_t node = cycles.members.targets[i];
        is_endless[node] = cycles.cyclic[cycles.of[node]];
        EACH_TARGET (next, graph, node)
            is_endless[node] |= is_endless[*next];
        refiner->group_of[node] = is_endless[node] ? intern(&signatures, &refiner->group_of[node], sizeof(uint32_t))
                                                   : signature_of(refiner, &signatures, node);
    }
    arena_free(&scratch);
}

// Returns the number of groups. A node that is alone in its group needs no look at its arcs.
static size_t split_groups(Refiner *refiner) {
    Arena scratch = {0};
    size_t count = refiner->arcs_of.node_count, groups = 0;
    uint32_t *size = NEW_ARRAY(&scratch, uint32_t, count), *next = NEW_ARRAY(&scratch, uint32_t, count);
    for (size_t node = 0; node < count; node++)
        size[refiner->group_of[node]]++;
    Interner signatures = {.arena = &scratch};
    Indexes group_of_signature = {0};
    for (size_t node = 0; node < count; node++) {
        if (size[refiner->group_of[node]] == 1) {
            next[node] = (uint32_t)groups++;
            continue;
        }
        uint32_t number = signature_of(refiner, &signatures, node);
        if (number == group_of_signature.count)
            PUSH(&scratch, group_of_signature, (uint32_t)groups++);
        next[node] = group_of_signature.items[number];
    }
    refiner->work += count / 4;
    memcpy(refiner->group_of, next, count * sizeof *next);
    arena_free(&scratch);
    return groups;
}

size_t refine_groups(uint32_t *group_of, size_t node_count, Arcs arcs) {
    Arena scratch = {0};
    Edges sources = {0};
    for (uint32_t i = 0; i < arcs.count; i++)
        PUSH(&scratch, sources, (Edge){arcs.items[i].from, i});
    Refiner refiner = {&scratch, graph_from_edges(&scratch, node_count, sources), arcs, group_of, {0}, 0};
    size_t groups = 0, before, size = node_count + arcs.count;
    size_t most_work = MOST_ROUNDS * size < MOST_WORK ? MOST_ROUNDS * size : MOST_WORK + 2 * size;
    split_chains(&refiner);
    do {
        before = groups;
        groups = split_groups(&refiner);
    } while (groups != before && refiner.work < most_work);
    arena_free(&scratch);
    if (groups == before)
        return groups;
    for (uint32_t node = 0; node < node_count; node++)
        group_of[node] = node;
    return node_count;
}

size_t lower_bound(const void *items, size_t count, size_t words, uint32_t key) {
    const uint32_t *numbers = items;
    size_t first = 0, end = count;
    while (first < end) {
        size_t middle = first + (end - first) / 2;
        if (numbers[middle * words] < key)
            first = middle + 1;
        else
            end = middle;
    }
    return first;
}
