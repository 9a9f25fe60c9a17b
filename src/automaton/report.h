// The automaton in the user's terms, for `zgc check`.
#pragma once

#include "automaton/automaton.h"

// `label: value` lines on the nearest few conflicts, each with an input that gets there.
void report_conflicts(Text *out, const Automaton *automaton);
// Every state with its items, transitions and reductions, much as in Bison's report.
void report_states(Text *out, const Automaton *automaton);

// wording.c
void print_place(Text *out, const Automaton *automaton, uint32_t position, Place place,
                 const char *mark); // rule : a • b
void print_called_name(Text *out, const Automaton *automaton, uint32_t number);
void print_symbols(Text *out, const Automaton *automaton, SymbolSet symbols);
void print_classes(Text *out, const Automaton *automaton, Indexes classes);
uint32_t rule_at(const Automaton *automaton, uint32_t position, Place place); // of the spec
uint32_t example_symbol(const Automaton *automaton, uint32_t class_id);       // NONE for the end of the input

// examples.c
typedef struct Examples Examples;
Examples *find_examples(Arena *arena, const Automaton *automaton);
// Of a shortest input that leads to the state and then reads the column, a class or a name. Ask only for short ones.
uint64_t example_length(const Examples *examples, uint32_t state, uint32_t column);
Indexes example_for(Arena *arena, const Examples *examples, uint32_t state, uint32_t column); // as classes
