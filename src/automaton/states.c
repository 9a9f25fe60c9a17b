// The subset construction: the states, and the transitions in which their kernels take part.
#include "automaton/state_builder.h"

#include "base/refine.h"
#include "runtime/stream/automaton.h"

#include <assert.h>
#include <stdlib.h>

enum {
    // An item that loops while other names begin would lie ever deeper. Past these, it goes on in a fork of its own.
    MOST_DEPTH_ON_LOOP = 4,
    MOST_DEPTH = 32,
    // A new state needs an item that fewer states have. So an explosion stays in the part of the grammar that causes
    // it.
    MOST_STATES_WITH_POSITION = 64
};

// Each budget is a fixed amount and so much for each step of the network.
enum {
    SUBSET_BUDGET = 400000,
    SMALL_SUBSET_BUDGET = 20000,
    LOOKAHEAD_BUDGET = 1000000,
    CLOSURE_BUDGET = 400000,
    PER_STEP = 10
};

static bool is_worth_a_state(const StateBuilder *builder) {
    EACH (item, builder->kernel)
        if (builder->states_with[item->position] < MOST_STATES_WITH_POSITION)
            return builder->subset_budget >= 0;
    return false;
}

uint32_t state_for_kernel(StateBuilder *builder, bool may_refuse) {
    SORT_UNIQUE(builder->kernel);
    size_t count = builder->kernel.count, size = count * sizeof(StateItem);
    uint32_t state = intern_find(&builder->kernels, builder->kernel.items, size);
    if (state != NONE || (may_refuse && count > 1 && !is_worth_a_state(builder)))
        return state;
    state = intern(&builder->kernels, builder->kernel.items, size);
    EACH (item, builder->kernel) {
        builder->states_with[item->position]++;
        builder->subset_budget -=
            may_refuse && count > 1 ? 1 + (int64_t)builder->positions[item->position].steps.count : 0;
    }
    PUSH(builder->arena, builder->automaton->states,
         (LrState){.items = {(StateItem *)interned(&builder->kernels, state), count, count}});
    PUSH(builder->arena, builder->flow.first_item, builder->flow.node_count);
    builder->flow.node_count += (uint32_t)count;
    return state;
}

static int compare_items(const void *left, const void *right) {
    return compare_words(left, right, sizeof(StateItem) / sizeof(uint32_t));
}

void pass_lookaheads(StateBuilder *builder, uint32_t node, uint32_t target, StateItem item) {
    StateItems items = builder->automaton->states.items[target].items;
    const StateItem *found = bsearch(&item, items.items, items.count, sizeof item, compare_items);
    assert(found);
    PUSH(builder->arena, builder->flow.inclusions,
         (Edge){builder->flow.first_item.items[target] + (uint32_t)(found - items.items), node});
}

// The state whose transitions are being found.
typedef struct {
    StateBuilder *builder;
    uint32_t number, prediction;
    StateItems items;
    uint32_t first_item, first_name; // nodes; the latter is NONE until its predicted names need lookaheads of their own
    Transitions transitions;
    Movers movers, own_scratch, predicted_scratch;
    Indexes needed; // scratch: the items that a push is for
} Expansion;

static uint32_t node_of_name(Expansion *from, uint32_t index) {
    StateBuilder *builder = from->builder;
    const PredictionDetail *shared = &builder->details.items[from->prediction];
    if (from->first_name == NONE && builder->lookahead_budget < 0)
        return shared->first_node + index;
    if (from->first_name == NONE) {
        builder->lookahead_budget -= (int64_t)shared->movers.count;
        from->first_name = builder->flow.node_count;
        builder->flow.node_count += (uint32_t)builder->automaton->predictions.items[from->prediction].names.count;
        follow_in_kernel(builder, from->number, from->first_name);
        follow_in_prediction(builder, from->prediction, from->first_name);
    }
    return from->first_name + index;
}

static bool calls_what_starts_with(const StateBuilder *builder, uint32_t position, uint32_t column) {
    const Automaton *automaton = builder->automaton;
    EACH (step, builder->positions[position].steps) {
        uint32_t name = label_of(automaton->network, step)->name;
        if (name != NONE &&
            (column >= automaton->columns.class_count ||
             set_has(automaton->alphabet, builder->flow.first_classes[automaton->network->start_of[name]], column)))
            return true;
    }
    return false;
}

