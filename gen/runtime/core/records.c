#include "runtime/core/records.h"

#include "runtime/core/memory.h"

enum { ZG_SHORT_LIST = 8 };

ZG_INTERNAL uint32_t zg_record_hash(const zg_task *task, const zg_key *key, const int64_t *value) {
    const uint64_t odd = ZG_ODD_MIX;
    uint64_t hash =
        ((uint64_t)(uintptr_t)key->node * odd + key->words[2]) * odd + ((uint64_t)key->words[1] << 32 | key->words[0]);
    for (size_t i = 0; i < zg_words_before_bits(ZG_GRAMMAR(task)); i++)
        /* NOLINTNEXTLINE(clang-analyzer-core.UndefinedBinaryOperatorResult): a value has all its words */
        hash = (hash ^ hash >> 32) * odd + (uint64_t)value[i];
    return (uint32_t)((hash ^ hash >> 32) * odd >> 32);
}

ZG_INLINE bool is_record(const zg_task *task, const zg_record *record, const zg_key *key, const int64_t *value) {
    if (record->key.words[0] != key->words[0] || record->key.node != key->node ||
        record->key.words[1] != key->words[1] || record->key.words[2] != key->words[2])
        return false;
    for (size_t i = 0; i < zg_words_before_bits(ZG_GRAMMAR(task)); i++)
        /* NOLINTNEXTLINE(clang-analyzer-core.UndefinedBinaryOperatorResult): a value has all its words */
        if (zg_value_of(record)[i] != value[i])
            return false;
    return true;
}

/* A slot holds a record's index plus one, or zero where the record would go. */
static uint32_t *slot_for(const zg_task *task, const zg_records *records, const zg_key *key, const int64_t *value) {
    for (size_t at = zg_record_hash(task, key, value);; at++) {
        uint32_t *slot = &records->slots[at & (records->slot_count - 1)];
        if (!*slot || is_record(task, zg_record_at(task, records, *slot - 1), key, value))
            return slot;
    }
}

ZG_INLINE size_t search_list(const zg_task *task, const zg_records *records, const zg_key *key, const int64_t *value) {
    for (size_t i = 0; i < records->count; i++)
        if (is_record(task, zg_record_at(task, records, i), key, value))
            return i + 1;
    return 0;
}

ZG_INTERNAL zg_record *zg_records_find(const zg_task *task, const zg_records *records, const zg_key *key,
                                       const int64_t *value) {
    size_t found = records->slot_count ? *slot_for(task, records, key, value) : search_list(task, records, key, value);
    return found ? zg_record_at(task, records, found - 1) : NULL;
}

static bool rebuild_slots(zg_task *task, zg_records *records) {
    size_t wanted = records->slot_count ? 4 * records->slot_count : 8 * (size_t)ZG_SHORT_LIST;
    if (records->count >= ZG_SIZE_WITHIN(UINT32_MAX / 8, 8))
        return zg_stop(task, RECOG_OUT_OF_MEMORY, RECOG_REASON_NONE);
    if (!zg_clear_slots(task, &records->slots, &records->slot_capacity, wanted))
        return false;
    records->slot_count = wanted;
    for (size_t i = 0; i < records->count; i++) {
        const zg_record *record = zg_record_at(task, records, i);
        uint32_t *slot = slot_for(task, records, &record->key, zg_value_of(record));
        if (!*slot)
            *slot = (uint32_t)i + 1;
    }
    return true;
}

static bool grow_records(zg_task *task, zg_records *records) {
    void *grown = zg_grow(task, records->bytes, &records->capacity, zg_record_size(ZG_GRAMMAR(task)));
    if (grown)
        records->bytes = (unsigned char *)grown;
    return grown != NULL;
}

ZG_INTERNAL void zg_records_insert(zg_task *task, zg_records *records, const zg_key *key, const int64_t *value) {
    const zg_grammar *grammar = ZG_GRAMMAR(task);
    size_t width = zg_words_before_bits(grammar);
    uint64_t bits = grammar->counters.has_bit_sets ? (uint64_t)value[width] : 0;
    if (records->count >= ZG_SHORT_LIST && 2 * records->count >= records->slot_count && !rebuild_slots(task, records))
        return;
    uint32_t *slot = records->slot_count ? slot_for(task, records, key, value) : NULL;
    size_t found = slot ? *slot : search_list(task, records, key, value);
    /* A large table misses the cache. */
    task->result.steps += 1 + width / 4 + (records->count >> 15 ? 8 : 0);
    if (found) {
        if (!grammar->counters.has_bit_sets)
            return;
        int64_t *known = &zg_value_of(zg_record_at(task, records, found - 1))[width];
        bits &= ~(uint64_t)*known;
        *known |= (int64_t)bits;
        if (!bits || found > records->handled)
            return;
    }
    if (records->count == records->capacity && !grow_records(task, records))
        return;
    zg_record *record = zg_record_at(task, records, records->count++);
    /* Field by field: one wide load of fields that were just stored would stall the processor. */
    record->key = zg_key_of(key->node, key->words[0], key->words[1], key->words[2]);
    record->key.link = key->link;
    zg_copy_words(zg_value_of(record), value, width);
    if (grammar->counters.has_bit_sets)
        zg_value_of(record)[width] = (int64_t)bits;
    if (slot && !found)
        *slot = (uint32_t)records->count;
}

ZG_INTERNAL void zg_records_add(zg_task *task, zg_records *records, const zg_key *key, const int64_t *a,
                                const int64_t *b) {
    int64_t sums[2][ZG_MAX_WORDS];
    for (size_t part = 0, count = zg_sums(task, a, b, sums); part < count; part++)
        zg_records_insert(task, records, key, sums[part]);
}

/* All sums of a member of `a` and one of `b`, each moved up by `offset`, as 128 bits. */
static void add_members(zg_task *task, uint64_t a, uint64_t b, unsigned offset, uint64_t halves[2]) {
    uint64_t larger = a > b ? a : b;
    halves[0] = halves[1] = 0;
    for (uint64_t smaller = a > b ? b : a; smaller; smaller &= smaller - 1) {
        unsigned distance = offset + zg_lowest_bit(smaller);
        halves[0] |= larger << distance;
        halves[1] |= larger >> 1 >> (63 - distance);
        task->result.steps += distance % 4 == 3;
    }
}

/* The words before the bits are summed already. The first is rounded down to a multiple of 64, and the bits make up for
   that. Only an effect can cause such an offset, and it has one bit, so the sums fill at most two values. */
ZG_INTERNAL size_t zg_add_bit_sets(zg_task *task, uint64_t a, uint64_t b, int64_t sums[2][ZG_MAX_WORDS]) {
    size_t width = zg_words_before_bits(ZG_GRAMMAR(task));
    unsigned offset = (unsigned)((uint64_t)sums[0][0] % 64);
    uint64_t halves[2];
    if (!zg_add(task, sums[0][0], -(int64_t)offset, &sums[0][0]))
        return 0;
    add_members(task, a, b, offset, halves);
    sums[0][width] = (int64_t)halves[0];
    if (!halves[1])
        return 1;
    int64_t *upper = sums[halves[0] != 0];
    zg_copy_words(upper, sums[0], width);
    upper[width] = (int64_t)halves[1];
    return zg_add(task, upper[0], 64, &upper[0]) ? 1U + (halves[0] != 0) : 0;
}
