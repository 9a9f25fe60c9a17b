/* A caller of the whole API of zgc 0.1.0. It must go on working unchanged, and is both C99 and C++. */
#include "anbncn.h"
#include "small.h" /* anbncn.zg again, with the logspace engine alone */
#include "sums.h"
#include "words.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define CHECK(claim) ((claim) ? (void)0 : fail(__LINE__, #claim))

static void fail(int line, const char *claim) {
    fprintf(stderr, "caller.c:%d: %s\n", line, claim);
    exit(1);
}

static anbncn_options defaults(void) {
    anbncn_options options;
    memset(&options, 0, sizeof options);
    return options;
}

static void constants(void) {
    const anbncn_status statuses[] = {ANBNCN_ACCEPT, ANBNCN_REJECT, ANBNCN_OUT_OF_MEMORY, ANBNCN_OUT_OF_STEPS,
                                      ANBNCN_TOO_LARGE};
    const anbncn_engine engines[] = {ANBNCN_AUTO, ANBNCN_LOGSPACE, ANBNCN_CHART, ANBNCN_STREAM};
    const anbncn_reason reasons[] = {ANBNCN_REASON_NONE,          ANBNCN_REASON_UNEXPECTED, ANBNCN_REASON_CONDITION,
                                     ANBNCN_REASON_NO_DERIVATION, ANBNCN_REASON_NOT_UTF8,   ANBNCN_REASON_UNKNOWN_TOKEN,
                                     ANBNCN_REASON_OVERFLOW,      ANBNCN_REASON_TOO_LONG,   ANBNCN_REASON_NO_ENGINE};
    const words_token tokens[] = {WORDS_TOKEN_NAME,   WORDS_TOKEN_LET,       WORDS_TOKEN_LESS_EQUAL, WORDS_TOKEN_LPAREN,
                                  WORDS_TOKEN_RPAREN, WORDS_TOKEN_SEMICOLON, WORDS_TOKENS_COUNT};
    for (int i = 0; i < 5; i++)
        CHECK((int)statuses[i] == i);
    for (int i = 0; i < 4; i++)
        CHECK((int)engines[i] == i);
    for (int i = 0; i < 9; i++)
        CHECK((int)reasons[i] == i);
    for (int i = 0; i < 7; i++)
        CHECK((int)tokens[i] == i);
}

static void verdicts(void) {
    bool (*accepts)(const char *, size_t) = anbncn_accepts;
    anbncn_status (*run)(const char *, size_t, const anbncn_options *, anbncn_result *) = anbncn_run;
    CHECK(accepts("aabbcc!", 6) && accepts("", 0) && !accepts("aabbc", 5));
    CHECK(run("abc", 3, NULL, NULL) == ANBNCN_ACCEPT);
    for (int engine = ANBNCN_AUTO; engine <= ANBNCN_STREAM; engine++) {
        anbncn_options options = defaults();
        anbncn_result result;
        options.engine = (anbncn_engine)engine;
        CHECK(run("aabbcc", 6, &options, &result) == ANBNCN_ACCEPT);
        CHECK(result.reason == ANBNCN_REASON_NONE && result.steps > 0);
        CHECK(engine == ANBNCN_AUTO ? result.engine != ANBNCN_AUTO : result.engine == options.engine);
        CHECK(run("aabbc", 5, &options, NULL) == ANBNCN_REJECT);
    }
}

static void reasons(void) {
    anbncn_options options = defaults();
    anbncn_result result;
    const size_t *position = &result.position;
    CHECK(anbncn_run("aabcc", 5, &options, &result) == ANBNCN_REJECT);
    CHECK(result.reason == ANBNCN_REASON_UNEXPECTED && *position == 3 && !strcmp(result.expected, "'b'"));
    CHECK(anbncn_run("aabbc", 5, &options, &result) == ANBNCN_REJECT);
    CHECK(result.reason == ANBNCN_REASON_CONDITION && !strcmp(result.condition, "n == 0"));
    CHECK(anbncn_run("a\xFF", 2, &options, &result) == ANBNCN_REJECT);
    CHECK(result.reason == ANBNCN_REASON_NOT_UTF8 && *position == 1);
    options.engine = ANBNCN_CHART;
    CHECK(anbncn_run("cba", 3, &options, &result) == ANBNCN_REJECT && result.reason == ANBNCN_REASON_NO_DERIVATION);
}

static void overflow(void) {
    char text[200] = "";
    sums_result result;
    for (int i = 0; i < 10; i++)
        memcpy(text + 19 * i, "999999999999999999,", 20);
    CHECK(sums_run(text, 19 * 9, NULL, &result) == SUMS_ACCEPT);
    /* The release leaves this undecided. The true answer would do as well. */
    sums_status status = sums_run(text, 19 * 10, NULL, &result);
    CHECK(status == SUMS_ACCEPT || (status == SUMS_TOO_LARGE && result.reason == SUMS_REASON_OVERFLOW));
    CHECK(sums_accepts(text, 19 * 10) == (status == SUMS_ACCEPT));
}

static void limits(void) {
    anbncn_options options = defaults();
    anbncn_result result;
    size_t *memory_limit = &options.memory_limit, *peak_memory = &result.peak_memory;
    uint64_t *step_limit = &options.step_limit, *steps = &result.steps;
    options.engine = ANBNCN_CHART;
    *memory_limit = 1;
    CHECK(anbncn_run("aaabbbccc", 9, &options, &result) == ANBNCN_OUT_OF_MEMORY);
    *memory_limit = 1000000;
    CHECK(anbncn_run("aaabbbccc", 9, &options, &result) == ANBNCN_ACCEPT);
    CHECK(*peak_memory > 0 && *peak_memory <= *memory_limit && *steps > 1);
    *step_limit = 1;
    CHECK(anbncn_run("aaabbbccc", 9, &options, &result) == ANBNCN_OUT_OF_STEPS);
}

