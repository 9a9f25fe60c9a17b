// Which parts of the runtime a recognizer needs. runtime/core/config.h says what each name means.
#include "emit/emitter.h"
#include "runtime/core/input.h"
#include "runtime/stream/parser.h"

#include <ctype.h>
#include <string.h>

enum { MOST_FRAME_WORDS_AS_CODE = 32 };

static bool fits_as_code(const Recognizer *recognizer) {
    const zg_grammar *grammar = &recognizer->grammar;
    return !grammar->nodes.first_gap && !zg_has_views(grammar) && !recognizer->deriver &&
           zg_entry_words(grammar) <= MOST_FRAME_WORDS_AS_CODE && grammar->stream.state_count <= MOST_STATES_AS_CODE;
}

// A long repeat has one of its own.
static bool has_counters(const Recognizer *recognizer) {
    return recognizer->spec->counters.count || zg_words(&recognizer->grammar);
}

Emitter emitter_for(Text *out, const Recognizer *recognizer, EmitOptions options) {
    char *upper = arena_copy(out->arena, options.prefix, strlen(options.prefix));
    for (char *letter = upper; *letter; letter++)
        *letter = (char)toupper((unsigned char)*letter);
    const zg_grammar *grammar = &recognizer->grammar;
    recog_engine engine = recognizer->engine;
    bool has_machine = grammar->machine.move_start;
    bool has_chart = (!engine || engine == RECOG_CHART) && !has_machine, has_stream = !engine || engine == RECOG_STREAM;
    bool has_logspace = !engine || engine == RECOG_LOGSPACE, has_parser = has_stream || has_logspace;
    bool has_graph = has_parser && (grammar->stream.has_conflicts || recognizer->deriver);
    bool has_tokens = grammar->alphabet.kind == ZG_TOKENS, has_nodes = has_stream && recognizer->captured.count;
    bool has_lexer = grammar->lexer.cells;
    bool has_characters = has_parser && !has_tokens && !has_lexer, has_views = zg_has_views(grammar);
    bool has_code = has_characters && fits_as_code(recognizer), has_byte_loops = has_characters && !has_code;
    bool has_runs = has_characters && (recognizer->has_runs || recognizer->has_counted_runs || has_byte_loops);
    bool has_normal_form = has_chart || has_logspace, has_sums = has_normal_form || has_graph;
    bool has_values = has_counters(recognizer) || has_sums || has_nodes || has_byte_loops || has_machine;
    bool has_records = has_graph || (has_chart && grammar->counters.declared);
    bool has_choices = recognizer->has_lookaheads || has_graph || (has_parser && !has_code);
    const Feature features[] = {
        {"AUTO", !engine},
        {"ONE_PARSE", !engine && !has_graph && !has_views},
        {"LOGSPACE", has_logspace},
        {"CHART", has_chart},
        {"CHART_COUNTERS", has_chart && grammar->counters.declared},
        {"STREAM", has_stream},
        {"PARSER", has_parser},
        {"PIECES", has_stream || has_machine || (has_logspace && options.with_main)},
        {"PIECES_API", has_stream || has_machine},
        {"DRIVEN_PIECES", has_parser && options.with_main},
        {"GRAPH", has_graph},
        {"WINDOW_FORKS", has_graph && has_logspace},
        {"SHORTCUTS", grammar->logspace.part_of || grammar->logspace.line_of},
        {"RECORDS", has_records},
        {"TABLES_IN_ONE", false},
        {"NORMAL_FORM", has_normal_form},
        {"SCANNING", has_normal_form || has_views || has_machine},
        {"VALUES", has_values},
        {"COUNTING", has_values && has_parser},
        {"SUMS", has_sums},
        {"COPIES", has_graph || has_logspace || has_nodes || (has_lexer && has_values)},
        {"ACTIONS", recognizer->has_actions || recognizer->deriver},
        {"LOOKAHEADS", recognizer->has_lookaheads || recognizer->deriver},
        {"CHOICES", has_choices},
        {"SETS", has_choices || has_normal_form || has_machine},
        {"COUNTED_LOOPS", has_byte_loops || grammar->stream.loops},
        {"CHARACTERS", has_characters},
        {"AUTOMATON_CODE", has_code},
        {"SELDOM_STEPS", has_code && !has_graph && !has_nodes},
        {"QUICK_ACCEPT", has_code && has_stream && !has_nodes && !has_counters(recognizer)},
        {"RESTARTS", has_logspace || has_views},
        {"SIMPLE_STEP", has_parser && !has_code},
        {"BYTE_LOOPS", has_byte_loops},
        {"RUNS", has_runs},
        {"COUNTED_RUNS", has_byte_loops || recognizer->has_counted_runs},
        {"WIDE_RUNS", recognizer->has_wide_runs},
        {"VECTORS", has_runs || has_chart},
        {"HEAP", engine != RECOG_LOGSPACE},
        {"TOKENS", has_tokens},
        {"LEXER", has_lexer},
        {"WORDS", has_tokens || has_lexer},
        {"LEXING", has_lexer && has_parser},
        {"LEXER_TESTS", has_lexer || has_normal_form || has_views || has_machine},
        {"UNLEXED", has_parser && !has_lexer},
        {"VIEWS", has_views},
        {"MACHINE", has_machine},
        {"BOUNDS", has_views || has_machine},
        {"ROWS", (has_nodes && has_graph) || has_machine},
        {"HASHING", has_records || has_machine},
        {"NUMBERED", has_tokens || has_views},
        {"CAPTURES", recognizer->captured.count > 0},
        {"NODES", has_nodes},
        {"SEARCH", has_nodes && has_graph},
        {"MAIN", options.with_main},
    };
    Emitter emitter = {out, recognizer, options.prefix, upper, {0}};
    for (size_t i = 0; i < LENGTH_OF(features); i++)
        add_feature(&emitter, features[i].name, features[i].is_on);
    return emitter;
}
