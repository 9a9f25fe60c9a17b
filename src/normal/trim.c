#include "normal/steps.h"

static int compare_rules(const void *left, const void *right) {
    const CnfRule *a = left, *b = right;
    const uint32_t x[] = {a->head, a->kind, a->left, a->right, a->effect.base, a->effect.periods};
    const uint32_t y[] = {b->head, b->kind, b->left, b->right, b->effect.base, b->effect.periods};
    for (size_t i = 0; i < LENGTH_OF(x); i++)
        if (x[i] != y[i])
            return x[i] < y[i] ? -1 : 1;
    return 0;
}

static void drop_unproductive_rules(Arena *scratch, Cnf *cnf) {
    const uint32_t *witness = cnf_witnesses(scratch, cnf, ~0U, NULL);
    size_t kept = 0;
    EACH (rule, cnf->rules) {
        uint32_t children[2];
        size_t count = cnf_children(rule, children);
        if (!count || (witness[children[0]] != NONE && witness[children[count - 1]] != NONE))
            cnf->rules.items[kept++] = *rule;
    }
    cnf->rules.count = kept;
}

// Keeps the reachable names, and returns each old name's new number.
static uint32_t *renumber_names(Arena *scratch, Cnf *cnf) {
    const bool *reached = graph_reachable(scratch, cnf_name_graph(scratch, cnf), cnf->start);
    uint32_t *number = NEW_ARRAY(scratch, uint32_t, cnf->names.count), kept = 0;
    for (size_t name = 0; name < cnf->names.count; name++) {
        number[name] = reached[name] ? kept : NONE;
        if (reached[name])
            cnf->names.items[kept++] = cnf->names.items[name];
    }
    cnf->names.count = kept;
    cnf->start = number[cnf->start];
    return number;
}

void trim(Cnf *cnf) {
    Arena scratch = {0};
    drop_unproductive_rules(&scratch, cnf);
    const uint32_t *number = renumber_names(&scratch, cnf);
    size_t kept = 0;
    EACH (rule, cnf->rules) {
        uint32_t children[2];
        size_t count = cnf_children(rule, children);
        CnfRule renamed = {rule->kind, number[rule->head], count > 0 ? number[rule->left] : rule->left,
                           count > 1 ? number[rule->right] : NONE, rule->effect};
        if (renamed.head != NONE)
            cnf->rules.items[kept++] = renamed;
    }
    sort_array(cnf->rules.items, kept, sizeof(CnfRule), compare_rules);
    cnf->rules.count = 0;
    for (size_t i = 0; i < kept; i++)
        if (!i || compare_rules(&cnf->rules.items[i], &cnf->rules.items[cnf->rules.count - 1]))
            cnf->rules.items[cnf->rules.count++] = cnf->rules.items[i];
    arena_free(&scratch);
}
