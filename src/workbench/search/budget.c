#include "workbench/search/budget.h"

static const char timed_out[] = "isl ran out of time; raise --steps";

bool budget_stop(Budget *budget, const char *reason) {
    if (!budget->stopped)
        budget->stopped = reason;
    return false;
}

void budget_time_out(Budget *budget) {
    budget->stopped = timed_out;
}

void budget_resume(Budget *budget) {
    if (budget->stopped != timed_out)
        budget->stopped = NULL;
}

bool budget_has_room(Budget *budget, uint64_t count, size_t size) {
    size_t held = budget->arena->size;
    if (held > budget->memory || count > (budget->memory - held) / size)
        return budget_stop(budget, "out of memory; raise --memory");
    return !budget->stopped;
}

bool budget_spend(Budget *budget, uint64_t steps) {
    if (steps > budget->steps)
        return budget_stop(budget, "out of steps; raise --steps");
    budget->steps -= steps;
    return budget->arena->size > budget->memory ? budget_has_room(budget, 1, 1) : !budget->stopped;
}

Budget budget_lend(Budget *budget, unsigned parts, Arena *arena) {
    size_t held = least_of(budget->arena->size, budget->memory);
    Budget attempt = {budget->steps / parts, budget->memory - held, arena, budget->stopped};
    budget->steps -= attempt.steps;
    return attempt;
}

void budget_settle(Budget *budget, Budget *attempt) {
    budget->steps += attempt->steps;
    attempt->steps = 0;
    if (attempt->stopped == timed_out)
        budget_time_out(budget);
    arena_free(attempt->arena);
}

// SplitMix64.
uint64_t random_below(uint64_t *state, uint64_t bound) {
    uint64_t bits = *state += 0x9E3779B97F4A7C15U;
    bits = (bits ^ bits >> 30) * 0xBF58476D1CE4E5B9U;
    bits = (bits ^ bits >> 27) * 0x94D049BB133111EBU;
    return (bits ^ bits >> 31) % bound;
}
