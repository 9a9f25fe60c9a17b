// Merges the states that do the same. A prediction is a node like a state, so that equal ones merge too.
#include "automaton/passes.h"

#include "base/refine.h"
#include "runtime/stream/automaton.h"

#include <assert.h>

typedef struct {
    Arena *arena;
    Interner labels;
    Arcs arcs;
} Behaviour;

enum { ARC_TO_PREDICTION, ARC_TO_TARGET, ARC_TO_PUSHED };

// A transition's place in its fork pairs its target with what it pushes.
static void add_arcs(Behaviour *behaviour, uint32_t node, Transitions transitions) {
    uint32_t place = 0;
    EACH (each, transitions) {
        place = each > transitions.items && each[-1].column == each->column ? place + 1 : 0;
        uint32_t key[] = {each->column,       place,       each->pops,    each->pushes, each->effect, each->digit,
                          each->digit_effect, each->worth, each->is_empty};
        uint32_t label = 2 * intern(&behaviour->labels, key, sizeof key);
        PUSH(behaviour->arena, behaviour->arcs, (Arc){node, label + ARC_TO_TARGET, each->target});
        if (each->pushed)
            PUSH(behaviour->arena, behaviour->arcs, (Arc){node, label + ARC_TO_PUSHED, each->pushed});
    }
}

// A lone reduction with no conflict is taken wherever there is no transition, so its lookahead tells no states apart.
bool needs_lookahead(const Automaton *automaton, const LrState *state) {
    return state->contested || state->reductions.count > 1 ||
           (state->reductions.count && automaton->network->rules->names.items[state->reductions.items->name].scope);
}

static uint32_t first_group(Interner *groups, Interner *sizings, const Automaton *automaton, uint32_t number) {
    const LrState *state = &automaton->states.items[number];
    Indexes key = {0};
    for (size_t kind = 0; kind < BOUND_KINDS; kind++)
        PUSH(groups->arena, key, number ? state->bounds[kind] : NONE);
    PUSH(groups->arena, key, intern(sizings, &state->sizing, sizeof state->sizing));
    EACH (reduction, state->reductions) {
        const uint32_t words[] = {reduction->name,   reduction->depth,
                                  reduction->effect, reduction->yields,
                                  reduction->node,   needs_lookahead(automaton, state) ? reduction->lookahead : 0};
        for (size_t i = 0; i < LENGTH_OF(words); i++)
            PUSH(groups->arena, key, words[i]);
    }
    return intern(groups, key.items, key.count * sizeof(uint32_t));
}

static Transitions renumbered(Arena *arena, Transitions transitions, const uint32_t *group_of) {
    transitions.items = arena_copy(arena, transitions.items, transitions.count * sizeof(Transition));
    transitions.capacity = transitions.count;
    EACH (transition, transitions) {
        transition->target = group_of[transition->target];
        transition->pushed = group_of[transition->pushed];
    }
    return transitions;
}

static void keep_first_of_each_group(Arena *arena, Automaton *automaton, const uint32_t *group_of) {
    Automaton old = *automaton;
    const uint32_t *prediction_group = group_of + old.states.count;
    automaton->states.items = NULL, automaton->states.count = automaton->states.capacity = 0;
    automaton->predictions.items = NULL, automaton->predictions.count = automaton->predictions.capacity = 0;
    for (size_t i = 0; i < old.states.count; i++) {
        LrState state = old.states.items[i];
        if (group_of[i] < automaton->states.count) {
            LrState *first = &automaton->states.items[group_of[i]];
            first->next_classes = set_union(automaton->alphabet, first->next_classes, state.next_classes);
            continue;
        }
        state.items.items = arena_copy(arena, state.items.items, state.items.count * sizeof(StateItem));
        state.reductions.items = arena_copy(arena, state.reductions.items, state.reductions.count * sizeof(Reduction));
        state.transitions = renumbered(arena, state.transitions, group_of);
        state.prediction = prediction_group[state.prediction] - prediction_group[0];
        PUSH(arena, automaton->states, state);
    }
    for (size_t i = 0; i < old.predictions.count; i++) {
        Prediction prediction = old.predictions.items[i];
        if (prediction_group[i] - prediction_group[0] < automaton->predictions.count)
            continue;
        prediction.names.items = arena_copy(arena, prediction.names.items, prediction.names.count * sizeof(uint32_t));
        prediction.transitions = renumbered(arena, prediction.transitions, group_of);
        PUSH(arena, automaton->predictions, prediction);
    }
}

// All that it keeps is copied into the arena.
void merge_states(Arena *arena, Automaton *automaton) {
    Arena scratch = {0};
    uint32_t states = (uint32_t)automaton->states.count, nodes = states + (uint32_t)automaton->predictions.count;
    uint32_t *group_of = NEW_ARRAY(&scratch, uint32_t, nodes);
    Interner groups = {.arena = &scratch}, sizings = groups;
    Behaviour behaviour = {&scratch, {.arena = &scratch}, {0}};
    for (uint32_t i = 0; i < states; i++) {
        group_of[i] = first_group(&groups, &sizings, automaton, i);
        PUSH(&scratch, behaviour.arcs, (Arc){i, ARC_TO_PREDICTION, states + automaton->states.items[i].prediction});
        add_arcs(&behaviour, i, automaton->states.items[i].transitions);
    }
    for (uint32_t i = states; i < nodes; i++) {
        group_of[i] = (uint32_t)groups.keys.count;
        add_arcs(&behaviour, i, automaton->predictions.items[i - states].transitions);
    }
    refine_groups(group_of, nodes, behaviour.arcs);
    assert(group_of[ZG_START_STATE] == ZG_START_STATE);
    keep_first_of_each_group(arena, automaton, group_of);
    arena_free(&scratch);
}
