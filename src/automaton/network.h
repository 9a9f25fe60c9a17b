// The rules as a network: a small finite automaton for each name that is called. Its steps read a class or call a
// name, and none is empty. A position in it is what a dotted production is to a textbook LR parser.
#pragma once

#include "automaton/rules.h"

typedef struct {
    uint32_t label, target;
    Place place;   // one of those that it leads to
    uint32_t rank; // with ORDER_OF_ALTERNATIVES, among the steps and endings of its position
} Step;

// A way for the name to end at a position.
typedef struct {
    uint32_t effect, precedence;
    Place place;         // the end of the production that gives it its precedence
    uint32_t node, rank; // the rank is as for a step, or else the alternative's
} Ending;

typedef struct {
    uint32_t name;
    VEC(Step) steps;
    VEC(Ending) endings;
    VEC(Place) places; // some of those that it stands for
} Position;
typedef VEC(Position) Positions;

typedef struct {
    const Rules *rules;
    Interner labels;
    Positions positions;
    uint32_t *start_of; // by name: a position, or NONE if it is never called. A call does not end there.
    uint32_t *empty_of; // by name that is never skipped: a position with just the endings of its start, or NONE
    bool *may_be_empty; // by name: a call may read nothing
    bool *may_end;      // by position: with nothing more read
} Network;

// Null if it would take too long. Without inlining there is little to do but to skip names that derive nothing.
const Network *network_of(Rules *rules, Inlining inlining);

static inline const Label *label_of(const Network *network, const Step *step) {
    return interned(&network->labels, step->label);
}

static inline bool calls_for_a_symbol(const Network *network, const Label *label) {
    return label->name != NONE && !network->may_be_empty[label->name];
}
