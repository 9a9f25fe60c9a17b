/* A list of records without repeats, for the chart and stream engines. Records that differ only in their word of bits
   become one, so a set of values is held 64 at a time along the first counter. */
#pragma once

#include "runtime/core/memory.h"
#include "runtime/core/values.h"

typedef struct {
    struct zg_node *node;
    uint32_t words[3]; /* the list's owner says what they mean */
    uint32_t link;     /* free for the owner's use, and no part of what makes records equal */
} zg_key;

/* Its value follows it. */
typedef union {
    zg_key key;
    int64_t alignment;
} zg_record;

ZG_INLINE int64_t *zg_value_of(const zg_record *record) {
    return (int64_t *)(record + 1);
}

typedef struct {
    unsigned char *bytes;
    size_t count, capacity;
    size_t handled;  /* the owner is done with this many, so new bits for one of them are listed once more */
    uint32_t *slots; /* a hash table, once a search from end to end would be slow */
    size_t slot_count, slot_capacity;
} zg_records;

ZG_INLINE size_t zg_record_size(const zg_grammar *grammar) {
    return sizeof(zg_record) + zg_words(grammar) * sizeof(int64_t);
}

/* The address lasts until the next addition. */
ZG_INLINE zg_record *zg_record_at(const zg_task *task, const zg_records *records, size_t index) {
    return (zg_record *)(void *)(records->bytes + index * zg_record_size(ZG_GRAMMAR(task)));
}

ZG_INLINE zg_key zg_key_of(struct zg_node *node, size_t first, size_t second, size_t third) {
    zg_key key = {node, {(uint32_t)first, (uint32_t)second, (uint32_t)third}, 0};
    return key;
}

ZG_INLINE void zg_records_clear(zg_records *records) {
    records->count = records->handled = records->slot_count = 0;
}

ZG_INTERNAL size_t zg_add_bit_sets(zg_task *task, uint64_t a, uint64_t b, int64_t sums[2][ZG_MAX_WORDS]);

/* The sums of two values, or of a value and an effect. Returns how many values hold them; none after an overflow. */
ZG_INLINE size_t zg_sums(zg_task *task, const int64_t *a, const int64_t *b, int64_t sums[2][ZG_MAX_WORDS]) {
    const zg_grammar *grammar = ZG_GRAMMAR(task);
    size_t width = zg_words_before_bits(grammar);
    sums[0][0] = 0;
    if (!zg_add_values(task, a, b, sums[0]))
        return 0;
    /* NOLINTNEXTLINE(clang-analyzer-core.CallAndMessage): with bit sets a value has that word */
    return grammar->counters.has_bit_sets ? zg_add_bit_sets(task, (uint64_t)a[width], (uint64_t)b[width], sums) : 1;
}

ZG_INTERNAL uint32_t zg_record_hash(const zg_task *task, const zg_key *key, const int64_t *value);
ZG_INTERNAL zg_record *zg_records_find(const zg_task *task, const zg_records *records, const zg_key *key,
                                       const int64_t *value);
/* Takes one of the values that zg_sums gives. */
ZG_INTERNAL void zg_records_insert(zg_task *task, zg_records *records, const zg_key *key, const int64_t *value);
/* Adds the zg_sums of `a` and `b`. */
ZG_INTERNAL void zg_records_add(zg_task *task, zg_records *records, const zg_key *key, const int64_t *a,
                                const int64_t *b);
