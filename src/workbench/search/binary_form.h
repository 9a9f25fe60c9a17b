// What the workbench's searches derive from the flat grammar: its productions cut into rewrites of at most two
// children, each of which remembers its production. Unlike the normal form it keeps empty rules, cycles and the shape
// of each rule, so a derivation here is a derivation in the user's own rules.
// Effects are not kept by counter but by the sums that the conditions name: a pair that must end equal is one number.
#pragma once

#include "flat/grammar.h"
#include "workbench/search/budget.h"

enum { FIRST_MOVE_TAG = SYMBOL_FLIP + 1 }; // a machine's move m is tagged with the symbol FIRST_MOVE_TAG + m
enum { MANY_PUMPS = 4 }; // a tree may pass any set of them, so from here on the recognizer is often quicker

typedef struct {
    uint32_t scope;  // a variable, or NONE
    int64_t modulus; // 0 for none
} Sum;

typedef struct {
    int64_t least, most; // the ends of the type stand for no bound
} Interval;

// A condition: the sum lies in `wanted`, or with `negated` is not that one number.
typedef struct {
    uint32_t sum;
    Interval wanted;
    bool negated;
} Goal;
typedef VEC(Goal) Goals;

typedef struct {
    uint32_t head, left, right; // `right` only with `left`; NONE when absent
    uint32_t terminal;          // in place of those: an index into `terminals`, or NONE
    uint64_t length;            // of the terminal; 0 for a mark, which shows in a derivation and reads nothing
    const int64_t *effect;      // by sum; null when one does not fit 64 bits
    uint32_t origin; // the production that it completes in the grammar or form that this is made from, or NONE
} Rewrite;

typedef struct {
    bool is_scope;
    uint32_t sized_counter; // as for a Nonterminal
    // The rest is filled in by form_analyse.
    uint64_t shortest, longest; // counters aside; `longest` may be too high
    uint32_t shortest_rewrite;  // NONE when it derives nothing
    bool counts;                // an effect, a scope or a sized item lies at or below it
    bool is_measured;           // it lies below a sized item, so its length counts
    bool shows;                 // a terminal or a mark lies below it
    uint32_t pump;              // its number among those on a cycle that reads nothing and changes a sum, or NONE
} Variable;

typedef struct {
    const Grammar *grammar;     // its nonterminals are the first variables
    const Grammar *with_fields; // the same before its fields were spelled out
    VEC(SymbolSet) terminals;
    VEC(Sum) sums;
    Conditions conditions;
    Goals goals; // one for each condition
    const int64_t *no_effect;
    const int64_t **countdowns; // by counter: the effect of taking one off it, which may be null as a rewrite's may
    VEC(Variable) variables;
    VEC(Rewrite) rewrites;
    uint32_t start;
    bool has_marks;

    // Filled in by form_analyse, from the rewrites that some complete derivation uses.
    Graph rewrites_of, uses_of; // from a variable to the rewrites that it heads, and that name it
    Components same_span;       // of the edges from a head to a child whose sibling may be empty
    Indexes pumps;              // variables
    bool has_scopes, has_sizes;
    bool pumps_cross_scopes; // a scope lies on such a cycle
} BinaryForm;

// The rewrites of a tree, each before those of its left child and then of its right.
typedef Indexes Derivation;

// Takes a grammar or a machine. The symbols from `first_mark` up are marks. Null after an error.
const BinaryForm *form_from_spec(Job *job, const Spec *spec, uint32_t first_mark);

// A form with the same variables, sums and goals and no rewrites, to be filled and then analysed.
BinaryForm form_like(Arena *arena, const BinaryForm *model);
uint32_t form_add_variable(Arena *arena, BinaryForm *form);
Rewrite *form_add_rewrite(Arena *arena, BinaryForm *form, uint32_t head, uint32_t left, uint32_t right);
void form_analyse(Arena *arena, BinaryForm *form);

// How far a value of the goal's sum is from meeting it: 0 when it does.
uint64_t goal_miss(Goal goal, int64_t value);

// What a sized item of that length adds to a sum. False when it does not fit 64 bits.
bool size_on_sum(const BinaryForm *form, uint32_t sized_counter, uint64_t length, size_t sum, int64_t *amount);

// An absent child counts as empty.
static inline uint64_t shortest_of(const BinaryForm *form, uint32_t variable) {
    return variable == NONE ? 0 : form->variables.items[variable].shortest;
}
static inline unsigned child_count(const Rewrite *rewrite) {
    return (unsigned)(rewrite->left != NONE) + (rewrite->right != NONE);
}

// The lengths that a rewrite's left child may have when the whole has `length`; none when first > last.
typedef struct {
    uint64_t first, last;
} Cuts;
Cuts rewrite_cuts(const BinaryForm *form, const Rewrite *rewrite, uint64_t length);
