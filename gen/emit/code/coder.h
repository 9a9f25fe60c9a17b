// The automaton as code: a label for each state, a switch on the next byte, and a local variable for each counter.
//
// It does what zg_parser_step does, with all that the tables would say written out. Where a step fails or has a
// conflict, the code goes back to before that symbol's reductions and stops, and the full step says what is wrong.
#pragma once

#include "automaton/guards.h"
#include "emit/emitter.h"

enum { BYTE_VALUES = 256 };

typedef struct {
    bool has[BYTE_VALUES];
} ByteSet;

// The one way on from a state in a row.
typedef struct {
    const Transition *transition;
    ByteSet bytes;
    size_t count;
    uint32_t byte; // if it reads only one, or one small letter and its capital
    bool is_blind; // the latter
} RowStep;

typedef struct {
    Text *out;
    const Automaton *automaton;
    const zg_grammar *grammar;
    bool *is_multibyte_class;              // it has symbols of several bytes
    bool *follows_symbol, *follows_name;   // by state: how it is entered
    Interner columns;                      // of the names that some state reduces
    Interner predictions;                  // those whose code several states share
    Interner byte_sets, case_tables, runs; // that the code has named so far
    const RowStep **row_steps;             // by state, or null
    bool *has_code;                        // by state: not one that lies only inside rows
    uint32_t *chain_of;                    // by state: the first state of its chain, or 0
    uint32_t *next_link;                   // by state in a chain
    const bool **may_be_changed;           // by word and state, or null for a word that always may
    bool may_lack_entries;                 // after a fork, or in the window of the logspace engine
    bool has_range_tests, has_blind_words, has_multibyte_steps, has_signed_sums, has_words_under,
        has_blocks;            // what it needs of runtime/stream/coded.h.in
    bool is_in_multibyte_case; // the symbol is in the variable `symbol`
    const char *tested;        // a condition on the counters that holds where the code is, or null
    bool notes_ends;           // for zg_accepts_at_once
    int indent;
} Coder;

#define ANY_STATE NONE // for code that states share. In a prediction, the variable `state` says which is pushed.

// lines.c
typedef VEC(const char *) Words;
void code_line(Coder *coder, const char *format, ...) __attribute__((format(printf, 2, 3)));
void give_up_if(Coder *coder, const char *condition, const char *failure);
void emit_words(Coder *coder, Words words); // as many to a line as fit
void emit_numbered_labels(Coder *coder, Indexes numbers);
const char *as_comment(Arena *arena, const char *text);
void emit_heading(Coder *coder, uint32_t state); // its label, and its places in the user's rules

// bytes.c
size_t count_bytes(const ByteSet *set);
SymbolSet ranges_of_bytes(Arena *arena, const ByteSet *set);
const char *byte_as_code(Arena *arena, uint32_t byte);
const char *test_of_byte(Coder *coder, const char *byte, const ByteSet *set, bool is_in);
const char *bytes_as_comment(const Coder *coder, const ByteSet *set);
void emit_labels(Coder *coder, const ByteSet *set);
void emit_by_byte(Text *out, const uint8_t *values); // the inside of an array
void declare_byte_sets(Coder *coder);

// runs.c
typedef struct {
    ByteSet bytes;
    bool is_multibyte;
} Run;
Run run_in(const Coder *coder, uint32_t state); // empty if it has none
void emit_run(Coder *coder, uint32_t state);
void declare_runs(Coder *coder);

// rows.c
void find_rows(Coder *coder);
void emit_row(Coder *coder, uint32_t state, const char *failure);

// registers.c. The counters while one step is written. Until it commits, a change goes into a copy.
typedef struct {
    Coder *coder;
    const char *failure;      // the statement that gives up
    const char **values;      // by word of a value: a variable, or "0"
    const char **left_behind; // by a push
    uint32_t pops;
} Registers;

Registers registers_for(Coder *coder, uint32_t state, const char *failure);
const char *guard_as_code(const Registers *registers, Guard guard); // null if it always holds
void require_checks(Registers *registers, Guard checks);
void note_what_name_leaves(Registers *registers, uint32_t name); // the counters that are zero once it is reduced
void pop_frames(Registers *registers, uint32_t count);
void summarize_push(Registers *registers, const LrState *pushed);
void begin_frame(Registers *registers);
void add_effect_in_code(Registers *registers, uint32_t effect);
void add_growth(Registers *registers, const Transition *transition);
void require_claim(Registers *registers, const LrState *target);
void leave_scope_in_code(Registers *registers, uint32_t clause);
void commit_registers(Registers *registers);
void emit_counted_loop(Coder *coder, uint32_t state);
void declare_registers(Coder *coder);
void store_registers(Coder *coder);
const char *register_copies(const Coder *coder, const char *to, const char *from); // ", to_0 = from_0" and so on

// chains.c. A chain is a row of states that do the same but for going on to the next, as the digits of a field do.
// They share one piece of code, in which the variable `state` says which of them it is.
void find_chains(Coder *coder);
const char *state_as_code(const Coder *coder, uint32_t state);
uint32_t label_for(const Coder *coder, uint32_t state); // the state whose code it uses
void emit_goto(Coder *coder, uint32_t state);
void emit_jump(Coder *coder, uint32_t from, uint32_t to); // which may be to the next link
void declare_chains(Coder *coder);

// zeros.c
void find_zeros(Coder *coder);
bool is_zero_in(const Coder *coder, uint32_t state, size_t word); // and in all the states that share its code

// switches.c. The state's run has been passed.
void emit_switch(Coder *coder, uint32_t number, const LrState *state, const char *failure);
void declare_case_tables(Coder *coder);

// nodes.c. What each step does for the nodes, if there are any.
void declare_reporter(Coder *coder);
void store_reporter(Coder *coder);
const char *reporter_copies(const Coder *coder, bool is_saving); // as register_copies
void note_push_in_code(Coder *coder);
void note_digit_in_code(Coder *coder, const Transition *transition);
void require_room_for_node(Coder *coder, const Reduction *reduction, const char *failure);
void note_node_in_code(Coder *coder, const Reduction *reduction);

// ways.c
void emit_fork(Coder *coder, uint32_t state, Fork fork, const char *failure); // every path ends in a jump
void emit_way_if(Coder *coder, uint32_t state, Way way, const char *condition, const char *failure);
void emit_after_name(Coder *coder, uint32_t column);
bool changes_nothing(const Coder *coder, const LrState *from, const Transition *transition);
