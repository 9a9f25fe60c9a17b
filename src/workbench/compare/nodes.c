#include "workbench/compare/nodes.h"

void nodes_append(Arena *arena, Nodes *nodes, const BinaryForm *form, Derivation derivation) {
    EACH (number, derivation) {
        uint32_t terminal = form->rewrites.items[*number].terminal;
        PUSH(arena, *nodes,
             (Node){*number, terminal == NONE ? NONE : plainest_symbol(form->terminals.items[terminal])});
    }
}

Word word_of_nodes(Arena *arena, Nodes nodes) {
    Word word = {0};
    EACH (node, nodes)
        if (node->symbol < FIRST_MOVE_TAG)
            PUSH(arena, word, node->symbol);
    word_unfold(&word);
    return word;
}

Nodes nodes_below(const BinaryForm *form, Nodes nodes, size_t index) {
    size_t end = index;
    for (size_t open = 1; open; end++)
        open = open - 1 + child_count(&form->rewrites.items[nodes.items[end].rewrite]);
    return (Nodes){nodes.items + index, end - index, 0};
}

Nodes nodes_replacing(Arena *arena, Nodes nodes, Nodes part, Nodes replacement) {
    size_t before = (size_t)(part.items - nodes.items), after = nodes.count - before - part.count;
    Nodes pieces[] = {{nodes.items, before, 0}, replacement, {part.items + part.count, after, 0}}, changed = {0};
    for (size_t i = 0; i < LENGTH_OF(pieces); i++)
        EACH (node, pieces[i])
            PUSH(arena, changed, *node);
    return changed;
}
