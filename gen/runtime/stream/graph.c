/* One step of all the parses in the graph. Each top takes every reduction and move that the symbol allows. Lists
   without repeats hold the work, so that ways which meet are followed once, and cycles end. */
#include "runtime/stream/graph.h"

/* A descent pops some entries, and then finishes its job. */
typedef enum {
    ZG_REDUCE, /* by the reduction of that number */
    ZG_RESUME, /* each entry of the node, after the name in that column */
    ZG_GO_TO,  /* the target of that move, after a name */
    ZG_SHIFT   /* by that move */
} zg_job;

/* The words of a key: of a descent, of a push beside its state, and of a group. */
enum { ZG_KEY_JOB, ZG_KEY_NUMBER, ZG_KEY_POPS };
enum { ZG_KEY_MOVE = 1 };

#define ZG_ZERO(graph) zg_effect(ZG_GRAMMAR((graph)->task), 0)

/* What the action adds, with so much growth. */
static const int64_t *effect_of_action(zg_graph *graph, const zg_action *action, int64_t growth, int64_t *scratch) {
    const zg_grammar *grammar = ZG_GRAMMAR(graph->task);
    if (!action->digit || !zg_words(grammar))
        return zg_effect(grammar, action->effect);
    zg_copy_words(scratch, zg_effect(grammar, action->effect), zg_words(grammar));
    zg_add_multiple(graph->task, scratch, zg_effect(grammar, action->digit_effect), growth);
    return scratch;
}

ZG_INLINE bool is_viable(zg_graph *graph, const zg_action *action, const int64_t *value, const int64_t *below) {
    const zg_counting *counting = ZG_AUTOMATON(graph->task)->counting;
    return !counting || zg_stands_for_class(action, graph->symbol) ||
           (zg_is_within(graph->task, counting[action->target].bounds, value, below) &&
            zg_claim_fits(graph->task, action, graph->position, value, below));
}

/* The action has done its popping and pushing, and now reads the symbol. */
static void add_next(zg_graph *graph, zg_node *node, const zg_action *action, int64_t field, const int64_t *value) {
    int64_t sums[2][ZG_MAX_WORDS], scratch[ZG_MAX_WORDS];
    const int64_t *effect =
        effect_of_action(graph, action, zg_growth(action->digit, graph->symbol.code, &field), scratch);
    zg_key top = zg_state_key(node, action->target, field);
    for (size_t part = 0, count = zg_sums(graph->task, value, effect, sums); part < count; part++)
        if (is_viable(graph, action, sums[part], zg_summary_of(node)))
            zg_records_insert(graph->task, zg_is_empty_call(action) ? &graph->reduced : &graph->next, &top, sums[part]);
}

ZG_INLINE zg_records *pushes_like(zg_graph *graph, const zg_action *action) {
#if ZG_HAS_NODES
    if (action->is_empty)
        return &graph->empty_calls;
#endif
    (void)action;
    return &graph->pushes;
}

/* The move has done its popping. A push waits until all the others by the same move are known. */
static void shift_top(zg_graph *graph, zg_node *node, size_t state, int64_t field, const int64_t *value, size_t move) {
    zg_action action = zg_action_of(ZG_AUTOMATON(graph->task), move);
    if (action.pushes) {
        zg_key push = zg_key_of(node, action.pushed ? action.pushed : state, move, 0);
        const zg_counting *counting = ZG_AUTOMATON(graph->task)->counting;
        if (!counting || zg_is_within(graph->task, zg_row_for_push(counting, action.pushes, push.words[ZG_KEY_STATE]),
                                      value, zg_summary_of(node)))
            zg_records_insert(graph->task, pushes_like(graph, &action), &push, value);
        return;
    }
    add_next(graph, node, &action, field, value);
}