// Entries that only other items need can go before a push. What is pushed then is a state without those items.
// After a name nothing is popped, so that reductions never write to the stack.
static void pop_before_push(Expansion *from, Movers own, Transition *transition) {
    StateBuilder *builder = from->builder;
    if (transition->column >= builder->automaton->columns.first_name && !transition->is_empty)
        return;
    from->needed.count = 0;
    EACH (mover, own)
        PUSH(builder->arena, from->needed, mover->source);
    for (uint32_t i = 0; i < from->items.count; i++)
        if (calls_what_starts_with(builder, from->items.items[i].position, transition->column))
            PUSH(builder->arena, from->needed, i);
    uint32_t least = NONE;
    EACH (index, from->needed)
        least = from->items.items[*index].depth < least ? from->items.items[*index].depth : least;
    if (least == 1 || least == NONE)
        return;
    builder->kernel.count = 0;
    EACH (index, from->needed)
        PUSH(builder->arena, builder->kernel,
             (StateItem){from->items.items[*index].position, from->items.items[*index].depth - least + 1});
    uint32_t pushed = state_for_kernel(builder, true);
    if (pushed == NONE)
        return;
    transition->pops = least - 1;
    transition->pushed = pushed;
    EACH (index, from->needed) {
        StateItem item = from->items.items[*index];
        pass_lookaheads(builder, from->first_item + *index, pushed,
                        (StateItem){item.position, item.depth - transition->pops});
    }
}

static StateItem moved(const Mover *mover, const Transition *transition) {
    return (StateItem){mover->position,
                       mover->depth ? mover->depth - transition->pops + (transition->pushes != ZG_NO_PUSH) : 1};
}

// False if the target is refused.
static bool add_transition(Expansion *from, Transition transition, Movers own, Movers predicted) {
    StateBuilder *builder = from->builder;
    builder->kernel.count = 0;
    EACH (mover, own) {
        StateItem item = moved(mover, &transition);
        if (transition.pushes && item.depth > (builder->is_on_loop[item.position] ? MOST_DEPTH_ON_LOOP : MOST_DEPTH))
            return false;
        PUSH(builder->arena, builder->kernel, item);
    }
    EACH (mover, predicted)
        PUSH(builder->arena, builder->kernel, moved(mover, &transition));
    transition.target = state_for_kernel(builder, true);
    if (transition.target == NONE)
        return false;
    EACH (mover, own)
        pass_lookaheads(builder, from->first_item + mover->source, transition.target, moved(mover, &transition));
    EACH (mover, predicted)
        pass_lookaheads(builder, node_of_name(from, mover->source), transition.target, moved(mover, &transition));
    PUSH(builder->arena, from->transitions, transition);
    return true;
}

static bool add_joint_transition(Expansion *from, uint32_t column, Movers own, Movers predicted) {
    if (from->builder->subset_budget < 0)
        return false;
    from->builder->subset_budget -= (int64_t)predicted.count / 4;
    Transition transition = transition_for(own, column);
    uint32_t precedence = transition_for(predicted, column).precedence;
    transition.precedence = precedence > transition.precedence ? precedence : transition.precedence;
    transition.pushes = ZG_PUSH;
    pop_before_push(from, own, &transition);
    return add_transition(from, transition, own, predicted);
}

// It pops the entries that none of the items needs, but not while a field is spelled, which the graph would lose.
static bool add_kernel_transition(Expansion *from, uint32_t column, Movers own) {
    Transition transition = transition_for(own, column);
    transition.pops = transition.digit > ZG_FIRST_DIGIT && transition.digit < ZG_OFFSET_DIGIT ? 0 : NONE;
    EACH (mover, own)
        transition.pops = mover->depth - 1 < transition.pops ? mover->depth - 1 : transition.pops;
    return add_transition(from, transition, own, (Movers){0});
}

static Movers those_like(Movers movers, const Mover *model) {
    Movers alike = {0};
    while ((alike = next_alike(movers, alike)).count && !add_alike(alike.items, model))
        ;
    return alike;
}

