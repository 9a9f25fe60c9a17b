// The runtime's tables while they are built, with a list of their arrays for the emitter.
#pragma once

#include "analysis/alphabet.h"
#include "tables/recognizer.h"

// Rows of numbers. In memory each is a uint8_t, a uint32_t or an int64_t; in C text it has the named type.
typedef struct {
    const char *type, *name, *comment;
    size_t cell_size, columns; // a row of several is a struct, unless the type is a plain number's
    const void *data;
    size_t rows;
    const char **labels; // by row, or null
} Table;

struct Recognizer {
    Arena *arena;
    const Spec *spec; // the grammar, after any lowering
    recog_engine engine;
    const Cnf *cnf;
    const char **labels; // by name
    Alphabet *alphabet;
    zg_grammar grammar;
    VEC(Table) tables;

    Indexes carried; // the counters that the engines carry, in the order of a value's words
    Indexes counted; // those that the letters determine
    size_t period_count;
    uint32_t *clause_of;  // by rule of the spec: the clause of its scope
    const uint64_t *mask; // by period set
    Interner effects;
    uint32_t variable_count;
    const struct Automaton *automaton; // with the stream engine
};

// Lists the table and returns its data. An empty one gets a row of zeros, since C has no empty arrays.
const void *add_table(Recognizer *recognizer, Table table);
const zg_index *add_indexes(Recognizer *recognizer, const char *name, const char *comment, const uint32_t *data,
                            size_t count);
#define STRUCT_TABLE(Type, Cell, table_name, table_comment, items, count)                                              \
    (Table) {                                                                                                          \
#Type, table_name, table_comment, sizeof(Cell), sizeof(Type) / sizeof(Cell), items, count, NULL                \
    }

uint32_t effect_of(Recognizer *recognizer, LinearSet set);
uint32_t effect_sum(Recognizer *recognizer, uint32_t a, uint32_t b); // NONE if it overflows

// In this order. The sets and effects grow meanwhile, so their tables come last.
bool build_counter_tables(Job *job, Recognizer *recognizer);
zg_rules build_rule_tables(Recognizer *recognizer, const Cnf *cnf, const char *prefix);
void build_stream_tables(Recognizer *recognizer);
void build_alphabet_tables(Recognizer *recognizer);
bool finish_counter_tables(Job *job, Recognizer *recognizer);