static void add_descent(zg_graph *graph, zg_job job, size_t number, size_t pops, zg_node *node, const int64_t *value,
                        const int64_t *more) {
    zg_key key = zg_key_of(node, job, number, pops);
    zg_records_add(graph->task, &graph->descents, &key, value, more);
}

/* Does the move that follows a name, from the node that is to be on top, or from the one to start popping at. */
static void go_to(zg_graph *graph, zg_node *node, const int64_t *value, const int64_t *more, size_t move) {
    zg_action action = zg_action_of(ZG_AUTOMATON(graph->task), move);
    if (action.pops || action.effect) {
        add_descent(graph, ZG_GO_TO, move, action.pops, node, value, more);
        return;
    }
    zg_key top = zg_state_key(node, action.target, 0);
    zg_records_add(graph->task, &graph->reduced, &top, value, more);
}

/* Links the record, which has this index in its array, to the others of its move. */
static void join_group(zg_graph *graph, zg_record *record, size_t index, size_t move) {
    zg_key key = zg_key_of(NULL, 0, move, 0);
    zg_record *group = zg_records_find(graph->task, &graph->groups, &key, ZG_ZERO(graph));
    record->key.link = group ? group->key.link : 0;
    key.link = (uint32_t)index + 1;
    if (group)
        group->key.link = key.link;
    else
        zg_records_insert(graph->task, &graph->groups, &key, ZG_ZERO(graph));
}

ZG_INLINE const zg_record *linked(const zg_graph *graph, const zg_record *array, size_t link) {
    return link ? (const zg_record *)(const void *)((const unsigned char *)array +
                                                    (link - 1) * zg_record_size(ZG_GRAMMAR(graph->task)))
                : NULL;
}

static zg_key entry_for_push(const zg_graph *graph, const zg_record *push) {
    size_t state = push->key.words[ZG_KEY_STATE];
    return zg_state_key(push->key.node, state, zg_start_for(ZG_GRAMMAR(graph->task), state, graph->position));
}

/* The array has pushes, or the entries of a node. */
static zg_node *node_of_group(zg_graph *graph, const zg_record *array, size_t link, bool has_pushes) {
    zg_records_clear(&graph->entries);
    for (const zg_record *record = linked(graph, array, link); record;
         record = linked(graph, array, record->key.link)) {
        zg_key entry = has_pushes ? entry_for_push(graph, record) : record->key;
        zg_records_insert(graph->task, &graph->entries, &entry, zg_value_of(record));
    }
    return zg_node_of(graph, &graph->entries);
}

/* A move that adds the name's length does so for each entry by itself, since they may have begun at different places.
 */
static void go_to_by_length(zg_graph *graph, const zg_record *entry, const int64_t *value, size_t move) {
    zg_task *task = graph->task;
    zg_action action = zg_action_of(ZG_AUTOMATON(task), move);
    int64_t measured[ZG_MAX_WORDS];
    measured[0] = 0;
    zg_copy_words(measured, value, zg_words(ZG_GRAMMAR(task)));
    zg_add_multiple(task, measured, zg_effect(ZG_GRAMMAR(task), action.digit_effect),
                    graph->position - zg_number_of(&entry->key));
    if (action.pushes)
        go_to(graph, zg_node_with(graph, entry->key, zg_value_of(entry)), measured, ZG_ZERO(graph), move);
    else
        go_to(graph, entry->key.node, measured, zg_value_of(entry), move);
}

ZG_INLINE bool is_by_length(const zg_stream_tables *tables, size_t move) {
    return tables->sizing && zg_action_of(tables, move).digit;
}

ZG_INLINE bool keeps_entries_together(const zg_stream_tables *tables, size_t move) {
    return zg_action_of(tables, move).pushes && !is_by_length(tables, move);
}

