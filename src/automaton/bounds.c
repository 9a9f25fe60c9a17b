// How far each counter can still move from each state before it is checked. The runtime drops a parse by this as soon
// as it can't come right, which also settles the end of a counted run with no fork.
#include "automaton/passes.h"

#include "analysis/bounds.h"
#include "runtime/stream/automaton.h"

// These only save work, so a grammar that would make them huge goes without.
enum { MOST_BOUND_WORK = 4000000 };

zg_bound bound_in(const Automaton *automaton, const LrState *state, BoundKind kind, size_t direction) {
    return ((const zg_bound *)interned(&automaton->bounds, state->bounds[kind]))[direction];
}

int64_t gain_of(const Recognizer *recognizer, uint32_t effect, size_t direction) {
    int64_t amount = ((const int64_t *)interned(&recognizer->effects, effect))[direction / 2];
    return direction % 2 ? -amount : amount;
}

int64_t most_gain(const Recognizer *recognizer, uint32_t effect, uint32_t digit_effect, bool is_call,
                  size_t direction) {
    int64_t unit = gain_of(recognizer, digit_effect, direction);
    return unit > 0 ? ZG_ENDLESS : bound_plus(gain_of(recognizer, effect, direction), is_call ? unit : 0);
}

int64_t least_before(int64_t least, int64_t ahead) {
    return least == -ZG_ENDLESS || ahead == ZG_ENDLESS || ahead == NO_BOUND ? -ZG_ENDLESS : bound_plus(least, -ahead);
}

const int64_t *most_ahead(Arena *arena, const Network *network, size_t direction) {
    const Rules *rules = network->rules;
    const Recognizer *recognizer = rules->recognizer;
    uint32_t scope = recognizer->grammar.counters.scope[direction / 2], after = (uint32_t)network->positions.count;
    Arena scratch = {0};
    Inequalities system = {0};
    PUSH(&scratch, system, (Inequality){after + rules->root, NONE, NONE, scope ? ZG_ENDLESS : 0});
    for (uint32_t from = 0; from < network->positions.count; from++) {
        const Position *position = &network->positions.items[from];
        EACH (ending, position->endings)
            PUSH(&scratch, system, (Inequality){from, NONE, NONE, gain_of(recognizer, ending->effect, direction)});
        EACH (step, position->steps) {
            const Label *label = label_of(network, step);
            int64_t gain = most_gain(recognizer, label->effect, label->digit_effect, calls_for_a_symbol(network, label),
                                     direction);
            bool is_checked = label->name != NONE && scope && rules->names.items[label->name].scope == scope;
            bool adds = label->name != NONE && !is_checked;
            PUSH(&scratch, system,
                 (Inequality){from, step->target, adds ? network->start_of[label->name] : NONE, gain});
            if (is_checked)
                PUSH(&scratch, system, (Inequality){after + label->name, NONE, NONE, 0});
            else if (adds)
                PUSH(&scratch, system, (Inequality){after + label->name, step->target, after + position->name, gain});
        }
    }
    const int64_t *bounds = least_bounds(arena, after + rules->names.count, system);
    arena_free(&scratch);
    return bounds;
}

int64_t most_ahead_by(const Network *network, const Step *step, size_t direction, const int64_t *ahead) {
    const Recognizer *recognizer = network->rules->recognizer;
    const Label *label = label_of(network, step);
    uint32_t scope = recognizer->grammar.counters.scope[direction / 2];
    int64_t most = bound_plus(
        most_gain(recognizer, label->effect, label->digit_effect, calls_for_a_symbol(network, label), direction),
        ahead[step->target]);
    bool adds = label->name != NONE && (!scope || network->rules->names.items[label->name].scope != scope);
    return adds ? bound_plus(most, ahead[network->start_of[label->name]]) : most;
}

// By name: whether an occurrence of the scope can begin where it does.
static const bool *left_corners_of(Arena *arena, const Network *network, uint32_t scope) {
    uint32_t count = (uint32_t)network->rules->names.count;
    Edges edges = {0};
    for (uint32_t name = 0; scope && name < count; name++) {
        if (network->start_of[name] == NONE)
            continue;
        if (network->rules->names.items[name].scope == scope)
            PUSH(arena, edges, (Edge){count, name});
        EACH (step, network->positions.items[network->start_of[name]].steps)
            if (label_of(network, step)->name != NONE)
                PUSH(arena, edges, (Edge){name, label_of(network, step)->name});
    }
    return graph_reachable(arena, graph_from_edges(arena, count + 1, edges), count);
}

