// The loops of the automaton that the runtime passes many bytes at a time: those that leave everything as it is,
// and those that only count.
#include "analysis/bounds.h"
#include "automaton/guards.h"
#include "runtime/core/values.h"
#include "runtime/stream/runs.h"

enum { LONGEST_TURN = 64 };
#define LARGEST_GAIN (INT64_C(1) << 40) // of a turn, so that the turns in one slice of the input can't overflow

typedef struct {
    Recognizer *recognizer;
    const Automaton *automaton;
    uint32_t byte_count; // of those that are a whole symbol
    uint32_t class_of[256];
    Interner runs, sets;
    VEC(zg_loop) loops;
    VEC(zg_cap) caps;
} Looper;

// One way round from a state back to it.
typedef struct {
    uint32_t state, length, effect; // the length is 0 if there is none
    const Transition *steps[LONGEST_TURN];
} Turn;

static bool only_adds(const Transition *transition) {
    return !transition->pushes && !transition->pops && !transition->digit;
}

static bool is_only_way(const Looper *looper, const LrState *state, Transitions fork, uint32_t class_id) {
    return fork.count == 1 && !set_has(looper->automaton->alphabet, state->contested, class_id);
}

// The one way on, if it only adds and the input can't end instead. Null otherwise.
static const Transition *sure_step(const Looper *looper, uint32_t number, uint32_t class_id) {
    const LrState *state = &looper->automaton->states.items[number];
    Transitions fork = transitions_on(looper->automaton, state, class_id);
    return is_only_way(looper, state, fork, class_id) && only_adds(fork.items) &&
                   !may_end_or_go_on(looper->automaton, state)
               ? fork.items
               : NULL;
}

// Reads the class again and again. Only the first step may have a competing way.
static Turn turn_from(Looper *looper, uint32_t number, const Transition *first, uint32_t class_id) {
    Turn turn = {.state = number};
    const Transition *step = only_adds(first) ? first : NULL;
    for (; step && turn.length < LONGEST_TURN; step = sure_step(looper, step->target, class_id)) {
        turn.steps[turn.length++] = step;
        if (step->target != number)
            continue;
        for (size_t i = 0; i < turn.length; i++)
            turn.effect = effect_sum(looper->recognizer, turn.effect, turn.steps[i]->effect);
        return turn;
    }
    return (Turn){0};
}

static bool is_alike(const Transition *a, const Transition *b) {
    return only_adds(a) && a->target == b->target && a->effect == b->effect;
}

static bool completes(const Looper *looper, const Turn *turn, uint32_t class_id) {
    for (size_t i = 1; i < turn->length; i++) {
        const Transition *step = sure_step(looper, turn->steps[i - 1]->target, class_id);
        if (!step || !is_alike(step, turn->steps[i]))
            return false;
    }
    return true;
}

// Whether the class can stand anywhere in the turn. With no effect it must have no competing way, since nothing rules
// one out.
static bool reads(const Looper *looper, const Turn *turn, uint32_t class_id, bool *is_contested) {
    const LrState *state = &looper->automaton->states.items[turn->state];
    Transitions fork = transitions_on(looper->automaton, state, class_id);
    bool turns = false, is_alone = is_only_way(looper, state, fork, class_id);
    EACH (transition, fork)
        turns |= is_alike(transition, turn->steps[0]) && completes(looper, turn, class_id);
    *is_contested |= turns && !is_alone;
    return turns && (turn->effect || is_alone);
}

// Where names are measured in symbols, those of several bytes must be counted one by one.
static bool is_multibyte_run(const Looper *looper, Turn turn) {
    const Alphabet *alphabet = looper->automaton->alphabet;
    if (looper->recognizer->spec->input != INPUT_UTF8 || turn.effect || looper->recognizer->grammar.stream.sizing)
        return false;
    EACH (range, alphabet->ranges)
        if (has_multibyte_symbols(range) && !reads(looper, &turn, range->class_id, &(bool){false}))
            return false;
    return true;
}

static uint32_t run_for(Looper *looper, Turn turn, bool *is_contested) {
    uint8_t run[ZG_RUN_SIZE] = {0};
    size_t size = 0;
    for (uint32_t byte = 0; byte < looper->byte_count; byte++) {
        if (!reads(looper, &turn, looper->class_of[byte], is_contested))
            continue;
        uint8_t *entry = &run[byte / 128 * 32 + byte % 16];
        entry[16] = entry[0] |= (uint8_t)(1U << byte / 16 % 8);
        size++;
    }
    run[ZG_RUN_HALF_COUNT] = (uint8_t)(size / 2);
    run[ZG_RUN_IS_MULTIBYTE] = is_multibyte_run(looper, turn);
    looper->recognizer->has_multibyte_runs |= run[ZG_RUN_IS_MULTIBYTE];
    return intern(&looper->runs, run, sizeof run);
}

