// Sorts the symbols into classes that no rule tells apart, and keeps sets of those classes, each under one number.
// Classes 0 and 1 are the runtime's ZG_NO_CLASS and ZG_END. Set 0 is empty.
#pragma once

#include "base/utf8.h"
#include "normal/cnf.h"
#include "runtime/core/tables.h"
#include "syntax/partition.h"

typedef struct {
    Partition partition;
    uint32_t class_count, set_size;
    VEC(zg_range) ranges; // from symbol 0; the last has no class
    Interner sets;
    uint32_t *set_of_terminal; // of the normal form
    uint8_t *draft;            // the set being made
} Alphabet;

// For the terminals of the normal form, which may be null, and for these further sets. Null after an error.
Alphabet *alphabet_of(Job *job, const Spec *spec, const Cnf *cnf, SymbolSets sets);
Alphabet *alphabet_with_own_sets(Arena *arena, const Alphabet *model);
uint32_t alphabet_set_of(Alphabet *alphabet, SymbolSet symbols); // which must not divide a class
uint32_t alphabet_class(const Alphabet *alphabet, uint32_t symbol);

static inline bool set_has(const Alphabet *alphabet, uint32_t set, uint32_t class_id) {
    return ((const uint8_t *)interned(&alphabet->sets, set))[class_id / 8] >> class_id % 8 & 1;
}
// Whether UTF-8 writes some symbol of the range in several bytes. It has no surrogates.
static inline bool has_multibyte_symbols(const zg_range *range) {
    return range->first <= LAST_CODE_POINT && range[1].first > 0x80 &&
           (range->first < FIRST_SURROGATE || range[1].first - 1 > LAST_SURROGATE);
}
SymbolSet symbols_of_classes(Arena *arena, const Alphabet *alphabet, Indexes classes); // without a view's separators
Indexes set_members(Arena *arena, const Alphabet *alphabet, uint32_t set);
size_t set_size_of(const Alphabet *alphabet, uint32_t set);
uint32_t set_union(Alphabet *alphabet, uint32_t a, uint32_t b);
uint32_t set_intersection(Alphabet *alphabet, uint32_t a, uint32_t b);
// A set for each of `count` nodes. It holds the node's seeds, and the sets of the nodes that it has an edge to.
uint32_t *close_sets(Arena *arena, Alphabet *alphabet, size_t count, Edges seeds, Edges inclusions);

void draft_add_class(Alphabet *alphabet, uint32_t class_id);
void draft_add_set(Alphabet *alphabet, uint32_t set);
uint32_t draft_finish(Alphabet *alphabet); // the set's number; the draft is then empty again
