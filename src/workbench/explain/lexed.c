#include "workbench/explain/lexed.h"

#include "runtime/core/lexer.h"
#include "tables/tables.h"

Input input_of_tokens(Job *job, const Spec *spec, const char *text, size_t length) {
    const Recognizer *recognizer = recognizer_build(job, spec, RECOG_STREAM);
    const unsigned char *bytes = (const unsigned char *)text;
    Input input = {.text = text, length};
    zg_scan scan = {.at = bytes};
    size_t stop = ZG_FIRST_TOKEN;
    while (recognizer && stop >= ZG_FIRST_TOKEN) {
        stop = zg_scan_token(&recognizer->grammar.lexer, &scan, scan.at, bytes + length);
        PUSH(job->arena, input.offsets, (uint32_t)(scan.start - bytes));
        if (stop == ZG_ONLY_SKIPPED || stop == ZG_MALFORMED)
            break;
        PUSH(job->arena, input.word, stop == ZG_NO_TOKEN ? NONE : (uint32_t)(stop - ZG_FIRST_TOKEN));
        PUSH(job->arena, input.ends, (uint32_t)(scan.at - bytes));
    }
    if (stop == ZG_NO_TOKEN)
        PUSH(job->arena, input.offsets, (uint32_t)length);
    return input;
}

void show_token_texts(Arena *arena, Explanation *explanation) {
    Spec *spec = arena_copy(arena, explanation->spec, sizeof *spec);
    Input *input = &explanation->input;
    spec->tokens.items = NEW_ARRAY(arena, Token, input->word.count);
    spec->tokens.count = spec->tokens.capacity = input->word.count;
    for (uint32_t i = 0; i < input->word.count; i++) {
        size_t length = input->ends.items[i] - input->offsets.items[i];
        spec->tokens.items[i] =
            (Token){arena_copy(arena, input->text + input->offsets.items[i], length), length, false};
        input->word.items[i] = i;
    }
    explanation->spec = spec;
}
