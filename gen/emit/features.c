// Which parts of the runtime a recognizer needs. runtime/core/config.h says what the names mean, but for those that
// only choose files in emit.c.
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

#define HAS(name) has_feature(emitter, name)

static void add_engines(Emitter *emitter, EmitOptions options) {
    const Recognizer *recognizer = emitter->recognizer;
    recog_engine engine = recognizer->engine;
    add_feature(emitter, "AUTO", !engine);
    add_feature(emitter, "MACHINE", recognizer->grammar.machine.move_start);
    add_feature(emitter, "STREAM", !engine || engine == RECOG_STREAM);
    add_feature(emitter, "CHART", (!engine || engine == RECOG_CHART) && !HAS("MACHINE"));
    add_feature(emitter, "LOGSPACE", !engine || engine == RECOG_LOGSPACE);
    add_feature(emitter, "PARSER", HAS("STREAM") || HAS("LOGSPACE"));
    add_feature(emitter, "NORMAL_FORM", HAS("CHART") || HAS("LOGSPACE"));
    add_feature(emitter, "HEAP", engine != RECOG_LOGSPACE);
    add_feature(emitter, "MAIN", options.with_main);
    add_feature(emitter, "PIECES_API", HAS("STREAM") || HAS("MACHINE"));
    add_feature(emitter, "DRIVEN_PIECES", HAS("PARSER") && HAS("MAIN"));
    add_feature(emitter, "PIECES", HAS("PIECES_API") || HAS("DRIVEN_PIECES"));
    add_feature(emitter, "CAPTURES", recognizer->captured.count > 0);
    add_feature(emitter, "NODES", HAS("STREAM") && HAS("CAPTURES"));
}

static void add_input(Emitter *emitter) {
    const zg_grammar *grammar = &emitter->recognizer->grammar;
    add_feature(emitter, "TOKENS", grammar->alphabet.kind == ZG_TOKENS);
    add_feature(emitter, "LEXER", grammar->lexer.cells);
    add_feature(emitter, "WORDS", HAS("TOKENS") || HAS("LEXER"));
    add_feature(emitter, "VIEWS", zg_has_views(grammar));
    add_feature(emitter, "NUMBERED", HAS("TOKENS") || HAS("VIEWS"));
    add_feature(emitter, "BOUNDS", HAS("VIEWS") || HAS("MACHINE"));
    add_feature(emitter, "SCANNING", HAS("NORMAL_FORM") || HAS("BOUNDS"));
    add_feature(emitter, "LEXER_TESTS", HAS("LEXER") || HAS("SCANNING"));
    add_feature(emitter, "LEXING", HAS("PARSER") && HAS("LEXER"));
    add_feature(emitter, "UNLEXED", HAS("PARSER") && !HAS("LEXER"));
}

static void add_parser(Emitter *emitter) {
    const Recognizer *recognizer = emitter->recognizer;
    add_feature(emitter, "GRAPH", HAS("PARSER") && (recognizer->grammar.stream.has_conflicts || recognizer->deriver));
    add_feature(emitter, "WINDOW_FORKS", HAS("GRAPH") && HAS("LOGSPACE"));
    add_feature(emitter, "SEARCH", HAS("GRAPH") && HAS("NODES"));
    add_feature(emitter, "ONE_PARSE", HAS("AUTO") && !HAS("GRAPH") && !HAS("VIEWS"));
    add_feature(emitter, "ACTIONS", recognizer->has_actions || recognizer->deriver);
    add_feature(emitter, "LOOKAHEADS", recognizer->has_lookaheads || recognizer->deriver);

    add_feature(emitter, "CHARACTERS", HAS("PARSER") && !HAS("WORDS"));
    bool has_code = HAS("CHARACTERS") && fits_as_code(recognizer), has_byte_loops = HAS("CHARACTERS") && !has_code;
    add_feature(emitter, "AUTOMATON_CODE", has_code);
    add_feature(emitter, "BYTE_LOOPS", has_byte_loops);
    add_feature(emitter, "SIMPLE_STEP", HAS("PARSER") && !has_code);
    add_feature(emitter, "CHOICES", HAS("LOOKAHEADS") || HAS("GRAPH") || HAS("SIMPLE_STEP"));
    add_feature(emitter, "SELDOM_STEPS", has_code && !HAS("GRAPH") && !HAS("NODES"));
    add_feature(emitter, "QUICK_ACCEPT", has_code && HAS("STREAM") && !HAS("NODES") && !has_counters(recognizer));
    add_feature(emitter, "COUNTED_LOOPS", has_byte_loops || recognizer->grammar.stream.loops);
    add_feature(emitter, "COUNTED_RUNS", has_byte_loops || recognizer->has_counted_runs);
    add_feature(emitter, "RUNS", HAS("CHARACTERS") && (recognizer->has_runs || HAS("COUNTED_RUNS")));
    add_feature(emitter, "MULTIBYTE_RUNS", recognizer->has_multibyte_runs);
}

static void add_shared_parts(Emitter *emitter) {
    const zg_grammar *grammar = &emitter->recognizer->grammar;
    add_feature(emitter, "TABLES_IN_ONE", false);
    add_feature(emitter, "CHART_COUNTERS", HAS("CHART") && grammar->counters.declared);
    add_feature(emitter, "SHORTCUTS", grammar->logspace.part_of || grammar->logspace.line_of);
    add_feature(emitter, "SUMS", HAS("NORMAL_FORM") || HAS("GRAPH"));
    add_feature(emitter, "VALUES",
                has_counters(emitter->recognizer) || HAS("SUMS") || HAS("NODES") || HAS("BYTE_LOOPS") ||
                    HAS("MACHINE"));
    add_feature(emitter, "COUNTING", HAS("VALUES") && HAS("PARSER"));
    add_feature(emitter, "COPIES", HAS("GRAPH") || HAS("LOGSPACE") || HAS("NODES") || (HAS("LEXER") && HAS("VALUES")));
    add_feature(emitter, "SETS", HAS("CHOICES") || HAS("NORMAL_FORM") || HAS("MACHINE"));
    add_feature(emitter, "RECORDS", HAS("GRAPH") || HAS("CHART_COUNTERS"));
    add_feature(emitter, "ROWS", HAS("SEARCH") || HAS("MACHINE"));
    add_feature(emitter, "HASHING", HAS("RECORDS") || HAS("ROWS"));
    add_feature(emitter, "VECTORS", HAS("RUNS") || HAS("CHART"));
    add_feature(emitter, "RESTARTS", HAS("LOGSPACE") || HAS("VIEWS"));
}

Emitter emitter_for(Text *out, const Recognizer *recognizer, EmitOptions options) {
    char *upper = arena_copy(out->arena, options.prefix, strlen(options.prefix));
    for (char *letter = upper; *letter; letter++)
        *letter = (char)toupper((unsigned char)*letter);
    Emitter emitter = {out, recognizer, options.prefix, upper, {0}};
    add_engines(&emitter, options);
    add_input(&emitter);
    add_parser(&emitter);
    add_shared_parts(&emitter);
    return emitter;
}
