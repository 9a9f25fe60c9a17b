// Effects as the runtime's values, each under one number. They are summed and checked by the runtime's own code.
#include "runtime/core/values.h"
#include "tables/tables.h"

static uint32_t effect_id(Recognizer *recognizer, const int64_t *value) {
    return intern(&recognizer->effects, value, zg_words(&recognizer->grammar) * sizeof *value);
}

// Counters that the letters determine are left out.
static uint32_t effect_of_vector(Recognizer *recognizer, const int64_t *vector, uint64_t periods) {
    int64_t value[ZG_MAX_WORDS];
    size_t count = recognizer->grammar.counters.count;
    for (size_t i = 0; i < count; i++)
        value[i] = i < recognizer->carried.count ? vector[recognizer->carried.items[i]] : 0;
    if (recognizer->grammar.counters.has_periods)
        value[count++] = (int64_t)periods;
    value[count] = 1;
    return effect_id(recognizer, value);
}

uint32_t effect_of(Recognizer *recognizer, LinearSet set) {
    return effect_of_vector(recognizer, vector_at(recognizer->cnf->algebra, set.base),
                            recognizer->grammar.counters.has_periods ? recognizer->mask[set.periods] : 0);
}

uint32_t effect_of_terms(Recognizer *recognizer, Terms terms) {
    int64_t vector[ZG_MAX_COUNTERS];
    return counters_vector(&recognizer->counters, terms, vector) ? effect_of_vector(recognizer, vector, 0) : NONE;
}

uint32_t effect_of_turns(Recognizer *recognizer, TurnKind kind, int64_t turns) {
    int64_t value[ZG_MAX_WORDS];
    zg_copy_words(value, interned(&recognizer->effects, 0), zg_words(&recognizer->grammar));
    value[recognizer->turn_counters[kind].word] = turns;
    return effect_id(recognizer, value);
}

uint32_t effect_of_length(Recognizer *recognizer, uint32_t sized_counter) {
    return sized_counter ? effect_of_terms(recognizer, (Terms){&(Term){sized_counter - 1, -1}, 1, 1}) : 0;
}

uint32_t effect_sum(Recognizer *recognizer, uint32_t a, uint32_t b) {
    if (!a || !b || a == NONE || b == NONE)
        return a | b;
    int64_t sum[ZG_MAX_WORDS];
    zg_task task = {.grammar = &recognizer->grammar};
    sum[zg_words_before_bits(task.grammar)] = 1;
    bool fits = zg_add_values(&task, interned(&recognizer->effects, a), interned(&recognizer->effects, b), sum);
    return fits ? effect_id(recognizer, sum) : NONE;
}

bool effect_leaves_scope(Recognizer *recognizer, uint32_t clause, uint32_t *effect) {
    int64_t value[ZG_MAX_WORDS];
    zg_task task;
    zg_task_open(&task, &recognizer->grammar, NULL);
    zg_copy_words(value, interned(&recognizer->effects, *effect), zg_words(task.grammar));
    bool passes = zg_leave_scope(&task, clause, value);
    *effect = task.stopped ? NONE : effect_id(recognizer, value);
    return passes;
}
