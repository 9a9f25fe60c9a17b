// Sorts symbols into classes that none of some sets tells apart.
#pragma once

#include "syntax/spec.h"

typedef struct {
    uint32_t first, class_id; // it lasts until the next stretch
} Stretch;

// Class 0 holds what no set has. The others are numbered in the order of their first symbols.
typedef struct {
    VEC(Stretch) stretches; // from symbol 0; the last has class 0, and one starts at SYMBOL_SWEEP_END
    uint32_t class_count;
    uint64_t work; // pairs of a set and a stretch in it
} Partition;

// Stops early, with a result that means nothing, once the work passes `most_work`.
Partition partition_symbols(Arena *arena, const SymbolSet *sets, size_t count, uint64_t most_work);

const Stretch *stretch_holding(const Partition *partition, uint32_t symbol);
SymbolSet symbols_of_class(Arena *arena, const Partition *partition, uint32_t class_id); // other than 0