static bool is_joined(const Expansion *from, size_t first, const Transition *predicted) {
    for (size_t i = first; i < from->transitions.count; i++) {
        const Transition *own = &from->transitions.items[i];
        if (own->pushes == ZG_PUSH && own->effect == predicted->effect && own->digit == predicted->digit &&
            own->digit_effect == predicted->digit_effect && own->worth == predicted->worth)
            return true;
    }
    return false;
}

// Items that add different effects can't share a state, so each effect has a transition of its own.
static void add_column(Expansion *from, uint32_t column) {
    StateBuilder *builder = from->builder;
    const Automaton *automaton = builder->automaton;
    size_t first = from->transitions.count;
    Movers own = movers_on(builder, from->movers, column, &from->own_scratch);
    Movers predicted =
        movers_on(builder, builder->details.items[from->prediction].movers, column, &from->predicted_scratch);
    if (keep_tighter_operators(builder, column, own, &predicted) &&
        (predicted.count ? add_joint_transition(from, column, own, predicted)
                         : add_kernel_transition(from, column, own))) {
        PUSH(builder->arena, builder->flow.after_operands, from->transitions.items[first].target);
        return;
    }
    for (Movers alike = {0}; (alike = next_alike(own, alike)).count;) {
        Movers beside = those_like(predicted, alike.items);
        if ((beside.count && add_joint_transition(from, column, alike, beside)) ||
            add_kernel_transition(from, column, alike))
            continue;
        EACH (mover, alike)
            add_kernel_transition(from, column, (Movers){mover, 1, 1});
    }
    Transitions first_steps = transitions_on(automaton, &(LrState){.prediction = from->prediction}, column);
    EACH (step, first_steps) {
        Transition transition = *step;
        transition.column = column;
        if (is_joined(from, first, step))
            continue;
        pop_before_push(from, (Movers){0}, &transition);
        PUSH(builder->arena, from->transitions, transition);
    }
}

// A loop that calls names must drop what it no longer needs at some first step, or it would sink with each turn.
static bool has_sunken_loop(const Expansion *from) {
    const StateBuilder *builder = from->builder;
    EACH (item, from->items)
        if (item->depth > 1 && builder->is_on_loop[item->position] &&
            calls_what_starts_with(builder, item->position, NONE))
            return builder->subset_budget >= 0;
    return false;
}

// Those of its kernel, and those in which the prediction's own transitions would be hidden or would not do.
static Indexes own_columns(Expansion *from, Arena *arena) {
    StateBuilder *builder = from->builder;
    const Columns *all = &builder->automaton->columns;
    Indexes columns = {0};
    bool has_group = false, takes_all = has_sunken_loop(from);
    EACH (mover, from->movers) {
        if (!columns.count || columns.items[columns.count - 1] != mover->column)
            PUSH(arena, columns, mover->column);
        has_group |= mover->column >= all->class_count && mover->column < all->first_name;
    }
    Transitions predicted = builder->automaton->predictions.items[from->prediction].transitions;
    for (size_t i = 0; (has_group || takes_all) && i < predicted.count && predicted.items[i].column < all->first_name;
         i++)
        if (takes_all || movers_on(builder, from->movers, predicted.items[i].column, &from->own_scratch).count)
            PUSH(arena, columns, predicted.items[i].column);
    builder->subset_budget -= has_group || takes_all ? (int64_t)predicted.count / 4 : 0;
    SORT_UNIQUE(columns);
    return columns;
}

// A name that is never skipped begins with a push even where it reads nothing, and ends as any other.
static void add_empty_calls(Expansion *from) {
    StateBuilder *builder = from->builder;
    const Automaton *automaton = builder->automaton;
    Indexes names = automaton->predictions.items[from->prediction].names;
    for (uint32_t i = 0; automaton->network->rules->order && i < names.count; i++) {
        StateItem item = {automaton->network->empty_of[names.items[i]], 1};
        if (item.position == NONE)
            continue;
        builder->kernel.count = 0;
        PUSH(builder->arena, builder->kernel, item);
        EmptyCall call = {from->number,
                          node_of_name(from, i),
                          {NONE, .pushes = ZG_ONLY_CALLS, .target = state_for_kernel(builder, false),
                           .precedence = builder->positions[item.position].endings.items->precedence,
                           .is_empty = true}};
        pass_lookaheads(builder, call.node, call.transition.target, item);
        if (has_sunken_loop(from))
            pop_before_push(from, (Movers){0}, &call.transition);
        PUSH(builder->arena, builder->flow.empty_calls, call);
    }
}

