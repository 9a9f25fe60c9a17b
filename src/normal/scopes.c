// What the normalizer does about scopes: checks that are known at generation time, and cycles through a check.
#include "base/limits.h"
#include "normal/steps.h"
#include "syntax/conditions.h"

#include <string.h>

uint32_t scoped_part(const Cnf *cnf, uint32_t vector, bool scoped) {
    if (!vector)
        return 0;
    int64_t part[LIMIT_COUNTERS];
    for (size_t i = 0; i < cnf->counters.count; i++)
        part[i] = (cnf->counters.scope[i] != NONE) == scoped ? vector_at(cnf->algebra, vector)[i] : 0;
    return vector_id(cnf->algebra, part);
}

static bool scope_is_met(const Cnf *cnf, uint32_t scope, const int64_t *values) {
    __int128 wide[LIMIT_COUNTERS], sum;
    for (size_t i = 0; i < cnf->counters.count; i++)
        wide[i] = values[i];
    EACH (condition, cnf->counters.conditions) {
        if (condition_scope(&cnf->counters, condition) != scope)
            continue;
        if (!condition_sum(condition, wide, &sum) || sum > LIMIT_NUMBER || sum < INT64_MIN)
            cnf->algebra->failure = "a condition's sum passes the limit of 2^63 - 1";
        if (!condition_allows(condition, sum))
            return false;
    }
    return true;
}

uint32_t leave_scope(const Cnf *cnf, uint32_t body, uint32_t vector) {
    uint32_t scope = cnf->names.items[body].rule;
    int64_t values[LIMIT_COUNTERS];
    memcpy(values, vector_at(cnf->algebra, vector), cnf->counters.count * sizeof *values);
    if (!scope_is_met(cnf, scope, values))
        return NONE;
    for (size_t i = 0; i < cnf->counters.count; i++)
        if (cnf->counters.scope[i] == scope)
            values[i] = 0;
    return vector_id(cnf->algebra, values);
}

static const char *changed_counter(const Cnf *cnf, uint32_t vector) {
    for (size_t counter = 0; counter < cnf->spec->counters.count; counter++)
        EACH (image, cnf->counters.image[counter])
            if (cnf->counters.scope[image->counter] != NONE && vector_at(cnf->algebra, vector)[image->counter])
                return cnf->spec->counters.items[counter].name;
    return "";
}

bool report_scoped_cycle(Job *job, const Cnf *cnf, uint32_t name, uint32_t vector) {
    const Rule *rule = &cnf->spec->rules.items[cnf->names.items[name].rule];
    report_error(job, rule->span, "in rule '%s', a cycle that reads nothing changes the scoped counter '%s'",
                 rule->name, changed_counter(cnf, vector));
    report_hint(job, "let each turn read something, or bound the repeat");
    return false;
}

static Components cycles_that_read_nothing(Arena *arena, const Cnf *cnf) {
    Edges units = {0};
    EACH (rule, cnf->rules)
        if (rule->kind == CNF_UNIT || cnf_encloses(rule))
            PUSH(arena, units, (Edge){rule->head, rule->left});
    return graph_components(arena, graph_from_edges(arena, cnf->names.count, units));
}

bool has_no_sized_cycle(Job *job, const Cnf *cnf) {
    if (!spec_has_scopes(cnf->spec))
        return true;
    Components cycles = cycles_that_read_nothing(job->arena, cnf);
    EACH (rule, cnf->rules)
        if (rule->kind == CNF_SIZED && cycles.of[rule->head] == cycles.of[rule->left]) {
            CnfName inside = cnf->names.items[rule->left];
            const Rule *written = &cnf->spec->rules.items[inside.rule];
            report_error(job, written->span,
                         "in rule '%s', a cycle that reads nothing more passes through %%sized(%s, ...)", written->name,
                         cnf->spec->counters.items[inside.sized_counter - 1].name);
            report_hint(job, "let each turn read something outside the rule that recurs");
            return false;
        }
    return true;
}

// In a chain of unit rules only the lowest check of each scope depends on the input: the later ones see zeros.
// So each name of such a cycle gets a copy for each set of scopes that its chain has passed.
typedef struct {
    Arena *arena;
    Cnf *cnf;
    Components cycles;
    Graph rules_of;
    uint32_t *first_copy; // by name
    CnfRules rules;
} Unfolding;

