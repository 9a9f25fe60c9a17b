// Which scoped counters are sure to be zero in each state, as they are after a push. Adding to those needs no check.
#include "emit/code/coder.h"
#include "runtime/core/values.h"

static bool adds_to(const Coder *coder, const Transition *transition, size_t counter) {
    return zg_effect(coder->grammar, transition->effect)[counter] ||
           zg_effect(coder->grammar, transition->digit_effect)[counter];
}

// A transition may leave the counter changed, or hand on what it was. The last node stands for any value.
static void add_edges(const Coder *coder, Arena *arena, Edges *edges, uint32_t from, Transitions transitions,
                      size_t counter) {
    uint32_t any = (uint32_t)coder->automaton->states.count;
    EACH (transition, transitions) {
        bool is_name = transition->column >= coder->automaton->columns.first_name;
        if (is_name || adds_to(coder, transition, counter) || (transition->pops && !transition->pushes))
            PUSH(arena, *edges, (Edge){any, transition->target});
        else if (!transition->pushes)
            PUSH(arena, *edges, (Edge){from, transition->target});
    }
}

void find_zeros(Coder *coder) {
    const Automaton *automaton = coder->automaton;
    const zg_counters *counters = &coder->grammar->counters;
    Arena *arena = coder->out->arena;
    uint32_t any = (uint32_t)automaton->states.count;
    coder->may_be_changed = NEW_ARRAY(arena, const bool *, zg_words_before_bits(coder->grammar));
    for (size_t counter = 0; counter < counters->count; counter++) {
        if (!counters->scope[counter])
            continue;
        Edges edges = {0};
        for (uint32_t state = 0; state < any; state++)
            add_edges(coder, arena, &edges, state, automaton->states.items[state].transitions, counter);
        EACH (prediction, automaton->predictions)
            add_edges(coder, arena, &edges, any, prediction->transitions, counter);
        coder->may_be_changed[counter] = graph_reachable(arena, graph_from_edges(arena, any + 1, edges), any);
    }
}

bool is_zero_in(const Coder *coder, uint32_t state, size_t word) {
    if (state == ANY_STATE || !coder->may_be_changed[word] || coder->may_be_changed[word][state])
        return false;
    for (uint32_t other = 0; coder->chain_of[state] && other < coder->automaton->states.count; other++)
        if (coder->chain_of[other] == coder->chain_of[state] && coder->may_be_changed[word][other])
            return false;
    return true;
}
