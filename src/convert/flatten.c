// From a grammar's syntax tree to the small flat grammar that the constructions of machines and normal forms start
// from.
#include "convert/forms.h"
#include "flat/simplify.h"
#include "normal/spell_out.h"

// Without symbols or effects below it, a nonterminal adds nothing, however it recurs.
static void drop_silent_nonterminals(Grammar *grammar) {
    Arena scratch = {0};
    uint32_t sound = (uint32_t)grammar->nonterminals.count;
    Edges users = {0};
    EACH (production, grammar->productions)
        EACH (item, production->items)
            PUSH(&scratch, users, (Edge){item->kind == ITEM_NAME ? item->nonterminal : sound, production->head});
    const bool *sounds = graph_reachable(&scratch, graph_from_edges(&scratch, sound + 1, users), sound);
    EACH (production, grammar->productions) {
        size_t kept = 0;
        EACH (item, production->items)
            if (item->kind != ITEM_NAME || sounds[item->nonterminal])
                production->items.items[kept++] = *item;
        production->items.count = kept;
    }
    arena_free(&scratch);
}

Grammar *simplified_grammar(Job *job, const Spec *spec) {
    const Grammar *flat = spelled_out_grammar(job, spec);
    if (!flat)
        return NULL;
    Grammar *grammar = arena_copy(job->arena, flat, sizeof *flat); // nobody else holds its arrays
    if (!grammar_trim(job, grammar))
        return NULL;
    drop_silent_nonterminals(grammar);
    return grammar_simplify(job, grammar) ? grammar : NULL;
}

bool *endless_nonterminals(Arena *arena, const Grammar *grammar) {
    Graph uses = grammar_uses(arena, grammar);
    Components components = graph_components(arena, uses);
    bool *endless = NEW_ARRAY(arena, bool, grammar->nonterminals.count);
    for (size_t i = 0; i < grammar->nonterminals.count; i++) {
        uint32_t head = components.members.targets[i];
        endless[head] = components.cyclic[components.of[head]];
        EACH_TARGET (used, uses, head)
            endless[head] |= endless[*used];
    }
    return endless;
}

static bool recurs_first(const Production *production) {
    return production->items.count && production->items.items[0].nonterminal == production->head;
}

// By nonterminal: the new one that takes over its left recursion, or 0 for none.
static uint32_t *add_loops(Arena *arena, Arena *scratch, Grammar *grammar, bool only_finite) {
    size_t count = grammar->nonterminals.count;
    const bool *endless = endless_nonterminals(scratch, grammar);
    bool *recurs = NEW_ARRAY(scratch, bool, count), *stays = NEW_ARRAY(scratch, bool, count);
    EACH (production, grammar->productions) {
        recurs[production->head] |= recurs_first(production);
        for (size_t i = recurs_first(production); i < production->items.count; i++) {
            uint32_t used = production->items.items[i].nonterminal;
            stays[production->head] |= only_finite && used != NONE && endless[used];
        }
    }
    uint32_t *loop = NEW_ARRAY(scratch, uint32_t, count);
    for (uint32_t head = 0; head < count; head++)
        if (recurs[head] && !stays[head]) {
            Naming name = naming_of(grammar, head);
            loop[head] = grammar_add_nonterminal(arena, grammar, (Naming){name.stem, "loop", name.span});
        }
    return loop;
}

static void end_with_loop(Arena *arena, Production *production, uint32_t loop) {
    Items parts = production_parts(production), items = {0};
    for (size_t i = recurs_first(production); i < parts.count; i++)
        PUSH(arena, items, parts.items[i]);
    PUSH(arena, items, name_item(loop));
    if (production_effect(production).count)
        PUSH(arena, items, effect_item(production_effect(production)));
    if (recurs_first(production))
        production->head = loop;
    production->items = items;
}

void loop_on_the_right(Arena *arena, Grammar *grammar, bool only_finite) {
    Arena scratch = {0};
    uint32_t first_loop = (uint32_t)grammar->nonterminals.count;
    const uint32_t *loop = add_loops(arena, &scratch, grammar, only_finite);
    EACH (production, grammar->productions)
        if (loop[production->head])
            end_with_loop(arena, production, loop[production->head]);
    for (uint32_t added = first_loop; added < grammar->nonterminals.count; added++)
        grammar_add_production(arena, grammar, added, NULL, 0, (Terms){0});
    grammar_index_productions(arena, grammar);
    arena_free(&scratch);
}
