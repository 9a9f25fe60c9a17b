#include "workbench/search/empties.h"

#include "base/limits.h"

static void offer(Empties *empties, EmptyTree tree) {
    Tallies *tallies = empties->tallies;
    const Rewrite *rewrite = &tallies->form->rewrites.items[tree.rewrite];
    const Empty absent = {0};
    Empty left = tree.left == NONE ? absent : empties->all.items[tree.left];
    Empty right = tree.right == NONE ? absent : empties->all.items[tree.right];
    uint32_t chain = chain_extend(tallies, left.chain, right.chain, rewrite->head), number;
    uint32_t tally =
        chain == NONE ? NONE : tally_add(tallies, left.tally, right.tally, rewrite->effect, rewrite->head, NULL);
    if (!budget_spend(tallies->budget, 2) || tally == NONE)
        return;
    if (keys_add(&empties->known, (Key){.a = rewrite->head, tally}, &number))
        PUSH(tallies->budget->arena, empties->all, (Empty){rewrite->head, tally, chain, tree, {.rewrite = NONE}});
    else
        empties->all.items[number].other = tree;
}

// Pairs an empty with those that came before it, so that each pair is met once.
static void use_empty(Empties *empties, uint32_t empty, uint32_t number) {
    const Rewrite *rewrite = &empties->tallies->form->rewrites.items[number];
    uint32_t variable = empties->all.items[empty].variable;
    if (rewrite->right == NONE) {
        offer(empties, (EmptyTree){number, empty, NONE});
        return;
    }
    if (rewrite->left == variable)
        EACH (right, empties->of[rewrite->right])
            offer(empties, (EmptyTree){number, empty, *right});
    if (rewrite->right == variable)
        EACH (left, empties->of[rewrite->left])
            if (*left != empty)
                offer(empties, (EmptyTree){number, *left, empty});
}

const Empties *empties_find(Tallies *tallies) {
    const BinaryForm *form = tallies->form;
    Arena *arena = tallies->budget->arena;
    Empties *empties = NEW(arena, Empties);
    *empties = (Empties){tallies, .known.arena = arena, .of = NEW_ARRAY(arena, Indexes, form->variables.count)};
    for (size_t variable = 0; variable < form->variables.count; variable++)
        EACH_TARGET (number, form->rewrites_of, variable)
            if (form->rewrites.items[*number].left == NONE && !form->rewrites.items[*number].length)
                offer(empties, (EmptyTree){*number, NONE, NONE});
    for (uint32_t empty = 0; empty < empties->all.count && !tallies->budget->stopped; empty++) {
        uint32_t variable = empties->all.items[empty].variable;
        PUSH(arena, empties->of[variable], empty);
        EACH_TARGET (use, form->uses_of, variable)
            use_empty(empties, empty, *use);
    }
    return empties;
}

bool derivation_push(Budget *budget, Derivation *derivation, uint32_t rewrite) {
    if (derivation->count >= LIMIT_DERIVATION)
        return budget_stop(budget, "the derivation has more than 16,777,216 steps");
    PUSH(budget->arena, *derivation, rewrite);
    return budget_spend(budget, 1);
}

bool empties_derive(const Empties *empties, uint32_t empty, bool *fork, Derivation *derivation) {
    Budget *budget = empties->tallies->budget;
    Arena scratch = {0};
    Indexes pending = {0};
    for (;; empty = pending.items[--pending.count]) {
        const Empty *part = &empties->all.items[empty];
        EmptyTree tree = part->tree;
        if (fork && !*fork && part->other.rewrite != NONE) {
            *fork = true;
            tree = part->other;
        }
        if (tree.right != NONE)
            PUSH(&scratch, pending, tree.right);
        if (tree.left != NONE)
            PUSH(&scratch, pending, tree.left);
        if (!derivation_push(budget, derivation, tree.rewrite) || !pending.count)
            break;
    }
    arena_free(&scratch);
    return !budget->stopped;
}
