// Puts the ways of each state in the order that makes the preferred path give the wanted tree. Precedence comes first.
//
// Bison then shifts, or takes the earlier production. Otherwise the order is that in which a parser that goes top down
// and backtracks would try them: each state's items are ranked, and hand their order on to the states that they lead
// to. A state that is reached in several ways has the order of the first.
#include "automaton/passes.h"

#include "base/refine.h"
#include "runtime/stream/automaton.h"

// A step that the state being ordered can take. Those with one target are linked.
typedef struct {
    const Label *label;
    uint32_t rank, next;
} RankedStep;

// A position whose ways are being ranked.
typedef struct {
    uint32_t position, item; // the latter is NONE for a predicted name
    size_t steps, endings;   // how many are done
} Visit;

typedef struct {
    Arena *arena;
    Automaton *automaton;
    const Network *network;
    uint32_t **item_ranks;   // by state and item; null until a transition leads there
    const bool *ends_nested; // by position

    // These are for one state.
    uint32_t number;
    uint32_t *name_visitor, *target_visitor; // the last state to come to each name and position
    uint32_t *first_step;                    // by target position, from 1
    uint32_t *empty_rank;                    // by name
    VEC(RankedStep) steps;
    VEC(Visit) visits;
} Orderer;

typedef struct {
    uint32_t rank, precedence;
    bool ends;   // a reduction, or a call for nothing
    bool yields; // to a shift, whatever their ranks
} Preference;

// A position after the last call of a rule that can end with itself, as in `if c then s`. An `else` goes to the inner.
static const bool *find_nested_endings(Arena *arena, const Network *network) {
    Edges last_calls = {0};
    Indexes targets = {0};
    EACH (position, network->positions)
        EACH (step, position->steps)
            if (label_of(network, step)->name != NONE && network->positions.items[step->target].endings.count) {
                PUSH(arena, last_calls, (Edge){position->name, label_of(network, step)->name});
                PUSH(arena, targets, step->target);
            }
    Components cycles = graph_components(arena, graph_from_edges(arena, network->rules->names.count, last_calls));
    bool *is_nested = NEW_ARRAY(arena, bool, network->positions.count);
    for (size_t i = 0; i < last_calls.count; i++)
        is_nested[targets.items[i]] |= cycles.of[last_calls.items[i].from] == cycles.of[last_calls.items[i].to];
    return is_nested;
}

static void note_step(Orderer *orderer, const Step *step, uint32_t rank) {
    uint32_t next = orderer->target_visitor[step->target] == orderer->number ? orderer->first_step[step->target] : 0;
    PUSH(orderer->arena, orderer->steps, (RankedStep){label_of(orderer->network, step), rank, next});
    orderer->target_visitor[step->target] = orderer->number;
    orderer->first_step[step->target] = (uint32_t)orderer->steps.count;
}

static void note_ending(Orderer *orderer, const Visit *visit, const Ending *ending, uint32_t rank,
                        Preference *of_reductions) {
    const LrState *state = &orderer->automaton->states.items[orderer->number];
    uint32_t name = orderer->network->positions.items[visit->position].name;
    bool as_bison = orderer->network->rules->order == ORDER_OF_BISON;
    rank = as_bison ? ending->rank : rank;
    if (visit->item == NONE && visit->endings == 1)
        orderer->empty_rank[name] = rank;
    for (size_t i = 0; visit->item != NONE && i < state->reductions.count; i++) {
        const Reduction *reduction = &state->reductions.items[i];
        if (reduction->name == name && reduction->depth == state->items.items[visit->item].depth &&
            reduction->effect == ending->effect && rank < of_reductions[i].rank)
            of_reductions[i] =
                (Preference){rank, reduction->precedence, true, as_bison || orderer->ends_nested[visit->position]};
    }
}

