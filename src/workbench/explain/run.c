#include "workbench/explain/run.h"

#include "machine/steps/product.h"

static uint32_t first_tape_of_pair(uint32_t tape) {
    return tape - 1 + tape % 2;
}

// For each state, the first tape of the last pair that a run can have reached on its way there.
static const uint32_t *tapes_of_states(Arena *arena, const Machine *machine) {
    Edges edges = {0};
    for (uint32_t i = 0; i < machine->moves.count; i++)
        PUSH(arena, edges, (Edge){machine->moves.items[i].from, i});
    Graph moves = graph_from_edges(arena, machine->states.count, edges);
    uint32_t *tapes = NEW_ARRAY(arena, uint32_t, machine->states.count);
    Indexes pending = {0};
    tapes[machine->start] = 1;
    PUSH(arena, pending, machine->start);
    for (size_t i = 0; i < pending.count; i++)
        EACH_TARGET (number, moves, pending.items[i]) {
            const Move *move = &machine->moves.items[*number];
            uint32_t tape = move->tape ? first_tape_of_pair(move->tape) : tapes[move->from];
            if (tape > tapes[move->to]) {
                tapes[move->to] = tape;
                PUSH(arena, pending, move->to);
            }
        }
    return tapes;
}

const Spec *machine_with_tags(Arena *arena, const Spec *spec) {
    Spec *copy = machine_copy(arena, spec);
    Machine *machine = copy->machine;
    const uint32_t *tapes = machine->pattern ? tapes_of_states(arena, machine) : NULL;
    machine->moves = (__typeof__(machine->moves)){0};
    for (uint32_t i = 0; i < spec->machine->moves.count; i++) {
        Move move = spec->machine->moves.items[i];
        Terminal reads = {0};
        PUSH(arena, reads, symbol_range(arena, FIRST_MOVE_TAG + i, FIRST_MOVE_TAG + i));
        if (tapes) { // the tag goes on a tape that is read forwards, in a move of its own
            uint32_t tape = move.tape ? first_tape_of_pair(move.tape) : (uint32_t)most_of(tapes[move.from], 1);
            uint32_t between = (uint32_t)machine->states.count;
            PUSH(arena, machine->states, (State){spec->machine->states.items[move.from].name, move.span, false});
            PUSH(arena, machine->moves, (Move){move.span, move.from, between, .reads = reads, .tape = tape});
            move.from = between;
        } else if (machine->head_reversals.count) {
            move.tag = FIRST_MOVE_TAG + i;
        } else {
            EACH (set, move.reads)
                PUSH(arena, reads, *set);
            move.reads = reads;
        }
        PUSH(arena, machine->moves, move);
    }
    return copy;
}

const Run *run_of_moves(Arena *arena, const Spec *spec, Indexes moves) {
    Run *run = NEW(arena, Run);
    Configuration configuration = configuration_at_start(arena, spec);
    EACH (move, moves)
        configuration_move(arena, &configuration, spec->machine, &spec->machine->moves.items[*move]);
    *run = (Run){moves, configuration.counters};
    return run;
}

const Run *run_of(Arena *arena, const Spec *spec, const BinaryForm *tagged, Derivation derivation) {
    Shape shape = {0};
    shape_append(arena, &shape, tagged, derivation);
    Word word = word_from_shape(arena, tagged, shape, NULL);
    Indexes moves = {0};
    EACH (symbol, word)
        if (*symbol >= FIRST_MOVE_TAG)
            PUSH(arena, moves, *symbol - FIRST_MOVE_TAG);
    return run_of_moves(arena, spec, moves);
}

Configuration configuration_at_start(Arena *arena, const Spec *spec) {
    return (Configuration){spec->machine->start, .counters = amounts_of_scope(arena, spec, NONE)};
}

void configuration_move(Arena *arena, Configuration *configuration, const Machine *machine, const Move *move) {
    configuration->state = move->to;
    if (machine->head_reversals.count)
        configuration->position += (size_t)((move->head == HEAD_RIGHT) - (move->head == HEAD_LEFT));
    else
        configuration->position += move->reads.count;
    configuration->stack.count -= move->pop.count;
    for (size_t i = move->push.count; i--;)
        PUSH(arena, configuration->stack, move->push.items[i]);
    if (move->flips)
        indexes_reverse(configuration->stack, 0);
    EACH (term, move->effect)
        amounts_add(arena, &configuration->counters, term->counter, term->amount);
}
