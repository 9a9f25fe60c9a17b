// zgc lets a finite language stand where the paper's ultralinear grammars have only terminals, so here it is spelled
// out, symbol by symbol. A new nonterminal stands for a core, which is one of the old ones or nothing, and for the
// items that wait to be spelled out on its left and on its right. Right-linear nonterminals wait on the left too, which
// saves a branching.
#include "base/limits.h"
#include "convert/forms.h"

// Lists of items share their tails. A list is the number of its first cell, or NONE.
typedef struct {
    uint32_t item, rest;
} Cell;

typedef struct {
    uint32_t left, core, right; // the right list starts with the outermost item
} Section;

typedef struct {
    const Draft *old;
    Graph productions_of;
    const bool *endless, *regular;
    Draft *draft;
    Interner cells, sections; // section i is nonterminal i
    Indexes items;
} Speller;

// By nonterminal: it recurs only as a last item, and so do all that it uses.
static bool *regular_nonterminals(Arena *arena, const Draft *draft) {
    Components components = graph_components(arena, draft_uses(arena, draft));
    uint32_t nesting = (uint32_t)draft->names.count;
    Edges users = {0};
    EACH (production, draft->productions)
        EACH (item, production->items) {
            if (*item >= TERMINAL)
                continue;
            bool is_last = item + 1 == production->items.items + production->items.count;
            PUSH(arena, users, (Edge){*item, production->head});
            if (!is_last && components.of[*item] == components.of[production->head])
                PUSH(arena, users, (Edge){nesting, production->head});
        }
    bool *regular = graph_reachable(arena, graph_from_edges(arena, nesting + 1, users), nesting);
    for (uint32_t i = 0; i < nesting; i++)
        regular[i] = !regular[i];
    return regular;
}

// Puts `count` items before `rest`, with the first or the last of them at the front.
static uint32_t list_of(Speller *speller, const uint32_t *items, size_t count, bool last_first, uint32_t rest) {
    for (size_t i = 0; i < count; i++)
        rest = intern(&speller->cells, &(Cell){items[last_first ? i : count - 1 - i], rest}, sizeof(Cell));
    return rest;
}

static uint32_t nonterminal_for(Speller *speller, Section section, DraftName name) {
    if (section.left == NONE && section.core == NONE && section.right == NONE)
        return NONE;
    uint32_t id = intern(&speller->sections, &section, sizeof section);
    if (id == speller->draft->names.count)
        draft_nonterminal(speller->draft, name);
    return id;
}

// Each core of the production takes the items before it, and the last also those after it.
static void open_core(Speller *speller, uint32_t head, const DraftProduction *production) {
    const uint32_t *items = production->items.items;
    VEC(Section) sections = {0};
    size_t done = 0;
    for (size_t at = 0; at < production->items.count; at++)
        if (items[at] < TERMINAL && (!speller->regular[items[at]] || (done && speller->endless[items[at]]))) {
            uint32_t left = list_of(speller, items + done, at - done, false, NONE);
            PUSH(speller->cells.arena, sections, (Section){left, items[at], NONE});
            done = at + 1;
        }
    uint32_t rest = list_of(speller, items + done, production->items.count - done, done > 0, NONE);
    if (done)
        sections.items[sections.count - 1].right = rest;
    else
        PUSH(speller->cells.arena, sections, (Section){rest, NONE, NONE});
    speller->items.count = 0;
    EACH (section, sections) {
        bool is_bare = section->core != NONE && section->left == NONE && section->right == NONE;
        DraftName name = speller->old->names.items[is_bare ? section->core : production->head];
        uint32_t item = nonterminal_for(speller, *section, name);
        PUSH(speller->cells.arena, speller->items, item);
    }
    draft_production(speller->draft, head, production->effect, speller->items.items, speller->items.count);
}

// Takes the outermost waiting item of one side.
static void spell_next(Speller *speller, uint32_t head, Section section, bool on_right) {
    Draft *draft = speller->draft;
    uint32_t *side = on_right ? &section.right : &section.left;
    Cell cell = *(const Cell *)interned(&speller->cells, *side);
    if (cell.item >= TERMINAL) {
        *side = cell.rest;
        uint32_t inner = nonterminal_for(speller, section, draft->names.items[head]);
        uint32_t items[] = {on_right ? NONE : cell.item, inner, on_right ? cell.item : NONE};
        draft_production(draft, head, NO_EFFECT, items, LENGTH_OF(items));
        return;
    }
    EACH_TARGET (index, speller->productions_of, cell.item) {
        const DraftProduction *production = &speller->old->productions.items[*index];
        *side = list_of(speller, production->items.items, production->items.count, on_right, cell.rest);
        uint32_t inner = nonterminal_for(speller, section, speller->old->names.items[cell.item]);
        draft_production(draft, head, production->effect, &inner, 1);
    }
}

