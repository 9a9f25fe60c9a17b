// A libFuzzer target for one generated recognizer: all engines and all ways to cut the input must give one answer.
// The last two bytes choose where the pieces end, and how scarce memory is.
#include "../c/checks.h"

enum { STEPS = 8000, SETTINGS = 2 };

static void check_agrees(recog_status *known, recog_status status) {
    if (!is_decided(*known))
        *known = status;
    CHECK(!is_decided(status) || status == *known);
}

static recog_status run_in_workspace(Input input, recog_engine engine, size_t size) {
    char *block = malloc(size + 1);
    CHECK(block);
    recog_options options = {.engine = engine, .step_limit = STEPS, .workspace = block + 1, .workspace_size = size};
    recog_status status = run_whole(input, options).status;
    free(block);
    return status;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (size < SETTINGS)
        return 0;
    size_t length = size - SETTINGS, cuts = data[length], memory = data[length + 1];
    char *text = malloc(length + !length);
    CHECK(text);
    Input input = {memcpy(text, data, length), length};

    recog_options options = {.engine = RECOG_STREAM, .step_limit = STEPS};
    Outcome whole = run_whole(input, options), pieces = run_in_pieces(input, options, cuts % 64, 1 + cuts / 64 * 13);
    if (is_decided(whole.status) && is_decided(pieces.status))
        check_same_outcome(whole, pieces);
    recog_status known = whole.status;
    options.engine = RECOG_CHART;
    check_agrees(&known, run_whole(input, options).status);
    check_agrees(&known, run_in_workspace(input, RECOG_AUTO, memory * 41));
    recog_status logspace = run_in_workspace(input, RECOG_LOGSPACE, recog_workspace_size(length) + memory % 2 * 4096);
    CHECK(logspace != RECOG_OUT_OF_MEMORY);
    check_agrees(&known, logspace);
    free(text);
    return 0;
}
