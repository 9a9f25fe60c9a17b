// Makes a draft small. Each pass takes time in proportion to the draft's size, and none makes it larger.
#include "machine/draft.h"

enum { MOST_ROUNDS = 6, MOST_PRODUCTIONS_VISITED = 1000000 };

static void keep_productions(Draft *draft, const bool *keep) {
    size_t kept = 0;
    for (size_t i = 0; i < draft->productions.count; i++)
        if (keep[i])
            draft->productions.items[kept++] = draft->productions.items[i];
    draft->productions.count = kept;
}

static void drop_unproductive(Arena *scratch, Draft *draft) {
    uint32_t *waiting = NEW_ARRAY(scratch, uint32_t, draft->productions.count);
    Edges uses = {0};
    Indexes ready = {0};
    for (uint32_t i = 0; i < draft->productions.count; i++) {
        EACH (item, draft->productions.items[i].items) {
            if (*item < TERMINAL)
                PUSH(scratch, uses, (Edge){*item, i});
            waiting[i] += *item < TERMINAL || !labeled_set(draft->labels, *item - TERMINAL).count;
        }
        if (!waiting[i])
            PUSH(scratch, ready, i);
    }
    Graph users = graph_from_edges(scratch, draft->names.count, uses);
    bool *productive = NEW_ARRAY(scratch, bool, draft->names.count);
    bool *keep = NEW_ARRAY(scratch, bool, draft->productions.count);
    for (size_t at = 0; at < ready.count; at++) {
        uint32_t head = draft->productions.items[ready.items[at]].head;
        keep[ready.items[at]] = true;
        if (!productive[head])
            EACH_TARGET (user, users, head)
                if (!--waiting[*user])
                    PUSH(scratch, ready, *user);
        productive[head] = true;
    }
    keep_productions(draft, keep);
}

static bool is_plain_unit(const DraftProduction *production) {
    return production->effect == NO_EFFECT && production->items.count == 1 && production->items.items[0] < TERMINAL;
}

// Also drops `A : A`, and the second of two productions that are the same.
static void drop_unreachable(Arena *scratch, Draft *draft) {
    const bool *reached = graph_reachable(scratch, draft_uses(scratch, draft), draft->start);
    bool *keep = NEW_ARRAY(scratch, bool, draft->productions.count);
    Interner seen = {.arena = scratch};
    Indexes key = {0};
    EACH (production, draft->productions) {
        if (!reached[production->head] || (is_plain_unit(production) && production->items.items[0] == production->head))
            continue;
        key.count = 0;
        PUSH(scratch, key, production->head);
        PUSH(scratch, key, production->effect);
        EACH (item, production->items)
            PUSH(scratch, key, *item);
        keep[production - draft->productions.items] = intern_is_new(&seen, key.items, key.count * sizeof(uint32_t));
    }
    keep_productions(draft, keep);
}

// Numbers the nonterminals that are left from zero, in their old order.
static void renumber(Arena *scratch, Draft *draft) {
    uint32_t *number = NEW_ARRAY(scratch, uint32_t, draft->names.count), count = 0;
    number[draft->start] = 1;
    EACH (production, draft->productions)
        number[production->head] = 1;
    for (size_t i = 0; i < draft->names.count; i++)
        if (number[i]) {
            draft->names.items[count] = draft->names.items[i];
            number[i] = count++;
        }
    draft->names.count = count;
    draft->start = number[draft->start];
    EACH (production, draft->productions) {
        production->head = number[production->head];
        EACH (item, production->items)
            if (*item < TERMINAL)
                *item = number[*item];
    }
}

static void rename_all(Draft *draft, const uint32_t *renamed) {
    draft->start = renamed[draft->start];
    EACH (production, draft->productions) {
        production->head = renamed[production->head];
        EACH (item, production->items)
            if (*item < TERMINAL)
                *item = renamed[*item];
    }
}

static void merge_equivalent(Arena *scratch, Draft *draft) {
    rename_all(draft, equivalent_heads(scratch, draft->names.count, draft->productions));
}

static uint32_t *count_uses(Arena *scratch, const Draft *draft) {
    uint32_t *uses = NEW_ARRAY(scratch, uint32_t, draft->names.count);
    uses[draft->start] = 1;
    EACH (production, draft->productions)
        EACH (item, production->items)
            if (*item < TERMINAL)
                uses[*item]++;
    return uses;
}

// Makes A and B one where `A : B` lies on a cycle of such productions, or is the only use of B.
static void merge_units(Arena *scratch, Draft *draft) {
    const uint32_t *uses = count_uses(scratch, draft);
    Edges units = {0};
    EACH (production, draft->productions) {
        if (!is_plain_unit(production))
            continue;
        PUSH(scratch, units, (Edge){production->head, production->items.items[0]});
        if (uses[production->items.items[0]] == 1)
            PUSH(scratch, units, (Edge){production->items.items[0], production->head});
    }
    Components components = graph_components(scratch, graph_from_edges(scratch, draft->names.count, units));
    uint32_t *renamed = NEW_ARRAY(scratch, uint32_t, draft->names.count);
    for (size_t i = 0; i < draft->names.count; i++)
        renamed[i] = components.members.targets[components.members.first[components.of[i]]];
    rename_all(draft, renamed);
}

