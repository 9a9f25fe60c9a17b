// A grammar as linear equations in how often each alternative is used. A variable with one rewrite gets no unknown:
// it is folded into those that name it.
#pragma once

#include "workbench/search/binary_form.h"

// A row says what using something once brings with it: how many occurrences of each choice, how much of each sum,
// how many occurrences of each sum's scope, and how many symbols.
typedef struct {
    uint32_t rewrite, choice;
    const int64_t *row;
    Indexes children; // the choices with an entry in the row
    // A ladder is a run of columns that differ only by equal steps in the sums, as the digits of a number field do.
    // However long, it takes two unknowns: its uses, and the steps that they climb in all.
    uint32_t rungs;   // the columns in the ladder that this one starts, 1 for a lone column, and 0 further up
    uint32_t unknown; // the first of its own, unless further up
} Column;

typedef struct {
    const BinaryForm *form;
    uint32_t *only_rewrite; // by variable; NONE for a choice
    uint32_t *choice_of;    // by variable
    Indexes choices;        // variables
    VEC(Column) all;
    Graph of_choice;
    size_t unknown_count;
    Column root;                          // the start symbol
    size_t sums_at, scopes_at, length_at; // places in a row
    bool is_partial;                      // an alternative was left out because its row overflows
} Columns;

// With `shortest_only`, what does not count always takes its shortest derivation. Null when the budget is stopped.
const Columns *columns_of(const BinaryForm *form, bool shortest_only, Budget *budget);

// Builds a random tree that uses each column as often as `uses` says, which must be balanced and connected.
// With `word_only` it leaves out what can't show in the word, however large.
bool columns_assemble(const Columns *columns, const int64_t *uses, bool word_only, uint64_t *random, Budget *budget,
                      Derivation *derivation);
