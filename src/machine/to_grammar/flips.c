// Removes flips, the last one first. Take a run that flips once and then empties its stack on v. Run backwards on
// reverse(v), it meets the symbols from before the flip in the order in which they lay before it, so the flip need
// not happen. Going backwards, a push becomes a pop, and a pop becomes either a push or the pop of an old symbol.
// A floor symbol keeps the new symbols apart from the old ones.
//
// Level 0 is the automaton without its flips. Level k adds, for each flip, a step that reads $ and then runs level
// k - 1 backwards, from its final state to the state that the flip led to.
#include "machine/to_grammar/automaton.h"

// A state of a backward run.
typedef struct {
    uint32_t state;
    uint32_t popped_old; // then the forward run's stack was not empty here, and `bottom` fails
} Backward;

typedef struct {
    Automaton *automaton;
    Arena *scratch;
    const Step *earlier;      // the steps of the level before
    Graph forward, arriving;  // from a state to the next ones, and to the indexes of the steps that lead to it
    const bool *after_bottom; // by state: whether some path to it tests for the bottom
    const bool *is_old;       // by symbol of the machine: whether it is ever pushed
    uint32_t machine_symbols, floor;
    Interner made;  // the Backward states for the present target
    Indexes number; // of each, in the automaton
} Flipper;

static void add_step(Flipper *flipper, Step step) {
    PUSH(flipper->automaton->arena, flipper->automaton->steps, step);
}

static uint32_t state_like(Flipper *flipper, uint32_t model) {
    return automaton_state(flipper->automaton, flipper->automaton->states.items[model]);
}

static uint32_t backward_state(Flipper *flipper, uint32_t state, bool popped_old) {
    Backward key = {state, popped_old || !flipper->after_bottom[state]};
    uint32_t id = intern(&flipper->made, &key, sizeof key);
    if (id == flipper->number.count) {
        uint32_t number = state_like(flipper, state);
        PUSH(flipper->made.arena, flipper->number, number);
    }
    return flipper->number.items[id];
}

// Takes `step` with the floor lifted, so only when no new symbol is on the stack.
static void add_step_under_floor(Flipper *flipper, Step step) {
    uint32_t lifted = state_like(flipper, step.from), stepped = state_like(flipper, step.to);
    add_step(flipper, (Step){step.from, STACK_POP, flipper->floor, lifted, step.effect, step.reads});
    add_step(flipper, (Step){lifted, step.op, step.symbol, stepped, NO_EFFECT, NONE});
    add_step(flipper, (Step){stepped, STACK_PUSH, flipper->floor, step.to, NO_EFFECT, NONE});
}

static void add_backward_step(Flipper *flipper, uint32_t from, bool popped_old, Step forward) {
    if (forward.op == STACK_BOTTOM && popped_old)
        return;
    Step step = forward;
    step.from = from;
    step.to = backward_state(flipper, forward.from, popped_old);
    step.op = forward.op == STACK_PUSH ? STACK_POP : forward.op == STACK_POP ? STACK_PUSH : STACK_KEEP;
    if (forward.op == STACK_BOTTOM)
        add_step_under_floor(flipper, step);
    else
        add_step(flipper, step);
    if (forward.op == STACK_POP && forward.symbol < flipper->machine_symbols && flipper->is_old[forward.symbol]) {
        step.op = STACK_POP;
        step.to = backward_state(flipper, forward.from, true);
        add_step_under_floor(flipper, step);
    }
}

