// What a search may spend. Work is counted in steps, not seconds, so a command gives the same answer on any machine.
#pragma once

#include "base/arena.h"
#include "base/numbers.h"

#include <stdbool.h>
#include <stdint.h>

typedef enum { ANSWER_NO, ANSWER_YES, ANSWER_UNDECIDED } Answer;

typedef struct {
    uint64_t steps;      // left
    size_t memory;       // the most that `arena` may hold
    Arena *arena;        // where the search keeps its tables
    const char *stopped; // why it can't go on; null while it can
} Budget;

// Each returns false once the search is stopped, for whatever reason.
bool budget_spend(Budget *budget, uint64_t steps);
bool budget_has_room(Budget *budget, uint64_t count, size_t size);
bool budget_stop(Budget *budget, const char *reason);

// A clock has run out. That differs between machines, so no other search may answer instead: settling passes it on.
void budget_time_out(Budget *budget);
// Lets a stopped search go on, unless it has timed out.
void budget_resume(Budget *budget);

// A budget for an attempt that may fail: one part in `parts` of the steps left, and an arena of its own.
Budget budget_lend(Budget *budget, unsigned parts, Arena *arena);
// Frees the attempt's arena, and takes back the steps that it did not use.
void budget_settle(Budget *budget, Budget *attempt);

// A seeded number from 0 up to, but without, `bound`.
uint64_t random_below(uint64_t *state, uint64_t bound);
