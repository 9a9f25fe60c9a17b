/* The general path of the stream engine. A node is a set of edges and carries no position, so equal nodes are shared
   and ambiguous white space stays linear. Every edge leads to an older node, so counting references frees them.

   The name one past the last stands for "nothing more": an edge with it just passes on to its parent, and with no
   parent it is the end of the input. The name after that is the start of the input. */
#include "stream.h"

#include "memory.h"

typedef struct zg_node {
    struct zg_node *next; /* in its bucket */
    size_t references;
    uint32_t edge_count, hash;
    int64_t words[]; /* the most that the stacks below add in each direction, and then the edges */
} zg_node;

enum { ZG_MOST_BUCKETS = 2048 };

#define ZG_RULES(graph) (&ZG_GRAMMAR((graph)->task)->stream.rules)
#define ZG_ZERO(graph) zg_effect(ZG_GRAMMAR((graph)->task), 0)

ZG_INLINE size_t direction_count(const zg_grammar *grammar) {
    return grammar->stream.reach ? 2 * (size_t)grammar->counters.count : 0;
}

ZG_INLINE zg_record *edge_of(const zg_graph *graph, zg_node *node, size_t index) {
    const zg_grammar *grammar = ZG_GRAMMAR(graph->task);
    return (void *)((unsigned char *)(node->words + direction_count(grammar)) + index * zg_record_size(grammar));
}

ZG_INLINE size_t node_size(const zg_grammar *grammar, size_t edge_count) {
    return sizeof(zg_node) + direction_count(grammar) * sizeof(int64_t) + edge_count * zg_record_size(grammar);
}

/* A sum of upper bounds, which is never too low. */
ZG_INLINE int64_t bound_sum(int64_t a, int64_t b) {
    int64_t sum;
    if (a == ZG_ENDLESS || b == ZG_ENDLESS)
        return ZG_ENDLESS;
    return zg_sum_fits(a, b, &sum) ? sum : a > 0 ? ZG_ENDLESS : -ZG_ENDLESS;
}

ZG_INLINE const zg_reach *reach_of(const zg_grammar *grammar, size_t name, size_t direction) {
    return &grammar->stream.reach[name * direction_count(grammar) + direction];
}

/* The most that an edge and the stacks below it have added since the counter's scope began. */
ZG_INLINE int64_t most_so_far(const zg_grammar *grammar, const zg_key *key, const int64_t *value, size_t direction) {
    const zg_reach *reach = reach_of(grammar, key->name, direction);
    int64_t own = direction % 2 ? -value[direction / 2] : value[direction / 2];
    int64_t below = reach->continues && key->parent ? key->parent->words[direction] : 0;
    if (!direction && grammar->counters.is_wide)
        own = bound_sum(own, 63);
    return bound_sum(own, reach->opens && below < 0 ? 0 : below);
}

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

static void unlink_node(zg_graph *graph, zg_node *node) {
    zg_node **link = &graph->buckets[node->hash & (graph->bucket_count - 1)];
    while (*link && *link != node)
        link = &(*link)->next;
    if (*link) {
        *link = node->next;
        graph->node_count--;
    }
}

static void free_node(zg_graph *graph, zg_node *node) {
    unlink_node(graph, node);
    for (node->next = NULL; node;) {
        zg_node *doomed = node->next;
        for (size_t i = 0; i < node->edge_count; i++) {
            zg_node *parent = edge_of(graph, node, i)->key.parent;
            if (parent && !--parent->references) {
                unlink_node(graph, parent);
                parent->next = doomed;
                doomed = parent;
            }
        }
        zg_give_back(graph->task, node, node_size(ZG_GRAMMAR(graph->task), node->edge_count));
        node = doomed;
    }
}

ZG_INLINE void release(zg_graph *graph, zg_node *node) {
    if (node && !--node->references)
        free_node(graph, node);
}

/* Sharing pays only among recent nodes, so a full table starts afresh and stays in the cache. */
static bool make_room_in_buckets(zg_graph *graph) {
    if (graph->bucket_count >= ZG_MOST_BUCKETS) {
        for (size_t i = 0; i < graph->bucket_count; i++)
            graph->buckets[i] = NULL;
        graph->node_count = 0;
        return true;
    }
    size_t count = graph->bucket_count ? 4 * graph->bucket_count : 32;
    zg_node **buckets = zg_allocate(graph->task, count * sizeof(zg_node *));
    if (!buckets)
        return false;
    for (size_t i = 0; i < count; i++)
        buckets[i] = NULL;
    for (size_t i = 0; i < graph->bucket_count; i++)
        for (zg_node *node; (node = graph->buckets[i]) != NULL;) {
            graph->buckets[i] = node->next;
            node->next = buckets[node->hash & (count - 1)];
            buckets[node->hash & (count - 1)] = node;
        }
    zg_give_back(graph->task, graph->buckets, graph->bucket_count * sizeof(zg_node *));
    graph->buckets = buckets;
    graph->bucket_count = count;
    return true;
}

