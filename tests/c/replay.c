/* replay [forks] < LINES: decides each line, given in hex, by replay with small windows, in exactly the promised
   workspace. The outcome must be the stream engine's. For each line it prints the verdict, and in how many ways replay
   found it.
 */
#include "replay_sizes.h"

#include "checks.h"

unsigned replay_view, replay_marks, logspace_off;

enum { WHOLE_STACK = 512, LONGEST_INPUT = 1 << 14, STEPS = 3000000, ANY = 1 << 30 };

static Outcome run_replay(Input input, size_t misalignment) {
    size_t size = recog_workspace_size(input.length);
    char *block = malloc(misalignment + size);
    CHECK(block);
    memset(block, 0xA5, misalignment + size);
    recog_options options = {
        .engine = RECOG_LOGSPACE, .workspace = block + misalignment, .workspace_size = size, .step_limit = STEPS};
    Outcome outcome = run_whole(input, options);
    CHECK(outcome.status != RECOG_OUT_OF_MEMORY);
    free(block);
    return outcome;
}

/* Divide and conquer knows no place but that of a symbol which no rule reads, and says nothing else about that. */
static bool is_by_replay(const Outcome *outcome, Input input) {
    const recog_result *result = &outcome->result;
    if (outcome->status == RECOG_ACCEPT)
        return result->position == input.length;
    return outcome->status == RECOG_REJECT && result->has_position &&
           (result->expected[0] || result->reason != RECOG_REASON_UNEXPECTED);
}

/* Forks that don't fit leave a reject that is known to be right with the explanation of a guess. */
static bool is_less_informed(const Outcome *stream, const Outcome *replay) {
    return replay->status == RECOG_REJECT && replay->result.position == stream->result.position &&
           strcmp(replay->result.expected, stream->result.expected) != 0;
}

static void check_same_reject(const recog_result *stream, const recog_result *replay) {
    if (replay->reason == RECOG_REASON_NOT_UTF8 || replay->reason == RECOG_REASON_UNKNOWN_TOKEN)
        return; /* divide and conquer looks for these first */
    CHECK(replay->position == stream->position);
    CHECK(replay->reason == stream->reason);
    CHECK(!strcmp(replay->expected, stream->expected));
    CHECK(!replay->has_scope_start || !stream->has_scope_start || replay->scope_start == stream->scope_start);
}

static unsigned count_ways(Input input, Outcome stream, bool has_forks) {
    static const unsigned sizes[][2] = {{8, ANY}, {9, 16}, {13, 12}, {24, 10}, {ANY, ANY}};
    unsigned ways = 0;
    for (size_t i = 0; i < sizeof sizes / sizeof *sizes; i++) {
        replay_view = sizes[i][0];
        replay_marks = sizes[i][1];
        Outcome replay = run_replay(input, i);
        CHECK(!is_decided(replay.status) || replay.status == stream.status);
        if (!is_by_replay(&replay, input) || (has_forks && is_less_informed(&stream, &replay)))
            continue;
        ways++;
        if (replay.status == RECOG_REJECT)
            check_same_reject(&stream.result, &replay.result);
    }
    return ways;
}

int main(int argc, char **argv) {
    bool has_forks = argc > 1 && !strcmp(argv[1], "forks");
    static char line[2 * LONGEST_INPUT + 2];
    logspace_off = WHOLE_STACK;
    while (fgets(line, sizeof line, stdin)) {
        size_t length = strlen(line) / 2;
        char *text = malloc(length + !length);
        CHECK(text);
        for (size_t i = 0; i < length; i++)
            text[i] = (char)strtol((char[]){line[2 * i], line[2 * i + 1], '\0'}, NULL, 16);
        Input input = {text, length};
        Outcome stream = run_whole(input, (recog_options){.engine = RECOG_STREAM});
        CHECK(is_decided(stream.status));
        printf("%s %u\n", stream.status == RECOG_ACCEPT ? "accept" : "reject", count_ways(input, stream, has_forks));
        fflush(stdout);
        free(text);
    }
    return 0;
}
