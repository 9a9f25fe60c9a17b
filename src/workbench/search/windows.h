// Interval analysis by length. A window bounds the sums that a variable of some length may have in a member of the
// language, given what the rest of the member can make up for. So a length field can't claim more than there is room
// for.
#pragma once

#include "workbench/search/binary_form.h"

// A cell is a variable with a length. A variable's cells are numbered in a row, from its shortest length.
typedef struct {
    const BinaryForm *form;
    uint64_t longest;
    uint64_t *first_cell; // by variable, and one more
} Cells;

bool cells_lay_out(Cells *cells, const BinaryForm *form, uint64_t longest, Budget *budget);
uint32_t cell_of(const Cells *cells, uint32_t variable, uint64_t length); // NONE when it can't have that length

typedef struct {
    Cells cells;
    // For the variables that count: an interval for each sum, or null where no member has it.
    Interval **of_cell, **of_variable;
    bool *rewrite_is_used;
} Windows;

// For the members with a length from `shortest` to `longest`. Null when the budget is stopped.
const Windows *windows_find(const BinaryForm *form, uint64_t shortest, uint64_t longest, Budget *budget);
