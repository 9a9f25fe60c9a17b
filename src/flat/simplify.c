// Each pass takes time in proportion to the grammar's size, and none makes it larger.
#include "flat/simplify.h"

#include "flat/equivalence.h"
#include "flat/labels.h"

#include <assert.h>
#include <string.h>

enum { MOST_ROUNDS = 6, MOST_PRODUCTIONS_VISITED = 1000000 };

typedef struct {
    Arena *arena;
    Arena scratch; // lasts for one pass
    Grammar *grammar;
    Labels *labels; // holds each set and effect once, so that equal ones have the same address
} Simplifier;

static void keep_productions(Grammar *grammar, const bool *keep) {
    size_t kept = 0;
    for (size_t i = 0; i < grammar->productions.count; i++)
        if (keep[i])
            grammar->productions.items[kept++] = grammar->productions.items[i];
    grammar->productions.count = kept;
}

static void drop_unproductive(Simplifier *simplifier) {
    keep_productions(simplifier->grammar, productive_productions(&simplifier->scratch, simplifier->grammar));
}

// A large class may stand in a great many productions, so a set is read only the first time that its address is met.
static void share_sets(Simplifier *simplifier) {
    Interner met = {.arena = &simplifier->scratch};
    Indexes label_of = {0};
    EACH (production, simplifier->grammar->productions)
        EACH (item, production->items) {
            if (item->kind != ITEM_SYMBOL)
                continue;
            uint32_t id =
                intern(&met, (uintptr_t[]){(uintptr_t)item->symbols.items, item->symbols.count}, 2 * sizeof(uintptr_t));
            if (id == label_of.count)
                PUSH(met.arena, label_of, label_set(simplifier->labels, item->symbols));
            item->symbols = labeled_set(simplifier->labels, label_of.items[id]);
        }
}

static void gather_effects(Simplifier *simplifier) {
    EACH (production, simplifier->grammar->productions) {
        Terms total = {0};
        size_t kept = 0;
        EACH (item, production->items) {
            assert(item->kind != ITEM_FIELD && item->kind != ITEM_REPEAT);
            if (item->kind == ITEM_EFFECT)
                total = labeled_sum(simplifier->labels, total, item->effect);
            else
                production->items.items[kept++] = *item;
        }
        if (total.count)
            production->items.items[kept++] = effect_item(total);
        production->items.count = kept;
    }
}

typedef VEC(uintptr_t) Key;

// Addresses are even, so the number of a name is made odd.
static uintptr_t identity_of(const Item *item) {
    if (item->kind == ITEM_NAME)
        return 2 * (uintptr_t)item->nonterminal + 1;
    return item->kind == ITEM_SYMBOL ? (uintptr_t)item->symbols.items : (uintptr_t)item->effect.items;
}

// The one name of `A : B`; NONE for any other production.
static uint32_t unit_target(const Production *production) {
    return production->items.count == 1 ? production->items.items[0].nonterminal : NONE;
}

// Also drops `A : A`, and the second of two productions that are the same.
static void drop_unreachable(Simplifier *simplifier) {
    Arena *scratch = &simplifier->scratch;
    Grammar *grammar = simplifier->grammar;
    const bool *reached = graph_reachable(scratch, grammar_uses(scratch, grammar), grammar->start);
    bool *keep = NEW_ARRAY(scratch, bool, grammar->productions.count);
    Interner seen = {.arena = scratch};
    Key key = {0};
    EACH (production, grammar->productions) {
        if (!reached[production->head] || unit_target(production) == production->head)
            continue;
        key.count = 0;
        PUSH(scratch, key, production->head);
        EACH (item, production->items)
            PUSH(scratch, key, identity_of(item));
        keep[production - grammar->productions.items] = intern_is_new(&seen, key.items, key.count * sizeof *key.items);
    }
    keep_productions(grammar, keep);
}

static void rename_all(Grammar *grammar, const uint32_t *renamed) {
    grammar->start = renamed[grammar->start];
    EACH (production, grammar->productions) {
        production->head = renamed[production->head];
        EACH (item, production->items)
            if (item->kind == ITEM_NAME)
                item->nonterminal = renamed[item->nonterminal];
    }
}

