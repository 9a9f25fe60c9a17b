#include "analysis/acceptance.h"

#include "analysis/period_basis.h"
#include "analysis/presburger.h"
#include "base/limits.h"

#include <isl/constraint.h>
#include <isl/local_space.h>
#include <isl/space.h>

enum { MOST_UNIONS = 50000000 };

typedef VEC(uint64_t) Masks;

static bool refuse(Job *job, const Cnf *cnf, uint32_t name, const char *limit, int number, const char *unit) {
    const Rule *rule = &cnf->spec->rules.items[cnf->names.items[name].rule];
    report_error(job, rule->span, "in rule '%s', %s the limit of %d %s", rule->name, limit, number, unit);
    return false;
}

static bool give_bits(Job *job, const Cnf *cnf, Acceptance *acceptance, uint32_t period_set, uint32_t name) {
    Indexes periods = periods_at(cnf->algebra, period_set);
    for (size_t i = 0; i < periods.count; i++) {
        size_t bit = 0;
        while (bit < acceptance->periods.count && acceptance->periods.items[bit] != periods.items[i])
            bit++;
        if (bit == LIMIT_PERIODS)
            return refuse(job, cnf, name, "cycles that read nothing pass", LIMIT_PERIODS, "periods");
        if (bit == acceptance->periods.count)
            PUSH(job->arena, acceptance->periods, periods.items[i]);
        acceptance->mask[period_set] |= UINT64_C(1) << bit;
    }
    return true;
}

// The sets of periods that each name's derivations can meet.
typedef struct {
    Arena *arena;
    Masks *masks; // by name
    Interner known;
    size_t unions;
} Meeting;

static void meet(Meeting *meeting, uint32_t name, uint64_t mask) {
    meeting->unions++;
    if (intern_is_new(&meeting->known, (uint64_t[]){name, mask}, 2 * sizeof mask))
        PUSH(meeting->arena, meeting->masks[name], mask);
}

// `seen` counts the children's masks that the rule has paired already.
static void meet_by_rule(Meeting *meeting, const CnfRule *rule, uint64_t own, Edge *seen) {
    uint32_t children[2];
    size_t count = cnf_children(rule, children);
    uint64_t none = 0;
    Masks left = count > 0 ? meeting->masks[children[0]] : (Masks){&none, 1, 1};
    Masks right = count > 1 ? meeting->masks[children[1]] : (Masks){&none, 1, 1};
    meeting->unions++;
    for (size_t i = right.count > seen->to ? 0 : seen->from; i < left.count; i++)
        for (size_t j = i < seen->from ? seen->to : 0;
             j < right.count && meeting->masks[rule->head].count <= LIMIT_PERIOD_SETS; j++)
            meet(meeting, rule->head, own | left.items[i] | right.items[j]);
    *seen = (Edge){(uint32_t)left.count, (uint32_t)right.count};
}

static bool find_masks(Job *job, Arena *arena, const Cnf *cnf, const Acceptance *acceptance, Masks *masks) {
    Meeting meeting = {arena, NEW_ARRAY(arena, Masks, cnf->names.count), {.arena = arena}, 0};
    Components levels = graph_components(arena, cnf_name_graph(arena, cnf));
    Graph rules_of = cnf_rules_by_head(arena, cnf);
    Edge *seen = NEW_ARRAY(arena, Edge, cnf->rules.count);
    for (uint32_t level = 0; level < levels.count;) {
        size_t before = meeting.known.keys.count;
        EACH_TARGET (name, levels.members, level)
            EACH_TARGET (index, rules_of, *name) {
                const CnfRule *rule = &cnf->rules.items[*index];
                meet_by_rule(&meeting, rule, acceptance->mask[rule->effect.periods], &seen[*index]);
                if (meeting.masks[*name].count > LIMIT_PERIOD_SETS || meeting.unions > MOST_UNIONS ||
                    meeting.known.keys.count > LIMIT_PRODUCTIONS)
                    return refuse(job, cnf, *name, "cycles that read nothing combine past", LIMIT_PERIOD_SETS,
                                  "sets of periods");
            }
        level += meeting.known.keys.count == before;
    }
    EACH (set, cnf->empty_word)
        meet(&meeting, cnf->start, acceptance->mask[set->periods]);
    *masks = meeting.masks[cnf->start];
    return true;
}

