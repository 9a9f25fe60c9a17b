// What every user of the flat grammar asks of its productions.
#include "flat/grammar.h"

#include "base/limits.h"
#include "base/ways.h"

#include <assert.h>

static size_t count_effects(Items items) {
    size_t count = 0;
    EACH (item, items)
        count += item->kind == ITEM_EFFECT;
    return count;
}

Items items_without_effects(Arena *arena, Items items) {
    if (!count_effects(items))
        return items;
    Items kept = {0};
    EACH (item, items)
        if (item->kind != ITEM_EFFECT)
            PUSH(arena, kept, *item);
    return kept;
}

static bool add_term(Arena *arena, Terms *total, Term added) {
    EACH (term, *total)
        if (term->counter == added.counter)
            return !__builtin_add_overflow(term->amount, added.amount, &term->amount) && term->amount >= -LIMIT_NUMBER;
    PUSH(arena, *total, added);
    return true;
}

static bool add_effects(Arena *arena, Terms *total, Items items) {
    EACH (item, items)
        if (item->kind == ITEM_EFFECT)
            EACH (term, item->effect)
                if (!add_term(arena, total, *term))
                    return false;
    return true;
}

Terms total_effect(Arena *arena, Items items) {
    Terms total = {0};
    bool fits = add_effects(arena, &total, items);
    assert(fits);
    (void)fits;
    return total;
}

bool effects_fit(Items items) {
    if (count_effects(items) < 2)
        return true;
    Arena scratch = {0};
    bool fits = add_effects(&scratch, &(Terms){0}, items);
    arena_free(&scratch);
    return fits;
}

void grammar_index_productions(Arena *arena, Grammar *grammar) {
    Arena scratch = {0};
    Edges heads = {0};
    for (uint32_t i = 0; i < grammar->productions.count; i++)
        PUSH(&scratch, heads, (Edge){grammar->productions.items[i].head, i});
    grammar->productions_of = graph_from_edges(arena, grammar->nonterminals.count, heads);
    const uint32_t *first = grammar->productions_of.first;
    for (uint32_t at = 0; at < heads.count; at++) {
        Production *production = &grammar->productions.items[grammar->productions_of.targets[at]];
        production->alternative = at - first[production->head];
    }
    arena_free(&scratch);
}

static Reach derivations(Arena *arena, const Grammar *grammar, bool only_empty) {
    Ways ways = ways_new(arena, grammar->nonterminals.count);
    EACH (production, grammar->productions) {
        ways_add(&ways, production->head);
        EACH (item, production->items) {
            bool reads = item->kind == ITEM_SYMBOL || item->kind == ITEM_FIELD;
            if (item->kind == ITEM_NAME || (item->kind == ITEM_REPEAT && item->least))
                ways_need(&ways, item->nonterminal);
            else if (only_empty ? reads : item->kind == ITEM_SYMBOL && !item->symbols.count)
                ways_block(&ways);
        }
    }
    return ways_solve(arena, &ways);
}

const bool *productive_productions(Arena *arena, const Grammar *grammar) {
    return derivations(arena, grammar, false).is_open;
}

const bool *nullable_nonterminals(Arena *arena, const Grammar *grammar) {
    Arena scratch = {0};
    const uint32_t *first_way = derivations(&scratch, grammar, true).first_way;
    bool *is_nullable = NEW_ARRAY(arena, bool, grammar->nonterminals.count);
    for (size_t i = 0; i < grammar->nonterminals.count; i++)
        is_nullable[i] = first_way[i] != NONE;
    arena_free(&scratch);
    return is_nullable;
}

bool item_can_be_empty(const Item *item, const bool *is_nullable) {
    return item->kind == ITEM_EFFECT || (item->kind == ITEM_REPEAT && !item->least) ||
           (item->nonterminal != NONE && is_nullable[item->nonterminal]);
}
