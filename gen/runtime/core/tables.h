/* The tables that describe a grammar to the engines. They are never written to.
   The emitter has a list of the fields of zg_grammar and its parts, in table_fields.c.

   The grammar is in Chomsky normal form over classes of symbols. A value is what a derivation adds up to: a word for
   each counter, then with periods a word with a bit for each period met, then with a wide counter a word of bits.
   That last word lets one value stand for 64: bit i means that the first counter, a multiple of 64, is i more. */
#pragma once

#include "runtime/core/config.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define ZG_MAX_WORDS (ZG_MAX_COUNTERS + 2)
#define ZG_ENDLESS INT64_MAX

enum { ZG_UTF8, ZG_BYTES, ZG_TOKENS };
enum { ZG_NO_CLASS, ZG_END }; /* a symbol that no rule reads, and what lies beyond the input */

typedef struct {
    uint32_t first, class_id; /* it lasts until the next range */
} zg_range;

typedef struct {
    int kind;
    uint32_t class_count, range_count;
    const zg_class *of_byte; /* ZG_NO_CLASS for a byte that is not a whole symbol */
    const zg_range *ranges;
    uint32_t set_size; /* bytes in each bit set of classes; set 0 is empty */
    const uint8_t *sets;
    uint32_t token_count, longest_token;
    const uint8_t *token_text;
    const zg_index *token_start, *token_order; /* sorted by length, then by bytes */
    uint32_t sweep_end, flip;                  /* the classes of a view's separators */
} zg_alphabet;

enum {
    ZG_TERMINAL, /* `left` is a set */
    ZG_BINARY,
    ZG_SCOPE,   /* `left` is the scope's body, and `right` the clause that checks it */
    ZG_DECIMAL, /* these two are binary, with the left part's value times 10 or 16 */
    ZG_HEX
};

typedef struct {
    zg_index kind, head, left, right, effect;
} zg_rule;

typedef struct {
    zg_index first, last, before, after; /* sets: its own outer symbols, and their neighbours */
} zg_name;

/* The rules of name n are rules[head_start[n]] up to rules[head_start[n + 1]]. The other two indexes go likewise. */
typedef struct {
    uint32_t name_count, rule_count, start;
    const zg_rule *rules;
    const zg_name *names;
    const zg_index *head_start;
    const zg_index *left_start, *by_left;   /* rules other than terminal ones, by left child */
    const zg_index *class_start, *by_class; /* terminal rules, by the classes they read */
} zg_rules;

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
} zg_clause;

/* Direction 2c is counter c, and 2c + 1 is its negative. */
typedef struct {
    int64_t least, test; /* where it must end at least, or -ZG_ENDLESS; and the test that says so */
} zg_direction;

typedef struct {
    uint32_t count; /* that the engines carry */
    bool has_periods, has_scopes, is_wide;
    const int64_t *effects; /* values; effect 0 adds nothing */
    const zg_index *scope;  /* by counter: its scope's clause, or 0 */
    const zg_direction *directions;

    /* Counters that the letters alone determine stay out of the engines. As variables they follow the others. */
    uint32_t letter_count;
    const int64_t *letter_start, *letter_weights; /* by counter; by counter and class */

    /* Clause 0 has the tests on those counters alone. The scopes' clauses follow, then the accepting ones. */
    uint32_t first_accepting, clause_count, text_count;
    const zg_clause *clauses;
    const zg_test *tests;
    const zg_term *terms;
    const char *const *texts; /* of the first tests, which are the user's own conditions */

    bool accepts_empty;
    const char *empty_misses; /* the condition that alone rejects the empty word, or NULL */
} zg_counters;

#if ZG_HAS_LOGSPACE
typedef struct {
    uint32_t shortest, longest, residue, stride; /* its lengths are residue + k * stride */
    uint32_t level;                              /* no name derives one of a higher level */
    uint32_t long_first, long_last;              /* sets: its outer symbols when it has more than one */
    uint32_t is_list;                            /* it has a rule A : A B */
} zg_lengths;

typedef struct {
    const zg_lengths *lengths;
    /* By name A and name B, or NULL: bit l + 2r says that A derives u B v, where l and r say which are not empty. */
    const uint8_t *contexts;
    uint32_t longest_scope_chain;
} zg_logspace_tables;
#endif

#if ZG_HAS_STREAM
enum {
    ZG_LEAF = 1, /* it has only terminal rules */
    ZG_LEFT_RECURSIVE = 2,
    ZG_ADDITIVE = 4, /* nothing on its left edge checks or scales a value */
    ZG_LOOPS_ON_ANY_BYTE = 8
};

typedef struct {
    zg_index flags, corner_row, corner_column;
    zg_index loop_set, loop_effect; /* with a rule A : A [set] {effect} */
    zg_index quiet_set;             /* the part of loop_set that can't follow it in any other way */
} zg_goal;

/* What is known of a name, for one direction of a counter. */
typedef struct {
    int64_t ahead_of_loop;    /* the most that can be added from its end to the counter's check, without its loop */
    int64_t opens, continues; /* whether the counter's scope may start at its left edge, and before it */
} zg_reach;

enum { ZG_SHIFT, ZG_PUSH, ZG_RETURN, ZG_MERGE, ZG_FINISH, ZG_LEAVE };

typedef struct {
    zg_index kind, target, pushed, effect; /* for ZG_MERGE, `target` is where its list of merges starts */
} zg_action;

typedef struct {
    zg_index popped, target;
} zg_merge;

enum { ZG_NO_PARENT, ZG_STACK_BELOW, ZG_FIRST_NODE, ZG_MAX_FRAGMENT = 96 };

typedef struct {
    zg_index goal, name, parent, ends_node;
} zg_fragment_edge;

typedef struct {
#if ZG_HAS_GRAPH
    zg_rules rules;
    const zg_goal *goals;
    uint32_t corner_row_size;
    const uint8_t *corners;         /* which names can start which, or NULL */
    const zg_reach *reach;          /* by name and direction, or NULL */
    const int64_t *ahead;           /* by rule and direction: the most that can be added after its left child */
    const zg_index *fragment_start; /* by state: the piece of stack graph that it stands for, if ever needed */
    const zg_fragment_edge *fragments;
#endif

    /* The automaton. A move is 0 for none, a state, or state_count plus the number of an action. */
    uint32_t state_count;
    const zg_move *moves; /* by state and class */
    const zg_action *actions;
    const zg_merge *merges;
    const zg_index *run_of; /* by state: its entry in `runs`, if it loops on some bytes */
    const uint8_t *runs;
} zg_stream_tables;
#endif

#if ZG_HAS_VIEWS
enum { ZG_NUMBER, ZG_LENGTH, ZG_ADD, ZG_MULTIPLY, ZG_POWER, ZG_SQRT, ZG_LEAST, ZG_BOUND_STACK = 32, ZG_MAX_FLIPS = 16 };

typedef struct {
    int64_t operation, number;
} zg_bound_step;

typedef struct {
    uint32_t flips, bound_length; /* the bound on a two-way head's reversals is in postfix order */
    const zg_bound_step *bound;
} zg_view_tables;
#endif

typedef struct {
    zg_alphabet alphabet;
    zg_counters counters;
    zg_rules normal;
#if ZG_HAS_LOGSPACE
    zg_logspace_tables logspace;
#endif
#if ZG_HAS_STREAM
    zg_stream_tables stream;
#endif
#if ZG_HAS_VIEWS
    zg_view_tables view;
#endif
} zg_grammar;
