#include "flat/captures.h"

Grammar *grammar_capturing(Arena *arena, const Grammar *grammar, bool of_the_spec) {
    Grammar *copy = arena_copy(arena, grammar, sizeof *grammar);
    size_t count = copy->nonterminals.capacity = grammar->nonterminals.count;
    copy->nonterminals.items = arena_copy(arena, grammar->nonterminals.items, count * sizeof(Nonterminal));
    for (size_t i = 0; i < count; i++)
        copy->nonterminals.items[i].is_captured =
            of_the_spec && i < grammar->spec->rules.count && grammar->spec->rules.items[i].is_captured;
    return copy;
}

bool is_added_capture(const Grammar *grammar, uint32_t nonterminal) {
    const Rule *rule = nonterminal < grammar->spec->rules.count ? &grammar->spec->rules.items[nonterminal] : NULL;
    return rule && rule->is_captured && (rule->variant_of || rule->is_gap);
}

Indexes captured_nonterminals(Arena *arena, const Grammar *grammar) {
    Indexes captured = {0};
    for (uint32_t i = 0; i < grammar->nonterminals.count; i++)
        if (grammar->nonterminals.items[i].is_captured && !is_added_capture(grammar, i))
            PUSH(arena, captured, i);
    return captured;
}

static size_t count_solid(const Production *production, const bool *is_nullable) {
    size_t count = 0;
    EACH (item, production->items)
        count += !item_can_be_empty(item, is_nullable);
    return count;
}

// By nonterminal: whether it can derive nothing in a way that takes such a step.
static const bool *find_empty_steps(Arena *arena, const Grammar *grammar, const bool *is_nullable, bool of_all) {
    uint32_t source = (uint32_t)grammar->nonterminals.count;
    Edges users = {0};
    EACH (production, grammar->productions) {
        if (count_solid(production, is_nullable))
            continue;
        if (of_all || grammar->nonterminals.items[production->head].is_captured)
            PUSH(arena, users, (Edge){source, production->head});
        EACH (item, production->items)
            if (item->nonterminal != NONE)
                PUSH(arena, users, (Edge){item->nonterminal, production->head});
    }
    return graph_reachable(arena, graph_from_edges(arena, source + 1, users), source);
}

// An edge leads to each name that a production can begin with. It is listed twice if empty steps can come before that
// name, or if they can be all that comes after it.
static void add_left_corners(Arena *arena, const Production *production, const bool *is_nullable, const bool *has_steps,
                             Edges *all, Edges *stepping) {
    size_t solid = count_solid(production, is_nullable), with_steps = 0;
    EACH (item, production->items)
        with_steps += item->nonterminal != NONE && has_steps[item->nonterminal];
    bool follows_steps = false;
    EACH (item, production->items) {
        bool is_solid = !item_can_be_empty(item, is_nullable);
        if (item->nonterminal != NONE) {
            PUSH(arena, *all, (Edge){production->head, item->nonterminal});
            if (follows_steps || (solid == is_solid && with_steps > has_steps[item->nonterminal]))
                PUSH(arena, *stepping, (Edge){production->head, item->nonterminal});
            follows_steps |= has_steps[item->nonterminal];
        }
        if (is_solid)
            break;
    }
}

bool has_endless_empties(const Grammar *grammar, bool of_all) {
    Arena scratch = {0};
    const bool *is_nullable = nullable_nonterminals(&scratch, grammar);
    const bool *has_steps = find_empty_steps(&scratch, grammar, is_nullable, of_all);
    Edges all = {0}, stepping = {0};
    EACH (production, grammar->productions)
        add_left_corners(&scratch, production, is_nullable, has_steps, &all, &stepping);
    Components cycles = graph_components(&scratch, graph_from_edges(&scratch, grammar->nonterminals.count, all));
    bool is_endless = false;
    EACH (edge, stepping)
        is_endless |= cycles.of[edge->from] == cycles.of[edge->to];
    arena_free(&scratch);
    return is_endless;
}
