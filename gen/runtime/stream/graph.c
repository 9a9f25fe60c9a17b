/* The general path of the stream engine: one step of a left-corner parser on the graph of stacks.

   The name one past the last stands for "nothing more": an edge with it just passes on to its parent, and with no
   parent it is the end of the input. The name after that is the start of the input. */
#include "runtime/stream/nodes.h"

/* Whether the counters can still come right for an edge that has read the left child of a rule. */
ZG_INLINE bool can_come_right(zg_graph *graph, const zg_key *key, const int64_t *value, const zg_rule *rule) {
    const zg_grammar *grammar = ZG_GRAMMAR(graph->task);
    for (size_t direction = 0; direction < direction_count(grammar); direction++) {
        const zg_direction *needed = &grammar->counters.directions[direction];
        int64_t ahead =
            grammar->stream.ahead[(size_t)(rule - ZG_RULES(graph)->rules) * direction_count(grammar) + direction];
        if (ahead != ZG_ENDLESS && bound_sum(most_so_far(grammar, key, value, direction), ahead) < needed->least) {
            graph->task->missed = grammar->counters.texts[needed->test];
            graph->was_pruned = true;
            return false;
        }
    }
    return true;
}

/* An edge that would do nothing but complete its goal gives way to its parent's edges. That keeps right recursion flat.
 */
static void add_waiting(zg_graph *graph, const zg_key *key, const int64_t *value, const int64_t *effect) {
    zg_task *task = graph->task;
    int64_t sums[2][ZG_MAX_WORDS];
    const zg_grammar *grammar = ZG_GRAMMAR(task);
    if (key->name != key->goal || !key->parent || grammar->stream.goals[key->goal].flags & ZG_LEFT_RECURSIVE) {
        zg_records_add(task, &graph->waiting, key, value, effect);
        return;
    }
    size_t count = zg_sums(task, value, effect, sums);
    for (size_t part = 0; part < count; part++)
        for (size_t i = 0; i < key->parent->edge_count; i++) {
            const zg_record *below = edge_of(graph, key->parent, i);
            zg_key moved = {below->key.parent, below->key.goal, below->key.name, key->group, 0};
            zg_records_add(task, &graph->waiting, &moved, sums[part], zg_value_of(below));
        }
}

/* A name that is only ever one symbol is complete at once, and needs no node. */
ZG_INLINE void read_leaf(zg_graph *graph, const zg_key *waiting, const int64_t *value, const int64_t *effect,
                         uint32_t class_id) {
    const zg_rules *rules = ZG_RULES(graph);
    int64_t sums[2][ZG_MAX_WORDS];
    size_t count = zg_sums(graph->task, value, effect, sums), leaf = waiting->group;
    zg_key key = zg_key_in_group(waiting, 0);
    for (size_t i = rules->class_start[class_id]; i < rules->class_start[class_id + 1]; i++) {
        const zg_rule *rule = &rules->rules[rules->by_class[i]];
        for (size_t part = 0; rule->head == leaf && part < count; part++)
            zg_records_add(graph->task, graph->next, &key, sums[part],
                           zg_effect(ZG_GRAMMAR(graph->task), rule->effect));
    }
    graph->task->result.steps += (size_t)(rules->class_start[class_id + 1] - rules->class_start[class_id]) / 4;
}

ZG_INLINE bool may_precede(const zg_graph *graph, uint32_t name, uint32_t class_id) {
    const zg_rules *rules = ZG_RULES(graph);
    return graph->expected || zg_in_set(ZG_GRAMMAR(graph->task), rules->names[name].after, class_id);
}

static void note_expected(zg_graph *graph, uint32_t name) {
    const zg_alphabet *alphabet = &ZG_GRAMMAR(graph->task)->alphabet;
    const uint8_t *first = alphabet->sets + (size_t)ZG_RULES(graph)->names[name].first * alphabet->set_size;
    for (size_t i = 0; i < alphabet->set_size; i++)
        graph->expected[i] |= first[i];
}

/* The rule's left child is complete, and the next symbol may start its right child. */
static void await_right_child(zg_graph *graph, const zg_key *edge, const int64_t *value, const zg_rule *rule,
                              uint32_t class_id) {
    const zg_grammar *grammar = ZG_GRAMMAR(graph->task);
    const int64_t *effect = zg_effect(grammar, rule->effect);
    zg_key key = {edge->parent, edge->goal, rule->head, rule->right, 0};
    int64_t scaled[ZG_MAX_WORDS];
    if (rule->kind != ZG_BINARY) {
        zg_copy_words(scaled, value, zg_words(grammar));
        for (size_t i = 0; i < grammar->counters.count; i++)
            /* NOLINTNEXTLINE(clang-analyzer-core.CallAndMessage): a value has a word for each counter */
            zg_multiply(graph->task, value[i], rule->kind == ZG_HEX ? 16 : 10, &scaled[i]);
        value = scaled;
    }
    if (!can_come_right(graph, &key, value, rule))
        return;
    if (graph->expected)
        note_expected(graph, rule->right);
    else if (grammar->stream.goals[rule->right].flags & ZG_LEAF)
        read_leaf(graph, &key, value, effect, class_id);
    else
        add_waiting(graph, &key, value, effect);
}

