// Writes each called name out as an automaton, with all that it does not call inside.
#include "automaton/nfa.h"
#include "automaton/roles.h"
#include "base/ways.h"

// How many positions the copies of one shared name may add. Without a lexer, inlining also spares conflicts.
enum { COPIES_WITH_TOKENS = 16, COPIES_WITH_CHARACTERS = 3000, MOST_COPIES = 30000 };
// Trying a name for sharing may take this much, and all of them together that much. Small ones are always tried.
enum { WORK_TO_SHARE = 2000000, WORK_FOR_ALL_SHARED = 10000000, WORK_FOR_A_SMALL_NAME = 4000, MOST_WORK = 100000000 };

// A name to be written out between two nodes.
typedef struct {
    uint32_t name, entry, exit;
    uint32_t after; // where it goes on from the exit, if that is a node of its own
} Instance;

typedef struct {
    Arena *arena;
    Rules *rules;
    Network *network;
    Roles roles;
    Positions *shared; // by name
    int64_t work_left, work_to_share, copies_left;
    bool makes_loops;
} Builder;

typedef struct {
    Builder *builder;
    Nfa nfa;
    bool calls_brackets;
    uint32_t looping_name, operand; // a last part with this name goes to that node, and is no call
    Interner known;                 // pairs of a name and where it goes on
    Indexes entry_of;               // by pair
    VEC(Instance) pending;
} Writer;

static uint32_t new_node(Writer *writer) {
    return writer->nfa.node_count++;
}

static void add_edge(Writer *writer, NfaEdge edge) {
    writer->builder->work_left -= 4;
    PUSH(writer->nfa.arena, writer->nfa.edges, edge);
}

static void add_empty(Writer *writer, uint32_t from, uint32_t to, uint32_t effect) {
    add_edge(writer, (NfaEdge){from, to, NONE, effect, .place = NO_PLACE});
}

static void add_ending(Writer *writer, uint32_t from, uint32_t to, Ending ending) {
    add_edge(writer, (NfaEdge){from, to, NONE, ending.effect, ending.precedence,
                               ending.precedence ? ending.place : NO_PLACE, ending.node, ending.rank});
}

static void add_step(Writer *writer, uint32_t from, uint32_t to, Label label, Place place) {
    add_edge(writer,
             (NfaEdge){from, to, intern(&writer->builder->network->labels, &label, sizeof label), .place = place});
}

static bool starts_with(const Alternative *alternative, uint32_t name) {
    return alternative->parts.count && alternative->parts.items[0].label.name == name;
}

// Where a rule of the user's derives nothing, Bison would reduce by its empty alternative first, and so goes by that
// precedence even if there is none. A list is different: its conflicts come after that reduction.
static uint32_t precedence_of_nothing(const Rules *rules, uint32_t number) {
    const Name *name = &rules->names.items[number];
    const Spec *spec = rules->recognizer->spec;
    uint32_t precedence = spec->precedences.count && name->nonterminal < spec->rules.count ? NO_PRECEDENCE : 0;
    for (size_t i = 0; precedence && i < name->alternatives.count; i++) {
        const Alternative *alternative = &name->alternatives.items[i];
        if (starts_with(alternative, number))
            precedence = 0;
        else if (!alternative->parts.count && alternative->precedence)
            precedence = alternative->precedence;
    }
    return precedence;
}

static bool note_entry(Writer *writer, uint32_t name, uint32_t to, uint32_t entry) {
    bool is_new = intern_is_new(&writer->known, (uint32_t[]){name, to}, 2 * sizeof name);
    if (is_new)
        PUSH(writer->nfa.arena, writer->entry_of, entry);
    return is_new;
}

// The node from which the name is read, to go on at `to`. Asking twice gives the same, so last parts become loops.
// A name that starts with itself loops at its exit, which it then needs for itself.
static uint32_t entry_for(Writer *writer, uint32_t name, uint32_t to) {
    if (!note_entry(writer, name, to, writer->nfa.node_count))
        return writer->entry_of.items[intern_find(&writer->known, (uint32_t[]){name, to}, 2 * sizeof name)];
    Instance instance = {name, new_node(writer), to, to};
    EACH (alternative, writer->builder->rules->names.items[name].alternatives)
        if (starts_with(alternative, name) && instance.exit == to) {
            instance.exit = new_node(writer);
            note_entry(writer, name, instance.exit, instance.entry);
        }
    PUSH(writer->nfa.arena, writer->pending, instance);
    return instance.entry;
}

