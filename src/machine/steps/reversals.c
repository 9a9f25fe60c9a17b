// Removes %reversals and the zero tests from a one-way machine, without guessing when a counter is zero.
//
// A counter's history is a row of humps, each a rise and then a fall. While it rises it is above zero, and while it
// falls it is at least what it is in the valley that follows. So the valleys alone decide whether it stayed at zero
// or above and whether its tests held. The first pass puts each counter's hump and slope into the state. The second
// gives each hump an integer counter, and requires of each valley that the humps up to it add up to zero or more.
// If some run tests a valley for zero, the sum must be exactly zero, and the other runs first carry any surplus over
// to the next hump, in a loop that reads nothing.
#include "base/limits.h"
#include "machine/steps/product.h"
#include "machine/steps/steps.h"

#include <string.h>

// ZERO and POSITIVE are a fall, with the result of a test since the last step down. Hump 0 is the time before any.
typedef enum { ZERO, RISING, FALLING, POSITIVE, SLOPE_COUNT } Slope;
// A phase is hump * SLOPE_COUNT + slope, or NONE after what cannot happen.

static uint32_t hump_of(uint32_t phase) {
    return phase / SLOPE_COUNT;
}

static Slope slope_of(uint32_t phase) {
    return (Slope)(phase % SLOPE_COUNT);
}

static uint32_t phase_of(uint32_t hump, Slope slope) {
    return hump * SLOPE_COUNT + slope;
}

static uint32_t after_test(uint32_t phase, bool is_zero) {
    if (slope_of(phase) == FALLING)
        return phase_of(hump_of(phase), is_zero ? ZERO : POSITIVE);
    return (slope_of(phase) == ZERO) == is_zero ? phase : NONE;
}

static uint32_t after_effect(uint32_t phase, int64_t amount, uint64_t reversals) {
    uint64_t hump = hump_of(phase);
    if (amount > 0 && slope_of(phase) != RISING)
        return 2 * hump <= reversals ? phase_of((uint32_t)hump + 1, RISING) : NONE;
    if (amount < 0)
        return slope_of(phase) != ZERO && 2 * hump - 1 <= reversals ? phase_of((uint32_t)hump, FALLING) : NONE;
    return phase;
}

static bool apply_tests(uint32_t *phases, const Move *move) {
    EACH (test, move->tests) {
        phases[test->counter] = after_test(phases[test->counter], test->is_zero);
        if (phases[test->counter] == NONE)
            return false;
    }
    return true;
}

static bool apply_effect(uint32_t *phases, const Move *move, uint64_t reversals) {
    EACH (term, move->effect) {
        phases[term->counter] = after_effect(phases[term->counter], term->amount, reversals);
        if (phases[term->counter] == NONE)
            return false;
    }
    return true;
}

// A key is the state and then each counter's phase.
static const Spec *add_phases(Product *product, Job *job, const Spec *spec) {
    const Machine *machine = spec->machine;
    size_t words = 1 + spec->counters.count;
    uint32_t key[1 + LIMIT_COUNTERS] = {machine->start};
    for (size_t i = 1; i < words; i++)
        key[i] = phase_of(1, RISING); // for a counter that is never tested, being zero makes no difference
    EACH (move, machine->moves)
        EACH (test, move->tests)
            key[1 + test->counter] = phase_of(0, ZERO);
    product_begin(product, job, spec);
    for (uint32_t state = product_state(product, key, words, NULL); product_next(product, &state);)
        EACH_TARGET (index, product->moves, product_key(product, state)[0]) {
            const Move *move = &machine->moves.items[*index];
            memcpy(key, product_key(product, state), words * sizeof *key);
            key[0] = move->to;
            if (apply_tests(key + 1, move) && apply_effect(key + 1, move, machine->reversals))
                product_move(product, *move, state, product_state(product, key, words, NULL));
        }
    return product_end(product, "counting %reversals in the states");
}

