#include "read/levels.h"

static Indexes key_of(Arena *arena, Terminal terminal) {
    Indexes key = {0};
    EACH (set, terminal) {
        EACH (range, *set) {
            PUSH(arena, key, range->first);
            PUSH(arena, key, range->last);
        }
        PUSH(arena, key, NONE);
    }
    return key;
}

void set_level(Levels *levels, Terminal terminal, uint32_t level) {
    Arena *arena = levels->terminals.arena;
    Indexes key = key_of(arena, terminal);
    if (intern_is_new(&levels->terminals, key.items, key.count * sizeof *key.items))
        PUSH(arena, levels->level_of, level);
}

static uint32_t level_of_key(const Levels *levels, const uint32_t *key, size_t count) {
    uint32_t id = intern_find(&levels->terminals, key, count * sizeof *key);
    return id == NONE ? 0 : levels->level_of.items[id];
}

static uint32_t common_level(const Levels *levels, SymbolSet class) {
    uint32_t common = 0;
    EACH (range, class)
        for (uint32_t symbol = range->first; symbol <= range->last; symbol++) {
            uint32_t level = level_of_key(levels, (uint32_t[]){symbol, symbol, NONE}, 3);
            if (!level || (common && level != common))
                return 0;
            common = level;
        }
    return common;
}

uint32_t level_of(const Levels *levels, Terminal terminal) {
    if (!levels->level_of.count)
        return 0;
    Indexes key = key_of(levels->terminals.arena, terminal);
    uint32_t level = level_of_key(levels, key.items, key.count);
    return level || terminal.count != 1 ? level : common_level(levels, terminal.items[0]);
}