static void copy_shared(Writer *writer, Positions positions, uint32_t from, uint32_t to) {
    uint32_t first = writer->nfa.node_count;
    writer->nfa.node_count += (uint32_t)positions.count;
    add_empty(writer, from, first, 0);
    for (uint32_t i = 0; i < positions.count; i++) {
        const Position *position = &positions.items[i];
        size_t steps = 0, endings = 0;
        while (steps < position->steps.count || endings < position->endings.count)
            if (endings == position->endings.count ||
                (steps < position->steps.count &&
                 position->steps.items[steps].rank <= position->endings.items[endings].rank)) {
                const Step *step = &position->steps.items[steps++];
                add_edge(writer, (NfaEdge){first + i, first + step->target, step->label, .place = step->place});
            } else {
                Ending ending = position->endings.items[endings++];
                ending.rank = 0;
                add_ending(writer, first + i, to, ending);
            }
    }
}

// Whether the part leads back into the cycle of the name that is being written out.
static bool loops(const Writer *writer, uint32_t head, uint32_t name, uint32_t to) {
    const Roles *roles = &writer->builder->roles;
    if (name == NONE || roles->of[name] == ROLE_CALLED)
        return name != NONE && name == writer->looping_name && to == NFA_END;
    return roles->cycles.of[name] == roles->cycles.of[head];
}

static void write_name(Writer *writer, uint32_t head, const Part *part, uint32_t from, uint32_t to) {
    const Builder *builder = writer->builder;
    uint32_t name = part->label.name;
    Role role = builder->roles.of[name];
    if (loops(writer, head, name, to)) {
        add_empty(writer, from, role == ROLE_CALLED ? writer->operand : entry_for(writer, name, to), 0);
    } else if (role == ROLE_CALLED || (role == ROLE_BRACKETS && writer->calls_brackets)) {
        add_step(writer, from, to, part->label, part->place);
        EACH (effect, builder->rules->names.items[name].empty_effects)
            add_ending(writer, from, to,
                       (Ending){*effect, precedence_of_nothing(builder->rules, name), .place = NO_PLACE});
    } else if (role == ROLE_SHARED) {
        copy_shared(writer, builder->shared[name], from, to);
    } else {
        add_empty(writer, from, entry_for(writer, name, to), 0);
    }
}

// The effect joins a last step that reads a symbol, and goes before a last part that loops. Else it follows.
static void write_parts(Writer *writer, uint32_t head, const Alternative *alternative, size_t first, uint32_t from,
                        uint32_t to) {
    size_t count = alternative->parts.count;
    bool has_own_reduction = writer->builder->rules->names.items[head].is_never_skipped;
    if (first == count) {
        uint32_t precedence = count               ? 0
                              : has_own_reduction ? alternative->precedence
                                                  : precedence_of_nothing(writer->builder->rules, head);
        add_ending(writer, from, to,
                   (Ending){alternative->effect, precedence, NO_PLACE, alternative->node,
                            has_own_reduction ? alternative->rank : 0});
        return;
    }
    for (size_t i = first; i < count; i++) {
        Part part = alternative->parts.items[i];
        bool is_last = i + 1 == count, is_loop = is_last && loops(writer, head, part.label.name, to);
        uint32_t effect = is_last ? alternative->effect : 0, precedence = is_last ? alternative->precedence : 0;
        if (part.label.name == NONE) {
            part.label.effect = effect;
            effect = 0;
        } else if (is_loop) {
            uint32_t before = from;
            add_empty(writer, before, from = new_node(writer), effect);
            effect = precedence = 0;
        }
        uint32_t next = is_last && !effect && !precedence && !has_own_reduction ? to : new_node(writer);
        if (part.label.name == NONE)
            add_step(writer, from, next, part.label, part.place);
        else
            write_name(writer, head, &part, from, next);
        if (is_last && next != to)
            add_ending(
                writer, next, to,
                (Ending){effect, precedence, part.place, alternative->node, has_own_reduction ? alternative->rank : 0});
        from = next;
    }
}