typedef struct {
    uint32_t count;      // of the humps that fall in some useful run; only those have a counter
    uint32_t first;      // the counter of hump 1
    uint32_t total;      // the counter that a requirement reads, or NONE
    uint32_t last_exact; // the last valley that is tested for zero, or 0
    bool is_exact[LIMIT_COUNTERS + 1];
} Humps;

typedef struct {
    Arena *arena;
    const Spec *spec;
    Product phased, result;
    Humps *humps; // by counter of the spec
} Lowering;

static const uint32_t *phases_in(const Lowering *lowering, uint32_t phased_state) {
    return product_key(&lowering->phased, phased_state) + 1;
}

static void note_humps(Lowering *lowering, const Move *move) {
    const uint32_t *before = phases_in(lowering, move->from);
    EACH (term, move->effect) {
        Humps *humps = &lowering->humps[term->counter];
        if (term->amount < 0 && hump_of(before[term->counter]) > humps->count)
            humps->count = hump_of(before[term->counter]);
    }
    EACH (test, move->tests) {
        Humps *humps = &lowering->humps[test->counter];
        uint32_t hump = hump_of(before[test->counter]);
        if (!test->is_zero || hump > LIMIT_COUNTERS)
            continue;
        humps->is_exact[hump] = true;
        if (hump > humps->last_exact)
            humps->last_exact = hump;
    }
}

// A counter with a requirement, which is the one that counts turns, stays as it is.
static void keep_required_counters(Lowering *lowering, Names *names) {
    Spec *result = lowering->result.spec;
    result->counters.count = 0;
    for (size_t i = 0; i < lowering->spec->counters.count; i++)
        lowering->humps[i].total = NONE;
    EACH (condition, result->requirements) {
        Terms sum = {0};
        EACH (term, condition->sum) {
            Humps *humps = &lowering->humps[term->counter];
            if (humps->total == NONE) {
                humps->total = (uint32_t)result->counters.count;
                PUSH(lowering->arena, result->counters, lowering->spec->counters.items[term->counter]);
                names_reserve(names, result->counters.items[humps->total].name);
            }
            PUSH(lowering->arena, sum, (Term){humps->total, term->amount});
        }
        condition->sum = sum;
    }
}

static bool add_hump_counters(Lowering *lowering, Names *names, Counter counter, Humps *humps) {
    Arena *arena = lowering->arena;
    Spec *result = lowering->result.spec;
    humps->first = (uint32_t)result->counters.count;
    if (humps->first + humps->count > LIMIT_COUNTERS) {
        report_error(lowering->result.job, counter.span,
                     "%%reversals needs a counter for each time that '%s' falls, and the limit is %d counters",
                     counter.name, LIMIT_COUNTERS);
        return false;
    }
    for (uint32_t hump = 1; hump <= humps->count; hump++) {
        const char *name = names_fresh(names, counter.name, humps->count > 1 ? arena_printf(arena, "%u", hump) : NULL);
        PUSH(arena, result->counters, (Counter){name, counter.span, NONE});
        Condition valley = {.span = counter.span, .relation = humps->is_exact[hump] ? REL_EQUAL : REL_AT_LEAST};
        for (uint32_t i = 0; i < hump; i++)
            PUSH(arena, valley.sum, (Term){humps->first + i, 1});
        PUSH(arena, result->requirements, valley);
    }
    return true;
}

// What is left to do in the valleys that a move or the end of the run leaves behind.
typedef struct {
    Terms once;
    VEC(Terms) loops;
} Closing;

static void take_one(Arena *arena, Terms *effect, const Humps *humps, uint32_t hump, bool run_goes_on) {
    PUSH(arena, *effect, (Term){humps->first + hump - 1, -1});
    if (run_goes_on && hump < humps->count)
        PUSH(arena, *effect, (Term){humps->first + hump, 1});
}