// The vectors v for which some v + m1 * p1 + m2 * p2 + ... lies in `goal`.
static isl_set *vectors_reaching(isl_set *goal, const Cnf *cnf, Vectors periods) {
    isl_ctx *context = isl_set_get_ctx(goal);
    unsigned counters = (unsigned)cnf->counters.count, multiples = (unsigned)periods.count;
    isl_space *space = isl_space_set_alloc(context, 0, counters + multiples);
    isl_multi_aff *sums =
        isl_multi_aff_zero(isl_space_map_from_domain_and_range(isl_space_copy(space), isl_set_get_space(goal)));
    for (unsigned counter = 0; counter < counters; counter++) {
        isl_aff *sum = isl_aff_var_on_domain(isl_local_space_from_space(isl_space_copy(space)), isl_dim_set, counter);
        int multiple = (int)counters;
        EACH (period, periods)
            sum = isl_aff_set_coefficient_val(sum, isl_dim_in, multiple++,
                                              presburger_number(context, (*period)[counter]));
        sums = isl_multi_aff_set_aff(sums, (int)counter, sum);
    }
    isl_space_free(space);
    isl_set *set = isl_set_preimage_multi_aff(isl_set_copy(goal), sums);
    for (unsigned i = 0; i < multiples; i++)
        set = isl_set_lower_bound_si(set, isl_dim_set, counters + i, 0);
    return isl_set_compute_divs(isl_set_project_out(set, isl_dim_set, counters, multiples));
}

typedef struct {
    Arena *arena;
    Acceptance *acceptance;
    int counters;
    PeriodClause clause;
    Vectors starts; // each piece of the set is a clause for each of these
    size_t test_count;
    bool is_too_large;
} Transcriber;

// Takes a whole-number expression that uses only the first `quotients` divisions.
static isl_stat add_test(Transcriber *transcriber, isl_aff *aff, LinearTest test, int quotients) {
    int divisions = isl_aff_dim(aff, isl_dim_div);
    bool fits = divisions >= 0 && presburger_take_number(isl_aff_get_constant_val(aff), &test.offset);
    for (int variable = 0; fits && variable < transcriber->counters + divisions; variable++) {
        bool is_counter = variable < transcriber->counters;
        Term term = {(uint32_t)variable, 0};
        fits = presburger_take_number(
                   isl_aff_get_coefficient_val(aff, is_counter ? isl_dim_in : isl_dim_div,
                                               is_counter ? variable : variable - transcriber->counters),
                   &term.amount) &&
               (!term.amount || variable < transcriber->counters + quotients);
        if (term.amount)
            PUSH(transcriber->arena, test.terms, term);
    }
    transcriber->is_too_large |= aff && !fits;
    isl_aff_free(aff);
    PUSH(transcriber->arena, transcriber->clause.tests, test);
    return fits ? isl_stat_ok : isl_stat_error;
}

static isl_stat add_constraint(isl_constraint *constraint, void *user) {
    LinearTest test = {.kind = isl_constraint_is_equality(constraint) == isl_bool_true ? TEST_ZERO : TEST_NOT_NEGATIVE};
    isl_aff *aff = isl_constraint_get_aff(constraint);
    isl_constraint_free(constraint);
    return add_test(user, aff, test, MOST_QUOTIENTS);
}

// The clause for a vector to which `start` is added first.
static bool add_shifted_clause(Transcriber *transcriber, const int64_t *start) {
    PeriodClause shifted = {.periods = transcriber->clause.periods};
    EACH (test, transcriber->clause.tests) {
        LinearTest moved = *test;
        int64_t product;
        EACH (term, test->terms)
            if (term->counter < (uint32_t)transcriber->counters &&
                (__builtin_mul_overflow(term->amount, start[term->counter], &product) ||
                 __builtin_add_overflow(moved.offset, product, &moved.offset)))
                return false;
        PUSH(transcriber->arena, shifted.tests, moved);
    }
    PUSH(transcriber->arena, transcriber->acceptance->clauses, shifted);
    return (transcriber->test_count += shifted.tests.count) <= LIMIT_ACCEPTANCE_TESTS;
}

