/* The tables that describe a grammar to the engines. They are never written to.
   The emitter has a list of the fields of zg_grammar and its parts, in table_fields.c.
   They speak of classes of symbols. */
#pragma once

#include "runtime/core/config.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { ZG_UTF8, ZG_BYTES, ZG_TOKENS };
enum { ZG_NO_CLASS, ZG_END }; /* a symbol that no rule reads, and either end of the input */

typedef struct {
    uint32_t first, class_id; /* it lasts until the next range */
} zg_range;

typedef struct {
    int kind;
    uint32_t class_count, range_count;
    const zg_class *of_byte; /* ZG_NO_CLASS for a byte that is not a whole symbol */
    const zg_range *ranges;
    uint32_t set_size; /* bytes in each bit set of classes; set 0 is empty */
    uint32_t longest_token;
#if ZG_HAS_WORDS
    uint32_t token_count;
    const zg_class *of_token;
    const uint8_t *token_text;
    const zg_index *token_start, *token_order; /* sorted by length, then by bytes */
#endif
#if ZG_HAS_VIEWS
    uint32_t sweep_end, flip; /* the classes of a view's separators */
#endif
} zg_alphabet;

#if ZG_HAS_NORMAL_FORM
enum {
    ZG_TERMINAL, /* `left` is a set */
    ZG_BINARY,
    ZG_SCOPE, /* `left` is the scope's body, and `right` the clause that checks it */
    ZG_SIZED  /* `left` is what is measured, and `right` the effect that each of its symbols adds */
};

typedef struct {
    zg_index kind, head, left, right, effect;
} zg_rule;

/* The rules of name n are rules[head_start[n]] up to rules[head_start[n + 1]]. The other two indexes go likewise. */
typedef struct {
    uint32_t name_count, rule_count, start;
    const zg_rule *rules;
    const uint8_t *sets;    /* of classes */
    const int64_t *effects; /* those of zg_counters, and more */
    const zg_index *head_start;
    const zg_index *left_start, *by_left;   /* rules other than terminal ones, by left child */
    const zg_index *class_start, *by_class; /* terminal rules, by the classes they read */
} zg_rules;
#endif

#if ZG_HAS_VALUES
/* A value is what a derivation adds up to: a word for each counter, then with periods a word with a bit for each period
   met, then with bit sets a word of bits. That last word lets one value stand for 64: bit i means that the first
   counter, a multiple of 64, is i more. */
#define ZG_MAX_WORDS (ZG_MAX_COUNTERS + 2)
#define ZG_ENDLESS INT64_MAX

enum { ZG_EQUAL, ZG_UNEQUAL, ZG_LESS, ZG_AT_MOST, ZG_GREATER, ZG_AT_LEAST, ZG_QUOTIENT };

typedef struct {
    int64_t variable, coefficient;
} zg_term;

/* Compares offset + terms, or its remainder if there is a divisor, with a bound. ZG_QUOTIENT instead sets variable
   number `bound` to the quotient, rounded down. */
typedef struct {
    int64_t relation, first_term, end_term, offset, divisor, bound;
} zg_test;

typedef struct {
    int64_t periods, first_test, end_test; /* it applies to a value that has met these periods */
    int64_t is_only_targets;               /* a scope's clause that the targets of its counters say all about */
} zg_clause;

/* A counter can move in two directions: 2c is counter c going up, and 2c + 1 is the same going down, with its sign
   turned round. So upper and lower bounds are handled by the same code. */
typedef struct {
    int64_t least, test; /* where it must end at least, or -ZG_ENDLESS; and the test that says so */
} zg_target;
#endif

typedef struct {
#if ZG_HAS_VALUES
    uint32_t count;    /* that the engines carry */
    uint32_t declared; /* those of the spec. The others count the turns of long repeats, in the stream engine alone. */
    bool has_periods, has_scopes, has_bit_sets;
    const int64_t *effects;   /* the values that the automaton adds; effect 0 adds nothing */
    const zg_index *scope;    /* by counter: its scope's clause, or 0 */
    const zg_target *targets; /* by direction */

    /* Counters that the letters alone determine stay out of the engines. As variables they follow the others. */
    uint32_t letter_count;
    bool has_multibyte_letters;                   /* some symbol of several bytes has a weight */
    const int64_t *letter_start, *letter_weights; /* by counter; by counter and class */

    /* Clause 0 has the tests on those counters alone. The scopes' clauses follow, then the accepting ones. */
    uint32_t first_accepting, clause_count, text_count;
    const zg_clause *clauses;
    const zg_test *tests;
    const zg_term *terms;
    const char *const *texts; /* of the first tests: the user's own conditions, and NULL for a repeat's bound */
#endif

    bool accepts_empty;
#if ZG_HAS_VALUES
    const char *empty_misses; /* the condition that alone rejects the empty word, or NULL */
#endif
} zg_counters;

