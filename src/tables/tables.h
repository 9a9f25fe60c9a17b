// The runtime's tables while they are built, with a list of their arrays for the emitter.
#pragma once

#include "analysis/alphabet.h"
#include "pipeline.h"
#include "syntax/machine.h"

// Rows of numbers. In memory each is a uint8_t, a uint32_t or an int64_t; in C text it has the named type.
typedef struct {
    const char *type, *name, *comment;
    size_t cell_size, columns; // a row of several is a struct, unless the type is a plain number's
    const void *data;
    size_t rows;
    const char **labels; // by row, or null
    const char *feature; // of its last columns, or null. Without it they are left out of the C text.
    size_t last_count;
    const char *last_names;
} Table;

// The turns of long repeats are counted by two scoped counters that the spec does not have.
typedef enum { TURNS_EXACTLY, TURNS_AT_MOST, TURN_KINDS } TurnKind;
typedef struct {
    bool is_used;
    uint32_t word, clause;
} TurnCounter;

static inline TurnKind turn_kind_of(const Item *long_repeat) {
    return long_repeat->least ? TURNS_EXACTLY : TURNS_AT_MOST;
}

// Past this a compiler would take long over the automaton as code, and the tables serve as they are.
enum { MOST_STATES_AS_CODE = 1200 };

struct Recognizer {
    Arena *arena;
    const Spec *spec; // the grammar, after any lowering
    recog_engine engine;
    bool is_for_emitting;
    Counters counters;
    const Cnf *cnf;      // null for the stream engine alone, where that can do without
    const char **labels; // by name of the normal form
    Alphabet *alphabet;
    zg_grammar grammar;
    VEC(Table) tables;

    Indexes carried; // the counters that the engines carry, in the order of a value's words
    Indexes counted; // those that the letters determine
    TurnCounter turn_counters[TURN_KINDS];
    size_t period_count;
    uint32_t *clause_of;  // by rule of the spec: the clause of its scope
    const uint64_t *mask; // by period set
    Interner effects;
    size_t automaton_effect_count; // they come first. 0 if there are no others.
    uint32_t variable_count;
    const struct Automaton *automaton; // with the stream engine
    bool has_actions, has_lookaheads, has_runs, has_multibyte_runs;
    bool has_counted_runs; // that must look at their bytes
    zg_cap *exit_caps; // by state with a counting loop: the turns before any other way opens, if its stride is not 0

    Indexes captured; // the nonterminals that are nodes, in the order of recog_rule
    const uint32_t
        *first_node_of; // by nonterminal, the kind of its first alternative; null unless the automaton has nodes
    VEC(zg_node_kind) node_kinds;
    const uint32_t *origin_of_move; // by move of zg_machine_tables: the machine's move that it begins, or NONE
    const Recognizer *deriver;
    bool drops_trees; // its automaton leaves out ways that give other nodes, and has no conflict to show for it
};

// Lists the table and returns its data. An empty one gets a row of zeros, since C has no empty arrays.
const void *add_table(Recognizer *recognizer, Table table);
const zg_index *add_indexes(Recognizer *recognizer, const char *name, const char *comment, const uint32_t *data,
                            size_t count);
#define STRUCT_TABLE(Type, Cell, table_name, table_comment, items, count)                                              \
    (Table) {                                                                                                          \
#Type, table_name, table_comment, sizeof(Cell), sizeof(Type) / sizeof(Cell), items, count, NULL, NULL, 0, NULL \
    }

// The keys, end to end, as one table of bytes. A lone key stands twice: it mostly means "none", and gcc warns of the
// code that would read the next.
Table interned_table(Arena *arena, const Interner *keys, const char *name, const char *comment);
uint32_t whole_bytes(InputKind input); // how many values of a byte are a symbol by themselves

// Effects are numbered values. The last three give NONE for an overflow, and pass one on.
uint32_t effect_of(Recognizer *recognizer, LinearSet set);
uint32_t effect_of_turns(Recognizer *recognizer, TurnKind kind, int64_t turns);
uint32_t effect_of_length(Recognizer *recognizer, uint32_t sized_counter); // what each symbol adds; 0 for 0
uint32_t effect_of_terms(Recognizer *recognizer, Terms terms);             // on the spec's counters
uint32_t effect_sum(Recognizer *recognizer, uint32_t a, uint32_t b);
bool effect_leaves_scope(Recognizer *recognizer, uint32_t clause, uint32_t *effect); // as zg_leave_scope

// pipeline.c calls these. The sets and effects grow meanwhile, so their tables come last.
bool build_counter_tables(Job *job, Recognizer *recognizer, const Grammar *for_automaton); // which may be null
void build_rule_tables(Recognizer *recognizer);
void build_logspace_tables(Recognizer *recognizer);
void build_shortcut_tables(Recognizer *recognizer, const Grammar *without_repeats); // where there are no periods
void build_stream_tables(Recognizer *recognizer);
// Two parts of the last. The second returns each state's loop, for the first.
void build_counting_tables(Recognizer *recognizer);
const uint32_t *build_loop_tables(Recognizer *recognizer);
void number_node_kinds(Recognizer *recognizer, const Grammar *flat); // before the automaton, to give that nodes
void build_node_tables(Recognizer *recognizer);
void build_lexer_tables(Recognizer *recognizer);
void build_view_tables(Recognizer *recognizer);
void build_machine_tables(Recognizer *recognizer, const Machine *machine);
const zg_bound_step *add_bound(Recognizer *recognizer, const char *comment, Bound bound);
void build_alphabet_tables(Recognizer *recognizer);
bool finish_counter_tables(Job *job, Recognizer *recognizer);