// In a sized item each symbol adds the effect, and each call adds it for its length.
static void count_lengths(Builder *builder, Positions *positions, uint32_t effect) {
    EACH (position, *positions)
        EACH (step, position->steps) {
            Label label = *label_of(builder->network, step);
            uint32_t *sum = label.name == NONE ? &label.effect : &label.digit_effect;
            label.digit = label.name == NONE ? label.digit : ZG_OFFSET_DIGIT;
            *sum = effect_sum(builder->rules->recognizer, *sum, effect);
            if (*sum == NONE) {
                *positions = (Positions){0};
                return;
            }
            step->label = intern(&builder->network->labels, &label, sizeof label);
        }
}

static Positions finish(Writer *writer, uint32_t name) {
    Builder *builder = writer->builder;
    while (writer->pending.count && builder->work_left >= 0) {
        Instance instance = writer->pending.items[--writer->pending.count];
        EACH (alternative, builder->rules->names.items[instance.name].alternatives) {
            bool is_loop = starts_with(alternative, instance.name);
            write_parts(writer, instance.name, alternative, is_loop, is_loop ? instance.exit : instance.entry,
                        instance.exit);
        }
        if (instance.exit != instance.after)
            add_empty(writer, instance.exit, instance.after, 0);
    }
    Positions positions = nfa_to_positions(builder->arena, builder->network, &writer->nfa, &builder->work_left);
    arena_free(writer->nfa.arena);
    if (builder->rules->names.items[name].length_effect)
        count_lengths(builder, &positions, builder->rules->names.items[name].length_effect);
    return positions;
}

static Writer writer_for(Builder *builder, Arena *scratch) {
    return (Writer){builder, {scratch, NFA_END + 1, {0}}, .looping_name = NONE, .known = {.arena = scratch}};
}

// A shared name that is too large to copy is called instead.
static void share(Builder *builder, uint32_t name) {
    Arena scratch = {0};
    Writer writer = writer_for(builder, &scratch);
    int64_t granted = builder->work_to_share < WORK_TO_SHARE ? builder->work_to_share : WORK_TO_SHARE;
    builder->work_left = granted = granted > WORK_FOR_A_SMALL_NAME ? granted : WORK_FOR_A_SMALL_NAME;
    writer.calls_brackets = true;
    add_empty(&writer, NFA_START, entry_for(&writer, name, NFA_END), 0);
    Positions positions = builder->shared[name] = finish(&writer, name);
    builder->work_to_share -= granted - builder->work_left;
    // Its first and last positions mostly fall together with its user's.
    int64_t copies = ((int64_t)positions.count - 2) * (builder->roles.uses[name] - 1);
    bool has_tokens = builder->rules->recognizer->spec->input == INPUT_TOKENS;
    size_t steps = 0;
    EACH (position, positions)
        steps += position->steps.count;
    copies += (int64_t)(steps / 8) * (builder->roles.uses[name] - 1);
    if (!positions.count || copies > (has_tokens ? COPIES_WITH_TOKENS : COPIES_WITH_CHARACTERS) ||
        copies > builder->copies_left)
        builder->roles.of[name] = ROLE_CALLED;
    else if (copies > 0)
        builder->copies_left -= copies;
}

// With `loops`, a name that ends with itself goes back to an operand there: to any alternative that does not start
// with it. That is the same language, with no deep stack for a list and no ambiguity for E : E '+' E.
static Positions write_called(Builder *builder, uint32_t name, bool loops) {
    Arena scratch = {0};
    Writer writer = writer_for(builder, &scratch);
    writer.looping_name = loops ? name : NONE;
    writer.operand = new_node(&writer);
    add_empty(&writer, NFA_START, writer.operand, 0);
    EACH (alternative, builder->rules->names.items[name].alternatives)
        write_parts(&writer, name, alternative, 0, starts_with(alternative, name) ? NFA_START : writer.operand,
                    NFA_END);
    return finish(&writer, name);
}

