#include "tables/automaton.h"

#include "runtime/stream/stream.h"

enum { MOST_STATES = 4000, MOST_MOVES = 300000, MOST_WORK = 4000000, FEW_STATES = 200, MOST_WAITING = 100 };

// An edge that needs one more name, as in the general path, and what it adds.
typedef struct {
    StackEdge edge;
    uint32_t goal, effect;
    bool needs_values; // a scope or a number field was passed on the way
} Waiting;

// All that can follow from a node before the next symbol.
typedef struct {
    VEC(Waiting) waiting;
    uint32_t ending; // the classes on which all of the node is complete
    bool ends_input, ending_needs_values;
} Outlook;

typedef struct {
    Indexes below;   // as a stack symbol: what can be under it
    Indexes resumed; // as a stack symbol: the states that popping it leads to
    Indexes actions; // its distinct ones
} Usage;

typedef struct {
    Arena *arena;
    Recognizer *recognizer;
    const Cnf *cnf;
    const zg_rules *rules;
    Automaton *automaton;
    bool only_nesting, hit_a_limit;
    size_t most_states;
    Interner state_of_node, facts, looked_at;
    Indexes lookaheads; // by entry of looked_at
    VEC(Usage) usage;
    Edges visits; // a state, and the top of the stack
} Builder;

static bool can_start(const Builder *builder, uint32_t name, uint32_t goal) {
    return zg_can_start(&builder->recognizer->grammar.stream, name, goal);
}

typedef struct {
    StackEdge edge;
    uint32_t needs_values;
} Reached;

static void reach_edges(Builder *builder, Interner *reached, uint32_t node, bool needs_values) {
    StackEdges edges = stacks_edges(&builder->automaton->stacks, node);
    EACH (edge, edges)
        intern(reached, &(Reached){*edge, needs_values}, sizeof(Reached));
}

static void climb(Builder *builder, Interner *reached, Reached from, Outlook *outlook) {
    const zg_rules *rules = builder->rules;
    for (size_t i = rules->left_start[from.edge.name]; i < rules->left_start[from.edge.name + 1]; i++) {
        const zg_rule *rule = &rules->rules[rules->by_left[i]];
        StackEdge edge = {from.edge.goal, rule->head, from.edge.parent};
        builder->automaton->stacks.work++;
        if (!can_start(builder, rule->head, edge.goal))
            continue;
        if (rule->kind == ZG_SCOPE)
            intern(reached, &(Reached){edge, true}, sizeof(Reached));
        else
            PUSH(reached->arena, outlook->waiting,
                 (Waiting){edge, rule->right, rule->effect, from.needs_values || rule->kind != ZG_BINARY});
    }
}

static Outlook outlook_of(Builder *builder, Arena *scratch, uint32_t node) {
    Stacks *stacks = &builder->automaton->stacks;
    Alphabet *alphabet = builder->recognizer->alphabet;
    Outlook outlook = {0};
    Interner reached = {.arena = scratch};
    reach_edges(builder, &reached, node, false);
    for (uint32_t next = 0; next < reached.keys.count; next++) {
        Reached from = *(const Reached *)interned(&reached, next);
        if (from.edge.name > stacks->nothing) {
            StackEdge bottom = {stacks->nothing, stacks->nothing, BOTTOM};
            PUSH(scratch, outlook.waiting, (Waiting){bottom, builder->rules->start, 0, false});
        } else if (leads_to_node(stacks, from.edge)) {
            if (from.edge.name == from.edge.goal)
                reach_edges(builder, &reached, from.edge.parent, from.needs_values);
            climb(builder, &reached, from, &outlook);
        } else {
            outlook.ends_input = from.edge.parent == BOTTOM;
            outlook.ending_needs_values |= from.needs_values;
            if (outlook.ends_input)
                draft_add_class(alphabet, ZG_END);
            outlook.ending = outlook.ends_input ? draft_finish(alphabet) : from.edge.parent;
        }
    }
    return outlook;
}

