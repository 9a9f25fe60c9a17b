// A derivation with the symbols that it reads, so that its parts can be exchanged.
#pragma once

#include "workbench/search/word.h"

typedef struct {
    uint32_t rewrite;
    uint32_t symbol; // that it reads itself, or NONE
} Node;
typedef VEC(Node) Nodes; // in the order of a derivation

// With the plainest symbols.
void nodes_append(Arena *arena, Nodes *nodes, const BinaryForm *form, Derivation derivation);
Word word_of_nodes(Arena *arena, Nodes nodes);

Nodes nodes_below(const BinaryForm *form, Nodes nodes, size_t index); // a part of `nodes`, with that one first
Nodes nodes_replacing(Arena *arena, Nodes nodes, Nodes part, Nodes replacement);
