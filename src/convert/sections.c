// zgc lets a finite language stand where the paper's ultralinear grammars have only terminals, so here it is spelled
// out, symbol by symbol. A new nonterminal stands for a core, which is one of the old ones or nothing, and for the
// items that wait to be spelled out on its left and on its right. Right-linear nonterminals wait on the left too, which
// saves a branching.
#include "base/limits.h"
#include "convert/forms.h"
#include "flat/labels.h"
#include "flat/simplify.h"

// Lists of items share their tails. A list is the number of its first cell, or NONE.
typedef struct {
    uint32_t nonterminal, symbols; // the one that the item is not is NONE; symbols go by their label
    uint32_t rest;
} Cell;

typedef struct {
    uint32_t left, core, right; // the right list starts with the outermost item
} Section;

typedef struct {
    Arena *arena;
    const Grammar *old;
    Labels *labels;
    const bool *endless, *regular;
    Grammar *grammar;
    Interner cells, sections; // section i is nonterminal i
    Items items;
} Speller;

// By nonterminal: it recurs only as a last item, and so do all that it uses.
static bool *regular_nonterminals(Arena *arena, const Grammar *grammar) {
    Components components = graph_components(arena, grammar_uses(arena, grammar));
    uint32_t nesting = (uint32_t)grammar->nonterminals.count;
    Edges users = {0};
    EACH (production, grammar->productions) {
        Items parts = production_parts(production);
        for (size_t at = 0; at < parts.count; at++) {
            uint32_t used = parts.items[at].nonterminal;
            if (used == NONE)
                continue;
            PUSH(arena, users, (Edge){used, production->head});
            if (at + 1 < parts.count && components.of[used] == components.of[production->head])
                PUSH(arena, users, (Edge){nesting, production->head});
        }
    }
    bool *regular = graph_reachable(arena, graph_from_edges(arena, nesting + 1, users), nesting);
    for (uint32_t i = 0; i < nesting; i++)
        regular[i] = !regular[i];
    return regular;
}

// Puts `count` items before `rest`, with the first or the last of them at the front.
static uint32_t list_of(Speller *speller, const Item *items, size_t count, bool last_first, uint32_t rest) {
    for (size_t i = 0; i < count; i++) {
        const Item *item = &items[last_first ? i : count - 1 - i];
        uint32_t symbols = item->kind == ITEM_SYMBOL ? label_set(speller->labels, item->symbols) : NONE;
        rest = intern(&speller->cells, &(Cell){item->nonterminal, symbols, rest}, sizeof(Cell));
    }
    return rest;
}

static uint32_t nonterminal_for(Speller *speller, Section section, Naming name) {
    if (section.left == NONE && section.core == NONE && section.right == NONE)
        return NONE;
    uint32_t id = intern(&speller->sections, &section, sizeof section);
    if (id == speller->grammar->nonterminals.count)
        grammar_add_nonterminal(speller->arena, speller->grammar, name);
    return id;
}

// Each core of the production takes the items before it, and the last also those after it.
static void open_core(Speller *speller, uint32_t head, const Production *production) {
    const Item *items = production->items.items;
    VEC(Section) sections = {0};
    size_t count = production_parts(production).count, done = 0;
    for (size_t at = 0; at < count; at++) {
        uint32_t used = items[at].nonterminal;
        if (used != NONE && (!speller->regular[used] || (done && speller->endless[used]))) {
            uint32_t left = list_of(speller, items + done, at - done, false, NONE);
            PUSH(speller->cells.arena, sections, (Section){left, used, NONE});
            done = at + 1;
        }
    }
    uint32_t rest = list_of(speller, items + done, count - done, done > 0, NONE);
    if (done)
        sections.items[sections.count - 1].right = rest;
    else
        PUSH(speller->cells.arena, sections, (Section){rest, NONE, NONE});
    speller->items.count = 0;
    EACH (section, sections) {
        bool is_bare = section->core != NONE && section->left == NONE && section->right == NONE;
        Naming name = naming_of(speller->old, is_bare ? section->core : production->head);
        PUSH(speller->cells.arena, speller->items, name_item(nonterminal_for(speller, *section, name)));
    }
    grammar_add_production(speller->arena, speller->grammar, head, speller->items.items, speller->items.count,
                           production_effect(production));
}

