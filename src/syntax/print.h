// Writes a syntax tree, or a part of one, as .zg text that reads back with the same meaning.
#pragma once

#include "base/text.h"
#include "syntax/machine.h"

// A grammar or a machine, with its directives. Names must be distinct; any text will do as one.
void print_spec(Text *out, const Spec *spec);

void print_name(Text *out, const char *name);
void print_expr(Text *out, const Spec *spec, const Expr *expr);
void print_sized_outline(Text *out, const Spec *spec, uint32_t counter); // %sized(n, …)
void print_terminal(Text *out, const Spec *spec, Terminal terminal);
void print_effect(Text *out, const Spec *spec, Terms effect);           // {n++, m -= 2}
void print_condition(Text *out, const Spec *spec, Condition condition); // 2*a + b <= 10
void print_clauses(Text *out, const Spec *spec, const Move *move);      // 'a', push A, {n++}
void print_bound(Text *out, Bound bound);
void print_machine_bounds(Text *out, const Machine *machine); // a line for each directive