// Numbers the nonterminals that are left from zero, in their old order.
static void renumber(Simplifier *simplifier) {
    Grammar *grammar = simplifier->grammar;
    uint32_t *number = NEW_ARRAY(&simplifier->scratch, uint32_t, grammar->nonterminals.count), count = 0;
    number[grammar->start] = 1;
    EACH (production, grammar->productions)
        number[production->head] = 1;
    for (size_t i = 0; i < grammar->nonterminals.count; i++)
        if (number[i]) {
            grammar->nonterminals.items[count] = grammar->nonterminals.items[i];
            number[i] = count++;
        }
    grammar->nonterminals.count = count;
    rename_all(grammar, number);
}

static void merge_equivalent(Simplifier *simplifier) {
    Arena *scratch = &simplifier->scratch;
    Grammar *grammar = simplifier->grammar;
    size_t count = grammar->productions.count;
    Branches branches = {NEW_ARRAY(scratch, Branch, count), 0, count};
    Interner outlines = {.arena = scratch}; // productions with their names left blank
    Key key = {0};
    EACH (production, grammar->productions) {
        uint32_t *targets = NEW_ARRAY(scratch, uint32_t, count_names(production->items));
        Branch branch = {.head = production->head, .targets = targets};
        key.count = 0;
        EACH (item, production->items) {
            PUSH(scratch, key, item->kind == ITEM_NAME ? 0 : identity_of(item));
            if (item->kind == ITEM_NAME)
                targets[branch.target_count++] = item->nonterminal;
        }
        branch.label = intern(&outlines, key.items, key.count * sizeof *key.items);
        PUSH(scratch, branches, branch);
    }
    rename_all(grammar, equivalent_heads(scratch, grammar->nonterminals.count, branches));
}

static uint32_t *count_uses(Arena *scratch, const Grammar *grammar) {
    uint32_t *uses = NEW_ARRAY(scratch, uint32_t, grammar->nonterminals.count);
    uses[grammar->start] = 1;
    EACH (production, grammar->productions)
        EACH (item, production->items)
            if (item->kind == ITEM_NAME)
                uses[item->nonterminal]++;
    return uses;
}

// Makes A and B one where `A : B` lies on a cycle of such productions, or is the only use of B.
static void merge_units(Simplifier *simplifier) {
    Arena *scratch = &simplifier->scratch;
    Grammar *grammar = simplifier->grammar;
    size_t count = grammar->nonterminals.count;
    const uint32_t *uses = count_uses(scratch, grammar);
    Edges units = {0};
    EACH (production, grammar->productions) {
        uint32_t target = unit_target(production);
        if (target == NONE)
            continue;
        PUSH(scratch, units, (Edge){production->head, target});
        if (uses[target] == 1)
            PUSH(scratch, units, (Edge){target, production->head});
    }
    Components components = graph_components(scratch, graph_from_edges(scratch, count, units));
    uint32_t *renamed = NEW_ARRAY(scratch, uint32_t, count);
    for (size_t i = 0; i < count; i++)
        renamed[i] = components.members.targets[components.members.first[components.of[i]]];
    rename_all(grammar, renamed);
}

// By nonterminal: its production if it has only one. In a trim grammar, these make no cycle.
static Production **only_productions(Arena *scratch, const Grammar *grammar) {
    Production **only = (Production **)NEW_ARRAY(scratch, Production *, grammar->nonterminals.count);
    bool *is_met = NEW_ARRAY(scratch, bool, grammar->nonterminals.count);
    EACH (production, grammar->productions) {
        only[production->head] = is_met[production->head] ? NULL : production;
        is_met[production->head] = true;
    }
    return only;
}

typedef struct {
    Simplifier *simplifier;
    Production **inlined; // by nonterminal: what takes its place, or null
    Items pending, done;
} Inliner;

static void push_reversed(Inliner *inliner, Items items) {
    for (size_t i = items.count; i--;)
        PUSH(&inliner->simplifier->scratch, inliner->pending, items.items[i]);
}

static void overwrite_items(Arena *arena, Items *items, Items with) {
    if (with.count > items->capacity)
        *items = (Items){NEW_ARRAY(arena, Item, with.count), 0, with.count};
    if (with.count)
        memcpy(items->items, with.items, with.count * sizeof(Item));
    items->count = with.count;
}

