// What `zgc check` says about the tables: their sizes, the engine's cost, and what keeps the fast path from an input.
#include "runtime/logspace/logspace.h"
#include "syntax/print.h"
#include "tables/automaton.h"

#include <string.h>

enum { MOST_CONFIGURATIONS = 100000, MOST_DEPTH = 40 };

// The automaton's stack, with its state on top.
typedef struct {
    uint32_t states[MOST_DEPTH + 1];
    size_t count;
} Configuration;

// Null if it can't move; else the last action taken, or for a merge that was not prepared that merge.
static const zg_action *take_move(const Automaton *automaton, Configuration *now, uint32_t class_id) {
    for (;;) {
        uint32_t *state = &now->states[now->count - 1], merged = 0;
        const zg_action *action = automaton_action(automaton, *state, class_id);
        if (!action || action->kind == ZG_FINISH || (action->kind == ZG_PUSH && now->count > MOST_DEPTH))
            return NULL;
        if (action->kind == ZG_PUSH) {
            *state++ = action->pushed;
            now->count++;
        }
        if (action->kind == ZG_SHIFT || action->kind == ZG_PUSH)
            *state = action->target;
        if (action->kind != ZG_RETURN && action->kind != ZG_MERGE)
            return action;
        EACH (merge, automaton->states.items[*state].merges)
            if (merge->popped == state[-1])
                merged = merge->target;
        if (action->kind == ZG_MERGE && !merged)
            return action;
        if (action->kind == ZG_MERGE)
            state[-1] = merged;
        now->count--;
    }
}

// A letter or digit where the class has one, else something printable.
static uint32_t example_symbol(const Recognizer *recognizer, uint32_t class_id) {
    for (uint32_t i = 0; recognizer->spec->input != INPUT_TOKENS && i <= '~' - ' '; i++) {
        uint32_t symbol = ' ' + (i + 'a' - ' ') % ('~' - ' ' + 1);
        if (alphabet_class(recognizer->alphabet, symbol) == class_id)
            return symbol;
    }
    EACH (range, recognizer->alphabet->ranges)
        if (range->class_id == class_id)
            return range->first;
    return NONE;
}

// Each step of the trail has the step before it and the class read.
static void print_example(Text *out, const Recognizer *recognizer, Edges trail, Edge last) {
    Terminal backwards = {0}, input = {0};
    for (Edge step = last; step.from != NONE; step = trail.items[step.from]) {
        uint32_t symbol = example_symbol(recognizer, step.to);
        if (symbol <= LAST_CODE_POINT)
            PUSH(recognizer->arena, backwards, symbol_range(recognizer->arena, symbol, symbol));
    }
    for (size_t i = backwards.count; i-- > 0;)
        PUSH(recognizer->arena, input, backwards.items[i]);
    text_puts(out, "example: an input that starts with ");
    print_terminal(out, recognizer->spec, input);
    text_putc(out, '\n');
}

static void print_cause(Text *out, const Recognizer *recognizer, const zg_action *action) {
    static const char *const causes[] = {[LEAVE_NESTING] =
                                             "can nest in more than one way, and no bounded look ahead tells which",
                                         [LEAVE_EFFECTS] = "leaves the counters with more than one possible value",
                                         [LEAVE_SCOPE] = "needs a scoped counter or a number field",
                                         [LEAVE_LONG_REPEAT] = "has a repeat with a large bound",
                                         [LEAVE_SIZE] = "would need too many states"};
    bool is_merge = action->kind == ZG_MERGE;
    LeaveCause cause = is_merge ? LEAVE_NESTING : (LeaveCause)action->pushed;
    const Stacks *stacks = &recognizer->automaton->stacks;
    uint32_t name = is_merge
                        ? stacks_edges(stacks, recognizer->automaton->states.items[action->target].node).items[0].goal
                        : action->target;
    text_printf(out, "cost: %s\nnot on the fast path: rule ",
                cause == LEAVE_SCOPE || cause == LEAVE_LONG_REPEAT
                    ? "linear while few parses are alive at once, but slower than the fast path"
                    : "linear while few parses are alive at once; polynomial at worst");
    print_name(out,
               recognizer->spec->rules
                   .items[recognizer->cnf->names.items[name < stacks->nothing ? name : recognizer->cnf->start].rule]
                   .name);
    text_printf(out, " %s\n", causes[cause]);
}

// Breadth first, so the example is a shortest one.
static void describe_first_obstacle(Text *out, const Recognizer *recognizer) {
    Arena scratch = {0};
    Interner seen = {.arena = &scratch};
    Edges trail = {0};
    intern(&seen, &(uint32_t){0}, sizeof(uint32_t));
    PUSH(&scratch, trail, (Edge){NONE, 0});
    const zg_action *obstacle = NULL;
    Edge step = {0};
    for (uint32_t next = 0; !obstacle && next < seen.keys.count && next < MOST_CONFIGURATIONS; next++)
        for (uint32_t class_id = ZG_END; !obstacle && class_id < recognizer->alphabet->class_count; class_id++) {
            Configuration now = {.count = seen.keys.items[next].size / sizeof(uint32_t)};
            memcpy(now.states, interned(&seen, next), seen.keys.items[next].size);
            const zg_action *action = take_move(recognizer->automaton, &now, class_id);
            step = (Edge){next, class_id};
            if (action && (action->kind == ZG_LEAVE || action->kind == ZG_MERGE))
                obstacle = action;
            else if (action && seen.keys.count < MOST_CONFIGURATIONS &&
                     intern_is_new(&seen, now.states, now.count * sizeof(uint32_t)))
                PUSH(&scratch, trail, step);
        }
    print_cause(out, recognizer, obstacle ? obstacle : &(zg_action){ZG_LEAVE, recognizer->cnf->start, LEAVE_SIZE, 0});
    if (obstacle && !zg_has_views(&recognizer->grammar))
        print_example(out, recognizer, trail, step);
    arena_free(&scratch);
}

void recognizer_describe(Text *out, const Recognizer *recognizer) {
    const zg_grammar *grammar = &recognizer->grammar;
    text_printf(out, "normal form: %zu names, %zu rules, %u classes of symbols, %zu periods\n",
                recognizer->cnf->names.count, recognizer->cnf->rules.count, grammar->alphabet.class_count - ZG_END - 1,
                recognizer->period_count);
    if (recognizer->cnf->counters.count)
        text_printf(out, "counting: %u carried by the engines, %u determined by the letters\n", grammar->counters.count,
                    grammar->counters.letter_count);
    if (!recognizer->automaton)
        return;
    bool is_complete = recognizer->automaton->is_complete;
    text_printf(out, "engine: stream, with an automaton of %u states%s; logspace when memory is short\n",
                grammar->stream.state_count,
                is_complete || grammar->counters.count ? "" : "; chart when that is cheaper");
    if (is_complete)
        text_puts(out, zg_has_views(grammar) ? "cost: linear for each view\n" : "cost: linear on every input\n");
    else
        describe_first_obstacle(out, recognizer);
    if (zg_has_views(grammar))
        text_puts(out, "views: the engine runs once for each count of sweeps and each placing of the flips\n");
    if (grammar->logspace.lengths)
        text_printf(out, "logspace workspace: at most %zu bytes\n", zg_logspace_size(grammar, UINT32_MAX));
}
