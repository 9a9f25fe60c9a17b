// Finds the weight with which each name derives nothing: the least solution of a quadratic system, one strongly
// connected component at a time. Newton's iteration reaches it within as many rounds as there are variables.
#include "base/limits.h"
#include "normal/linear_system.h"
#include "normal/steps.h"

// A check is no sum. So there is a variable for each name and each value of the scoped counters, which leaves
// only the other counters to the algebra.
typedef struct {
    uint32_t name, scoped;
} Variable;

// One way to derive nothing: an effect, plus up to two variables.
typedef struct {
    uint32_t variable, first, second;
    LinearSet effect;
} Monomial;

// What a child may contribute: a variable of this component, or a known linear set.
typedef struct {
    uint32_t variable;
    LinearSet known;
} Part;
typedef VEC(Part) Parts;

typedef struct {
    Job *job;
    Cnf *cnf;
    Graph rules_of; // only those whose children all derive nothing
    Components components;
    Weight *weights; // by name
    Parts *parts;    // by name
    Interner variables;
    VEC(Monomial) monomials;
} Solver;

static uint32_t variable_for(Solver *solver, uint32_t name, uint32_t scoped) {
    size_t before = solver->variables.keys.count;
    uint32_t variable = intern(&solver->variables, &(Variable){name, scoped}, sizeof(Variable));
    if (variable == before)
        PUSH(solver->job->arena, solver->parts[name], (Part){variable, {scoped, 0}});
    return variable;
}

static void add_monomial(Solver *solver, const CnfRule *rule, Part first, Part second) {
    const Cnf *cnf = solver->cnf;
    LinearSet sum = linear_sum(cnf->algebra, first.known, second.known);
    if (rule->kind == CNF_SCOPE && (sum.base = leave_scope(cnf, rule->left, sum.base)) == NONE)
        return;
    sum = linear_sum(cnf->algebra, sum, rule->effect);
    if (!solver->components.cyclic[solver->components.of[rule->head]]) {
        weight_include(cnf->algebra, &solver->weights[rule->head], sum);
        return;
    }
    Monomial monomial = {variable_for(solver, rule->head, scoped_part(cnf, sum.base, true)),
                         first.variable,
                         second.variable,
                         {scoped_part(cnf, sum.base, false), sum.periods}};
    if (monomial.first == NONE)
        monomial.first = monomial.second, monomial.second = NONE;
    PUSH(solver->job->arena, solver->monomials, monomial);
}

static void expand_rules(Solver *solver, uint32_t component) {
    solver->monomials.count = 0;
    EACH_TARGET (name, solver->components.members, component)
        EACH_TARGET (index, solver->rules_of, *name) {
            const CnfRule *rule = &solver->cnf->rules.items[*index];
            uint32_t children[2];
            size_t count = cnf_children(rule, children);
            Part absent = {NONE, {0}};
            Parts firsts = count > 0 ? solver->parts[children[0]] : (Parts){&absent, 1, 1};
            Parts seconds = count > 1 ? solver->parts[children[1]] : (Parts){&absent, 1, 1};
            EACH (first, firsts)
                for (size_t i = 0; i < seconds.count && algebra_spend(solver->cnf->algebra, 4); i++)
                    add_monomial(solver, rule, *first, seconds.items[i]);
        }
}

// Scoped values that keep coming can only come from a cycle that changes them.
static bool find_variables(Solver *solver, uint32_t component) {
    const Graph *members = &solver->components.members;
    size_t size = members->first[component + 1] - members->first[component];
    if (!spec_has_scopes(solver->cnf->spec))
        EACH_TARGET (name, *members, component)
            variable_for(solver, *name, 0);
    for (size_t round = 0;; round++) {
        size_t before = solver->variables.keys.count;
        expand_rules(solver, component);
        size_t count = solver->variables.keys.count;
        if (count == before)
            return true;
        const Variable *newest = interned(&solver->variables, (uint32_t)count - 1);
        if (newest->scoped && (round > 2 * size + LIMIT_CYCLE_SCOPES || count > size + LIMIT_CYCLE_NAMES))
            return report_scoped_cycle(solver->job, solver->cnf, newest->name, newest->scoped);
    }
}

static bool is_closed(Solver *solver, const Weight *values) {
    Algebra *algebra = solver->cnf->algebra;
    EACH (monomial, solver->monomials) {
        if (monomial->second == NONE)
            continue; // the linear solution is closed under these
        Weight derived = {0};
        weight_include_shifted(algebra, &derived,
                               weight_sums(algebra, values[monomial->first], values[monomial->second]),
                               monomial->effect);
        if (!weight_plainly_contains(algebra, values[monomial->variable], derived))
            return false;
    }
    return true;
}

