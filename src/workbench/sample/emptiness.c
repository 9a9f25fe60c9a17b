// Three searches, each exact where it answers. The table of lengths finds a shortest member, if there is a short one.
// Flow finds one of any length or proves that there is none, unless a scope must occur several times. Then each scope
// is solved alone, and its answer stands in for every occurrence.
#include "workbench/sample/emptiness.h"

#include "workbench/search/flow.h"
#include "workbench/search/length_table.h"

typedef Answer Search(const BinaryForm *form, Budget *budget, Shape *shape);

static Answer search_by_length(const BinaryForm *form, Budget *budget, Shape *shape) {
    uint64_t random = 0;
    for (uint64_t length = shortest_of(form, form->start);;) {
        uint64_t longest = saturating_add(length, length / 3);
        LengthTable *lengths = length_table_new(form, length, longest, false, budget);
        if (!lengths)
            return ANSWER_UNDECIDED;
        for (; length <= longest; length++) {
            Derivation derivation = {0};
            if (length_table_draw(lengths, length, &random, budget->arena, &derivation) == ANSWER_YES) {
                shape_append(budget->arena, shape, form, derivation);
                return ANSWER_YES;
            }
        }
    }
}

static Answer search_by_flow(const BinaryForm *form, Budget *budget, Shape *shape) {
    FlowResult result = {0};
    Answer answer = flow_solve(form, (FlowQuery){0, UNBOUNDED, .word_only = true}, budget, &result);
    shape_append(budget->arena, shape, form, result.derivation);
    return answer;
}

// One occurrence of a scope that meets its conditions.
typedef struct {
    uint32_t scope;
    Shape shape;
    const int64_t *sums; // what it adds to the sums of others
} Occurrence;

typedef struct {
    const BinaryForm *form;
    Budget *budget;
    VEC(Occurrence) found;
} StandIns;

// The grammar from `root`, in which each scope below it derives only the occurrences found so far. Occurrence i
// shows as the terminal i places after the last.
static BinaryForm with_stand_ins(const StandIns *stand_ins, uint32_t root, uint32_t scope) {
    const BinaryForm *original = stand_ins->form;
    Arena *arena = stand_ins->budget->arena;
    BinaryForm form = form_like(arena, original);
    uint32_t *instead = NEW_ARRAY(arena, uint32_t, original->variables.count);
    for (uint32_t i = 0; i < original->variables.count; i++)
        instead[i] = original->variables.items[i].is_scope ? form_add_variable(arena, &form) : i;
    EACH (rewrite, original->rewrites) {
        Rewrite copy = *rewrite;
        copy.left = copy.left == NONE ? NONE : instead[copy.left];
        copy.right = copy.right == NONE ? NONE : instead[copy.right];
        PUSH(arena, form.rewrites, copy);
    }
    for (uint32_t i = 0; i < stand_ins->found.count; i++) {
        const Occurrence *found = &stand_ins->found.items[i];
        Rewrite *rewrite = form_add_rewrite(arena, &form, instead[found->scope], NONE, NONE);
        rewrite->terminal = (uint32_t)original->terminals.count + i;
        rewrite->length = found->shape.count;
        rewrite->effect = found->sums;
    }
    form.goals = (Goals){0};
    EACH (goal, original->goals)
        if (original->sums.items[goal->sum].scope == scope)
            PUSH(arena, form.goals, *goal);
    form.start = scope == NONE ? instead[root] : root;
    form_analyse(arena, &form);
    budget_spend(stand_ins->budget, 16 * form.rewrites.count);
    return form;
}

// Meets the goals of one scope from its own rule, or with NONE those of the whole from the start.
static Answer solve_with_stand_ins(const StandIns *stand_ins, uint32_t scope, Occurrence *occurrence) {
    Arena *arena = stand_ins->budget->arena;
    BinaryForm form = with_stand_ins(stand_ins, scope == NONE ? stand_ins->form->start : scope, scope);
    FlowResult result = {0};
    Answer answer = flow_solve(&form, (FlowQuery){0, UNBOUNDED, .word_only = true}, stand_ins->budget, &result);
    if (answer != ANSWER_YES)
        return answer;
    for (size_t sum = 0; result.sums && sum < form.sums.count; sum++)
        if (form.sums.items[sum].scope == scope)
            result.sums[sum] = 0;
    *occurrence = (Occurrence){scope, .sums = result.sums};
    Shape outline = {0};
    shape_append(arena, &outline, &form, result.derivation);
    EACH (terminal, outline) {
        bool stands_in = *terminal >= form.terminals.count;
        Shape part =
            stands_in ? stand_ins->found.items[*terminal - form.terminals.count].shape : (Shape){terminal, 1, 1};
        EACH (inner, part)
            PUSH(arena, occurrence->shape, *inner);
    }
    return ANSWER_YES;
}

