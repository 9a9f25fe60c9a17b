// The whole automaton, state by state.
#include "automaton/report.h"

#include "base/refine.h"
#include "runtime/stream/automaton.h"

static void print_transition(Text *out, const Transition *transition, bool is_name) {
    text_puts(out, is_name ? "" : transition->is_empty ? "read nothing, " : "shift, ");
    if (transition->pops)
        text_printf(out, "pop %u, ", transition->pops);
    if (transition->pushed)
        text_printf(out, "push state %u, ", transition->pushed);
    else if (transition->pushes)
        text_puts(out, "push, ");
    text_printf(out, "%sgo to state %u", transition->effect || transition->digit ? "count, " : "", transition->target);
}

static void print_reduction(Text *out, const Automaton *automaton, const Reduction *reduction) {
    text_puts(out, "reduce ");
    print_called_name(out, automaton, reduction->name);
    if (reduction->depth > 1)
        text_printf(out, " from %u down", reduction->depth);
}

// All the ways in a column, as one line. As in Bison's report, brackets mark those that are not tried first.
static void print_ways(Text *out, const Automaton *automaton, const LrState *state, uint32_t column) {
    const Alphabet *alphabet = automaton->alphabet;
    bool is_name = column >= automaton->columns.first_name;
    Transitions fork = transitions_on(automaton, state, column);
    const Reduction *first = NULL;
    size_t reductions = is_name || !needs_lookahead(automaton, state) ? 0 : state->reductions.count;
    for (size_t i = reductions; i-- > 0;)
        if (set_has(alphabet, state->reductions.items[i].lookahead, column) &&
            !set_has(alphabet, state->reductions.items[i].yields, column))
            first = &state->reductions.items[i];
    if (first)
        print_reduction(out, automaton, first);
    EACH (transition, fork) {
        bool is_later = out->length > 0;
        text_puts(out, is_later ? " [" : "");
        print_transition(out, transition, is_name);
        text_puts(out, is_later ? "]" : "");
    }
    for (size_t i = 0; i < reductions; i++)
        if (&state->reductions.items[i] != first && set_has(alphabet, state->reductions.items[i].lookahead, column)) {
            text_puts(out, " [");
            print_reduction(out, automaton, &state->reductions.items[i]);
            text_putc(out, ']');
        }
}

// Classes with the same ways share a line.
static void print_classes_of_state(Text *out, Arena *scratch, const Automaton *automaton, const LrState *state) {
    Interner lines = {.arena = scratch};
    Edges classes = {0};
    Indexes next = set_members(scratch, automaton->alphabet, state->next_classes);
    EACH (class_id, next) {
        Text ways = {.arena = scratch};
        print_ways(&ways, automaton, state, *class_id);
        if (ways.length)
            PUSH(scratch, classes, (Edge){intern(&lines, ways.data, ways.length), *class_id});
    }
    Graph classes_of = graph_from_edges(scratch, lines.keys.count, classes);
    for (uint32_t line = 0; line < lines.keys.count; line++) {
        Text label = {.arena = scratch};
        print_classes(&label, automaton,
                      (Indexes){classes_of.targets + classes_of.first[line],
                                classes_of.first[line + 1] - classes_of.first[line], 0});
        text_printf(out, "    %-12s  %s\n", text_string(&label), (const char *)interned(&lines, line));
    }
    if (state->reductions.count && !needs_lookahead(automaton, state)) {
        text_printf(out, "    %-12s  ", "otherwise");
        print_reduction(out, automaton, state->reductions.items);
        text_putc(out, '\n');
    }
}

static void print_state(Text *out, const Automaton *automaton, uint32_t number) {
    Arena scratch = {0};
    const LrState *state = &automaton->states.items[number];
    text_printf(out, "\nState %u\n\n", number);
    if (number == ZG_START_STATE)
        text_puts(out, "    the start\n");
    EACH (item, state->items) {
        const Position *position = &automaton->network->positions.items[item->position];
        for (size_t i = 0; i < position->places.count || (!i && number != ZG_START_STATE); i++) {
            Text line = {.arena = &scratch};
            print_place(&line, automaton, item->position, position->places.count ? position->places.items[i] : NO_PLACE,
                        "•");
            text_printf(out, item->depth > 1 ? "    %s   (from %u down)\n" : "    %s\n", text_string(&line),
                        item->depth);
        }
    }
    text_putc(out, '\n');
    print_classes_of_state(out, &scratch, automaton, state);
    Indexes names = {0};
    const Transitions rows[] = {state->transitions, automaton->predictions.items[state->prediction].transitions};
    for (size_t i = 0; i < LENGTH_OF(rows); i++)
        EACH (transition, rows[i])
            if (transition->column >= automaton->columns.first_name)
                PUSH(&scratch, names, transition->column);
    SORT_UNIQUE(names);
    EACH (column, names) {
        Text label = {.arena = &scratch}, ways = {.arena = &scratch};
        print_called_name(&label, automaton, automaton->columns.names.items[*column - automaton->columns.first_name]);
        print_ways(&ways, automaton, state, *column);
        text_printf(out, "    %-12s  %s\n", text_string(&label), text_string(&ways));
    }
    arena_free(&scratch);
}

void report_states(Text *out, const Automaton *automaton) {
    for (uint32_t state = ZG_START_STATE; state < automaton->states.count; state++)
        print_state(out, automaton, state);
}
