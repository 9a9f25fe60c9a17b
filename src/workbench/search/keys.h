// Numbers keys of four words in the order of first sight. Unlike an Interner it keeps them in one array and can be
// emptied at once, which the inner loops of the searches need.
#pragma once

#include "base/intern.h"

typedef struct {
    uint32_t a, b, c, d;
} Key;

typedef struct {
    Arena *arena; // the only field to set
    VEC(Key) keys;
    uint32_t *slots; // a key's number plus one
    size_t slot_count;
} Keys;

uint32_t keys_find(const Keys *keys, Key key);        // NONE if absent
bool keys_add(Keys *keys, Key key, uint32_t *number); // true when it is new; `number` may be null
void keys_clear(Keys *keys);
