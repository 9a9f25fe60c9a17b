// From an automaton to a grammar. A nonterminal stands for the runs between two states that leave the stack as they
// found it. They are found from the start outwards, so only those that some run reaches are ever made.
//
//     PATH(p, r)  : PATH(p, q) step | PATH(p, q) TRIP(q, r)     what follows a push into p, or the start
//     TRIP(q, s)  : push INSIDE(p, r) pop                       from a push to the pop of the same symbol
//     INSIDE(p, r): PATH(p, r)                                  where r can pop
//
// Paths grow on the right, in the order in which the automaton works, so a deterministic one gives an LR grammar.
// An ultralinear grammar must not have two nonterminals beside each other unless turns lie between them. For that,
// the steps before the first trip are taken off on the left instead: INSIDE(p, r) : step INSIDE(q, r).
#include "machine/to_grammar/automaton.h"

#include "base/limits.h"

#include <assert.h>

typedef enum { FROM_START, PATH, TRIP, INSIDE, OPENING, CALLING } Kind; // the last two are work, not nonterminals

typedef struct {
    uint32_t kind, from, to;
} Fact;

// What has been worked through so far, and involves this state.
typedef struct {
    Indexes paths;   // facts that end here, where a trip may follow; an OPENING is the path with no steps
    Indexes trips;   // facts that start here
    Indexes insides; // facts that start here
    Indexes callers; // steps that lead here and wait for those insides
} Meeting;

typedef struct {
    const Automaton *automaton;
    bool leveled;
    Grammar *grammar; // fact i is its nonterminal i
    Arena *arena, *scratch;
    Interner facts;
    Meeting *at; // by state
    size_t work;
} Builder;

typedef struct {
    const Step *first, *end;
} Steps;

static const Step *first_step_from(const Automaton *automaton, uint32_t state, uint32_t op, uint32_t symbol) {
    size_t low = 0, high = automaton->steps.count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        const Step *step = &automaton->steps.items[middle];
        if (step->from != state ? step->from < state : step->op != op ? step->op < op : step->symbol < symbol)
            low = middle + 1;
        else
            high = middle;
    }
    return automaton->steps.items + low;
}

static Steps steps_from(const Builder *builder, uint32_t state, StackOp first, StackOp last) {
    return (Steps){first_step_from(builder->automaton, state, first, 0),
                   first_step_from(builder->automaton, state, last + 1, 0)};
}

static bool has_steps(const Builder *builder, uint32_t state, StackOp op) {
    Steps steps = steps_from(builder, state, op, op);
    return steps.first < steps.end;
}

static bool is_too_large(const Builder *builder) {
    return grammar_is_too_large(builder->grammar) || builder->work > (size_t)20 * LIMIT_BUILT_PRODUCTIONS;
}

static uint32_t fact_for(Builder *builder, Kind kind, uint32_t from, uint32_t to) {
    uint32_t id = intern(&builder->facts, &(Fact){kind, from, to}, sizeof(Fact));
    if (id == builder->grammar->nonterminals.count) {
        const State *first = builder->automaton->states.items[kind == FROM_START ? to : from];
        const char *suffix = kind == FROM_START ? NULL : builder->automaton->states.items[to]->name;
        grammar_add_nonterminal(builder->arena, builder->grammar, (Naming){first->name, suffix, first->span});
    }
    return id;
}

static void produce(Builder *builder, Fact head, const Item *items, size_t count) {
    if (!is_too_large(builder))
        grammar_add_production(builder->arena, builder->grammar, fact_for(builder, (Kind)head.kind, head.from, head.to),
                               items, count, (Terms){0});
}

static Item read_by(const Builder *builder, const Step *step) {
    return step->reads == NONE ? name_item(NONE) : symbol_item(labeled_set(builder->automaton->labels, step->reads));
}

static Item added_by(const Builder *builder, const Step *step) {
    return effect_item(labeled_effect(builder->automaton->labels, step->effect));
}

static Fact fact_at(const Builder *builder, uint32_t id) {
    return *(const Fact *)interned(&builder->facts, id);
}

static void join_trip(Builder *builder, uint32_t path, uint32_t trip) {
    Fact before = fact_at(builder, path);
    bool is_empty = before.kind == OPENING;
    Fact longer = {is_empty ? PATH : before.kind, before.from, fact_at(builder, trip).to};
    produce(builder, longer, (Item[]){name_item(is_empty ? NONE : path), name_item(trip)}, 2);
}