// The node that stands for a pushed one. It keeps only the classes that can come next there.
static uint32_t stand_in_for(Builder *builder, Arena *scratch, uint32_t node) {
    Stacks *stacks = &builder->automaton->stacks;
    uint32_t entry = intern(&builder->looked_at, &node, sizeof node);
    if (entry == builder->lookaheads.count) {
        Alphabet *alphabet = builder->recognizer->alphabet;
        Outlook outlook = outlook_of(builder, scratch, node);
        draft_add_set(alphabet, outlook.ending);
        EACH (waiting, outlook.waiting)
            draft_add_set(alphabet, builder->rules->names[waiting->goal].first);
        PUSH(builder->arena, builder->lookaheads, draft_finish(alphabet));
    }
    return stacks_node(
        stacks, (StackEdges){&(StackEdge){stacks->nothing, stacks->nothing, builder->lookaheads.items[entry]}, 1, 1});
}

static zg_action leave(Builder *builder, LeaveCause cause, uint32_t name) {
    builder->automaton->is_complete = false;
    builder->hit_a_limit |= cause == LEAVE_SIZE;
    return (zg_action){ZG_LEAVE, name < builder->rules->name_count ? name : builder->rules->start, cause, 0};
}

// A shift to the node's state, if there is one or room for one.
static zg_action go_to(Builder *builder, Arena *scratch, uint32_t node) {
    Automaton *automaton = builder->automaton;
    uint32_t state = intern_find(&builder->state_of_node, &node, sizeof node);
    if (state != NONE)
        return (zg_action){ZG_SHIFT, state, 0, 0};
    Indexes nodes = stacks_below(&automaton->stacks, scratch, node);
    if (!nodes.count || (automaton->states.count &&
                         (automaton->states.count >= builder->most_states || automaton->stacks.work > MOST_WORK)))
        return leave(builder, LEAVE_SIZE, stacks_edges(&automaton->stacks, node).items[0].goal);
    uint32_t runaway = stacks_runaway(&automaton->stacks, scratch, nodes);
    if (runaway != NONE)
        return leave(builder, LEAVE_NESTING, runaway);
    PUSH(builder->arena, automaton->states, (AutomatonState){.node = node});
    PUSH(builder->arena, builder->usage, (Usage){0});
    return (zg_action){ZG_SHIFT, intern(&builder->state_of_node, &node, sizeof node), 0, 0};
}

static zg_action push_or_shift(Builder *builder, Arena *scratch, uint32_t node) {
    Stacks *stacks = &builder->automaton->stacks;
    Indexes nodes = stacks_below(stacks, scratch, node);
    uint32_t cut = stacks_cut(stacks, nodes, builder->only_nesting);
    if (cut == NONE)
        return go_to(builder, scratch, node);
    zg_action pushed = go_to(builder, scratch, cut);
    if (pushed.kind == ZG_LEAVE)
        return pushed;
    zg_action top =
        go_to(builder, scratch, stacks_replace(stacks, scratch, nodes, cut, stand_in_for(builder, scratch, cut)));
    return top.kind == ZG_LEAVE ? top : (zg_action){ZG_PUSH, top.target, pushed.target, 0};
}

// The automaton keeps one total for all its stacks, which no scope or period may touch.
static bool is_plain_effect(const Builder *builder, uint32_t effect) {
    const zg_counters *counters = &builder->recognizer->grammar.counters;
    const int64_t *value = interned(&builder->recognizer->effects, effect);
    for (size_t i = 0; i < counters->count; i++)
        if (counters->scope[i] && value[i])
            return false;
    return !counters->has_periods || !value[counters->count];
}

