// Readies the flat grammar for the automaton. A lexicon's words become classes here, before the symbols are sorted.
#include "automaton/rules.h"

static bool is_single_symbol(const Production *production) {
    const Item *item = production->items.items;
    return production->items.count == 1 && item->kind == ITEM_SYMBOL && !item->precedence && !production->precedence;
}

static void add_useful(Arena *arena, Grammar *useful, const Grammar *from, uint32_t head, const bool *is_productive) {
    Item *class = NULL;
    EACH_TARGET (index, from->productions_of, head) {
        Production production = from->productions.items[*index];
        if (!is_productive[*index])
            continue;
        bool is_single = is_single_symbol(&production) && !from->nonterminals.items[head].is_captured;
        SymbolSet symbols = is_single ? production.items.items[0].symbols : (SymbolSet){0};
        if (!is_single || !class) {
            if (is_single) {
                production.items = (Items){0};
                PUSH(arena, production.items, symbol_item((SymbolSet){0}));
                class = production.items.items;
            }
            PUSH(arena, useful->productions, production);
        }
        EACH (range, symbols)
            PUSH(arena, class->symbols, *range);
    }
    if (class)
        symbol_set_normalize(&class->symbols);
}

const Grammar *grammar_for_automaton(Arena *arena, const Grammar *from) {
    Arena scratch = {0};
    const bool *is_productive = productive_productions(&scratch, from);
    Edges uses = {0};
    for (size_t i = 0; i < from->productions.count; i++)
        EACH (item, from->productions.items[i].items)
            if (is_productive[i] && item->nonterminal != NONE)
                PUSH(&scratch, uses, (Edge){from->productions.items[i].head, item->nonterminal});
    const bool *is_reached =
        graph_reachable(&scratch, graph_from_edges(&scratch, from->nonterminals.count, uses), from->start);
    Grammar *useful = NEW(arena, Grammar);
    *useful = (Grammar){.spec = from->spec, .nonterminals = from->nonterminals, .start = from->start};
    for (uint32_t head = 0; head < from->nonterminals.count; head++)
        if (is_reached[head])
            add_useful(arena, useful, from, head, is_productive);
    const Production *numbered =
        arena_copy(&scratch, useful->productions.items, useful->productions.count * sizeof(Production));
    grammar_index_productions(arena, useful);
    for (size_t i = 0; i < useful->productions.count; i++)
        useful->productions.items[i].alternative = numbered[i].alternative;
    arena_free(&scratch);
    return useful;
}