#if ZG_HAS_LOGSPACE
typedef struct {
    zg_index first, last, before, after; /* sets: its own outer symbols, and their neighbours */
} zg_name;

typedef struct {
    uint32_t shortest, longest, residue, stride; /* its lengths are residue + k * stride */
    uint32_t level;                              /* no name derives one of a higher level */
    uint32_t long_first, long_last;              /* sets: its outer symbols when it has more than one */
    uint32_t is_list;                            /* it has a rule A : A B */
} zg_lengths;

#if ZG_HAS_SHORTCUTS
/* A way on from a position in the rules of a part. It reads a symbol, or calls a name, or with no target ends one. */
typedef struct {
    zg_index set;                 /* the classes that it can start with */
    zg_index callee, target;      /* positions, or 0 */
    zg_index effect, scope;       /* what it adds, and the clause that an ending then checks, or 0 */
    zg_index digit, digit_effect; /* as in zg_action */
    zg_index guard;
} zg_way;

/* All derivations of a name have scale * counter == slope * length + offset. A scale of 0 says nothing. */
typedef struct {
    int64_t scale, slope, offset;
} zg_line;

/* These keep the sums of two lines within 64 bits. */
#define ZG_MOST_SCALE 512
#define ZG_MOST_SLOPE 64
#define ZG_MOST_OFFSET (INT64_C(1) << 32)
#endif

typedef struct {
    const zg_index *profile_of; /* by name: its row in the next two, which many names share */
    const zg_lengths *lengths;
    const zg_name *names;
    /* By name A and name B, or NULL: bit l + 2r says that A derives u B v, where l and r say which are not empty. */
    const uint8_t *contexts;
    uint32_t longest_scope_chain;
#if ZG_HAS_SHORTCUTS
    const zg_index *part_of;   /* by name: the position that runs its rules, or 0. NULL if none has one. */
    const zg_index *way_start; /* by position */
    const zg_way *ways;
    const int64_t *guards; /* rows, by direction: what the name must have added for a way to be open; or NULL */
    const uint32_t *symbol_of_class; /* one of them, or NULL where no way reads a digit */
    const zg_index *line_of;         /* by name and counter; NULL if no scope wants a single value of one */
    const zg_line *lines;
#endif
} zg_logspace_tables;
#endif

#if ZG_HAS_PARSER
/* The stream engine's LR automaton. Its states count from 1, and it starts in state 1.

   A move says what to do with a symbol, or with a name that was just reduced. It is 0 for none. Below 4 * state_count
   it is plain: four times the next state, plus how much less than one it deepens the stack. So 0 pushes the present
   state, 1 leaves the stack alone, and 2 and 3 pop. From there on a move numbers an action.

   A row has a column for each class, then for each group of classes, then for each name. All rows lie over one
   another in one array of cells, each from a start of its own, so a cell is the row's if it names the column.
   A cell has that in its lowest ZG_COLUMN_BITS bits, and its move above them. */
typedef struct {
    zg_index row, predictions; /* the start of its own row, and of the row for what it predicts, which others share */
    zg_index reductions;       /* the first of them, or 0 */
#if ZG_HAS_GRAPH
    zg_index followers; /* the set of classes that can come next in any parse of the same input */
#endif
} zg_state_info;

#if ZG_HAS_VALUES
/* How a move makes a field grow. A further digit in text has its radix. From ZG_OFFSET_DIGIT on, the growth is the
   symbol less the difference from that; after a name it is the name's length. */
enum { ZG_NO_DIGIT, ZG_FIRST_DIGIT, ZG_OFFSET_DIGIT = 17 };
#endif

