// Chooses how much to inline. More makes a faster automaton, and mostly one with fewer conflicts, but it has two costs.
//
// A loop may run beside a name that nests, where a textbook parser keeps both on the stack and has no conflict.
// And an inlined name has no reduction, so a way that precedence would have dropped there lives on, and may win a later
// conflict. For tokens, whose grammars are mostly written for Bison, the first guess should be Bison's parse.
#include "automaton/automaton.h"

#include "flat/captures.h"

#include <assert.h>

enum { MOST_CONFLICTS_TO_MEND = 500 }; // with more, the grammar is ambiguous through and through

// A name that ends one of its ranked alternatives is called too, lest its precedence be taken for theirs.
static void keep_reduction(Rules *rules, uint32_t name) {
    rules->names.items[name].must_be_called = true;
    EACH (alternative, rules->names.items[name].alternatives) {
        uint32_t last =
            alternative->parts.count ? alternative->parts.items[alternative->parts.count - 1].label.name : NONE;
        if (alternative->precedence && last != NONE && !rules->names.items[last].must_be_inlined)
            rules->names.items[last].must_be_called = true;
    }
}

// With a `model`, a name that is reduced in one of its conflicts is called.
static const Automaton *attempt(Recognizer *recognizer, const Grammar *useful, Inlining inlining,
                                const Automaton *model) {
    Rules *rules = rules_from_grammar(recognizer->arena, recognizer, useful);
    for (size_t i = 0; rules && model && i < model->states.count; i++) {
        const LrState *state = &model->states.items[i];
        EACH (reduction, state->reductions)
            if (state->contested && set_intersection(model->alphabet, reduction->lookahead, state->contested))
                keep_reduction(rules, reduction->name);
    }
    return rules ? automaton_of(rules, inlining) : NULL;
}

// Inlining drops ambiguity without a word, so only Bison's own automaton is sure to give Bison's tree.
static const Automaton *as_bison_makes_it(Recognizer *recognizer, const Grammar *useful) {
    Rules *rules =
        has_endless_empties(useful, true) ? NULL : rules_without_skips(recognizer->arena, recognizer, useful, false);
    return rules ? automaton_of(rules, INLINE_NOTHING) : NULL;
}

static const Automaton *with_best_inlining(Recognizer *recognizer, const Grammar *useful) {
    const Automaton *best = attempt(recognizer, useful, INLINE_ALL, NULL), *textbook = NULL, *other;
    if (!best || !best->conflict_count || best->conflict_count > MOST_CONFLICTS_TO_MEND)
        return best;
    if (recognizer->spec->input == INPUT_TOKENS) {
        textbook = attempt(recognizer, useful, INLINE_NOTHING, NULL);
        if (textbook && (other = attempt(recognizer, useful, INLINE_ALL, textbook)))
            best = other;
    }
    if (best->has_nesting_forks && (other = attempt(recognizer, useful, INLINE_WITHOUT_LOOPS, textbook)) &&
        (textbook || !other->conflict_count))
        best = other;
    return best;
}

// Whether a name that is called can be nothing but a call of itself. No path is then the first.
static bool has_unit_cycle(const Network *network) {
    Arena scratch = {0};
    Edges units = {0};
    for (uint32_t name = 0; name < network->rules->names.count; name++)
        if (network->start_of[name] != NONE)
            EACH (step, network->positions.items[network->start_of[name]].steps)
                if (label_of(network, step)->name != NONE && network->may_end[step->target])
                    PUSH(&scratch, units, (Edge){name, label_of(network, step)->name});
    Components cycles = graph_components(&scratch, graph_from_edges(&scratch, network->rules->names.count, units));
    bool is_found = false;
    for (size_t i = 0; i < cycles.count; i++)
        is_found |= cycles.cyclic[i];
    arena_free(&scratch);
    return is_found;
}

const Automaton *automaton_from_grammar(Recognizer *recognizer, const Grammar *useful) {
    if (!recognizer->first_node_of)
        return with_best_inlining(recognizer, useful);
    const Automaton *automaton = has_endless_empties(useful, false) ? NULL
                                 : recognizer->spec->follows_bison  ? as_bison_makes_it(recognizer, useful)
                                                                    : with_best_inlining(recognizer, useful);
    return automaton && !has_unit_cycle(automaton->network) ? automaton : NULL;
}

const Automaton *automaton_from_normal_form(Recognizer *recognizer) {
    const Automaton *automaton = automaton_of(rules_from_normal_form(recognizer->arena, recognizer), INLINE_ALL);
    if (!automaton)
        automaton = automaton_of(rules_from_normal_form(recognizer->arena, recognizer), INLINE_NOTHING);
    assert(automaton); // its network is no larger than the normal form, which has a limit
    return automaton;
}