static void check_scope(zg_graph *graph, const zg_key *edge, const int64_t *value, const zg_rule *rule) {
    const zg_grammar *grammar = ZG_GRAMMAR(graph->task);
    zg_key key = {edge->parent, edge->goal, rule->head, 0, 0};
    int64_t cleared[ZG_MAX_WORDS];
    cleared[0] = 0;
    zg_copy_words(cleared, value, zg_words(grammar));
    if (zg_leave_scope(graph->task, rule->right, cleared))
        zg_records_add(graph->task, graph->edges, &key, cleared, zg_effect(grammar, rule->effect));
    else
        graph->was_pruned = true;
}

static void climb(zg_graph *graph, const zg_key *edge, const int64_t *value, uint32_t class_id) {
    const zg_grammar *grammar = ZG_GRAMMAR(graph->task);
    const zg_rules *rules = ZG_RULES(graph);
    size_t first = rules->left_start[edge->name], end = rules->left_start[edge->name + 1];
    graph->task->result.steps += (end - first) / 2;
    for (size_t i = first; i < end; i++) {
        const zg_rule *rule = &rules->rules[rules->by_left[i]];
        if (rule->kind == ZG_SCOPE) {
            if (may_precede(graph, rule->head, class_id) && zg_can_start(&grammar->stream, rule->head, edge->goal))
                check_scope(graph, edge, value, rule);
        } else if ((graph->expected || zg_in_set(grammar, rules->names[rule->right].first, class_id)) &&
                   zg_can_start(&grammar->stream, rule->head, edge->goal)) {
            await_right_child(graph, edge, value, rule, class_id);
        }
    }
}

static void complete_goal(zg_graph *graph, zg_node *parent, const int64_t *value, uint32_t class_id) {
    for (size_t i = 0; i < parent->edge_count; i++) {
        const zg_record *below = edge_of(graph, parent, i);
        zg_key key = {below->key.parent, below->key.goal, below->key.name, 0, 0};
        if (key.name >= ZG_RULES(graph)->name_count || may_precede(graph, key.name, class_id))
            zg_records_add(graph->task, graph->edges, &key, value, zg_value_of(below));
    }
    graph->task->result.steps += parent->edge_count / 2;
}

/* Follows all that is complete before the next symbol. True if the input is accepted when it ends here. */
static bool close_edges(zg_graph *graph, uint32_t class_id) {
    zg_task *task = graph->task;
    const zg_rules *rules = ZG_RULES(graph);
    zg_records *edges = graph->edges;
    int64_t value[ZG_MAX_WORDS];
    value[0] = 0;
    zg_records_clear(&graph->waiting);
    for (edges->handled = 0; edges->handled < edges->count && zg_steps(task, 1);) {
        const zg_record *record = zg_record_at(task, edges, edges->handled++);
        zg_key edge = zg_key_in_group(&record->key, 0);
        zg_copy_words(value, zg_value_of(record), zg_words(ZG_GRAMMAR(task)));
        if (edge.name == edge.goal && edge.parent) {
            complete_goal(graph, edge.parent, value, class_id);
        } else if (edge.name == edge.goal && graph->expected) {
            graph->expected[0] |= (uint8_t)(zg_any_accepting(task, value) << ZG_END);
        } else if (edge.name == edge.goal && class_id == ZG_END) {
            if (zg_any_accepting(task, value))
                return true;
            graph->was_pruned = true;
        }
        if (edge.name < rules->name_count) {
            climb(graph, &edge, value, class_id);
        } else if (edge.name > rules->name_count) {
            zg_key root = {NULL, rules->name_count, rules->name_count, rules->start, 0};
            if (graph->expected)
                note_expected(graph, rules->start);
            zg_records_add(task, &graph->waiting, &root, value, ZG_ZERO(graph));
        }
    }
    return false;
}

