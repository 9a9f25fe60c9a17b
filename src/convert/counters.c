// Between integer counters with conditions and counters that grow and end equal in pairs. A pair stands for its
// difference. A condition gets a counter for its left side, and a new start rule can bring that to zero exactly when
// the condition holds. The rules keep their names and their shape.
#include "base/limits.h"
#include "convert/forms.h"
#include "syntax/conditions.h"
#include "syntax/names.h"

#include <string.h>

// A range of remainders up to this long is written as a repeat.
enum { SHORT_RANGE = 16 };

typedef struct {
    Job *job;
    Arena *arena;
    Spec *result;
    Names names;
    Terms *rise, *fall; // by old counter: what the new ones get when it goes up by one, and down by one
    bool overflowed;
} Rewrite;

static Rewrite begin_rewrite(Job *job, const Spec *grammar) {
    Rewrite rewrite = {job, job->arena, spec_like(job->arena, grammar), .names.taken.arena = job->arena};
    rewrite.result->counters.count = rewrite.result->requirements.count = 0;
    rewrite.rise = NEW_ARRAY(job->arena, Terms, grammar->counters.count);
    rewrite.fall = NEW_ARRAY(job->arena, Terms, grammar->counters.count);
    return rewrite;
}

static uint32_t add_counter(Rewrite *rewrite, const char *stem, const char *suffix, Span span) {
    PUSH(rewrite->arena, rewrite->result->counters, (Counter){names_fresh(&rewrite->names, stem, suffix), span, NONE});
    return (uint32_t)rewrite->result->counters.count - 1;
}

static void add_to_sum(Rewrite *rewrite, uint32_t sum, Term term) {
    PUSH(rewrite->arena, rewrite->rise[term.counter], (Term){sum, term.amount});
    PUSH(rewrite->arena, rewrite->fall[term.counter], (Term){sum, -term.amount});
}

static Terms rewritten_effect(Rewrite *rewrite, Terms effect) {
    int64_t totals[LIMIT_COUNTERS];
    memset(totals, 0, rewrite->result->counters.count * sizeof *totals);
    EACH (term, effect) {
        Terms unit = (term->amount < 0 ? rewrite->fall : rewrite->rise)[term->counter];
        EACH (part, unit) {
            int64_t amount, *total = &totals[part->counter];
            rewrite->overflowed |=
                __builtin_mul_overflow(term->amount < 0 ? -term->amount : term->amount, part->amount, &amount) ||
                __builtin_add_overflow(*total, amount, total) || *total < -LIMIT_NUMBER;
        }
    }
    Terms result = {0};
    for (uint32_t counter = 0; counter < rewrite->result->counters.count; counter++)
        if (totals[counter])
            PUSH(rewrite->arena, result, (Term){counter, totals[counter]});
    return result;
}

static Expr *rewritten(Rewrite *rewrite, const Expr *expr) {
    Expr *copy = arena_copy(rewrite->arena, expr, sizeof *expr);
    if (expr->kind == EXPR_SEQUENCE || expr->kind == EXPR_CHOICE) {
        copy = expr_new(rewrite->arena, expr->kind, expr->span);
        copy->precedence = expr->precedence;
        EACH (item, expr->items) {
            Expr *part = rewritten(rewrite, *item);
            if (expr->kind == EXPR_CHOICE || part->kind != EXPR_EFFECT || part->effect.count)
                expr_append(rewrite->arena, copy, part);
        }
    } else if (expr->kind == EXPR_REPEAT) {
        copy->repeat.item = rewritten(rewrite, expr->repeat.item);
        copy->repeat.is_counted = false; // its turns may now change other counters, and upwards
    } else if (expr->kind == EXPR_EFFECT) {
        copy->effect = rewritten_effect(rewrite, expr->effect);
    } else if (expr->kind == EXPR_FIELD) {
        copy->field.counter = rewrite->rise[expr->field.counter].items[0].counter;
    }
    return copy;
}

// A number field can only add its value, once, to one counter.
static bool fields_survive(const Rewrite *rewrite, const Expr *expr) {
    if (expr->kind == EXPR_SEQUENCE || expr->kind == EXPR_CHOICE)
        EACH (item, expr->items)
            if (!fields_survive(rewrite, *item))
                return false;
    if (expr->kind == EXPR_FIELD)
        return rewrite->rise[expr->field.counter].count == 1 && rewrite->rise[expr->field.counter].items[0].amount == 1;
    return expr->kind != EXPR_REPEAT || fields_survive(rewrite, expr->repeat.item);
}