typedef struct {
    unsigned allocated, released;
    bool refuses;
    uint64_t steps;
} Ledger;

static void *allocate(void *context, size_t size) {
    Ledger *ledger = (Ledger *)context;
    ledger->allocated += !ledger->refuses;
    return ledger->refuses ? NULL : malloc(size);
}

static void release(void *context, void *block) {
    ((Ledger *)context)->released++;
    free(block);
}

static void note_progress(void *context, uint64_t steps) {
    ((Ledger *)context)->steps = steps;
}

static anbncn_options with_ledger(Ledger *ledger) {
    anbncn_options options = defaults();
    memset(ledger, 0, sizeof *ledger);
    options.allocate = allocate;
    options.release = release;
    options.progress = note_progress;
    options.context = ledger;
    return options;
}

static void allocator(void) {
    Ledger ledger;
    anbncn_options options = with_ledger(&ledger);
    options.engine = ANBNCN_CHART;
    CHECK(anbncn_run("aabbcc", 6, &options, NULL) == ANBNCN_ACCEPT);
    CHECK(ledger.allocated > 0 && ledger.released == ledger.allocated);
    ledger.refuses = true;
    CHECK(anbncn_run("aabbcc", 6, &options, NULL) == ANBNCN_OUT_OF_MEMORY);
    options.engine = ANBNCN_AUTO;
    anbncn_stream *stream = anbncn_begin(&options);
    CHECK(!stream && !anbncn_feed(stream, "abc", 3) && anbncn_finish(stream, NULL) == ANBNCN_OUT_OF_MEMORY);
}

/* It is promised about every 16 million steps. */
static void progress(void) {
    char piece[4096];
    Ledger ledger;
    anbncn_options options = with_ledger(&ledger);
    anbncn_result result;
    options.step_limit = 40000000;
    anbncn_stream *stream = anbncn_begin(&options);
    memset(piece, 'a', sizeof piece);
    while (!ledger.steps && anbncn_feed(stream, piece, sizeof piece))
        continue;
    anbncn_finish(stream, &result);
    CHECK(ledger.steps > 0 && ledger.steps <= result.steps);
}

static void workspace(void) {
    char room[ANBNCN_WORKSPACE_MAX + 1];
    Ledger ledger;
    anbncn_options options = with_ledger(&ledger);
    options.workspace = room + 1;
    options.workspace_size = anbncn_workspace_size(9);
    CHECK(options.workspace_size <= ANBNCN_WORKSPACE_MAX);
    for (int engine = ANBNCN_AUTO; engine <= ANBNCN_LOGSPACE; engine++) {
        options.engine = (anbncn_engine)engine;
        CHECK(anbncn_run("aaabbbccc", 9, &options, NULL) == ANBNCN_ACCEPT);
        CHECK(anbncn_run("aaabbbbcc", 9, &options, NULL) == ANBNCN_REJECT);
    }
    CHECK(!ledger.allocated);
}

static void one_engine(void) {
    small_options options;
    small_result result;
    memset(&options, 0, sizeof options);
    CHECK(small_accepts("aabbcc", 6) && !small_accepts("aabbc", 5) && small_workspace_size(6) <= SMALL_WORKSPACE_MAX);
    CHECK(small_run("abc", 3, &options, &result) == SMALL_ACCEPT && result.engine == SMALL_LOGSPACE);
    options.engine = SMALL_CHART;
    CHECK(small_run("abc", 3, &options, &result) == SMALL_TOO_LARGE && result.reason == SMALL_REASON_NO_ENGINE);
}

static void pieces(void) {
    anbncn_result result;
    anbncn_stream *stream = anbncn_begin(NULL);
    CHECK(anbncn_feed(stream, "aab", 3) && anbncn_feed(stream, "", 0) && anbncn_feed(stream, "bcc", 3));
    CHECK(anbncn_finish(stream, &result) == ANBNCN_ACCEPT && result.engine == ANBNCN_STREAM);
    stream = anbncn_begin(NULL);
    CHECK(anbncn_feed(stream, "ab", 2) && !anbncn_feed(stream, "a", 1));
    CHECK(anbncn_finish(stream, &result) == ANBNCN_REJECT && result.position == 2);
    words_stream *words = words_begin(NULL);
    CHECK(words_feed(words, "let NA", 6) && words_feed(words, "ME <= ;", 7));
    CHECK(words_finish(words, NULL) == WORDS_ACCEPT);
}

static void tokens(void) {
    const words_token good[] = {WORDS_TOKEN_LPAREN,     WORDS_TOKEN_LET,    WORDS_TOKEN_NAME,
                                WORDS_TOKEN_LESS_EQUAL, WORDS_TOKEN_RPAREN, WORDS_TOKEN_SEMICOLON};
    words_result result;
    CHECK(words_run_tokens(good, 6, NULL, NULL) == WORDS_ACCEPT);
    CHECK(words_run_tokens(good + 1, 5, NULL, &result) == WORDS_REJECT && result.reason == WORDS_REASON_CONDITION);
    CHECK(words_run_tokens(good, 3, NULL, &result) == WORDS_REJECT && result.position == 3);
    CHECK(words_accepts(" (\t)\n;", 6));
    CHECK(words_run("let it ;", 8, NULL, &result) == WORDS_REJECT);
    CHECK(result.reason == WORDS_REASON_UNKNOWN_TOKEN && result.position == 4);
}

int main(void) {
    constants();
    verdicts();
    reasons();
    overflow();
    limits();
    allocator();
    progress();
    workspace();
    one_engine();
    pieces();
    tokens();
    puts("all kept");
    return 0;
}
