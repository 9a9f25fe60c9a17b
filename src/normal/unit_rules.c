// Gives each name the other rules of all that it reaches by unit rules, with the weight of those chains.
// Only the names that the result uses are worked out, so that one long chain costs no more than its length.
#include "base/numbers.h"
#include "normal/linear_system.h"
#include "normal/steps.h"

typedef struct {
    Job *job;
    Cnf *cnf;
    Graph rules_of;
    Components cycles;
    uint32_t *place;        // by name: its index among its cycle's members
    LinearSystem **systems; // by cycle, made when first needed
    Weight *chains;         // by name: the weight of the chains from the current head
    uint32_t *visitor;      // by cycle: the last head to reach it, plus one
    Indexes reached;
    Interner bodies; // the right sides of the current head's new rules
    VEC(Weight) body_weights;
} Closure;

static bool is_inner_unit(const Closure *closure, const CnfRule *rule) {
    return rule->kind == CNF_UNIT && closure->cycles.of[rule->left] == closure->cycles.of[rule->head];
}

static void visit(Closure *closure, uint32_t head, uint32_t name) {
    uint32_t cycle = closure->cycles.of[name];
    if (closure->visitor[cycle] != head + 1)
        PUSH(closure->job->arena, closure->reached, cycle);
    closure->visitor[cycle] = head + 1;
}

static void find_reached_cycles(Closure *closure, uint32_t head) {
    closure->reached.count = 0;
    visit(closure, head, head);
    for (size_t next = 0; next < closure->reached.count; next++)
        EACH_TARGET (name, closure->cycles.members, closure->reached.items[next]) {
            closure->chains[*name].count = 0;
            EACH_TARGET (index, closure->rules_of, *name)
                if (closure->cnf->rules.items[*index].kind == CNF_UNIT)
                    visit(closure, head, closure->cnf->rules.items[*index].left);
        }
    sort_array(closure->reached.items, closure->reached.count, sizeof(uint32_t), compare_uint32);
}

// Null when the cycle has no effects.
static LinearSystem *system_of(Closure *closure, uint32_t cycle, size_t size) {
    const CnfRule *rules = closure->cnf->rules.items;
    bool has_effects = false;
    EACH_TARGET (name, closure->cycles.members, cycle)
        EACH_TARGET (index, closure->rules_of, *name)
            has_effects |= is_inner_unit(closure, &rules[*index]) && !linear_is_zero(rules[*index].effect);
    if (!has_effects || closure->systems[cycle])
        return closure->systems[cycle];
    LinearSystem *system = closure->systems[cycle] = system_new(closure->cnf->algebra, size);
    if (!system)
        return NULL;
    EACH_TARGET (name, closure->cycles.members, cycle)
        EACH_TARGET (index, closure->rules_of, *name)
            if (is_inner_unit(closure, &rules[*index]))
                weight_include(closure->cnf->algebra,
                               system_entry(system, closure->place[rules[*index].left], closure->place[*name]),
                               rules[*index].effect);
    system_eliminate(system);
    return system;
}

static bool go_round_cycle(Closure *closure, uint32_t cycle) {
    Algebra *algebra = closure->cnf->algebra;
    const uint32_t *members = closure->cycles.members.targets + closure->cycles.members.first[cycle];
    size_t size = closure->cycles.members.first[cycle + 1] - closure->cycles.members.first[cycle];
    LinearSystem *system = system_of(closure, cycle, size);
    Weight *values = NEW_ARRAY(algebra->arena, Weight, system ? size : 1);
    for (size_t i = 0; i < size; i++)
        weight_include_shifted(algebra, &values[system ? i : 0], closure->chains[members[i]], (LinearSet){0});
    if (system)
        system_solve(system, values);
    for (size_t i = 0; i < size; i++) {
        Weight *chains = &closure->chains[members[i]];
        chains->count = 0;
        EACH (set, values[system ? i : 0]) {
            Indexes periods = periods_at(algebra, set->periods);
            EACH (period, periods)
                if (scoped_part(closure->cnf, *period, true))
                    return report_scoped_cycle(closure->job, closure->cnf, members[i], *period);
            PUSH(algebra->arena, *chains, *set);
        }
    }
    return true;
}

static Weight *weight_of_body(Closure *closure, const CnfRule *rule) {
    uint32_t key[] = {rule->kind, rule->left, rule->right}, body = intern(&closure->bodies, key, sizeof key);
    if (body == closure->body_weights.count)
        PUSH(closure->job->arena, closure->body_weights, (Weight){0});
    return &closure->body_weights.items[body];
}

