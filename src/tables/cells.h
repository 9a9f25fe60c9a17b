// Lays sparse rows over one another in one array, as Yacc does. Equal rows share their place.
#pragma once

#include "base/intern.h"
#include "runtime/core/tables.h"

typedef struct {
    uint32_t column, move;
} Cell;
typedef VEC(Cell) Cells;

// Each key of `rows` is a row's cells, by rising column. Fills in where each starts, which no two have alike.
// Any row can be looked up in any of the columns without leaving the array.
Cells pack_rows(Arena *arena, const Interner *rows, size_t column_count, uint32_t *start_of);
