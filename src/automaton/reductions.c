// Gives each state its reductions and their lookaheads, finds the conflicts, and settles which way is tried first.
#include "automaton/passes.h"

static void draft_add_columns(const Automaton *automaton, Transitions transitions) {
    EACH (transition, transitions)
        if (transition->column < automaton->columns.first_name)
            EACH_TARGET (class_id, automaton->columns.classes_of, transition->column)
                draft_add_class(automaton->alphabet, *class_id);
}

// As in Bison, the earlier production comes first.
static uint32_t rank_of(const Position *position) {
    uint32_t rank = NONE;
    EACH (place, position->places)
        rank = place->production < rank ? place->production : rank;
    return rank;
}

static void add_reduction(Arena *arena, const Automaton *automaton, LrState *state, Indexes *ranks, Reduction added,
                          uint32_t rank) {
    EACH (known, state->reductions)
        if (known->name == added.name && known->depth == added.depth && known->effect == added.effect) {
            automaton->network->rules->recognizer->drops_trees |= added.node != known->node;
            known->lookahead = set_union(automaton->alphabet, known->lookahead, added.lookahead);
            if (added.node < known->node) {
                known->node = added.node;
                known->precedence = added.precedence;
            }
            return;
        }
    PUSH(arena, state->reductions, added);
    PUSH(arena, *ranks, rank);
    size_t at = ranks->count - 1;
    for (; at && ranks->items[at - 1] > rank; at--) {
        ranks->items[at] = ranks->items[at - 1];
        state->reductions.items[at] = state->reductions.items[at - 1];
    }
    ranks->items[at] = rank;
    state->reductions.items[at] = added;
}

// %nonassoc rules nothing out here. To reduce keeps the stack flat.
bool prefers_shift(const Spec *spec, uint32_t of_shift, uint32_t of_reduction) {
    of_reduction = of_reduction == NO_PRECEDENCE ? 0 : of_reduction;
    if (!of_shift || !of_reduction || of_shift != of_reduction)
        return !of_shift || !of_reduction || of_shift > of_reduction;
    Associativity associativity = spec->precedences.items[of_shift - 1].associativity;
    return associativity == ASSOC_RIGHT || associativity == ASSOC_UNSET;
}

static uint32_t classes_to_yield(Arena *arena, const Automaton *automaton, const LrState *state,
                                 const Reduction *reduction) {
    Alphabet *alphabet = automaton->alphabet;
    uint32_t both = set_intersection(alphabet, reduction->lookahead, state->shifted);
    if (!reduction->precedence)
        return both;
    Indexes classes = set_members(arena, alphabet, both);
    EACH (class_id, classes)
        if (prefers_shift(automaton->network->rules->recognizer->spec,
                          transitions_on(automaton, state, *class_id).items->precedence, reduction->precedence))
            draft_add_class(alphabet, *class_id);
    return draft_finish(alphabet);
}

void find_conflicts(const Automaton *automaton, LrState *state) {
    Alphabet *alphabet = automaton->alphabet;
    state->next_classes = state->shifted;
    state->contested = 0;
    EACH (reduction, state->reductions) {
        uint32_t taken = set_intersection(alphabet, reduction->lookahead, state->next_classes);
        state->contested = set_union(alphabet, state->contested, taken);
        state->next_classes = set_union(alphabet, state->next_classes, reduction->lookahead);
    }
}

// Each class that some of the calls are taken on gets a column in the state's own row, with all that it had before.
static void place_empty_calls(Arena *arena, const Automaton *automaton, LrState *state, const EmptyCall *calls,
                              size_t count, const uint32_t *lookaheads) {
    Transitions row = {0};
    for (uint32_t class_id = 0; class_id < automaton->columns.class_count; class_id++) {
        bool has_call = false;
        for (size_t i = 0; i < count; i++)
            has_call |= set_has(automaton->alphabet, lookaheads[calls[i].node], class_id);
        size_t first = row.count;
        Transitions others =
            has_call ? transitions_on(automaton, state, class_id) : transitions_in(state->transitions, class_id);
        EACH (other, others)
            PUSH(arena, row, *other);
        for (size_t i = 0; has_call && i < count; i++)
            if (set_has(automaton->alphabet, lookaheads[calls[i].node], class_id))
                PUSH(arena, row, calls[i].transition);
        for (size_t i = first; i < row.count; i++)
            row.items[i].column = class_id;
    }
    EACH (transition, state->transitions)
        if (transition->column >= automaton->columns.class_count)
            PUSH(arena, row, *transition);
    state->transitions = row;
}

