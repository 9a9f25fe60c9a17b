// The passes from a syntax tree to tables, in order.
#include "pipeline.h"

#include "automaton/automaton.h"
#include "machine/lower.h"
#include "normal/spell_out.h"
#include "runtime/driver/decide.h"

const Spec *spec_in_normal_form(Job *job, const Spec *grammar) {
    const Grammar *flat = spelled_out_grammar(job, grammar);
    const Cnf *cnf = flat ? cnf_from_grammar(job, flat, counters_as_declared(job->arena, grammar)) : NULL;
    return cnf ? cnf_as_spec(job->arena, cnf) : NULL;
}

static bool add_normal_form(Job *job, Recognizer *recognizer, const Grammar *without_repeats) {
    const Grammar *plain = spell_out_fields(job, without_repeats);
    const Cnf *cnf = plain ? cnf_from_grammar(job, plain, recognizer->counters) : NULL;
    recognizer->cnf = cnf ? cnf_with_joined_terminals(job->arena, cnf) : NULL;
    return cnf != NULL;
}

// The normal form has no empty rules and no cycles, so it serves where those make the flat grammar too hard.
static bool add_stream_engine(Job *job, Recognizer *recognizer, const Grammar *without_repeats, const Grammar *useful) {
    const Automaton *automaton = automaton_from_grammar(recognizer, useful);
    if (!automaton && !recognizer->cnf && !add_normal_form(job, recognizer, without_repeats))
        return false;
    if (!automaton)
        automaton = automaton_from_normal_form(recognizer);
    if (!recognizer->cnf)
        recognizer->grammar.counters.accepts_empty =
            automaton->network->rules->names.items[useful->start].empty_effects.count > 0;
    build_stream_tables(recognizer, automaton);
    return true;
}

const Recognizer *recognizer_build(Job *job, const Spec *spec, recog_engine engine) {
    Arena *arena = job->arena;
    bool has_stream = engine == RECOG_AUTO || engine == RECOG_STREAM;

    const Spec *grammar = spec_as_grammar(job, spec);
    const Grammar *flat = grammar ? grammar_from_spec(job, grammar) : NULL;
    const Grammar *without_repeats = flat ? spell_out_repeats(job, flat) : NULL;
    if (!without_repeats)
        return NULL;
    Recognizer *recognizer = NEW(arena, Recognizer);
    *recognizer = (Recognizer){arena, grammar, engine, counters_fewest(arena, grammar), .effects = {.arena = arena}};

    // What is known of the counters is found on the normal form, so with counters every engine needs it.
    if ((engine != RECOG_STREAM || grammar->counters.count) && !add_normal_form(job, recognizer, without_repeats))
        return NULL;
    const Grammar *useful = has_stream ? grammar_for_automaton(arena, without_repeats) : NULL;
    recognizer->alphabet =
        alphabet_of(job, grammar, recognizer->cnf, useful ? symbol_sets_of(arena, useful) : (SymbolSets){0});
    if (!recognizer->alphabet || !build_counter_tables(job, recognizer))
        return NULL;

    if (engine != RECOG_STREAM)
        build_rule_tables(recognizer);
    if (engine == RECOG_AUTO || engine == RECOG_LOGSPACE)
        build_logspace_tables(recognizer);
    if (has_stream && !add_stream_engine(job, recognizer, without_repeats, useful))
        return NULL;
    build_view_tables(recognizer);
    build_alphabet_tables(recognizer);
    return finish_counter_tables(job, recognizer) ? recognizer : NULL;
}

recog_status recognizer_run(const Recognizer *recognizer, const char *text, size_t length, const recog_options *options,
                            recog_result *result) {
    recog_options chosen = options ? *options : (recog_options){0};
    if (recognizer->engine != RECOG_AUTO)
        chosen.engine = recognizer->engine;
    return zg_decide(&recognizer->grammar, text, NULL, length, &chosen, result);
}
