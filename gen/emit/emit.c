// Decides what goes into a generated file, and in which order.
#include "base/numbers.h"
#include "emit/emitter.h"
#include "runtime/logspace/logspace.h"

typedef struct {
    const char *file, *feature;
} Part;

static const Part headers[] = {
    {"core/task.h", NULL},
    {"core/memory.h", NULL},
    {"core/values.h", "VALUES"},
    {"core/symbols.h", NULL},
    {"core/lexer.h", "LEXER"},
    {"core/input.h", NULL},
    {"core/bounds.h", "BOUNDS"},
    {"core/records.h", "RECORDS"},
    {"core/rows.h", "ROWS"},
    {"core/tree.h", "NODES"},
    {"core/vectors.h", "VECTORS"},
    {"logspace/logspace.h", "LOGSPACE"},
    {"logspace/frames.h", "LOGSPACE"},
    {"chart/chart.h", "CHART"},
    {"stream/automaton.h", "PARSER"},
    {"stream/counting.h", "COUNTING"},
    {"stream/runs.h", "RUNS"},
    {"stream/reporter.h", "NODES"},
    {"stream/parser.h", "PARSER"},
    {"stream/stepper.h", "PARSER"},
    {"stream/step_values.h", "COUNTING"},
    {"stream/step.h", "PARSER"},
    {"stream/simple_step.h", "SIMPLE_STEP"},
    {"stream/graph.h", "GRAPH"},
    {"stream/search.h", "SEARCH"},
    {"stream/stream.h", "PARSER"},
    {"logspace/shortcuts.h", "LOGSPACE"},
    {"logspace/replay.h", "LOGSPACE"},
    {"machine/closure.h", "MACHINE"},
    {"driver/decide.h", NULL},
    {"driver/escapes.h", "MAIN"},
    {"driver/driver.h", "MAIN"},
};

static const Part sources[] = {
    {"core/task.c", NULL},
    {"core/memory.c", NULL},
    {"core/values.c", "VALUES"},
    {"core/symbols.c", NULL},
    {"core/lexer.c", "LEXER"},
    {"core/input.c", "SCANNING"},
    {"core/bounds.c", "BOUNDS"},
    {"core/views.c", "VIEWS"},
    {"core/records.c", "RECORDS"},
    {"core/rows.c", "ROWS"},
    {"core/tree.c", "NODES"},
    {"logspace/plans.c", "LOGSPACE"},
    {"logspace/values.c", "LOGSPACE"},
    {"logspace/memo.c", "LOGSPACE"},
    {"logspace/parts.c", "SHORTCUTS"},
    {"logspace/cuts.c", "SHORTCUTS"},
    {"logspace/divide.c", "LOGSPACE"},
    {"chart/joins.c", "CHART"},
    {"chart/chart.c", "CHART"},
    {"chart/counters.c", "CHART_COUNTERS"},
    {"stream/counting.c", "COUNTING"},
    {"stream/runs.c", "RUNS"},
    {"stream/parser.c", "PARSER"},
    {"stream/reporter.c", "NODES"},
    {"stream/node_steps.c", "NODES"},
    {"stream/byte_loops.c", "BYTE_LOOPS"},
    {"stream/loops.c", "PARSER"},
    {"stream/nodes.c", "GRAPH"},
    {"stream/graph.c", "GRAPH"},
    {"stream/fork.c", "GRAPH"},
    {"stream/guesses.c", "GRAPH"},
    {"stream/search.c", "SEARCH"},
    {"stream/path.c", "SEARCH"},
    {"stream/regions.c", "SEARCH"},
    {"stream/stream.c", "PARSER"},
    {"stream/blame.c", "COUNTING"},
    {"stream/failure.c", "PARSER"},
    {"stream/prefix.c", "UNLEXED"},
    {"stream/lexing.c", "LEXING"},
    {"stream/feed.c", "PARSER"},
    {"stream/expected.c", "PARSER"},
    {"logspace/window.c", "LOGSPACE"},
    {"logspace/window_forks.c", "WINDOW_FORKS"},
    {"logspace/replay.c", "LOGSPACE"},
    {"logspace/trials.c", "LOGSPACE"},
    {"logspace/logspace.c", "LOGSPACE"},
    {"machine/closure.c", "MACHINE"},
    {"driver/decide.c", NULL},
    {"driver/pieces.c", "PIECES"},
    {"driver/api.c.in", NULL},
    {"driver/escapes.c", "MAIN"},
    {"driver/report.c", "MAIN"},
    {"driver/driver.c", "MAIN"},
    {"driver/main.c.in", "MAIN"},
};

