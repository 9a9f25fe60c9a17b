// A machine that is run as it is. Each move becomes a row of steps, pops and pushes that each do one thing.
#include "machine/paths.h"
#include "tables/tables.h"

typedef struct {
    uint32_t from, origin;
    zg_machine_move move;
} Piece;

typedef struct {
    Arena *arena;
    Recognizer *recognizer;
    const Machine *machine;
    VEC(Piece) pieces;
    uint32_t state_count;
    Interner changes;
} Splitter;

enum { ON_THE_TAPE = ZG_ON_BEGIN | ZG_ON_SYMBOL | ZG_ON_END, ANYWHERE = ON_THE_TAPE | ZG_PAST_END };
enum { START, DRAINING, DRAINING_POP, FIRST_OWN_STATE };

static uint32_t stack_symbol(uint32_t index) {
    return ZG_BOTTOM + 1 + index;
}

// Without a move, it only takes the head along.
static uint32_t changes_for(Splitter *splitter, const Move *move, int64_t head) {
    size_t count = splitter->recognizer->counters.count;
    int64_t row[2 * ZG_MAX_COUNTERS + 2] = {0};
    row[count] = head;
    if (move) {
        row[count + 1] = (int64_t)move->push.count - (int64_t)move->pop.count;
        EACH (term, move->effect)
            row[term->counter] = term->amount;
        EACH (test, move->tests)
            row[count + 2 + test->counter] |= test->is_zero ? ZG_MUST_BE_ZERO : ZG_MUST_NOT_BE_ZERO;
    }
    return intern(&splitter->changes, row, (2 * count + 2) * sizeof *row);
}

static void add_piece(Splitter *splitter, uint32_t from, zg_machine_move move) {
    PUSH(splitter->arena, splitter->pieces, (Piece){from, NONE, move});
}

// The last piece is made to lead to it.
static void append_piece(Splitter *splitter, zg_machine_move move) {
    zg_machine_move *last = &splitter->pieces.items[splitter->pieces.count - 1].move;
    move.target = last->target;
    add_piece(splitter, last->target = splitter->state_count++, move);
}

static zg_machine_move reading(const Splitter *splitter, SymbolSet symbols) {
    uint32_t set = alphabet_set_of(splitter->recognizer->alphabet, symbols);
    return (zg_machine_move){.under = set ? ZG_ON_SYMBOL : 0, .set = set};
}

static zg_machine_move first_piece(Splitter *splitter, const Move *move) {
    bool is_two_way = splitter->machine->head_reversals.count;
    int64_t head = !is_two_way ? move->reads.count > 0 : (move->head == HEAD_RIGHT) - (move->head == HEAD_LEFT);
    zg_machine_move piece = {.under = move->marker == MARKER_BEGIN ? ZG_ON_BEGIN
                                      : move->marker               ? ZG_ON_END
                                                                   : ON_THE_TAPE};
    if (move->reads.count)
        piece = reading(splitter, move->reads.items[0]);
    if (head < 0)
        piece.under &= ~(uint32_t)ZG_ON_BEGIN;
    piece.top = move->needs_bottom ? ZG_BOTTOM : move->pop.count ? stack_symbol(move->pop.items[0]) : 0;
    piece.changes = changes_for(splitter, move, head);
    piece.target = FIRST_OWN_STATE + move->to;
    return piece;
}

static void split_move(Splitter *splitter, uint32_t number) {
    const Move *move = &splitter->machine->moves.items[number];
    if (move->flips)
        return;
    PUSH(splitter->arena, splitter->pieces, (Piece){FIRST_OWN_STATE + move->from, number, first_piece(splitter, move)});
    for (size_t i = 1; i < move->reads.count; i++) {
        zg_machine_move piece = reading(splitter, move->reads.items[i]);
        piece.changes = changes_for(splitter, NULL, 1);
        append_piece(splitter, piece);
    }
    EACH (symbol, move->pop)
        append_piece(splitter, (zg_machine_move){ZG_POPS, ANYWHERE, .top = stack_symbol(*symbol)});
    for (size_t i = move->push.count; i--;)
        append_piece(splitter, (zg_machine_move){ZG_PUSHES, ANYWHERE, .pushed = stack_symbol(move->push.items[i])});
}

