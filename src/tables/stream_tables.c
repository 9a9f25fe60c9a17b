// The automaton as the runtime's tables: rows of moves, and lists of reductions.
#include "automaton/guards.h"
#include "runtime/stream/automaton.h"
#include "tables/cells.h"

// Up to these many cells, predictions and groups are spelled out in each state's row, which makes for one lookup.
enum { MOST_FLAT_CELLS_TO_SAVE_ROOM = 1000, MOST_FLAT_CELLS_WITH_TOKENS = 4000, MOST_FLAT_CELLS = 100000 };

typedef struct {
    Recognizer *recognizer;
    Arena *arena;
    const Automaton *automaton;
    zg_stream_tables *tables;
    Interner rows, forks, lists, sets;
    Indexes move_of_fork, start_of_list;
    VEC(zg_action) actions, fork;
    VEC(zg_reduction) reductions;
    Cells row;
} Layout;

// Only with bounds on the counters does it matter that a push is for calls alone.
static uint32_t pushes_of(const Layout *layout, const Transition *transition) {
    bool is_checked =
        layout->automaton->bounds.keys.count && transition->column < layout->automaton->columns.first_name;
    return transition->pushes && !is_checked ? ZG_PUSH : transition->pushes;
}

// A plain move is not checked against the bounds, so it must leave them as they were.
static bool is_plain(const Layout *layout, const LrState *from, const Transition *only) {
    const Automaton *automaton = layout->automaton;
    if (only->pops > 2 || only->pushed || only->effect || only->digit || only->is_empty)
        return false;
    return !automaton->bounds.keys.count || only->column >= automaton->columns.first_name ||
           (!only->pops && !only->pushes &&
            from->bounds[BOUND_OF_ALL] == automaton->states.items[only->target].bounds[BOUND_OF_ALL]);
}

static zg_move move_for(Layout *layout, const LrState *from, Transitions fork) {
    if (fork.count == 1 && is_plain(layout, from, fork.items))
        return (zg_move)zg_plain_move(fork.items->target, pushes_of(layout, fork.items), fork.items->pops);
    layout->fork.count = 0;
    EACH (each, fork)
        PUSH(layout->arena, layout->fork,
             (zg_action){each->pops, pushes_of(layout, each), each->pushed, each->target, each->effect, each->digit,
                         each->digit_effect, each + 1 < fork.items + fork.count, each->worth, each->is_empty});
    uint32_t number = intern(&layout->forks, layout->fork.items, fork.count * sizeof(zg_action));
    if (number == layout->move_of_fork.count) {
        PUSH(layout->arena, layout->move_of_fork,
             ZG_PLAIN_KINDS * layout->tables->state_count + (uint32_t)layout->actions.count);
        EACH (action, layout->fork)
            PUSH(layout->arena, layout->actions, *action);
    }
    return layout->move_of_fork.items[number];
}

static uint32_t row_for(Layout *layout, const LrState *state, Transitions transitions) {
    const Columns *columns = &layout->automaton->columns;
    bool is_flat = layout->tables->is_flat;
    layout->row.count = 0;
    for (uint32_t class_id = 0; is_flat && state && class_id < columns->class_count; class_id++) {
        Transitions fork = transitions_on(layout->automaton, state, class_id);
        if (fork.count)
            PUSH(layout->arena, layout->row, (Cell){class_id, move_for(layout, state, fork)});
    }
    for (size_t i = 0; i < transitions.count;) {
        uint32_t column = transitions.items[i].column;
        Transitions fork = transitions_in(transitions, column);
        i += fork.count;
        if (!is_flat || column >= columns->first_name)
            PUSH(layout->arena, layout->row, (Cell){column, move_for(layout, state, fork)});
    }
    return intern(&layout->rows, layout->row.items, layout->row.count * sizeof(Cell));
}

static bool leaves_most_to_code(const Recognizer *recognizer) {
    const Spec *spec = recognizer->spec;
    return recognizer->is_for_emitting && !spec->view.flips && !spec->view.head_reversals.count &&
           whole_bytes(spec->input) && !recognizer->captured.count && !recognizer->automaton->conflict_count &&
           recognizer->automaton->states.count <= MOST_STATES_AS_CODE;
}

