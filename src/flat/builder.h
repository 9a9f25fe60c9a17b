// Builds a flat grammar within the limit on its size. Helpers that have the same productions are made only once.
#pragma once

#include "flat/grammar.h"

#define ITSELF (NONE - 1) // how a helper is named in its own productions, before it has a number

typedef struct {
    Job *job;
    Arena *arena;
    Grammar *grammar;
    Nonterminal next_helper; // what is noted of the helpers made from now on; errors name its rule
    Interner shapes;         // what each helper derives
    Indexes helper_of;       // by shape
    size_t item_count;
    bool failed;
} GrammarBuilder;

GrammarBuilder builder_for_spec(Job *job, const Spec *spec);       // with a nonterminal for each rule
GrammarBuilder builder_for_pass(Job *job, const Grammar *grammar); // with its nonterminals, and no productions yet
const Grammar *builder_finish(GrammarBuilder *builder);            // null after an error

void builder_refuse(GrammarBuilder *builder, const char *problem);
void builder_append(GrammarBuilder *builder, Production *production, Item item);
Production builder_sequence(GrammarBuilder *builder, const Item *items, size_t count);
// Adds the productions as the alternatives of `head`.
void builder_define(GrammarBuilder *builder, uint32_t head, const Production *productions, size_t count);
// The name of a helper with these productions: a new one, or one made earlier with the same.
Item builder_helper(GrammarBuilder *builder, const Production *productions, size_t count);
