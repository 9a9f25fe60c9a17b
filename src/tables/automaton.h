// The stream engine's fast path: its general path, run ahead of time on all inputs.
//
// A state is a finite set of stacks (stacks.h). Whatever lies under a node that all of them share is pushed, and
// comes back when the next symbol needs it. So regular parts, bounded lookahead and ambiguous white space become
// plain states, and only true nesting uses the stack. A move that can't be prepared is left to the general path.
#pragma once

#include "tables/stacks.h"

typedef enum { LEAVE_NESTING, LEAVE_EFFECTS, LEAVE_SCOPE, LEAVE_LONG_REPEAT, LEAVE_SIZE } LeaveCause;

typedef struct {
    uint32_t node;
    uint32_t *moves; // by class: an action's number plus one, or 0
    VEC(zg_merge) merges;
} AutomatonState;

typedef struct Automaton {
    Stacks stacks;
    VEC(AutomatonState) states; // state 0 is the start, and no move leads to it
    // zg_action. For ZG_MERGE the target is the state; for ZG_LEAVE it is the name to blame, and `pushed` the cause.
    Interner actions;
    bool is_complete;
} Automaton;

const Automaton *automaton_of(Recognizer *recognizer, const Cnf *streaming);
const Automaton *automaton_minimized(Arena *arena, const Automaton *automaton, size_t class_count);
void build_automaton_tables(Recognizer *recognizer, const Automaton *automaton);

static inline const zg_action *automaton_action(const Automaton *automaton, size_t state, size_t class_id) {
    uint32_t move = automaton->states.items[state].moves[class_id];
    return move ? interned(&automaton->actions, move - 1) : NULL;
}
