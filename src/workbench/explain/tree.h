// A derivation as a tree in the user's own rules: what a rule's groups, repeats, fields and sized items read and count
// belongs to the rule's node.
#pragma once

#include "workbench/explain/amounts.h"
#include "workbench/search/word.h"

// One use of a number field or a sized item, which is a part of its node's effects.
typedef struct {
    const Expr *item;
    uint32_t start, end;
    Amount added;
} Measure;
typedef VEC(Measure) Measures;

typedef struct {
    uint32_t rule;        // NONE for a leaf, which is a run of symbols that its parent reads itself
    uint32_t alternative; // from 1
    uint32_t parent;      // NONE for the root
    uint32_t after;       // the first node that is not below it
    uint32_t start, end;  // in symbols
    Amounts effects;      // its own, added up
    Amounts totals;       // of the counters that are scoped in its rule
    Measures measures;    // in the order in which they end
} Node;

typedef struct {
    VEC(Node) nodes; // each before its children
    Amounts totals;  // of the counters with no scope
} Tree;

#define EACH_CHILD(child, tree, node)                                                                                  \
    for (uint32_t child = (node) + 1; child < (tree)->nodes.items[node].after; child = (tree)->nodes.items[child].after)

// What the stream engine makes of an input.
typedef struct {
    const Tree *tree; // if it accepts, and the budget has room
    bool is_only_one; // the grammar is known to give no input a second tree
} NodeTree;

NodeTree tree_of_nodes(const Spec *spec, Input input, Budget *budget);
const Tree *tree_of_derivation(const BinaryForm *form, Derivation derivation, Budget *budget); // null past the budget
bool trees_are_equal(const Tree *a, const Tree *b);
void print_measured_item(Text *out, const Spec *spec, const Measure *measure);
void print_node(Text *out, const Spec *spec, const Node *node); // rule {effects} [totals] measures