static bool can_be_flat(const Recognizer *recognizer) {
    const Automaton *automaton = recognizer->automaton;
    size_t most = recognizer->engine == RECOG_LOGSPACE || leaves_most_to_code(recognizer) ? MOST_FLAT_CELLS_TO_SAVE_ROOM
                  : recognizer->spec->input == INPUT_TOKENS                               ? MOST_FLAT_CELLS_WITH_TOKENS
                                                                                          : MOST_FLAT_CELLS;
    size_t cells = 0;
    EACH (state, automaton->states)
        cells += set_size_of(automaton->alphabet, state->shifted);
    return cells <= most && automaton->states.count * automaton->columns.class_count <= 20 * (size_t)MOST_FLAT_CELLS;
}

static const void *add_with_last_columns(Recognizer *recognizer, Table table, const char *feature, const char *names,
                                         size_t count) {
    table.feature = feature;
    table.last_names = names;
    table.last_count = count;
    return add_table(recognizer, table);
}

static void lay_out_rows(Layout *layout, zg_state_info *states) {
    const Automaton *automaton = layout->automaton;
    uint32_t *predicted = NEW_ARRAY(layout->arena, uint32_t, automaton->predictions.count);
    for (size_t i = 0; i < automaton->predictions.count; i++)
        predicted[i] = row_for(layout, NULL, automaton->predictions.items[i].transitions);
    for (size_t i = 0; i < automaton->states.count; i++)
        states[i].row = row_for(layout, &automaton->states.items[i], automaton->states.items[i].transitions);
    uint32_t *start_of = NEW_ARRAY(layout->arena, uint32_t, layout->rows.keys.count);
    Cells cells = pack_rows(layout->arena, &layout->rows, automaton->columns.count, start_of);
    for (size_t i = 0; i < automaton->states.count; i++) {
        states[i].row = start_of[states[i].row];
        states[i].predictions = start_of[predicted[automaton->states.items[i].prediction]];
    }
    zg_cell *joined = NEW_ARRAY(layout->arena, zg_cell, cells.count);
    for (size_t i = 0; i < cells.count; i++)
        joined[i] = (zg_cell)cells.items[i].move << ZG_COLUMN_BITS | cells.items[i].column;
    layout->tables->cells = add_table(
        layout->recognizer, STRUCT_TABLE(zg_cell, int64_t, "cells", "all rows, one over another: a move and its column",
                                         joined, cells.count));
    layout->recognizer->has_actions = layout->actions.count > 0;
    layout->tables->actions =
        add_with_last_columns(layout->recognizer,
                              STRUCT_TABLE(zg_action, uint32_t, "actions",
                                           "pops, pushes, pushed, target, effect, digit, its effect, has next",
                                           layout->actions.items, layout->actions.count),
                              "NODES", "worth, is empty", 2);
}

// Only the sets that the tables name are kept.
static uint32_t set_for(Layout *layout, uint32_t set) {
    const Alphabet *alphabet = layout->automaton->alphabet;
    return intern(&layout->sets, interned(&alphabet->sets, set), alphabet->set_size);
}

static uint32_t reductions_for(Layout *layout, const LrState *state) {
    const Automaton *automaton = layout->automaton;
    size_t first = layout->reductions.count, count = state->reductions.count;
    EACH (each, state->reductions)
        PUSH(layout->arena, layout->reductions,
             (zg_reduction){automaton->columns.of_name[each->name], each->depth, each->effect,
                            automaton->network->rules->names.items[each->name].scope,
                            needs_lookahead(automaton, state) ? set_for(layout, each->lookahead) : 0,
                            set_for(layout, each->yields), each + 1 < state->reductions.items + count, each->node});
    uint32_t list = intern(&layout->lists, layout->reductions.items + first, count * sizeof(zg_reduction));
    if (list == layout->start_of_list.count)
        PUSH(layout->arena, layout->start_of_list, count ? (uint32_t)first : 0);
    else
        layout->reductions.count = first;
    return layout->start_of_list.items[list];
}

// Those with lookaheads come last, so that the parser can tell them by their number.
static void lay_out_reductions(Layout *layout, zg_state_info *states) {
    const Automaton *automaton = layout->automaton;
    PUSH(layout->arena, layout->reductions, (zg_reduction){0});
    for (int looks_ahead = false; looks_ahead <= true; looks_ahead++) {
        layout->tables->first_with_lookahead = (uint32_t)layout->reductions.count;
        for (size_t i = 0; i < automaton->states.count; i++)
            if (needs_lookahead(automaton, &automaton->states.items[i]) == looks_ahead)
                states[i].reductions = reductions_for(layout, &automaton->states.items[i]);
    }
    layout->recognizer->has_lookaheads = layout->reductions.count > layout->tables->first_with_lookahead;
    if (layout->reductions.count == 1) // as interned_table does
        PUSH(layout->arena, layout->reductions, (zg_reduction){0});
    layout->tables->reductions = add_with_last_columns(
        layout->recognizer,
        STRUCT_TABLE(zg_reduction, uint32_t, "reductions", "column, depth, effect, scope, lookahead, yields, has next",
                     layout->reductions.items, layout->reductions.count),
        "NODES", "node", 1);
}