static void emit_banner(Text *out, EmitOptions options) {
    text_puts(out, "/* A recognizer for ");
    emit_comment_text(out, options.spec_name);
    text_puts(out, ", made by zgc " ZGC_VERSION ". Change the spec, not this file.\n"
                   "   No condition of zgc's licence applies to it. */\n\n");
}

static void emit_declarations(Emitter *emitter) {
    Text *out = emitter->out;
    // The guard keeps the prefix's letter case, as the names do.
    text_printf(out, "#ifndef ZGC_INCLUDED_%s\n#define ZGC_INCLUDED_%s\n\n", emitter->prefix, emitter->prefix);
    if (has_feature(emitter, "CAPTURES"))
        emit_rule_enum(emitter);
    emit_runtime_file(emitter, "core/recog.h");
    text_printf(out, "\n#define %s_WORKSPACE_MAX %zu\n\n", emitter->upper_prefix,
                zg_logspace_size(&emitter->recognizer->grammar, UINT32_MAX));
    if (has_feature(emitter, "TOKENS"))
        emit_token_enum(emitter);
    text_puts(out, "#ifdef __cplusplus\nextern \"C\" {\n#endif\n\n");
    emit_runtime_file(emitter, "driver/api.h.in");
    text_puts(out, "\n#ifdef __cplusplus\n}\n#endif\n#endif\n");
}

void emit_header(Text *out, const Recognizer *recognizer, EmitOptions options) {
    Emitter emitter = emitter_for(out, recognizer, options);
    emit_banner(out, options);
    emit_declarations(&emitter);
}

// In place of config.h.
static void emit_configuration(Emitter *emitter) {
    static const char *const engines[] = {"STREAM", "LOGSPACE", "CHART", "STREAM"};
    const Recognizer *recognizer = emitter->recognizer;
    const Recognizer *both[] = {recognizer, recognizer->deriver ? recognizer->deriver : recognizer};
    size_t counters = 1, variables = 1;
    for (size_t i = 0; i < LENGTH_OF(both); i++) {
        const Recognizer *each = both[i];
        counters = most_of(counters, each->grammar.counters.count + each->grammar.counters.letter_count);
        variables = most_of(variables, each->variable_count);
    }
    emit_runtime_text(
        emitter,
        arena_printf(
            emitter->out->arena,
            "\n/* Sizes and types for this grammar. All tables are constants that the compiler can see through. */\n"
            "#if ZG_HAS_VALUES\n#define ZG_MAX_COUNTERS %zu\n#define ZG_MAX_VARIABLES %zu\n#endif\n"
            "#define ZG_ONLY_ENGINE RECOG_%s\n"
            "#define ZG_INTERNAL static ZG_MAYBE_UNUSED\n#define ZG_GRAMMAR(owner) (%s)\n"
            "#if ZG_HAS_NORMAL_FORM\n#define ZG_NORMAL(grammar) ((void)(grammar), &zg_normal_form)\n#endif\n"
            "#if ZG_HAS_LOGSPACE\n#define ZG_DIVIDING(grammar) ((void)(grammar), &zg_dividing)\n#endif\n\n"
            "#if !ZG_HAS_TOKENS\ntypedef int recog_token;\n#endif\n",
            counters, variables, engines[recognizer->engine],
            recognizer->deriver ? "(owner)->grammar" : "(void)(owner), &zg_tables"));
    emit_narrow_types(emitter);
}

static void emit_parts(Emitter *emitter, const Part *parts, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (has_feature(emitter, parts[i].feature)) {
            text_putc(emitter->out, '\n');
            emit_runtime_file(emitter, parts[i].file);
        }
}

void emit_source(Text *out, const Recognizer *recognizer, EmitOptions options) {
    Emitter emitter = emitter_for(out, recognizer, options);
    emit_banner(out, options);
    emit_declarations(&emitter);
    emit_configuration(&emitter);
    emit_parts(&emitter, (Part[]){{"core/compiler.h", NULL}, {"core/tables.h", NULL}}, 2);
    emit_tables(&emitter);
    if (has_feature(&emitter, "CAPTURES"))
        emit_rule_names(&emitter);
    emit_parts(&emitter, headers, LENGTH_OF(headers));
    if (has_feature(&emitter, "AUTOMATON_CODE"))
        emit_automaton_code(&emitter);
    emit_parts(&emitter, sources, LENGTH_OF(sources));
}
