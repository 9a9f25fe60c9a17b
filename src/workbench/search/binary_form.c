#include "workbench/search/binary_form.h"

#include "base/limits.h"
#include "machine/lower.h"
#include "normal/spell_out.h"
#include "pipeline.h"
#include "syntax/conditions.h"

#include <assert.h>
#include <string.h>

typedef struct {
    Arena *arena;
    BinaryForm *form;
    uint32_t first_mark;
    Conditions first_on; // by sum: the first condition that names it
    Graph sums_of;       // from a counter to the sums that name it
    Interner effects, terminals;
    Indexes terminal_variables;
    __int128 amounts[LIMIT_COUNTERS]; // scratch, by counter
    int64_t *effect;                  // scratch, by sum
} Builder;

uint32_t form_add_variable(Arena *arena, BinaryForm *form) {
    PUSH(arena, form->variables, (Variable){0});
    return (uint32_t)form->variables.count - 1;
}

Rewrite *form_add_rewrite(Arena *arena, BinaryForm *form, uint32_t head, uint32_t left, uint32_t right) {
    PUSH(arena, form->rewrites, (Rewrite){head, left, right, NONE, 0, form->no_effect, NONE});
    return &form->rewrites.items[form->rewrites.count - 1];
}

BinaryForm form_like(Arena *arena, const BinaryForm *model) {
    BinaryForm form = {.grammar = model->grammar,
                       .with_fields = model->with_fields,
                       .terminals = model->terminals,
                       .sums = model->sums,
                       .conditions = model->conditions,
                       .goals = model->goals,
                       .no_effect = model->no_effect,
                       .countdowns = model->countdowns,
                       .start = model->start};
    EACH (variable, model->variables)
        PUSH(arena, form.variables,
             (Variable){.is_scope = variable->is_scope, .sized_counter = variable->sized_counter});
    return form;
}

uint64_t goal_miss(Goal goal, int64_t value) {
    if (goal.negated)
        return value == goal.wanted.least;
    if (value < goal.wanted.least)
        return (uint64_t)goal.wanted.least - (uint64_t)value;
    return value > goal.wanted.most ? (uint64_t)value - (uint64_t)goal.wanted.most : 0;
}

bool size_on_sum(const BinaryForm *form, uint32_t sized_counter, uint64_t length, size_t sum, int64_t *amount) {
    const int64_t *countdown = form->countdowns[sized_counter - 1];
    if (!countdown)
        return false;
    __int128 whole = (__int128)countdown[sum] * length;
    if (form->sums.items[sum].modulus)
        whole %= form->sums.items[sum].modulus;
    *amount = (int64_t)whole;
    return whole > INT64_MIN && whole < INT64_MAX;
}

Cuts rewrite_cuts(const BinaryForm *form, const Rewrite *rewrite, uint64_t length) {
    const Variable absent = {0}, *left = &form->variables.items[rewrite->left];
    const Variable *right = rewrite->right == NONE ? &absent : &form->variables.items[rewrite->right];
    if (right->shortest > length)
        return (Cuts){1, 0};
    return (Cuts){most_of(left->shortest, length - least_of(length, right->longest)),
                  least_of(left->longest, length - right->shortest)};
}

static Goal goal_for(const Condition *condition, uint32_t sum) {
    Relation relation = condition->relation;
    int64_t constant = condition->constant, gap = !allows_equal(relation);
    if (relation == REL_UNEQUAL)
        return (Goal){sum, {constant, constant}, true};
    int64_t least = constant == INT64_MAX ? constant : constant + gap; // no value is ever INT64_MAX
    return (Goal){
        sum, {allows_less(relation) ? INT64_MIN : least, allows_more(relation) ? INT64_MAX : constant - gap}, false};
}

// Conditions on the same sum, such as a lower and an upper bound, share it.
static void add_goals(Builder *builder, const Spec *spec) {
    Arena *arena = builder->arena;
    BinaryForm *form = builder->form;
    Interner seen = {.arena = arena};
    Edges named = {0};
    form->conditions = spec_conditions(arena, spec);
    EACH (condition, form->conditions) {
        VEC(int64_t) key = {0};
        PUSH(arena, key, condition->modulus);
        EACH (term, condition->sum) {
            PUSH(arena, key, term->counter);
            PUSH(arena, key, term->amount);
        }
        uint32_t sum = intern(&seen, key.items, key.count * sizeof(int64_t));
        if (sum == form->sums.count) {
            uint32_t scope = condition->sum.count ? spec->counters.items[condition->sum.items[0].counter].scope : NONE;
            PUSH(arena, form->sums, (Sum){scope, condition->modulus});
            PUSH(arena, builder->first_on, *condition);
            EACH (term, condition->sum)
                PUSH(arena, named, (Edge){term->counter, sum});
            if (scope != NONE)
                form->variables.items[scope].is_scope = true;
        }
        PUSH(arena, form->goals, goal_for(condition, sum));
    }
    builder->sums_of = graph_from_edges(arena, spec->counters.count, named);
}

