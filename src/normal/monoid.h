// The sums of natural multiples of some vectors, with fewer and smaller generators.
//
// A generator whose negative is a rational sum of the others can be undone. Those together make a lattice, which has
// one basis in Hermite normal form, and the rest matter only modulo that lattice. Without this, cycles that pull a
// counter both ways would breed ever larger periods that add nothing.
#pragma once

#include "normal/cone.h"

typedef struct {
    size_t dimension;
    Vectors lattice; // each row starts later than the one before, with a positive number
    Vectors rays;    // the other generators, each followed by its image with the lattice's directions taken out
} Monoid;

const Monoid *monoid_of(Arena *arena, Vectors generators, size_t dimension, uint64_t *work);

Vectors monoid_generators(Arena *arena, const Monoid *monoid); // the rays, and each row with its negative

// Moves the vector by the lattice to the one place that stands for all such moves, as far as 64 bits allow.
void monoid_reduce(const Monoid *monoid, int64_t *vector);

// A short search, which only serves to make weights smaller: true is certain, false is not.
bool monoid_plainly_has(const Monoid *monoid, const int64_t *vector, uint64_t *work);
