#include "base/limits.h"
#include "base/ways.h"
#include "normal/steps.h"

#include <assert.h>

size_t cnf_children(const CnfRule *rule, uint32_t children[2]) {
    children[0] = rule->left;
    children[1] = rule->right;
    return rule->kind == CNF_TERMINAL || rule->kind == CNF_EMPTY ? 0 : rule->right == NONE ? 1 : 2;
}

Graph cnf_rules_by_head(Arena *arena, const Cnf *cnf) {
    Arena scratch = {0};
    Edges edges = {0};
    for (uint32_t i = 0; i < cnf->rules.count; i++)
        PUSH(&scratch, edges, (Edge){cnf->rules.items[i].head, i});
    Graph graph = graph_from_edges(arena, cnf->names.count, edges);
    arena_free(&scratch);
    return graph;
}

Graph cnf_name_graph(Arena *arena, const Cnf *cnf) {
    Arena scratch = {0};
    Edges edges = {0};
    uint32_t children[2];
    EACH (rule, cnf->rules)
        for (size_t i = 0, count = cnf_children(rule, children); i < count; i++)
            PUSH(&scratch, edges, (Edge){rule->head, children[i]});
    Graph graph = graph_from_edges(arena, cnf->names.count, edges);
    arena_free(&scratch);
    return graph;
}

uint32_t *cnf_witnesses(Arena *arena, const Cnf *cnf, unsigned kinds, Indexes *order) {
    Arena scratch = {0};
    Ways ways = ways_new(&scratch, cnf->names.count);
    EACH (rule, cnf->rules) {
        uint32_t children[2];
        ways_add(&ways, rule->head);
        for (size_t i = 0, count = cnf_children(rule, children); i < count; i++)
            ways_need(&ways, children[i]);
        if (!(kinds >> rule->kind & 1))
            ways_block(&ways);
    }
    Reach reach = ways_solve(arena, &ways);
    if (order)
        *order = reach.order;
    arena_free(&scratch);
    return reach.first_way;
}

uint32_t add_helper_name(Arena *arena, Cnf *cnf, uint32_t model) {
    CnfName like = cnf->names.items[model];
    PUSH(arena, cnf->names, (CnfName){like.rule, true, false, like.in_long_repeat, false, 0, NONE});
    return (uint32_t)cnf->names.count - 1;
}

bool within_limits(Job *job, const Cnf *cnf, uint32_t name, size_t rule_count) {
    const Rule *rule = &cnf->spec->rules.items[cnf->names.items[name].rule];
    if (cnf->algebra->failure)
        report_error(job, rule->span, "in rule '%s', %s", rule->name, cnf->algebra->failure);
    else if (rule_count > LIMIT_PRODUCTIONS)
        report_error(job, rule->span, "in rule '%s', the normal form grows past the limit of %d rules", rule->name,
                     LIMIT_PRODUCTIONS);
    else
        return true;
    return false;
}

const Cnf *cnf_from_grammar(Job *job, const Grammar *grammar, Counters counters) {
    static bool (*const steps[])(Job *, Cnf *) = {remove_empty_rules, unfold_scope_cycles, replace_aliases,
                                                  remove_unit_rules};
    Cnf *cnf = NEW(job->arena, Cnf);
    *cnf = (Cnf){.spec = grammar->spec, .counters = counters, .algebra = algebra_new(job->arena, counters.count)};
    if (!binarize(job, cnf, grammar))
        return NULL;
    for (size_t i = 0; i < LENGTH_OF(steps); i++) {
        trim(cnf);
        if (!steps[i](job, cnf))
            return NULL;
    }
    trim(cnf);
    EACH (rule, cnf->rules) {
        assert(rule->kind == CNF_TERMINAL || rule->kind == CNF_BINARY || cnf_encloses(rule));
        assert(rule == cnf->rules.items || rule[-1].head <= rule->head);
    }
    return cnf;
}
