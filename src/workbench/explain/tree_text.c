#include "workbench/explain/tree_text.h"

#include "workbench/markup.h"

enum { MOST_ROWS = 30, DEEPEST_INDENT = 30 };

// A node as it is shown. Nodes that read nothing and count nothing are not, and the turns of a rule around itself
// are shown as one.
typedef struct {
    const Node *node;
    const char *label;
    uint32_t depth, row;
    size_t left, right; // columns
} Bar;
typedef VEC(Bar) Bars;

static const bool *find_shown(Arena *arena, const Tree *tree) {
    bool *shown = NEW_ARRAY(arena, bool, tree->nodes.count);
    for (size_t i = tree->nodes.count; i--;) {
        const Node *node = &tree->nodes.items[i];
        shown[i] |= !i || node->start < node->end || node->effects.count;
        if (i)
            shown[node->parent] |= shown[i];
    }
    return shown;
}

static bool only_turns(const Tree *tree, uint32_t number) {
    const Node *node = &tree->nodes.items[number];
    return number + 1 < node->after && node[1].rule == node->rule && node[1].after == node->after &&
           !node->totals.count && !node->measures.count && !node[1].measures.count;
}

// Moves `number` on to the innermost of the turns. `effects` is scratch space.
static void label_rule(Text *label, const Spec *spec, const Tree *tree, uint32_t *number, Amounts *effects) {
    Node whole = tree->nodes.items[*number];
    size_t turns = 0;
    effects->count = 0;
    do
        EACH (amount, tree->nodes.items[*number + turns].effects)
            amounts_add(label->arena, effects, amount->counter, amount->value);
    while (only_turns(tree, *number + turns++));
    *number += turns - 1;
    whole.effects = *effects;
    if (turns > 1)
        text_printf(label, "%zu × ", turns);
    print_node(label, spec, &whole);
}

static Bars bars_of(Arena *arena, const Spec *spec, const Tree *tree, Word word) {
    const bool *shown = find_shown(arena, tree);
    uint32_t *depths = NEW_ARRAY(arena, uint32_t, tree->nodes.count);
    Bars bars = {NEW_ARRAY(arena, Bar, tree->nodes.count), 0, tree->nodes.count};
    Text label = {.arena = arena};
    Amounts effects = {0};
    for (uint32_t i = 0; i < tree->nodes.count; i++) {
        const Node *node = &tree->nodes.items[i];
        if (!shown[i])
            continue;
        Bar bar = {node, .depth = i ? depths[node->parent] + 1 : 0};
        label.length = 0;
        if (node->rule == NONE)
            spell_excerpt(&label, spec, word_part(word, node->start, node->end));
        else
            label_rule(&label, spec, tree, &i, &effects);
        bar.label = arena_copy(arena, text_string(&label), label.length);
        depths[i] = bar.depth;
        PUSH(arena, bars, bar);
    }
    return bars;
}

// The input is in row 0, and each bar lies below all of its children and is wide enough for its label.
static void lay_out(Arena *arena, Bars bars) {
    VEC(Bar *) open = {0};
    size_t column = 0;
    for (size_t i = 0; i <= bars.count; i++) {
        while (open.count > (i < bars.count ? bars.items[i].depth : 0)) {
            Bar *bar = open.items[--open.count];
            bool is_leaf = bar->node->rule == NONE;
            bar->row += !is_leaf;
            bar->right = most_of(column - (column > 0), bar->left + display_width(bar->label) + (is_leaf ? 0 : 2));
            column = bar->right + 1;
            if (open.count)
                open.items[open.count - 1]->row = most_of(open.items[open.count - 1]->row, bar->row);
        }
        if (i < bars.count) {
            bars.items[i].left = column;
            PUSH(arena, open, &bars.items[i]);
        }
    }
}

static void draw_row(Text *out, Bars bars, uint32_t row) {
    size_t column = 0;
    EACH (bar, bars) {
        if (bar->row != row)
            continue;
        text_printf(out, "%*s%s%s", (int)(bar->left - column), "", row ? "└" : "", bar->label);
        for (column = bar->left + display_width(bar->label) + 2; row && column < bar->right; column++)
            text_puts(out, "─");
        text_puts(out, row ? "┘" : "");
        column = bar->right;
    }
    text_putc(out, '\n');
}

static void draw_outline(Text *out, Bars bars) {
    EACH (bar, bars) {
        text_printf(out, "%*s", 2 * (int)least_of(bar->depth, DEEPEST_INDENT), "");
        if (bar->depth > DEEPEST_INDENT)
            text_printf(out, "(%u) ", bar->depth);
        bool is_leaf = bar->node->rule == NONE;
        text_printf(out, is_leaf ? "'%s'" : "%s", bar->label);
        const Bar *next = bar + 1 < bars.items + bars.count ? bar + 1 : NULL;
        if (next && next->node->rule == NONE && next->depth > bar->depth && next->node->after == bar->node->after)
            text_printf(out, " '%s'", (++bar)->label); // its only child
        text_putc(out, '\n');
    }
}

void tree_as_text(Text *out, const Spec *spec, const Tree *tree, Word word, size_t columns) {
    Arena scratch = {0};
    Bars bars = bars_of(&scratch, spec, tree, word);
    lay_out(&scratch, bars);
    if (bars.count && bars.items[0].right <= columns && bars.items[0].row <= MOST_ROWS)
        for (uint32_t row = 0; row <= bars.items[0].row; row++)
            draw_row(out, bars, row);
    else
        draw_outline(out, bars);
    arena_free(&scratch);
}