static void expand(Inliner *inliner, Production *production) {
    Simplifier *simplifier = inliner->simplifier;
    Terms effect = production_effect(production);
    inliner->done.count = 0;
    push_reversed(inliner, production_parts(production));
    while (inliner->pending.count) {
        Item item = inliner->pending.items[--inliner->pending.count];
        const Production *inner = item.kind == ITEM_NAME ? inliner->inlined[item.nonterminal] : NULL;
        if (!inner) {
            PUSH(&simplifier->scratch, inliner->done, item);
            continue;
        }
        if (production_effect(inner).count)
            effect = labeled_sum(simplifier->labels, effect, production_effect(inner));
        push_reversed(inliner, production_parts(inner));
    }
    if (effect.count)
        PUSH(&simplifier->scratch, inliner->done, effect_item(effect));
    overwrite_items(simplifier->arena, &production->items, inliner->done);
}

static void expand_the_rest(Inliner *inliner) {
    EACH (production, inliner->simplifier->grammar->productions)
        if (!inliner->inlined[production->head])
            expand(inliner, production);
}

// Inlines each nonterminal whose one production has at most one part. Going from the leaves up keeps chains cheap.
static void inline_short(Simplifier *simplifier) {
    Arena *scratch = &simplifier->scratch;
    Grammar *grammar = simplifier->grammar;
    size_t count = grammar->nonterminals.count;
    Production **only = only_productions(scratch, grammar);
    Edges uses = {0};
    EACH (production, grammar->productions)
        EACH (item, production->items)
            if (only[production->head] && item->kind == ITEM_NAME)
                PUSH(scratch, uses, (Edge){production->head, item->nonterminal});
    Components order = graph_components(scratch, graph_from_edges(scratch, count, uses));
    Inliner inliner = {simplifier, .inlined = (Production **)NEW_ARRAY(scratch, Production *, count)};
    for (size_t i = 0; i < count; i++) {
        uint32_t head = order.members.targets[i];
        if (only[head])
            expand(&inliner, only[head]);
        if (only[head] && production_parts(only[head]).count <= 1)
            inliner.inlined[head] = only[head];
    }
    expand_the_rest(&inliner);
    uint32_t new_start = inliner.inlined[grammar->start] ? unit_target(inliner.inlined[grammar->start]) : NONE;
    if (new_start != NONE) {
        grammar->nonterminals.items[new_start] = grammar->nonterminals.items[grammar->start];
        grammar->start = new_start;
    }
}

// Inlines each nonterminal that has one production and one use.
static void inline_single_uses(Simplifier *simplifier) {
    const Grammar *grammar = simplifier->grammar;
    Inliner inliner = {simplifier, .inlined = only_productions(&simplifier->scratch, grammar)};
    const uint32_t *uses = count_uses(&simplifier->scratch, grammar);
    for (size_t i = 0; i < grammar->nonterminals.count; i++)
        if (uses[i] > 1 || i == grammar->start)
            inliner.inlined[i] = NULL;
    expand_the_rest(&inliner);
}

// The first pass. The others rely on all that it does.
static void prepare(Simplifier *simplifier) {
    drop_unproductive(simplifier);
    share_sets(simplifier);
    gather_effects(simplifier);
}

static void run_pass(Simplifier *simplifier, void (*pass)(Simplifier *)) {
    pass(simplifier);
    arena_free(&simplifier->scratch);
    drop_unreachable(simplifier);
    renumber(simplifier);
    arena_free(&simplifier->scratch);
}

static bool run_rounds(Job *job, Grammar *grammar, int most_rounds) {
    Simplifier simplifier = {job->arena, .grammar = grammar, .labels = labels_new(job->arena)};
    run_pass(&simplifier, prepare);
    size_t before = SIZE_MAX, visited = 0;
    for (int round = 0; round < most_rounds && grammar->productions.count < before; round++) {
        before = grammar->productions.count;
        run_pass(&simplifier, inline_short);
        run_pass(&simplifier, inline_single_uses);
        run_pass(&simplifier, merge_units);
        run_pass(&simplifier, merge_equivalent);
        visited += before + grammar->productions.count;
        if (visited > MOST_PRODUCTIONS_VISITED)
            break;
    }
    grammar_index_productions(job->arena, grammar);
    if (simplifier.labels->overflowed)
        report_error(job, naming_of(grammar, grammar->start).span,
                     "effects in a row add up past the limit of 2^63 - 1");
    return !simplifier.labels->overflowed;
}

bool grammar_trim(Job *job, Grammar *grammar) {
    return run_rounds(job, grammar, 0);
}

bool grammar_simplify(Job *job, Grammar *grammar) {
    return run_rounds(job, grammar, MOST_ROUNDS);
}
