// A variant of the normal form that suits the engines, and that is never printed.
#include "normal/steps.h"

const Cnf *cnf_with_joined_terminals(Arena *arena, const Cnf *cnf) {
    Cnf *joined = arena_copy(arena, cnf, sizeof *cnf);
    joined->rules = (CnfRules){0};
    joined->terminals.items = NULL;
    joined->terminals.count = joined->terminals.capacity = 0;
    Interner readers = {.arena = arena}, sets = {.arena = arena};
    VEC(SymbolSet) unions = {0};
    EACH (rule, cnf->rules) {
        CnfRule copy = *rule;
        if (rule->kind == CNF_TERMINAL) {
            uint32_t key[] = {rule->head, rule->effect.base, rule->effect.periods};
            copy.left = intern(&readers, key, sizeof key);
            bool is_new = copy.left == unions.count;
            if (is_new)
                PUSH(arena, unions, (SymbolSet){0});
            EACH (range, cnf->terminals.items[rule->left])
                PUSH(arena, unions.items[copy.left], *range);
            if (!is_new)
                continue;
        }
        PUSH(arena, joined->rules, copy);
    }
    EACH (rule, joined->rules) {
        if (rule->kind != CNF_TERMINAL)
            continue;
        SymbolSet set = unions.items[rule->left];
        symbol_set_normalize(&set);
        rule->left = intern(&sets, set.items, set.count * sizeof(Range));
        if (rule->left == joined->terminals.count)
            PUSH(arena, joined->terminals, set);
    }
    return joined;
}