static void find_transitions(Expansion *from, uint32_t state) {
    StateBuilder *builder = from->builder;
    Automaton *automaton = builder->automaton;
    from->number = state;
    from->items = automaton->states.items[state].items;
    from->prediction = prediction_for(builder, from->items);
    automaton->states.items[state].prediction = from->prediction;
    from->first_item = builder->flow.first_item.items[state];
    from->first_name = NONE;
    from->transitions = (Transitions){0};
    follow_in_kernel(builder, state, builder->details.items[from->prediction].first_node);
    from->movers.count = 0;
    for (uint32_t i = 0; i < from->items.count; i++)
        add_movers(builder, &from->movers, from->items.items[i], i);
    SORT_UNIQUE(from->movers);
    Indexes columns = own_columns(from, builder->arena);
    EACH (column, columns)
        add_column(from, *column);
    automaton->states.items[state].transitions = from->transitions;
    add_empty_calls(from);
}

static void study_positions(StateBuilder *builder) {
    const Network *network = builder->automaton->network;
    size_t count = network->positions.count;
    Edges steps = {0}, classes = {0}, calls = {0};
    for (uint32_t position = 0; position < count; position++)
        EACH (step, builder->positions[position].steps) {
            const Label *label = label_of(network, step);
            PUSH(builder->arena, steps, (Edge){position, step->target});
            if (label->name == NONE)
                PUSH(builder->arena, classes, (Edge){position, label->set});
            else
                PUSH(builder->arena, calls, (Edge){position, network->start_of[label->name]});
            if (label->name != NONE && network->may_be_empty[label->name])
                PUSH(builder->arena, calls, (Edge){position, step->target});
        }
    builder->flow.first_classes = close_sets(builder->arena, builder->automaton->alphabet, count, classes, calls);
    Components loops = graph_components(builder->arena, graph_from_edges(builder->arena, count, steps));
    bool *is_on_loop = NEW_ARRAY(builder->arena, bool, count);
    for (size_t position = 0; position < count; position++)
        is_on_loop[position] = loops.cyclic[loops.of[position]];
    builder->is_on_loop = is_on_loop;
}

bool find_states(Arena *arena, Automaton *automaton, bool is_thrifty, LookaheadFlow *flow) {
    const Network *network = automaton->network;
    Interner empty = {.arena = arena};
    StateBuilder builder = {.arena = arena,
                            .automaton = automaton,
                            .positions = network->positions.items,
                            .columns_of = NEW_ARRAY(arena, Indexes, automaton->alphabet->sets.keys.count),
                            .kernels = empty,
                            .callees = empty,
                            .closures = empty,
                            .states_with = NEW_ARRAY(arena, uint32_t, network->positions.count),
                            .visitor = NEW_ARRAY(arena, uint32_t, network->rules->names.count)};
    int64_t allowance = 0;
    EACH (position, network->positions)
        allowance += PER_STEP * (int64_t)position->steps.count;
    builder.subset_budget = is_thrifty ? SMALL_SUBSET_BUDGET : SUBSET_BUDGET + allowance;
    builder.lookahead_budget = LOOKAHEAD_BUDGET + allowance;
    builder.closure_budget = CLOSURE_BUDGET + allowance;
    study_positions(&builder);
    state_for_kernel(&builder, false);
    PUSH(arena, builder.kernel, (StateItem){network->start_of[network->rules->root], 1});
    state_for_kernel(&builder, false);
    assert(automaton->states.count == ZG_START_STATE + 1);
    Expansion from = {.builder = &builder};
    for (uint32_t state = 0; state < automaton->states.count; state++) {
        find_transitions(&from, state);
        if (builder.subset_budget < 0 && !is_thrifty)
            return false;
    }
    *flow = builder.flow;
    return true;
}