static isl_stat add_clause(isl_basic_set *piece, void *user) {
    Transcriber *transcriber = user;
    transcriber->clause = (PeriodClause){.periods = transcriber->clause.periods};
    int divisions = isl_basic_set_dim(piece, isl_dim_div);
    transcriber->is_too_large |= divisions > MOST_QUOTIENTS;
    isl_stat status = divisions < 0 || divisions > MOST_QUOTIENTS ? isl_stat_error : isl_stat_ok;
    for (int i = 0; i < divisions && status == isl_stat_ok; i++) {
        isl_aff *fraction = isl_basic_set_get_div(piece, i);
        isl_val *divisor = isl_aff_get_denominator_val(fraction);
        LinearTest test = {.kind = TEST_QUOTIENT};
        bool fits = presburger_take_number(isl_val_copy(divisor), &test.divisor) && test.divisor > 0;
        transcriber->is_too_large |= divisor && !fits;
        status = add_test(transcriber, isl_aff_scale_val(fraction, divisor), test, i);
        if (!fits)
            status = isl_stat_error;
    }
    if (status == isl_stat_ok)
        status = isl_basic_set_foreach_constraint(piece, add_constraint, transcriber);
    isl_basic_set_free(piece);
    for (size_t i = 0; i < transcriber->starts.count && status == isl_stat_ok; i++)
        if (!add_shifted_clause(transcriber, transcriber->starts.items[i])) {
            transcriber->is_too_large = true;
            status = isl_stat_error;
        }
    return status;
}

// The periods of the mask, without those that the others make.
static PeriodBasis basis_for(Arena *arena, const Cnf *cnf, const Acceptance *acceptance, uint64_t mask,
                             uint64_t *work) {
    Vectors periods = {0};
    for (uint64_t bits = mask; bits; bits &= bits - 1)
        PUSH(arena, periods, (int64_t *)vector_at(cnf->algebra, acceptance->periods.items[__builtin_ctzll(bits)]));
    const Monoid *monoid = monoid_of(arena, periods, cnf->counters.count, work);
    return period_basis(arena, monoid_generators(arena, monoid), cnf->counters.count, work);
}

static bool add_clauses(Job *job, const Cnf *cnf, Acceptance *acceptance, Masks masks) {
    Conditions global = {0};
    EACH (condition, cnf->counters.conditions)
        if (condition_scope(&cnf->counters, condition) == NONE)
            PUSH(job->arena, global, *condition);
    Presburger *presburger = presburger_open(job->arena, LIMIT_ISL_SECONDS);
    isl_set *goal = presburger_conditions(presburger_context(presburger), cnf->counters.count, global);
    Transcriber transcriber = {.arena = job->arena, .acceptance = acceptance, .counters = (int)cnf->counters.count};
    uint64_t work = 0;
    bool worked = goal != NULL;
    for (size_t i = 0; i < masks.count && worked; i++) {
        if (!masks.items[i])
            continue; // the conditions themselves are the test
        transcriber.clause.periods = masks.items[i];
        Arena scratch = {0};
        PeriodBasis basis = basis_for(&scratch, cnf, acceptance, masks.items[i], &work);
        transcriber.starts = basis.starts;
        isl_set *set = vectors_reaching(goal, cnf, basis.periods);
        worked = isl_set_foreach_basic_set(set, add_clause, &transcriber) == isl_stat_ok;
        isl_set_free(set);
        arena_free(&scratch);
    }
    isl_set_free(goal);
    worked &= !presburger_timed_out(presburger);
    presburger_close(presburger);
    if (transcriber.is_too_large)
        return refuse(job, cnf, cnf->start, "the test for cycles that read nothing passes", LIMIT_ACCEPTANCE_TESTS,
                      "tests, of 64 divisions in a row, or of 64 bits in a number");
    return worked || refuse(job, cnf, cnf->start, "the test for cycles that read nothing takes isl past",
                            LIMIT_ISL_SECONDS, "seconds");
}

const Acceptance *acceptance_of(Job *job, const Cnf *cnf) {
    Acceptance *acceptance = NEW(job->arena, Acceptance);
    acceptance->mask = NEW_ARRAY(job->arena, uint64_t, cnf->algebra->period_sets.keys.count);
    EACH (rule, cnf->rules)
        if (!give_bits(job, cnf, acceptance, rule->effect.periods, rule->head))
            return NULL;
    EACH (set, cnf->empty_word)
        if (!give_bits(job, cnf, acceptance, set->periods, cnf->start))
            return NULL;
    if (!acceptance->periods.count)
        return acceptance;
    Arena scratch = {0};
    Masks masks;
    bool worked = find_masks(job, &scratch, cnf, acceptance, &masks) && add_clauses(job, cnf, acceptance, masks);
    arena_free(&scratch);
    return worked ? acceptance : NULL;
}
