#include "syntax/partition.h"

static size_t place_of(const Partition *partition, uint32_t symbol) {
    size_t low = 0, high = partition->stretches.count;
    while (high - low > 1) {
        size_t middle = (low + high) / 2;
        *(partition->stretches.items[middle].first <= symbol ? &low : &high) = middle;
    }
    return low;
}

const Stretch *stretch_holding(const Partition *partition, uint32_t symbol) {
    return &partition->stretches.items[place_of(partition, symbol)];
}

static Partition cut_into_stretches(Arena *arena, const SymbolSet *sets, size_t count) {
    Indexes cuts = {0};
    PUSH(arena, cuts, 0);
    PUSH(arena, cuts, SYMBOL_SWEEP_END);
    for (size_t i = 0; i < count; i++)
        EACH (range, sets[i]) {
            PUSH(arena, cuts, range->first);
            PUSH(arena, cuts, range->last + 1);
        }
    sort_array(cuts.items, cuts.count, sizeof(uint32_t), compare_uint32);
    Partition partition = {.class_count = 1};
    for (size_t i = 0; i < cuts.count; i++)
        if (!i || cuts.items[i] != cuts.items[i - 1])
            PUSH(arena, partition.stretches, (Stretch){cuts.items[i], 0});
    return partition;
}

// Each set splits every class into the part inside it and the part outside.
Partition partition_symbols(Arena *arena, const SymbolSet *sets, size_t count, uint64_t most_work) {
    Partition partition = cut_into_stretches(arena, sets, count);
    Indexes inner_part = {0}; // by class: what its part inside the latest set that met it became
    PUSH(arena, inner_part, 0);
    for (size_t i = 0; i < count && partition.work <= most_work; i++) {
        size_t first_new = inner_part.count;
        EACH (range, sets[i])
            for (Stretch *stretch = &partition.stretches.items[place_of(&partition, range->first)];
                 stretch->first <= range->last; stretch++, partition.work++) {
                if (inner_part.items[stretch->class_id] < first_new) {
                    inner_part.items[stretch->class_id] = (uint32_t)inner_part.count;
                    PUSH(arena, inner_part, 0);
                }
                stretch->class_id = inner_part.items[stretch->class_id];
            }
    }
    uint32_t *number = NEW_ARRAY(arena, uint32_t, inner_part.count);
    EACH (stretch, partition.stretches) {
        if (stretch->class_id && !number[stretch->class_id])
            number[stretch->class_id] = partition.class_count++;
        stretch->class_id = number[stretch->class_id];
    }
    return partition;
}

SymbolSet symbols_of_class(Arena *arena, const Partition *partition, uint32_t class_id) {
    SymbolSet symbols = {0};
    EACH (stretch, partition->stretches)
        if (stretch->class_id == class_id)
            PUSH(arena, symbols, (Range){stretch->first, stretch[1].first - 1});
    symbol_set_normalize(&symbols);
    return symbols;
}