// The totals go on the top edge when the general path takes over, so that edge must not be one that a field scales.
static bool starts_field(const Builder *builder, uint32_t name, uint32_t goal) {
    const zg_rules *rules = builder->rules;
    for (size_t i = rules->left_start[name]; i < rules->left_start[name + 1]; i++) {
        const zg_rule *rule = &rules->rules[rules->by_left[i]];
        if ((rule->kind == ZG_DECIMAL || rule->kind == ZG_HEX) && can_start(builder, rule->head, goal))
            return true;
    }
    return false;
}

static zg_action shift(Builder *builder, Arena *scratch, const Waiting *waiting, size_t count, uint32_t class_id) {
    const zg_rules *rules = builder->rules;
    Stacks *stacks = &builder->automaton->stacks;
    StackEdges next = {0};
    uint32_t effect = NONE;
    for (size_t first = 0, end; first < count; first = end) {
        uint32_t goal = waiting[first].goal;
        StackEdges edges = {0};
        for (end = first; end < count && waiting[end].goal == goal; end++) {
            if (waiting[end].effect != waiting[first].effect)
                return leave(builder, LEAVE_EFFECTS, waiting[end].edge.name);
            PUSH(scratch, edges, waiting[end].edge);
        }
        uint32_t node = stacks_node(stacks, edges);
        for (size_t i = rules->class_start[class_id]; i < rules->class_start[class_id + 1]; i++, stacks->work++) {
            const zg_rule *rule = &rules->rules[rules->by_class[i]];
            if (!can_start(builder, rule->head, goal))
                continue;
            if (starts_field(builder, rule->head, goal))
                return leave(builder, LEAVE_SCOPE, rule->head);
            uint32_t sum = effect_sum(builder->recognizer, waiting[first].effect, rule->effect);
            if (sum == NONE || (effect != NONE && sum != effect))
                return leave(builder, LEAVE_EFFECTS, rule->head);
            if (!is_plain_effect(builder, sum))
                return leave(builder, builder->recognizer->grammar.counters.has_scopes ? LEAVE_SCOPE : LEAVE_EFFECTS,
                             rule->head);
            effect = sum;
            PUSH(scratch, next, (StackEdge){goal, rule->head, node});
        }
    }
    zg_action action = push_or_shift(builder, scratch, stacks_node(stacks, next));
    action.effect = action.kind == ZG_LEAVE ? 0 : effect;
    return action;
}

static int compare_goals(const void *left, const void *right) {
    const Waiting *a = left, *b = right;
    const uint32_t x[] = {a->goal, a->edge.goal, a->edge.name, a->effect},
                   y[] = {b->goal, b->edge.goal, b->edge.name, b->effect};
    size_t i = 0;
    while (i + 1 < LENGTH_OF(x) && x[i] == y[i])
        i++;
    return compare_uint32(&x[i], &y[i]);
}

// False when no stack can go on with the class.
static bool action_for(Builder *builder, Arena *scratch, uint32_t state, const Outlook *outlook, uint32_t class_id,
                       zg_action *action) {
    const Alphabet *alphabet = builder->recognizer->alphabet;
    Waiting chosen[MOST_WAITING];
    size_t count = 0;
    bool ends = set_has(alphabet, outlook->ending, class_id);
    builder->automaton->stacks.work += outlook->waiting.count / 8;
    EACH (waiting, outlook->waiting) {
        if (!set_has(alphabet, builder->rules->names[waiting->goal].first, class_id))
            continue;
        bool is_long = builder->cnf->names.items[waiting->goal].in_long_repeat &&
                       waiting->edge.name != builder->automaton->stacks.nothing;
        if (waiting->needs_values || is_long || count == MOST_WAITING || builder->automaton->stacks.work > MOST_WORK) {
            *action = leave(builder,
                            waiting->needs_values ? LEAVE_SCOPE
                            : is_long             ? LEAVE_LONG_REPEAT
                                                  : LEAVE_SIZE,
                            waiting->edge.name);
            return true;
        }
        chosen[count++] = *waiting;
    }
    if (ends && outlook->ending_needs_values)
        *action = leave(builder, LEAVE_SCOPE, NONE);
    else if (ends)
        *action = (zg_action){outlook->ends_input ? ZG_FINISH : count ? ZG_MERGE : ZG_RETURN, count ? state : 0, 0, 0};
    else if (count)
        *action = shift(builder, scratch, chosen, count, class_id);
    return ends || count;
}

