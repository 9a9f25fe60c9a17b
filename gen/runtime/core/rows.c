#include "runtime/core/rows.h"

#include "runtime/core/memory.h"

#define ZG_MOST_ROWS ZG_SIZE_WITHIN(0x40000000, 4) /* so that twice an index fits 32 bits */

enum { ZG_FIRST_ROW_SLOTS = 16 };

ZG_INTERNAL void *zg_add_row(zg_task *task, zg_rows *rows, size_t size, const void *head, size_t head_size) {
    if (rows->count == rows->capacity) {
        void *grown = rows->count < ZG_MOST_ROWS ? zg_grow(task, rows->bytes, &rows->capacity, size) : NULL;
        if (!grown) {
            zg_stop(task, RECOG_TOO_LARGE, RECOG_REASON_TOO_LONG);
            return NULL;
        }
        rows->bytes = (unsigned char *)grown;
    }
    return memcpy(zg_row_at(rows, size, rows->count++), head, head_size);
}

/* The slot that has a row equal to this one, or the free one where it belongs. */
static uint32_t *slot_for_row(const zg_row_set *set, size_t size, size_t key_start, size_t index) {
    const unsigned char *key = (const unsigned char *)zg_row_at(&set->rows, size, index) + key_start;
    uint64_t hash = 0, word;
    for (size_t at = 0; at < size - key_start; at += sizeof word) {
        memcpy(&word, key + at, sizeof word);
        hash = (hash ^ hash >> 32 ^ word) * ZG_ODD_MIX;
    }
    for (size_t place = (size_t)(hash >> 32);; place++) {
        uint32_t *slot = &set->slots[place & (set->slot_count - 1)];
        if (!*slot ||
            !memcmp((const unsigned char *)zg_row_at(&set->rows, size, *slot - 1) + key_start, key, size - key_start))
            return slot;
    }
}

/* The table starts small again whenever the set does, so a large set does not slow those that follow. */
static bool rehash_rows(zg_task *task, zg_row_set *set, size_t size, size_t key_start) {
    size_t count = set->rows.count == 1 ? (size_t)ZG_FIRST_ROW_SLOTS : 2 * set->slot_count;
    if (!zg_clear_slots(task, &set->slots, &set->slot_capacity, count))
        return false;
    set->slot_count = count;
    for (size_t i = 0; i + 1 < set->rows.count; i++)
        *slot_for_row(set, size, key_start, i) = (uint32_t)i + 1;
    return true;
}

ZG_INTERNAL uint32_t zg_unite_last_row(zg_task *task, zg_row_set *set, size_t size, size_t key_start) {
    size_t count = set->rows.count;
    if ((count == 1 || 2 * count > set->slot_count) && !rehash_rows(task, set, size, key_start))
        return 0;
    uint32_t *slot = slot_for_row(set, size, key_start, count - 1);
    if (*slot)
        set->rows.count--;
    else
        *slot = (uint32_t)count;
    return *slot;
}
