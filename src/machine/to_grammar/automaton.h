// A one-way machine with no bounds or tests, cut down to steps that each read at most one symbol and do at most one
// thing to the stack. It accepts in its one final state, with an empty stack.
#pragma once

#include "flat/construct.h"
#include "flat/labels.h"
#include "syntax/machine.h"

typedef enum { STACK_KEEP, STACK_BOTTOM, STACK_PUSH, STACK_POP, STACK_FLIP } StackOp;

typedef struct {
    uint32_t from, op, symbol; // a StackOp, and what it pushes or pops
    uint32_t to, effect;
    uint32_t reads; // the label of a symbol set, or NONE
} Step;

typedef struct {
    Arena *arena;
    Labels *labels;
    VEC(const State *) states; // what each is named after
    VEC(Step) steps;
    uint32_t start, final, symbol_count;
} Automaton;

// Each that takes a job returns null or false after an error.
Automaton *automaton_from_machine(Job *job, const Spec *spec);
uint32_t automaton_state(Automaton *automaton, const State *named_after);
bool automaton_is_too_large(const Automaton *automaton);
bool automaton_check_size(Job *job, const Automaton *automaton, const char *task);

// Drops useless states, merges equivalent ones, and sorts the steps by their fields, in the order declared.
void automaton_tidy(Automaton *automaton);

// flips.c: afterwards no step flips, and the automaton reads the view for so many flips.
bool remove_flips(Job *job, Automaton *automaton, uint32_t flips);

// triples.c: the grammar of a tidy automaton. If `leveled`, it is ultralinear when the stack's turns are bounded.
Grammar *grammar_from_automaton(Job *job, const Automaton *automaton, const Spec *spec, bool leveled);