static uint32_t classes_for(Looper *looper, Turn turn, bool *is_contested) {
    const Alphabet *alphabet = looper->recognizer->alphabet;
    if (looper->recognizer->spec->input != INPUT_UTF8 || turn.length > 1)
        return 0;
    uint8_t *set = NEW_ARRAY(looper->recognizer->arena, uint8_t, alphabet->set_size);
    intern(&looper->sets, set, alphabet->set_size); // the empty one is first
    for (uint32_t class_id = ZG_END + 1; class_id < alphabet->class_count; class_id++)
        set[class_id / 8] |= (uint8_t)(reads(looper, &turn, class_id, is_contested) << class_id % 8);
    return intern(&looper->sets, set, alphabet->set_size);
}

static bool counts_plainly(const Looper *looper, uint32_t effect) {
    const zg_counters *counters = &looper->recognizer->grammar.counters;
    if (!effect || effect == NONE)
        return false;
    for (size_t direction = 0; direction < 2 * (size_t)counters->count; direction++)
        if (gain_of(looper->recognizer, effect, direction) > LARGEST_GAIN)
            return false;
    return !counters->has_periods ||
           !((const int64_t *)interned(&looper->recognizer->effects, effect))[counters->count];
}

// Its first turn that has an effect, or with `counts` false, its turn of one step that has none.
static Turn find_turn(Looper *looper, uint32_t number, bool counts) {
    const Columns *columns = &looper->automaton->columns;
    EACH (transition, looper->automaton->states.items[number].transitions) {
        if (!looper->byte_count || transition->column >= columns->first_name ||
            (!counts && (transition->target != number || transition->effect)))
            continue;
        uint32_t class_id = columns->classes_of.targets[columns->classes_of.first[transition->column]];
        Turn turn = turn_from(looper, number, transition, class_id);
        if (turn.length && (!counts || counts_plainly(looper, turn.effect)))
            return turn;
    }
    return (Turn){0};
}

static int64_t least_in(const Automaton *automaton, const LrState *state, BoundKind kind, size_t direction) {
    return bound_in(automaton, state, kind, direction).least;
}

// What must have been added in one direction for any way on but the loop to be of use.
static int64_t least_for_exits(const Looper *looper, Turn turn, size_t direction) {
    const Automaton *automaton = looper->automaton;
    const LrState *state = &automaton->states.items[turn.state];
    int64_t least = state->prediction ? least_in(automaton, state, BOUND_OF_CALLS, direction) : ZG_ENDLESS;
    EACH (each, state->transitions) {
        if (each->column >= automaton->columns.first_name || is_alike(each, turn.steps[0]))
            continue;
        int64_t own =
            each->pushes
                ? least_in(automaton, each->pushed ? &automaton->states.items[each->pushed] : state,
                           each->pushes == ZG_ONLY_CALLS ? BOUND_OF_CALLS : BOUND_OF_STEPS, direction)
                : least_before(least_in(automaton, &automaton->states.items[each->target], BOUND_OF_ALL, direction),
                               most_gain(looper->recognizer, each->effect, each->digit_effect, false, direction));
        least = own < least ? own : least;
    }
    EACH (each, state->reductions) {
        int64_t ahead = bound_plus(gain_of(looper->recognizer, each->effect, direction),
                                   automaton->ahead[direction][automaton->network->positions.count + each->name]);
        int64_t own = least_before(looper->recognizer->grammar.counters.targets[direction].least, ahead);
        least = own < least ? own : least;
    }
    return least;
}

static zg_cap cap_before_exits(size_t direction, int64_t least, int64_t gain) {
    return (zg_cap){(int64_t)direction, -1, bound_plus(-least, 1 - gain), gain};
}

