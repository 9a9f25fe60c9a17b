#include "workbench/search/keys.h"

#include <string.h>

static uint32_t *find_slot(const Keys *keys, Key key) {
    uint64_t hash = ((uint64_t)key.a << 32 | key.b) * 0x9E3779B97F4A7C15U;
    hash = (hash ^ hash >> 32 ^ ((uint64_t)key.d << 32 | key.c)) * 0xBF58476D1CE4E5B9U;
    for (size_t at = hash >> 32;; at++) {
        uint32_t *slot = &keys->slots[at & (keys->slot_count - 1)];
        if (!*slot || !memcmp(&keys->keys.items[*slot - 1], &key, sizeof key))
            return slot;
    }
}

uint32_t keys_find(const Keys *keys, Key key) {
    return keys->slot_count ? *find_slot(keys, key) - 1 : NONE;
}

bool keys_add(Keys *keys, Key key, uint32_t *number) {
    if (2 * keys->keys.count >= keys->slot_count) {
        keys->slot_count = keys->slot_count ? 2 * keys->slot_count : 64;
        keys->slots = NEW_ARRAY(keys->arena, uint32_t, keys->slot_count);
        for (uint32_t i = 0; i < keys->keys.count; i++)
            *find_slot(keys, keys->keys.items[i]) = i + 1;
    }
    uint32_t *slot = find_slot(keys, key);
    bool is_new = !*slot;
    if (is_new) {
        PUSH(keys->arena, keys->keys, key);
        *slot = (uint32_t)keys->keys.count;
    }
    if (number)
        *number = *slot - 1;
    return is_new;
}

// Last in, first out: no key that is still there was placed past a slot that is freed.
void keys_clear(Keys *keys) {
    for (; keys->keys.count; keys->keys.count--)
        *find_slot(keys, keys->keys.items[keys->keys.count - 1]) = 0;
}