static bool follow_chains(Closure *closure, uint32_t head) {
    Algebra *algebra = closure->cnf->algebra;
    find_reached_cycles(closure, head);
    weight_include(algebra, &closure->chains[head], (LinearSet){0});
    for (size_t i = closure->reached.count; i-- > 0;) {
        uint32_t cycle = closure->reached.items[i];
        if (closure->cycles.cyclic[cycle] && !go_round_cycle(closure, cycle))
            return false;
        EACH_TARGET (name, closure->cycles.members, cycle)
            EACH_TARGET (index, closure->rules_of, *name) {
                const CnfRule *rule = &closure->cnf->rules.items[*index];
                algebra_spend(algebra, 30);
                if (!is_inner_unit(closure, rule))
                    weight_include_shifted(
                        algebra, rule->kind == CNF_UNIT ? &closure->chains[rule->left] : weight_of_body(closure, rule),
                        closure->chains[*name], rule->effect);
            }
    }
    return true;
}

static bool add_rules_of(Closure *closure, uint32_t head, CnfRules *rules) {
    Arena scratch = {0};
    closure->bodies = (Interner){.arena = &scratch};
    closure->body_weights.count = 0;
    bool followed = follow_chains(closure, head);
    for (uint32_t body = 0; body < closure->body_weights.count; body++) {
        const uint32_t *key = interned(&closure->bodies, body);
        EACH (set, closure->body_weights.items[body])
            PUSH(closure->job->arena, *rules, (CnfRule){(CnfKind)key[0], head, key[1], key[2], *set});
    }
    arena_free(&scratch);
    return followed && within_limits(closure->job, closure->cnf, head, rules->count);
}

bool replace_aliases(Job *job, Cnf *cnf) {
    Arena scratch = {0};
    Indexes order = {0};
    const uint32_t *witness = cnf_witnesses(&scratch, cnf, ~0U, &order);
    Graph rules_of = cnf_rules_by_head(&scratch, cnf);
    uint32_t *meaning = NEW_ARRAY(&scratch, uint32_t, cnf->names.count);
    EACH (name, order) {
        const CnfRule *rule = &cnf->rules.items[witness[*name]];
        CnfName *alias = &cnf->names.items[*name];
        bool is_alias = rules_of.first[*name + 1] - rules_of.first[*name] == 1 && rule->kind == CNF_UNIT &&
                        linear_is_zero(rule->effect) && !alias->is_body && !alias->sized_counter &&
                        !cnf->names.items[rule->left].is_body;
        meaning[*name] = is_alias ? meaning[rule->left] : *name;
        CnfName *meant = &cnf->names.items[meaning[*name]];
        meant->nonterminal = (uint32_t)least_of(meant->nonterminal, alias->nonterminal);
        if (is_alias && meant->is_helper && !alias->is_helper) { // the user's name reads better
            meant->rule = alias->rule;
            meant->is_helper = false;
        }
    }
    EACH (rule, cnf->rules) {
        uint32_t children[2];
        size_t count = cnf_children(rule, children);
        rule->left = count > 0 ? meaning[rule->left] : rule->left;
        rule->right = count > 1 ? meaning[rule->right] : NONE;
    }
    cnf->start = order.count ? meaning[cnf->start] : cnf->start;
    arena_free(&scratch);
    return within_limits(job, cnf, cnf->start, cnf->rules.count);
}

bool remove_unit_rules(Job *job, Cnf *cnf) {
    Arena *arena = job->arena;
    size_t count = cnf->names.count;
    Edges units = {0};
    EACH (rule, cnf->rules)
        if (rule->kind == CNF_UNIT)
            PUSH(arena, units, (Edge){rule->head, rule->left});
    Closure closure = {.job = job,
                       .cnf = cnf,
                       .rules_of = cnf_rules_by_head(arena, cnf),
                       .cycles = graph_components(arena, graph_from_edges(arena, count, units)),
                       .place = NEW_ARRAY(arena, uint32_t, count),
                       .systems = NEW_ARRAY(arena, LinearSystem *, count),
                       .chains = NEW_ARRAY(arena, Weight, count),
                       .visitor = NEW_ARRAY(arena, uint32_t, count)};
    for (uint32_t i = 0; i < count; i++) {
        uint32_t name = closure.cycles.members.targets[i];
        closure.place[name] = i - closure.cycles.members.first[closure.cycles.of[name]];
    }
    CnfRules rules = {0};
    bool *done = NEW_ARRAY(arena, bool, count);
    done[cnf->start] = true;
    if (!add_rules_of(&closure, cnf->start, &rules))
        return false;
    for (size_t next = 0; next < rules.count; next++) {
        uint32_t children[2];
        for (size_t i = 0, arity = cnf_children(&rules.items[next], children); i < arity; i++) {
            if (!done[children[i]] && !add_rules_of(&closure, children[i], &rules))
                return false;
            done[children[i]] = true;
        }
    }
    cnf->rules = rules;
    return true;
}