// By nonterminal: its production if it has only one. In a trim draft, these make no cycle.
static DraftProduction **only_productions(Arena *scratch, const Draft *draft) {
    Graph productions_of = draft_productions_of(scratch, draft);
    DraftProduction **only = (DraftProduction **)NEW_ARRAY(scratch, DraftProduction *, draft->names.count);
    for (size_t i = 0; i < draft->names.count; i++)
        if (productions_of.first[i + 1] - productions_of.first[i] == 1)
            only[i] = &draft->productions.items[productions_of.targets[productions_of.first[i]]];
    return only;
}

typedef struct {
    Arena *scratch;
    Draft *draft;
    DraftProduction **inlined; // by nonterminal: what takes its place, or null
    Indexes pending, items;
} Inliner;

static void push_reversed(Inliner *inliner, Indexes items) {
    for (size_t i = items.count; i--;)
        PUSH(inliner->scratch, inliner->pending, items.items[i]);
}

static void expand(Inliner *inliner, DraftProduction *production) {
    inliner->items.count = 0;
    push_reversed(inliner, production->items);
    while (inliner->pending.count) {
        uint32_t item = inliner->pending.items[--inliner->pending.count];
        const DraftProduction *inner = item < TERMINAL ? inliner->inlined[item] : NULL;
        if (inner) {
            production->effect = label_sum(inliner->draft->labels, production->effect, inner->effect);
            push_reversed(inliner, inner->items);
        } else {
            PUSH(inliner->scratch, inliner->items, item);
        }
    }
    production->items.count = 0;
    EACH (item, inliner->items)
        PUSH(inliner->draft->arena, production->items, *item);
}

static void expand_the_rest(Inliner *inliner) {
    EACH (production, inliner->draft->productions)
        if (!inliner->inlined[production->head])
            expand(inliner, production);
}

// Inlines each nonterminal whose one production has at most one item. Going from the leaves up keeps chains cheap.
static void inline_short(Arena *scratch, Draft *draft) {
    DraftProduction **only = only_productions(scratch, draft);
    Edges uses = {0};
    EACH (production, draft->productions)
        EACH (item, production->items)
            if (only[production->head] && *item < TERMINAL)
                PUSH(scratch, uses, (Edge){production->head, *item});
    Components order = graph_components(scratch, graph_from_edges(scratch, draft->names.count, uses));
    Inliner inliner = {.scratch = scratch, .draft = draft};
    inliner.inlined = (DraftProduction **)NEW_ARRAY(scratch, DraftProduction *, draft->names.count);
    for (size_t i = 0; i < draft->names.count; i++) {
        uint32_t head = order.members.targets[i];
        if (only[head])
            expand(&inliner, only[head]);
        if (only[head] && only[head]->items.count <= 1)
            inliner.inlined[head] = only[head];
    }
    const DraftProduction *start = inliner.inlined[draft->start];
    expand_the_rest(&inliner);
    if (start && is_plain_unit(start)) {
        draft->names.items[start->items.items[0]] = draft->names.items[draft->start];
        draft->start = start->items.items[0];
    }
}

// Inlines each nonterminal that has one production and one use.
static void inline_single_uses(Arena *scratch, Draft *draft) {
    Inliner inliner = {.scratch = scratch, .draft = draft, .inlined = only_productions(scratch, draft)};
    const uint32_t *uses = count_uses(scratch, draft);
    for (size_t i = 0; i < draft->names.count; i++)
        if (uses[i] > 1 || i == draft->start)
            inliner.inlined[i] = NULL;
    expand_the_rest(&inliner);
}

static void run_pass(Draft *draft, void (*pass)(Arena *, Draft *)) {
    Arena scratch = {0};
    pass(&scratch, draft);
    arena_free(&scratch);
    drop_unreachable(&scratch, draft);
    renumber(&scratch, draft);
    arena_free(&scratch);
}

void draft_trim(Draft *draft) {
    run_pass(draft, drop_unproductive);
}

void draft_simplify(Draft *draft) {
    draft_trim(draft);
    size_t before = SIZE_MAX, visited = 0;
    for (int round = 0; round < MOST_ROUNDS && draft->productions.count < before; round++) {
        before = draft->productions.count;
        run_pass(draft, inline_short);
        run_pass(draft, inline_single_uses);
        run_pass(draft, merge_units);
        run_pass(draft, merge_equivalent);
        visited += before + draft->productions.count;
        if (visited > MOST_PRODUCTIONS_VISITED)
            break;
    }
}
