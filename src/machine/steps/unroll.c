// Runs a sweeping machine one way along x # reverse(x) # x # ..., where # stands for the marker that ends a sweep.
// A symbol is read when the head leaves it. Until then the state holds the set that it must be in, given the moves
// that stayed on it. A key is the state, the direction and that set.
#include "flat/labels.h"
#include "machine/steps/product.h"
#include "machine/steps/steps.h"
#include "syntax/spelling.h"

typedef enum { AT_START, RIGHTWARD, LEFTWARD } Direction; // at the start the head is on a %begin that the view lacks

typedef struct {
    Product product;
    Labels *labels;
    SymbolSet input, marker;
    uint32_t anything; // the set of both
    uint32_t accept;
    bool sweeps_once; // then the input needs no view
} Unroller;

static uint32_t state_on(Unroller *unroller, uint32_t state, Direction direction, uint32_t set) {
    uint32_t id = product_state(&unroller->product, (uint32_t[]){state, direction, set}, 3, NULL);
    unroller->product.machine->states.items[id].accepts = false;
    return id;
}

static void add_move(Unroller *unroller, uint32_t from, Move move, SymbolSet reads, uint32_t to) {
    move.reads = (Terminal){0};
    if (move.tag)
        PUSH(unroller->product.job->arena, move.reads, symbol_range(unroller->product.job->arena, move.tag, move.tag));
    if (reads.count)
        PUSH(unroller->product.job->arena, move.reads, reads);
    move.marker = MARKER_NONE;
    move.head = HEAD_STAY;
    product_move(&unroller->product, move, from, to);
}

static void unroll_at_start(Unroller *unroller, uint32_t state, const Move *move) {
    if (move->reads.count || move->marker == MARKER_END || move->head == HEAD_LEFT)
        return;
    Direction direction = move->head == HEAD_STAY ? AT_START : RIGHTWARD;
    add_move(unroller, state, *move, (SymbolSet){0}, state_on(unroller, move->to, direction, unroller->anything));
}

static void unroll_move(Unroller *unroller, uint32_t state, const Move *move, Direction direction, SymbolSet under) {
    Arena *arena = unroller->product.job->arena;
    if (move->marker == (direction == LEFTWARD ? MARKER_END : MARKER_BEGIN))
        return;
    if (move->marker || move->reads.count)
        under = symbols_in_both(arena, under, move->marker ? unroller->marker : move->reads.items[0]);
    bool on_marker = symbol_set_has(under, SYMBOL_SWEEP_END);
    if (move->head == HEAD_STAY) {
        if (under.count)
            add_move(unroller, state, *move, (SymbolSet){0},
                     state_on(unroller, move->to, direction, label_set(unroller->labels, under)));
    } else if (turns_head(move, direction == LEFTWARD)) {
        if (on_marker && !unroller->sweeps_once)
            add_move(unroller, state, *move, unroller->marker,
                     state_on(unroller, move->to, direction == LEFTWARD ? RIGHTWARD : LEFTWARD, unroller->anything));
    } else {
        SymbolSet symbols = symbols_in_both(arena, under, unroller->input);
        if (symbols.count)
            add_move(unroller, state, *move, symbols, state_on(unroller, move->to, direction, unroller->anything));
        if (on_marker && direction == RIGHTWARD && unroller->product.source->states.items[move->to].accepts)
            add_move(unroller, state, *move, unroller->sweeps_once ? (SymbolSet){0} : unroller->marker,
                     unroller->accept);
    }
}

// The view need not offer more sweeps than the graph of states allows. Empty if that is one.
static Bound needed_reversals(Arena *arena, const Machine *machine) {
    Bound declared = machine->head_reversals, bound = {0};
    uint64_t most = most_changes(machine, turns_head);
    if (most < 2 || (declared.count == 1 && declared.items[0].op == BOUND_NUMBER && declared.items[0].number < 2))
        return bound;
    EACH (step, declared)
        PUSH(arena, bound, *step);
    PUSH(arena, bound, (BoundStep){BOUND_NUMBER, most});
    PUSH(arena, bound, (BoundStep){BOUND_LEAST, 0});
    return bound;
}

const Spec *unroll_sweeps(Job *job, const Spec *spec) {
    Arena *arena = job->arena;
    Unroller unroller = {.labels = labels_new(arena), .input = every_symbol(arena, spec)};
    unroller.marker = symbol_range(arena, SYMBOL_SWEEP_END, SYMBOL_SWEEP_END);
    SymbolSet anything = every_symbol(arena, spec);
    PUSH(arena, anything, unroller.marker.items[0]);
    symbol_set_normalize(&anything);
    unroller.anything = label_set(unroller.labels, anything);

    Product *product = &unroller.product;
    product_begin(product, job, spec);
    product->machine->head_reversals = (Bound){0};
    product->spec->view.head_reversals = needed_reversals(arena, spec->machine);
    unroller.sweeps_once = !product->spec->view.head_reversals.count;
    uint32_t state = state_on(&unroller, spec->machine->start, AT_START, unroller.anything);
    unroller.accept = product_helper(product, state, "accept");
    product->machine->states.items[unroller.accept].accepts = true;
    while (product_next(product, &state)) {
        const uint32_t *key = product_key(product, state);
        EACH_TARGET (index, product->moves, key[0]) {
            const Move *move = &spec->machine->moves.items[*index];
            if (key[1] == AT_START)
                unroll_at_start(&unroller, state, move);
            else
                unroll_move(&unroller, state, move, (Direction)key[1], labeled_set(unroller.labels, key[2]));
        }
    }
    return product_end(product, "running the sweeps one way");
}
