// Cuts moves into steps, and keeps an automaton small.
#include "machine/to_grammar/automaton.h"

#include "base/limits.h"
#include "flat/equivalence.h"
#include "machine/paths.h"

#include <assert.h>
#include <stddef.h>
#include <string.h>

uint32_t automaton_state(Automaton *automaton, const State *named_after) {
    PUSH(automaton->arena, automaton->states, named_after);
    return (uint32_t)automaton->states.count - 1;
}

bool automaton_is_too_large(const Automaton *automaton) {
    return automaton->steps.count > LIMIT_MACHINE_STEPS;
}

bool automaton_check_size(Job *job, const Automaton *automaton, const char *task) {
    if (!automaton_is_too_large(automaton))
        return true;
    report_error(job, automaton->states.items[automaton->states.count - 1]->span,
                 "%s makes the machine too large: the limit is %d single steps", task, LIMIT_MACHINE_STEPS);
    return false;
}

// Moves that start alike share their first steps, so that a deterministic machine stays deterministic.
typedef struct {
    Automaton *automaton;
    Interner shared;     // steps that lead to a state in the middle of a move
    Indexes middle;      // that state, for each
    Step step;           // the one being put together
    const State *target; // of the move
} Cutter;

static void finish_step(Cutter *cutter) {
    uint32_t id = intern(&cutter->shared, &cutter->step, sizeof(Step));
    if (id >= cutter->middle.count) {
        cutter->step.to = automaton_state(cutter->automaton, cutter->target);
        PUSH(cutter->shared.arena, cutter->middle, cutter->step.to);
        PUSH(cutter->automaton->arena, cutter->automaton->steps, cutter->step);
    }
    cutter->step = (Step){.from = cutter->middle.items[id], .reads = NONE};
}

static void add_op(Cutter *cutter, StackOp op, uint32_t symbol) {
    if (automaton_is_too_large(cutter->automaton))
        return;
    if (cutter->step.op != STACK_KEEP)
        finish_step(cutter);
    cutter->step.op = op;
    cutter->step.symbol = symbol;
}

static void cut_move(Cutter *cutter, const Move *move) {
    Automaton *automaton = cutter->automaton;
    cutter->step = (Step){.from = move->from, .reads = NONE};
    assert(!move->tests.count && !move->marker && !move->tape);
    cutter->target = automaton->states.items[move->to];
    EACH (set, move->reads) {
        if (cutter->step.reads != NONE && !automaton_is_too_large(automaton))
            finish_step(cutter);
        cutter->step.reads = label_set(automaton->labels, *set);
    }
    if (move->needs_bottom)
        add_op(cutter, STACK_BOTTOM, 0);
    EACH (symbol, move->pop)
        add_op(cutter, STACK_POP, *symbol);
    for (size_t i = move->push.count; i--;)
        add_op(cutter, STACK_PUSH, move->push.items[i]);
    if (move->flips)
        add_op(cutter, STACK_FLIP, 0);
    cutter->step.to = move->to;
    cutter->step.effect = label_effect(automaton->labels, move->effect);
    PUSH(automaton->arena, automaton->steps, cutter->step);
}

// A machine may accept with anything on its stack, so it goes on to a state that empties it.
static void add_ending(Automaton *automaton, const Machine *machine) {
    State *end = NEW(automaton->arena, State);
    *end = (State){"end", machine->states.items[machine->start].span, false};
    uint32_t drain = automaton_state(automaton, end);
    automaton->final = automaton_state(automaton, end);
    for (uint32_t state = 0; state < machine->states.count; state++)
        if (machine->states.items[state].accepts)
            PUSH(automaton->arena, automaton->steps, (Step){.from = state, .to = drain, .reads = NONE});
    for (uint32_t symbol = 0; symbol < automaton->symbol_count; symbol++)
        PUSH(automaton->arena, automaton->steps, (Step){drain, STACK_POP, symbol, drain, NO_EFFECT, NONE});
    PUSH(automaton->arena, automaton->steps, (Step){.from = drain, .to = automaton->final, .reads = NONE});
}

