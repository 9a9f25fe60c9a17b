#include "workbench/compare/shrink.h"

#include "workbench/cover/routes.h"

#include <string.h>

enum { EVERY_WIDTH_BELOW = 16 };

typedef struct {
    const Referee *referee;
    unsigned side;
    const BinaryForm *form;
    Nodes *nodes;
    Budget *budget;
} Shrinker;

static const Rewrite *rewrite_at(const Shrinker *shrinker, size_t index) {
    return &shrinker->form->rewrites.items[shrinker->nodes->items[index].rewrite];
}

static Nodes subtree_at(const Shrinker *shrinker, size_t index) {
    Nodes subtree = nodes_below(shrinker->form, *shrinker->nodes, index);
    budget_spend(shrinker->budget, subtree.count);
    return subtree;
}

static uint64_t length_of(const Shrinker *shrinker, Nodes nodes) {
    uint64_t length = 0;
    EACH (node, nodes)
        length += shrinker->form->rewrites.items[node->rewrite].length;
    return length;
}

static bool try_in_place_of(Shrinker *shrinker, Nodes old, Nodes new) {
    Arena scratch = {0};
    Nodes *nodes = shrinker->nodes, changed = nodes_replacing(&scratch, *nodes, old, new);
    bool holds = budget_spend(shrinker->budget, changed.count) &&
                 only_accepts(shrinker->referee, shrinker->side, word_of_nodes(&scratch, changed), shrinker->budget) ==
                     ANSWER_YES;
    if (holds)
        *nodes = (Nodes){arena_copy(shrinker->budget->arena, changed.items, changed.count * sizeof(Node)),
                         changed.count, changed.count};
    arena_free(&scratch);
    return holds;
}

static bool try_shortest(Shrinker *shrinker, Nodes subtree, uint32_t head) {
    Arena scratch = {0};
    Budget attempt = budget_lend(shrinker->budget, 2, &scratch);
    Derivation derivation = {0};
    Nodes shortest = {0};
    if (derive_shortest(shrinker->form, head, &attempt, &derivation))
        nodes_append(&scratch, &shortest, shrinker->form, derivation);
    bool holds = shortest.count && try_in_place_of(shrinker, subtree, shortest);
    budget_settle(shrinker->budget, &attempt);
    return holds;
}

// Tries a shortest tree of the same name, and then each shorter one that lies inside.
static bool shorten_subtree(Shrinker *shrinker, size_t index) {
    Nodes subtree = subtree_at(shrinker, index);
    uint32_t head = rewrite_at(shrinker, index)->head;
    uint64_t length = length_of(shrinker, subtree);
    if (length == shortest_of(shrinker->form, head))
        return false;
    if (try_shortest(shrinker, subtree, head))
        return true;
    for (size_t inner = index + subtree.count - 1; inner > index && !shrinker->budget->stopped; inner--) {
        if (rewrite_at(shrinker, inner)->head != head)
            continue;
        Nodes part = subtree_at(shrinker, inner);
        if (length_of(shrinker, part) < length && try_in_place_of(shrinker, subtree, part))
            return true;
    }
    return false;
}

void shrink_tree(const Referee *referee, unsigned side, const BinaryForm *form, Nodes *nodes, Budget *budget) {
    Shrinker shrinker = {referee, side, form, nodes, budget};
    for (bool has_changed = true; has_changed;) {
        has_changed = false;
        for (size_t index = 0; index < nodes->count && !budget->stopped; index++)
            has_changed |= shorten_subtree(&shrinker, index);
    }
    for (size_t index = 0; index < nodes->count && !budget->stopped; index++) {
        Node plain = nodes->items[index];
        if (plain.symbol != NONE)
            plain.symbol = plainest_symbol(form->terminals.items[rewrite_at(&shrinker, index)->terminal]);
        if (plain.symbol != nodes->items[index].symbol)
            try_in_place_of(&shrinker, (Nodes){nodes->items + index, 1, 0}, (Nodes){&plain, 1, 0});
    }
}

static bool try_without(const Referee *referee, unsigned side, Word *word, size_t start, size_t width, Budget *budget) {
    Arena scratch = {0};
    Word shorter = {arena_copy(&scratch, word->items, word->count * sizeof(uint32_t)), word->count - width, 0};
    memmove(shorter.items + start, shorter.items + start + width, (shorter.count - start) * sizeof(uint32_t));
    bool holds = only_accepts(referee, side, shorter, budget) == ANSWER_YES;
    if (holds) {
        memcpy(word->items, shorter.items, shorter.count * sizeof(uint32_t));
        word->count = shorter.count;
    }
    arena_free(&scratch);
    return holds;
}

void shrink_word(const Referee *referee, unsigned side, Word *word, Budget *budget) {
    for (size_t before = SIZE_MAX; word->count < before;) {
        before = word->count;
        for (size_t width = before; width; width = width <= EVERY_WIDTH_BELOW ? width - 1 : width / 2)
            for (size_t start = 0; start + width <= word->count && !budget->stopped;)
                if (!try_without(referee, side, word, start, width, budget))
                    start += width < EVERY_WIDTH_BELOW ? 1 : width;
    }
}
