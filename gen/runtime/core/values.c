#include "runtime/core/values.h"

#if ZG_HAS_SUMS
ZG_INTERNAL bool zg_add_multiple(zg_task *task, int64_t *value, const int64_t *unit, int64_t count) {
    int64_t product;
    for (size_t i = 0; i < ZG_GRAMMAR(task)->counters.count; i++)
        if (unit[i] && (!zg_multiply(task, unit[i], count, &product) || !zg_add(task, value[i], product, &value[i])))
            return false;
    return true;
}
#endif

static bool is_related(int64_t relation, int64_t sum, int64_t bound) {
    switch (relation) {
    case ZG_EQUAL:
        return sum == bound;
    case ZG_UNEQUAL:
        return sum != bound;
    case ZG_LESS:
        return sum < bound;
    case ZG_AT_MOST:
        return sum <= bound;
    case ZG_GREATER:
        return sum > bound;
    default:
        return sum >= bound;
    }
}

static bool passes_test(zg_task *task, const zg_test *test, int64_t *variables, int64_t *left_side) {
    const zg_term *terms = ZG_GRAMMAR(task)->counters.terms;
    int64_t sum = test->offset, product;
    for (int64_t i = test->first_term; i < test->end_term; i++)
        if (!zg_multiply(task, variables[terms[i].variable], terms[i].coefficient, &product) ||
            !zg_add(task, sum, product, &sum))
            return false;
    if (test->relation != ZG_QUOTIENT) {
        *left_side = test->divisor ? zg_remainder(sum, test->divisor) : sum;
        return is_related(test->relation, *left_side, test->bound);
    }
    variables[test->bound] = sum / test->divisor - (sum % test->divisor < 0);
    return true;
}

static bool passes_clause(zg_task *task, size_t number, int64_t *variables) {
    const zg_counters *counters = &ZG_GRAMMAR(task)->counters;
    const zg_clause *clause = &counters->clauses[number];
    zg_miss miss = {ZG_ENDLESS, number, false};
    for (int64_t i = clause->first_test; i < clause->end_test; i++)
        if (!zg_steps(task, 1) || !passes_test(task, &counters->tests[i], variables, &miss.value)) {
            if (i < counters->text_count) {
                task->missed = counters->texts[i];
                task->miss = miss;
            }
            return false;
        }
    return true;
}

static void fill_variables(const zg_task *task, const int64_t *value, int64_t *variables) {
    const zg_counters *counters = &ZG_GRAMMAR(task)->counters;
    variables[0] = 0;
    zg_copy_words(variables, value, counters->count);
    zg_copy_words(variables + counters->count, task->letters, counters->letter_count);
}

#if ZG_HAS_NORMAL_FORM
ZG_INTERNAL bool zg_letters_pass(zg_task *task) {
    int64_t variables[ZG_MAX_VARIABLES];
    fill_variables(task, zg_effect(ZG_GRAMMAR(task), 0), variables);
    return passes_clause(task, 0, variables);
}
#endif

ZG_INTERNAL bool zg_leave_scope(zg_task *task, size_t clause, int64_t *value) {
    const zg_counters *counters = &ZG_GRAMMAR(task)->counters;
    if (!counters->has_scopes || !passes_clause(task, clause, value))
        return false;
    for (uint32_t i = 0; i < counters->count; i++)
        if (counters->scope[i] == clause)
            value[i] = 0;
    return true;
}

ZG_INTERNAL bool zg_is_accepting(zg_task *task, const int64_t *value) {
    const zg_counters *counters = &ZG_GRAMMAR(task)->counters;
    int64_t variables[ZG_MAX_VARIABLES], periods = counters->has_periods ? value[counters->count] : 0;
    fill_variables(task, value, variables);
    if (!passes_clause(task, 0, variables))
        return false;
    for (uint32_t i = counters->first_accepting; i < counters->clause_count && zg_steps(task, 1); i++)
        if (!(counters->clauses[i].periods & ~periods) && passes_clause(task, i, variables))
            return true;
    return false;
}

#if ZG_HAS_SUMS
ZG_INTERNAL bool zg_any_accepting(zg_task *task, const int64_t *value) {
    const zg_grammar *grammar = ZG_GRAMMAR(task);
    if (!grammar->counters.has_bit_sets)
        return zg_is_accepting(task, value);
    int64_t member[ZG_MAX_WORDS];
    zg_copy_words(member, value, zg_words_before_bits(grammar));
    for (uint64_t bits = (uint64_t)value[zg_words_before_bits(grammar)]; bits; bits &= bits - 1) {
        member[0] = value[0] + zg_lowest_bit(bits);
        if (zg_is_accepting(task, member))
            return true;
    }
    return false;
}
#endif

ZG_INTERNAL bool zg_count_letter(zg_task *task, uint32_t class_id) {
    const zg_grammar *grammar = ZG_GRAMMAR(task);
    for (size_t i = 0; i < grammar->counters.letter_count; i++) {
        int64_t weight = grammar->counters.letter_weights[i * grammar->alphabet.class_count + class_id];
        if (!zg_add(task, task->letters[i], weight, &task->letters[i]))
            return false;
    }
    return true;
}
