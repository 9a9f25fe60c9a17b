#include "workbench/search/flow.h"

#include "analysis/presburger.h"
#include "base/limits.h"
#include "workbench/search/columns.h"
#include "workbench/search/tally.h"
#include "workbench/search/unsized.h"

#include <isl/local_space.h>
#include <isl/mat.h>
#include <isl/point.h>
#include <isl/space.h>
#include <string.h>

enum { DEEPEST_BRANCH = 500, NUDGES = 8, NUDGE_STEPS = 20000000 };

// An operation of isl works on a row of the unknowns, and gets dearer as its search adds cuts and its numbers grow.
// So k operations cost k * unknowns * (FIRST_PRICE + k / OPERATIONS_PER_RISE) steps.
enum { FIRST_PRICE = 6, OPERATIONS_PER_RISE = 128 };

// Any question may overdraw by about a second's work. The deadline is for one that takes many times its price.
enum { OVERDRAFT = 30000000, SHORTEST_DEADLINE = 20, STEPS_PER_DEADLINE_SECOND = 3000000 };

// The unknowns, in the order in which isl makes them least: the length, the number of uses, the uses of each column,
// and a quotient for each sum.
enum { UNKNOWN_LENGTH, UNKNOWN_SIZE, FIRST_COLUMN };

typedef struct {
    const Columns *columns;
    FlowQuery query;
    Budget *budget;
    uint64_t allowance, spent; // isl's steps: the most that it may take in all, and those taken
    Presburger *presburger;
    isl_ctx *context;
    isl_aff *zero;
    int64_t *uses; // by column, in the last solution
} Solver;

static size_t unknown_count(const Columns *columns) {
    return FIRST_COLUMN + columns->unknown_count + columns->form->sums.count;
}

static isl_aff *unknown(const Solver *solver, size_t index) {
    return isl_aff_set_coefficient_si(isl_aff_copy(solver->zero), isl_dim_in, (int)index, 1);
}

static isl_aff *constant(const Solver *solver, int64_t number) {
    return isl_aff_set_constant_val(isl_aff_copy(solver->zero), presburger_number(solver->context, number));
}

static isl_aff *times(const Solver *solver, isl_aff *expression, int64_t factor) {
    return isl_aff_scale_val(expression, presburger_number(solver->context, factor));
}

static isl_basic_set *at_least(isl_basic_set *set, isl_aff *large, isl_aff *small) {
    return isl_basic_set_intersect(set, isl_aff_ge_basic_set(large, small));
}

static isl_basic_set *equal(isl_basic_set *set, isl_aff *left, isl_aff *right) {
    return isl_basic_set_intersect(set, isl_aff_eq_basic_set(left, right));
}

static isl_aff *with_coefficient(const Solver *solver, isl_aff *sum, size_t index, int64_t coefficient) {
    return !coefficient ? sum
                        : isl_aff_set_coefficient_val(sum, isl_dim_in, (int)(FIRST_COLUMN + index),
                                                      presburger_number(solver->context, coefficient));
}

// One place of the rows, added up over the whole tree.
static isl_aff *total(const Solver *solver, size_t at) {
    isl_aff *sum = constant(solver, solver->columns->root.row[at]);
    EACH (column, solver->columns->all) {
        if (column->rungs)
            sum = with_coefficient(solver, sum, column->unknown, column->row[at]);
        if (column->rungs > 1)
            sum = with_coefficient(solver, sum, column->unknown + 1, column[1].row[at] - column->row[at]);
    }
    return sum;
}

static bool total_in_solution(const Solver *solver, size_t at, __int128 *sum) {
    const Columns *columns = solver->columns;
    *sum = columns->root.row[at];
    for (size_t i = 0; i < columns->all.count; i++)
        if (__builtin_add_overflow(*sum, (__int128)solver->uses[i] * columns->all.items[i].row[at], sum))
            return budget_overflow(solver->budget);
    return true;
}

static isl_aff *add_column(const Solver *solver, isl_aff *sum, size_t number) {
    const Column *column = &solver->columns->all.items[number];
    return with_coefficient(solver, sum, column->unknown, column->rungs > 0);
}

static isl_aff *occurrences_of_scope(const Solver *solver, uint32_t sum) {
    bool is_global = solver->columns->form->sums.items[sum].scope == NONE;
    return is_global ? constant(solver, 1) : total(solver, solver->columns->scopes_at + sum);
}

