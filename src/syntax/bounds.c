#include "syntax/bounds.h"

#include "runtime/core/bounds.h"

Bound constant_bound(Arena *arena, uint64_t number) {
    Bound bound = {0};
    PUSH(arena, bound, (BoundStep){BOUND_NUMBER, number});
    return bound;
}

bool bound_grows(Bound bound) {
    EACH (step, bound)
        if (step->op == BOUND_LENGTH)
            return true;
    return false;
}

int64_t runtime_operation(BoundOp op) {
    static const int64_t operations[] = {
        [BOUND_NUMBER] = ZG_NUMBER, [BOUND_LENGTH] = ZG_LENGTH, [BOUND_ADD] = ZG_ADD,    [BOUND_MULTIPLY] = ZG_MULTIPLY,
        [BOUND_POWER] = ZG_POWER,   [BOUND_SQRT] = ZG_SQRT,     [BOUND_LEAST] = ZG_LEAST};
    return operations[op];
}

uint64_t value_of_constant(Arena *arena, Bound bound) {
    zg_bound_step *steps = NEW_ARRAY(arena, zg_bound_step, bound.count);
    for (size_t i = 0; i < bound.count; i++)
        steps[i] = (zg_bound_step){runtime_operation(bound.items[i].op), (int64_t)bound.items[i].number};
    bool is_exact = true;
    uint64_t value = zg_bound_for(steps, bound.count, 0, &is_exact);
    return is_exact ? value : UINT64_MAX;
}