Automaton *automaton_from_machine(Job *job, const Spec *spec) {
    const Machine *machine = spec->machine;
    Automaton *automaton = NEW(job->arena, Automaton);
    *automaton = (Automaton){.arena = job->arena, .labels = labels_new(job->arena), .start = machine->start};
    automaton->symbol_count = (uint32_t)machine->stack_symbols.count;
    EACH (state, machine->states)
        automaton_state(automaton, state);
    add_ending(automaton, machine);
    Arena scratch = {0};
    Cutter cutter = {.automaton = automaton, .shared.arena = &scratch};
    Graph moves = useful_moves(&scratch, machine);
    for (size_t i = 0; i < moves.first[moves.node_count] && !automaton_is_too_large(automaton); i++)
        cut_move(&cutter, &machine->moves.items[moves.targets[i]]);
    arena_free(&scratch);
    return automaton_check_size(job, automaton, "cutting up the moves") ? automaton : NULL;
}

static void drop_useless_steps(Arena *scratch, Automaton *automaton) {
    Edges edges = {0};
    EACH (step, automaton->steps)
        PUSH(scratch, edges, (Edge){step->from, step->to});
    const bool *useful = nodes_between(scratch, automaton->states.count, edges, automaton->start, automaton->final);
    size_t kept = 0;
    EACH (step, automaton->steps)
        if (useful[step->from] && useful[step->to])
            automaton->steps.items[kept++] = *step;
    automaton->steps.count = kept;
}

// The final state has no step, and must not merge with a state that is useless, so it gets a branch of its own.
static void merge_states(Arena *scratch, Automaton *automaton) {
    Interner labels = {.arena = scratch};
    Branches branches = {0};
    EACH (step, automaton->steps) {
        uint32_t label[] = {step->op, step->symbol, step->effect, step->reads};
        PUSH(scratch, branches, (Branch){step->from, intern(&labels, label, sizeof label), &step->to, 1});
    }
    PUSH(scratch, branches, (Branch){.head = automaton->final, .label = NONE});
    const uint32_t *merged = equivalent_heads(scratch, automaton->states.count, branches);
    automaton->start = merged[automaton->start];
    EACH (step, automaton->steps) {
        step->from = merged[step->from];
        step->to = merged[step->to];
    }
}

static int compare_steps(const void *left, const void *right) {
    const Step *a = left, *b = right;
    const uint32_t as[] = {a->from, a->op, a->symbol, a->to, a->effect, a->reads};
    const uint32_t bs[] = {b->from, b->op, b->symbol, b->to, b->effect, b->reads};
    size_t at = 0;
    while (at + 1 < LENGTH_OF(as) && as[at] == bs[at])
        at++;
    return compare_uint32(&as[at], &bs[at]);
}

// Makes one step of those from `first` on that differ only in the symbol that they read. Returns how many there were.
static size_t join_steps(Arena *scratch, Labels *labels, Step *first, size_t available) {
    SymbolSet joined = {0};
    size_t count = 0;
    for (const Step *step = first; count < available && !memcmp(step, first, offsetof(Step, reads)); step++, count++) {
        if (step->reads == NONE && first->reads != NONE)
            break;
        SymbolSet set = step->reads == NONE ? (SymbolSet){0} : labeled_set(labels, step->reads);
        if (!count || step->reads != step[-1].reads)
            EACH (range, set)
                PUSH(scratch, joined, *range);
    }
    symbol_set_normalize(&joined);
    if (joined.count)
        first->reads = label_set(labels, joined);
    return count;
}

void automaton_tidy(Automaton *automaton) {
    Arena scratch = {0};
    drop_useless_steps(&scratch, automaton);
    merge_states(&scratch, automaton);
    Step *steps = automaton->steps.items;
    sort_array(steps, automaton->steps.count, sizeof(Step), compare_steps);
    size_t kept = 0;
    for (size_t at = 0, count; at < automaton->steps.count; at += count) {
        count = join_steps(&scratch, automaton->labels, steps + at, automaton->steps.count - at);
        steps[kept++] = steps[at];
    }
    automaton->steps.count = kept;
    arena_free(&scratch);
}