/* With ZG_ONLY_CALLS, all that goes on are names that the pushed state calls. */
enum { ZG_NO_PUSH, ZG_PUSH, ZG_ONLY_CALLS };

/* It pops, then pushes, then adds. The moves of a fork are actions in a row, the preferred one first. */
typedef struct {
    zg_index pops, pushes, pushed; /* `pushes` is one of the above, and `pushed` is 0 for the present state */
    zg_index target, effect;
    zg_index digit, digit_effect; /* the latter is added for each unit of growth */
    zg_index has_next;
#if ZG_HAS_NODES
    zg_index worth;    /* the growth adds to the node's number, shifted left by one less than this; or 0 */
    zg_index is_empty; /* it calls a name for nothing, and leaves the symbol unread */
#endif
} zg_action;

typedef struct {
    zg_index column, depth; /* its name, and how many entries down the stack that began */
    zg_index effect, scope; /* what it adds, and then the clause that it checks, or 0 */
    zg_index lookahead;     /* a set of classes, or 0 for all that the state has no move for */
    zg_index yields;        /* those on which the move is preferred */
    zg_index has_next;
#if ZG_HAS_NODES
    zg_index node; /* its kind, or 0 */
#endif
} zg_reduction;

#if ZG_HAS_VALUES
/* What is known of a state, for one direction of a counter. */
typedef struct {
    int64_t least;            /* what it must have come to, given the most that can still be added; or -ZG_ENDLESS */
    zg_flag opens, continues; /* whether its scope may have begun with the last push, and before that */
} zg_bound;

typedef struct {
    zg_index bounds, step_bounds, call_bounds; /* rows: for all its ways on, for all but reductions, and for calls */
    zg_index loop;                             /* or 0 */
    zg_index is_settled;                       /* the counters never leave two ways open */
} zg_counting;

/* A cycle from a state that reads `length` bytes of one run, and changes nothing but for the effect. */
typedef struct {
    zg_index run, length, effect;
    zg_index classes; /* in UTF-8, for a length of 1: the set of all that it reads. Else 0. */
    zg_index first_cap, end_cap;
} zg_loop;

/* It allows (sign * most - least) / stride turns, where `most` is zg_most_so_far in that direction. Past them
   the loop would fail, or with a sign of -1 it would have a competing way. */
typedef struct {
    int64_t direction, sign, least, stride;
} zg_cap;

/* What a state has to do with sized items. Each direction is one more than it says, or 0 for none. */
typedef struct {
    int64_t keeps_start;                  /* on the stack, since it may go on by the length of a name */
    int64_t limit_direction, limit_slack; /* what it calls is no longer than its value plus the slack */
    int64_t claim_direction, claim_least; /* its value plus the symbols left before the limit must come to this */
} zg_sizing;
#endif

typedef struct {
    uint32_t state_count, name_count;
    bool is_flat;                  /* a state's own row has the move for every class */
    uint32_t first_with_lookahead; /* of the reductions; those before it are all defaults */
    bool has_conflicts;            /* that the counters may leave open */
#if ZG_HAS_GRAPH
    bool has_precedence;
#endif
#if !ZG_HAS_AUTOMATON_CODE
    bool is_prefix_free; /* no symbol can be read where the input could end */
#endif
#if ZG_HAS_LOGSPACE
    uint32_t reach; /* the most entries of the stack that one shift or reduction looks at */
#endif
    const zg_state_info *states;
    const zg_cell *cells;
    const zg_move *group_of; /* by class: the column of its group */
    const zg_action *actions;
    const zg_reduction *reductions;
    const uint8_t *sets; /* of classes, each as large as the alphabet's */
#if ZG_HAS_RUNS
    const uint8_t *runs;
#endif
#if ZG_HAS_BYTE_LOOPS
    const zg_index *run_of;   /* by state: the bytes that leave it as it is, as an entry of `runs`, or 0 */
    const uint8_t *loop_sets; /* of classes; NULL unless a loop has one */
#endif
#if ZG_HAS_VALUES
    bool looks_below;            /* some bound needs what lies on the stack */
    const zg_counting *counting; /* by state, or NULL where no counter can be seen to fail early */
    const zg_bound *bounds;
    const zg_loop *loops; /* NULL for none */
    const zg_cap *caps;
    const zg_sizing *sizing; /* by state, or NULL where no name is measured */
    /* By state and scope's clause: 0 if it has no item of that scope, 1 if it predicts one, and else one more than its
       depth. NULL where the spec has no scope. */
    const zg_index *scope_depths;
#endif
} zg_stream_tables;
#endif