// A one-way head starts past %begin and ends on %end. The stack is emptied before a run accepts, since the turns of a
// whole run are known only there.
static void add_start_and_end(Splitter *splitter) {
    const Machine *machine = splitter->machine;
    bool is_two_way = machine->head_reversals.count;
    changes_for(splitter, NULL, 0);
    add_piece(splitter, START,
              (zg_machine_move){ZG_STEPS, ANYWHERE, .changes = changes_for(splitter, NULL, !is_two_way),
                                .target = FIRST_OWN_STATE + machine->start});
    for (uint32_t state = 0; state < machine->states.count; state++)
        if (machine->states.items[state].accepts)
            add_piece(splitter, FIRST_OWN_STATE + state,
                      (zg_machine_move){ZG_STEPS, is_two_way ? ZG_PAST_END : ZG_ON_END, .target = DRAINING});
    add_piece(splitter, DRAINING, (zg_machine_move){ZG_ACCEPTS, ANYWHERE, .top = ZG_BOTTOM});
    add_piece(splitter, DRAINING, (zg_machine_move){ZG_STEPS, ANYWHERE, .target = DRAINING_POP});
    add_piece(splitter, DRAINING_POP, (zg_machine_move){ZG_POPS, ANYWHERE, .target = DRAINING});
}

static void lay_out_moves(Splitter *splitter, zg_machine_tables *tables) {
    Recognizer *recognizer = splitter->recognizer;
    size_t count = splitter->pieces.count;
    Edges edges = {0};
    for (uint32_t i = 0; i < count; i++)
        PUSH(splitter->arena, edges, (Edge){splitter->pieces.items[i].from, i});
    Graph by_state = graph_from_edges(splitter->arena, splitter->state_count, edges);
    zg_machine_move *moves = NEW_ARRAY(splitter->arena, zg_machine_move, count);
    uint32_t *origins = NEW_ARRAY(splitter->arena, uint32_t, count);
    for (size_t i = 0; i < count; i++) {
        moves[i] = splitter->pieces.items[by_state.targets[i]].move;
        origins[i] = splitter->pieces.items[by_state.targets[i]].origin;
    }
    recognizer->origin_of_move = origins;
    tables->move_start = add_indexes(recognizer, "move_start", "where each state's moves start", by_state.first,
                                     splitter->state_count + 1);
    tables->moves = add_table(recognizer, STRUCT_TABLE(zg_machine_move, uint32_t, "moves",
                                                       "kind, under, set, top, pushed, changes, target", moves, count));
}

static void lay_out_bounds(Recognizer *recognizer, const Machine *machine, zg_machine_tables *tables) {
    Arena *arena = recognizer->arena;
    Bound bounds[ZG_MACHINE_BOUNDS] = {
        [ZG_MOST_COUNT] = machine->max_count,
        [ZG_COUNTER_TURNS] =
            machine->counter_mode == COUNTERS_REVERSAL_BOUNDED ? reversals_as_bound(arena, machine) : (Bound){0},
        [ZG_HEAD_TURNS] = has_free_head(machine) ? (Bound){0} : machine->head_reversals,
        [ZG_STACK_TURNS] = machine->turns == UNBOUNDED ? (Bound){0} : constant_bound(arena, machine->turns)};
    uint32_t *starts = NEW_ARRAY(arena, uint32_t, ZG_MACHINE_BOUNDS + 1);
    Bound all = {0};
    for (size_t i = 0; i < ZG_MACHINE_BOUNDS; starts[++i] = (uint32_t)all.count)
        EACH (step, bounds[i])
            PUSH(arena, all, *step);
    tables->bounds = add_bound(recognizer, "on the counters, and on their turns, the head's and the stack's", all);
    tables->bound_start =
        add_indexes(recognizer, "bound_start", "where each bound starts", starts, ZG_MACHINE_BOUNDS + 1);
}

void build_machine_tables(Recognizer *recognizer, const Machine *machine) {
    Arena *arena = recognizer->arena;
    zg_machine_tables *tables = &recognizer->grammar.machine;
    Splitter splitter = {arena, recognizer, machine, .state_count = FIRST_OWN_STATE + (uint32_t)machine->states.count,
                         .changes = {.arena = arena}};
    add_start_and_end(&splitter);
    Graph useful = useful_moves(arena, machine);
    for (uint32_t state = 0; state < machine->states.count; state++)
        EACH_TARGET (number, useful, state)
            split_move(&splitter, *number);
    lay_out_moves(&splitter, tables);
    lay_out_bounds(recognizer, machine, tables);
    Table changes = interned_table(arena, &splitter.changes, "", "");
    tables->changes =
        add_table(recognizer, STRUCT_TABLE(int64_t, int64_t, "changes", "rows: what a move adds, and what it tests",
                                           changes.data, changes.rows / sizeof(int64_t)));
    tables->sets =
        add_table(recognizer, interned_table(arena, &recognizer->alphabet->sets, "move_sets", "sets of classes"));
    tables->stays_above_zero = machine->counter_mode == COUNTERS_REVERSAL_BOUNDED;
}