static bool spell_out(Speller *speller) {
    Draft *draft = speller->draft;
    nonterminal_for(speller, (Section){NONE, speller->old->start, NONE},
                    speller->old->names.items[speller->old->start]);
    for (uint32_t head = 0; head < speller->sections.keys.count; head++) {
        Section section = *(const Section *)interned(&speller->sections, head);
        if (section.left != NONE || section.right != NONE)
            spell_next(speller, head, section, section.left == NONE);
        else
            EACH_TARGET (index, speller->productions_of, section.core)
                open_core(speller, head, &speller->old->productions.items[*index]);
        if (draft_is_too_large(draft) || speller->cells.keys.count > (size_t)2 * LIMIT_BUILT_PRODUCTIONS)
            return false;
    }
    return true;
}

// Inlining has put terminals back into productions that branch. They go into new nonterminals around the old ones.
static void clear_branchings(Draft *draft) {
    for (size_t index = 0, count = draft->productions.count; index < count; index++) {
        DraftProduction production = draft->productions.items[index];
        const uint32_t *items = production.items.items;
        size_t left = count_nonterminals(production.items), done = 0;
        if (left < 2)
            continue;
        Indexes branches = {0};
        for (size_t at = 0; left; at++) {
            if (items[at] >= TERMINAL)
                continue;
            size_t end = --left ? at + 1 : production.items.count;
            uint32_t branch =
                end - done > 1 ? draft_nonterminal(draft, draft->names.items[production.head]) : items[at];
            if (end - done > 1)
                draft_production(draft, branch, NO_EFFECT, items + done, end - done);
            PUSH(draft->arena, branches, branch);
            done = end;
        }
        draft->productions.items[index].items = branches;
    }
}

Draft *draft_in_sections(Job *job, const Spec *ultralinear) {
    Draft *old = draft_from_grammar(job, ultralinear);
    if (!old)
        return NULL;
    draft_loop_on_the_right(old, true);
    Arena scratch = {0};
    Speller speller = {.old = old, .cells.arena = &scratch, .sections.arena = &scratch};
    speller.productions_of = draft_productions_of(&scratch, old);
    speller.endless = endless_nonterminals(&scratch, old);
    speller.regular = regular_nonterminals(&scratch, old);
    speller.draft = draft_new(job->arena, old->labels);
    bool fits = spell_out(&speller);
    arena_free(&scratch);
    if (!fits) {
        draft_report_size(job, speller.draft, "spelling out the finite parts");
        return NULL;
    }
    draft_simplify(speller.draft);
    clear_branchings(speller.draft);
    return speller.draft;
}

// What the component in hand has so far counts for nothing, as no production that branches leads back into it.
static Branching branching_of(const DraftProduction *production, const Branching *of) {
    Branching sum = {0};
    EACH (item, production->items)
        if (*item < TERMINAL) {
            sum.depth = of[*item].depth > sum.depth ? of[*item].depth : sum.depth;
            if (__builtin_add_overflow(sum.leaves, of[*item].leaves, &sum.leaves))
                sum.leaves = UNBOUNDED;
        }
    sum.depth += count_nonterminals(production->items) > 1;
    return sum;
}

Branching *measure_branching(Arena *arena, const Draft *sections) {
    Graph productions_of = draft_productions_of(arena, sections);
    Components components = graph_components(arena, draft_uses(arena, sections));
    Branching *of = NEW_ARRAY(arena, Branching, sections->names.count);
    for (uint32_t component = 0; component < components.count; component++) {
        Branching most = {0, 1};
        EACH_TARGET (head, components.members, component)
            EACH_TARGET (index, productions_of, *head) {
                Branching one = branching_of(&sections->productions.items[*index], of);
                most.depth = one.depth > most.depth ? one.depth : most.depth;
                most.leaves = one.leaves > most.leaves ? one.leaves : most.leaves;
            }
        EACH_TARGET (head, components.members, component)
            of[*head] = most;
    }
    return of;
}
