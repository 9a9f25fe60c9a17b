// Members through given rewrites, where chance does not meet the counters. One more sum counts the uses of those
// rewrites, and the searches of `empty` and `sample` do the rest.
#pragma once

#include "workbench/search/word.h"

typedef VEC(Shape) Shapes;

// Adds the shape of a short member, and up to `more` others, which may repeat. They lie in the budget's arena.
Answer solve_through(const BinaryForm *form, Indexes rewrites, uint64_t more, uint64_t *random, Budget *budget,
                     Shapes *shapes);
