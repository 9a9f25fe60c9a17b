// Gives each distinct run of bytes a number, counting from zero in the order of first sight.
// It serves as a set, and with a VEC beside it as a map. Keys that are structs must have no padding.
#pragma once

#include "base/arena.h"

#include <stdbool.h>
#include <stdint.h>

#define NONE UINT32_MAX // no index
typedef VEC(uint32_t) Indexes;

void indexes_reverse(Indexes indexes, size_t first); // from there to the end

typedef struct {
    const void *data; // aligned for int64_t, and followed by a zero byte
    uint32_t size, hash;
} InternKey;

typedef struct {
    Arena *arena; // the only field to set
    VEC(InternKey) keys;
    uint32_t *slots;
    size_t slot_count;
} Interner;

uint32_t intern(Interner *interner, const void *data, size_t size);
uint32_t intern_find(const Interner *interner, const void *data, size_t size); // NONE if absent
bool intern_is_new(Interner *interner, const void *data, size_t size);         // interns it too

static inline const void *interned(const Interner *interner, uint32_t id) {
    return interner->keys.items[id].data;
}