static bool may_change(const BinaryForm *form, const Rewrite *rewrite, uint32_t sum) {
    uint32_t sized_counter = form->variables.items[rewrite->head].sized_counter;
    const int64_t *countdown = sized_counter ? form->countdowns[sized_counter - 1] : form->no_effect;
    return !rewrite->effect || rewrite->effect[sum] || !countdown || countdown[sum];
}

// Whether a scope that can occur may change a sum that is not its own, if only by its length in a sized item. If not,
// one occurrence is as good as another.
static bool some_scope_leaks(const BinaryForm *form, const bool *solved, Budget *budget) {
    for (uint32_t scope = 0; scope < form->variables.count; scope++)
        if (solved[scope] && form->variables.items[scope].is_measured)
            return true;
    for (uint32_t sum = 0; sum < form->sums.count; sum++) {
        bool *changes = NEW_ARRAY(budget->arena, bool, form->variables.count);
        Indexes pending = {0};
        for (uint32_t number = 0; number < form->rewrites.count; number++)
            if (may_change(form, &form->rewrites.items[number], sum))
                PUSH(budget->arena, pending, number);
        while (pending.count) {
            uint32_t head = form->rewrites.items[pending.items[--pending.count]].head;
            bool never_occurs = form->variables.items[head].is_scope && !solved[head];
            if (changes[head] || head == form->sums.items[sum].scope || never_occurs)
                continue;
            if (solved[head] || !budget_spend(budget, 1))
                return true;
            changes[head] = true;
            EACH_TARGET (use, form->uses_of, head)
                PUSH(budget->arena, pending, *use);
        }
    }
    return false;
}

static Answer search_by_scope(const BinaryForm *form, Budget *budget, Shape *shape) {
    StandIns stand_ins = {.form = form, budget};
    bool *solved = NEW_ARRAY(budget->arena, bool, form->variables.count);
    Occurrence occurrence = {0};
    bool is_sure = true; // that the scopes that are not solved have no occurrence
    for (size_t before = NONE; before != stand_ins.found.count;) {
        before = stand_ins.found.count;
        is_sure = true;
        for (uint32_t scope = 0; scope < form->variables.count && !budget->stopped; scope++) {
            if (!form->variables.items[scope].is_scope || solved[scope])
                continue;
            Answer answer = solve_with_stand_ins(&stand_ins, scope, &occurrence);
            is_sure &= answer != ANSWER_UNDECIDED;
            solved[scope] = answer == ANSWER_YES;
            if (solved[scope])
                PUSH(budget->arena, stand_ins.found, occurrence);
        }
    }
    Answer answer = budget->stopped ? ANSWER_UNDECIDED : solve_with_stand_ins(&stand_ins, NONE, &occurrence);
    *shape = occurrence.shape;
    return answer == ANSWER_NO && (!is_sure || some_scope_leaks(form, solved, budget)) ? ANSWER_UNDECIDED : answer;
}

Answer find_shape(const BinaryForm *form, Budget *budget, Arena *arena, Shape *witness) {
    static const struct {
        Search *search;
        unsigned parts;
    } plan[] = {{search_by_length, 100}, {search_by_flow, 2}, {search_by_scope, 2}, {search_by_length, 1}};
    if (form->variables.items[form->start].shortest_rewrite == NONE)
        return ANSWER_NO;
    Answer answer = ANSWER_UNDECIDED;
    const char *reason = NULL;
    for (size_t i = 0; i < LENGTH_OF(plan) && answer == ANSWER_UNDECIDED && !budget->stopped; i++) {
        if (plan[i].search == search_by_scope && !form->has_scopes)
            continue;
        Arena scratch = {0};
        Budget attempt = budget_lend(budget, plan[i].parts, &scratch);
        Shape shape = {0};
        answer = plan[i].search(form, &attempt, &shape);
        if (answer == ANSWER_YES)
            *witness =
                (Shape){arena_copy(arena, shape.items, shape.count * sizeof(uint32_t)), shape.count, shape.count};
        if (i && !reason)
            reason = attempt.stopped;
        budget_settle(budget, &attempt);
    }
    if (answer == ANSWER_UNDECIDED)
        budget_stop(budget, reason);
    return answer;
}

Answer find_member(const BinaryForm *form, Budget *budget, Arena *arena, Word *witness) {
    Shape shape = {0};
    Answer answer = find_shape(form, budget, arena, &shape);
    if (answer == ANSWER_YES)
        *witness = word_from_shape(arena, form, shape, NULL);
    return answer;
}
