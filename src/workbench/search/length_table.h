// For each variable and each length up to a limit, the tallies that it can have. From that table a member of a given
// length is drawn without a wrong turn. It is exact with scopes, and slow where a cell holds many tallies.
#pragma once

#include "workbench/search/binary_form.h"

typedef struct LengthTable LengthTable;

// For members with a length from `shortest` to `longest`. Null when the budget is stopped.
// A narrow table keeps only the first few tallies of what can be long, such as a counted list. It is far
// quicker to fill, and undecided where it has no member.
LengthTable *length_table_new(const BinaryForm *form, uint64_t shortest, uint64_t longest, bool is_narrow,
                              Budget *budget);

// Draws a member of that length, if there is one. The derivation, in `arena`, may leave out what reads nothing.
Answer length_table_draw(LengthTable *table, uint64_t length, uint64_t *random, Arena *arena, Derivation *derivation);
