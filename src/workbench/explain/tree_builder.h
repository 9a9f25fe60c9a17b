// Builds a Tree from the root down, and from left to right.
#pragma once

#include "workbench/explain/tree.h"

// What an open node has so far. These are used again and again, so that a node keeps no spare room.
typedef struct {
    Amounts effects;
    Measures measures;
} OpenNode;

typedef struct {
    const Spec *spec;
    Arena *arena;
    Tree *tree;
    uint32_t current, position, depth;
    VEC(OpenNode) open;
    Indexes *owners; // by counter: the open occurrences of its scope
} TreeBuilder;

TreeBuilder tree_builder_for(Arena *arena, const Spec *spec);
bool tree_has_room(Budget *budget, size_t node_count);
void tree_open_node(TreeBuilder *builder, uint32_t rule, uint32_t alternative); // the latter from 0, in the rule's body
void tree_close_node(TreeBuilder *builder);
void tree_add_symbols(TreeBuilder *builder, uint32_t count);
void tree_add_effect(TreeBuilder *builder, Terms effect, uint64_t times);
// These end at the present position. The second also takes the length off its counter.
void tree_add_field(TreeBuilder *builder, const Expr *field, uint32_t start, __int128 added);
void tree_add_sized(TreeBuilder *builder, const Nonterminal *sized, uint32_t start);

// A helper's items count as its user's.
static inline bool is_tree_rule(const Spec *spec, uint32_t nonterminal) {
    return nonterminal < spec->rules.count && (!spec->rules.items[nonterminal].is_helper || nonterminal == spec->start);
}