// Takes the outermost waiting item of one side.
static void spell_next(Speller *speller, uint32_t head, Section section, bool on_right) {
    Grammar *grammar = speller->grammar;
    uint32_t *side = on_right ? &section.right : &section.left;
    Cell cell = *(const Cell *)interned(&speller->cells, *side);
    if (cell.nonterminal == NONE) {
        *side = cell.rest;
        Item inner = name_item(nonterminal_for(speller, section, naming_of(grammar, head)));
        Item symbol = symbol_item(labeled_set(speller->labels, cell.symbols));
        Item items[] = {on_right ? inner : symbol, on_right ? symbol : inner};
        grammar_add_production(speller->arena, grammar, head, items, LENGTH_OF(items), (Terms){0});
        return;
    }
    EACH_TARGET (index, speller->old->productions_of, cell.nonterminal) {
        const Production *production = &speller->old->productions.items[*index];
        *side = list_of(speller, production->items.items, production_parts(production).count, on_right, cell.rest);
        Item inner = name_item(nonterminal_for(speller, section, naming_of(speller->old, cell.nonterminal)));
        grammar_add_production(speller->arena, grammar, head, &inner, 1, production_effect(production));
    }
}

static bool make_sections(Speller *speller) {
    Grammar *grammar = speller->grammar;
    nonterminal_for(speller, (Section){NONE, speller->old->start, NONE}, naming_of(speller->old, speller->old->start));
    for (uint32_t head = 0; head < speller->sections.keys.count; head++) {
        Section section = *(const Section *)interned(&speller->sections, head);
        if (section.left != NONE || section.right != NONE)
            spell_next(speller, head, section, section.left == NONE);
        else
            EACH_TARGET (index, speller->old->productions_of, section.core)
                open_core(speller, head, &speller->old->productions.items[*index]);
        if (grammar_is_too_large(grammar) || speller->cells.keys.count > (size_t)2 * LIMIT_BUILT_PRODUCTIONS)
            return false;
    }
    return true;
}

// Inlining has put terminals back into productions that branch. They go into new nonterminals around the old ones.
static void clear_branchings(Arena *arena, Grammar *grammar) {
    for (size_t index = 0, count = grammar->productions.count; index < count; index++) {
        Production production = grammar->productions.items[index];
        Items parts = production_parts(&production), branches = {0};
        size_t left = count_names(parts), done = 0;
        if (left < 2)
            continue;
        for (size_t at = 0; left; at++) {
            uint32_t branch = parts.items[at].nonterminal;
            if (branch == NONE)
                continue;
            size_t end = --left ? at + 1 : parts.count;
            if (end - done > 1) {
                branch = grammar_add_nonterminal(arena, grammar, naming_of(grammar, production.head));
                grammar_add_production(arena, grammar, branch, parts.items + done, end - done, (Terms){0});
            }
            PUSH(arena, branches, name_item(branch));
            done = end;
        }
        if (production_effect(&production).count)
            PUSH(arena, branches, effect_item(production_effect(&production)));
        grammar->productions.items[index].items = branches;
    }
    grammar_index_productions(arena, grammar);
}

Grammar *grammar_in_sections(Job *job, const Spec *ultralinear) {
    Grammar *old = simplified_grammar(job, ultralinear);
    if (!old)
        return NULL;
    loop_on_the_right(job->arena, old, true);
    Arena scratch = {0};
    Speller speller = {job->arena, old, labels_new(job->arena), .cells.arena = &scratch, .sections.arena = &scratch};
    speller.endless = endless_nonterminals(&scratch, old);
    speller.regular = regular_nonterminals(&scratch, old);
    speller.grammar = grammar_new(job->arena, ultralinear);
    bool fits = make_sections(&speller);
    arena_free(&scratch);
    if (!fits) {
        grammar_report_size(job, speller.grammar, "spelling out the finite parts");
        return NULL;
    }
    if (!grammar_simplify(job, speller.grammar))
        return NULL;
    clear_branchings(job->arena, speller.grammar);
    return speller.grammar;
}

// What the component in hand has so far counts for nothing, as no production that branches leads back into it.
static Branching branching_of(const Production *production, const Branching *of) {
    Branching sum = {0};
    EACH (item, production->items)
        if (item->kind == ITEM_NAME) {
            Branching below = of[item->nonterminal];
            sum.depth = below.depth > sum.depth ? below.depth : sum.depth;
            if (__builtin_add_overflow(sum.leaves, below.leaves, &sum.leaves))
                sum.leaves = UNBOUNDED;
        }
    sum.depth += count_names(production->items) > 1;
    return sum;
}

Branching *measure_branching(Arena *arena, const Grammar *sections) {
    Components components = graph_components(arena, grammar_uses(arena, sections));
    Branching *of = NEW_ARRAY(arena, Branching, sections->nonterminals.count);
    for (uint32_t component = 0; component < components.count; component++) {
        Branching most = {0, 1};
        EACH_TARGET (head, components.members, component)
            EACH_TARGET (index, sections->productions_of, *head) {
                Branching one = branching_of(&sections->productions.items[*index], of);
                most.depth = one.depth > most.depth ? one.depth : most.depth;
                most.leaves = one.leaves > most.leaves ? one.leaves : most.leaves;
            }
        EACH_TARGET (head, components.members, component)
            of[*head] = most;
    }
    return of;
}
