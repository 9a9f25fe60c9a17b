// Weights: the sets of vectors that derivations can add. A weight is a finite union of linear sets, each a base
// plus any natural multiples of some periods. Union, sum and star are exact, and make a commutative Kleene algebra.
// Past a limit `failure` is set, and results mean nothing from then on.
#pragma once

#include "base/intern.h"
#include "normal/monoid.h"

// Both are numbers from the Algebra. Vector 0 is zero, and period set 0 is empty.
typedef struct {
    uint32_t base, periods;
} LinearSet;
typedef VEC(LinearSet) Weight; // all zero is the empty set

typedef struct {
    Arena *arena;
    size_t dimension;
    Interner vectors, period_sets;
    VEC(const Monoid *) monoids;                // by period set
    Interner union_questions, monoid_questions; // caches
    Indexes unions;
    VEC(bool) monoid_answers;
    uint64_t work;
    const char *failure;
} Algebra;

Algebra *algebra_new(Arena *arena, size_t dimension);
bool algebra_spend(Algebra *algebra, uint64_t work); // false once failed

uint32_t vector_id(Algebra *algebra, const int64_t *vector);
const int64_t *vector_at(const Algebra *algebra, uint32_t id);
uint32_t vector_sum(Algebra *algebra, uint32_t a, uint32_t b);
Indexes periods_at(const Algebra *algebra, uint32_t id); // to read only

LinearSet linear_sum(Algebra *algebra, LinearSet a, LinearSet b);
static inline bool linear_is_zero(LinearSet set) {
    return !set.base && !set.periods;
}

// These add to `into`, dropping the sets that others plainly contain. `into` must not be an operand.
void weight_include(Algebra *algebra, Weight *into, LinearSet set);
void weight_include_shifted(Algebra *algebra, Weight *into, Weight weight, LinearSet shift);
void weight_include_sums(Algebra *algebra, Weight *into, Weight a, Weight b);

Weight weight_of(Algebra *algebra, LinearSet set);
Weight weight_sums(Algebra *algebra, Weight a, Weight b);
Weight weight_star(Algebra *algebra, Weight weight);
bool weight_plainly_contains(Algebra *algebra, Weight weight, Weight part); // false may also mean "can't tell"