// A sum, or its remainder; for a scope, added up over its occurrences.
static isl_aff *value_of_sum(const Solver *solver, uint32_t sum) {
    const Columns *columns = solver->columns;
    isl_aff *quotient = unknown(solver, FIRST_COLUMN + columns->unknown_count + sum);
    isl_aff *value = isl_aff_add(total(solver, columns->sums_at + sum),
                                 constant(solver, solver->query.offset ? solver->query.offset[sum] : 0));
    return isl_aff_sub(value, times(solver, quotient, columns->form->sums.items[sum].modulus));
}

static isl_basic_set *confine(const Solver *solver, isl_basic_set *set, uint32_t sum, Interval range, int64_t slack) {
    if (range.least != INT64_MIN)
        set = at_least(set, isl_aff_add(value_of_sum(solver, sum), constant(solver, slack)),
                       times(solver, occurrences_of_scope(solver, sum), range.least));
    if (range.most != INT64_MAX)
        set = at_least(set, times(solver, occurrences_of_scope(solver, sum), range.most),
                       isl_aff_sub(value_of_sum(solver, sum), constant(solver, slack)));
    return set;
}

static int64_t slack_for(const Solver *solver, const Goal *goal) {
    return solver->columns->form->sums.items[goal->sum].scope == NONE ? (int64_t)solver->query.slack : 0;
}

static isl_basic_set *require_goals(const Solver *solver, isl_basic_set *set) {
    const BinaryForm *form = solver->columns->form;
    for (uint32_t sum = 0; sum < form->sums.count; sum++)
        if (form->sums.items[sum].modulus)
            set = confine(solver, set, sum, (Interval){0, form->sums.items[sum].modulus - 1}, 0);
    for (uint32_t sum = 0; solver->query.scopes_once && sum < form->sums.count; sum++)
        set = at_least(set, constant(solver, 1), occurrences_of_scope(solver, sum));
    EACH (goal, form->goals)
        if (!goal->negated)
            set = confine(solver, set, goal->sum, goal->wanted, slack_for(solver, goal));
    return set;
}

// Each choice is expanded as often as it occurs. This is one matrix, since isl simplifies after every intersection.
static isl_basic_set *balanced_choices(const Solver *solver) {
    const Columns *columns = solver->columns;
    isl_ctx *context = solver->context;
    int width = (int)unknown_count(columns), height = (int)columns->choices.count;
    isl_mat *rows = isl_mat_add_zero_rows(isl_mat_alloc(context, 0, width + 1), height);
    for (int choice = 0; choice < height; choice++) {
        rows = isl_mat_set_element_val(rows, choice, width, presburger_number(context, columns->root.row[choice]));
        EACH (column, columns->all) {
            int64_t gain = column->row[choice] - (column->choice == (uint32_t)choice);
            if (gain && column->rungs)
                rows = isl_mat_set_element_val(rows, choice, (int)(FIRST_COLUMN + column->unknown),
                                               presburger_number(context, gain));
        }
    }
    return isl_basic_set_from_constraint_matrices(isl_aff_get_domain_space(solver->zero), rows,
                                                  isl_mat_alloc(context, 0, width + 1), isl_dim_set, isl_dim_cst,
                                                  isl_dim_param, isl_dim_div);
}

static isl_basic_set *balanced_uses(const Solver *solver) {
    const Columns *columns = solver->columns;
    isl_basic_set *set = isl_basic_set_nat_universe(isl_aff_get_domain_space(solver->zero));
    isl_aff *size = isl_aff_copy(solver->zero);
    for (size_t column = 0; column < columns->all.count; column++)
        size = add_column(solver, size, column);
    EACH (column, columns->all)
        if (column->rungs > 1)
            set = at_least(set, times(solver, unknown(solver, FIRST_COLUMN + column->unknown), column->rungs - 1),
                           unknown(solver, FIRST_COLUMN + column->unknown + 1));
    set = isl_basic_set_intersect(set, balanced_choices(solver));
    set = equal(set, size, unknown(solver, UNKNOWN_SIZE));
    set = equal(set, total(solver, columns->length_at), unknown(solver, UNKNOWN_LENGTH));
    set = at_least(set, unknown(solver, UNKNOWN_LENGTH), constant(solver, (int64_t)solver->query.shortest));
    if (solver->query.longest != UNBOUNDED)
        set = at_least(set, constant(solver, (int64_t)solver->query.longest), unknown(solver, UNKNOWN_LENGTH));
    return set;
}