static bool has_edges_of_group(zg_graph *graph, const zg_records *list, zg_node *node, uint32_t group) {
    const zg_grammar *grammar = ZG_GRAMMAR(graph->task);
    for (size_t i = 0; i < node->edge_count; i++) {
        const zg_record *edge = edge_of(graph, node, i);
        zg_key key = zg_key_in_group(&edge->key, group);
        const zg_record *twin = zg_records_find(graph->task, list, &key, edge->value);
        size_t bits = zg_narrow_words(grammar);
        if (!twin || (grammar->counters.is_wide && twin->value[bits] != edge->value[bits]))
            return false;
    }
    return true;
}

static zg_node *new_node(zg_graph *graph, const zg_records *list, uint32_t newest, uint32_t edge_count, uint32_t hash) {
    zg_task *task = graph->task;
    const zg_grammar *grammar = ZG_GRAMMAR(task);
    zg_node *node = zg_allocate(task, node_size(grammar, edge_count));
    if (!node)
        return NULL;
    zg_node **bucket = &graph->buckets[hash & (graph->bucket_count - 1)];
    node->next = *bucket;
    node->references = 1;
    node->edge_count = edge_count;
    node->hash = hash;
    *bucket = node;
    graph->node_count++;
    for (size_t direction = 0; direction < direction_count(grammar); direction++)
        node->words[direction] = -ZG_ENDLESS;
    for (size_t i = 0; newest; i++) {
        const zg_record *edge = zg_record_at(task, list, newest - 1);
        memcpy(edge_of(graph, node, i), edge, zg_record_size(grammar));
        if (edge->key.parent)
            edge->key.parent->references++;
        for (size_t direction = 0; direction < direction_count(grammar); direction++) {
            int64_t most = most_so_far(grammar, &edge->key, edge->value, direction);
            if (most > node->words[direction])
                node->words[direction] = most;
        }
        newest = edge->key.link;
    }
    return node;
}

