// The passes from a syntax tree to tables, in order.
#include "pipeline.h"

#include "automaton/automaton.h"
#include "base/limits.h"
#include "flat/captures.h"
#include "machine/lower.h"
#include "normal/spell_out.h"
#include "runtime/driver/decide.h"
#include "words/words.h"

const Spec *spec_in_normal_form(Job *job, const Spec *grammar) {
    grammar = spec_without_words(job, grammar, false);
    const Grammar *flat = grammar ? spelled_out_grammar(job, grammar) : NULL;
    const Cnf *cnf = flat ? cnf_from_grammar(job, flat, counters_as_declared(job->arena, grammar)) : NULL;
    return cnf ? cnf_as_spec(job->arena, cnf) : NULL;
}

static const Cnf *normal_form_of(Job *job, const Grammar *flat, Counters counters) {
    const Grammar *plain = spell_out_repeats(job, flat);
    plain = plain ? spell_out_fields(job, plain) : NULL;
    const Cnf *cnf = plain ? cnf_from_grammar(job, plain, counters) : NULL;
    return cnf ? cnf_with_shared_names(job->arena, cnf_with_joined_terminals(job->arena, cnf)) : NULL;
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

static const Grammar *useful_grammar(Job *job, const Recognizer *model, const Grammar *flat) {
    bool has_room = model->counters.count + TURN_KINDS <= LIMIT_COUNTERS;
    const Grammar *spelled = has_room ? spell_out_short_repeats(job, flat) : spell_out_repeats(job, flat);
    return spelled ? grammar_for_automaton(job->arena, spelled) : NULL;
}

// Null after an error. It has no automaton where the flat grammar is too hard for one.
static Recognizer *with_automaton_of_grammar(Job *job, Recognizer model, const Grammar *flat) {
    const Grammar *useful = useful_grammar(job, &model, flat);
    Recognizer *recognizer = useful ? with_classes_and_counters(job, model, useful) : NULL;
    if (!recognizer || recognizer->grammar.counters.has_periods)
        return recognizer;
    recognizer->automaton = automaton_from_grammar(recognizer, useful);
    if (!model.cnf)
        recognizer->grammar.counters.accepts_empty = nullable_nonterminals(job->arena, useful)[useful->start];
    return recognizer;
}

// The normal form has no empty rules and no cycles, so it serves where those make the flat grammar too hard.
static Recognizer *with_automaton(Job *job, Recognizer model, const Grammar *flat) {
    Recognizer *recognizer = with_automaton_of_grammar(job, model, flat);
    if (!recognizer || recognizer->automaton)
        return recognizer;
    model.cnf = model.cnf ? model.cnf : normal_form_of(job, flat, model.counters);
    recognizer = model.cnf ? with_classes_and_counters(job, model, NULL) : NULL;
    if (recognizer)
        recognizer->automaton = automaton_from_normal_form(recognizer);
    return recognizer;
}

// Tables for the search alone. They keep every cycle as it was written, and so have no periods.
static const Recognizer *deriver_for(Job *job, Recognizer model, const Grammar *flat) {
    const Grammar *useful = useful_grammar(job, &model, flat);
    model.cnf = NULL;
    model.engine = RECOG_STREAM;
    model.grammar.nodes.has_cycles = true;
    Recognizer *deriver = useful ? with_classes_and_counters(job, model, useful) : NULL;
    if (!deriver)
        return NULL;
    Rules *rules = rules_without_skips(job->arena, deriver, useful, true);
    if (!rules || !(deriver->automaton = automaton_of(rules, INLINE_NOTHING))) {
        report_error(job, model.spec->rules.items[model.spec->start].span,
                     "this grammar is too large to make nodes for");
        return NULL;
    }
    build_stream_tables(deriver);
    build_alphabet_tables(deriver);
    return finish_counter_tables(job, deriver) ? deriver : NULL;
}

// Where the automaton can't make the nodes itself, it only decides, and a deriver finds them afterwards.
static Recognizer *with_nodes(Job *job, Recognizer model, const Grammar *flat) {
    Recognizer numbered = model;
    number_node_kinds(&numbered, flat);
    Recognizer *recognizer = with_automaton_of_grammar(job, numbered, flat);
    if (!recognizer || recognizer->automaton)
        return recognizer;
    recognizer = with_automaton(job, model, grammar_capturing(job->arena, flat, false));
    if (!recognizer || !(recognizer->deriver = deriver_for(job, numbered, flat)))
        return NULL;
    recognizer->grammar.nodes.deriver = &recognizer->deriver->grammar;
    return recognizer;
}

// Without conflicts replay decides, so the room for shortcuts is spared.
static bool with_logspace_tables(Job *job, Recognizer *recognizer, const Grammar *flat) {
    build_logspace_tables(recognizer);
    if (!recognizer->automaton->conflict_count || recognizer->grammar.counters.has_periods)
        return true;
    const Grammar *without_repeats = spell_out_repeats(job, grammar_capturing(job->arena, flat, false));
    if (without_repeats)
        build_shortcut_tables(recognizer, without_repeats);
    return without_repeats;
}

static const Recognizer *all_passes(Job *job, const Grammar *flat, recog_engine engine, bool is_for_emitting) {
    Arena *arena = job->arena;
    const Spec *spec = flat->spec;
    bool has_automaton = engine != RECOG_CHART;
    bool makes_nodes = engine == RECOG_AUTO || engine == RECOG_STREAM;
    Recognizer model = {arena,
                        spec,
                        engine,
                        is_for_emitting,
                        counters_fewest(arena, spec),
                        .effects = {.arena = arena},
                        .captured = captured_nonterminals(arena, flat)};

    // What is known of the counters is found on the normal form, so with counters every engine needs it.
    if ((engine != RECOG_STREAM || spec->counters.count) && !(model.cnf = normal_form_of(job, flat, model.counters)))
        return NULL;
    if (model.captured.count && !makes_nodes)
        flat = grammar_capturing(arena, flat, false);
    Recognizer *recognizer = !has_automaton                        ? with_classes_and_counters(job, model, NULL)
                             : model.captured.count && makes_nodes ? with_nodes(job, model, flat)
                                                                   : with_automaton(job, model, flat);
    if (!recognizer)
        return NULL;

    if (has_automaton)
        build_stream_tables(recognizer);
    if (engine != RECOG_STREAM)
        build_rule_tables(recognizer);
    if ((engine == RECOG_AUTO || engine == RECOG_LOGSPACE) && !with_logspace_tables(job, recognizer, flat))
        return NULL;
    build_view_tables(recognizer);
    build_alphabet_tables(recognizer);
    return finish_counter_tables(job, recognizer) ? recognizer : NULL;
}

const Recognizer *recognizer_for_grammar(Job *job, const Grammar *flat, recog_engine engine) {
    return all_passes(job, flat, engine, false);
}

// No grammar stands for such a machine, so its moves are the tables.
static const Recognizer *recognizer_for_machine(Job *job, const Spec *spec, recog_engine engine) {
    Arena *arena = job->arena;
    if (engine != RECOG_AUTO && engine != RECOG_CHART) {
        report_error(job, spec->machine->states.items[spec->machine->start].span,
                     "the %s engine can't run a machine with %s", engine == RECOG_STREAM ? "stream" : "logspace",
                     reason_to_simulate(spec));
        report_hint(job, "leave out --engine");
        return NULL;
    }
    Recognizer *recognizer = NEW(arena, Recognizer);
    *recognizer = (Recognizer){arena, spec, RECOG_CHART, .counters = counters_as_declared(arena, spec),
                               .effects = {.arena = arena}};
    recognizer->alphabet = alphabet_of(job, grammar_of_all_strings(arena, spec), NULL, sets_read_by(arena, spec));
    if (!recognizer->alphabet || !build_counter_tables(job, recognizer, NULL))
        return NULL;
    build_machine_tables(recognizer, spec->machine);
    build_alphabet_tables(recognizer);
    return finish_counter_tables(job, recognizer) ? recognizer : NULL;
}

static const Recognizer *recognizer_for_spec(Job *job, const Spec *spec, recog_engine engine, bool has_nodes) {
    if (reason_to_simulate(spec))
        return recognizer_for_machine(job, spec, engine);
    const Spec *grammar = spec->has_words ? spec_for_engines(job, spec, has_nodes) : spec_as_grammar(job, spec);
    const Grammar *flat = grammar ? grammar_from_spec(job, grammar) : NULL;
    return flat ? all_passes(job, has_nodes ? grammar_capturing(job->arena, flat, true) : flat, engine, has_nodes)
                : NULL;
}

const Recognizer *recognizer_build(Job *job, const Spec *spec, recog_engine engine) {
    return recognizer_for_spec(job, spec, engine, false);
}

const Recognizer *recognizer_with_nodes(Job *job, const Spec *spec, recog_engine engine) {
    return recognizer_for_spec(job, spec, engine, true);
}

recog_status recognizer_run(const Recognizer *recognizer, const char *text, size_t length, const recog_options *options,
                            recog_result *result) {
    recog_options chosen = options ? *options : (recog_options){0};
    if (recognizer->engine != RECOG_AUTO)
        chosen.engine = recognizer->engine;
    return zg_decide(&recognizer->grammar, text, NULL, length, &chosen, result);
}
