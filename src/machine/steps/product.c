// The worklist and the limits that all the steps from machine to machine share.
#include "machine/steps/product.h"

#include "base/limits.h"

enum { MOST_MOVES_TRIED = 50 * LIMIT_MACHINE_MOVES, MOST_BYTES = 600 * LIMIT_MACHINE_MOVES };

Spec *machine_copy(Arena *arena, const Spec *spec) {
    Spec *copy = spec_like(arena, spec);
    Machine *machine = copy->machine = arena_copy(arena, spec->machine, sizeof(Machine));
    copy->view = spec->view;
    // A full array moves before it grows, so the original is never written to.
    machine->states.capacity = machine->states.count;
    machine->moves.capacity = machine->moves.count;
    machine->stack_symbols.capacity = machine->stack_symbols.count;
    return copy;
}

void product_begin(Product *product, Job *job, const Spec *source) {
    Arena *arena = job->arena;
    *product = (Product){.job = job, .source = source->machine, .keys.arena = arena, .names.taken.arena = arena};
    product->moves = useful_moves(arena, source->machine);
    product->spec = machine_copy(arena, source);
    Machine *machine = product->machine = product->spec->machine;
    machine->states.count = machine->states.capacity = machine->moves.count = machine->moves.capacity = 0;
    machine->start = 0;
    product->bytes_before = arena->size;
}

uint32_t product_state(Product *product, const uint32_t *key, size_t words, const char *suffix) {
    uint32_t id = intern(&product->keys, key, words * sizeof *key);
    if (id == product->machine->states.count) {
        State state = product->source->states.items[key[0]];
        state.name = names_fresh(&product->names, state.name, suffix);
        PUSH(product->job->arena, product->machine->states, state);
    }
    return id;
}

uint32_t product_helper(Product *product, uint32_t named_after, const char *suffix) {
    uint32_t id = (uint32_t)product->machine->states.count, key[] = {NONE, id};
    intern(&product->keys, key, sizeof key);
    State state = product->machine->states.items[named_after];
    state.name = names_fresh(&product->names, state.name, suffix);
    state.accepts = false;
    PUSH(product->job->arena, product->machine->states, state);
    return id;
}

const uint32_t *product_key(const Product *product, uint32_t state) {
    const uint32_t *key = interned(&product->keys, state);
    return key[0] == NONE ? NULL : key;
}

size_t product_key_words(const Product *product, uint32_t state) {
    return product->keys.keys.items[state].size / sizeof(uint32_t);
}

// Long keys and moves that never apply cost memory and time too, so they count towards the limit on moves.
static bool is_too_large(const Product *product) {
    return product->machine->moves.count > LIMIT_MACHINE_MOVES || product->moves_tried > MOST_MOVES_TRIED ||
           product->job->arena->size - product->bytes_before > MOST_BYTES;
}

void product_move(Product *product, Move move, uint32_t from, uint32_t to) {
    move.from = from;
    move.to = to;
    if (!is_too_large(product))
        PUSH(product->job->arena, product->machine->moves, move);
}

bool product_next(Product *product, uint32_t *state) {
    while (product->visited < product->machine->states.count && !is_too_large(product)) {
        *state = product->visited++;
        const uint32_t *key = product_key(product, *state);
        if (key) {
            product->moves_tried += product->moves.first[key[0] + 1] - product->moves.first[key[0]];
            return true;
        }
    }
    return false;
}

const Spec *product_end(Product *product, const char *task) {
    if (!is_too_large(product))
        return product->spec;
    const State *last = &product->machine->states.items[product->machine->states.count - 1];
    report_error(product->job, last->span, "%s makes the machine too large: the limit is %d moves", task,
                 LIMIT_MACHINE_MOVES);
    return NULL;
}
