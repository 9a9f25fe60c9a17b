// A tally is what a part of a derivation adds up to: a value for each sum, the set of pumps that it passes, and its
// length where a sized item may ask for that.
// A pump is a variable on a cycle that reads nothing and changes a sum. The searches never go round such a cycle;
// pumps.h finds the turns afterwards. Tallies are numbered, and number 0 is all zero.
#pragma once

#include "workbench/search/binary_form.h"

typedef struct {
    const BinaryForm *form;
    Budget *budget;
    // With a tolerance, a scope that misses its conditions is let through while all such misses add up to no more.
    uint64_t tolerance;
    bool tolerance_was_short; // it turned something away
    size_t width; // words in a tally: the sums, the misses, with sized items the length, and a bit for each pump
    Interner known;
    int64_t *scratch;
    VEC(uint8_t) verdicts; // by tally, kept by pumps.c: an Answer plus one
} Tallies;

Tallies *tallies_new(const BinaryForm *form, Budget *budget, uint64_t tolerance);
const int64_t *tally_sums(const Tallies *tallies, uint32_t tally);
uint64_t tally_scope_misses(const Tallies *tallies, uint32_t tally);
bool tally_passes(const Tallies *tallies, uint32_t tally, uint32_t pump);
bool tally_passes_any(const Tallies *tallies, uint32_t tally);
bool tally_covers(const Tallies *tallies, uint32_t tally, uint32_t other); // the same values, and all of its pumps
uint64_t tally_global_miss(const Tallies *tallies, uint32_t tally);        // the widest, among the goals of no scope

uint32_t tally_of_leaf(Tallies *tallies, const Rewrite *rewrite); // of what it reads itself, without its effect

// Adds two tallies and an effect. With a `head` that ends an occurrence of it: a sized item takes off its length, and
// a scope checks and clears its sums.
// NONE when a check fails or a sum lies outside `window`, which may be null. An overflow stops the budget.
uint32_t tally_add(Tallies *tallies, uint32_t a, uint32_t b, const int64_t *effect, uint32_t head,
                   const Interval *window);
uint32_t tally_of_derivation(Tallies *tallies, Derivation derivation); // NONE as above

// A chain is the set of pumps in a tree that read the same span as its root, kept as a tally. Gives the chain of a
// `head` over children with these chains, or NONE when that closes a cycle.
uint32_t chain_extend(Tallies *tallies, uint32_t a, uint32_t b, uint32_t head);

// Adds one value to another, as the sum's modulus asks. False on overflow.
bool sum_add(Sum sum, int64_t *value, int64_t amount);
bool budget_overflow(Budget *budget);
