// Two variants of the normal form that suit the engines, and that are never printed.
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

const Cnf *cnf_for_streaming(Arena *arena, const Cnf *cnf) {
    bool has_field = false;
    EACH (name, cnf->names)
        has_field |= name->radix > 0;
    if (!has_field)
        return cnf;
    Cnf *streaming = arena_copy(arena, cnf, sizeof *cnf);
    streaming->names.items = arena_copy(arena, cnf->names.items, cnf->names.count * sizeof(CnfName));
    streaming->rules = (CnfRules){0};
    EACH (rule, cnf->rules) {
        // A leading digit and k more say the same as k digits and a last one.
        CnfRule turned = *rule;
        const CnfName *digit = rule->kind == CNF_BINARY ? &cnf->names.items[rule->left] : NULL;
        if (digit && digit->radix) {
            turned = (CnfRule){CNF_SCALED, rule->head, rule->right, digit->last_digit, rule->effect};
            streaming->names.items[digit->last_digit].radix = digit->radix;
        }
        if (!cnf->names.items[rule->head].radix)
            PUSH(arena, streaming->rules, turned);
    }
    return streaming;
}