// Solves the system made linear at `values`: each product may take one factor from them.
static Weight *newton_step(Solver *solver, const Weight *values, size_t count) {
    Algebra *algebra = solver->cnf->algebra;
    Weight *next = NEW_ARRAY(algebra->arena, Weight, count);
    LinearSystem *system = system_new(algebra, count);
    if (!system)
        return next;
    EACH (term, solver->monomials) {
        if (term->first == NONE) {
            weight_include(algebra, &next[term->variable], term->effect);
        } else if (term->second == NONE) {
            weight_include(algebra, system_entry(system, term->variable, term->first), term->effect);
        } else {
            weight_include_shifted(algebra, system_entry(system, term->variable, term->first), values[term->second],
                                   term->effect);
            weight_include_shifted(algebra, system_entry(system, term->variable, term->second), values[term->first],
                                   term->effect);
        }
    }
    system_eliminate(system);
    system_solve(system, next);
    return next;
}

static Weight *least_solution(Solver *solver) {
    Algebra *algebra = solver->cnf->algebra;
    size_t count = solver->variables.keys.count;
    Weight *values = NEW_ARRAY(algebra->arena, Weight, count);
    bool has_effects = false;
    EACH (monomial, solver->monomials)
        has_effects |= !linear_is_zero(monomial->effect);
    for (size_t i = 0; i < count && !has_effects; i++)
        values[i] = weight_of(algebra, (LinearSet){0});
    for (size_t round = 0; has_effects && round <= count && !algebra->failure; round++) {
        values = newton_step(solver, values, count);
        if (is_closed(solver, values))
            break;
    }
    return values;
}

static bool solve_component(Solver *solver, uint32_t component) {
    Arena *arena = solver->job->arena;
    if (solver->components.cyclic[component]) {
        solver->variables = (Interner){.arena = arena};
        if (!find_variables(solver, component))
            return false;
        const Weight *values = least_solution(solver);
        for (uint32_t i = 0; i < solver->variables.keys.count; i++) {
            const Variable *variable = interned(&solver->variables, i);
            weight_include_shifted(solver->cnf->algebra, &solver->weights[variable->name], values[i],
                                   (LinearSet){variable->scoped, 0});
        }
    } else {
        expand_rules(solver, component);
    }
    EACH_TARGET (name, solver->components.members, component) {
        solver->parts[*name] = (Parts){0};
        EACH (set, solver->weights[*name])
            PUSH(arena, solver->parts[*name], (Part){NONE, *set});
        if (!within_limits(solver->job, solver->cnf, *name, 0))
            return false;
    }
    return true;
}

static Weight *empty_weights(Job *job, Cnf *cnf) {
    Arena *arena = job->arena;
    size_t count = cnf->names.count;
    const uint32_t *witness = cnf_witnesses(arena, cnf, ~(1U << CNF_TERMINAL), NULL);
    Edges heads = {0}, uses = {0};
    for (uint32_t i = 0; i < cnf->rules.count; i++) {
        const CnfRule *rule = &cnf->rules.items[i];
        uint32_t children[2];
        size_t arity = cnf_children(rule, children);
        if (rule->kind == CNF_TERMINAL ||
            (arity && (witness[children[0]] == NONE || witness[children[arity - 1]] == NONE)))
            continue;
        PUSH(arena, heads, (Edge){rule->head, i});
        for (size_t child = 0; child < arity; child++)
            PUSH(arena, uses, (Edge){rule->head, children[child]});
    }
    Solver solver = {.job = job,
                     .cnf = cnf,
                     .rules_of = graph_from_edges(arena, count, heads),
                     .components = graph_components(arena, graph_from_edges(arena, count, uses)),
                     .weights = NEW_ARRAY(arena, Weight, count),
                     .parts = NEW_ARRAY(arena, Parts, count)};
    for (uint32_t component = 0; component < solver.components.count; component++)
        if (!solve_component(&solver, component))
            return NULL;
    return solver.weights;
}

static void add_units(Cnf *cnf, CnfRules *rules, const CnfRule *rule, uint32_t kept, Weight dropped) {
    EACH (set, dropped)
        PUSH(cnf->algebra->arena, *rules,
             (CnfRule){CNF_UNIT, rule->head, kept, NONE, linear_sum(cnf->algebra, rule->effect, *set)});
}

bool remove_empty_rules(Job *job, Cnf *cnf) {
    const Weight *weights = empty_weights(job, cnf);
    if (!weights)
        return false;
    cnf->empty_word = weights[cnf->start];
    CnfRules rules = {0};
    EACH (rule, cnf->rules) {
        if (rule->kind != CNF_EMPTY)
            PUSH(job->arena, rules, *rule);
        if (rule->kind == CNF_BINARY) {
            add_units(cnf, &rules, rule, rule->left, weights[rule->right]);
            add_units(cnf, &rules, rule, rule->right, weights[rule->left]);
        }
        if (!within_limits(job, cnf, rule->head, rules.count))
            return false;
    }
    cnf->rules = rules;
    return has_no_sized_cycle(job, cnf);
}
