/* Working memory, from the caller's workspace or else from the heap, within the task's limit. A failure stops the
   task and gives NULL. All of it goes at once with zg_release_all, so no error path has anything to clean up. */
#pragma once

#include "runtime/core/task.h"

ZG_INTERNAL void *zg_carve(zg_task *task, size_t size);              /* kept to the end */
ZG_INTERNAL void *zg_take(zg_task *task, size_t count, size_t size); /* the same, zeroed */
ZG_INTERNAL void *zg_allocate(zg_task *task, size_t size);           /* not zeroed, and may be given back */
ZG_INTERNAL void zg_give_back(zg_task *task, void *memory, size_t size);
/* Doubles an array from zg_allocate, or starts one. On failure the array and its capacity stay as they were. */
ZG_INTERNAL void *zg_grow(zg_task *task, void *items, size_t *capacity, size_t size);
ZG_INTERNAL void zg_release_all(zg_task *task);

#if ZG_HAS_HEAP
/* The caller's allocator or the C library's, outside all accounting. */
ZG_INTERNAL void *zg_heap_allocate(const recog_options *options, size_t size);
ZG_INTERNAL void zg_heap_release(const recog_options *options, void *block);
#endif
#if ZG_HAS_HASHING

#define ZG_ODD_MIX UINT64_C(0x9E3779B97F4A7C15) /* for hashing */

/* Makes room for so many slots of a hash table, all free. On failure the table stays as it was. */
ZG_INTERNAL bool zg_clear_slots(zg_task *task, uint32_t **slots, size_t *capacity, size_t count);
#endif
