// The constructions behind convert.c, a file each. Those that take a job return null after an error.
#pragma once

#include "base/text.h"
#include "flat/construct.h"
#include "syntax/machine.h"

// counters.c: the same rules as a Z-grammar, and as a grammar whose counters grow and end equal in pairs.
const Spec *with_integer_counters(Job *job, const Spec *grammar);
Spec *with_paired_counters(Job *job, const Spec *grammar);

// flatten.c: a simplified grammar in which no nonterminal merely derives the empty word. Scopes are lost.
Grammar *simplified_grammar(Job *job, const Spec *spec);
// By nonterminal of such a grammar: it has endlessly many derivations.
bool *endless_nonterminals(Arena *arena, const Grammar *grammar);
// Turns `A : A x | y` into `A : y B` and `B : x B | %empty`. With `only_finite`, x and y must not be endless.
void loop_on_the_right(Arena *arena, Grammar *grammar, bool only_finite);

// sections.c: an ultralinear grammar as the paper has it. A production has at most one nonterminal, or it branches
// into nonterminals alone, none of which leads back to its head.
Grammar *grammar_in_sections(Job *job, const Spec *ultralinear);
// By nonterminal of such a grammar, the most that a derivation has of nested branchings, or of sections that end it.
typedef struct {
    uint32_t depth;
    uint64_t leaves; // stays at UNBOUNDED once it is there
} Branching;
Branching *measure_branching(Arena *arena, const Grammar *sections);

// t_normal.c: also writes a comment with n, t and the bracket pattern.
Spec *in_t_normal_form(Job *job, const Spec *ultralinear, Text *comment);
// pushdown.c
const Spec *as_pushdown_machine(Job *job, const Spec *grammar);
// paired.c
const Spec *as_paired_machine(Job *job, const Spec *ultralinear);
