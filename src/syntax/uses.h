// Which rules use which, and which derive any string at all. Counters play no part here.
#pragma once

#include "base/graph.h"
#include "syntax/spec.h"

// By rule: it derives some string.
bool *productive_rules(Arena *arena, const Spec *grammar);

// An edge for each use of a rule, but for those repeated zero times. Given the result of productive_rules(), and not
// null, it also leaves out the uses that no derivation can finish.
Graph rule_graph(Arena *arena, const Spec *grammar, const bool *productive);

const Expr *first_sized_item(const Spec *spec); // null for none

bool terminal_is_productive(Terminal terminal);