// It must have a call of itself after which it ends, and none where precedence or an optional tail has a say.
static bool can_loop(const Network *network, uint32_t name, Positions positions) {
    bool has_last_call = false;
    for (size_t i = 1; i < positions.count; i++)
        EACH (step, positions.items[i].steps) {
            const Position *target = &positions.items[step->target];
            if (label_of(network, step)->name != name || !target->endings.count)
                continue;
            if (target->steps.count || target->endings.items[0].precedence)
                return false;
            has_last_call = true;
        }
    return has_last_call && !network->rules->names.items[name].scope &&
           !network->rules->names.items[name].length_effect && !network->rules->names.items[name].is_never_skipped;
}

static bool add_called(Builder *builder, uint32_t name) {
    Network *network = builder->network;
    builder->roles.of[name] = ROLE_CALLED;
    Positions positions = write_called(builder, name, false);
    if (builder->makes_loops && can_loop(network, name, positions))
        positions = write_called(builder, name, true);
    uint32_t first = network->start_of[name] = (uint32_t)network->positions.count;
    EACH (position, positions) {
        position->name = name;
        EACH (step, position->steps)
            step->target += first;
        PUSH(builder->arena, network->positions, *position);
    }
    if (positions.count && positions.items->endings.count && builder->rules->names.items[name].is_never_skipped) {
        network->empty_of[name] = (uint32_t)network->positions.count;
        PUSH(builder->arena, network->positions, (Position){.name = name, .endings = positions.items->endings});
    }
    return positions.count > 0;
}

// The nodes are the positions, and then the names.
static void find_empty_calls(Arena *arena, Network *network) {
    Arena scratch = {0};
    uint32_t first_name = (uint32_t)network->positions.count,
             count = first_name + (uint32_t)network->rules->names.count;
    Ways ways = ways_new(&scratch, count);
    for (uint32_t from = 0; from < first_name; from++) {
        const Position *position = &network->positions.items[from];
        const uint32_t heads[] = {from, first_name + position->name};
        if (position->endings.count)
            ways_add(&ways, from);
        if (network->empty_of[position->name] == from)
            ways_add(&ways, heads[1]);
        for (size_t i = 0; network->rules->order && i <= (network->start_of[position->name] == from); i++)
            EACH (step, position->steps)
                if (label_of(network, step)->name != NONE) {
                    ways_add(&ways, heads[i]);
                    ways_need(&ways, first_name + label_of(network, step)->name);
                    ways_need(&ways, step->target);
                }
    }
    const uint32_t *first_way = ways_solve(&scratch, &ways).first_way;
    network->may_end = NEW_ARRAY(arena, bool, count);
    network->may_be_empty = network->may_end + first_name;
    for (size_t i = 0; i < count; i++)
        network->may_end[i] = first_way[i] != NONE;
    arena_free(&scratch);
}

const Network *network_of(Rules *rules, Inlining inlining) {
    Arena *arena = rules->arena;
    Roles roles = assign_roles(rules, inlining);
    Network *network = NEW(arena, Network);
    *network = (Network){rules,
                         {.arena = arena},
                         .start_of = NEW_ARRAY(arena, uint32_t, rules->names.count),
                         .empty_of = NEW_ARRAY(arena, uint32_t, rules->names.count)};
    Builder builder = {arena,
                       rules,
                       network,
                       roles,
                       NEW_ARRAY(arena, Positions, rules->names.count),
                       0,
                       WORK_FOR_ALL_SHARED,
                       MOST_COPIES,
                       inlining == INLINE_ALL};
    for (size_t i = 0; i < rules->names.count; i++) {
        uint32_t name = roles.cycles.members.targets[i];
        network->start_of[name] = network->empty_of[name] = NONE;
        if (roles.of[name] == ROLE_SHARED)
            share(&builder, name);
    }
    builder.work_left = MOST_WORK;
    if (!add_called(&builder, rules->root))
        return NULL;
    for (size_t next = 0; next < network->positions.count; next++)
        for (size_t i = 0; i < network->positions.items[next].steps.count; i++) {
            uint32_t name = label_of(network, &network->positions.items[next].steps.items[i])->name;
            if (name != NONE && network->start_of[name] == NONE && !add_called(&builder, name))
                return NULL;
        }
    find_empty_calls(arena, network);
    return network;
}
