// Settles the conflicts of a captured rule such as `E : E '+' E | '-' E` for good, so that its nodes are certain at
// once.
//
// After a right operand, the rule may end or the operand may go on to a further operator. Whatever can follow the
// latter can also follow the former, since the whole is an E too. So a way on that loses by precedence can be dropped.
// And the ending can be dropped before an operator that wins, if nothing but such operators starts with that symbol.
#include "automaton/state_builder.h"

static bool only_ends(const Position *position) {
    return !position->steps.count && position->endings.count == 1;
}

static bool is_plain_call(const Network *network, uint32_t number) {
    const Name *name = &network->rules->names.items[number];
    return name->is_never_skipped && !name->scope && !name->length_effect;
}

// Such a name may begin with an empty one, which Bison would set against the operators that lose too.
static bool has_call(const Network *network, uint32_t position) {
    EACH (step, network->positions.items[position].steps)
        if (label_of(network, step)->name != NONE)
            return true;
    return false;
}

bool keep_tighter_operators(StateBuilder *builder, uint32_t column, Movers own, Movers *predicted) {
    const Automaton *automaton = builder->automaton;
    if (column < automaton->columns.first_name || own.count != 1 || !predicted->count)
        return false;
    uint32_t name = automaton->columns.names.items[column - automaton->columns.first_name];
    const Position *end = &builder->positions[own.items->position];
    if (!is_plain_call(automaton->network, name) || end->name != name || !only_ends(end) || own.items->digit)
        return false;
    EACH (mover, *predicted)
        if (builder->positions[mover->position].name != name || automaton->network->may_end[mover->position] ||
            !add_alike(mover, own.items) ||
            (automaton->network->rules->order == ORDER_OF_BISON && has_call(automaton->network, mover->position)))
            return false;
    Movers tighter = {0};
    EACH (mover, *predicted)
        if (prefers_shift(automaton->network->rules->recognizer->spec, mover->precedence,
                          end->endings.items->precedence))
            PUSH(builder->arena, tighter, *mover);
    *predicted = tighter;
    automaton->network->rules->recognizer->drops_trees = true;
    return true;
}

// By name, the classes that can follow it; and then by name again, those that can where it is not its own operand.
static const uint32_t *find_followers(Arena *arena, const Automaton *automaton, const uint32_t *first_classes) {
    const Network *network = automaton->network;
    uint32_t count = (uint32_t)network->rules->names.count;
    bool *is_entered = NEW_ARRAY(arena, bool, network->positions.count);
    EACH (position, network->positions)
        EACH (step, position->steps)
            is_entered[step->target] = true;
    Edges seeds = {0}, inclusions = {0};
    for (uint32_t from = 0; from < network->positions.count; from++) {
        const Position *position = &network->positions.items[from];
        EACH (step, position->steps) {
            const Label *label = label_of(network, step);
            if (label->name == NONE)
                continue;
            bool is_left = from == network->start_of[position->name] && !is_entered[from];
            bool is_operand = label->name == position->name && !label->digit &&
                              (is_left || only_ends(&network->positions.items[step->target]));
            for (uint32_t node = label->name; node < (is_operand ? count : 2 * count); node += count) {
                PUSH(arena, seeds, (Edge){node, first_classes[step->target]});
                if (network->may_end[step->target])
                    PUSH(arena, inclusions, (Edge){node, position->name});
            }
        }
    }
    return close_sets(arena, automaton->alphabet, 2 * (size_t)count, seeds, inclusions);
}

// By state: how many more transitions lead to it than those after a right operand.
static const int64_t *count_other_entries(Arena *arena, const Automaton *automaton, Indexes after_operands) {
    int64_t *entries = NEW_ARRAY(arena, int64_t, automaton->states.count);
    EACH (state, automaton->states)
        EACH (transition, state->transitions) {
            entries[transition->target]++;
            entries[transition->pushed]++;
        }
    EACH (prediction, automaton->predictions)
        EACH (transition, prediction->transitions)
            entries[transition->target]++;
    EACH (state, after_operands)
        entries[*state]--;
    return entries;
}

static bool has_left_operand(const LrState *state, uint32_t position) {
    EACH (item, state->items)
        if (item->position == position && item->depth == 1)
            return true;
    return false;
}

static void drop_needless_endings(Arena *arena, Automaton *automaton, LrState *state, uint32_t followers,
                                  const uint32_t *first_classes) {
    const Network *network = automaton->network;
    Alphabet *alphabet = automaton->alphabet;
    Reduction *ending = state->reductions.items;
    uint32_t needed = followers;
    EACH (step, network->positions.items[network->start_of[ending->name]].steps)
        if (label_of(network, step)->name == ending->name && !has_left_operand(state, step->target))
            needed = set_union(alphabet, needed, first_classes[step->target]);
    Indexes classes = set_members(arena, alphabet, ending->lookahead);
    EACH (class_id, classes)
        if (set_has(alphabet, needed, *class_id) || !set_has(alphabet, ending->yields, *class_id))
            draft_add_class(alphabet, *class_id);
    ending->lookahead = draft_finish(alphabet);
    ending->yields = set_intersection(alphabet, ending->yields, ending->lookahead);
    state->reductions.count = ending->lookahead != 0;
    find_conflicts(automaton, state);
}

void settle_operators(Arena *arena, Automaton *automaton, const LookaheadFlow *flow) {
    if (!flow->after_operands.count)
        return;
    const uint32_t *as_no_operand =
        find_followers(arena, automaton, flow->first_classes) + automaton->network->rules->names.count;
    const int64_t *other_entries = count_other_entries(arena, automaton, flow->after_operands);
    EACH (number, flow->after_operands) {
        LrState *state = &automaton->states.items[*number];
        if (!other_entries[*number] && state->contested && state->reductions.count == 1)
            drop_needless_endings(arena, automaton, state, as_no_operand[state->reductions.items->name],
                                  flow->first_classes);
    }
}
