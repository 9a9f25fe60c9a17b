// States that differ only in the next one are written once, and a variable says which of them it is.
#include "emit/code/coder.h"
#include "runtime/stream/automaton.h"

#include <string.h>

enum { SHORTEST_CHAIN = 6 };

// Whether the code that leads to them, or checks them, would be the same.
static bool are_checked_alike(const LrState *a, const LrState *b) {
    return !memcmp(a->bounds, b->bounds, sizeof a->bounds) && !memcmp(&a->sizing, &b->sizing, sizeof a->sizing);
}

static bool has_loop(const Coder *coder, uint32_t state) {
    const zg_stream_tables *tables = &coder->grammar->stream;
    return tables->run_of[state] || (tables->counting && tables->counting[state].loop);
}

// Whether the second state does what the first does, but goes on to `third` where the first goes on to it.
static bool is_next_link(const Coder *coder, uint32_t first, uint32_t second, uint32_t third) {
    const LrState *states = coder->automaton->states.items, *a = &states[first], *b = &states[second];
    if (coder->chain_of[second] || has_loop(coder, second) || coder->follows_name[second] ||
        a->prediction != b->prediction || a->transitions.count != b->transitions.count ||
        a->reductions.count != b->reductions.count || a->contested != b->contested ||
        a->next_classes != b->next_classes || !are_checked_alike(a, b) || !are_checked_alike(b, &states[third]))
        return false;
    for (size_t i = 0; i < a->transitions.count; i++) {
        Transition expected = a->transitions.items[i];
        bool is_link = expected.target == second && expected.column < coder->automaton->columns.first_name;
        expected.target = is_link ? third : expected.target;
        if (memcmp(&expected, &b->transitions.items[i], sizeof expected) != 0)
            return false;
    }
    return !a->reductions.count ||
           !memcmp(a->reductions.items, b->reductions.items, a->reductions.count * sizeof(Reduction));
}

static uint32_t target_of(const Coder *coder, uint32_t state, size_t index) {
    Transitions transitions = coder->automaton->states.items[state].transitions;
    return index < transitions.count ? transitions.items[index].target : 0;
}

// Follows the transition of that index from state to state.
static void try_chain(Coder *coder, uint32_t first, size_t index) {
    size_t length = 1;
    coder->chain_of[first] = first;
    for (uint32_t last = first;; last = coder->next_link[last], length++) {
        uint32_t next = coder->next_link[last] = target_of(coder, last, index);
        if (!is_next_link(coder, last, next, target_of(coder, next, index)))
            break;
        coder->chain_of[next] = first;
    }
    for (uint32_t state = first; length < SHORTEST_CHAIN && coder->chain_of[state] == first;
         state = coder->next_link[state])
        coder->chain_of[state] = 0;
}

void find_chains(Coder *coder) {
    const Automaton *automaton = coder->automaton;
    coder->chain_of = NEW_ARRAY(coder->out->arena, uint32_t, automaton->states.count);
    coder->next_link = NEW_ARRAY(coder->out->arena, uint32_t, automaton->states.count);
    for (uint32_t state = ZG_START_STATE + 1; state < automaton->states.count; state++) {
        Transitions transitions = automaton->states.items[state].transitions;
        if (has_loop(coder, state) || coder->follows_name[state] || coder->row_steps[state] || !coder->has_code[state])
            continue;
        for (size_t i = 0; i < transitions.count && !coder->chain_of[state]; i++)
            if (transitions.items[i].column < automaton->columns.first_name)
                try_chain(coder, state, i);
    }
}

const char *state_as_code(const Coder *coder, uint32_t state) {
    return state == ANY_STATE || coder->chain_of[state] ? "(zg_state)state"
                                                        : arena_printf(coder->out->arena, "%u", state);
}

uint32_t label_for(const Coder *coder, uint32_t state) {
    return coder->chain_of[state] ? coder->chain_of[state] : state;
}

void emit_goto(Coder *coder, uint32_t state) {
    if (coder->chain_of[state])
        code_line(coder, "state = %u;", state);
    code_line(coder, "goto state_%u;", label_for(coder, state));
}

void emit_jump(Coder *coder, uint32_t from, uint32_t to) {
    if (from != ANY_STATE && coder->chain_of[from] && to == coder->next_link[from]) {
        uint32_t last = from;
        for (; coder->chain_of[to] == from && to != from; to = coder->next_link[to])
            last = to;
        code_line(coder, "if (state != %u) {", last);
        code_line(coder, "    state = next_link[state];");
        code_line(coder, "    goto state_%u;", from);
        code_line(coder, "}");
    }
    emit_goto(coder, to);
}

void declare_chains(Coder *coder) {
    Text links = {.arena = coder->out->arena};
    bool has_chain = false;
    for (uint32_t state = 0; state < coder->automaton->states.count; state++) {
        has_chain |= coder->chain_of[state] != 0;
        text_printf(&links, "%s%u,", state % 24 ? " " : "\n        ",
                    coder->chain_of[state] ? coder->next_link[state] : 0);
    }
    if (has_chain)
        code_line(coder, "static ZG_MAYBE_UNUSED const zg_state next_link[] = {%s\n    };", text_string(&links));
}
