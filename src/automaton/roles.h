// Decides which names need the stack. The others are written into their users, where they become plain states.
//
// Recursion at the ends of a rule is only a loop. And a rule such as `value : number | '[' ws value ws ']'` is regular
// once its bracketed part is a name of its own, so that part is cut out, and only it pushes.
#pragma once

#include "automaton/rules.h"

typedef enum {
    ROLE_IN_PLACE, // it has one user, or only users in its own regular cycle
    ROLE_SHARED,   // it has several, or is sized: its automaton is made once, and copied if it is small. If not, it is
                   // called.
    ROLE_BRACKETS, // a part that was cut out: called from shared automata, and elsewhere back in place
    ROLE_CALLED
} Role;

typedef struct {
    Role *of;          // by name
    uint32_t *uses;    // by name: from outside its cycle
    Components cycles; // among the names that are not called; every one is regular
} Roles;

Roles assign_roles(Rules *rules, Inlining inlining); // it may rewrite the rules
