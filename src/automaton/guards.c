#include "automaton/guards.h"

Fork fork_on(Arena *arena, const Automaton *automaton, const LrState *state, uint32_t column) {
    Fork fork = {0};
    Transitions transitions = transitions_on(automaton, state, column);
    EACH (reduction, state->reductions)
        if (column < automaton->columns.class_count &&
            (needs_lookahead(automaton, state) ? set_has(automaton->alphabet, reduction->lookahead, column)
                                               : !transitions.count))
            PUSH(arena, fork, (Way){reduction, NULL});
    EACH (transition, transitions)
        PUSH(arena, fork, (Way){NULL, transition});
    return fork;
}

static const Recognizer *recognizer_of(const Automaton *automaton) {
    return automaton->network->rules->recognizer;
}

// The row's checks, as they bear on the value before a symbol adds its effects.
static Guard checks_before(Arena *arena, const Automaton *automaton, uint32_t row, uint32_t effect,
                           uint32_t digit_effect) {
    const Recognizer *recognizer = recognizer_of(automaton);
    Guard guard = {0};
    for (size_t direction = 0;
         automaton->bounds.keys.count && direction < 2 * (size_t)recognizer->grammar.counters.count; direction++) {
        zg_bound bound = ((const zg_bound *)interned(&automaton->bounds, row))[direction];
        bound.least = least_before(bound.least, most_gain(recognizer, effect, digit_effect, false, direction));
        if (bound.least != -ZG_ENDLESS)
            PUSH(arena, guard, (Check){direction, bound});
    }
    return guard;
}

Guard checks_in_row(Arena *arena, const Automaton *automaton, uint32_t row) {
    return checks_before(arena, automaton, row, 0, 0);
}

Guard checks_before_push(Arena *arena, const Automaton *automaton, const LrState *state, const Transition *transition) {
    const LrState *pushed = transition->pushed ? &automaton->states.items[transition->pushed] : state;
    return checks_in_row(arena, automaton,
                         pushed->bounds[transition->pushes == ZG_ONLY_CALLS ? BOUND_OF_CALLS : BOUND_OF_STEPS]);
}

static Guard guard_of_reduction(Arena *arena, const Automaton *automaton, const Reduction *reduction) {
    const Recognizer *recognizer = recognizer_of(automaton);
    const zg_counters *counters = &recognizer->grammar.counters;
    uint32_t scope = reduction->depth == 1 ? automaton->network->rules->names.items[reduction->name].scope : 0;
    Guard guard = {0};
    for (size_t direction = 0; scope && direction < 2 * (size_t)counters->count; direction++) {
        int64_t least =
            least_before(counters->targets[direction].least, gain_of(recognizer, reduction->effect, direction));
        if (counters->scope[direction / 2] == scope && least != -ZG_ENDLESS)
            PUSH(arena, guard, (Check){direction, {least, false, false}});
    }
    return guard;
}

Guard guard_of(Arena *arena, const Automaton *automaton, const LrState *state, Way way) {
    const Transition *transition = way.transition;
    if (!transition)
        return guard_of_reduction(arena, automaton, way.reduction);
    if (transition->pops || transition->column >= automaton->columns.first_name)
        return (Guard){0};
    if (transition->pushes)
        return checks_before_push(arena, automaton, state, transition);
    return checks_before(arena, automaton, automaton->states.items[transition->target].bounds[BOUND_OF_ALL],
                         transition->effect, transition->digit_effect);
}

bool is_exact(const Automaton *automaton, const Check *check, bool may_fork) {
    return !check->bound.continues ||
           (!may_fork && !recognizer_of(automaton)->grammar.counters.scope[check->direction / 2]);
}

bool guards_exclude(const Automaton *automaton, Guard a, Guard b, bool may_fork) {
    EACH (up, a)
        EACH (down, b)
            if (up->direction == (down->direction ^ 1) && up->bound.least > -down->bound.least &&
                is_exact(automaton, up, may_fork) && is_exact(automaton, down, may_fork))
                return true;
    return false;
}

bool find_competing_ways(const Automaton *automaton, const LrState *state, uint32_t column, bool may_fork,
                         Way ways[2]) {
    Arena scratch = {0};
    Fork fork = fork_on(&scratch, automaton, state, column);
    Guard *guards = NEW_ARRAY(&scratch, Guard, fork.count);
    bool is_found = false;
    for (size_t second = 0; second < fork.count && !is_found; second++) {
        guards[second] = guard_of(&scratch, automaton, state, fork.items[second]);
        for (size_t first = 0; first < second && !is_found; first++) {
            is_found = !guards_exclude(automaton, guards[first], guards[second], may_fork);
            ways[0] = fork.items[first];
            ways[1] = fork.items[second];
        }
    }
    arena_free(&scratch);
    return is_found;
}

bool has_conflict(const Automaton *automaton, const LrState *state, bool may_fork) {
    if (!automaton->bounds.keys.count)
        return state->contested || has_fork(state->transitions);
    Arena scratch = {0};
    const Indexes columns[] = {set_members(&scratch, automaton->alphabet, state->contested),
                               forking_columns(&scratch, state->transitions)};
    bool is_found = false;
    for (size_t i = 0; i < LENGTH_OF(columns); i++)
        EACH (column, columns[i])
            is_found = is_found || find_competing_ways(automaton, state, *column, may_fork, (Way[2]){0});
    arena_free(&scratch);
    return is_found;
}

bool ends_whatever_follows(const Automaton *automaton, const LrState *state, bool may_fork) {
    if (state->reductions.count != 1)
        return false;
    Arena scratch = {0};
    Guard guard = guard_of_reduction(&scratch, automaton, state->reductions.items);
    const Transitions rows[] = {state->transitions, automaton->predictions.items[state->prediction].transitions};
    bool is_alone = true;
    for (size_t i = 0; i < LENGTH_OF(rows); i++)
        EACH (transition, rows[i])
            is_alone =
                is_alone && (transition->column >= automaton->columns.first_name ||
                             guards_exclude(automaton, guard,
                                            guard_of(&scratch, automaton, state, (Way){NULL, transition}), may_fork));
    arena_free(&scratch);
    return is_alone;
}

bool may_end_or_go_on(const Automaton *automaton, const LrState *state) {
    return set_has(automaton->alphabet, state->next_classes, ZG_END) &&
           set_size_of(automaton->alphabet, state->next_classes) > 1 &&
           !ends_whatever_follows(automaton, state, automaton->conflict_count > 0);
}

Indexes forking_columns(Arena *arena, Transitions transitions) {
    Indexes columns = {0};
    for (size_t i = 1; i < transitions.count; i++)
        if (transitions.items[i].column == transitions.items[i - 1].column)
            PUSH(arena, columns, transitions.items[i].column);
    return columns;
}

bool has_fork(Transitions transitions) {
    Arena scratch = {0};
    bool forks = forking_columns(&scratch, transitions).count > 0;
    arena_free(&scratch);
    return forks;
}
