// What the counters must be for a way out of a state to be open. Where the guards of all the ways exclude one another,
// a test of a register chooses, and there is no conflict.
#pragma once

#include "automaton/automaton.h"

// One of the two is null.
typedef struct {
    const Reduction *reduction;
    const Transition *transition;
} Way;
typedef VEC(Way) Fork;

// The most added so far in the direction, as the bound says to reckon it, is at least the bound's `least`.
typedef struct {
    size_t direction;
    zg_bound bound;
} Check;
typedef VEC(Check) Guard; // all must hold

// The ways in a column, with the reductions first. A default reduction is there only if nothing else is.
Fork fork_on(Arena *arena, const Automaton *automaton, const LrState *state, uint32_t column);

Guard checks_in_row(Arena *arena, const Automaton *automaton, uint32_t row); // of Automaton.bounds, if it has any
Guard checks_before_push(Arena *arena, const Automaton *automaton, const LrState *state, const Transition *transition);
// On the value before the way is taken. The runtime finds the way closed wherever this fails.
Guard guard_of(Arena *arena, const Automaton *automaton, const LrState *state, Way way);

// Whether the check is on the top value alone. Only after a fork do global counters lie on the stack.
bool is_exact(const Automaton *automaton, const Check *check, bool may_fork);
bool guards_exclude(const Automaton *automaton, Guard a, Guard b, bool may_fork);

// Finds the first two ways in the column that may both be open. If no state has any without `may_fork`, nothing forks.
bool find_competing_ways(const Automaton *automaton, const LrState *state, uint32_t column, bool may_fork, Way ways[2]);
// In any column but those that it leaves to its prediction, whose forks have no state and so no guards.
bool has_conflict(const Automaton *automaton, const LrState *state, bool may_fork);
// Whether its one reduction is the only way on wherever that is open, so that no symbol need be seen.
bool ends_whatever_follows(const Automaton *automaton, const LrState *state, bool may_fork);
// Whether the input may end in the state, and may also go on in another way. A run for a prefix must then stop to ask.
bool may_end_or_go_on(const Automaton *automaton, const LrState *state);
Indexes forking_columns(Arena *arena, Transitions transitions);
bool has_fork(Transitions transitions);