static int64_t coordinate(const Solver *solver, isl_point *point, size_t index) {
    int64_t number = 0;
    if (!presburger_take_number(isl_point_get_coordinate_val(point, isl_dim_set, (int)(FIRST_COLUMN + index)), &number))
        budget_overflow(solver->budget);
    return number;
}

// A ladder's steps are shared out evenly among its uses.
static void read_uses(Solver *solver, isl_point *point, const Column *column) {
    int64_t *uses = solver->uses + (column - solver->columns->all.items);
    int64_t count = coordinate(solver, point, column->unknown);
    int64_t steps = column->rungs > 1 ? coordinate(solver, point, column->unknown + 1) : 0;
    memset(uses, 0, column->rungs * sizeof *uses);
    if (count)
        uses[steps / count] = count - steps % count;
    if (count && steps % count)
        uses[steps / count + 1] = steps % count;
}

static uint64_t price_of(const Solver *solver, uint32_t operations) {
    uint64_t price = operations * (FIRST_PRICE + (uint64_t)operations / OPERATIONS_PER_RISE);
    return __builtin_mul_overflow(price, unknown_count(solver->columns), &price) ? UINT64_MAX : price;
}

// The fewest operations that cost more than is left.
static uint32_t operation_limit(const Solver *solver) {
    uint32_t affordable = 0;
    for (uint32_t bit = 1U << 30; bit; bit /= 2)
        if (price_of(solver, affordable + bit) <= solver->allowance - solver->spent)
            affordable += bit;
    return affordable + 1;
}

static void charge(Solver *solver, uint32_t operations) {
    uint64_t price = price_of(solver, operations), left = solver->allowance - solver->spent;
    if (price > left)
        budget_stop(solver->budget, "isl ran out of steps; raise --steps");
    solver->spent += least_of(price, left);
}

static Answer least_point(Solver *solver, isl_basic_set *set) {
    Budget *budget = solver->budget;
    presburger_start_counting(solver->presburger, operation_limit(solver));
    isl_point *point = isl_set_sample_point(isl_basic_set_lexmin(isl_basic_set_copy(set)));
    charge(solver, presburger_stop_counting(solver->presburger));
    isl_bool is_void = isl_point_is_void(point);
    if (is_void == isl_bool_error)
        budget_stop(budget, "isl failed");
    EACH (column, solver->columns->all)
        if (is_void == isl_bool_false && column->rungs)
            read_uses(solver, point, column);
    isl_point_free(point);
    return budget->stopped ? ANSWER_UNDECIDED : is_void ? ANSWER_NO : ANSWER_YES;
}

// The choices that the solution uses although nothing leads to them from the start; null for none.
static const bool *find_adrift(const Solver *solver) {
    const Columns *columns = solver->columns;
    Arena *arena = solver->budget->arena;
    uint32_t root = (uint32_t)columns->choices.count;
    Edges edges = {0};
    EACH (child, columns->root.children)
        PUSH(arena, edges, (Edge){root, *child});
    for (size_t i = 0; i < columns->all.count; i++)
        EACH (child, columns->all.items[i].children)
            if (solver->uses[i])
                PUSH(arena, edges, (Edge){columns->all.items[i].choice, *child});
    const bool *reached = graph_reachable(arena, graph_from_edges(arena, root + 1, edges), root);
    bool *adrift = NEW_ARRAY(arena, bool, root), any = false;
    for (size_t i = 0; i < columns->all.count; i++)
        if (solver->uses[i] && !reached[columns->all.items[i].choice])
            any = adrift[columns->all.items[i].choice] = true;
    return any ? adrift : NULL;
}

typedef struct {
    isl_basic_set *sets[4];
    size_t count;
} Branches;

// In a tree, either something leads into those choices from outside, or none of them is used.
static Branches reconnect(const Solver *solver, isl_basic_set *set, const bool *adrift) {
    isl_aff *inside = isl_aff_copy(solver->zero), *entering = isl_aff_copy(solver->zero);
    for (size_t i = 0; i < solver->columns->all.count; i++) {
        const Column *column = &solver->columns->all.items[i];
        if (adrift[column->choice])
            inside = add_column(solver, inside, i);
        EACH (child, column->children)
            if (adrift[*child] && !adrift[column->choice])
                entering = add_column(solver, entering, i);
    }
    return (Branches){{at_least(isl_basic_set_copy(set), entering, constant(solver, 1)),
                       equal(isl_basic_set_copy(set), inside, constant(solver, 0))},
                      2};
}

