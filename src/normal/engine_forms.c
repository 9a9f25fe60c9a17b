// Variants of the normal form that suit the engines, and that are never printed.
#include "base/refine.h"
#include "normal/steps.h"

enum { FEWEST_SHARED_RULES = 4 };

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

// A name that is checked or measured stands for more than its rules.
static bool may_be_shared(const CnfName *name) {
    return !name->is_body && !name->sized_counter && !name->in_long_repeat && !name->is_leading_digit;
}

// By name, its number among those that stay, which are added to `shared`.
static uint32_t *number_shared_names(Arena *arena, Arena *scratch, const Cnf *cnf, Cnf *shared) {
    uint32_t *number_of = NEW_ARRAY(scratch, uint32_t, cnf->names.count);
    Graph rules_of = cnf_rules_by_head(scratch, cnf);
    Interner sides = {.arena = scratch}, kinds = {.arena = scratch};
    Indexes key = {0};
    for (uint32_t name = 0; name < cnf->names.count; name++) {
        key.count = 0;
        EACH_TARGET (rule, rules_of, name) {
            CnfRule side = cnf->rules.items[*rule];
            side.head = 0;
            PUSH(scratch, key, intern(&sides, &side, sizeof side));
        }
        SORT_UNIQUE(key);
        if (key.count < FEWEST_SHARED_RULES || !may_be_shared(&cnf->names.items[name]))
            PUSH(scratch, key, NONE - name);
        if ((number_of[name] = intern(&kinds, key.items, key.count * sizeof *key.items)) == shared->names.count)
            PUSH(arena, shared->names, cnf->names.items[name]);
    }
    return number_of;
}

const Cnf *cnf_with_shared_names(Arena *arena, const Cnf *cnf) {
    Arena scratch = {0};
    Cnf *shared = arena_copy(arena, cnf, sizeof *cnf);
    shared->names.items = NULL;
    shared->names.count = shared->names.capacity = 0;
    shared->rules = (CnfRules){0};
    const uint32_t *number_of = number_shared_names(arena, &scratch, cnf, shared);
    bool is_smaller = shared->names.count < cnf->names.count;
    Interner known = {.arena = &scratch};
    for (size_t i = 0; is_smaller && i < cnf->rules.count; i++) {
        CnfRule rule = cnf->rules.items[i];
        rule.head = number_of[rule.head];
        rule.left = rule.kind == CNF_TERMINAL ? rule.left : number_of[rule.left];
        rule.right = rule.kind == CNF_BINARY ? number_of[rule.right] : rule.right;
        if (intern_is_new(&known, &rule, sizeof rule)) // so only for the first of its name, and they stay in order
            PUSH(arena, shared->rules, rule);
    }
    shared->start = number_of[cnf->start];
    arena_free(&scratch);
    return is_smaller ? shared : cnf;
}
