#include "base/limits.h"
#include "normal/steps.h"

#include <assert.h>

typedef struct {
    Arena *arena;
    Cnf *cnf;
    Interner terminals, helpers;
    Indexes helper_names;
} Binarizer;

static uint32_t terminal_id(Binarizer *binarizer, SymbolSet set) {
    uint32_t id = intern(&binarizer->terminals, set.items, set.count * sizeof(Range));
    if (id == binarizer->cnf->terminals.count)
        PUSH(binarizer->arena, binarizer->cnf->terminals, set);
    return id;
}

// The name whose one rule this is. Sharing them lets alternatives with the same ending share it.
static uint32_t name_for(Binarizer *binarizer, uint32_t user, CnfKind kind, uint32_t left, uint32_t right) {
    uint32_t key[] = {kind, left, right}, id = intern(&binarizer->helpers, key, sizeof key);
    if (id == binarizer->helper_names.count) {
        uint32_t name = add_helper_name(binarizer->arena, binarizer->cnf, user);
        binarizer->cnf->names.items[name].in_long_repeat = false;
        PUSH(binarizer->arena, binarizer->helper_names, name);
        PUSH(binarizer->arena, binarizer->cnf->rules, (CnfRule){kind, name, left, right, {0}});
    }
    return binarizer->helper_names.items[id];
}

static uint32_t item_name(Binarizer *binarizer, uint32_t user, Item item) {
    if (item.nonterminal != NONE)
        return item.nonterminal;
    return name_for(binarizer, user, CNF_TERMINAL, terminal_id(binarizer, item.symbols), NONE);
}

static uint32_t effect_vector(const Cnf *cnf, Terms effect) {
    int64_t vector[LIMIT_COUNTERS];
    if (!effect.count)
        return 0;
    if (!counters_vector(&cnf->counters, effect, vector))
        cnf->algebra->failure = "the effects add up past the limit of 2^63 - 1";
    return vector_id(cnf->algebra, vector);
}

// Adds the production for `head`, with `last` in place of its last item unless that is NONE.
static void add_production(Binarizer *binarizer, const Production *production, uint32_t head, uint32_t last) {
    Items parts = items_without_effects(binarizer->arena, production->items);
    const Item *items = parts.items;
    size_t count = parts.count;
    EACH (item, parts) {
        assert(item->kind == ITEM_NAME || item->kind == ITEM_SYMBOL);
        if (item->kind == ITEM_SYMBOL && !item->symbols.count)
            return;
    }
    Terms effect = total_effect(binarizer->arena, production->items);
    CnfRule rule = {CNF_EMPTY, head, NONE, NONE, {effect_vector(binarizer->cnf, effect), 0}};
    if (count == 1) {
        rule.kind = items[0].nonterminal == NONE ? CNF_TERMINAL : CNF_UNIT;
        rule.left = rule.kind == CNF_UNIT ? items[0].nonterminal : terminal_id(binarizer, items[0].symbols);
    } else if (count > 1) {
        rule.kind = CNF_BINARY;
        rule.left = item_name(binarizer, head, items[0]);
        rule.right = last != NONE ? last : item_name(binarizer, head, items[count - 1]);
        for (size_t i = count - 2; i > 0; i--)
            rule.right = name_for(binarizer, head, CNF_BINARY, item_name(binarizer, head, items[i]), rule.right);
    }
    PUSH(binarizer->arena, binarizer->cnf->rules, rule);
}

// Whether a production's head is the first of its parts, and the last of several. Effects are no parts.
typedef struct {
    size_t part_count;
    bool starts, ends;
} Recursion;

static Recursion recursion_of(const Production *production) {
    Recursion recursion = {0};
    EACH (item, production->items)
        if (item->kind != ITEM_EFFECT)
            *(recursion.part_count++ ? &recursion.ends : &recursion.starts) = item->nonterminal == production->head;
    return recursion;
}

// A name that recurses at both ends, as E : E '+' E | '-' E | 'a', derives each string in many ways that use the same
// productions. Effects commute, so one way will do: E : E '+' T | T and T : '-' T | 'a'.
static void add_productions(Binarizer *binarizer, const Grammar *grammar, uint32_t nonterminal, uint32_t head) {
    bool left_recursive = false, right_recursive = false;
    EACH_TARGET (index, grammar->productions_of, nonterminal) {
        const Production *production = &grammar->productions.items[*index];
        Recursion recursion = recursion_of(production);
        left_recursive |= recursion.starts && recursion.part_count > 1;
        right_recursive |= recursion.ends;
    }
    bool reassociate = left_recursive && right_recursive && head == nonterminal; // a scope's check depends on the way
    uint32_t operand = reassociate ? add_helper_name(binarizer->arena, binarizer->cnf, head) : head;
    if (reassociate)
        PUSH(binarizer->arena, binarizer->cnf->rules, (CnfRule){CNF_UNIT, head, operand, NONE, {0}});
    EACH_TARGET (index, grammar->productions_of, nonterminal) {
        const Production *production = &grammar->productions.items[*index];
        Recursion recursion = recursion_of(production);
        add_production(binarizer, production, recursion.starts ? head : operand,
                       reassociate && recursion.ends ? operand : NONE);
    }
}

bool binarize(Job *job, Cnf *cnf, const Grammar *grammar) {
    Arena *arena = job->arena;
    Binarizer binarizer = {arena, cnf, {.arena = arena}, {.arena = arena}, {0}};
    EACH (from, grammar->nonterminals)
        PUSH(arena, cnf->names,
             (CnfName){from->rule, from->origin != NULL, false, from->in_long_repeat, from->is_leading_digit, 0,
                       (uint32_t)cnf->names.count});
    cnf->start = cnf->spec->start;
    bool *is_scoped = NEW_ARRAY(arena, bool, grammar->nonterminals.count);
    for (size_t counter = 0; counter < cnf->counters.count; counter++)
        if (cnf->counters.scope[counter] != NONE)
            is_scoped[cnf->counters.scope[counter]] = true;

    for (uint32_t nonterminal = 0; nonterminal < grammar->nonterminals.count; nonterminal++) {
        uint32_t head = nonterminal;
        uint32_t sized_counter = grammar->nonterminals.items[nonterminal].sized_counter;
        if (is_scoped[nonterminal] || sized_counter) {
            head = add_helper_name(arena, cnf, nonterminal);
            cnf->names.items[head].is_body = !sized_counter;
            cnf->names.items[head].sized_counter = sized_counter;
            PUSH(arena, cnf->rules, (CnfRule){sized_counter ? CNF_SIZED : CNF_SCOPE, nonterminal, head, NONE, {0}});
        }
        add_productions(&binarizer, grammar, nonterminal, head);
        if (!algebra_spend(cnf->algebra, 1) || cnf->rules.count > LIMIT_PRODUCTIONS)
            return within_limits(job, cnf, nonterminal, cnf->rules.count);
    }
    return true;
}
