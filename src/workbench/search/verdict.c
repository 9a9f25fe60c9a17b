#include "workbench/search/verdict.h"

#include "runtime/driver/decide.h"
#include "tables/tables.h"

enum { STEPS_PER_RUN = 200 };

// Tokens go as an array, since text could not hold one with a space in it.
static recog_status run_on(const Recognizer *recognizer, const Spec *spec, Word word, const recog_options *options,
                           recog_result *result) {
    Arena scratch = {0};
    recog_status status;
    if (spec->input == INPUT_TOKENS) {
        recog_token *tokens = NEW_ARRAY(&scratch, recog_token, word.count + 1);
        for (size_t i = 0; i < word.count; i++)
            tokens[i] = (recog_token)least_of(word.items[i], spec->tokens.count);
        status = zg_decide(&recognizer->grammar, NULL, tokens, word.count, options, result);
    } else {
        Text text = {.arena = &scratch};
        encode_word(&text, spec, word);
        status = recognizer_run(recognizer, text_string(&text), text.length, options, result);
    }
    arena_free(&scratch);
    return status;
}

Answer verdict_on(const Recognizer *recognizer, const Spec *spec, Word word, uint64_t most_steps, Budget *budget) {
    if (!budget_spend(budget, STEPS_PER_RUN + word.count))
        return ANSWER_UNDECIDED;
    recog_options options = {.memory_limit = budget->memory, .step_limit = least_of(most_steps, budget->steps) + 1};
    recog_result result = {0};
    recog_status status = run_on(recognizer, spec, word, &options, &result);
    budget_spend(budget, result.steps);
    return status == RECOG_ACCEPT ? ANSWER_YES : status == RECOG_REJECT ? ANSWER_NO : ANSWER_UNDECIDED;
}
