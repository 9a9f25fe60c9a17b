// A counter with many reversals would need as many new counters. Where it is the only one and the stack is free, it
// can be the stack's height instead: a zero test is `bottom`, and a reversal is a turn.
#include "machine/steps/product.h"
#include "machine/steps/steps.h"

enum { LARGEST_STEP = 16 };

bool counter_fits_on_stack(const Spec *spec) {
    EACH (move, spec->machine->moves) {
        int64_t amount = move->effect.count ? move->effect.items[0].amount : 0;
        if (move->push.count || move->pop.count || amount > LARGEST_STEP || amount < -LARGEST_STEP)
            return false;
    }
    return spec->counters.count == 1 && !spec->machine->pattern;
}

static Move as_stack_move(Move move, uint32_t *units) {
    int64_t amount = move.effect.count ? move.effect.items[0].amount : 0;
    int64_t popped = amount < 0 ? -amount : 0;
    move.needs_bottom = false; // which always held, as nothing was pushed
    EACH (test, move.tests) {
        move.needs_bottom |= test->is_zero;
        if (!test->is_zero && !popped)
            popped = 1;
    }
    move.tests.count = 0;
    move.pop = (Indexes){units, (size_t)popped, (size_t)popped};
    move.push = (Indexes){units, (size_t)(popped + amount), (size_t)(popped + amount)};
    move.effect = (Terms){0};
    return move;
}

const Spec *move_counter_to_stack(Job *job, const Spec *spec) {
    Spec *result = machine_copy(job->arena, spec);
    Machine *machine = result->machine;
    result->counters.count = 0;
    machine->counter_mode = COUNTERS_INTEGER;
    machine->turns = machine->reversals;
    machine->stack_symbols.count = machine->stack_symbols.capacity = machine->moves.count = machine->moves.capacity = 0;
    PUSH(job->arena, machine->stack_symbols, spec->counters.items[0].name);
    uint32_t *units = NEW_ARRAY(job->arena, uint32_t, LARGEST_STEP + 1);
    EACH (move, spec->machine->moves)
        PUSH(job->arena, machine->moves, as_stack_move(*move, units));
    return result;
}