/* Reads the symbol as the first of a goal. With a list of waiting edges, their values move up to the new edges. */
static void start_goal(zg_graph *graph, uint32_t goal, uint32_t class_id, zg_node *node, uint32_t lifted) {
    zg_task *task = graph->task;
    const zg_grammar *grammar = ZG_GRAMMAR(task);
    const zg_rules *rules = ZG_RULES(graph);
    size_t first = rules->class_start[class_id], end = rules->class_start[class_id + 1];
    task->result.steps += (end - first) / 2;
    for (size_t i = first; i < end; i++) {
        const zg_rule *rule = &rules->rules[rules->by_class[i]];
        if (!zg_can_start(&grammar->stream, rule->head, goal))
            continue;
        zg_key key = {node, goal, rule->head, 0, 0};
        if (!lifted)
            zg_records_add(task, graph->next, &key, ZG_ZERO(graph), zg_effect(grammar, rule->effect));
        for (uint32_t link = lifted; link;) {
            const zg_record *edge = zg_record_at(task, &graph->waiting, link - 1);
            zg_records_add(task, graph->next, &key, zg_value_of(edge), zg_effect(grammar, rule->effect));
            link = edge->key.link;
        }
    }
}

static bool differ_only_in_value(const zg_graph *graph, uint32_t newest) {
    const zg_key *first = &zg_record_at(graph->task, &graph->waiting, newest - 1)->key;
    for (uint32_t link = first->link; link;) {
        const zg_key *key = &zg_record_at(graph->task, &graph->waiting, link - 1)->key;
        if (key->parent != first->parent || key->goal != first->goal || key->name != first->name)
            return false;
        link = key->link;
    }
    return true;
}

/* A node without the values is the same for stacks that differ only in them, which then merge. */
static zg_node *node_without_values(zg_graph *graph, uint32_t newest) {
    zg_key key = zg_key_in_group(&zg_record_at(graph->task, &graph->waiting, newest - 1)->key, 0);
    zg_records_clear(&graph->lone);
    zg_records_add(graph->task, &graph->lone, &key, ZG_ZERO(graph), ZG_ZERO(graph));
    return graph->lone.count ? zg_node_of(graph, &graph->lone, 1) : NULL;
}

static void hold_parents(zg_graph *graph) {
    for (size_t i = 0; i < graph->next->count; i++) {
        zg_node *parent = zg_record_at(graph->task, graph->next, i)->key.parent;
        if (parent)
            parent->references++;
    }
}

static void shift_group(zg_graph *graph, uint32_t goal, uint32_t newest, uint32_t class_id) {
    const zg_grammar *grammar = ZG_GRAMMAR(graph->task);
    size_t before = graph->next->count;
    bool lifts =
        zg_words(grammar) && grammar->stream.goals[goal].flags & ZG_ADDITIVE && differ_only_in_value(graph, newest);
    zg_node *node = lifts ? node_without_values(graph, newest) : zg_node_of(graph, &graph->waiting, newest);
    if (!node)
        return;
    start_goal(graph, goal, class_id, node, lifts ? newest : 0);
    node->references += graph->next->count - before;
    zg_release_node(graph, node);
}

static void shift_waiting(zg_graph *graph, uint32_t class_id) {
    zg_task *task = graph->task;
    hold_parents(graph);
    for (size_t i = 0; i < graph->waiting.count; i++) {
        zg_key *key = &zg_record_at(task, &graph->waiting, i)->key;
        key->link = graph->newest_in_group[key->group];
        graph->newest_in_group[key->group] = (uint32_t)i + 1;
    }
    for (size_t i = 0; i < graph->waiting.count && zg_steps(task, 1); i++) {
        uint32_t goal = zg_record_at(task, &graph->waiting, i)->key.group, newest = graph->newest_in_group[goal];
        graph->newest_in_group[goal] = 0;
        if (newest)
            shift_group(graph, goal, newest, class_id);
    }
}

ZG_INTERNAL bool zg_graph_step(zg_graph *graph, uint32_t class_id) {
    graph->was_pruned = false;
    zg_records_clear(graph->next);
    bool is_accepted = close_edges(graph, class_id);
    if (class_id == ZG_END)
        return is_accepted;
    shift_waiting(graph, class_id);
    if (!graph->next->count || graph->task->stopped)
        return false;
    for (size_t i = 0; i < graph->shifted; i++)
        zg_release_node(graph, zg_record_at(graph->task, graph->edges, i)->key.parent);
    zg_records *old = graph->edges;
    graph->edges = graph->next;
    graph->next = old;
    graph->shifted = graph->edges->count;
    return true;
}

ZG_INTERNAL void zg_graph_expected(zg_graph *graph, uint8_t *classes) {
    graph->expected = classes;
    close_edges(graph, ZG_NO_CLASS);
    graph->expected = NULL;
}