static void find_moves(Builder *builder, uint32_t state) {
    Arena scratch = {0};
    Automaton *automaton = builder->automaton;
    uint32_t class_count = builder->recognizer->alphabet->class_count,
             *moves = NEW_ARRAY(builder->arena, uint32_t, class_count);
    Outlook outlook = outlook_of(builder, &scratch, automaton->states.items[state].node);
    sort_array(outlook.waiting.items, outlook.waiting.count, sizeof(Waiting), compare_goals);
    Interner distinct = {.arena = &scratch};
    for (uint32_t class_id = ZG_END; class_id < class_count; class_id++) {
        zg_action action;
        if (!action_for(builder, &scratch, state, &outlook, class_id, &action))
            continue;
        uint32_t number = intern(&automaton->actions, &action, sizeof action);
        moves[class_id] = number + 1;
        if (intern_is_new(&distinct, &number, sizeof number))
            PUSH(builder->arena, builder->usage.items[state].actions, number);
    }
    automaton->states.items[state].moves = moves;
    arena_free(&scratch);
}

// Which stack symbols each state can meet is worked out along the way, since only those need a merge.
typedef enum { FACT_TOP, FACT_BELOW, FACT_RESUMED } Fact;

static bool is_news(Builder *builder, Fact fact, uint32_t subject, uint32_t object) {
    builder->automaton->stacks.work++;
    return intern_is_new(&builder->facts, (uint32_t[]){fact, subject, object}, 3 * sizeof subject);
}

static void visit(Builder *builder, uint32_t state, uint32_t top) {
    if (is_news(builder, FACT_TOP, state, top))
        PUSH(builder->arena, builder->visits, (Edge){state, top});
}

static void note_push(Builder *builder, uint32_t pushed, uint32_t under) {
    Usage *usage = &builder->usage.items[pushed];
    if (!is_news(builder, FACT_BELOW, pushed, under))
        return;
    PUSH(builder->arena, usage->below, under);
    EACH (state, usage->resumed)
        visit(builder, *state, under);
}

static void note_pop(Builder *builder, uint32_t popped, uint32_t state) {
    Usage *usage = &builder->usage.items[popped];
    if (!is_news(builder, FACT_RESUMED, popped, state))
        return;
    PUSH(builder->arena, usage->resumed, state);
    EACH (under, usage->below)
        visit(builder, state, *under);
}

static void merge(Builder *builder, uint32_t state, uint32_t popped) {
    Arena scratch = {0};
    Automaton *automaton = builder->automaton;
    Indexes nodes = stacks_below(&automaton->stacks, &scratch, automaton->states.items[state].node);
    zg_action merged =
        go_to(builder, &scratch,
              stacks_replace(&automaton->stacks, &scratch, nodes, NONE, automaton->states.items[popped].node));
    arena_free(&scratch);
    if (merged.kind == ZG_LEAVE)
        return;
    PUSH(builder->arena, automaton->states.items[state].merges, (zg_merge){popped, merged.target});
    note_pop(builder, popped, merged.target);
}

static void follow_moves(Builder *builder, uint32_t state, uint32_t top) {
    if (!builder->automaton->states.items[state].moves)
        find_moves(builder, state);
    Indexes actions = builder->usage.items[state].actions;
    EACH (number, actions) {
        const zg_action *action = interned(&builder->automaton->actions, *number);
        if (action->kind == ZG_SHIFT) {
            visit(builder, action->target, top);
        } else if (action->kind == ZG_PUSH) {
            visit(builder, action->target, action->pushed);
            note_push(builder, action->pushed, top);
        } else if (action->kind == ZG_RETURN) {
            note_pop(builder, top, top);
        } else if (action->kind == ZG_MERGE) {
            merge(builder, state, top);
        }
    }
}

