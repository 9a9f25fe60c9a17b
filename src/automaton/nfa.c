#include "automaton/nfa.h"

#include "base/refine.h"

enum { MOST_PLACES = 6, SPARE_POSITIONS = 200 };

typedef struct {
    uint32_t node;
    Ending so_far;       // with the precedence of the first production to end on the way
    const NfaEdge *edge; // in place of a node, a step that leaves
} Reached;

typedef struct {
    uint32_t label, rank, node;
    Place place;
    uint32_t effect; // of the empty edges before it, until that joins the label
} Exit;

typedef struct {
    Arena *arena, *scratch;
    Network *network;
    const Nfa *nfa;
    Graph edges_of;
    bool joins_nodes; // else each position is one node, and steps may share a label
    bool keeps_order; // the nodes of a position, and so its ways on, are in the order of preference
    int64_t *work_left;
    Interner node_sets, visits;
    uint32_t *visitor; // by node: the last position to reach it with no effect, plus one
    Positions positions;
    Indexes entry_effects; // by position: what all its ways on add first, which the steps into it add instead
    VEC(Reached) reached;
    VEC(Exit) exits;
} Determinizer;

static void add_place(Arena *arena, Position *position, Place place) {
    EACH (known, position->places)
        if (known->production == place.production && known->dot == place.dot)
            return;
    if (position->places.count < MOST_PLACES && place.production != NONE)
        PUSH(arena, position->places, place);
}

static bool is_first_visit(Determinizer *determinizer, uint32_t position, Reached reached) {
    uint32_t effect = reached.so_far.effect;
    if (effect == NONE) {
        *determinizer->work_left = -1;
        return false;
    }
    if (effect
            ? !intern_is_new(&determinizer->visits, (uint32_t[]){position, reached.node, effect}, 3 * sizeof position)
            : determinizer->visitor[reached.node] == position + 1)
        return false;
    if (!effect)
        determinizer->visitor[reached.node] = position + 1;
    *determinizer->work_left -= effect ? 8 : 1;
    return true;
}

static uint32_t label_adding(Determinizer *determinizer, uint32_t number, uint32_t effect) {
    if (!effect)
        return number;
    Label label = *(const Label *)interned(&determinizer->network->labels, number);
    label.effect = effect_sum(determinizer->network->rules->recognizer, label.effect, effect);
    if (label.effect == NONE)
        *determinizer->work_left = -1;
    return intern(&determinizer->network->labels, &label, sizeof label);
}

// An effect that is left to the next step keeps that step from sharing a state with the names that are called there.
// So where all the ways on have the same, it is added on the way in.
static void place_effects(Determinizer *determinizer, uint32_t number) {
    Position *position = &determinizer->positions.items[number];
    uint32_t common = determinizer->exits.count ? determinizer->exits.items->effect : 0;
    EACH (exit, determinizer->exits)
        common = number && exit->effect == common ? common : 0;
    EACH (ending, position->endings)
        common = ending->effect == common ? common : 0;
    PUSH(determinizer->scratch, determinizer->entry_effects, common);
    EACH (ending, position->endings)
        ending->effect = common ? 0 : ending->effect;
    EACH (exit, determinizer->exits) {
        exit->label = label_adding(determinizer, exit->label, common ? 0 : exit->effect);
        exit->effect = 0;
    }
}

static Reached past_edge(const Determinizer *determinizer, Reached from, const NfaEdge *edge) {
    if (edge->label != NONE)
        return (Reached){edge->to, from.so_far, edge};
    Ending further = from.so_far.precedence ? from.so_far : (Ending){0, edge->precedence, .place = edge->place};
    further.effect = effect_sum(determinizer->network->rules->recognizer, from.so_far.effect, edge->effect);
    further.node = edge->node;
    further.rank = edge->rank;
    return (Reached){edge->to, further, NULL};
}