// A call comes after all that its name begins with, so a rule that starts with itself takes what it can.
static void rank_ways(Orderer *orderer, uint32_t item, uint32_t *rank, Preference *of_reductions) {
    const Network *network = orderer->network;
    const LrState *state = &orderer->automaton->states.items[orderer->number];
    PUSH(orderer->arena, orderer->visits, (Visit){state->items.items[item].position, .item = item});
    while (orderer->visits.count) {
        Visit *visit = &orderer->visits.items[orderer->visits.count - 1];
        const Position *position = &network->positions.items[visit->position];
        const Step *step = visit->steps < position->steps.count ? &position->steps.items[visit->steps] : NULL;
        const Ending *ending =
            visit->endings < position->endings.count ? &position->endings.items[visit->endings] : NULL;
        uint32_t callee = step ? label_of(network, step)->name : NONE;
        if (ending && (!step || ending->rank < step->rank)) {
            visit->endings++;
            note_ending(orderer, visit, ending, ++*rank, of_reductions);
        } else if (!step) {
            orderer->visits.count--;
        } else if (callee != NONE && orderer->name_visitor[callee] != orderer->number) {
            orderer->name_visitor[callee] = orderer->number;
            PUSH(orderer->arena, orderer->visits, (Visit){network->start_of[callee], .item = NONE});
        } else {
            visit->steps++;
            note_step(orderer, step, ++*rank);
        }
    }
}

// Of the first step that leads to the position, and that the transition stands for.
static uint32_t rank_of_step(const Orderer *orderer, const Transition *transition, uint32_t position) {
    const Columns *columns = &orderer->automaton->columns;
    uint32_t column = transition->column, rank = NONE;
    uint32_t next = orderer->target_visitor[position] == orderer->number ? orderer->first_step[position] : 0;
    for (; next; next = orderer->steps.items[next - 1].next) {
        const Label *label = orderer->steps.items[next - 1].label;
        bool reads = label->name != NONE ? columns->of_name[label->name] == column
                                         : column < columns->first_name &&
                                               set_has(orderer->automaton->alphabet, label->set,
                                                       columns->classes_of.targets[columns->classes_of.first[column]]);
        if (reads && label->effect == transition->effect)
            rank = orderer->steps.items[next - 1].rank;
    }
    return rank;
}

static Preference preference_of(const Orderer *orderer, const Transition *transition) {
    StateItems items = orderer->automaton->states.items[transition->target].items;
    Preference preference = {NONE, transition->precedence, transition->is_empty, false};
    if (transition->is_empty) {
        preference.rank = orderer->empty_rank[orderer->network->positions.items[items.items->position].name];
        preference.yields = orderer->network->rules->order == ORDER_OF_BISON;
        return preference;
    }
    EACH (item, items) {
        uint32_t rank = rank_of_step(orderer, transition, item->position);
        preference.rank = rank < preference.rank ? rank : preference.rank;
    }
    return preference;
}

static bool comes_before(const Orderer *orderer, Preference a, Preference b) {
    if (a.ends == b.ends)
        return a.rank < b.rank;
    Preference shift = a.ends ? b : a, ending = a.ends ? a : b;
    bool shifts = shift.precedence && ending.precedence && ending.precedence != NO_PRECEDENCE
                      ? prefers_shift(orderer->network->rules->recognizer->spec, shift.precedence, ending.precedence)
                      : ending.yields || shift.rank < ending.rank;
    return shifts == b.ends;
}

static void hand_order_on(Orderer *orderer, const Transition *transition) {
    const LrState *states = orderer->automaton->states.items;
    if (!orderer->item_ranks[transition->target]) {
        StateItems items = states[transition->target].items;
        uint32_t *ranks = orderer->item_ranks[transition->target] = NEW_ARRAY(orderer->arena, uint32_t, items.count);
        for (size_t i = 0; i < items.count; i++)
            ranks[i] = rank_of_step(orderer, transition, items.items[i].position);
    }
    if (!transition->pushed || orderer->item_ranks[transition->pushed])
        return;
    StateItems own = states[orderer->number].items, kept = states[transition->pushed].items;
    uint32_t *ranks = orderer->item_ranks[transition->pushed] = NEW_ARRAY(orderer->arena, uint32_t, kept.count);
    for (size_t i = 0, j = 0; i < own.count && j < kept.count; i++)
        if (own.items[i].position == kept.items[j].position &&
            own.items[i].depth == kept.items[j].depth + transition->pops)
            ranks[j++] = orderer->item_ranks[orderer->number][i];
}