// They only shorten the way to a reject, so they may not make the tables much larger.
static void lay_out_followers(Layout *layout, zg_state_info *states) {
    enum { BYTES_PER_STATE = 8, SPARE_BYTES = 1024 };
    const Automaton *automaton = layout->automaton;
    Arena scratch = {0};
    const uint32_t *followers = followers_of(&scratch, automaton);
    size_t most = layout->sets.keys.count +
                  (BYTES_PER_STATE * automaton->states.count + SPARE_BYTES) / automaton->alphabet->set_size;
    for (size_t i = 0; i < automaton->states.count && layout->sets.keys.count < most; i++)
        states[i].followers = set_for(layout, followers[i]);
    arena_free(&scratch);
}

static void lay_out_sets(Layout *layout) {
    layout->tables->sets =
        add_table(layout->recognizer, interned_table(layout->arena, &layout->sets, "class_sets", "sets of classes"));
}

static bool is_prefix_free(const Automaton *automaton) {
    EACH (state, automaton->states)
        if (may_end_or_go_on(automaton, state))
            return false;
    return true;
}

static uint32_t most_pops(uint32_t most, Transitions transitions, uint32_t first_column, uint32_t end_column) {
    EACH (transition, transitions)
        if (transition->column >= first_column && transition->column < end_column && transition->pops > most)
            most = transition->pops;
    return most;
}

// A reduction goes down to where its name began, and then pops what the move after the name says.
static uint32_t reach_of(const Automaton *automaton) {
    uint32_t first_name = automaton->columns.first_name, depth = 0, by_shift = 0, after_name = 0;
    EACH (state, automaton->states) {
        EACH (reduction, state->reductions)
            depth = reduction->depth > depth ? reduction->depth : depth;
        by_shift = most_pops(by_shift, state->transitions, 0, first_name);
        after_name = most_pops(after_name, state->transitions, first_name, NONE);
    }
    EACH (prediction, automaton->predictions) {
        by_shift = most_pops(by_shift, prediction->transitions, 0, first_name);
        after_name = most_pops(after_name, prediction->transitions, first_name, NONE);
    }
    return by_shift > depth + after_name ? by_shift : depth + after_name;
}

void build_stream_tables(Recognizer *recognizer) {
    const Automaton *automaton = recognizer->automaton;
    Arena *arena = recognizer->arena;
    Interner empty = {.arena = arena};
    zg_stream_tables *tables = &recognizer->grammar.stream;
    *tables = (zg_stream_tables){.state_count = (uint32_t)automaton->states.count,
                                 .name_count = (uint32_t)automaton->columns.names.count,
                                 .is_flat = can_be_flat(recognizer),
                                 .has_conflicts = automaton->conflict_count > 0,
                                 .has_precedence = recognizer->spec->precedences.count > 0,
                                 .is_prefix_free = is_prefix_free(automaton)};
    Layout layout = {recognizer,    arena,          automaton,      tables,
                     .rows = empty, .forks = empty, .lists = empty, .sets = empty};
    zg_state_info *states = NEW_ARRAY(arena, zg_state_info, automaton->states.count);
    set_for(&layout, 0);
    lay_out_rows(&layout, states);
    lay_out_reductions(&layout, states);
    if (tables->has_conflicts)
        lay_out_followers(&layout, states);
    lay_out_sets(&layout);
    tables->states =
        add_with_last_columns(recognizer,
                              STRUCT_TABLE(zg_state_info, uint32_t, "states", "by state: row, predictions, reductions",
                                           states, automaton->states.count),
                              "GRAPH", "followers", 1);
    if (!tables->is_flat)
        tables->group_of =
            add_table(recognizer, STRUCT_TABLE(zg_move, uint32_t, "groups", "the column of each class's group",
                                               automaton->columns.group_of, automaton->columns.class_count));
    tables->reach = reach_of(automaton);
    build_counting_tables(recognizer);
    if (recognizer->first_node_of)
        build_node_tables(recognizer);
    recognizer->automaton_effect_count = recognizer->effects.keys.count;
}