#if ZG_HAS_NODES
typedef struct {
    zg_index rule, alternative;
} zg_node_kind;

typedef struct {
    const zg_node_kind *kinds;  /* from 1; NULL if nothing is captured */
    const zg_index *early_ends; /* by state: a reduction that is the only way on wherever it is open, or 0 */
    uint32_t first_gap;         /* of the kinds: from it on they are skipped text, and make no node. Or 0. */
    bool has_numbers, has_empty_calls;
    bool has_cycles; /* that read nothing, so only the search can run these tables */
    /* With such cycles the recognizer's own automaton makes no nodes. They are found at the end, with these tables. */
    const struct zg_grammar *deriver;
} zg_node_tables;
#endif

#if ZG_HAS_LEXER
/* With a lexer the symbols are its tokens, whose texts in the alphabet are their names. lexer.h explains the cells. */
typedef struct {
    uint32_t start, first_inner, first_stop, range_count;
    const zg_lexer_cell *cells;     /* NULL for no lexer */
    const zg_lexer_cell *column_of; /* by byte */
    const zg_range *ranges;         /* the columns of longer symbols */
} zg_lexer;
#endif

#if ZG_HAS_BOUNDS
enum { ZG_NUMBER, ZG_LENGTH, ZG_ADD, ZG_MULTIPLY, ZG_POWER, ZG_SQRT, ZG_LEAST, ZG_BOUND_STACK = 32 };

/* A bound is a list of these, in postfix order. */
typedef struct {
    int64_t operation, number;
} zg_bound_step;
#endif

#if ZG_HAS_MACHINE
enum { ZG_STEPS, ZG_PUSHES, ZG_POPS, ZG_ACCEPTS };
enum { ZG_ON_BEGIN = 1, ZG_ON_SYMBOL = 2, ZG_ON_END = 4, ZG_PAST_END = 8 };
enum { ZG_BOTTOM = 1 }; /* the symbols of the stack follow it */
enum { ZG_MUST_BE_ZERO = 1, ZG_MUST_NOT_BE_ZERO = 2 };
enum { ZG_MOST_COUNT, ZG_COUNTER_TURNS, ZG_HEAD_TURNS, ZG_STACK_TURNS, ZG_MACHINE_BOUNDS };

typedef struct {
    zg_index kind;
    zg_index under, set; /* where the head may be; and the classes that may be under it, or 0 for any */
    zg_index top;        /* what must be on top of the stack, or 0 */
    zg_index pushed, changes, target;
} zg_machine_move;

/* It starts in state 0. */
typedef struct {
    const zg_index *move_start; /* by state; NULL for a grammar */
    const zg_machine_move *moves;
    /* Rows: what a step adds to each counter, the head's place and the stack's height; and each counter's tests. */
    const int64_t *changes;
    const uint8_t *sets;
    const zg_index *bound_start; /* an empty one is no bound */
    const zg_bound_step *bounds;
    bool stays_above_zero;
} zg_machine_tables;
#endif

#if ZG_HAS_VIEWS
enum { ZG_MAX_FLIPS = 16 };

typedef struct {
    uint32_t flips, bound_length; /* the bound is on a two-way head's reversals */
    const zg_bound_step *bound;
} zg_view_tables;
#endif

typedef struct zg_grammar {
    zg_alphabet alphabet;
    zg_counters counters;
#if ZG_HAS_TABLES_IN_ONE
    zg_rules normal; /* see ZG_NORMAL and ZG_DIVIDING */
    zg_logspace_tables logspace;
#endif
#if ZG_HAS_PARSER
    zg_stream_tables stream;
#endif
#if ZG_HAS_LEXER
    zg_lexer lexer;
#endif
#if ZG_HAS_VIEWS
    zg_view_tables view;
#endif
#if ZG_HAS_MACHINE
    zg_machine_tables machine;
#endif
#if ZG_HAS_NODES
    zg_node_tables nodes;
#endif
} zg_grammar;
