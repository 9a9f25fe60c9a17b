#include "syntax/conditions.h"

bool allows_less(Relation relation) {
    return relation == REL_LESS || relation == REL_AT_MOST || relation == REL_UNEQUAL;
}

bool allows_equal(Relation relation) {
    return relation == REL_EQUAL || relation == REL_AT_MOST || relation == REL_AT_LEAST;
}

bool allows_more(Relation relation) {
    return relation == REL_GREATER || relation == REL_AT_LEAST || relation == REL_UNEQUAL;
}

static __int128 remainder_of_sum(const Condition *condition, const __int128 *values) {
    __int128 sum = 0, modulus = condition->modulus;
    EACH (term, condition->sum)
        sum = (sum + values[term->counter] % modulus * term->amount) % modulus;
    return sum < 0 ? sum + modulus : sum;
}

bool condition_sum(const Condition *condition, const __int128 *values, __int128 *sum) {
    if (condition->modulus) {
        *sum = remainder_of_sum(condition, values);
        return true;
    }
    bool overflowed = false;
    *sum = 0;
    EACH (term, condition->sum) {
        __int128 product;
        overflowed |= __builtin_mul_overflow(values[term->counter], (__int128)term->amount, &product);
        overflowed |= __builtin_add_overflow(*sum, product, sum);
    }
    return !overflowed;
}

bool condition_allows(const Condition *condition, __int128 sum) {
    if (sum == condition->constant)
        return allows_equal(condition->relation);
    return sum < condition->constant ? allows_less(condition->relation) : allows_more(condition->relation);
}
