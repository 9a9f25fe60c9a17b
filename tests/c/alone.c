/* A recognizer for cases/grammars/tokens.zg that has only one engine, on text and arrays. Prints that engine. */
#include "recog.h"

#include <assert.h>
#include <stdio.h>

static recog_status run(const recog_token *tokens, size_t count, recog_result *result) {
    return recog_run_tokens(tokens, count, NULL, result);
}

int main(void) {
    recog_token tokens[] = {RECOG_TOKEN_LET, RECOG_TOKEN_NAME, RECOG_TOKEN_EQUAL, RECOG_TOKEN_VALUE, RECOG_TOKEN_VALUE};
    recog_result result;
    assert(run(tokens, 4, &result) == RECOG_ACCEPT);
    recog_engine only = result.engine;
    printf("%d", (int)only);
    assert(run(tokens, 5, &result) == RECOG_REJECT && result.reason == RECOG_REASON_CONDITION && result.condition);
    assert(run(tokens + 1, 3, NULL) == RECOG_REJECT && run(tokens, 0, NULL) == RECOG_REJECT);
    assert(run(NULL, 0, NULL) == RECOG_REJECT);
    assert(recog_accepts("let name = value", 16) && !recog_accepts("let name = value value", 22));

    for (int engine = RECOG_LOGSPACE; engine <= RECOG_STREAM; engine++) {
        recog_status status = recog_run_tokens(tokens, 4, &(recog_options){.engine = (recog_engine)engine}, &result);
        assert(engine == (int)only ? status == RECOG_ACCEPT
                                   : status == RECOG_TOO_LARGE && result.reason == RECOG_REASON_NO_ENGINE);
    }
    const int strangers[] = {RECOG_TOKENS_COUNT, -1, 1 << 30};
    for (size_t i = 0; i < 3; i++) {
        tokens[2] = (recog_token)strangers[i];
        assert(run(tokens, 4, &result) == RECOG_REJECT);
        assert(result.reason == RECOG_REASON_UNKNOWN_TOKEN && result.position == 2);
    }
    return 0;
}
