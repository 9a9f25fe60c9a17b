// The stream engine's LALR(1) automaton, over the network of the rules.
//
// It differs from the textbook's in what it pushes: a state goes on the stack only when a predicted name takes its
// first step. So each item says how many entries down its name began. What a state only predicts is kept apart, and
// shared with all the states that predict the same. Where states would grow without end, a transition is split into
// several, which the runtime forks on like any other conflict. So there is no limit that a grammar could pass.
#pragma once

#include "automaton/network.h"

// A column is a class, a group of classes that all large sets treat alike, or a name that is called.
typedef struct {
    uint32_t class_count, first_name, count;
    uint32_t *group_of; // by class: its group's column, or its own
    Graph classes_of;   // by column before first_name
    uint32_t *of_name;
    Indexes names; // by column from first_name on
} Columns;

typedef struct {
    uint32_t position, depth;
} StateItem;
typedef VEC(StateItem) StateItems;

// As a zg_action. Those of one column are a fork, with the preferred one first.
typedef struct {
    uint32_t column;
    uint32_t pops, pushes, pushed, target;
    uint32_t effect, digit, digit_effect, worth;
    uint32_t precedence;
    uint32_t is_empty;
} Transition;
typedef VEC(Transition) Transitions; // by column

// As a zg_reduction, but it always has its lookahead.
typedef struct {
    uint32_t name, depth, effect, precedence;
    uint32_t lookahead, yields;
    uint32_t node;
} Reduction;

typedef enum { BOUND_OF_ALL, BOUND_OF_STEPS, BOUND_OF_CALLS, BOUND_KINDS } BoundKind;

typedef struct {
    StateItems items; // its kernel
    uint32_t prediction;
    Transitions transitions;      // in the columns where its kernel moves; they hide the prediction's there
    VEC(Reduction) reductions;    // the preferred one first
    uint32_t shifted;             // the set of classes with a transition
    uint32_t contested;           // those on which a reduction has a competing way
    uint32_t next_classes;        // those with a transition or a reduction
    uint32_t bounds[BOUND_KINDS]; // rows of Automaton.bounds, as in zg_counting
    zg_sizing sizing;
} LrState;

typedef struct {
    Indexes names; // sorted
    Transitions transitions;
} Prediction;

typedef struct Automaton {
    const Network *network;
    Alphabet *alphabet;
    Columns columns;
    VEC(LrState) states;         // state 0 has nothing, and ZG_START_STATE follows it
    VEC(Prediction) predictions; // prediction 0 is empty
    Interner bounds;             // rows of a zg_bound for each direction; none where they would tell nothing
    // With those, by direction: the most that each position adds up to its name's end, and then the most after each
    // name.
    const int64_t **ahead;
    size_t conflict_count;  // of states and predictions, but for those that the counters always settle
    bool has_nesting_forks; // between a push and none
} Automaton;

// Null if the network is. The rules may be rewritten.
const Automaton *automaton_of(Rules *rules, Inlining inlining);

// These try several ways to inline, in choice.c. The first is null where rules_from_grammar is, where nodes could
// come without end before one symbol, or if it is too much work.
const Automaton *automaton_from_grammar(Recognizer *recognizer, const Grammar *useful);
const Automaton *automaton_from_normal_form(Recognizer *recognizer);

// What a state does in a column, by its own transitions or its prediction's, for a class or its group.
Transitions transitions_on(const Automaton *automaton, const LrState *state, uint32_t column);
Transitions transitions_in(Transitions all, uint32_t column); // in just that column
// By state: the classes that can follow any class that leads to it, or 0 if that is not known.
const uint32_t *followers_of(Arena *arena, const Automaton *automaton);
zg_bound bound_in(const Automaton *automaton, const LrState *state, BoundKind kind, size_t direction);
// By position, the most that it adds up to its name's end. Then by name, the most from that end to the check.
const int64_t *most_ahead(Arena *arena, const Network *network, size_t direction);
// The same for the ways that start with one step.
int64_t most_ahead_by(const Network *network, const Step *step, size_t direction, const int64_t *ahead);
int64_t gain_of(const Recognizer *recognizer, uint32_t effect, size_t direction);
// The most that a step adds in one direction of a counter. With `is_call`, it calls a name of at least one symbol.
int64_t most_gain(const Recognizer *recognizer, uint32_t effect, uint32_t digit_effect, bool is_call, size_t direction);
// What a value must be, to come to `least` once at most `ahead` is added. -ZG_ENDLESS if any may do.
int64_t least_before(int64_t least, int64_t ahead);
bool needs_lookahead(const Automaton *automaton, const LrState *state); // else its reduction, if any, is the default