static bool breaks_negated_goal(const Solver *solver, const Goal *goal) {
    const Columns *columns = solver->columns;
    Sum sum = columns->form->sums.items[goal->sum];
    __int128 value = 0, occurrences = 1;
    if (!goal->negated || slack_for(solver, goal) || !total_in_solution(solver, columns->sums_at + goal->sum, &value) ||
        (sum.scope != NONE && !total_in_solution(solver, columns->scopes_at + goal->sum, &occurrences)))
        return false;
    value += solver->query.offset ? solver->query.offset[goal->sum] : 0;
    return occurrences == 1 && (sum.modulus ? value % sum.modulus : value) == goal->wanted.least;
}

// The sum is less than the number or greater, or its scope does not occur just once.
static Branches avoid_number(const Solver *solver, isl_basic_set *set, const Goal *goal) {
    uint32_t sum = goal->sum;
    isl_aff *above = isl_aff_sub(value_of_sum(solver, sum), constant(solver, goal->wanted.least));
    Branches branches = {.count = 4};
    branches.sets[0] = at_least(isl_basic_set_copy(set), isl_aff_copy(above), constant(solver, 1));
    branches.sets[1] = at_least(isl_basic_set_copy(set), constant(solver, -1), above);
    branches.sets[2] = equal(isl_basic_set_copy(set), occurrences_of_scope(solver, sum), constant(solver, 0));
    branches.sets[3] = at_least(isl_basic_set_copy(set), occurrences_of_scope(solver, sum), constant(solver, 2));
    return branches;
}

// What is not convex is enforced only when a solution breaks it, by splitting the set.
static Answer search(Solver *solver, isl_basic_set *set, unsigned depth) {
    if (depth > DEEPEST_BRANCH)
        budget_stop(solver->budget, "the search for a connected solution went too deep");
    Answer answer = budget_spend(solver->budget, 1) ? least_point(solver, set) : ANSWER_UNDECIDED;
    if (answer != ANSWER_YES)
        return answer;
    const bool *adrift = find_adrift(solver);
    Branches branches = adrift ? reconnect(solver, set, adrift) : (Branches){0};
    EACH (goal, solver->columns->form->goals)
        if (!branches.count && breaks_negated_goal(solver, goal))
            branches = avoid_number(solver, set, goal);
    answer = branches.count ? ANSWER_NO : ANSWER_YES;
    for (size_t i = 0; i < branches.count; i++) {
        if (answer == ANSWER_NO)
            answer = search(solver, branches.sets[i], depth + 1);
        isl_basic_set_free(branches.sets[i]);
    }
    return solver->budget->stopped ? ANSWER_UNDECIDED : answer;
}

// The least solution is always the same, so demand more of a few alternatives, for as long as that is easily met.
static void nudge_solution(Solver *solver, isl_basic_set *original) {
    uint64_t *random = solver->query.random;
    size_t count = solver->columns->all.count;
    isl_basic_set *set = isl_basic_set_copy(original);
    uint64_t spare = least_of(solver->budget->steps / 2, NUDGE_STEPS); // variety must leave steps for another draw
    solver->allowance = least_of(solver->allowance, solver->spent + spare);
    for (unsigned i = 0; count && i < NUDGES && !solver->budget->stopped; i++) {
        size_t column = random_below(random, count);
        while (!solver->columns->all.items[column].rungs)
            column--;
        int64_t *before = arena_copy(solver->budget->arena, solver->uses, count * sizeof *before);
        int64_t more = 1 + (int64_t)random_below(random, 1 + (solver->query.shortest >> (1 + random_below(random, 4))));
        isl_basic_set *nudged =
            at_least(isl_basic_set_copy(set), add_column(solver, isl_aff_copy(solver->zero), column),
                     isl_aff_add(constant(solver, before[column]), constant(solver, more)));
        bool holds = search(solver, nudged, 0) == ANSWER_YES;
        isl_basic_set_free(holds ? set : nudged);
        set = holds ? nudged : set;
        solver->uses = holds ? solver->uses : before;
    }
    budget_resume(solver->budget); // the last solution stands
    isl_basic_set_free(set);
}

