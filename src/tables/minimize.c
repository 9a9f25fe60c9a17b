// Merges the states of the automaton that do the same, by splitting groups of them until no group's members differ.
#include "tables/automaton.h"

enum { MOST_ROUNDS = 300 };

typedef struct {
    const Automaton *automaton;
    size_t class_count;
    uint32_t *group; // by state
} Partition;

// The start, what a merge names, and what hands its own stacks to the general path must stay as they are.
static void first_groups(Partition *partition) {
    const Automaton *automaton = partition->automaton;
    size_t count = automaton->states.count;
    for (uint32_t state = 1; state < count; state++)
        partition->group[state] = (uint32_t)count;
    for (uint32_t state = 0; state < count; state++) {
        EACH (merge, automaton->states.items[state].merges)
            partition->group[merge->popped] = merge->popped;
        for (size_t class_id = 0; class_id < partition->class_count && !automaton->is_complete; class_id++) {
            const zg_action *action = automaton_action(automaton, state, class_id);
            if (action && (action->kind == ZG_LEAVE || action->kind == ZG_MERGE))
                partition->group[state] = state;
        }
    }
}

static zg_action between_groups(const Partition *partition, zg_action action) {
    if (action.kind != ZG_LEAVE) {
        action.target = partition->group[action.target];
        action.pushed = partition->group[action.pushed];
    }
    return action;
}

// Returns the number of groups. They are numbered in the order of their first states.
static size_t split_groups(Partition *partition) {
    const Automaton *automaton = partition->automaton;
    Arena scratch = {0};
    Interner actions = {.arena = &scratch}, behaviours = {.arena = &scratch};
    uint32_t *renamed = NEW_ARRAY(&scratch, uint32_t, automaton->actions.keys.count + 1);
    for (uint32_t i = 0; i < automaton->actions.keys.count; i++) {
        zg_action action = between_groups(partition, *(const zg_action *)interned(&automaton->actions, i));
        renamed[i + 1] = intern(&actions, &action, sizeof action) + 1;
    }
    uint32_t *next = NEW_ARRAY(&scratch, uint32_t, automaton->states.count);
    Indexes behaviour = {0};
    for (size_t state = 0; state < automaton->states.count; state++) {
        behaviour.count = 0;
        PUSH(&scratch, behaviour, partition->group[state]);
        for (size_t class_id = 0; class_id < partition->class_count; class_id++)
            PUSH(&scratch, behaviour, renamed[automaton->states.items[state].moves[class_id]]);
        EACH (merge, automaton->states.items[state].merges) {
            PUSH(&scratch, behaviour, merge->popped);
            PUSH(&scratch, behaviour, partition->group[merge->target]);
        }
        next[state] = intern(&behaviours, behaviour.items, behaviour.count * sizeof(uint32_t));
    }
    for (size_t state = 0; state < automaton->states.count; state++)
        partition->group[state] = next[state];
    size_t count = behaviours.keys.count;
    arena_free(&scratch);
    return count;
}

static AutomatonState state_for_group(Arena *arena, const Partition *partition, size_t state, Interner *actions) {
    const AutomatonState *model = &partition->automaton->states.items[state];
    AutomatonState made = {model->node, NEW_ARRAY(arena, uint32_t, partition->class_count), {0}};
    for (size_t class_id = 0; class_id < partition->class_count; class_id++) {
        const zg_action *action = automaton_action(partition->automaton, state, class_id);
        zg_action renamed = action ? between_groups(partition, *action) : (zg_action){0};
        made.moves[class_id] = action ? intern(actions, &renamed, sizeof renamed) + 1 : 0;
    }
    EACH (merge, model->merges)
        PUSH(arena, made.merges, (zg_merge){partition->group[merge->popped], partition->group[merge->target]});
    return made;
}

const Automaton *automaton_minimized(Arena *arena, const Automaton *automaton, size_t class_count) {
    Partition partition = {automaton, class_count, NEW_ARRAY(arena, uint32_t, automaton->states.count)};
    EACH (state, automaton->states)
        sort_array(state->merges.items, state->merges.count, sizeof(zg_merge), compare_uint32);
    first_groups(&partition);
    for (size_t round = 0, before = 0, count; (count = split_groups(&partition)) != before; round++, before = count)
        if (round == MOST_ROUNDS)
            return automaton;
    Automaton *small = NEW(arena, Automaton);
    *small =
        (Automaton){.stacks = automaton->stacks, .actions = {.arena = arena}, .is_complete = automaton->is_complete};
    for (size_t state = 0; state < automaton->states.count; state++)
        if (partition.group[state] == small->states.count)
            PUSH(arena, small->states, state_for_group(arena, &partition, state, &small->actions));
    return small;
}
