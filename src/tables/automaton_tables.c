// The automaton as the runtime's tables.
#include "runtime/core/vectors.h"
#include "tables/automaton.h"

static zg_index *lay_out_merges(Recognizer *recognizer, const Automaton *automaton) {
    Arena *arena = recognizer->arena;
    zg_index *starts = NEW_ARRAY(arena, zg_index, automaton->states.count);
    VEC(zg_merge) merges = {0};
    PUSH(arena, merges, (zg_merge){0});
    for (size_t state = 0; state < automaton->states.count; state++) {
        const AutomatonState *from = &automaton->states.items[state];
        if (!from->merges.count)
            continue;
        starts[state] = (zg_index)merges.count;
        EACH (merge, from->merges)
            PUSH(arena, merges, *merge);
        PUSH(arena, merges, (zg_merge){0});
    }
    recognizer->grammar.stream.merges = add_table(
        recognizer, STRUCT_TABLE(zg_merge, uint32_t, "merges", "popped state, next state", merges.items, merges.count));
    return starts;
}

static void lay_out_moves(Recognizer *recognizer, const Automaton *automaton) {
    Arena *arena = recognizer->arena;
    zg_stream_tables *tables = &recognizer->grammar.stream;
    size_t states = automaton->states.count, classes = recognizer->alphabet->class_count;
    const zg_index *merge_start = lay_out_merges(recognizer, automaton);
    zg_move *moves = NEW_ARRAY(arena, zg_move, states * classes);
    Interner numbers = {.arena = arena};
    VEC(zg_action) actions = {0};
    for (size_t i = 0; i < states * classes; i++) {
        const zg_action *found = automaton_action(automaton, i / classes, i % classes);
        if (!found || (found->kind == ZG_SHIFT && !found->effect)) {
            moves[i] = found ? found->target : 0;
            continue;
        }
        zg_action action = found->kind == ZG_LEAVE ? (zg_action){.kind = ZG_LEAVE} : *found;
        if (action.kind == ZG_MERGE)
            action.target = merge_start[action.target];
        uint32_t number = intern(&numbers, &action, sizeof action);
        if (number == actions.count)
            PUSH(arena, actions, action);
        moves[i] = (zg_move)states + number;
    }
    tables->state_count = (uint32_t)states;
    tables->moves =
        add_table(recognizer, STRUCT_TABLE(zg_move, uint32_t, "moves", "by state and class", moves, states * classes));
    tables->actions = add_table(recognizer, STRUCT_TABLE(zg_action, uint32_t, "actions", "kind, target, pushed, effect",
                                                         actions.items, actions.count));
}

static void lay_out_runs(Recognizer *recognizer) {
    Arena *arena = recognizer->arena;
    zg_stream_tables *tables = &recognizer->grammar.stream;
    uint32_t bytes = recognizer->spec->input == INPUT_BYTES ? 256 : recognizer->spec->input == INPUT_UTF8 ? 128 : 0;
    zg_index *run_of = NEW_ARRAY(arena, zg_index, tables->state_count);
    Interner numbers = {.arena = arena};
    Text runs = {.arena = arena};
    for (size_t state = 1; state < tables->state_count; state++) {
        uint8_t run[ZG_RUN_SIZE] = {0};
        for (uint32_t byte = 0; byte < bytes; byte++)
            if (tables->moves[state * recognizer->alphabet->class_count + alphabet_class(recognizer->alphabet, byte)] ==
                state) {
                uint8_t *entry = &run[byte / 128 * 32 + byte % 16];
                entry[16] = entry[0] |= (uint8_t)(1U << byte / 16 % 8);
                run[ZG_RUN_SIZE - 1] += run[ZG_RUN_SIZE - 1] < UINT8_MAX;
            }
        run_of[state] = intern(&numbers, run, sizeof run);
        if (run_of[state] == runs.length / sizeof run)
            text_append(&runs, (const char *)run, sizeof run);
    }
    tables->run_of = add_indexes(recognizer, "run_of", "the run that each state loops on", run_of, tables->state_count);
    tables->runs = add_table(recognizer, (Table){"uint8_t", "runs", "sets of bytes", 1, ZG_RUN_SIZE, runs.data,
                                                 runs.length / ZG_RUN_SIZE, NULL});
}

// The general path can only start from a state that leaves or merges, on top of those that are pushed.
static bool *states_with_fragments(Recognizer *recognizer, const Automaton *automaton) {
    bool *needed = NEW_ARRAY(recognizer->arena, bool, automaton->states.count);
    for (size_t state = 0; state < automaton->states.count; state++)
        for (size_t class_id = 0; class_id < recognizer->alphabet->class_count; class_id++) {
            const zg_action *action = automaton_action(automaton, state, class_id);
            if (action && (action->kind == ZG_LEAVE || action->kind == ZG_MERGE || action->kind == ZG_PUSH))
                needed[action->kind == ZG_PUSH ? action->pushed : state] = true;
        }
    return needed;
}

static void lay_out_fragments(Recognizer *recognizer, const Automaton *automaton) {
    Arena *arena = recognizer->arena;
    Stacks stacks = automaton->stacks;
    const bool *needed = states_with_fragments(recognizer, automaton);
    zg_index *starts = NEW_ARRAY(arena, zg_index, automaton->states.count + 1);
    VEC(zg_fragment_edge) fragments = {0};
    for (size_t state = 0; state < automaton->states.count; state++) {
        Indexes nodes =
            needed[state] ? stacks_below(&stacks, arena, automaton->states.items[state].node) : (Indexes){0};
        EACH (node, nodes) {
            StackEdges edges = stacks_edges(&stacks, *node);
            EACH (edge, edges) {
                size_t parent = leads_to_node(&stacks, *edge) ? ZG_FIRST_NODE + stacks_place(nodes, edge->parent)
                                : edge->parent == BOTTOM      ? ZG_NO_PARENT
                                                              : ZG_STACK_BELOW;
                PUSH(arena, fragments,
                     (zg_fragment_edge){edge->goal, edge->name, (zg_index)parent,
                                        edge + 1 == edges.items + edges.count});
            }
        }
        starts[state + 1] = (zg_index)fragments.count;
    }
    zg_stream_tables *tables = &recognizer->grammar.stream;
    tables->fragment_start = add_indexes(recognizer, "fragment_start", "where each state's edges start", starts,
                                         automaton->states.count + 1);
    tables->fragments =
        add_table(recognizer, STRUCT_TABLE(zg_fragment_edge, uint32_t, "fragments", "goal, name, parent, ends node",
                                           fragments.items, fragments.count));
}

void build_automaton_tables(Recognizer *recognizer, const Automaton *automaton) {
    recognizer->automaton = automaton;
    lay_out_moves(recognizer, automaton);
    lay_out_runs(recognizer);
    if (!automaton->is_complete)
        lay_out_fragments(recognizer, automaton);
}