static void order_forks(Orderer *orderer, Transitions row) {
    for (size_t i = 0; i < row.count; i++) {
        hand_order_on(orderer, &row.items[i]);
        for (Transition *later = &row.items[i];
             later > row.items && later[-1].column == later->column &&
             comes_before(orderer, preference_of(orderer, later), preference_of(orderer, later - 1));
             later--) {
            Transition earlier = later[-1];
            later[-1] = *later;
            *later = earlier;
        }
    }
}

static void order_reductions(Orderer *orderer, LrState *state, Preference *preferences) {
    Alphabet *alphabet = orderer->automaton->alphabet;
    Reduction *reductions = state->reductions.items;
    for (size_t i = 0; i < state->reductions.count; i++) {
        Indexes classes =
            set_members(orderer->arena, alphabet, set_intersection(alphabet, reductions[i].lookahead, state->shifted));
        EACH (class_id, classes) {
            const Transition *first = transitions_on(orderer->automaton, state, *class_id).items;
            if (comes_before(orderer, preference_of(orderer, first), preferences[i]))
                draft_add_class(alphabet, *class_id);
        }
        reductions[i].yields = draft_finish(alphabet);
        Reduction reduction = reductions[i];
        Preference preference = preferences[i];
        size_t at = i;
        for (; at && preference.rank < preferences[at - 1].rank; at--) {
            reductions[at] = reductions[at - 1];
            preferences[at] = preferences[at - 1];
        }
        reductions[at] = reduction;
        preferences[at] = preference;
    }
}

// One way on a class, as Bison sees it.
typedef struct {
    uint32_t rank, index; // of a reduction, or past those of a transition in the fork
    uint32_t precedence;
} Rival;

// Bison sets each reduction in turn against the shift, and drops the loser. Without a shift the earliest that is left
// wins.
static uint32_t winner_in_bison(const Orderer *orderer, const LrState *state, const Preference *of_reductions,
                                Transitions fork, uint32_t class_id) {
    VEC(Rival) endings = {0};
    uint32_t count = (uint32_t)state->reductions.count, shift = NONE, first_left = NONE;
    for (uint32_t i = 0; i < count; i++)
        if (set_has(orderer->automaton->alphabet, state->reductions.items[i].lookahead, class_id))
            PUSH(orderer->arena, endings, (Rival){of_reductions[i].rank, i, of_reductions[i].precedence});
    for (uint32_t i = (uint32_t)fork.count; i-- > 0;)
        if (fork.items[i].is_empty)
            PUSH(orderer->arena, endings,
                 (Rival){preference_of(orderer, &fork.items[i]).rank, count + i, fork.items[i].precedence});
        else
            shift = i;
    SORT_UNIQUE(endings);
    EACH (ending, endings) {
        uint32_t of_shift = shift == NONE ? 0 : fork.items[shift].precedence;
        bool is_ranked = of_shift && ending->precedence && ending->precedence != NO_PRECEDENCE;
        const Spec *spec = orderer->network->rules->recognizer->spec;
        bool is_a_tie = is_ranked && of_shift == ending->precedence &&
                        spec->precedences.items[of_shift - 1].associativity == ASSOC_UNSET;
        if (is_ranked && !is_a_tie && prefers_shift(spec, of_shift, ending->precedence))
            continue;
        first_left = first_left == NONE ? ending->index : first_left;
        shift = is_ranked && !is_a_tie ? NONE : shift;
    }
    return shift != NONE ? count + shift : first_left;
}

