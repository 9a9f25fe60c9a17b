// Enforces %turns. The stack starts empty, so it rises first, and it is falling after an odd number of turns.
// A small bound is counted in the states, which leads to an ultralinear grammar. A large one gets a counter.
#include "base/limits.h"
#include "machine/steps/product.h"
#include "machine/steps/steps.h"

static uint32_t state_after(Product *product, uint32_t state, uint32_t turns) {
    return product_state(product, (uint32_t[]){state, turns}, 2, NULL);
}

const Spec *count_turns_in_states(Job *job, const Spec *spec) {
    Product product;
    product_begin(&product, job, spec);
    product.machine->turns = UNBOUNDED;
    for (uint32_t state = state_after(&product, spec->machine->start, 0); product_next(&product, &state);) {
        const uint32_t *key = product_key(&product, state);
        EACH_TARGET (index, product.moves, key[0]) {
            const Move *move = &spec->machine->moves.items[*index];
            uint32_t turns = key[1] + turns_stack(move, key[1] & 1);
            if (turns <= spec->machine->turns)
                product_move(&product, *move, state, state_after(&product, move->to, turns));
        }
    }
    return product_end(&product, "counting %turns in the states");
}

static uint32_t add_turn_counter(Arena *arena, Spec *spec, uint64_t most) {
    spec->requirements = spec_conditions(arena, spec);
    if (spec->machine->counter_mode == COUNTERS_MONOTONIC)
        spec->machine->counter_mode = COUNTERS_INTEGER;
    Names names = {.taken.arena = arena};
    EACH (counter, spec->counters)
        names_reserve(&names, counter->name);
    uint32_t counter = (uint32_t)spec->counters.count;
    PUSH(arena, spec->counters, (Counter){.name = names_fresh(&names, "turns", NULL), .scope = NONE});
    Condition bound = {.relation = REL_AT_MOST, .constant = most < LIMIT_NUMBER ? (int64_t)most : LIMIT_NUMBER};
    PUSH(arena, bound.sum, (Term){counter, 1});
    PUSH(arena, spec->requirements, bound);
    return counter;
}

const Spec *count_turns_in_counter(Job *job, const Spec *spec) {
    if (spec->counters.count == LIMIT_COUNTERS)
        return count_turns_in_states(job, spec);
    Product product;
    product_begin(&product, job, spec);
    product.machine->turns = UNBOUNDED;
    uint32_t counter = add_turn_counter(job->arena, product.spec, spec->machine->turns);
    for (uint32_t state = state_after(&product, spec->machine->start, 0); product_next(&product, &state);) {
        const uint32_t *key = product_key(&product, state);
        EACH_TARGET (index, product.moves, key[0]) {
            Move move = spec->machine->moves.items[*index];
            bool turns = turns_stack(&move, key[1]);
            move.effect.capacity = move.effect.count;
            if (turns)
                PUSH(job->arena, move.effect, (Term){counter, 1});
            product_move(&product, move, state, state_after(&product, move.to, key[1] ^ turns));
        }
    }
    return product_end(&product, "counting %turns");
}
