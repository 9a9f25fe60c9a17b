// Builds a machine whose states are those of another, each with some facts about the run so far. A state's key is an
// array of words that starts with the source's state. Only what the start reaches is built:
//
//     product_begin(...); product_state(the start's key);
//     while (product_next(&product, &state))
//         EACH_TARGET (move, product.moves, product_key(&product, state)[0])
//             product_move(&product, ..., state, product_state(the key after the move));
//     return product_end(...);
#pragma once

#include "machine/paths.h"
#include "syntax/names.h"

typedef struct {
    Job *job;
    const Machine *source;
    Graph moves;      // the useful moves of the source
    Spec *spec;       // the result, with the source's counters and directives until they are changed
    Machine *machine; // its first state is the start
    Interner keys;
    Names names;
    uint32_t visited;
    size_t moves_tried, bytes_before;
} Product;

void product_begin(Product *product, Job *job, const Spec *source);

// Finds or adds a state. A new one accepts if the source's state does, and is named after it and the suffix, if any.
uint32_t product_state(Product *product, const uint32_t *key, size_t words, const char *suffix);
// Adds a state that has no key, does not accept, and that product_next passes over.
uint32_t product_helper(Product *product, uint32_t named_after, const char *suffix);
// The key of a state, or null for a helper.
const uint32_t *product_key(const Product *product, uint32_t state);
size_t product_key_words(const Product *product, uint32_t state);

void product_move(Product *product, Move move, uint32_t from, uint32_t to);
// The next state whose moves are yet to be made. False when there is none, or the machine has grown too large.
bool product_next(Product *product, uint32_t *state);
// Null, after an error that starts with `task`, if the machine grew too large.
const Spec *product_end(Product *product, const char *task);

// A copy that shares its arrays with the original, to be changed and added to.
Spec *machine_copy(Arena *arena, const Spec *spec);
