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

static void note_conflicts(Automaton *automaton, Transitions transitions, bool has_conflict) {
    for (size_t i = 1; has_conflict && i < transitions.count; i++) {
        const Transition *a = &transitions.items[i - 1], *b = a + 1;
        automaton->has_nesting_forks |= a->column == b->column && !a->pushes != !b->pushes && a->effect == b->effect;
    }
    automaton->conflict_count += has_conflict;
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
        note_conflicts(automaton, state->transitions, has_conflict(automaton, state, false));
    EACH (prediction, automaton->predictions)
        note_conflicts(automaton, prediction->transitions, has_fork(prediction->transitions));
    return automaton;
}
