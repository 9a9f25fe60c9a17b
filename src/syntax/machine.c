#include "syntax/machine.h"

bool has_free_head(const Machine *machine) {
    return machine->head_reversals.count == 1 && machine->head_reversals.items->number == UNBOUNDED;
}

Bound reversals_as_bound(Arena *arena, const Machine *machine) {
    return machine->growing_reversals.count ? machine->growing_reversals : constant_bound(arena, machine->reversals);
}

const char *reason_to_simulate(const Spec *spec) {
    const Machine *machine = spec->machine;
    return !machine                           ? NULL
           : has_free_head(machine)           ? "%two-way and no bound"
           : !spec->counters.count            ? NULL
           : machine->growing_reversals.count ? "%reversals that grows"
           : machine->max_count.count         ? "%max-count"
                                              : NULL;
}
