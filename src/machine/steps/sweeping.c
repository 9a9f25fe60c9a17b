// Makes a two-way machine turn its head only on the end markers. To turn in the middle it goes on to the marker,
// pushing a symbol for each cell, and comes back popping them. Under them lies a symbol that names the state to resume
// in. The head turns exactly as often as before. A key is the state and whether the head last moved left.
#include "machine/steps/product.h"
#include "machine/steps/steps.h"
#include "syntax/spelling.h"

typedef struct {
    Product product;
    Names symbol_names;
    Terminal any;
    Indexes cell;       // the symbol for one cell of a detour
    uint32_t out[2];    // by direction: the state that goes on to the marker, or NONE before it is needed
    uint32_t back[2];   // and the one that comes back
    Interner turns;     // the states that a detour has ended in
    Indexes turn_state; // for each, the state that starts the detour
} Sweeper;

bool is_sweeping(const Machine *machine) {
    Arena scratch = {0};
    Graph graph = graph_with_directions(&scratch, machine, turns_head), moves = useful_moves(&scratch, machine);
    const bool *reached = graph_reachable(&scratch, graph, 2 * machine->start);
    bool sweeps = true;
    for (uint32_t node = 0; node < graph.node_count; node++)
        EACH_TARGET (index, moves, node / 2) {
            const Move *move = &machine->moves.items[*index];
            sweeps &= !reached[node] || move->marker || !turns_head(move, node & 1);
        }
    arena_free(&scratch);
    return sweeps;
}

static HeadMove onward(bool leftward) {
    return leftward ? HEAD_LEFT : HEAD_RIGHT;
}

static Marker marker_ahead(bool leftward) {
    return leftward ? MARKER_BEGIN : MARKER_END;
}

static uint32_t state_going(Sweeper *sweeper, uint32_t state, bool leftward) {
    return product_state(&sweeper->product, (uint32_t[]){state, leftward}, 2, leftward ? "left" : NULL);
}

static Indexes new_symbol(Sweeper *sweeper, const char *stem, const char *suffix) {
    Arena *arena = sweeper->product.job->arena;
    Machine *machine = sweeper->product.machine;
    Indexes symbol = {0};
    PUSH(arena, symbol, (uint32_t)machine->stack_symbols.count);
    PUSH(arena, machine->stack_symbols, names_fresh(&sweeper->symbol_names, stem, suffix));
    return symbol;
}

static uint32_t new_state(Product *product, const char *name) {
    uint32_t state = product_helper(product, 0, name);
    product->machine->states.items[state].name = names_fresh(&product->names, name, NULL);
    return state;
}

static void add_detour(Sweeper *sweeper, bool leftward) {
    Product *product = &sweeper->product;
    if (!sweeper->cell.count)
        sweeper->cell = new_symbol(sweeper, "cell", NULL);
    uint32_t out = sweeper->out[leftward] = new_state(product, leftward ? "to_begin" : "to_end");
    uint32_t back = sweeper->back[leftward] = new_state(product, leftward ? "from_begin" : "from_end");
    product_move(product, (Move){.reads = sweeper->any, .head = onward(leftward), .push = sweeper->cell}, out, out);
    product_move(product, (Move){.marker = marker_ahead(leftward), .head = onward(!leftward)}, out, back);
    product_move(product, (Move){.reads = sweeper->any, .head = onward(!leftward), .pop = sweeper->cell}, back, back);
}

// The state that takes the head one cell against its direction, and then goes to `target`.
static uint32_t state_turning_to(Sweeper *sweeper, uint32_t target, bool leftward) {
    Product *product = &sweeper->product;
    uint32_t id = intern(&sweeper->turns, &target, sizeof target);
    if (id < sweeper->turn_state.count)
        return sweeper->turn_state.items[id];
    if (sweeper->out[leftward] == NONE)
        add_detour(sweeper, leftward);
    uint32_t turn = product_helper(product, target, "turn");
    PUSH(product->job->arena, sweeper->turn_state, turn);
    Indexes resume = new_symbol(sweeper, "resume", product->machine->states.items[target].name);
    Move leave = {.reads = sweeper->any, .head = onward(leftward), .push = resume};
    Move arrive = {.reads = sweeper->any, .head = onward(!leftward), .pop = resume};
    product_move(product, (Move){.marker = marker_ahead(leftward), .head = onward(!leftward)}, turn, target);
    product_move(product, leave, turn, sweeper->out[leftward]);
    product_move(product, arrive, sweeper->back[leftward], target);
    return turn;
}

static void add_move(Sweeper *sweeper, uint32_t state, Move move, bool leftward) {
    bool turns = turns_head(&move, leftward);
    if (turns && move.marker == marker_ahead(!leftward))
        return;
    uint32_t target = state_going(sweeper, move.to, leftward != turns);
    if (turns && !move.marker) {
        move.head = HEAD_STAY;
        target = state_turning_to(sweeper, target, leftward);
    }
    product_move(&sweeper->product, move, state, target);
}

const Spec *make_sweeping(Job *job, const Spec *spec) {
    Arena *arena = job->arena;
    Sweeper sweeper = {.symbol_names.taken.arena = arena, .turns.arena = arena, .out = {NONE, NONE}};
    Product *product = &sweeper.product;
    product_begin(product, job, spec);
    PUSH(arena, sweeper.any, every_symbol(arena, spec));
    EACH (name, spec->machine->stack_symbols)
        names_reserve(&sweeper.symbol_names, *name);
    for (uint32_t state = state_going(&sweeper, spec->machine->start, false); product_next(product, &state);) {
        const uint32_t *key = product_key(product, state);
        EACH_TARGET (index, product->moves, key[0])
            add_move(&sweeper, state, spec->machine->moves.items[*index], key[1]);
    }
    return product_end(product, "turning the head only on the markers");
}
