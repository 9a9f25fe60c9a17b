#include "automaton/passes.h"

#include "automaton/guards.h"
#include "base/refine.h"

Transitions transitions_in(Transitions all, uint32_t column) {
    size_t first = LOWER_BOUND(all, column), end = LOWER_BOUND(all, column + 1);
    return first < end ? (Transitions){all.items + first, end - first, 0} : (Transitions){0};
}

Transitions transitions_on(const Automaton *automaton, const LrState *state, uint32_t column) {
    uint32_t group = column < automaton->columns.class_count ? automaton->columns.group_of[column] : column;
    const Transitions rows[] = {state->transitions, automaton->predictions.items[state->prediction].transitions};
    Transitions found = {0};
    for (size_t i = 0; i < 4 && !found.count; i++)
        found = transitions_in(rows[i / 2], i % 2 ? group : column);
    return found;
}

static bool has_rivals_in(const Automaton *automaton, const LrState *state, Indexes columns) {
    Way rivals[2];
    EACH (column, columns)
        if (!automaton->bounds.keys.count || find_rivals(automaton, state, *column, rivals))
            return true;
    return false;
}

// A prediction's forks have no state, and so no guards.
static void note_conflicts(Automaton *automaton, Transitions transitions, const LrState *state) {
    Arena scratch = {0};
    Indexes columns =
        state && state->contested ? set_members(&scratch, automaton->alphabet, state->contested) : (Indexes){0};
    for (size_t i = 1; i < transitions.count; i++) {
        const Transition *a = &transitions.items[i - 1], *b = a + 1;
        if (a->column != b->column)
            continue;
        PUSH(&scratch, columns, a->column);
        automaton->has_nesting_forks |= !a->pushes != !b->pushes && a->effect == b->effect;
    }
    automaton->conflict_count += state ? has_rivals_in(automaton, state, columns) : columns.count > 0;
    arena_free(&scratch);
}

const Automaton *automaton_of(Rules *rules, Inlining inlining) {
    Arena *arena = rules->arena, scratch = {0};
    const Network *network = network_of(rules, inlining);
    if (!network)
        return NULL;
    Automaton *automaton = NEW(arena, Automaton);
    const Automaton blank = {network, rules->alphabet, number_columns(arena, network), .bounds = {.arena = arena}};
    LookaheadFlow flow;
    for (bool is_thrifty = false; *automaton = blank, !find_states(&scratch, automaton, is_thrifty, &flow);
         is_thrifty = true)
        arena_free(&scratch);
    find_reductions(&scratch, automaton, &flow);
    find_bounds(arena, automaton);
    find_sizing(automaton);
    merge_states(arena, automaton);
    arena_free(&scratch);
    EACH (state, automaton->states)
        note_conflicts(automaton, state->transitions, state);
    EACH (prediction, automaton->predictions)
        note_conflicts(automaton, prediction->transitions, NULL);
    return automaton;
}
