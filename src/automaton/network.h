// The rules as a network: a small finite automaton for each name that is called. Its steps read a class or call a
// name, and none is empty. A position in it is what a dotted production is to a textbook LR parser.
#pragma once

#include "automaton/rules.h"

typedef struct {
    uint32_t label, target;
    Place place; // one of those that it leads to
} Step;

// A way for the name to end at a position.
typedef struct {
    uint32_t effect, precedence;
    Place place; // the end of the production that gives it its precedence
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
    uint32_t *start_of; // by name: a position, or NONE if it is never called. A call never ends at once.
} Network;

// Null if it would take too long. Without inlining there is little to do but to skip names that derive nothing.
const Network *network_of(Rules *rules, Inlining inlining);

static inline const Label *label_of(const Network *network, const Step *step) {
    return interned(&network->labels, step->label);
}
