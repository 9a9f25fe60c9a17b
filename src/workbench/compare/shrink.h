// Makes a word that only one side accepts shorter and plainer, for as long as the referee says that it still is one.
#pragma once

#include "workbench/compare/referee.h"

typedef struct {
    uint32_t rewrite;
    uint32_t symbol; // that it reads itself, or NONE
} Node;
typedef VEC(Node) Nodes; // in the order of a derivation

// With the plainest symbols.
void nodes_append(Arena *arena, Nodes *nodes, const BinaryForm *form, Derivation derivation);
Word word_of_nodes(Arena *arena, Nodes nodes);

// Both work in place, until no change helps or the budget is stopped.
void shrink_tree(const Referee *referee, unsigned side, const BinaryForm *form, Nodes *nodes, Budget *budget);
void shrink_word(const Referee *referee, unsigned side, Word *word, Budget *budget);
