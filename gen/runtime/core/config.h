/* How the runtime is compiled into zgc: with every feature, and tables that are handed to it. In generated code
   the emitter writes the grammar's own values in place of this file, and resolves each `#if ZG_HAS_...`. */
#pragma once

#include <stdint.h>

/* The engines, and what the caller can ask for. */
#define ZG_HAS_STREAM 1
#define ZG_HAS_CHART 1
#define ZG_HAS_LOGSPACE 1
#define ZG_HAS_AUTO 1      /* all three */
#define ZG_HAS_ONE_PARSE 0 /* but the automaton has no conflict */
#define ZG_HAS_MACHINE 1   /* one with no grammar, which is run in their place */
#define ZG_HAS_HEAP 1
#define ZG_HAS_PIECES_API 1
#define ZG_HAS_DRIVEN_PIECES 1 /* the driver reads long inputs in pieces */
#define ZG_HAS_PIECES 1        /* either */
#define ZG_HAS_CAPTURES 1      /* the API has nodes */
#define ZG_HAS_NODES 1         /* and the stream engine is there to make them */

/* The input. */
#define ZG_HAS_TOKENS 1
#define ZG_HAS_LEXER 1
#define ZG_HAS_WORDS 1 /* either */
#define ZG_HAS_VIEWS 1
#define ZG_HAS_NUMBERED 1    /* tokens, or views */
#define ZG_HAS_BOUNDS 1      /* views, or a machine with no grammar */
#define ZG_HAS_SCANNING 1    /* some part reads symbols by their number */
#define ZG_HAS_LEXER_TESTS 1 /* some part asks whether there is a lexer */

/* The parser, which is the stream engine's, and which the logspace engine runs too. */
#define ZG_HAS_PARSER 1
#define ZG_HAS_ACTIONS 1      /* some move is not plain */
#define ZG_HAS_LOOKAHEADS 1   /* some reduction is no default */
#define ZG_HAS_CHOICES 1      /* some part asks which are */
#define ZG_HAS_GRAPH 1        /* it may have to fork */
#define ZG_HAS_WINDOW_FORKS 1 /* in the logspace engine too */
#define ZG_HAS_SEARCH 1       /* and to choose among the forks for its nodes */
#define ZG_HAS_COPIES 1       /* some part keeps a configuration */

/* Its hot loops. */
#define ZG_HAS_CHARACTERS 1     /* its symbols are bytes or code points */
#define ZG_HAS_BYTE_LOOPS 1     /* and it reads them by its tables */
#define ZG_HAS_AUTOMATON_CODE 0 /* or by emitted code */
#define ZG_HAS_SELDOM_STEPS 0   /* which leaves the full step only the odd symbol */
#define ZG_HAS_QUICK_ACCEPT 0   /* or has no counters or nodes, and so can run without a task */
#define ZG_HAS_RUNS 1           /* some state passes a run */
#define ZG_HAS_MULTIBYTE_RUNS 1 /* with symbols of several bytes */
#define ZG_HAS_COUNTED_LOOPS 1
#define ZG_HAS_COUNTED_RUNS 1 /* such loops that must look at their bytes */

/* What the engines share. */
#define ZG_HAS_NORMAL_FORM 1   /* for the chart, or for divide and conquer */
#define ZG_HAS_TABLES_IN_ONE 1 /* its tables are part of zg_grammar */
#define ZG_HAS_CHART_COUNTERS 1
#define ZG_HAS_SHORTCUTS 1 /* for divide and conquer: parts to run, or counters that fix cuts */
#define ZG_HAS_VALUES 1    /* there are counters, or a part that always carries their values */
#define ZG_HAS_SUMS 1      /* some part adds whole values */
#define ZG_HAS_SETS 1      /* some part looks into sets of classes */
#define ZG_HAS_HASHING 1
#define ZG_HAS_RESTARTS 1 /* a task may try several engines, methods or views */

#define ZG_MAX_COUNTERS 256
#define ZG_MAX_VARIABLES 320 /* counters and quotients */

#define ZG_ONLY_ENGINE RECOG_STREAM /* or with all three, the one that auto starts with */

#define ZG_INTERNAL
#define ZG_GRAMMAR(task) ((task)->grammar)
/* In generated code these lie apart from the grammar, so that a program which needs neither engine links neither. */
#define ZG_NORMAL(grammar) (&(grammar)->normal)
#define ZG_DIVIDING(grammar) (&(grammar)->logspace)

typedef uint32_t zg_class, zg_index, zg_move, zg_state, zg_lexer_cell;
typedef uint64_t zg_cell;
#define ZG_COLUMN_BITS 32
typedef int64_t zg_flag; /* here as wide as the cells beside it */
typedef int recog_token;
typedef uint32_t recog_rule;