static void join_inside(Builder *builder, const Step *caller, uint32_t inside) {
    const Automaton *automaton = builder->automaton;
    uint32_t last = fact_at(builder, inside).to;
    builder->work++;
    if (caller->op != STACK_PUSH) {
        Item items[] = {read_by(builder, caller), name_item(inside), added_by(builder, caller)};
        produce(builder, (Fact){INSIDE, caller->from, last}, items, LENGTH_OF(items));
        return;
    }
    const Step *end = first_step_from(automaton, last, STACK_POP, caller->symbol + 1);
    for (const Step *pop = first_step_from(automaton, last, STACK_POP, caller->symbol); pop < end; pop++) {
        Item items[] = {read_by(builder, caller), added_by(builder, caller), name_item(inside), read_by(builder, pop),
                        added_by(builder, pop)};
        produce(builder, (Fact){TRIP, caller->from, pop->to}, items, LENGTH_OF(items));
    }
}

static void wait_for_insides(Builder *builder, Steps callers) {
    for (const Step *step = callers.first; step < callers.end && !is_too_large(builder); step++) {
        fact_for(builder, OPENING, step->to, step->to);
        PUSH(builder->scratch, builder->at[step->to].callers, (uint32_t)(step - builder->automaton->steps.items));
        EACH (inside, builder->at[step->to].insides)
            join_inside(builder, step, *inside);
    }
}

// Lets the path `id`, which ends in `state`, be followed by a trip or end in a pop.
static void end_path(Builder *builder, uint32_t id, Fact path) {
    if (has_steps(builder, path.to, STACK_PUSH)) {
        fact_for(builder, CALLING, path.to, path.to);
        PUSH(builder->scratch, builder->at[path.to].paths, id);
        EACH (trip, builder->at[path.to].trips)
            join_trip(builder, id, *trip);
    }
    if (path.kind != FROM_START && has_steps(builder, path.to, STACK_POP))
        produce(builder, (Fact){INSIDE, path.from, path.to}, (Item[]){name_item(path.kind == OPENING ? NONE : id)}, 1);
}

static void extend_path(Builder *builder, uint32_t id, Fact path) {
    Steps steps = steps_from(builder, path.to, STACK_KEEP, path.kind == FROM_START ? STACK_BOTTOM : STACK_KEEP);
    for (const Step *step = steps.first; step < steps.end; step++) {
        Item items[] = {name_item(id), read_by(builder, step), added_by(builder, step)};
        produce(builder, (Fact){path.kind, path.from, step->to}, items, LENGTH_OF(items));
    }
    end_path(builder, id, path);
}

static void open_state(Builder *builder, uint32_t id, Fact opening) {
    if (builder->leveled) {
        wait_for_insides(builder, steps_from(builder, opening.from, STACK_KEEP, STACK_KEEP));
        end_path(builder, id, opening);
    } else {
        produce(builder, (Fact){PATH, opening.from, opening.from}, NULL, 0);
    }
}

static void work_through(Builder *builder, uint32_t id) {
    Fact fact = fact_at(builder, id);
    Meeting *at = &builder->at[fact.from];
    switch ((Kind)fact.kind) {
    case FROM_START:
    case PATH:
        extend_path(builder, id, fact);
        break;
    case TRIP:
        PUSH(builder->scratch, at->trips, id);
        EACH (path, at->paths)
            join_trip(builder, *path, id);
        break;
    case INSIDE:
        PUSH(builder->scratch, at->insides, id);
        EACH (caller, at->callers)
            join_inside(builder, &builder->automaton->steps.items[*caller], id);
        break;
    case OPENING:
        open_state(builder, id, fact);
        break;
    case CALLING:
        wait_for_insides(builder, steps_from(builder, fact.from, STACK_PUSH, STACK_PUSH));
        break;
    }
}

Grammar *grammar_from_automaton(Job *job, const Automaton *automaton, const Spec *spec, bool leveled) {
    EACH (step, automaton->steps)
        assert(step->op != STACK_FLIP && (step == automaton->steps.items || step[-1].from <= step->from));
    Arena scratch = {0};
    Builder builder = {automaton,  leveled,  grammar_new(job->arena, spec),
                       job->arena, &scratch, .facts.arena = &scratch};
    builder.at = NEW_ARRAY(&scratch, Meeting, automaton->states.count);
    Grammar *grammar = builder.grammar;
    grammar->start = fact_for(&builder, FROM_START, automaton->start, automaton->final);
    grammar->nonterminals.items[grammar->start].name.stem = "S";
    if (automaton->steps.count)
        produce(&builder, (Fact){FROM_START, automaton->start, automaton->start}, NULL, 0);
    // No step leaves the final state, so fact 0 needs no work.
    for (uint32_t id = 1; id < grammar->nonterminals.count && !is_too_large(&builder); id++)
        work_through(&builder, id);
    arena_free(&scratch);
    if (!is_too_large(&builder))
        return grammar;
    grammar_report_size(job, grammar, "matching the machine's pushes with its pops");
    return NULL;
}