// Follows the empty edges to the next steps and the endings. To keep their order it goes depth first, from a stack.
static void find_exits(Determinizer *determinizer, uint32_t position) {
    InternKey key = determinizer->node_sets.keys.items[position];
    const uint32_t *nodes = key.data;
    bool is_stack = determinizer->keeps_order;
    determinizer->reached.count = determinizer->exits.count = 0;
    for (size_t i = 0, count = key.size / sizeof *nodes; i < count; i++)
        PUSH(determinizer->scratch, determinizer->reached,
             (Reached){nodes[is_stack ? count - 1 - i : i], {.place = NO_PLACE}, NULL});
    uint32_t rank = 0;
    for (size_t next = 0; next < determinizer->reached.count && *determinizer->work_left >= 0;) {
        Reached from = determinizer->reached.items[is_stack ? --determinizer->reached.count : next++];
        if (from.edge) {
            *determinizer->work_left -= 4;
            PUSH(determinizer->scratch, determinizer->exits,
                 (Exit){from.edge->label, rank += is_stack, from.node, from.edge->place, from.so_far.effect});
            continue;
        }
        if (!is_first_visit(determinizer, position, from)) {
            determinizer->network->rules->recognizer->drops_trees |= from.so_far.node != 0;
            continue;
        }
        if (from.node == NFA_END) {
            from.so_far.rank = is_stack ? ++rank : from.so_far.rank;
            PUSH(determinizer->scratch, determinizer->positions.items[position].endings, from.so_far);
        }
        const uint32_t *first = &determinizer->edges_of.first[from.node];
        for (uint32_t i = 0; i < first[1] - first[0]; i++) {
            uint32_t edge = determinizer->edges_of.targets[is_stack ? first[1] - 1 - i : first[0] + i];
            PUSH(determinizer->scratch, determinizer->reached,
                 past_edge(determinizer, from, &determinizer->nfa->edges.items[edge]));
        }
    }
    place_effects(determinizer, position);
    SORT_UNIQUE(determinizer->exits);
    if (!is_stack)
        SORT_UNIQUE(determinizer->positions.items[position].endings);
}

static uint32_t position_for(Determinizer *determinizer, Indexes nodes) {
    uint32_t position = intern(&determinizer->node_sets, nodes.items, nodes.count * sizeof(uint32_t));
    if (position == determinizer->positions.count)
        PUSH(determinizer->scratch, determinizer->positions, (Position){0});
    return position;
}

static bool has_node(Indexes nodes, uint32_t node) {
    EACH (known, nodes)
        if (*known == node)
            return true;
    return false;
}

static int compare_ranks(const void *left, const void *right) {
    return compare_uint32(&((const Step *)left)->rank, &((const Step *)right)->rank);
}

// Sorts the steps, and numbers them and the endings without gaps, so that positions which do the same look the same.
static void renumber_ranks(Position *position) {
    sort_array(position->steps.items, position->steps.count, sizeof(Step), compare_ranks);
    Step *step = position->steps.items, *last_step = step ? step + position->steps.count : NULL;
    uint32_t rank = 0;
    EACH (ending, position->endings) {
        for (; step != last_step && step->rank < ending->rank; step++)
            step->rank = rank++;
        ending->rank = rank++;
    }
    for (; step != last_step; step++)
        step->rank = rank++;
}

static void add_steps(Determinizer *determinizer, uint32_t position, Indexes *nodes) {
    const Exit *exits = determinizer->exits.items;
    for (size_t first = 0, end; first < determinizer->exits.count; first = end) {
        nodes->count = 0;
        for (end = first; end < determinizer->exits.count && exits[end].label == exits[first].label &&
                          (determinizer->joins_nodes || exits[end].node == exits[first].node);
             end++)
            if (determinizer->keeps_order ? !has_node(*nodes, exits[end].node)
                                          : end == first || exits[end].node != exits[end - 1].node)
                PUSH(determinizer->scratch, *nodes, exits[end].node);
        uint32_t target = position_for(determinizer, *nodes);
        PUSH(determinizer->scratch, determinizer->positions.items[position].steps,
             (Step){exits[first].label, target, exits[first].place, exits[first].rank});
        for (size_t i = first; i < end && i < first + MOST_PLACES; i++)
            add_place(determinizer->scratch, &determinizer->positions.items[target], exits[i].place);
    }
}

