// The loops of the automaton that the runtime passes many bytes at a time: those that leave everything as it is,
// and those that only count.
#include "analysis/bounds.h"
#include "automaton/automaton.h"
#include "runtime/core/values.h"
#include "runtime/core/vectors.h"

#include <string.h>

typedef struct {
    Recognizer *recognizer;
    const Automaton *automaton;
    uint32_t byte_count; // of those that are a whole symbol
    uint32_t class_of[256];
    Interner runs, bounds;
} Looper;

static bool is_turn(const Transition *transition, uint32_t state, uint32_t effect) {
    return transition->target == state && !transition->pushes && !transition->pops && !transition->digit &&
           transition->effect == effect;
}

// The bytes on which the state can take a turn. One with no effect must have no rival, since nothing rules one out.
static uint32_t run_for(Looper *looper, uint32_t number, uint32_t effect) {
    const LrState *state = &looper->automaton->states.items[number];
    uint8_t run[ZG_RUN_SIZE] = {0};
    size_t size = 0;
    for (uint32_t byte = 0; byte < looper->byte_count; byte++) {
        Transitions fork = transitions_on(looper->automaton, state, looper->class_of[byte]);
        bool turns = false;
        EACH (transition, fork)
            turns |= is_turn(transition, number, effect);
        if (!turns || (!effect && (fork.count > 1 ||
                                   set_has(looper->automaton->alphabet, state->contested, looper->class_of[byte]))))
            continue;
        uint8_t *entry = &run[byte / 128 * 32 + byte % 16];
        entry[16] = entry[0] |= (uint8_t)(1U << byte / 16 % 8);
        size++;
    }
    run[ZG_RUN_SIZE - 1] = (uint8_t)(size / 2);
    return intern(&looper->runs, run, sizeof run);
}

// The effect of its first turn that has one, or with `counts` false, 0 if it has a turn without. Else NONE.
static uint32_t turn_effect(const Looper *looper, uint32_t number, bool counts) {
    const zg_counters *counters = &looper->recognizer->grammar.counters;
    EACH (transition, looper->automaton->states.items[number].transitions) {
        const int64_t *effect = interned(&looper->recognizer->effects, transition->effect);
        if (transition->column < looper->automaton->columns.first_name &&
            is_turn(transition, number, transition->effect) && (transition->effect != 0) == counts &&
            !(counters->has_periods && effect[counters->count]))
            return transition->effect;
    }
    return NONE;
}

// The most that is added in one direction by any way on but the loop.
static int64_t ahead_of_exits(const Looper *looper, uint32_t number, uint32_t effect, size_t direction) {
    const Automaton *automaton = looper->automaton;
    const LrState *state = &automaton->states.items[number];
    const zg_bound *of_calls = interned(&automaton->bounds, state->bounds[BOUND_OF_CALLS]);
    int64_t most = state->prediction ? of_calls[direction].ahead : -ZG_ENDLESS;
    EACH (each, state->transitions) {
        const zg_bound *target =
            interned(&automaton->bounds, automaton->states.items[each->target].bounds[BOUND_OF_ALL]);
        int64_t ahead = bound_plus(most_gain(looper->recognizer, each->effect, each->digit_effect, direction),
                                   target[direction].ahead);
        most = !is_turn(each, number, effect) && ahead > most ? ahead : most;
    }
    EACH (each, state->reductions) {
        int64_t ahead = bound_plus(most_gain(looper->recognizer, each->effect, 0, direction),
                                   automaton->ahead_of_name[direction][each->name]);
        most = ahead > most ? ahead : most;
    }
    return most;
}

static zg_counting counting_of(Looper *looper, uint32_t state) {
    const uint32_t *bounds = looper->automaton->states.items[state].bounds;
    zg_counting counting = {bounds[BOUND_OF_ALL], bounds[BOUND_OF_STEPS], bounds[BOUND_OF_CALLS], 0, 0, 0};
    uint32_t effect = looper->byte_count ? turn_effect(looper, state, true) : NONE;
    if (effect == NONE)
        return counting;
    zg_bound exits[2 * ZG_MAX_COUNTERS];
    size_t directions = 2 * (size_t)looper->recognizer->grammar.counters.count;
    for (size_t direction = 0; direction < directions; direction++)
        exits[direction] = (zg_bound){.ahead = ahead_of_exits(looper, state, effect, direction)};
    counting.loop_run = run_for(looper, state, effect);
    counting.loop_effect = effect;
    counting.exit_bounds = intern(&looper->bounds, exits, directions * sizeof *exits);
    return counting;
}

static void build_counting_tables(Looper *looper) {
    Recognizer *recognizer = looper->recognizer;
    const Automaton *automaton = looper->automaton;
    EACH (row, automaton->bounds.keys)
        intern(&looper->bounds, row->data, row->size);
    zg_counting *counting = NEW_ARRAY(recognizer->arena, zg_counting, automaton->states.count);
    for (uint32_t state = 0; state < automaton->states.count; state++)
        counting[state] = counting_of(looper, state);
    recognizer->grammar.stream.counting =
        add_table(recognizer, STRUCT_TABLE(zg_counting, uint32_t, "counting",
                                           "bounds, step bounds, call bounds, loop run, loop effect, exit bounds",
                                           counting, automaton->states.count));
    Table bytes = interned_table(recognizer->arena, &looper->bounds, "", "");
    recognizer->grammar.stream.bounds =
        add_table(recognizer, STRUCT_TABLE(zg_bound, int64_t, "bounds", "by row and direction: ahead, opens, continues",
                                           bytes.data, bytes.rows / sizeof(zg_bound)));
}

void build_loop_tables(Recognizer *recognizer) {
    const Automaton *automaton = recognizer->automaton;
    Looper looper = {recognizer, automaton, whole_bytes(recognizer->spec->input), .runs = {.arena = recognizer->arena},
                     .bounds = {.arena = recognizer->arena}};
    for (uint32_t byte = 0; byte < looper.byte_count; byte++)
        looper.class_of[byte] = alphabet_class(recognizer->alphabet, byte);
    intern(&looper.runs, (uint8_t[ZG_RUN_SIZE]){0}, ZG_RUN_SIZE);
    if (automaton->bounds.keys.count)
        build_counting_tables(&looper);
    size_t count = looper.byte_count ? automaton->states.count : 0;
    zg_index *run_of = NEW_ARRAY(recognizer->arena, zg_index, count);
    for (uint32_t state = 0; state < count; state++)
        run_of[state] = turn_effect(&looper, state, false) == NONE ? 0 : run_for(&looper, state, 0);
    zg_stream_tables *tables = &recognizer->grammar.stream;
    tables->run_of = add_indexes(recognizer, "run_of", "the run that each state loops on", run_of, count);
    tables->runs = add_table(recognizer, interned_table(recognizer->arena, &looper.runs, "runs", "sets of bytes"));
}