// Adds the backward runs that end in `target`. Returns the state that they start in, or NONE if there are none.
static uint32_t add_backward_runs(Flipper *flipper, uint32_t target) {
    Automaton *automaton = flipper->automaton;
    Arena scratch = {0};
    const bool *reached = graph_reachable(&scratch, flipper->forward, target);
    flipper->made = (Interner){.arena = &scratch};
    flipper->number = (Indexes){0};
    uint32_t entry = NONE;
    if (reached[automaton->final]) {
        entry = state_like(flipper, target);
        uint32_t first = backward_state(flipper, automaton->final, false);
        add_step(flipper, (Step){entry, STACK_PUSH, flipper->floor, first, NO_EFFECT, NONE});
    }
    for (uint32_t id = 0; id < flipper->number.count && !automaton_is_too_large(automaton); id++) {
        const Backward *key = interned(&flipper->made, id);
        uint32_t from = flipper->number.items[id];
        if (key->state == target)
            add_step(flipper, (Step){from, STACK_POP, flipper->floor, automaton->final, NO_EFFECT, NONE});
        EACH_TARGET (index, flipper->arriving, key->state)
            if (reached[flipper->earlier[*index].from])
                add_backward_step(flipper, from, key->popped_old, flipper->earlier[*index]);
    }
    arena_free(&scratch);
    return entry;
}

static void study_level(Flipper *flipper) {
    Arena *scratch = flipper->scratch;
    const Automaton *automaton = flipper->automaton;
    uint32_t tested = (uint32_t)automaton->states.count; // a node before all the states that follow a bottom test
    Edges forward = {0}, arriving = {0};
    for (uint32_t i = 0; i < automaton->steps.count; i++) {
        const Step *step = &automaton->steps.items[i];
        PUSH(scratch, forward, (Edge){step->from, step->to});
        PUSH(scratch, arriving, (Edge){step->to, i});
        if (step->op == STACK_BOTTOM)
            PUSH(scratch, forward, (Edge){tested, step->to});
    }
    flipper->earlier = arena_copy(scratch, automaton->steps.items, automaton->steps.count * sizeof(Step));
    flipper->forward = graph_from_edges(scratch, tested + 1, forward);
    flipper->arriving = graph_from_edges(scratch, tested, arriving);
    flipper->after_bottom = graph_reachable(scratch, flipper->forward, tested);
}

// The first `plain_count` steps are those of level 0.
static void add_level(Flipper *flipper, size_t plain_count, const Step *flips, size_t flip_count) {
    Automaton *automaton = flipper->automaton;
    study_level(flipper);
    automaton->steps.count = plain_count;
    flipper->floor = automaton->symbol_count++;
    uint32_t mark = label_set(automaton->labels, symbol_range(automaton->arena, SYMBOL_FLIP, SYMBOL_FLIP));
    uint32_t *marked = NEW_ARRAY(flipper->scratch, uint32_t, automaton->states.count); // by target: what reads the $
    for (const Step *flip = flips; flip < flips + flip_count && !automaton_is_too_large(automaton); flip++) {
        if (!marked[flip->to]) {
            uint32_t entry = add_backward_runs(flipper, flip->to);
            marked[flip->to] = state_like(flipper, flip->to);
            if (entry != NONE)
                add_step(flipper, (Step){marked[flip->to], STACK_KEEP, 0, entry, NO_EFFECT, mark});
        }
        add_step(flipper, (Step){flip->from, STACK_KEEP, 0, marked[flip->to], flip->effect, flip->reads});
    }
}

bool remove_flips(Job *job, Automaton *automaton, uint32_t flips) {
    Arena scratch = {0};
    VEC(Step) flip_steps = {0};
    bool *is_old = NEW_ARRAY(job->arena, bool, automaton->symbol_count);
    size_t plain_count = 0;
    EACH (step, automaton->steps) {
        if (step->op == STACK_PUSH)
            is_old[step->symbol] = true;
        if (step->op == STACK_FLIP)
            PUSH(job->arena, flip_steps, *step);
        else
            automaton->steps.items[plain_count++] = *step;
    }
    automaton->steps.count = plain_count;
    Flipper flipper = {automaton, &scratch, .is_old = is_old, .machine_symbols = automaton->symbol_count};
    for (uint32_t level = 0; level < flips && !automaton_is_too_large(automaton); level++) {
        add_level(&flipper, plain_count, flip_steps.items, flip_steps.count);
        arena_free(&scratch);
    }
    return automaton_check_size(job, automaton, "removing the flips");
}
