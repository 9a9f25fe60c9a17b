// The tree that a recognizer's nodes make. Besides the rules, it captures each part of a rule that counts, so that
// the nodes say all about the effects.
#include "workbench/explain/tree_builder.h"

#include "flat/builder.h"
#include "runtime/core/tree.h"
#include "runtime/driver/decide.h"
#include "tables/tables.h"

static const Production *production_at(const Grammar *grammar, uint32_t head, uint32_t alternative) {
    return &grammar->productions
                .items[grammar->productions_of.targets[grammar->productions_of.first[head] + alternative]];
}

static size_t count_items(const Production *production, ItemKind kind) {
    size_t count = 0;
    EACH (item, production->items)
        count += item->kind == kind;
    return count;
}

// The body of a repeat such as .{n}, whose turns follow from its length. Null for any other item.
static const Production *turn_of_run(const Grammar *grammar, const Item *item) {
    if (item->kind != ITEM_REPEAT || item->nonterminal < grammar->spec->rules.count ||
        grammar->nonterminals.items[item->nonterminal].sized_counter ||
        grammar->productions_of.first[item->nonterminal + 1] - grammar->productions_of.first[item->nonterminal] != 1)
        return NULL;
    const Production *turn = production_at(grammar, item->nonterminal, 0);
    size_t symbols = count_items(turn, ITEM_SYMBOL), effects = count_items(turn, ITEM_EFFECT);
    return symbols && effects && symbols + effects == turn->items.count ? turn : NULL;
}

// A field or a counted run gets a nonterminal of its own. The turn of a run gets a twin that is not captured.
static Item part_by_itself(GrammarBuilder *builder, const Grammar *grammar, Item item) {
    const Production *turn = turn_of_run(grammar, &item);
    builder->next_helper = (Nonterminal){builder->next_helper.rule, .origin = item.origin};
    if (turn)
        item.nonterminal = builder_helper(builder, turn, 1).nonterminal;
    builder->next_helper.is_captured = true;
    Production alone = builder_sequence(builder, &item, 1);
    return builder_helper(builder, &alone, 1);
}

static const Grammar *with_all_captured(Job *job, const Grammar *grammar) {
    GrammarBuilder builder = builder_for_pass(job, grammar);
    for (size_t i = 0; i < grammar->nonterminals.count; i++)
        builder.grammar->nonterminals.items[i].is_captured =
            is_tree_rule(grammar->spec, (uint32_t)i) || grammar->nonterminals.items[i].sized_counter;
    EACH (production, grammar->productions) {
        Production changed = *production;
        changed.items = (Items){0};
        builder.next_helper.rule = grammar->nonterminals.items[production->head].rule;
        builder.grammar->nonterminals.items[production->head].is_captured |= count_items(production, ITEM_EFFECT) > 0;
        EACH (item, production->items)
            builder_append(&builder, &changed,
                           item->kind == ITEM_FIELD || turn_of_run(grammar, item)
                               ? part_by_itself(&builder, grammar, *item)
                               : *item);
        PUSH(job->arena, builder.grammar->productions, changed);
    }
    return builder_finish(&builder);
}

typedef struct {
    const Grammar *grammar;
    const Recognizer *recognizer;
    Indexes offsets; // of the symbols
    Indexes starts;  // of the open nodes, in symbols
    TreeBuilder tree;
} Walker;

static void read_up_to(Walker *walker, size_t offset) {
    uint32_t count = 0;
    while (walker->offsets.items[walker->tree.position + count] < offset)
        count++;
    tree_add_symbols(&walker->tree, count);
}

static void add_effects(Walker *walker, const Production *production, uint64_t times) {
    EACH (item, production->items)
        if (item->kind == ITEM_EFFECT)
            tree_add_effect(&walker->tree, item->effect, times);
}

// A node's alternative has the number that the file gives it.
static const Production *production_of(const Walker *walker, const recog_node *node) {
    const Spec *spec = walker->grammar->spec;
    uint32_t head = walker->recognizer->captured.items[node->rule], alternative = node->alternative;
    if (head < spec->rules.count)
        EACH (number, spec->rules.items[head].left_out)
            alternative -= *number < node->alternative;
    return production_at(walker->grammar, head, alternative);
}

static void enter(Walker *walker, const recog_node *node) {
    const Production *production = production_of(walker, node);
    read_up_to(walker, node->start);
    PUSH(walker->tree.arena, walker->starts, walker->tree.position);
    if (is_tree_rule(walker->grammar->spec, production->head))
        tree_open_node(&walker->tree, production->head, production->alternative);
    add_effects(walker, production, 1);
}

static void leave(Walker *walker, const recog_node *node) {
    const Production *production = production_of(walker, node);
    const Nonterminal *nonterminal = &walker->grammar->nonterminals.items[production->head];
    uint32_t start = walker->starts.items[--walker->starts.count];
    const Item *only = production->items.count == 1 ? production->items.items : NULL;
    const Production *turn = only ? turn_of_run(walker->grammar, only) : NULL;
    read_up_to(walker, node->end);
    if (only && only->kind == ITEM_FIELD) {
        tree_add_effect(&walker->tree, (Terms){&(Term){only->origin->field.counter, node->number}, 1, 1}, 1);
        tree_add_field(&walker->tree, only->origin, start, node->number);
    } else if (turn) {
        add_effects(walker, turn, (walker->tree.position - start) / count_items(turn, ITEM_SYMBOL));
    } else if (nonterminal->sized_counter) {
        tree_add_sized(&walker->tree, nonterminal, start);
    } else if (is_tree_rule(walker->grammar->spec, production->head)) {
        tree_close_node(&walker->tree);
    }
}

static void walk(Walker *walker, const zg_branch *branch) {
    while (branch) {
        enter(walker, &branch->node);
        if (branch->first_child) {
            branch = branch->first_child;
            continue;
        }
        for (leave(walker, &branch->node); !branch->next_sibling && branch->parent; branch = branch->parent)
            leave(walker, &branch->parent->node);
        branch = branch->next_sibling;
    }
}

static bool count_node(void *count, const recog_node *node) {
    *(size_t *)count += 1 + (node->start < node->end); // mostly there is no more than one leaf beside it
    return true;
}

NodeTree tree_of_nodes(const Spec *spec, Input input, Budget *budget) {
    Arena *arena = budget->arena;
    Job quiet = {.arena = arena};
    const Grammar *flat = grammar_from_spec(&quiet, spec), *grammar = flat ? with_all_captured(&quiet, flat) : NULL;
    const Recognizer *recognizer = grammar ? recognizer_for_grammar(&quiet, grammar, RECOG_STREAM) : NULL;
    NodeTree found = {0};
    if (!recognizer)
        return found;
    size_t count = 0;
    struct recog_tree *nodes;
    recog_options options = {.memory_limit = budget->memory / 2 + 1,
                             .step_limit = budget->steps + 1,
                             .context = &count,
                             .on_node = count_node};
    zg_build_tree(&recognizer->grammar, input.text, NULL, input.length, &options, NULL, &nodes);
    if (nodes && tree_has_room(budget, count)) {
        Walker walker = {grammar, recognizer, input.offsets, .tree = tree_builder_for(arena, spec)};
        walker.tree.tree->nodes.items = NEW_ARRAY(arena, Node, count);
        walker.tree.tree->nodes.capacity = count;
        walk(&walker, nodes->tops);
        found.tree = walker.tree.tree;
        found.is_only_one =
            !recognizer->deriver && !recognizer->grammar.stream.has_conflicts && !recognizer->drops_trees;
    }
    zg_free_tree(nodes);
    return found;
}
