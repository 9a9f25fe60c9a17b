// Merges the states of the automaton that do the same, by splitting groups of them until no group's members differ.
#include "tables/automaton.h"

enum { MOST_ROUNDS = 300 };

typedef struct {
    const Automaton *automaton;
    size_t class_count;
    uint32_t *group; // by state
} Grouping;

// The start, what a merge names, and what hands its own stacks to the general path must stay as they are.
static void first_groups(Grouping *grouping) {
    const Automaton *automaton = grouping->automaton;
    size_t count = automaton->states.count;
    for (uint32_t state = 1; state < count; state++)
        grouping->group[state] = (uint32_t)count;
    for (uint32_t state = 0; state < count; state++) {
        EACH (merge, automaton->states.items[state].merges)
            grouping->group[merge->popped] = merge->popped;
        for (size_t class_id = 0; class_id < grouping->class_count && !automaton->is_complete; class_id++) {
            const zg_action *action = automaton_action(automaton, state, class_id);
            if (action && (action->kind == ZG_LEAVE || action->kind == ZG_MERGE))
                grouping->group[state] = state;
        }
    }
}

static zg_action between_groups(const Grouping *grouping, zg_action action) {
    if (action.kind != ZG_LEAVE) {
        action.target = grouping->group[action.target];
        action.pushed = grouping->group[action.pushed];
    }
    return action;
}

// Returns the number of groups. They are numbered in the order of their first states.
static size_t split_groups(Grouping *grouping) {
    const Automaton *automaton = grouping->automaton;
    Arena scratch = {0};
    Interner actions = {.arena = &scratch}, behaviours = {.arena = &scratch};
    uint32_t *renamed = NEW_ARRAY(&scratch, uint32_t, automaton->actions.keys.count + 1);
    for (uint32_t i = 0; i < automaton->actions.keys.count; i++) {
        zg_action action = between_groups(grouping, *(const zg_action *)interned(&automaton->actions, i));
        renamed[i + 1] = intern(&actions, &action, sizeof action) + 1;
    }
    uint32_t *next = NEW_ARRAY(&scratch, uint32_t, automaton->states.count);
    Indexes behaviour = {0};
    for (size_t state = 0; state < automaton->states.count; state++) {
        behaviour.count = 0;
        PUSH(&scratch, behaviour, grouping->group[state]);
        for (size_t class_id = 0; class_id < grouping->class_count; class_id++)
            PUSH(&scratch, behaviour, renamed[automaton->states.items[state].moves[class_id]]);
        EACH (merge, automaton->states.items[state].merges) {
            PUSH(&scratch, behaviour, merge->popped);
            PUSH(&scratch, behaviour, grouping->group[merge->target]);
        }
        next[state] = intern(&behaviours, behaviour.items, behaviour.count * sizeof(uint32_t));
    }
    for (size_t state = 0; state < automaton->states.count; state++)
        grouping->group[state] = next[state];
    size_t count = behaviours.keys.count;
    arena_free(&scratch);
    return count;
}

static AutomatonState state_for_group(Arena *arena, const Grouping *grouping, size_t state, Interner *actions) {
    const AutomatonState *model = &grouping->automaton->states.items[state];
    AutomatonState made = {model->node, NEW_ARRAY(arena, uint32_t, grouping->class_count), {0}};
    for (size_t class_id = 0; class_id < grouping->class_count; class_id++) {
        const zg_action *action = automaton_action(grouping->automaton, state, class_id);
        zg_action renamed = action ? between_groups(grouping, *action) : (zg_action){0};
        made.moves[class_id] = action ? intern(actions, &renamed, sizeof renamed) + 1 : 0;
    }
    EACH (merge, model->merges)
        PUSH(arena, made.merges, (zg_merge){grouping->group[merge->popped], grouping->group[merge->target]});
    return made;
}

const Automaton *automaton_minimized(Arena *arena, const Automaton *automaton, size_t class_count) {
    Grouping grouping = {automaton, class_count, NEW_ARRAY(arena, uint32_t, automaton->states.count)};
    EACH (state, automaton->states)
        sort_array(state->merges.items, state->merges.count, sizeof(zg_merge), compare_uint32);
    first_groups(&grouping);
    for (size_t round = 0, before = 0, count; (count = split_groups(&grouping)) != before; round++, before = count)
        if (round == MOST_ROUNDS)
            return automaton;
    Automaton *small = NEW(arena, Automaton);
    *small =
        (Automaton){.stacks = automaton->stacks, .actions = {.arena = arena}, .is_complete = automaton->is_complete};
    for (size_t state = 0; state < automaton->states.count; state++)
        if (grouping.group[state] == small->states.count)
            PUSH(arena, small->states, state_for_group(arena, &grouping, state, &small->actions));
    return small;
}
