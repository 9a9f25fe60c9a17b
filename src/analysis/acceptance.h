// The acceptance test where cycles that read nothing leave periods. For each set of periods that a derivation can
// meet, "some multiples of them bring this vector to the conditions" is a Presburger formula. isl takes its
// quantifiers out, which leaves linear tests and divisions for the runtime.
#pragma once

#include "normal/cnf.h"

// offset + terms is zero, or is not negative, or gives the next variable when divided.
// Variables are the counters, then the clause's quotients.
typedef struct {
    enum { TEST_ZERO, TEST_NOT_NEGATIVE, TEST_QUOTIENT } kind;
    Terms terms;
    int64_t offset, divisor;
} LinearTest;

// Accepts a vector that has met these periods and passes all the tests.
typedef struct {
    uint64_t periods;
    VEC(LinearTest) tests;
} PeriodClause;

typedef struct {
    Indexes periods; // the vector for each bit
    uint64_t *mask;  // by period set of the algebra
    VEC(PeriodClause) clauses;
} Acceptance;

enum { MOST_QUOTIENTS = 64 };

const Acceptance *acceptance_of(Job *job, const Cnf *cnf); // null after an error