static bool stays_in_cycle(const Unfolding *unfolding, const CnfRule *rule) {
    return (rule->kind == CNF_UNIT || rule->kind == CNF_SCOPE) &&
           unfolding->cycles.of[rule->left] == unfolding->cycles.of[rule->head];
}

static void copy_rule(Unfolding *unfolding, CnfRule rule, uint32_t scope_bit, uint32_t copies) {
    uint32_t head = unfolding->first_copy[rule.head];
    if (!stays_in_cycle(unfolding, &rule)) {
        rule.head = head;
        PUSH(unfolding->arena, unfolding->rules, rule);
        return;
    }
    bool zero_passes = rule.kind == CNF_SCOPE && leave_scope(unfolding->cnf, rule.left, 0) != NONE;
    for (uint32_t passed = 0; passed < copies; passed++) {
        CnfRule copy = {passed & scope_bit ? CNF_UNIT : rule.kind, head + (passed | scope_bit),
                        unfolding->first_copy[rule.left] + passed, NONE, rule.effect};
        if (!(passed & scope_bit) || zero_passes)
            PUSH(unfolding->arena, unfolding->rules, copy);
    }
}

static bool unfold_cycle(Job *job, Unfolding *unfolding, uint32_t cycle, uint32_t scope_count) {
    Cnf *cnf = unfolding->cnf;
    uint32_t copies = 1U << scope_count, next_bit = 1;
    EACH_TARGET (name, unfolding->cycles.members, cycle) {
        unfolding->first_copy[*name] = (uint32_t)cnf->names.count;
        for (uint32_t passed = 0; passed < copies; passed++) {
            uint32_t copy = add_helper_name(job->arena, cnf, *name);
            cnf->names.items[copy].is_body = cnf->names.items[*name].is_body;
            PUSH(job->arena, unfolding->rules, (CnfRule){CNF_UNIT, *name, copy, NONE, {0}});
        }
        if (!within_limits(job, cnf, *name, unfolding->rules.count))
            return false;
    }
    EACH_TARGET (name, unfolding->cycles.members, cycle)
        EACH_TARGET (index, unfolding->rules_of, *name) {
            CnfRule rule = cnf->rules.items[*index];
            bool inside = stays_in_cycle(unfolding, &rule), checks = inside && rule.kind == CNF_SCOPE;
            if (inside && scoped_part(cnf, rule.effect.base, true))
                return report_scoped_cycle(job, cnf, *name, rule.effect.base);
            copy_rule(unfolding, rule, checks ? next_bit : 0, copies);
            next_bit <<= checks;
        }
    return true;
}

bool unfold_scope_cycles(Job *job, Cnf *cnf) {
    if (!spec_has_scopes(cnf->spec))
        return true;
    Arena *arena = job->arena;
    Unfolding unfolding = {arena,
                           cnf,
                           cycles_that_read_nothing(arena, cnf),
                           cnf_rules_by_head(arena, cnf),
                           NEW_ARRAY(arena, uint32_t, cnf->names.count),
                           {0}};
    uint32_t *scope_count = NEW_ARRAY(arena, uint32_t, unfolding.cycles.count);
    EACH (rule, cnf->rules)
        if (rule->kind == CNF_SCOPE && stays_in_cycle(&unfolding, rule) &&
            ++scope_count[unfolding.cycles.of[rule->head]] > LIMIT_CYCLE_SCOPES) {
            cnf->algebra->failure =
                arena_printf(arena, "a cycle that reads nothing passes the limit of %d scopes", LIMIT_CYCLE_SCOPES);
            return within_limits(job, cnf, rule->head, 0);
        }
    EACH (rule, cnf->rules)
        if (!scope_count[unfolding.cycles.of[rule->head]])
            PUSH(arena, unfolding.rules, *rule);
    for (uint32_t cycle = 0; cycle < unfolding.cycles.count; cycle++)
        if (scope_count[cycle] && !unfold_cycle(job, &unfolding, cycle, scope_count[cycle]))
            return false;
    cnf->rules = unfolding.rules;
    return true;
}
