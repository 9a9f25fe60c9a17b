// What each state has to do with sized items. Where a length covers a call, the call gets a limit; and a field inside
// it that claims more than is left before that limit is refused at once.
#include "automaton/passes.h"

#include "analysis/bounds.h"

static bool measures(const Automaton *automaton, Transitions transitions) {
    EACH (transition, transitions)
        if (transition->digit && transition->column >= automaton->columns.first_name)
            return true;
    return false;
}

// By state: whether it can lie on the stack under items of its own, which no limit on its calls would hold for.
static const bool *pushed_beside_items(Arena *arena, const Automaton *automaton) {
    bool *is_pushed = NEW_ARRAY(arena, bool, automaton->states.count);
    for (uint32_t state = 0; state < automaton->states.count; state++)
        EACH (transition, automaton->states.items[state].transitions)
            if (transition->pushes == ZG_PUSH)
                is_pushed[transition->pushed ? transition->pushed : state] = true;
    return is_pushed;
}

static bool every_call_lowers(const Network *network, const LrState *state, size_t direction) {
    EACH (item, state->items)
        EACH (step, network->positions.items[item->position].steps) {
            const Label *label = label_of(network, step);
            if (label->name != NONE && gain_of(network->rules->recognizer, label->digit_effect, direction) >= 0)
                return false;
        }
    return true;
}

// The bound on calls is for one symbol, and each further symbol costs at least one more.
static void find_limit(const Automaton *automaton, LrState *state, size_t direction) {
    zg_bound bound = bound_in(automaton, state, BOUND_OF_CALLS, direction);
    if (bound.least < -INT32_MAX || bound.least > INT32_MAX || bound.continues ||
        !every_call_lowers(automaton->network, state, direction))
        return;
    state->sizing.limit_direction = (int64_t)direction + 1;
    state->sizing.limit_slack = bound_plus(1, -bound.least);
}

// By position in the counter's scope: the most that is added up to its end, less one for each symbol read.
static const int64_t *ahead_less_symbols(Arena *arena, const Automaton *automaton, size_t direction) {
    const Network *network = automaton->network;
    const Rules *rules = network->rules;
    uint32_t scope = rules->recognizer->grammar.counters.scope[direction / 2];
    Inequalities system = {0};
    for (uint32_t from = 0; from < network->positions.count; from++) {
        const Position *position = &network->positions.items[from];
        if (rules->names.items[position->name].scope != scope)
            continue;
        EACH (ending, position->endings)
            PUSH(arena, system, (Inequality){from, NONE, NONE, gain_of(rules->recognizer, ending->effect, direction)});
        EACH (step, position->steps) {
            const Label *label = label_of(network, step);
            bool is_call = label->name != NONE;
            int64_t unit = gain_of(rules->recognizer, label->digit_effect, direction);
            int64_t gain = unit > is_call                       ? ZG_ENDLESS
                           : !is_call                           ? -1
                           : calls_for_a_symbol(network, label) ? unit - 1
                                                                : 0;
            gain = bound_plus(gain, gain_of(rules->recognizer, label->effect, direction));
            if (is_call && rules->names.items[label->name].scope != scope)
                gain = bound_plus(gain, automaton->ahead[direction][network->start_of[label->name]]);
            PUSH(arena, system, (Inequality){from, step->target, NONE, gain});
        }
    }
    return least_bounds(arena, network->positions.count, system);
}

static void find_claim(const Automaton *automaton, LrState *state, const int64_t *ahead, size_t direction) {
    zg_bound bound = bound_in(automaton, state, BOUND_OF_ALL, direction);
    int64_t most = NO_BOUND;
    EACH (item, state->items)
        most = ahead[item->position] > most ? ahead[item->position] : most;
    int64_t least =
        least_before(automaton->network->rules->recognizer->grammar.counters.targets[direction].least, most);
    if (least < -INT32_MAX || least > INT32_MAX || bound.continues || bound.least != -ZG_ENDLESS)
        return;
    state->sizing.claim_direction = (int64_t)direction + 1;
    state->sizing.claim_least = least;
}

void find_sizing(Automaton *automaton) {
    const zg_counters *counters = &automaton->network->rules->recognizer->grammar.counters;
    bool has_lengths = false;
    EACH (state, automaton->states)
        has_lengths |= state->sizing.keeps_start =
            counters->has_scopes && (measures(automaton, state->transitions) ||
                                     measures(automaton, automaton->predictions.items[state->prediction].transitions));
    if (!has_lengths || !automaton->bounds.keys.count)
        return;
    Arena scratch = {0};
    const bool *has_items_above = pushed_beside_items(&scratch, automaton);
    for (size_t direction = 0; direction < 2 * (size_t)counters->count; direction++) {
        if (!counters->scope[direction / 2])
            continue;
        const int64_t *ahead = ahead_less_symbols(&scratch, automaton, direction);
        for (size_t i = 0; i < automaton->states.count; i++) {
            LrState *state = &automaton->states.items[i];
            if (state->sizing.keeps_start && !has_items_above[i])
                find_limit(automaton, state, direction);
            find_claim(automaton, state, ahead, direction);
        }
    }
    arena_free(&scratch);
}
