// A shortest input for each state. It is a shortest path, on which a name counts as its own shortest input.
#include "automaton/report.h"

#include "analysis/lengths.h"
#include "runtime/stream/automaton.h"

enum { MANY_STATES = 2000 }; // from here on a prediction is followed only from its nearest state

// One link of a path: a class, a name or neither, and the state before it or the position after it.
typedef struct {
    uint64_t length; // of the whole path; UINT64_MAX for none
    uint32_t name, class_id, other;
} Link;

struct Examples {
    const Automaton *automaton;
    Link *to_end;     // by position: the first step of a shortest way to its name's end
    Link *of_name;    // the same from a name's start, where it can't end at once
    Link *from_start; // by state: the last step of a shortest way there
};

static uint64_t length_sum(uint64_t a, uint64_t b) {
    return a == UINT64_MAX || b == UINT64_MAX ? UINT64_MAX : a + b < UINT64_MAX / 4 ? a + b : UINT64_MAX / 4;
}

static Link *no_links(Arena *arena, size_t count) {
    Link *links = NEW_ARRAY(arena, Link, count);
    for (size_t i = 0; i < count; i++)
        links[i].length = UINT64_MAX;
    return links;
}

static bool shorten(Link *link, Link shorter) {
    if (shorter.length >= link->length)
        return false;
    *link = shorter;
    return true;
}

static uint32_t first_class(const Alphabet *alphabet, uint32_t set) {
    uint32_t class_id = 0;
    while (!set_has(alphabet, set, class_id))
        class_id++;
    return class_id;
}

// The names of the lengths are the positions, and then the called names, which can't end at once.
static void find_ways_to_end(Arena *arena, Examples *examples) {
    const Network *network = examples->automaton->network;
    uint32_t first_name = (uint32_t)network->positions.count;
    LengthRules rules = {0};
    VEC(Link) links = {0}; // by rule
    for (uint32_t from = 0; from < first_name; from++) {
        const Position *position = &network->positions.items[from];
        if (position->endings.count) {
            PUSH(arena, rules, (LengthRule){from, NONE, NONE, 0});
            PUSH(arena, links, (Link){0, NONE, 0, NONE});
        }
        const uint32_t heads[] = {from, first_name + position->name};
        if (network->empty_of[position->name] == from) {
            PUSH(arena, rules, (LengthRule){heads[1], NONE, NONE, 0});
            PUSH(arena, links, (Link){0, NONE, NONE, NONE});
        }
        for (size_t i = 0; i <= (network->start_of[position->name] == from); i++)
            EACH (step, position->steps) {
                const Label *label = label_of(network, step);
                bool is_call = label->name != NONE;
                PUSH(arena, rules,
                     (LengthRule){heads[i], step->target, is_call ? first_name + label->name : NONE, !is_call});
                PUSH(arena, links,
                     (Link){0, label->name, is_call ? 0 : first_class(network->rules->alphabet, label->set),
                            step->target});
            }
    }
    size_t count = first_name + network->rules->names.count;
    const Shortest *shortest = shortest_words(arena, count, rules);
    examples->to_end = no_links(arena, count);
    examples->of_name = examples->to_end + first_name;
    for (size_t i = 0; i < count; i++)
        if (shortest[i].rule != NONE) {
            examples->to_end[i] = links.items[shortest[i].rule];
            examples->to_end[i].length = shortest[i].length < UINT64_MAX / 4 ? shortest[i].length : UINT64_MAX / 4;
        }
}

// Whether the state takes this transition in the column, which another of its transitions could hide.
static bool takes(const Automaton *automaton, uint32_t state, uint32_t column, const Transition *transition) {
    Transitions taken = transitions_on(automaton, &automaton->states.items[state], column);
    EACH (each, taken)
        if (each == transition)
            return true;
    return false;
}

static Link link_for(const Examples *examples, uint32_t from, const Transition *transition) {
    const Automaton *automaton = examples->automaton;
    const Columns *columns = &automaton->columns;
    uint64_t before = examples->from_start[from].length;
    if (transition->is_empty)
        return (Link){before, NONE, NONE, from};
    if (transition->column < columns->first_name) {
        EACH_TARGET (class_id, columns->classes_of, transition->column)
            if (takes(automaton, from, *class_id, transition))
                return (Link){length_sum(before, 1), NONE, *class_id, from};
    } else if (takes(automaton, from, transition->column, transition)) {
        uint32_t name = columns->names.items[transition->column - columns->first_name];
        return (Link){length_sum(before, examples->of_name[name].length), name, 0, from};
    }
    return (Link){.length = UINT64_MAX};
}

static void follow_transitions(Arena *arena, Examples *examples, uint32_t from, Transitions transitions,
                               Indexes *queue) {
    EACH (transition, transitions)
        if (shorten(&examples->from_start[transition->target], link_for(examples, from, transition)))
            PUSH(arena, *queue, transition->target);
}

Examples *find_examples(Arena *arena, const Automaton *automaton) {
    Examples *examples = NEW(arena, Examples);
    *examples = (Examples){automaton, .from_start = no_links(arena, automaton->states.count)};
    find_ways_to_end(arena, examples);
    Indexes queue = {0};
    uint64_t *followed_at = NEW_ARRAY(arena, uint64_t, automaton->predictions.count); // its shortest length, plus one
    examples->from_start[ZG_START_STATE] = (Link){0, NONE, 0, NONE};
    PUSH(arena, queue, ZG_START_STATE);
    for (size_t next = 0; next < queue.count; next++) {
        uint32_t from = queue.items[next];
        const LrState *state = &automaton->states.items[from];
        follow_transitions(arena, examples, from, state->transitions, &queue);
        uint64_t length = examples->from_start[from].length + 1, *earlier = &followed_at[state->prediction];
        if (*earlier && *earlier <= length && automaton->states.count > MANY_STATES)
            continue;
        *earlier = length;
        follow_transitions(arena, examples, from, automaton->predictions.items[state->prediction].transitions, &queue);
    }
    return examples;
}

static Link link_of_column(const Examples *examples, uint32_t column) {
    const Columns *columns = &examples->automaton->columns;
    uint32_t name = column < columns->first_name ? NONE : columns->names.items[column - columns->first_name];
    return (Link){name == NONE ? 1 : examples->of_name[name].length, name, column, NONE};
}

uint64_t example_length(const Examples *examples, uint32_t state, uint32_t column) {
    return length_sum(examples->from_start[state].length, link_of_column(examples, column).length);
}

Indexes example_for(Arena *arena, const Examples *examples, uint32_t state, uint32_t column) {
    VEC(Link) pending = {0}; // the last is read first. A name stands for its link in of_name.
    PUSH(arena, pending, link_of_column(examples, column));
    for (Link link = examples->from_start[state]; link.other != NONE; link = examples->from_start[link.other])
        PUSH(arena, pending, (Link){0, link.name, link.class_id, NONE});
    Indexes classes = {0};
    while (pending.count) {
        Link link = pending.items[--pending.count];
        if (link.other != NONE && examples->to_end[link.other].length)
            PUSH(arena, pending, examples->to_end[link.other]);
        if (link.name != NONE)
            PUSH(arena, pending, examples->of_name[link.name]);
        else if (link.class_id != NONE)
            PUSH(arena, classes, link.class_id);
    }
    return classes;
}
