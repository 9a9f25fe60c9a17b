#include "tables/cells.h"

#include "base/refine.h"

enum { MOST_TRIES = 3000 }; // among the gaps, before a row goes near the end

typedef struct {
    Arena *arena;
    Cells cells;
    VEC(bool) is_start;
    size_t first_gap, used;
} Packer;

static void extend(Packer *packer, size_t size) {
    while (packer->cells.count < size) {
        PUSH(packer->arena, packer->cells, (Cell){0});
        PUSH(packer->arena, packer->is_start, false);
    }
}

static bool fits(const Packer *packer, size_t start, Cells row) {
    EACH (cell, row)
        if (packer->cells.items[start + cell->column].move)
            return false;
    return !packer->is_start.items[start];
}

static uint32_t place_row(Packer *packer, Cells row, size_t start) {
    size_t first = row.count ? row.items[0].column : 0, span = row.count ? row.items[row.count - 1].column + 1 : 1;
    if (start + first < packer->first_gap)
        start = packer->first_gap - first;
    for (size_t tries = 0; extend(packer, start + span), !fits(packer, start, row); start++)
        if (++tries == MOST_TRIES && start + span + MOST_TRIES < packer->used)
            start = packer->used - span - MOST_TRIES;
    packer->is_start.items[start] = true;
    EACH (cell, row)
        packer->cells.items[start + cell->column] = *cell;
    packer->used = start + span > packer->used ? start + span : packer->used;
    while (packer->first_gap < packer->used && packer->cells.items[packer->first_gap].move)
        packer->first_gap++;
    return (uint32_t)start;
}

static Cells row_at(const Interner *rows, uint32_t number) {
    return (Cells){(Cell *)interned(rows, number), rows->keys.items[number].size / sizeof(Cell), 0};
}

typedef struct {
    uint32_t shortness, shape, row;
} Turn;

// The longest rows go first, and the short ones fill their gaps. A row with the same columns as the one before it
// can't fit any earlier.
Cells pack_rows(Arena *arena, const Interner *rows, size_t column_count, uint32_t *start_of) {
    Arena scratch = {0};
    Packer packer = {.arena = arena};
    Interner shapes = {.arena = &scratch};
    Indexes columns = {0};
    VEC(Turn) order = {0};
    for (uint32_t i = 0; i < rows->keys.count; i++) {
        Cells row = row_at(rows, i);
        columns.count = 0;
        EACH (cell, row)
            PUSH(&scratch, columns, cell->column);
        PUSH(&scratch, order,
             (Turn){NONE - (uint32_t)row.count, intern(&shapes, columns.items, columns.count * sizeof(uint32_t)), i});
    }
    SORT_UNIQUE(order);
    EACH (turn, order) {
        size_t earliest = turn > order.items && turn[-1].shape == turn->shape ? start_of[turn[-1].row] : 0;
        start_of[turn->row] = place_row(&packer, row_at(rows, turn->row), earliest);
        extend(&packer, start_of[turn->row] + column_count);
    }
    arena_free(&scratch);
    return packer.cells;
}