// False if there would be far more positions than nodes.
static bool find_positions(Determinizer *determinizer) {
    Arena *scratch = determinizer->scratch;
    Indexes nodes = {0};
    determinizer->node_sets = determinizer->visits = (Interner){.arena = scratch};
    determinizer->visitor = NEW_ARRAY(scratch, uint32_t, determinizer->nfa->node_count);
    determinizer->positions = (Positions){0};
    determinizer->entry_effects.count = 0;
    PUSH(scratch, nodes, NFA_START);
    position_for(determinizer, nodes);
    for (uint32_t next = 0; next < determinizer->positions.count && *determinizer->work_left >= 0; next++) {
        if (determinizer->positions.count > 4 * (size_t)determinizer->nfa->node_count + SPARE_POSITIONS)
            return false;
        find_exits(determinizer, next);
        add_steps(determinizer, next, &nodes);
        if (determinizer->keeps_order)
            renumber_ranks(&determinizer->positions.items[next]);
    }
    EACH (position, determinizer->positions)
        EACH (step, position->steps)
            if (*determinizer->work_left >= 0)
                step->label = label_adding(determinizer, step->label, determinizer->entry_effects.items[step->target]);
    return true;
}

static Positions minimized(Arena *arena, Arena *scratch, Positions positions) {
    uint32_t *group_of = NEW_ARRAY(scratch, uint32_t, positions.count);
    Interner endings = {.arena = scratch}, ranked_labels = endings;
    Edges key = {0};
    Arcs arcs = {0};
    for (uint32_t i = 0; i < positions.count; i++) {
        key.count = 0;
        EACH (ending, positions.items[i].endings) {
            PUSH(scratch, key, (Edge){ending->effect, ending->precedence});
            PUSH(scratch, key, (Edge){ending->node, ending->rank});
        }
        group_of[i] = intern(&endings, key.items, key.count * sizeof(Edge));
        EACH (step, positions.items[i].steps)
            PUSH(scratch, arcs,
                 (Arc){i, intern(&ranked_labels, &(Edge){step->label, step->rank}, sizeof(Edge)), step->target});
    }
    size_t count = refine_groups(group_of, positions.count, arcs);
    Positions few = {NEW_ARRAY(arena, Position, count), 0, count};
    for (uint32_t i = 0; i < positions.count; i++) {
        Position *merged = &few.items[group_of[i]];
        EACH (place, positions.items[i].places)
            add_place(arena, merged, *place);
        if (group_of[i] < few.count)
            continue;
        few.count++;
        EACH (ending, positions.items[i].endings)
            PUSH(arena, merged->endings, *ending);
        EACH (step, positions.items[i].steps)
            PUSH(arena, merged->steps, (Step){step->label, group_of[step->target], step->place, step->rank});
    }
    return few;
}

Positions nfa_to_positions(Arena *arena, Network *network, const Nfa *nfa, int64_t *work_left) {
    Arena scratch = {0};
    Edges sources = {0};
    for (uint32_t i = 0; i < nfa->edges.count; i++)
        PUSH(&scratch, sources, (Edge){nfa->edges.items[i].from, i});
    Determinizer determinizer = {.arena = arena,
                                 .scratch = &scratch,
                                 .network = network,
                                 .nfa = nfa,
                                 .edges_of = graph_from_edges(&scratch, nfa->node_count, sources),
                                 .joins_nodes = true,
                                 .keeps_order = network->rules->order == ORDER_OF_ALTERNATIVES};
    // Joining nodes gets half of the work, so that it can't use up what the other way needs.
    int64_t share = *work_left / 2;
    *work_left -= share;
    determinizer.work_left = &share;
    bool is_done = find_positions(&determinizer) && share >= 0;
    *work_left += share > 0 ? share : 0;
    if (!is_done) {
        determinizer.joins_nodes = false;
        determinizer.work_left = work_left;
        is_done = find_positions(&determinizer) && *work_left >= 0;
    }
    Positions positions = is_done ? minimized(arena, &scratch, determinizer.positions) : (Positions){0};
    arena_free(&scratch);
    return positions;
}