static bool all_fields_survive(const Rewrite *rewrite, const Spec *grammar) {
    EACH (rule, grammar->rules)
        if (!fields_survive(rewrite, rule->body))
            return false;
    return true;
}

static bool counters_fit(Job *job, const Spec *grammar, size_t needed) {
    if (needed > LIMIT_COUNTERS)
        report_error(job, grammar->rules.items[grammar->start].span,
                     "each condition needs a pair of counters, which passes the limit of %d counters", LIMIT_COUNTERS);
    return needed <= LIMIT_COUNTERS;
}

static Spec *rewrite_rules(Rewrite *rewrite, const Spec *grammar) {
    if (!all_fields_survive(rewrite, grammar)) {
        const Grammar *digits = simplified_grammar(rewrite->job, grammar);
        grammar = digits ? grammar_to_spec(rewrite->arena, digits) : NULL;
        if (!grammar)
            return NULL;
    }
    rewrite->result->start = grammar->start;
    rewrite->result->precedences = grammar->precedences;
    EACH (rule, grammar->rules) {
        PUSH(rewrite->arena, rewrite->result->rules,
             (Rule){rule->name, rule->span, .body = rewritten(rewrite, rule->body)});
        if (rewrite->overflowed) {
            report_error(rewrite->job, rule->span, "in rule '%s', a new effect passes the limit of 2^63 - 1",
                         rule->name);
            return NULL;
        }
    }
    return rewrite->result;
}

static Spec *with_same_rules(Arena *arena, const Spec *grammar) {
    Spec *copy = arena_copy(arena, grammar, sizeof *grammar);
    copy->kind = KIND_Z;
    return copy;
}

static bool is_paired(const Spec *grammar) {
    return grammar->kind == KIND_CFGC || grammar->kind == KIND_ULGC;
}

// Gives n back its name after a round trip through n_up and n_down.
static const char *name_of_difference(Arena *arena, const char *first) {
    size_t length = strlen(first), stem = length - strlen("_up");
    return length > strlen("_up") && !strcmp(first + stem, "_up") ? arena_copy(arena, first, stem) : first;
}

const Spec *with_integer_counters(Job *job, const Spec *grammar) {
    Spec *plain = with_same_rules(job->arena, grammar);
    if (!is_paired(grammar))
        return plain;
    Rewrite rewrite = begin_rewrite(job, grammar);
    for (uint32_t first = 0; first < grammar->counters.count; first += 2) {
        const Counter *counter = &grammar->counters.items[first];
        uint32_t difference = add_counter(&rewrite, name_of_difference(job->arena, counter->name), NULL, counter->span);
        add_to_sum(&rewrite, difference, (Term){first, 1});
        add_to_sum(&rewrite, difference, (Term){first + 1, -1});
    }
    if (!spec_has_scopes(grammar) && all_fields_survive(&rewrite, grammar))
        return rewrite_rules(&rewrite, grammar);
    plain->requirements = spec_conditions(job->arena, grammar);
    return plain;
}

static Expr *adding(Arena *arena, uint32_t counter, int64_t amount) {
    Terms effect = {0};
    PUSH(arena, effect, (Term){counter, amount});
    return expr_effect(arena, effect);
}

static Expr *adding_often(Arena *arena, uint32_t counter, int64_t amount, uint64_t least) {
    return expr_repeat(arena, adding(arena, counter, amount), least, UNBOUNDED);
}

// Adds to `choice` a way to take any number from `low` to `high` off the sum.
static void add_range(Rewrite *rewrite, Expr *choice, uint32_t sum, int64_t low, int64_t high) {
    if (low > high)
        return;
    Arena *arena = rewrite->arena;
    Expr *range = expr_new(arena, EXPR_SEQUENCE, choice->span);
    if (low)
        expr_append(arena, range, adding(arena, sum, -low));
    if (high - low > SHORT_RANGE) {
        uint32_t used = add_counter(rewrite, rewrite->result->counters.items[sum].name, "range", choice->span);
        Expr *step = adding(arena, sum, -1);
        PUSH(arena, step->effect, (Term){used, 1});
        expr_append(arena, range, expr_repeat(arena, step, 0, UNBOUNDED));
        expr_append(arena, range, adding_often(arena, used, 1, 0));
        expr_append(arena, range, adding(arena, used, low - high));
    } else if (high > low) {
        expr_append(arena, range, expr_repeat(arena, adding(arena, sum, -1), 0, (uint64_t)(high - low)));
    }
    expr_append(arena, choice, range);
}