static bool weigh(const Condition *condition, const __int128 *amounts, int64_t *result) {
    __int128 sum;
    bool fits = condition_sum(condition, amounts, &sum) && sum > INT64_MIN && sum < INT64_MAX;
    *result = (int64_t)sum;
    return fits;
}

static const int64_t *effect_on_sums(Builder *builder, Terms effect) {
    const BinaryForm *form = builder->form;
    if (!effect.count)
        return form->no_effect;
    size_t size = form->sums.count * sizeof(int64_t);
    bool fits = true;
    memset(builder->effect, 0, size);
    EACH (term, effect)
        builder->amounts[term->counter] = term->amount;
    EACH (term, effect)
        EACH_TARGET (sum, builder->sums_of, term->counter)
            fits &= weigh(&builder->first_on.items[*sum], builder->amounts, &builder->effect[*sum]);
    EACH (term, effect)
        builder->amounts[term->counter] = 0;
    return fits ? interned(&builder->effects, intern(&builder->effects, builder->effect, size)) : NULL;
}

// Each set of symbols gets one variable. An empty set's has no rewrite.
static uint32_t variable_for(Builder *builder, const Item *item) {
    if (item->nonterminal != NONE)
        return item->nonterminal;
    BinaryForm *form = builder->form;
    SymbolSet set = item->symbols;
    uint32_t terminal = intern(&builder->terminals, set.items, set.count * sizeof(Range));
    if (terminal == form->terminals.count) {
        uint32_t variable = form_add_variable(builder->arena, form);
        PUSH(builder->arena, form->terminals, set);
        PUSH(builder->arena, builder->terminal_variables, variable);
        if (set.count) {
            Rewrite *rewrite = form_add_rewrite(builder->arena, form, variable, NONE, NONE);
            rewrite->terminal = terminal;
            rewrite->length = set.items[0].first < builder->first_mark;
            form->has_marks |= !rewrite->length;
        }
    }
    return builder->terminal_variables.items[terminal];
}

// `A : w x y z` becomes `A : ((w x) y) z`, with the effect on the outermost rewrite.
static void add_production(Builder *builder, uint32_t number) {
    BinaryForm *form = builder->form;
    const Production *production = &form->grammar->productions.items[number];
    uint32_t left = NONE, right = NONE;
    EACH (item, production->items) {
        if (item->kind == ITEM_EFFECT)
            continue;
        assert(item->kind == ITEM_NAME || item->kind == ITEM_SYMBOL);
        if (right != NONE) {
            uint32_t prefix = form_add_variable(builder->arena, form);
            form_add_rewrite(builder->arena, form, prefix, left, right);
            left = prefix;
        }
        *(left == NONE ? &left : &right) = variable_for(builder, item);
    }
    Rewrite *rewrite = form_add_rewrite(builder->arena, form, production->head, left, right);
    rewrite->effect = effect_on_sums(builder, total_effect(builder->arena, production->items));
    rewrite->origin = number;
}

static bool has_cycle_that_reads_nothing(const BinaryForm *form) {
    for (size_t variable = 0; variable < form->variables.count; variable++)
        if (form->variables.items[variable].counts && form->same_span.cyclic[form->same_span.of[variable]])
            return true;
    return false;
}

const BinaryForm *form_from_spec(Job *job, const Spec *spec, uint32_t first_mark) {
    const Spec *lowered = spec_as_grammar(job, spec);
    const Grammar *flat = lowered ? grammar_from_spec(job, lowered) : NULL;
    const Grammar *with_fields = flat ? spell_out_repeats(job, flat) : NULL;
    const Grammar *grammar = with_fields ? spell_out_fields(job, with_fields) : NULL;
    if (!grammar)
        return NULL;
    Arena *arena = job->arena;
    BinaryForm *form = NEW(arena, BinaryForm);
    *form = (BinaryForm){.grammar = grammar, .with_fields = with_fields, .start = lowered->start};
    assert(lowered->counters.count <= LIMIT_COUNTERS);
    Builder builder = {arena, form, first_mark, .effects.arena = arena, .terminals.arena = arena};
    EACH (nonterminal, grammar->nonterminals)
        PUSH(arena, form->variables, (Variable){.sized_counter = nonterminal->sized_counter});
    add_goals(&builder, lowered);
    builder.effect = NEW_ARRAY(arena, int64_t, form->sums.count);
    uint32_t zero = intern(&builder.effects, builder.effect, form->sums.count * sizeof(int64_t));
    form->no_effect = interned(&builder.effects, zero);
    form->countdowns = NEW_ARRAY(arena, const int64_t *, lowered->counters.count);
    for (uint32_t counter = 0; counter < lowered->counters.count; counter++)
        form->countdowns[counter] = effect_on_sums(&builder, (Terms){&(Term){counter, -1}, 1, 1});
    for (uint32_t number = 0; number < grammar->productions.count; number++)
        add_production(&builder, number);
    form_analyse(arena, form);
    // Such a cycle must not change a scoped counter or pass through %sized. The normalizer reports one that does.
    if ((form->has_scopes || form->has_sizes) && has_cycle_that_reads_nothing(form) &&
        !spec_in_normal_form(job, lowered))
        return NULL;
    return form;
}
