#include "normal/counters.h"

#include "syntax/print.h"

Counters counters_as_declared(Arena *arena, const Spec *spec) {
    size_t count = spec->counters.count;
    Counters counters = {.count = count,
                         .scope = NEW_ARRAY(arena, uint32_t, count),
                         .image = NEW_ARRAY(arena, Terms, count),
                         .conditions = spec_conditions(arena, spec)};
    for (uint32_t counter = 0; counter < count; counter++) {
        counters.scope[counter] = spec->counters.items[counter].scope;
        PUSH(arena, counters.image[counter], (Term){counter, 1});
    }
    counters.texts = NEW_ARRAY(arena, const char *, counters.conditions.count);
    for (size_t i = 0; i < counters.conditions.count; i++) {
        Text text = {.arena = arena};
        Condition *condition = &counters.conditions.items[i];
        print_condition(&text, spec, *condition);
        uint32_t scope = condition_scope(&counters, condition);
        if (scope != NONE)
            text_printf(&text, " in %s", spec->rules.items[scope].name);
        counters.texts[i] = text_string(&text);
    }
    return counters;
}

// Large coefficients could overflow a product where the plain counters would not.
static bool has_unit_coefficients(const Condition *condition) {
    EACH (term, condition->sum)
        if (term->amount < -1 || term->amount > 1)
            return false;
    return true;
}

Counters counters_fewest(Arena *arena, const Spec *spec) {
    Counters declared = counters_as_declared(arena, spec);
    Counters sums = {.scope = NEW_ARRAY(arena, uint32_t, declared.conditions.count),
                     .image = NEW_ARRAY(arena, Terms, declared.count),
                     .texts = declared.texts};
    Interner seen = {.arena = arena};
    EACH (condition, declared.conditions) {
        if (!has_unit_coefficients(condition))
            return declared;
        // The scope is part of the key for the sake of a sum whose terms cancel.
        int64_t *key = NEW_ARRAY(arena, int64_t, declared.count + 1);
        key[declared.count] = condition_scope(&declared, condition);
        EACH (term, condition->sum)
            key[term->counter] = term->amount;
        uint32_t sum = intern(&seen, key, (declared.count + 1) * sizeof *key);
        if (sum == sums.count) {
            sums.scope[sums.count++] = condition_scope(&declared, condition);
            EACH (term, condition->sum)
                PUSH(arena, sums.image[term->counter], (Term){sum, term->amount});
        }
        if (sums.count >= declared.count)
            return declared;
        Condition renamed = *condition;
        renamed.sum = (Terms){0};
        PUSH(arena, renamed.sum, (Term){sum, 1});
        PUSH(arena, sums.conditions, renamed);
    }
    return sums;
}

bool counters_vector(const Counters *counters, Terms effect, int64_t *vector) {
    bool fits = true;
    for (size_t i = 0; i < counters->count; i++)
        vector[i] = 0;
    EACH (term, effect)
        EACH (image, counters->image[term->counter]) {
            int64_t *sum = &vector[image->counter];
            fits &= !__builtin_add_overflow(*sum, term->amount * image->amount, sum) && *sum != INT64_MIN;
        }
    return fits;
}

uint32_t condition_scope(const Counters *counters, const Condition *condition) {
    return condition->sum.count ? counters->scope[condition->sum.items[0].counter] : NONE;
}
