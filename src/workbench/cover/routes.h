// Random derivations through a given rewrite: a way up from it to the start, and a tree below each name beside that
// way. It is quick because it heeds no counter, and only checks them afterwards.
#pragma once

#include "workbench/search/binary_form.h"

typedef struct Routes Routes;
Routes *routes_new(Arena *arena, const BinaryForm *form);

// Takes one of the rewrites. `slack` is about how many symbols each part may have beyond its fewest.
// False when the derivation misses the counters, or the budget is stopped. It lies in the budget's arena.
bool routes_draw(const Routes *routes, Indexes rewrites, uint64_t slack, uint64_t *random, Budget *budget,
                 Derivation *derivation);

// The slack for the n-th try at one alternative: none at first, and then a mix in which small ones are common.
uint64_t slack_for_try(uint64_t number, uint64_t *random);

// Appends a shortest derivation, counters aside. False when the budget is stopped.
bool derive_shortest(const BinaryForm *form, uint32_t variable, Budget *budget, Derivation *derivation);
