// The steps of the normalizer, in the order that cnf.c takes them. Each keeps the language and the vectors.
// Those that return bool return false after reporting an error.
#pragma once

#include "normal/cnf.h"

// Rules of at most two names, with each scoped rule and sized item split into itself and its body.
bool binarize(Job *job, Cnf *cnf, const Grammar *grammar);
// Moves what each name adds when it derives nothing into unit rules, and the start name's into empty_word.
bool remove_empty_rules(Job *job, Cnf *cnf);
// Leaves no cycle of unit rules that passes through a scope.
bool unfold_scope_cycles(Job *job, Cnf *cnf);
// A name whose one rule only renames another gives way to that one, so that its rules need not be copied.
bool replace_aliases(Job *job, Cnf *cnf);
bool remove_unit_rules(Job *job, Cnf *cnf);
// Drops useless names and repeated rules, and sorts the rules by head.
void trim(Cnf *cnf);

uint32_t add_helper_name(Arena *arena, Cnf *cnf, uint32_t model);
// Reports the algebra's failure or too many rules, if any, as an error in the rule of `name`.
bool within_limits(Job *job, const Cnf *cnf, uint32_t name, size_t rule_count);

// The vector with only the counters that have a scope, or only those that have none.
uint32_t scoped_part(const Cnf *cnf, uint32_t vector, bool scoped);
// Checks the conditions of a body's scope. Returns the vector with that scope's counters cleared, or NONE.
uint32_t leave_scope(const Cnf *cnf, uint32_t body, uint32_t vector);
bool has_no_sized_cycle(Job *job, const Cnf *cnf); // once the empty rules are gone; else it reports one
bool report_scoped_cycle(Job *job, const Cnf *cnf, uint32_t name, uint32_t vector); // returns false
