// What the two halves of the subset construction share: predictions.c and states.c.
#pragma once

#include "automaton/passes.h"

// One step that an item can take. The order of the fields is that in which movers are sorted and grouped.
typedef struct {
    uint32_t column;
    uint32_t effect, digit, digit_effect, worth;
    uint32_t position, depth; // where it leads; depth 0 for a predicted name's first step
    uint32_t source;          // the index of its item in the kernel, or of its name in the prediction
    uint32_t precedence;
} Mover;
typedef VEC(Mover) Movers;

typedef struct {
    Movers movers;
    uint32_t first_node; // of the lookaheads of its names, over all the states that predict them
} PredictionDetail;

typedef struct {
    Arena *arena;
    Automaton *automaton;
    const Position *positions;
    LookaheadFlow flow;
    const bool *is_on_loop; // by position
    Indexes *columns_of;    // by set, once asked for
    Interner kernels, callees, closures;
    Indexes prediction_of_callees;
    VEC(PredictionDetail) details;
    uint32_t *states_with;        // by position: how many states have it
    uint32_t *visitor, last_mark; // by name: the last closure to take it
    uint32_t prediction_of_all;   // or 0
    // What is left for states of several items, for lookaheads by state, and for closures. Each only adds precision.
    int64_t subset_budget, lookahead_budget, closure_budget;
    StateItems kernel; // scratch
} StateBuilder;

void add_movers(StateBuilder *builder, Movers *movers, StateItem item, uint32_t source);
// The movers in a column and in its group, sorted, and so with those of the same effects together.
Movers movers_on(StateBuilder *builder, Movers all, uint32_t column, Movers *scratch);
Movers next_alike(Movers movers, Movers last); // the next that have the same effects; start with none
bool add_alike(const Mover *a, const Mover *b);
Transition transition_for(Movers alike, uint32_t column);

// The state with the items in builder->kernel. With `may_refuse`, NONE in place of a new one that is not worth it.
uint32_t state_for_kernel(StateBuilder *builder, bool may_refuse);
// Notes that the target's item has all the lookaheads of the node.
void pass_lookaheads(StateBuilder *builder, uint32_t node, uint32_t target, StateItem item);

uint32_t prediction_for(StateBuilder *builder, StateItems items);
// Gives the predicted names, as nodes from `first_node` on, what follows them in the kernel or in the prediction.
void follow_in_kernel(StateBuilder *builder, uint32_t state, uint32_t first_node);
void follow_in_prediction(StateBuilder *builder, uint32_t prediction, uint32_t first_node);

// operators.c. True if the kernel's movers in the column all end a right operand. The predicted ones, which make that
// a left operand, are then only those whose operator binds tighter.
bool keep_tighter_operators(StateBuilder *builder, uint32_t column, Movers own, Movers *predicted);