// With a competing way, it may turn only while some counter has too far to go for that. False if there is no such
// counter.
static bool add_caps(Looper *looper, Turn turn, bool is_contested) {
    const LrState *state = &looper->automaton->states.items[turn.state];
    size_t first = looper->caps.count;
    for (size_t direction = 0; direction < 2 * (size_t)looper->recognizer->grammar.counters.count; direction++) {
        int64_t gain = gain_of(looper->recognizer, turn.effect, direction);
        int64_t least = gain < 0                   ? least_in(looper->automaton, state, BOUND_OF_ALL, direction)
                        : gain > 0 && is_contested ? least_for_exits(looper, turn, direction)
                                                   : -ZG_ENDLESS;
        if (least == -ZG_ENDLESS)
            continue;
        is_contested &= gain < 0;
        zg_cap cap =
            gain < 0 ? (zg_cap){(int64_t)direction, 1, least, -gain} : cap_before_exits(direction, least, gain);
        const zg_cap *last = looper->caps.count > first ? &looper->caps.items[looper->caps.count - 1] : NULL;
        bool is_repeated = last && last->direction == (cap.direction ^ 1) && last->least == cap.least &&
                           !bound_in(looper->automaton, state, BOUND_OF_ALL, direction).continues;
        if (!is_repeated)
            PUSH(looper->recognizer->arena, looper->caps, cap);
        else if (gain < 0)
            looper->caps.items[looper->caps.count - 1] = cap;
    }
    return !is_contested;
}

static zg_cap exit_cap_of(const Looper *looper, Turn turn) {
    for (size_t direction = 0; turn.length == 1 && direction < 2 * (size_t)looper->recognizer->grammar.counters.count;
         direction++) {
        int64_t gain = gain_of(looper->recognizer, turn.effect, direction);
        int64_t least = gain > 0 ? least_for_exits(looper, turn, direction) : -ZG_ENDLESS;
        if (least != -ZG_ENDLESS)
            return cap_before_exits(direction, least, gain);
    }
    return (zg_cap){0};
}

static uint32_t counting_loop(Looper *looper, uint32_t state) {
    Turn turn = find_turn(looper, state, true);
    if (!turn.length)
        return 0;
    bool is_contested = false;
    zg_loop loop = {run_for(looper, turn, &is_contested), turn.length, turn.effect,
                    .first_cap = (uint32_t)looper->caps.count};
    loop.classes = classes_for(looper, turn, &is_contested);
    if (!add_caps(looper, turn, is_contested)) {
        looper->caps.count = loop.first_cap;
        return 0;
    }
    looper->recognizer->has_counted_runs |= !zg_is_full_run(interned(&looper->runs, loop.run));
    loop.end_cap = (uint32_t)looper->caps.count;
    looper->recognizer->exit_caps[state] = exit_cap_of(looper, turn);
    PUSH(looper->recognizer->arena, looper->loops, loop);
    return (uint32_t)looper->loops.count - 1;
}

const uint32_t *build_loop_tables(Recognizer *recognizer) {
    const Automaton *automaton = recognizer->automaton;
    Arena *arena = recognizer->arena;
    Looper looper = {recognizer, automaton, whole_bytes(recognizer->spec->input), .runs = {.arena = arena},
                     .sets = {.arena = arena}};
    for (uint32_t byte = 0; byte < looper.byte_count; byte++)
        looper.class_of[byte] = alphabet_class(recognizer->alphabet, byte);
    intern(&looper.runs, (uint8_t[ZG_RUN_SIZE]){0}, ZG_RUN_SIZE);
    PUSH(arena, looper.loops, (zg_loop){.length = 1});
    size_t count = looper.byte_count ? automaton->states.count : 0;
    zg_index *run_of = NEW_ARRAY(arena, zg_index, count);
    uint32_t *loop_of = NEW_ARRAY(arena, uint32_t, automaton->states.count);
    recognizer->exit_caps = NEW_ARRAY(arena, zg_cap, automaton->states.count);
    for (uint32_t state = 0; state < count; state++) {
        Turn turn = find_turn(&looper, state, false);
        run_of[state] = turn.length ? run_for(&looper, turn, &(bool){false}) : 0;
        recognizer->has_runs |= run_of[state] != 0;
        loop_of[state] = automaton->bounds.keys.count ? counting_loop(&looper, state) : 0;
    }
    zg_stream_tables *tables = &recognizer->grammar.stream;
    tables->run_of = add_indexes(recognizer, "run_of", "the run that each state loops on", run_of, count);
    tables->runs = add_table(recognizer, interned_table(arena, &looper.runs, "runs", "sets of bytes"));
    if (looper.sets.keys.count)
        tables->loop_sets = add_table(recognizer, interned_table(arena, &looper.sets, "loop_sets", "sets of classes"));
    if (looper.loops.count > 1) {
        tables->loops = add_table(recognizer, STRUCT_TABLE(zg_loop, uint32_t, "loops",
                                                           "run, length, effect, classes, first cap, end cap",
                                                           looper.loops.items, looper.loops.count));
        tables->caps = add_table(recognizer, STRUCT_TABLE(zg_cap, int64_t, "caps", "direction, sign, least, stride",
                                                          looper.caps.items, looper.caps.count));
    }
    return loop_of;
}
