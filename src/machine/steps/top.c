// `pop A, push B` leaves the height alone, but done one symbol at a time it turns the stack twice. So the states hold
// the top of the stack, as deep as such moves reach. A symbol is pushed only when it no longer fits there, and popped
// only when it is needed, and a machine with few turns keeps few. A key is the state and then those symbols, top first.
#include "machine/steps/product.h"
#include "machine/steps/steps.h"

#include <string.h>

static size_t deepest_rewrite(const Machine *machine) {
    size_t depth = 0;
    EACH (move, machine->moves)
        if (move->push.count && move->pop.count > depth)
            depth = move->pop.count;
    return depth;
}

static Indexes copy_of_tail(Arena *arena, Indexes symbols, size_t skipped) {
    size_t count = symbols.count > skipped ? symbols.count - skipped : 0;
    if (!count)
        return (Indexes){0};
    return (Indexes){arena_copy(arena, symbols.items + skipped, count * sizeof(uint32_t)), count, count};
}

static void add_move(Product *product, uint32_t state, Move move, size_t depth) {
    Arena *arena = product->job->arena;
    const uint32_t *held = product_key(product, state) + 1;
    size_t held_count = product_key_words(product, state) - 1;
    size_t shared = held_count < move.pop.count ? held_count : move.pop.count;
    if ((move.needs_bottom && held_count) || (shared && memcmp(held, move.pop.items, shared * sizeof *held) != 0))
        return;
    Indexes next = {0};
    PUSH(arena, next, move.to);
    EACH (symbol, move.push)
        PUSH(arena, next, *symbol);
    for (size_t i = shared; i < held_count; i++)
        PUSH(arena, next, held[i]);
    move.pop = copy_of_tail(arena, move.pop, shared);
    move.push = copy_of_tail(arena, next, 1 + depth);
    product_move(product, move, state, product_state(product, next.items, next.count - move.push.count, NULL));
}

const Spec *keep_top_in_states(Job *job, const Spec *spec) {
    size_t depth = deepest_rewrite(spec->machine);
    if (!depth)
        return spec;
    Product product;
    product_begin(&product, job, spec);
    for (uint32_t state = product_state(&product, &spec->machine->start, 1, NULL); product_next(&product, &state);)
        EACH_TARGET (index, product.moves, product_key(&product, state)[0])
            add_move(&product, state, spec->machine->moves.items[*index], depth);
    return product_end(&product, "keeping the top of the stack in the states");
}