static Answer find_uses(Solver *solver) {
    Budget *budget = solver->budget;
    uint64_t seconds = SHORTEST_DEADLINE + least_of(budget->steps / STEPS_PER_DEADLINE_SECOND, 1U << 30);
    solver->allowance = saturating_add(budget->steps, OVERDRAFT);
    solver->presburger = presburger_open(budget->arena, (unsigned)seconds);
    solver->context = presburger_context(solver->presburger);
    isl_space *space = isl_space_set_alloc(solver->context, 0, (unsigned)unknown_count(solver->columns));
    solver->zero = isl_aff_zero_on_domain(isl_local_space_from_space(space));
    isl_basic_set *set = require_goals(solver, balanced_uses(solver));
    Answer answer = search(solver, set, 0);
    if (answer == ANSWER_YES && solver->query.random)
        nudge_solution(solver, set);
    isl_basic_set_free(set);
    isl_aff_free(solver->zero);
    if (presburger_timed_out(solver->presburger))
        budget_time_out(budget);
    presburger_close(solver->presburger);
    return budget->stopped ? ANSWER_UNDECIDED : answer;
}

static bool some_scope_repeats(const Solver *solver) {
    __int128 occurrences = 0;
    for (size_t sum = 0; sum < solver->columns->form->sums.count; sum++)
        if (!total_in_solution(solver, solver->columns->scopes_at + sum, &occurrences) || occurrences > 1)
            return true;
    return false;
}

static bool scopes_hold(const BinaryForm *form, FlowResult *result, Budget *budget) {
    Tallies *tallies = tallies_new(form, budget, 0);
    uint32_t tally = tally_of_derivation(tallies, result->derivation);
    if (tally == NONE)
        return false;
    result->sums = arena_copy(budget->arena, tally_sums(tallies, tally), form->sums.count * sizeof(int64_t));
    return true;
}

static int64_t *sums_of_solution(const Solver *solver) {
    const BinaryForm *form = solver->columns->form;
    int64_t *sums = NEW_ARRAY(solver->budget->arena, int64_t, form->sums.count);
    for (size_t sum = 0; sum < form->sums.count; sum++) {
        __int128 value = 0;
        total_in_solution(solver, solver->columns->sums_at + sum, &value);
        value = form->sums.items[sum].modulus ? value % form->sums.items[sum].modulus : value;
        if (value <= INT64_MIN || value >= INT64_MAX)
            return NULL;
        sums[sum] = (int64_t)value;
    }
    return sums;
}

static Answer build_result(const Solver *solver, const BinaryForm *form, FlowResult *result) {
    Budget *budget = solver->budget;
    __int128 length = 0;
    if (total_in_solution(solver, solver->columns->length_at, &length) && length > LIMIT_DERIVATION)
        budget_stop(budget, "the member that was found has more than 16,777,216 symbols");
    bool check = form->has_sizes || some_scope_repeats(solver);
    uint64_t fixed_seed = 0, *random = solver->query.random ? solver->query.random : &fixed_seed;
    *result = (FlowResult){.sums = sums_of_solution(solver)};
    bool built = columns_assemble(solver->columns, solver->uses, solver->query.word_only && !check, random, budget,
                                  &result->derivation);
    if (form->has_sizes)
        restore_sizes(solver->columns->form, &result->derivation);
    return built && (!check || scopes_hold(form, result, budget)) ? ANSWER_YES : ANSWER_UNDECIDED;
}

Answer flow_solve(const BinaryForm *form, FlowQuery query, Budget *budget, FlowResult *result) {
    if (form->variables.items[form->start].shortest_rewrite == NONE)
        return ANSWER_NO;
    if (query.shortest > LIMIT_DERIVATION)
        budget_stop(budget, "a member may have 16,777,216 symbols at most");
    const BinaryForm *unsized = form->has_sizes ? form_without_sizes(form, budget) : form;
    const Columns *columns = unsized ? columns_of(unsized, !query.shortest && !query.random, budget) : NULL;
    if (!columns)
        return ANSWER_UNDECIDED;
    Solver solver = {columns, query, budget, .uses = NEW_ARRAY(budget->arena, int64_t, columns->all.count)};
    Answer answer = find_uses(&solver);
    if (answer == ANSWER_NO && columns->is_partial) {
        budget_overflow(budget);
        answer = ANSWER_UNDECIDED;
    }
    if (answer == ANSWER_YES)
        answer = build_result(&solver, form, result);
    budget->steps -= least_of(budget->steps, solver.spent); // last, so that a solution is not lost for its price
    return answer;
}
