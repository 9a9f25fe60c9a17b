#include "flat/first_symbols.h"

#include "syntax/fields.h"

// Each set takes in those that it has an edge to.
static void close_symbol_sets(Arena *arena, SymbolSet *sets, size_t count, Edges inclusions) {
    Graph graph = graph_from_edges(arena, count, inclusions);
    Components cycles = graph_components(arena, graph);
    for (uint32_t cycle = 0; cycle < cycles.count; cycle++) {
        SymbolSet all = {0};
        EACH_TARGET (node, cycles.members, cycle) {
            all = symbols_in_either(arena, all, sets[*node]);
            EACH_TARGET (included, graph, *node)
                all = symbols_in_either(arena, all, sets[*included]);
        }
        EACH_TARGET (node, cycles.members, cycle)
            sets[*node] = all;
    }
}

SymbolSet first_symbols_in(Arena *arena, FirstSymbols known, const Item *item) {
    SymbolSet digits = {0};
    if (item->kind != ITEM_FIELD)
        return item->kind == ITEM_NAME     ? known.first[item->nonterminal]
               : item->kind == ITEM_SYMBOL ? item->symbols
                                           : digits;
    for (int has_more = false; has_more <= (item->origin->field.kind == FIELD_VARINT); has_more++) {
        DigitRanges ranges = field_digits(arena, item->origin->field, 0, has_more);
        EACH (range, ranges)
            PUSH(arena, digits, range->symbols);
    }
    symbol_set_normalize(&digits);
    return digits;
}

FirstSymbols first_symbols_of(Arena *arena, const Grammar *grammar) {
    SymbolSet *first = NEW_ARRAY(arena, SymbolSet, grammar->nonterminals.count);
    FirstSymbols known = {first, nullable_nonterminals(arena, grammar)};
    Edges inclusions = {0};
    EACH (production, grammar->productions)
        EACH (item, production->items) {
            if (item->kind == ITEM_NAME)
                PUSH(arena, inclusions, (Edge){production->head, item->nonterminal});
            else
                first[production->head] =
                    symbols_in_either(arena, first[production->head], first_symbols_in(arena, known, item));
            if (!item_can_be_empty(item, known.nullable))
                break;
        }
    close_symbol_sets(arena, first, grammar->nonterminals.count, inclusions);
    return known;
}

// The nodes are the symbols, and then the nonterminals.
const SymbolSet *following_symbols(Arena *arena, const Grammar *grammar, uint32_t symbol_count) {
    FirstSymbols known = first_symbols_of(arena, grammar);
    size_t count = symbol_count + grammar->nonterminals.count;
    SymbolSet *follow = NEW_ARRAY(arena, SymbolSet, count);
    Edges inclusions = {0};
    EACH (production, grammar->productions) {
        SymbolSet next = {0};
        bool may_end = true;
        for (size_t i = production->items.count; i-- > 0;) {
            const Item *item = &production->items.items[i];
            SymbolSet first = first_symbols_in(arena, known, item);
            SymbolSet nodes = item->kind != ITEM_NAME ? first
                                                      : symbol_range(arena, symbol_count + item->nonterminal,
                                                                     symbol_count + item->nonterminal);
            EACH (range, nodes)
                for (uint32_t node = range->first; node <= range->last; node++) {
                    follow[node] = symbols_in_either(arena, follow[node], next);
                    if (may_end)
                        PUSH(arena, inclusions, (Edge){node, symbol_count + production->head});
                }
            may_end &= item_can_be_empty(item, known.nullable);
            next = item_can_be_empty(item, known.nullable) ? symbols_in_either(arena, first, next) : first;
        }
    }
    close_symbol_sets(arena, follow, count, inclusions);
    return follow;
}