static const bool *nesting_names(Arena *arena, const Cnf *cnf) {
    enum { LEFT = 1, RIGHT = 2 };
    Components cycles = graph_components(arena, cnf_name_graph(arena, cnf));
    uint8_t *sides = NEW_ARRAY(arena, uint8_t, cycles.count);
    EACH (rule, cnf->rules) {
        uint32_t cycle = cycles.of[rule->head];
        if (rule->kind != CNF_TERMINAL && cycles.of[rule->left] == cycle)
            sides[cycle] |= LEFT;
        if (rule->right != NONE && cycles.of[rule->right] == cycle)
            sides[cycle] |= RIGHT;
    }
    bool *nests = NEW_ARRAY(arena, bool, cnf->names.count);
    for (size_t name = 0; name < cnf->names.count; name++)
        nests[name] = sides[cycles.of[name]] == (LEFT | RIGHT);
    return nests;
}

typedef struct {
    bool only_nesting, takes_limits;
    size_t most_states;
} Attempt;

// Null if it passes a limit, unless the attempt takes that.
static const Automaton *explore(Arena *arena, Recognizer *recognizer, const Cnf *cnf, Attempt attempt) {
    const zg_stream_tables *tables = &recognizer->grammar.stream;
    Interner empty = {.arena = arena};
    Automaton *automaton = NEW(arena, Automaton);
    uint32_t nothing = tables->rules.name_count;
    *automaton =
        (Automaton){{arena, tables->goals, nothing, nesting_names(arena, cnf), empty, empty, {0}, 0}, {0}, empty, true};
    size_t room = tables->corners ? MOST_MOVES / recognizer->alphabet->class_count : 0;
    Builder builder = {.arena = arena,
                       .recognizer = recognizer,
                       .cnf = cnf,
                       .rules = &tables->rules,
                       .automaton = automaton,
                       .only_nesting = attempt.only_nesting,
                       .most_states = room < attempt.most_states ? room : attempt.most_states,
                       .state_of_node = empty,
                       .facts = empty,
                       .looked_at = empty};
    go_to(&builder, arena,
          stacks_node(&automaton->stacks, (StackEdges){&(StackEdge){nothing, nothing + 1, BOTTOM}, 1, 1}));
    visit(&builder, 0, 0);
    for (size_t next = 0; next < builder.visits.count; next++) {
        if (automaton->stacks.work > MOST_WORK)
            leave(&builder, LEAVE_SIZE, NONE);
        else
            follow_moves(&builder, builder.visits.items[next].from, builder.visits.items[next].to);
        if (builder.hit_a_limit && !attempt.takes_limits)
            return NULL;
    }
    for (uint32_t state = 0; state < automaton->states.count; state++)
        if (!automaton->states.items[state].moves)
            find_moves(&builder, state);
    return automaton;
}

// Pushing only for true nesting gives the faster automaton, and pushing whatever is shared gives the smaller. One
// that is cut short is soon left for good, so it need not be large.
const Automaton *automaton_of(Recognizer *recognizer, const Cnf *streaming) {
    static const Attempt attempts[] = {
        {true, false, MOST_STATES}, {false, false, MOST_STATES}, {true, true, FEW_STATES}};
    for (const Attempt *attempt = attempts;; attempt++) {
        Arena *arena = NEW(recognizer->arena, Arena);
        const Automaton *automaton = explore(arena, recognizer, streaming, *attempt);
        if (automaton) {
            const Automaton *small = automaton_minimized(arena, automaton, recognizer->alphabet->class_count);
            arena_adopt(recognizer->arena, arena);
            return small;
        }
        arena_free(arena);
    }
}
