// What the stream engine needs to make nodes: their kinds, and where one is certain before the next symbol.
#include "automaton/guards.h"
#include "base/refine.h"
#include "flat/captures.h"

static void add_kinds(Recognizer *recognizer, const Grammar *flat, uint32_t head, uint32_t rule, uint32_t *first_of) {
    const Spec *spec = recognizer->spec;
    first_of[head] = (uint32_t)recognizer->node_kinds.count;
    for (uint32_t i = 0; i < flat->productions_of.first[head + 1] - flat->productions_of.first[head]; i++)
        PUSH(recognizer->arena, recognizer->node_kinds,
             (zg_node_kind){rule, head < spec->rules.count ? alternative_as_written(&spec->rules.items[head], i) : i});
}

// The kinds of gaps come last.
void number_node_kinds(Recognizer *recognizer, const Grammar *flat) {
    const Spec *spec = recognizer->spec;
    uint32_t *first_of = NEW_ARRAY(recognizer->arena, uint32_t, flat->nonterminals.count);
    PUSH(recognizer->arena, recognizer->node_kinds, (zg_node_kind){0});
    for (uint32_t rule = 0; rule < recognizer->captured.count; rule++)
        add_kinds(recognizer, flat, recognizer->captured.items[rule], rule, first_of);
    for (uint32_t head = 0; head < spec->rules.count; head++)
        if (is_added_capture(flat, head) && !spec->rules.items[head].is_gap)
            add_kinds(recognizer, flat, head,
                      (uint32_t)LOWER_BOUND(recognizer->captured, spec->rules.items[head].variant_of - 1), first_of);
    uint32_t first_gap = (uint32_t)recognizer->node_kinds.count;
    for (uint32_t head = 0; head < spec->rules.count; head++)
        if (is_added_capture(flat, head) && spec->rules.items[head].is_gap)
            add_kinds(recognizer, flat, head, 0, first_of);
    recognizer->grammar.nodes.first_gap = first_gap < recognizer->node_kinds.count ? first_gap : 0;
    recognizer->first_node_of = first_of;
}

static void note_features(zg_node_tables *tables, Transitions transitions) {
    EACH (transition, transitions) {
        tables->has_numbers |= transition->worth != 0;
        tables->has_empty_calls |= transition->is_empty != 0;
    }
}

void build_node_tables(Recognizer *recognizer) {
    const Automaton *automaton = recognizer->automaton;
    zg_node_tables *tables = &recognizer->grammar.nodes;
    zg_index *early_ends = NEW_ARRAY(recognizer->arena, zg_index, automaton->states.count);
    for (size_t i = 0; i < automaton->states.count; i++) {
        const LrState *state = &automaton->states.items[i];
        if (ends_whatever_follows(automaton, state, automaton->conflict_count > 0))
            early_ends[i] = recognizer->grammar.stream.states[i].reductions;
        note_features(tables, state->transitions);
    }
    EACH (prediction, automaton->predictions)
        note_features(tables, prediction->transitions);
    tables->early_ends = add_indexes(recognizer, "early_ends", "by state: a reduction that needs no lookahead",
                                     early_ends, automaton->states.count);
    tables->kinds = add_table(recognizer, STRUCT_TABLE(zg_node_kind, uint32_t, "node_kinds", "rule, alternative",
                                                       recognizer->node_kinds.items, recognizer->node_kinds.count));
}
