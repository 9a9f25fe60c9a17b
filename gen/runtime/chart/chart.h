/* The chart engine: CYK with a row of bits for each name and start, one bit for each end. A rule joins whole rows.
   Counters come second, and only for the spans that lie in a derivation of the whole input. */
#pragma once

#include "runtime/core/input.h"
#include "runtime/core/vectors.h"

enum { ZG_LANES = 8, ZG_BLOCK_BITS = 64 * ZG_LANES }; /* rows come in blocks of so many words, and bits */

typedef void zg_row_joiner(uint64_t *into, const uint64_t *from, size_t blocks);
ZG_INTERNAL zg_row_joiner *zg_choose_joiner(void);

/* Holds only the blocks from the first to the last that has a bit. Their words follow it. */
typedef struct {
    uint32_t first_block, block_count;
} zg_row;

ZG_INLINE const uint64_t *zg_row_words(const zg_row *row) {
    return (const uint64_t *)(const void *)(row + 1);
}

typedef struct {
    zg_task *task;
    zg_input *input;
    const zg_row **rows; /* by start and name; NULL when empty */
} zg_chart;

ZG_INLINE const zg_row *zg_row_of(const zg_chart *chart, uint32_t name, uint32_t from) {
    return chart->rows[(size_t)from * ZG_NORMAL(ZG_GRAMMAR(chart->task))->name_count + name];
}

ZG_INLINE bool zg_derives(const zg_chart *chart, uint32_t name, uint32_t from, uint32_t to) {
    const zg_row *row = zg_row_of(chart, name, from);
    return row && to / ZG_BLOCK_BITS - row->first_block < row->block_count &&
           zg_row_words(row)[to / 64 - row->first_block * ZG_LANES] >> to % 64 & 1;
}

ZG_INTERNAL void zg_chart_decide(zg_task *task, zg_input *input);
#if ZG_HAS_CHART_COUNTERS
ZG_INTERNAL bool zg_chart_counters_pass(const zg_chart *chart);
#endif