/* A name that began at this node is complete. An entry that its move pushes again stays, in a node with its like. */
static void resume(zg_graph *graph, zg_node *node, size_t column, const int64_t *value) {
    zg_task *task = graph->task;
    const zg_grammar *grammar = ZG_GRAMMAR(task);
    const zg_stream_tables *tables = &grammar->stream;
    size_t first = zg_move_after(tables, zg_entry_of(grammar, node, 0)->key.words[ZG_KEY_STATE], column), alike = 0;
    for (size_t i = 0; i < node->entry_count; i++) {
        const zg_record *entry = zg_entry_of(grammar, node, i);
        size_t moves = i ? zg_move_after(tables, entry->key.words[ZG_KEY_STATE], column) : first;
        alike += moves == first;
        for (size_t move = moves; move; move = zg_next_of_fork(tables, move))
            if (is_by_length(tables, move))
                go_to_by_length(graph, entry, value, move);
            else if (!zg_action_of(tables, move).pushes)
                go_to(graph, entry->key.node, value, zg_value_of(entry), move);
    }
    if (alike == node->entry_count) {
        for (size_t move = first; move; move = zg_next_of_fork(tables, move))
            if (keeps_entries_together(tables, move))
                go_to(graph, node, value, ZG_ZERO(graph), move);
        return;
    }
    zg_records_clear(&graph->groups);
    for (size_t i = 0; i < node->entry_count; i++) {
        zg_record *entry = zg_entry_of(grammar, node, i);
        join_group(graph, entry, i, zg_move_after(tables, entry->key.words[ZG_KEY_STATE], column));
    }
    for (size_t i = 0; i < graph->groups.count && zg_steps(task, 1 + node->entry_count / graph->groups.count); i++) {
        const zg_key *group = &zg_record_at(task, &graph->groups, i)->key;
        for (size_t move = group->words[ZG_KEY_MOVE]; move; move = zg_next_of_fork(tables, move))
            if (keeps_entries_together(tables, move))
                go_to(graph, node_of_group(graph, zg_entry_of(grammar, node, 0), group->link, false), value,
                      ZG_ZERO(graph), move);
    }
}

/* The reduction has done its popping. */
static void reduce_top(zg_graph *graph, zg_node *node, const int64_t *value, const zg_reduction *reduction) {
    zg_task *task = graph->task;
    int64_t sums[2][ZG_MAX_WORDS];
    size_t count = zg_sums(task, value, zg_effect(ZG_GRAMMAR(task), reduction->effect), sums);
    for (size_t part = 0; part < count; part++) {
        if (reduction->scope && !zg_leave_scope(task, reduction->scope, sums[part]))
            continue;
        zg_note_ending(task, reduction);
        if (node->entry_count == 1)
            resume(graph, node, reduction->column, sums[part]);
        else
            add_descent(graph, ZG_RESUME, reduction->column, 0, node, sums[part], ZG_ZERO(graph));
    }
}

static void descend(zg_graph *graph, const zg_key *descent, const int64_t *value) {
    const zg_grammar *grammar = ZG_GRAMMAR(graph->task);
    zg_job job = (zg_job)descent->words[ZG_KEY_JOB];
    size_t number = descent->words[ZG_KEY_NUMBER], pops = descent->words[ZG_KEY_POPS];
#if ZG_HAS_WINDOW_FORKS
    if ((pops || job == ZG_RESUME) && !descent->node->entry_count) {
        zg_stop(graph->task, RECOG_OUT_OF_MEMORY, RECOG_REASON_NONE);
        return;
    }
#endif
    if (pops) {
        for (size_t i = 0; i < descent->node->entry_count; i++) {
            const zg_record *entry = zg_entry_of(grammar, descent->node, i);
            add_descent(graph, job, number, pops - 1, entry->key.node, value, zg_value_of(entry));
        }
    } else if (job == ZG_REDUCE) {
        reduce_top(graph, descent->node, value, &grammar->stream.reductions[number]);
    } else if (job == ZG_RESUME) {
        resume(graph, descent->node, number, value);
    } else if (job == ZG_SHIFT) { /* a move that pops names the state that it pushes, and goes on with no field */
        shift_top(graph, descent->node, 0, 0, value, number);
    } else {
        zg_action action = zg_action_of(&grammar->stream, number);
        zg_key top = zg_state_key(descent->node, action.target, 0);
        zg_records_add(graph->task, &graph->reduced, &top, value, zg_effect(grammar, action.effect));
    }
}

