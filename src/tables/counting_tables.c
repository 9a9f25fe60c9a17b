// What the stream engine knows of the counters in each state: bounds, loops and sized items.
#include "automaton/guards.h"

static bool looks_below(const Automaton *automaton) {
    Arena scratch = {0};
    bool looks = false;
    for (uint32_t row = 0; row < automaton->bounds.keys.count && !looks; row++) {
        Guard checks = checks_in_row(&scratch, automaton, row);
        EACH (check, checks)
            looks |= !is_exact(automaton, check, automaton->conflict_count > 0);
    }
    arena_free(&scratch);
    return looks;
}

static bool is_settled(const Automaton *automaton, const LrState *state) {
    return !automaton->conflict_count || (!has_conflict(automaton, state, true) &&
                                          !has_fork(automaton->predictions.items[state->prediction].transitions));
}

static void add_sizing_table(Recognizer *recognizer) {
    const Automaton *automaton = recognizer->automaton;
    VEC(zg_sizing) rows = {0};
    bool is_needed = false;
    EACH (state, automaton->states)
        is_needed |= state->sizing.keeps_start != 0;
    if (!is_needed)
        return;
    EACH (state, automaton->states)
        PUSH(recognizer->arena, rows, state->sizing);
    recognizer->grammar.stream.sizing = add_table(
        recognizer, STRUCT_TABLE(zg_sizing, int64_t, "sizing",
                                 "keeps start, the limit's direction and slack, the claim's direction and least",
                                 rows.items, rows.count));
}

// The counters of long repeats are never blamed, so they alone need no table.
static void add_scope_depths(Recognizer *recognizer) {
    const Automaton *automaton = recognizer->automaton;
    const Name *names = automaton->network->rules->names.items;
    size_t width = recognizer->grammar.counters.first_accepting - 1;
    if (!spec_has_scopes(recognizer->spec) || !width)
        return;
    zg_index *depths = NEW_ARRAY(recognizer->arena, zg_index, automaton->states.count * width), *row = depths;
    EACH (state, automaton->states) {
        EACH (item, state->items) {
            uint32_t scope = names[automaton->network->positions.items[item->position].name].scope;
            if (scope && (!row[scope - 1] || item->depth + 1 < row[scope - 1]))
                row[scope - 1] = item->depth + 1;
        }
        EACH (name, automaton->predictions.items[state->prediction].names)
            if (names[*name].scope && !row[names[*name].scope - 1])
                row[names[*name].scope - 1] = 1;
        row += width;
    }
    recognizer->grammar.stream.scope_depths = add_indexes(
        recognizer, "scope_depths", "by state and scope: where it began", depths, automaton->states.count * width);
}

void build_counting_tables(Recognizer *recognizer) {
    const Automaton *automaton = recognizer->automaton;
    zg_stream_tables *tables = &recognizer->grammar.stream;
    add_sizing_table(recognizer);
    const uint32_t *loop_of = build_loop_tables(recognizer);
    add_scope_depths(recognizer);
    if (!automaton->bounds.keys.count)
        return;
    zg_counting *counting = NEW_ARRAY(recognizer->arena, zg_counting, automaton->states.count);
    for (uint32_t state = 0; state < automaton->states.count; state++) {
        const uint32_t *bounds = automaton->states.items[state].bounds;
        counting[state] = (zg_counting){bounds[BOUND_OF_ALL], bounds[BOUND_OF_STEPS], bounds[BOUND_OF_CALLS],
                                        loop_of[state], is_settled(automaton, &automaton->states.items[state])};
    }
    tables->counting = add_table(recognizer, STRUCT_TABLE(zg_counting, uint32_t, "counting",
                                                          "bounds, step bounds, call bounds, loop, is settled",
                                                          counting, automaton->states.count));
    Table bytes = interned_table(recognizer->arena, &automaton->bounds, "", "");
    tables->bounds =
        add_table(recognizer, STRUCT_TABLE(zg_bound, int64_t, "bounds", "by row and direction: least, opens, continues",
                                           bytes.data, bytes.rows / sizeof(zg_bound)));
    tables->looks_below = looks_below(automaton);
}
