// The passes from a syntax tree to tables, in order.
#include "pipeline.h"

#include "automaton/automaton.h"
#include "base/limits.h"
#include "machine/lower.h"
#include "normal/spell_out.h"
#include "runtime/driver/decide.h"

const Spec *spec_in_normal_form(Job *job, const Spec *grammar) {
    const Grammar *flat = spelled_out_grammar(job, grammar);
    const Cnf *cnf = flat ? cnf_from_grammar(job, flat, counters_as_declared(job->arena, grammar)) : NULL;
    return cnf ? cnf_as_spec(job->arena, cnf) : NULL;
}

static const Cnf *normal_form_of(Job *job, const Grammar *flat, Counters counters) {
    const Grammar *plain = spell_out_repeats(job, flat);
    plain = plain ? spell_out_fields(job, plain) : NULL;
    const Cnf *cnf = plain ? cnf_from_grammar(job, plain, counters) : NULL;
    return cnf ? cnf_with_joined_terminals(job->arena, cnf) : NULL;
}

// The normal form tells every digit from every other. The automaton can do with fewer classes if it is alone, is made
// from the grammar, and has no global counter that the letters might determine.
static bool needs_classes_of_normal_form(const Recognizer *recognizer, const Grammar *useful) {
    bool needs = recognizer->engine != RECOG_STREAM || !useful;
    for (size_t i = 0; i < recognizer->counters.count; i++)
        needs |= recognizer->counters.scope[i] == NONE;
    return needs;
}

// `useful` is the grammar for the automaton, or null.
static Recognizer *with_classes_and_counters(Job *job, Recognizer model, const Grammar *useful) {
    Recognizer *recognizer = arena_copy(job->arena, &model, sizeof model);
    recognizer->alphabet =
        alphabet_of(job, model.spec, needs_classes_of_normal_form(recognizer, useful) ? model.cnf : NULL,
                    useful ? symbol_sets_of(job->arena, useful) : (SymbolSets){0});
    return recognizer->alphabet && build_counter_tables(job, recognizer, useful) ? recognizer : NULL;
}

// The normal form has no empty rules and no cycles, so it serves where those make the flat grammar too hard.
static Recognizer *with_automaton(Job *job, Recognizer model, const Grammar *flat) {
    bool has_room = model.counters.count + TURN_KINDS <= LIMIT_COUNTERS;
    const Grammar *spelled = has_room ? spell_out_short_repeats(job, flat) : spell_out_repeats(job, flat);
    const Grammar *useful = spelled ? grammar_for_automaton(job->arena, spelled) : NULL;
    Recognizer *recognizer = useful ? with_classes_and_counters(job, model, useful) : NULL;
    if (!recognizer)
        return NULL;
    if (!recognizer->grammar.counters.has_periods &&
        (recognizer->automaton = automaton_from_grammar(recognizer, useful))) {
        if (!model.cnf)
            recognizer->grammar.counters.accepts_empty =
                recognizer->automaton->network->rules->names.items[useful->start].empty_effects.count > 0;
        return recognizer;
    }
    model.cnf = model.cnf ? model.cnf : normal_form_of(job, flat, model.counters);
    recognizer = model.cnf ? with_classes_and_counters(job, model, NULL) : NULL;
    if (recognizer)
        recognizer->automaton = automaton_from_normal_form(recognizer);
    return recognizer;
}

const Recognizer *recognizer_build(Job *job, const Spec *spec, recog_engine engine) {
    Arena *arena = job->arena;
    bool has_stream = engine == RECOG_AUTO || engine == RECOG_STREAM;

    const Spec *grammar = spec_as_grammar(job, spec);
    const Grammar *flat = grammar ? grammar_from_spec(job, grammar) : NULL;
    if (!flat)
        return NULL;
    Recognizer model = {arena, grammar, engine, counters_fewest(arena, grammar), .effects = {.arena = arena}};

    // What is known of the counters is found on the normal form, so with counters every engine needs it.
    if ((engine != RECOG_STREAM || grammar->counters.count) && !(model.cnf = normal_form_of(job, flat, model.counters)))
        return NULL;
    Recognizer *recognizer =
        has_stream ? with_automaton(job, model, flat) : with_classes_and_counters(job, model, NULL);
    if (!recognizer)
        return NULL;

    if (engine != RECOG_STREAM)
        build_rule_tables(recognizer);
    if (engine == RECOG_AUTO || engine == RECOG_LOGSPACE)
        build_logspace_tables(recognizer);
    if (has_stream)
        build_stream_tables(recognizer);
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
