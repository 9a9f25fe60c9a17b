// The pipeline from a syntax tree to tables, stage by stage.
#include "analysis/facts.h"
#include "machine/lower.h"
#include "normal/spell_out.h"
#include "runtime/driver/decide.h"
#include "tables/tables.h"

const void *add_table(Recognizer *recognizer, Table table) {
    if (!table.rows) {
        table.data = arena_alloc(recognizer->arena, table.columns, table.cell_size);
        table.rows = 1;
        table.labels = NULL;
    }
    PUSH(recognizer->arena, recognizer->tables, table);
    return table.data;
}

const zg_index *add_indexes(Recognizer *recognizer, const char *name, const char *comment, const uint32_t *data,
                            size_t count) {
    return add_table(recognizer, STRUCT_TABLE(zg_index, uint32_t, name, comment, data, count));
}

static void build_logspace_tables(Recognizer *recognizer) {
    const Cnf *cnf = recognizer->cnf;
    size_t count = cnf->names.count;
    zg_logspace_tables *tables = &recognizer->grammar.logspace;
    Table lengths = STRUCT_TABLE(
        zg_lengths, uint32_t, "name_lengths", "shortest, longest, residue, stride, level, long first and last, list",
        name_lengths(recognizer->arena, cnf, recognizer->alphabet, recognizer->grammar.normal.names), count);
    lengths.labels = recognizer->labels;
    tables->lengths = add_table(recognizer, lengths);
    const uint8_t *contexts = name_contexts(recognizer->arena, cnf);
    if (contexts)
        tables->contexts = add_table(recognizer, (Table){"uint8_t", "contexts", "how each name can contain each other",
                                                         1, count, contexts, count, recognizer->labels});
    tables->longest_scope_chain = longest_scope_chain(recognizer->arena, cnf);
}

static void build_view_tables(Recognizer *recognizer) {
    static const int64_t operations[] = {
        [BOUND_NUMBER] = ZG_NUMBER, [BOUND_LENGTH] = ZG_LENGTH, [BOUND_ADD] = ZG_ADD,    [BOUND_MULTIPLY] = ZG_MULTIPLY,
        [BOUND_POWER] = ZG_POWER,   [BOUND_SQRT] = ZG_SQRT,     [BOUND_LEAST] = ZG_LEAST};
    View view = recognizer->spec->view;
    if (!view.flips && !view.head_reversals.count)
        return;
    VEC(zg_bound_step) steps = {0};
    EACH (step, view.head_reversals)
        PUSH(recognizer->arena, steps, (zg_bound_step){operations[step->op], (int64_t)step->number});
    Table bound =
        STRUCT_TABLE(zg_bound_step, int64_t, "bound", "the bound on the head's reversals", steps.items, steps.count);
    recognizer->grammar.view = (zg_view_tables){view.flips, (uint32_t)steps.count, add_table(recognizer, bound)};
}

static const Cnf *normal_form(Job *job, const Spec *grammar, Counters counters) {
    const Grammar *flat = spelled_out_grammar(job, grammar);
    return flat ? cnf_from_grammar(job, flat, counters) : NULL;
}

const Spec *spec_in_normal_form(Job *job, const Spec *grammar) {
    const Cnf *cnf = normal_form(job, grammar, counters_as_declared(job->arena, grammar));
    return cnf ? cnf_as_spec(job->arena, cnf) : NULL;
}

const Recognizer *recognizer_build(Job *job, const Spec *spec, recog_engine engine) {
    Arena *arena = job->arena;
    const Spec *grammar = spec_as_grammar(job, spec);
    const Cnf *cnf = grammar ? normal_form(job, grammar, counters_fewest(arena, grammar)) : NULL;
    if (!cnf)
        return NULL;
    cnf = cnf_with_joined_terminals(arena, cnf);
    Recognizer *recognizer = NEW(arena, Recognizer);
    *recognizer = (Recognizer){.arena = arena,
                               .spec = grammar,
                               .engine = engine,
                               .cnf = cnf,
                               .labels = cnf_labels(arena, cnf),
                               .alphabet = alphabet_of_rules(job, cnf),
                               .effects = {.arena = arena}};
    if (!recognizer->alphabet || !build_counter_tables(job, recognizer))
        return NULL;
    if (engine != RECOG_STREAM)
        recognizer->grammar.normal = build_rule_tables(recognizer, cnf, "");
    if (engine == RECOG_AUTO || engine == RECOG_LOGSPACE)
        build_logspace_tables(recognizer);
    if (engine == RECOG_AUTO || engine == RECOG_STREAM)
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
