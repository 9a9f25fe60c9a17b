/* The API of the recognizer for substring-2dpda.zg, which is run as it is. */
#include "checks.h"

static void check_input(const char *text, recog_status wanted) {
    static char workspace[60000];
    Input input = {text, strlen(text)};
    recog_options options = {.engine = RECOG_AUTO};
    Outcome whole = run_whole(input, options);
    CHECK(whole.status == wanted && whole.result.engine == RECOG_CHART);
    CHECK(recog_accepts(text, input.length) == (wanted == RECOG_ACCEPT));
    CHECK(run_in_pieces(input, options, 1, 2).status == wanted);

    /* The last of these is enough. */
    recog_status status = RECOG_OUT_OF_MEMORY;
    options.workspace = workspace + 1;
    for (options.workspace_size = 1; options.workspace_size < sizeof workspace; options.workspace_size += 331) {
        status = run_whole(input, options).status;
        CHECK(status == wanted || status == RECOG_OUT_OF_MEMORY);
    }
    CHECK(status == wanted);

    const recog_options impossible[] = {{.engine = RECOG_STREAM}, {.engine = RECOG_LOGSPACE}, {.prefix = true}};
    for (size_t i = 0; i < sizeof impossible / sizeof *impossible; i++) {
        CHECK(run_whole(input, impossible[i]).result.reason == RECOG_REASON_NO_ENGINE);
        CHECK(run_in_pieces(input, impossible[i], 1, 2).result.reason == RECOG_REASON_NO_ENGINE);
    }
}

int main(void) {
    check_input("aba#abbabab", RECOG_ACCEPT);
    check_input("aba#abbaab", RECOG_REJECT);
    check_input("", RECOG_REJECT);
    return 0;
}