static void settle_remainder(Rewrite *rewrite, Expr *settling, uint32_t sum, const Condition *condition) {
    int64_t top = condition->modulus - 1, constant = condition->constant;
    Expr *choice = expr_new(rewrite->arena, EXPR_CHOICE, condition->span);
    if (allows_less(condition->relation))
        add_range(rewrite, choice, sum, 0, constant > top ? top : constant - 1);
    if (allows_equal(condition->relation) && constant >= 0 && constant <= top)
        add_range(rewrite, choice, sum, constant, constant);
    if (allows_more(condition->relation) && constant < top)
        add_range(rewrite, choice, sum, constant < 0 ? 0 : constant + 1, top);
    if (choice->items.count != 1 || choice->items.items[0]->items.count)
        expr_append(rewrite->arena, settling, choice);
    expr_append(rewrite->arena, settling, adding_often(rewrite->arena, sum, condition->modulus, 0));
    expr_append(rewrite->arena, settling, adding_often(rewrite->arena, sum, -condition->modulus, 0));
}

static void settle_comparison(Arena *arena, Expr *settling, uint32_t sum, const Condition *condition) {
    if (condition->constant)
        expr_append(arena, settling, adding(arena, sum, -condition->constant));
    Expr *choice = expr_new(arena, EXPR_CHOICE, condition->span);
    if (allows_less(condition->relation))
        expr_append(arena, choice, adding_often(arena, sum, 1, !allows_equal(condition->relation)));
    if (allows_more(condition->relation))
        expr_append(arena, choice, adding_often(arena, sum, -1, !allows_equal(condition->relation)));
    if (choice->items.count)
        expr_append(arena, settling, choice);
}

static void add_start_rule(Arena *arena, Spec *grammar, Expr *settling) {
    Names names = {.taken.arena = arena};
    EACH (rule, grammar->rules)
        names_reserve(&names, rule->name);
    Rule old = grammar->rules.items[grammar->start];
    expr_append(arena, settling, expr_name(arena, grammar->start));
    grammar->start = spec_add_rule(arena, grammar, names_fresh(&names, old.name, "checked"), old.span);
    expr_append(arena, grammar->rules.items[grammar->start].body, settling);
}

// The result's counters all end at zero.
static const Spec *without_requirements(Job *job, const Spec *grammar) {
    Conditions conditions = spec_conditions(job->arena, grammar);
    if (!counters_fit(job, grammar, 2 * conditions.count))
        return NULL;
    Rewrite rewrite = begin_rewrite(job, grammar);
    Expr *settling = expr_new(job->arena, EXPR_SEQUENCE, (Span){0});
    EACH (condition, conditions) {
        bool is_one_counter = condition->sum.count == 1;
        const char *name = is_one_counter ? grammar->counters.items[condition->sum.items[0].counter].name : "sum";
        uint32_t sum = add_counter(&rewrite, name, NULL, condition->span);
        EACH (term, condition->sum)
            add_to_sum(&rewrite, sum, *term);
        if (condition->modulus)
            settle_remainder(&rewrite, settling, sum, condition);
        else
            settle_comparison(job->arena, settling, sum, condition);
    }
    if (!counters_fit(job, grammar, 2 * rewrite.result->counters.count) || !rewrite_rules(&rewrite, grammar))
        return NULL;
    if (settling->items.count)
        add_start_rule(job->arena, rewrite.result, settling);
    return rewrite.result;
}

Spec *with_paired_counters(Job *job, const Spec *grammar) {
    if (is_paired(grammar))
        return with_same_rules(job->arena, grammar);
    grammar = without_requirements(job, grammar);
    if (!grammar)
        return NULL;
    Rewrite rewrite = begin_rewrite(job, grammar);
    for (uint32_t i = 0; i < grammar->counters.count; i++) {
        const Counter *counter = &grammar->counters.items[i];
        uint32_t up = add_counter(&rewrite, counter->name, "up", counter->span);
        uint32_t down = add_counter(&rewrite, counter->name, "down", counter->span);
        PUSH(job->arena, rewrite.rise[i], (Term){up, 1});
        PUSH(job->arena, rewrite.fall[i], (Term){down, 1});
    }
    return rewrite_rules(&rewrite, grammar);
}