/* Where the stacks don't branch and hold no values, entries can be popped without a list. */
ZG_INLINE zg_node *pop_single_entries(const zg_grammar *grammar, zg_node *node, size_t *pops) {
    for (; *pops && !zg_words(grammar) && node->entry_count == 1; --*pops)
        node = zg_entry_of(grammar, node, 0)->key.node;
    return node;
}

static void advance_top(zg_graph *graph, const zg_key *top, const int64_t *value) {
    const zg_grammar *grammar = ZG_GRAMMAR(graph->task);
    const zg_stream_tables *tables = &grammar->stream;
    size_t state = top->words[ZG_KEY_STATE], moves = zg_move_on(tables, state, graph->symbol.class_id);
    for (size_t move = moves; move; move = zg_next_of_fork(tables, move)) {
        size_t pops = zg_action_of(tables, move).pops;
        zg_node *node = pop_single_entries(grammar, top->node, &pops);
        if (pops)
            add_descent(graph, ZG_SHIFT, move, pops, node, value, ZG_ZERO(graph));
        else
            shift_top(graph, node, state, zg_number_of(top), value, move);
    }
    for (size_t i = tables->states[state].reductions; i; i = zg_next_reduction(tables, i)) {
        if (!zg_reduces_on(grammar, &tables->reductions[i], graph->symbol.class_id, moves))
            continue;
        size_t pops = (size_t)tables->reductions[i].depth - 1;
        zg_node *node = pop_single_entries(grammar, top->node, &pops);
        if (pops)
            add_descent(graph, ZG_REDUCE, i, pops, node, value, ZG_ZERO(graph));
        else
            reduce_top(graph, node, value, &tables->reductions[i]);
    }
}

static void advance_the_rest(zg_graph *graph) {
    zg_task *task = graph->task;
    int64_t value[ZG_MAX_WORDS];
    value[0] = 0;
    for (;;) {
        zg_records *list = graph->descents.handled < graph->descents.count ? &graph->descents : &graph->reduced;
        if (list->handled == list->count || !zg_steps(task, 1))
            return;
        /* A copy, since the list may move as it grows. */
        const zg_record *record = zg_record_at(task, list, list->handled++);
        zg_key key = zg_key_of(record->key.node, record->key.words[0], record->key.words[1], record->key.words[2]);
        zg_copy_words(value, zg_value_of(record), zg_words(ZG_GRAMMAR(task)));
        if (list == &graph->descents)
            descend(graph, &key, value);
        else
            advance_top(graph, &key, value);
    }
}

static bool differ_only_in_global_counters(const zg_graph *graph, const zg_record *array, const zg_record *first) {
    const zg_counters *counters = &ZG_GRAMMAR(graph->task)->counters;
    for (const zg_record *push = first; (push = linked(graph, array, push->key.link)) != NULL;) {
        if (push->key.node != first->key.node || push->key.words[ZG_KEY_STATE] != first->key.words[ZG_KEY_STATE])
            return false;
        for (size_t i = 0; counters->has_scopes && i < counters->count; i++)
            if (counters->scope[i] && zg_value_of(push)[i] != zg_value_of(first)[i])
                return false;
    }
    return true;
}

/* A push leaves the scoped counters behind on the stack, since a scope may begin with it. The others stay on top. */
static void split_value(const zg_grammar *grammar, const int64_t *value, int64_t *scoped, int64_t *global) {
    zg_copy_words(scoped, zg_effect(grammar, 0), zg_words(grammar));
    zg_copy_words(global, value, zg_words(grammar));
    for (size_t i = 0; grammar->counters.has_scopes && i < grammar->counters.count; i++)
        if (grammar->counters.scope[i]) {
            scoped[i] = value[i];
            global[i] = 0;
        }
}

