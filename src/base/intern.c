#include "base/intern.h"

#include <string.h>

static uint32_t hash_bytes(const unsigned char *bytes, size_t size) {
    uint64_t hash = size;
    for (size_t at = 0; at < size; at += 8) {
        uint64_t word = 0;
        if (size - at >= 8)
            memcpy(&word, bytes + at, 8);
        else
            memcpy(&word, bytes + at, size - at);
        hash = (hash ^ word) * 0x9E3779B97F4A7C15U;
        hash ^= hash >> 29;
    }
    return (uint32_t)((hash * 0x9E3779B97F4A7C15U) >> 32);
}

// Slots hold a key's number plus one, so that zero is free.
static uint32_t *find_slot(const Interner *interner, InternKey wanted) {
    for (size_t at = wanted.hash;; at++) {
        uint32_t *slot = &interner->slots[at & (interner->slot_count - 1)];
        if (!*slot)
            return slot;
        const InternKey *key = &interner->keys.items[*slot - 1];
        if (key->hash == wanted.hash && key->size == wanted.size &&
            (!key->size || !memcmp(key->data, wanted.data, key->size)))
            return slot;
    }
}

static void grow_slots(Interner *interner) {
    interner->slot_count = interner->slot_count ? 2 * interner->slot_count : 16;
    interner->slots = NEW_ARRAY(interner->arena, uint32_t, interner->slot_count);
    for (uint32_t id = 0; id < interner->keys.count; id++)
        *find_slot(interner, interner->keys.items[id]) = id + 1;
}

uint32_t intern(Interner *interner, const void *data, size_t size) {
    if (2 * interner->keys.count >= interner->slot_count)
        grow_slots(interner);
    InternKey key = {data, (uint32_t)size, hash_bytes(data, size)};
    uint32_t *slot = find_slot(interner, key);
    if (!*slot) {
        key.data = arena_copy(interner->arena, data, size);
        PUSH(interner->arena, interner->keys, key);
        *slot = (uint32_t)interner->keys.count;
    }
    return *slot - 1;
}

uint32_t intern_find(const Interner *interner, const void *data, size_t size) {
    if (!interner->slot_count)
        return NONE;
    return *find_slot(interner, (InternKey){data, (uint32_t)size, hash_bytes(data, size)}) - 1;
}

bool intern_is_new(Interner *interner, const void *data, size_t size) {
    size_t before = interner->keys.count;
    return intern(interner, data, size) == before;
}

void indexes_reverse(Indexes indexes, size_t first) {
    for (size_t end = indexes.count; first + 1 < end; first++, end--) {
        uint32_t item = indexes.items[first];
        indexes.items[first] = indexes.items[end - 1];
        indexes.items[end - 1] = item;
    }
}