typedef struct {
    const Network *network;
    size_t direction;
    uint32_t scope;
    const int64_t *solution, *opposite;
    const bool *can_open;
} Direction;

// The most that is added from the position to its name's end, on the ways that start with a step, or a call.
static int64_t ahead_by_steps(const Direction *known, const Position *position, bool only_calls) {
    const Network *network = known->network;
    int64_t most = NO_BOUND;
    EACH (step, position->steps) {
        if (label_of(network, step)->name == NONE && only_calls)
            continue;
        int64_t ahead = most_ahead_by(network, step, known->direction, known->solution);
        most = ahead > most ? ahead : most;
    }
    return most;
}

// Inside a name that adds nothing to an outer scope's counter, a bound could only repeat what its call has checked.
static bool leaves_counter_alone(const Direction *known, const LrState *state) {
    const Network *network = known->network;
    EACH (item, state->items) {
        uint32_t name = network->positions.items[item->position].name, start = network->start_of[name];
        if (!known->scope || network->rules->names.items[name].scope == known->scope || known->solution[start] ||
            known->opposite[start])
            return false;
    }
    return true;
}

static zg_bound bound_of_state(const Direction *known, const LrState *state, BoundKind kind) {
    const Network *network = known->network;
    zg_bound bound = {0};
    int64_t most = NO_BOUND;
    EACH (item, state->items) {
        const Position *position = &network->positions.items[item->position];
        int64_t ahead = kind == BOUND_OF_ALL ? known->solution[item->position]
                                             : ahead_by_steps(known, position, kind == BOUND_OF_CALLS);
        ahead = bound_plus(ahead, known->solution[network->positions.count + position->name]);
        most = ahead > most ? ahead : most;
        bound.opens |= item->depth == 1 && known->can_open[position->name];
        bound.continues |=
            item->depth > 1 || !known->scope || network->rules->names.items[position->name].scope != known->scope;
    }
    most = leaves_counter_alone(known, state) ? ZG_ENDLESS : most;
    bound.least = least_before(network->rules->recognizer->grammar.counters.targets[known->direction].least, most);
    return bound;
}

void find_bounds(Arena *arena, Automaton *automaton) {
    const Network *network = automaton->network;
    const zg_counters *counters = &network->rules->recognizer->grammar.counters;
    size_t directions = 2 * (size_t)counters->count, size = 0, row_count = BOUND_KINDS * automaton->states.count;
    EACH (state, automaton->states)
        EACH (item, state->items)
            size += 2 + network->positions.items[item->position].steps.count;
    if (!directions || directions * size > MOST_BOUND_WORK)
        return;
    Arena scratch = {0};
    zg_bound *rows = NEW_ARRAY(&scratch, zg_bound, directions * row_count); // for each state, its rows
    automaton->ahead = NEW_ARRAY(arena, const int64_t *, directions);
    for (size_t direction = 0; direction < directions; direction++)
        automaton->ahead[direction] = most_ahead(arena, network, direction);
    bool tells = false;
    for (size_t direction = 0; direction < directions; direction++) {
        uint32_t scope = counters->scope[direction / 2];
        Direction known = {network,
                           direction,
                           scope,
                           automaton->ahead[direction],
                           automaton->ahead[direction ^ 1],
                           left_corners_of(&scratch, network, scope)};
        for (size_t row = 0; row < row_count; row++) {
            zg_bound *bound = &rows[row * directions + direction];
            *bound = counters->targets[direction].least == -ZG_ENDLESS
                         ? (zg_bound){-ZG_ENDLESS, false, false}
                         : bound_of_state(&known, &automaton->states.items[row / BOUND_KINDS], row % BOUND_KINDS);
            tells |= bound->least != -ZG_ENDLESS;
        }
        // Nothing checks the start, and a move that keeps a state's bounds trusts that they hold. So these must.
        zg_bound *at_start = &rows[(ZG_START_STATE * BOUND_KINDS + BOUND_OF_ALL) * directions + direction];
        at_start->least = at_start->least > 0 ? 0 : at_start->least;
    }
    for (size_t row = 0; tells && row < row_count; row++)
        automaton->states.items[row / BOUND_KINDS].bounds[row % BOUND_KINDS] =
            intern(&automaton->bounds, &rows[row * directions], directions * sizeof *rows);
    arena_free(&scratch);
}
