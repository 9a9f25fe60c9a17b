// What a state predicts: the closure of the names that its kernel calls, and their first steps.
#include "automaton/state_builder.h"

#include "base/refine.h"

#include <stdlib.h>

static void add_callees(StateBuilder *builder, Indexes *names, uint32_t position, uint32_t mark) {
    EACH (step, builder->positions[position].steps) {
        uint32_t name = label_of(builder->automaton->network, step)->name;
        if (name != NONE && builder->visitor[name] != mark) {
            builder->visitor[name] = mark;
            PUSH(builder->arena, *names, name);
        }
    }
}

static uint32_t index_in(Indexes sorted, uint32_t name) {
    return (uint32_t)((uint32_t *)bsearch(&name, sorted.items, sorted.count, sizeof name, compare_uint32) -
                      sorted.items);
}

// What can follow a call is the next step of its caller, or where that can end, what follows the caller.
static void follow_call(StateBuilder *builder, uint32_t callee_node, uint32_t after, uint32_t caller_node) {
    if (builder->flow.first_classes[after])
        PUSH(builder->arena, builder->flow.seeds, (Edge){callee_node, builder->flow.first_classes[after]});
    if (builder->automaton->network->may_end[after])
        PUSH(builder->arena, builder->flow.inclusions, (Edge){callee_node, caller_node});
}

void follow_in_kernel(StateBuilder *builder, uint32_t state, uint32_t first_node) {
    const Automaton *automaton = builder->automaton;
    StateItems items = automaton->states.items[state].items;
    Indexes names = automaton->predictions.items[automaton->states.items[state].prediction].names;
    for (uint32_t i = 0; i < items.count; i++)
        EACH (step, builder->positions[items.items[i].position].steps) {
            uint32_t name = label_of(automaton->network, step)->name;
            if (name != NONE)
                follow_call(builder, first_node + index_in(names, name), step->target,
                            builder->flow.first_item.items[state] + i);
        }
}

void follow_in_prediction(StateBuilder *builder, uint32_t prediction, uint32_t first_node) {
    const Columns *columns = &builder->automaton->columns;
    Indexes names = builder->automaton->predictions.items[prediction].names;
    Movers movers = builder->details.items[prediction].movers;
    uint32_t column = NONE, callee = 0;
    for (size_t i = movers.count; i-- > 0 && movers.items[i].column >= columns->first_name;) {
        if (movers.items[i].column != column) {
            column = movers.items[i].column;
            callee = index_in(names, columns->names.items[column - columns->first_name]);
        }
        follow_call(builder, first_node + callee, movers.items[i].position, first_node + movers.items[i].source);
    }
}

static void add_first_steps(StateBuilder *builder, uint32_t prediction, uint32_t column, Movers *scratch) {
    const PredictionDetail *detail = &builder->details.items[prediction];
    Movers movers = movers_on(builder, detail->movers, column, scratch);
    for (Movers alike = {0}; (alike = next_alike(movers, alike)).count;) {
        builder->kernel.count = 0;
        EACH (mover, alike)
            PUSH(builder->arena, builder->kernel, (StateItem){mover->position, 1});
        Transition transition = transition_for(alike, column);
        transition.pushes = ZG_ONLY_CALLS;
        transition.target = state_for_kernel(builder, false);
        EACH (mover, alike)
            pass_lookaheads(builder, detail->first_node + mover->source, transition.target,
                            (StateItem){mover->position, 1});
        PUSH(builder->arena, builder->automaton->predictions.items[prediction].transitions, transition);
    }
}

static uint32_t prediction_of_names(StateBuilder *builder, Indexes names) {
    Automaton *automaton = builder->automaton;
    uint32_t prediction = intern(&builder->closures, names.items, names.count * sizeof(uint32_t));
    if (prediction < automaton->predictions.count)
        return prediction;
    PredictionDetail detail = {.first_node = builder->flow.node_count};
    builder->flow.node_count += (uint32_t)names.count;
    for (uint32_t i = 0; i < names.count; i++)
        add_movers(builder, &detail.movers, (StateItem){automaton->network->start_of[names.items[i]], 0}, i);
    SORT_UNIQUE(detail.movers);
    builder->closure_budget -= (int64_t)detail.movers.count;
    PUSH(builder->arena, builder->details, detail);
    PUSH(builder->arena, automaton->predictions, (Prediction){.names = names});
    follow_in_prediction(builder, prediction, detail.first_node);
    Movers scratch = {0};
    for (size_t i = 0; i < detail.movers.count; i++)
        if (!i || detail.movers.items[i].column != detail.movers.items[i - 1].column)
            add_first_steps(builder, prediction, detail.movers.items[i].column, &scratch);
    return prediction;
}

static Indexes all_called_names(StateBuilder *builder) {
    Indexes names = {0};
    EACH (name, builder->automaton->columns.names)
        if (*name != builder->automaton->network->rules->root)
            PUSH(builder->arena, names, *name);
    return names;
}

// Closures can be quadratic in the grammar. Past their budget, every name is predicted. That is still exact, since a
// name that was not called finds no way on, but a reject may then be found late.
uint32_t prediction_for(StateBuilder *builder, StateItems items) {
    Indexes names = {0};
    uint32_t mark = ++builder->last_mark;
    EACH (item, items)
        add_callees(builder, &names, item->position, mark);
    SORT_UNIQUE(names);
    uint32_t callees = intern(&builder->callees, names.items, names.count * sizeof(uint32_t));
    if (callees < builder->prediction_of_callees.count)
        return builder->prediction_of_callees.items[callees];
    if (builder->closure_budget < 0 && !builder->prediction_of_all)
        builder->prediction_of_all = prediction_of_names(builder, all_called_names(builder));
    uint32_t prediction = builder->prediction_of_all;
    if (!prediction) {
        for (size_t next = 0; next < names.count; next++) {
            uint32_t start = builder->automaton->network->start_of[names.items[next]];
            add_callees(builder, &names, start, mark);
            builder->closure_budget -= (int64_t)builder->positions[start].steps.count / 16 + 1;
        }
        SORT_UNIQUE(names);
        prediction = prediction_of_names(builder, names);
    }
    PUSH(builder->arena, builder->prediction_of_callees, prediction);
    return prediction;
}
