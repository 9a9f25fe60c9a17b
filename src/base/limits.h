// What a spec may ask for. Past one of these zgc refuses, and names the limit. docs/limits.md lists them all.
#pragma once

#include <stdint.h>

enum {
    LIMIT_SPEC_BYTES = 16 << 20,
    LIMIT_NESTING = 1000,     // depth of an Expr, so that stages may recurse over one
    LIMIT_ITEMS = 4000000,    // words, signs and quoted characters in a spec
    LIMIT_BOUND_STEPS = 1000, // numbers and operators in %two-way
    LIMIT_TAPES = 1000,
    LIMIT_COUNTERS = 256,
    LIMIT_DIGITS = 4096, // symbols in the class of %digit
    LIMIT_FLIPS = 16,
    LIMIT_MACHINE_MOVES = 500000,      // of a machine that lowering or converting builds
    LIMIT_MACHINE_STEPS = 1000000,     // of the same, cut into single reads, pushes and pops
    LIMIT_BUILT_PRODUCTIONS = 1000000, // of a grammar that lowering or converting builds
    LIMIT_PRODUCTIONS = 2000000,       // items of the flat grammar, and rules of its normal form
    LIMIT_PERIODS = 64,
    LIMIT_PERIOD_SETS = 1024,
    LIMIT_LINEAR_SETS = 20000,    // in one weight
    LIMIT_CYCLE_NAMES = 1500,     // in one cycle that reads nothing and has effects
    LIMIT_CYCLE_SCOPES = 8,       // in one cycle that reads nothing
    LIMIT_SYMBOL_CLASSES = 20000, // groups of symbols that the grammar tells apart
    LIMIT_CLASS_RULES = 20000000, // pairs of such a class and a rule that reads it
    LIMIT_ACCEPTANCE_TESTS = 500000,
    LIMIT_WORD_WORK = 200000000,    // steps to make the finite automata of differences, or a lexer
    LIMIT_LOOKAHEAD_WORK = 5000000, // items looked at to do away with '!'
    LIMIT_ISL_SECONDS = 5,
};

// Past one of these explain, sample, list, empty and diff say undecided. docs/workbench.md lists them.
enum {
    LIMIT_WORKBENCH_STEPS = 200000000,  // the default of --steps
    LIMIT_WORKBENCH_MEMORY = 768 << 20, // the default of --memory
    LIMIT_DERIVATION = 1 << 24,         // rewrites in a derivation, and symbols in a witness
    LIMIT_FLOW_UNKNOWNS = 2000,         // alternatives in one question to isl
    LIMIT_LISTED_CLASS = 128,           // `list` samples a class of more symbols
};

#define LIMIT_NUMBER INT64_MAX // an effect, a coefficient or a constant, either side of zero
#define LIMIT_REPEAT UINT64_C(4294967295)