/* The pushes by one move make one node. Global counters stay on top where they can, so that more nodes are equal. */
static void push_group(zg_graph *graph, const zg_records *pushes, size_t move, size_t link) {
    zg_task *task = graph->task;
    const zg_record *array = zg_record_at(task, pushes, 0), *push = linked(graph, array, link);
    zg_action action = zg_action_of(ZG_AUTOMATON(task), move);
    int64_t scoped[ZG_MAX_WORDS], global[ZG_MAX_WORDS];
    if (!differ_only_in_global_counters(graph, array, push)) {
        add_next(graph, node_of_group(graph, array, link, true), &action, 0, ZG_ZERO(graph));
        return;
    }
    scoped[0] = global[0] = 0;
    split_value(ZG_GRAMMAR(task), zg_value_of(push), scoped, global);
    zg_node *node = zg_node_with(graph, entry_for_push(graph, push), scoped);
    for (; push; push = linked(graph, array, push->key.link)) {
        split_value(ZG_GRAMMAR(task), zg_value_of(push), scoped, global);
        add_next(graph, node, &action, 0, global);
    }
}

static void push_all(zg_graph *graph, zg_records *pushes) {
    zg_task *task = graph->task;
    zg_records_clear(&graph->groups);
    for (size_t i = 0; i < pushes->count; i++) {
        zg_record *push = zg_record_at(task, pushes, i);
        join_group(graph, push, i, push->key.words[ZG_KEY_MOVE]);
    }
    for (size_t i = 0; i < graph->groups.count && !task->stopped; i++) {
        const zg_key *group = &zg_record_at(task, &graph->groups, i)->key;
        push_group(graph, pushes, group->words[ZG_KEY_MOVE], group->link);
    }
    zg_records_clear(pushes);
}

/* Calls for nothing go in rounds, so that those by one move share a node. */
static void advance_all(zg_graph *graph) {
    zg_task *task = graph->task;
    for (size_t i = 0; i < graph->tops.count && zg_steps(task, 1); i++) {
        const zg_record *top = zg_record_at(task, &graph->tops, i);
        advance_top(graph, &top->key, zg_value_of(top));
    }
    advance_the_rest(graph);
#if ZG_HAS_NODES
    while (graph->empty_calls.count) {
        push_all(graph, &graph->empty_calls);
        advance_the_rest(graph);
    }
#endif
    push_all(graph, &graph->pushes);
}

/* The move on ZG_END has emptied the stacks, so each top has its whole value. */
static bool any_accepts(zg_graph *graph) {
    for (size_t i = 0; i < graph->next.count; i++)
        if (zg_any_accepting(graph->task, zg_value_of(zg_record_at(graph->task, &graph->next, i))))
            return true;
    return false;
}

ZG_INTERNAL bool zg_graph_step(zg_graph *graph, zg_symbol symbol, bool is_trial) {
    zg_task *task = graph->task;
    task->missed = NULL;
    graph->symbol = symbol;
    zg_records_clear(&graph->reduced);
    zg_records_clear(&graph->next);
    zg_records_clear(&graph->descents);
    advance_all(graph);
    bool has_moved = (symbol.class_id == ZG_END ? any_accepts(graph) : graph->next.count > 0) && !task->stopped;
    if (has_moved && !is_trial) {
        for (size_t i = 0; i < graph->next.count; i++)
            zg_hold_node(zg_record_at(task, &graph->next, i)->key.node);
        zg_drop_tops(graph);
        zg_records old = graph->tops;
        graph->tops = graph->next;
        graph->next = old;
        graph->position++;
    }
    zg_release_new_nodes(graph);
    return has_moved;
}