// At the end of a run, the valleys that it never came to have the same sum as the last one.
static void close_valley(Arena *arena, Closing *closing, const Humps *humps, uint32_t phase, bool run_goes_on) {
    uint32_t hump = hump_of(phase);
    if (slope_of(phase) == ZERO || hump > humps->count)
        return;
    if (slope_of(phase) == POSITIVE)
        take_one(arena, &closing->once, humps, hump, run_goes_on);
    if (run_goes_on ? humps->is_exact[hump] : humps->last_exact >= hump) {
        Terms surplus = {0};
        take_one(arena, &surplus, humps, hump, run_goes_on);
        PUSH(arena, closing->loops, surplus);
    }
}

// Returns the state in which the closing is done.
static uint32_t add_closing(Product *result, uint32_t from, Closing closing) {
    uint32_t valley = product_helper(result, from, "valley");
    product_move(result, (Move){.effect = closing.once}, from, valley);
    EACH (loop, closing.loops)
        product_move(result, (Move){.effect = *loop}, valley, valley);
    return valley;
}

static void add_move(Lowering *lowering, uint32_t state, Move move) {
    uint32_t tested[LIMIT_COUNTERS];
    memcpy(tested, phases_in(lowering, move.from), lowering->spec->counters.count * sizeof *tested);
    apply_tests(tested, &move);
    Terms effect = {0};
    Closing closing = {0};
    EACH (term, move.effect) {
        const Humps *humps = &lowering->humps[term->counter];
        uint32_t hump = hump_of(phases_in(lowering, move.to)[term->counter]);
        if (hump != hump_of(tested[term->counter]))
            close_valley(lowering->arena, &closing, humps, tested[term->counter], true);
        if (term->amount && hump <= humps->count)
            PUSH(lowering->arena, effect, (Term){humps->first + hump - 1, term->amount});
        if (humps->total != NONE)
            PUSH(lowering->arena, effect, (Term){humps->total, term->amount});
    }
    move.effect = effect;
    move.tests.count = 0;
    Product *result = &lowering->result;
    uint32_t to = product_state(result, &move.to, 1, NULL);
    if (closing.once.count || closing.loops.count)
        state = add_closing(result, state, closing);
    product_move(result, move, state, to);
}

static void close_run(Lowering *lowering, uint32_t state, const uint32_t *phases) {
    Closing closing = {0};
    for (size_t i = 0; i < lowering->spec->counters.count; i++)
        close_valley(lowering->arena, &closing, &lowering->humps[i], phases[i], false);
    if (!closing.once.count && !closing.loops.count)
        return;
    uint32_t closed = add_closing(&lowering->result, state, closing);
    lowering->result.machine->states.items[state].accepts = false;
    lowering->result.machine->states.items[closed].accepts = true;
}

static bool replace_counters(Lowering *lowering) {
    const Product *result = &lowering->result;
    for (uint32_t state = 0; state < result->moves.node_count; state++)
        EACH_TARGET (index, result->moves, state)
            note_humps(lowering, &result->source->moves.items[*index]);
    result->machine->counter_mode = COUNTERS_INTEGER;
    Names names = {.taken.arena = lowering->arena};
    keep_required_counters(lowering, &names);
    for (size_t i = 0; i < lowering->spec->counters.count; i++)
        if (!add_hump_counters(lowering, &names, lowering->spec->counters.items[i], &lowering->humps[i]))
            return false;
    return true;
}

const Spec *remove_reversals(Job *job, const Spec *spec) {
    Lowering lowering = {.arena = job->arena, .spec = spec};
    lowering.humps = NEW_ARRAY(job->arena, Humps, spec->counters.count);
    const Spec *phased = add_phases(&lowering.phased, job, spec);
    if (!phased)
        return NULL;
    Product *result = &lowering.result;
    product_begin(result, job, phased);
    if (!replace_counters(&lowering))
        return NULL;
    for (uint32_t state = product_state(result, &phased->machine->start, 1, NULL); product_next(result, &state);) {
        uint32_t source = product_key(result, state)[0];
        if (phased->machine->states.items[source].accepts)
            close_run(&lowering, state, phases_in(&lowering, source));
        EACH_TARGET (index, result->moves, source)
            add_move(&lowering, state, phased->machine->moves.items[*index]);
    }
    return product_end(result, "removing %reversals");
}