/* The node for a list of waiting edges, with a reference for the caller. */
static zg_node *node_of(zg_graph *graph, const zg_records *list, uint32_t newest) {
    zg_task *task = graph->task;
    uint32_t edge_count = 0, hash = 0, group = zg_record_at(task, list, newest - 1)->key.group;
    for (uint32_t link = newest; link; edge_count++) {
        const zg_record *edge = zg_record_at(task, list, link - 1);
        zg_key key = zg_key_in_group(&edge->key, 0);
        hash += zg_record_hash(task, &key, edge->value);
        if (ZG_GRAMMAR(task)->counters.is_wide)
            hash +=
                (uint32_t)((uint64_t)edge->value[zg_narrow_words(ZG_GRAMMAR(task))] * UINT64_C(0x9E3779B97F4A7C15) >>
                           32);
        link = edge->key.link;
    }
    if (!zg_steps(task, 2 * (uint64_t)edge_count + 4) ||
        (2 * graph->node_count >= graph->bucket_count && !make_room_in_buckets(graph)))
        return NULL;
    for (zg_node *node = graph->buckets[hash & (graph->bucket_count - 1)]; node; node = node->next)
        if (node->hash == hash && node->edge_count == edge_count && has_edges_of_group(graph, list, node, group)) {
            node->references++;
            return node;
        }
    return new_node(graph, list, newest, edge_count, hash);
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
            zg_records_add(task, &graph->waiting, &moved, sums[part], below->value);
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
            zg_records_add(graph->task, graph->edges, &key, value, below->value);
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
        zg_copy_words(value, record->value, zg_words(ZG_GRAMMAR(task)));
        if (edge.name == edge.goal && edge.parent) {
            complete_goal(graph, edge.parent, value, class_id);
        } else if (edge.name == edge.goal && graph->expected) {
            graph->expected[0] |= (uint8_t)(zg_any_accepting(task, value) << ZG_EDGE);
        } else if (edge.name == edge.goal && class_id == ZG_EDGE) {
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
            zg_records_add(task, graph->next, &key, edge->value, zg_effect(grammar, rule->effect));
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
    return graph->lone.count ? node_of(graph, &graph->lone, 1) : NULL;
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
    zg_node *node = lifts ? node_without_values(graph, newest) : node_of(graph, &graph->waiting, newest);
    if (!node)
        return;
    start_goal(graph, goal, class_id, node, lifts ? newest : 0);
    node->references += graph->next->count - before;
    release(graph, node);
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
    if (class_id == ZG_EDGE)
        return is_accepted;
    shift_waiting(graph, class_id);
    if (!graph->next->count || graph->task->stopped)
        return false;
    for (size_t i = 0; i < graph->shifted; i++)
        release(graph, zg_record_at(graph->task, graph->edges, i)->key.parent);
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

/* How many more turns of its loop an edge must take before any other way on could get a counter right. */
static uint64_t forced_turns(const zg_graph *graph, const zg_record *edge, const int64_t *effect) {
    const zg_grammar *grammar = ZG_GRAMMAR(graph->task);
    uint64_t turns = 0;
    for (size_t direction = 0; direction < direction_count(grammar); direction++) {
        int64_t gain = direction % 2 ? -effect[direction / 2] : effect[direction / 2];
        int64_t least = grammar->counters.directions[direction].least;
        if (gain <= 0)
            continue;
        int64_t most = bound_sum(most_so_far(grammar, &edge->key, edge->value, direction),
                                 reach_of(grammar, edge->key.name, direction)->ahead_of_loop);
        uint64_t needed = most >= least ? 0
                          : gain == 1   ? (uint64_t)least - (uint64_t)most
                                        : ((uint64_t)least - (uint64_t)most - 1) / (uint64_t)gain + 1;
        if (needed > turns)
            turns = needed;
    }
    return turns;
}

ZG_INTERNAL const unsigned char *zg_graph_skip(zg_graph *graph, const unsigned char *at, const unsigned char *end) {
    zg_task *task = graph->task;
    const zg_grammar *grammar = ZG_GRAMMAR(task);
    zg_record *edge = zg_record_at(task, graph->edges, 0);
    if (graph->edges->count != 1 || edge->key.name >= ZG_RULES(graph)->name_count)
        return at;
    const zg_goal *loop = &grammar->stream.goals[edge->key.name];
    if (!loop->loop_set)
        return at;
    const int64_t *effect = zg_effect(grammar, loop->loop_effect);
    const unsigned char *start = at;
    uint64_t turns = forced_turns(graph, edge, effect);
    const unsigned char *forced_end = turns < (uint64_t)(end - at) ? at + (size_t)turns : end;
    if (loop->flags & ZG_LOOPS_ON_ANY_BYTE)
        at = forced_end;
    while (at < forced_end && zg_in_set(grammar, loop->loop_set, grammar->alphabet.of_byte[*at]))
        at++;
    /* Past the forced turns a counter may have gone too far, which only a full step would notice. */
    while (!loop->loop_effect && at < end && zg_in_set(grammar, loop->quiet_set, grammar->alphabet.of_byte[*at]))
        at++;
    for (size_t i = 0; i < grammar->counters.count; i++) {
        int64_t gain;
        if (zg_multiply(task, effect[i], at - start, &gain))
            zg_add(task, edge->value[i], gain, &edge->value[i]);
    }
    return at;
}

/* Builds the piece of graph that a state stands for, on top of `below`, whose reference it takes over. */
static zg_node *build_fragment(zg_graph *graph, size_t state, zg_node *below) {
    zg_task *task = graph->task;
    const zg_stream_tables *tables = &ZG_GRAMMAR(task)->stream;
    zg_node *nodes[ZG_FIRST_NODE + ZG_MAX_FRAGMENT] = {NULL, below};
    size_t count = ZG_FIRST_NODE;
    zg_records_clear(&graph->waiting);
    for (size_t i = tables->fragment_start[state]; i < tables->fragment_start[state + 1] && !task->stopped; i++) {
        const zg_fragment_edge *edge = &tables->fragments[i];
        zg_key key = {nodes[edge->parent], edge->goal, edge->name, 0, (uint32_t)graph->waiting.count};
        zg_records_add(task, &graph->waiting, &key, ZG_ZERO(graph), ZG_ZERO(graph));
        if (edge->ends_node && !task->stopped) {
            nodes[count++] = node_of(graph, &graph->waiting, (uint32_t)graph->waiting.count);
            zg_records_clear(&graph->waiting);
        }
    }
    for (size_t i = ZG_STACK_BELOW; i + 1 < count && !task->stopped; i++)
        release(graph, nodes[i]);
    return nodes[count - 1];
}

ZG_INTERNAL void zg_graph_open(zg_graph *graph, const zg_automaton *automaton) {
    zg_task *task = graph->task;
    uint32_t nothing = ZG_RULES(graph)->name_count;
    graph->edges = &graph->tops[0];
    graph->next = &graph->tops[1];
    graph->newest_in_group = zg_take(task, nothing, sizeof(uint32_t));
    zg_node *node = NULL;
    for (const zg_move *state = automaton->stack; state != automaton->top && !task->stopped; state++)
        node = build_fragment(graph, *state, node);
    zg_key key = {build_fragment(graph, automaton->state, node), nothing, nothing, 0, 0};
    zg_records_add(task, graph->edges, &key, ZG_ZERO(graph), automaton->totals);
    graph->shifted = graph->edges->count;
}