static void add_empty_calls(Arena *arena, Automaton *automaton, const LookaheadFlow *flow, const uint32_t *lookaheads) {
    const EmptyCall *calls = flow->empty_calls.items;
    for (size_t first = 0, end = 0; first < flow->empty_calls.count; first = end) {
        while (end < flow->empty_calls.count && calls[end].state == calls[first].state)
            end++;
        place_empty_calls(arena, automaton, &automaton->states.items[calls[first].state], calls + first, end - first,
                          lookaheads);
    }
}

void find_reductions(Arena *arena, Automaton *automaton, const LookaheadFlow *flow) {
    Alphabet *alphabet = automaton->alphabet;
    const uint32_t *lookaheads = close_sets(arena, alphabet, flow->node_count, flow->seeds, flow->inclusions);
    add_empty_calls(arena, automaton, flow, lookaheads);
    uint32_t *predicted = NEW_ARRAY(arena, uint32_t, automaton->predictions.count);
    for (size_t i = 0; i < automaton->predictions.count; i++) {
        draft_add_columns(automaton, automaton->predictions.items[i].transitions);
        predicted[i] = draft_finish(alphabet);
    }
    Indexes ranks = {0};
    for (size_t number = 0; number < automaton->states.count; number++) {
        LrState *state = &automaton->states.items[number];
        draft_add_set(alphabet, predicted[state->prediction]);
        draft_add_columns(automaton, state->transitions);
        state->shifted = draft_finish(alphabet);
        ranks.count = 0;
        for (size_t i = 0; i < state->items.count; i++) {
            const Position *position = &automaton->network->positions.items[state->items.items[i].position];
            uint32_t lookahead = lookaheads[flow->first_item.items[number] + i];
            EACH (ending, position->endings) {
                uint32_t precedence = ending->precedence == NO_PRECEDENCE ? 0 : ending->precedence;
                if (lookahead)
                    add_reduction(arena, automaton, state, &ranks,
                                  (Reduction){position->name, state->items.items[i].depth, ending->effect, precedence,
                                              lookahead, 0, ending->node},
                                  rank_of(position));
            }
        }
        find_conflicts(automaton, state);
        EACH (reduction, state->reductions)
            reduction->yields = state->contested ? classes_to_yield(arena, automaton, state, reduction) : 0;
    }
    if (!automaton->network->rules->order)
        return;
    order_ways(arena, automaton);
    settle_operators(arena, automaton, flow);
}

// The nodes are the states, then the columns, and then each group once more for all of its classes.
const uint32_t *followers_of(Arena *arena, const Automaton *automaton) {
    const Columns *columns = &automaton->columns;
    uint32_t first_column = (uint32_t)automaton->states.count, first_whole = first_column + columns->first_name;
    Edges seeds = {0}, inclusions = {0};
    Indexes between_symbols = {0};
    for (uint32_t class_id = 0; class_id < columns->class_count; class_id++) {
        PUSH(arena, inclusions, (Edge){first_column + class_id, first_column + columns->group_of[class_id]});
        PUSH(arena, inclusions, (Edge){first_whole + class_id, first_column + class_id});
        PUSH(arena, inclusions, (Edge){first_whole + columns->group_of[class_id], first_column + class_id});
    }
    for (size_t i = 0; i < automaton->states.count + automaton->predictions.count; i++) {
        Transitions row = i < first_column ? automaton->states.items[i].transitions
                                           : automaton->predictions.items[i - first_column].transitions;
        EACH (transition, row)
            if (transition->column >= columns->first_name || transition->is_empty) {
                if (automaton->network->rules->order) // only with nodes does the parser rest in such a state
                    PUSH(arena, between_symbols, transition->target);
            } else {
                PUSH(arena, seeds,
                     (Edge){first_column + transition->column,
                            automaton->states.items[transition->target].next_classes});
                PUSH(arena, inclusions, (Edge){transition->target, first_whole + transition->column});
            }
    }
    uint32_t *followers = close_sets(arena, automaton->alphabet, first_whole + columns->first_name, seeds, inclusions);
    EACH (state, between_symbols)
        followers[*state] = 0;
    return followers;
}
