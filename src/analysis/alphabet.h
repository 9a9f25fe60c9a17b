// Sorts the symbols into classes that no rule tells apart, and keeps sets of those classes, each under one number.
// Classes 0 and 1 are the runtime's ZG_NO_CLASS and ZG_END. Set 0 is empty.
#pragma once

#include "normal/cnf.h"
#include "runtime/core/tables.h"
#include "syntax/partition.h"

typedef struct {
    Partition partition;
    uint32_t class_count, set_size;
    VEC(zg_range) ranges; // from symbol 0; the last has no class
    Interner sets;
    uint32_t *set_of_terminal;
    uint8_t *draft; // the set being made
} Alphabet;

Alphabet *alphabet_of_rules(Job *job, const Cnf *cnf); // null after an error
uint32_t alphabet_class(const Alphabet *alphabet, uint32_t symbol);

static inline bool set_has(const Alphabet *alphabet, uint32_t set, uint32_t class_id) {
    return ((const uint8_t *)interned(&alphabet->sets, set))[class_id / 8] >> class_id % 8 & 1;
}
Indexes set_members(Arena *arena, const Alphabet *alphabet, uint32_t set);

void draft_add_class(Alphabet *alphabet, uint32_t class_id);
void draft_add_set(Alphabet *alphabet, uint32_t set);
uint32_t draft_finish(Alphabet *alphabet); // the set's number; the draft is then empty again
