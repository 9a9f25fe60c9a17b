/* Growing arrays of rows of one size, and sets of such rows. A row is a struct with words after it. */
#pragma once

#include "runtime/core/task.h"

typedef struct {
    unsigned char *bytes;
    size_t count, capacity;
} zg_rows;

typedef struct {
    zg_rows rows;
    uint32_t *slots;
    size_t slot_count, slot_capacity;
} zg_row_set;

/* The address lasts until the next addition. */
ZG_INLINE void *zg_row_at(const zg_rows *rows, size_t size, size_t index) {
    return rows->bytes + index * size;
}

/* The new row starts with `head`, and the caller fills in the rest. NULL where memory runs out. */
ZG_INTERNAL void *zg_add_row(zg_task *task, zg_rows *rows, size_t size, const void *head, size_t head_size);
/* Takes the last row back if an earlier one is equal from `key_start` on. Returns the index of the first such row, plus
   one; or 0 where memory runs out. */
ZG_INTERNAL uint32_t zg_unite_last_row(zg_task *task, zg_row_set *set, size_t size, size_t key_start);
