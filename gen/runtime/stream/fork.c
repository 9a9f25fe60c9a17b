/* Moves stacks between the parser's array and the graph. An entry is moved once for each time that it is pushed or
   needed again, so a fork costs nothing for the depth of the stack. */
#include "runtime/stream/graph.h"

ZG_INTERNAL zg_node *zg_stack_as_node(zg_graph *graph, const zg_parser *parser) {
    const zg_grammar *grammar = ZG_GRAMMAR(graph->task);
    zg_node *node = zg_hold_node(parser->base);
    int64_t value[ZG_MAX_WORDS];
    value[0] = 0;
    zg_copy_words(value, zg_effect(grammar, 0), zg_words(grammar));
    for (size_t i = 0; i < parser->depth && !graph->task->stopped; i++) {
        const int64_t *frame = zg_frame_at(parser, i);
        if (zg_entry_words(grammar))
            zg_copy_words(value, frame, grammar->counters.count);
        int64_t start = grammar->stream.sizing ? frame[zg_start_word(grammar)] : 0;
        zg_node *above = zg_hold_node(zg_node_with(graph, zg_state_key(node, parser->stack[i], start), value));
        zg_release_node(graph, node);
        zg_release_new_nodes(graph);
        node = above;
    }
    return node;
}

ZG_INTERNAL void zg_parser_set_base(zg_parser *parser, zg_node *base) {
    parser->base = base;
    parser->base_summary = zg_summary_of(base);
#if ZG_HAS_SEARCH
    parser->reporter.base = base ? base->height : 0;
#endif
}

ZG_INTERNAL void zg_fork(zg_graph *graph, zg_parser *parser) {
    zg_key top = zg_state_key(zg_stack_as_node(graph, parser), parser->now.state, parser->now.field);
    zg_records_add(graph->task, &graph->tops, &top, zg_effect(ZG_GRAMMAR(graph->task), 0), parser->now.value);
    graph->position = parser->now.position;
    zg_release_node(graph, parser->base);
    zg_parser_set_base(parser, NULL);
    parser->depth = 0;
}

ZG_INTERNAL void zg_drop_tops(zg_graph *graph) {
    for (size_t i = 0; i < graph->tops.count; i++)
        zg_release_node(graph, zg_record_at(graph->task, &graph->tops, i)->key.node);
    zg_records_clear(&graph->tops);
}

ZG_INTERNAL bool zg_rejoin(zg_graph *graph, zg_parser *parser) {
    const zg_grammar *grammar = ZG_GRAMMAR(graph->task);
    if (graph->tops.count != 1)
        return false;
    const zg_record *top = zg_record_at(graph->task, &graph->tops, 0);
    size_t width = zg_words_before_bits(grammar);
    uint64_t bits = grammar->counters.has_bit_sets ? (uint64_t)zg_value_of(top)[width] : 1;
    if (bits & (bits - 1))
        return false;
    parser->now.state = top->key.words[ZG_KEY_STATE];
    parser->now.position = graph->position;
    parser->now.field = zg_number_of(&top->key);
    zg_copy_words(parser->now.value, zg_value_of(top), width);
    if (grammar->counters.has_bit_sets)
        parser->now.value[0] += zg_lowest_bit(bits);
    zg_parser_set_base(parser, top->key.node);
    zg_records_clear(&graph->tops);
    return true;
}

ZG_INTERNAL void zg_frame_of_node(const zg_grammar *grammar, zg_node *node, int64_t *frame) {
    const zg_record *entry = zg_entry_of(grammar, node, 0);
    if (!zg_entry_words(grammar))
        return;
    zg_copy_words(frame, zg_value_of(entry), grammar->counters.count);
    if (grammar->stream.scope_depths)
        frame[grammar->counters.count] = ZG_NO_OFFSET;
    zg_copy_words(frame + zg_first_summary_word(grammar), zg_summary_of(node), zg_summary_words(grammar));
    if (grammar->stream.sizing)
        frame[zg_start_word(grammar)] = zg_number_of(&entry->key);
}

static void copy_entry(zg_parser *parser, size_t to, size_t from) {
    size_t words = zg_entry_words(ZG_GRAMMAR(parser->task));
    parser->stack[to] = parser->stack[from];
    if (words)
        zg_copy_words(zg_frame_at(parser, to), zg_frame_at(parser, from), words);
}

/* It doubles the depth, so that a long row of reductions is not tried again and again. */
ZG_INTERNAL bool zg_refill(zg_graph *graph, zg_parser *parser) {
    const zg_grammar *grammar = ZG_GRAMMAR(graph->task);
    size_t count = 0;
    zg_node *old_base = parser->base, *node = old_base;
    for (; count < parser->depth + 2 && zg_fits_the_array(grammar, node); count++)
        node = zg_entry_of(grammar, node, 0)->key.node;
    if (!count || !zg_steps(graph->task, count) || !zg_parser_reserve(parser, parser->depth + count))
        return false;
    for (size_t i = parser->depth; i-- > 0;)
        copy_entry(parser, i + count, i);
    parser->depth += count;
    for (node = old_base; count-- > 0; node = zg_entry_of(grammar, node, 0)->key.node) {
        parser->stack[count] = (zg_state)zg_entry_of(grammar, node, 0)->key.words[ZG_KEY_STATE];
        zg_frame_of_node(grammar, node, zg_frame_at(parser, count));
    }
    zg_parser_set_base(parser, zg_hold_node(node));
    zg_release_node(graph, old_base);
    return true;
}
