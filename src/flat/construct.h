// For the constructions that make a flat grammar of their own, from a machine or for a conversion, and return it as a
// syntax tree. Such a grammar has no repeats, fields or precedence. Its spec lends it the input, the counters and the
// view, but its nonterminals are not that spec's rules.
#pragma once

#include "flat/grammar.h"

Grammar *grammar_new(Arena *arena, const Spec *model);
uint32_t grammar_add_nonterminal(Arena *arena, Grammar *grammar, Naming name);
// Adds the items, and then the effect. An empty effect and name_item(NONE) are left out.
void grammar_add_production(Arena *arena, Grammar *grammar, uint32_t head, const Item *items, size_t count,
                            Terms effect);

bool grammar_is_too_large(const Grammar *grammar);
// Reports that `task` has passed the limit, at the nonterminal made last.
void grammar_report_size(Job *job, const Grammar *grammar, const char *task);

// The two halves of a production that has at most one effect, at its end. simplify.h leaves all productions so.
Items production_parts(const Production *production);
Terms production_effect(const Production *production);

Graph grammar_uses(Arena *arena, const Grammar *grammar); // from a nonterminal to those in its productions
size_t count_names(Items items);

// Takes from `items`, at *at, as many symbols as one literal or class can stand for.
Terminal take_terminal(Arena *arena, InputKind input, Items items, size_t *at);
Spec *grammar_to_spec(Arena *arena, const Grammar *grammar); // with the rules that the start reaches