// Pairs of ways are in order already, so this matters only where there are three or more.
static void put_bisons_choice_first(Orderer *orderer, LrState *state, const Preference *of_reductions) {
    Alphabet *alphabet = orderer->automaton->alphabet;
    Indexes classes = set_members(orderer->arena, alphabet, state->shifted);
    EACH (class_id, classes) {
        Transitions fork = transitions_on(orderer->automaton, state, *class_id);
        if (fork.count == 1 && !set_has(alphabet, state->contested, *class_id))
            continue;
        uint32_t winner = winner_in_bison(orderer, state, of_reductions, fork, *class_id);
        for (uint32_t i = 0; i < state->reductions.count; i++) {
            Reduction *reduction = &state->reductions.items[i];
            if (!set_has(alphabet, reduction->lookahead, *class_id) ||
                set_has(alphabet, reduction->yields, *class_id) == (i != winner))
                continue;
            Indexes yielded = set_members(orderer->arena, alphabet, reduction->yields);
            EACH (other, yielded)
                if (*other != *class_id)
                    draft_add_class(alphabet, *other);
            if (i != winner)
                draft_add_class(alphabet, *class_id);
            reduction->yields = draft_finish(alphabet);
        }
        if (winner > state->reductions.count) {
            Transition first = fork.items[0];
            fork.items[0] = fork.items[winner - state->reductions.count];
            fork.items[winner - state->reductions.count] = first;
        }
    }
}

static void order_state(Orderer *orderer, bool is_prediction_new) {
    Arena *arena = orderer->arena;
    LrState *state = &orderer->automaton->states.items[orderer->number];
    uint32_t **item_ranks = &orderer->item_ranks[orderer->number];
    if (!*item_ranks)
        *item_ranks = NEW_ARRAY(arena, uint32_t, state->items.count);
    Edges items = {0};
    for (uint32_t i = 0; i < state->items.count; i++)
        PUSH(arena, items, (Edge){(*item_ranks)[i], i});
    SORT_UNIQUE(items);
    Preference *of_reductions = NEW_ARRAY(arena, Preference, state->reductions.count);
    for (size_t i = 0; i < state->reductions.count; i++)
        of_reductions[i].rank = NONE;
    orderer->steps.count = 0;
    uint32_t rank = 0;
    EACH (item, items)
        rank_ways(orderer, item->to, &rank, of_reductions);
    order_forks(orderer, state->transitions);
    if (is_prediction_new)
        order_forks(orderer, orderer->automaton->predictions.items[state->prediction].transitions);
    if (state->contested)
        order_reductions(orderer, state, of_reductions);
    if (orderer->network->rules->order == ORDER_OF_BISON)
        put_bisons_choice_first(orderer, state, of_reductions);
}

void order_ways(Arena *arena, Automaton *automaton) {
    const Network *network = automaton->network;
    size_t names = network->rules->names.count, positions = network->positions.count;
    Orderer orderer = {arena,
                       automaton,
                       network,
                       NEW_ARRAY(arena, uint32_t *, automaton->states.count),
                       find_nested_endings(arena, network),
                       .name_visitor = NEW_ARRAY(arena, uint32_t, names),
                       .target_visitor = NEW_ARRAY(arena, uint32_t, positions),
                       .first_step = NEW_ARRAY(arena, uint32_t, positions),
                       .empty_rank = NEW_ARRAY(arena, uint32_t, names)};
    bool *is_ordered = NEW_ARRAY(arena, bool, automaton->predictions.count);
    for (orderer.number = ZG_START_STATE; orderer.number < automaton->states.count; orderer.number++) {
        uint32_t prediction = automaton->states.items[orderer.number].prediction;
        order_state(&orderer, !is_ordered[prediction]);
        is_ordered[prediction] = true;
    }
}
