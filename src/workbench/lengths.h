// For each variable and each length up to a limit, the tallies that it can have. From that table a member of a given
// length is drawn without a wrong turn. It is exact with scopes, and slow where a cell holds many tallies.
#pragma once

#include "workbench/binary_form.h"

typedef struct Lengths Lengths;

// For members with a length from `shortest` to `longest`. Null when the budget is stopped.
Lengths *lengths_new(const BinaryForm *grammar, uint64_t shortest, uint64_t longest, Budget *budget);

// Draws a member of that length, if there is one. The derivation, in `arena`, may leave out what reads nothing.
Answer lengths_draw(Lengths *lengths, uint64_t length, uint64_t *random, Arena *arena, Derivation *derivation);
