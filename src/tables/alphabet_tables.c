// The tables that take bytes, code points and words to their classes.
#include "tables/tables.h"
#include "words/lexer.h"

#include <string.h>

typedef struct {
    Token token;
    uint32_t number;
} NumberedToken;

static int compare_tokens(const void *left, const void *right) {
    const Token *a = left, *b = right;
    return a->length != b->length ? (a->length < b->length ? -1 : 1) : memcmp(a->word, b->word, a->length);
}

static void build_token_tables(Recognizer *recognizer, zg_alphabet *tables) {
    Arena *arena = recognizer->arena;
    size_t count = recognizer->spec->tokens.count;
    NumberedToken *sorted = NEW_ARRAY(arena, NumberedToken, count);
    uint32_t *starts = NEW_ARRAY(arena, uint32_t, count + 1), *order = NEW_ARRAY(arena, uint32_t, count);
    zg_class *classes = NEW_ARRAY(arena, zg_class, count);
    Text words = {.arena = arena};
    for (uint32_t i = 0; i < count; i++) {
        Token token = recognizer->spec->tokens.items[i];
        if (recognizer->spec->lexer)
            token.length = strlen(token.word = recognizer->spec->lexer->labels.items[i]);
        sorted[i] = (NumberedToken){token, i};
        classes[i] = alphabet_class(recognizer->alphabet, i);
        text_append(&words, token.word, token.length);
        starts[i + 1] = (uint32_t)words.length;
        if (token.length > tables->longest_token)
            tables->longest_token = (uint32_t)token.length;
    }
    sort_array(sorted, count, sizeof *sorted, compare_tokens);
    for (size_t i = 0; i < count; i++)
        order[i] = sorted[i].number;
    tables->token_count = (uint32_t)count;
    tables->of_token = add_table(
        recognizer, STRUCT_TABLE(zg_class, uint32_t, "token_classes", "the class of each token", classes, count));
    tables->token_text = add_table(
        recognizer, STRUCT_TABLE(uint8_t, uint8_t, "token_text", "the words, end to end", words.data, words.length));
    tables->token_start = add_indexes(recognizer, "token_start", "where each word starts", starts, count + 1);
    if (recognizer->spec->lexer)
        build_lexer_tables(recognizer);
    else
        tables->token_order = add_indexes(recognizer, "token_order", "the tokens, sorted", order, count);
}

uint32_t whole_bytes(InputKind input) {
    return input == INPUT_BYTES ? 256 : input == INPUT_UTF8 ? 128 : 0;
}

void build_alphabet_tables(Recognizer *recognizer) {
    static const int kinds[] = {[INPUT_UTF8] = ZG_UTF8, [INPUT_BYTES] = ZG_BYTES, [INPUT_TOKENS] = ZG_TOKENS};
    const Alphabet *alphabet = recognizer->alphabet;
    InputKind input = recognizer->spec->input;
    zg_class *of_byte = NEW_ARRAY(recognizer->arena, zg_class, 256);
    for (uint32_t byte = 0; byte < whole_bytes(input); byte++)
        of_byte[byte] = alphabet_class(alphabet, byte);

    zg_alphabet *tables = &recognizer->grammar.alphabet;
    *tables = (zg_alphabet){.kind = kinds[recognizer->spec->lexer ? recognizer->spec->lexer->input : input],
                            .class_count = alphabet->class_count,
                            .range_count = (uint32_t)alphabet->ranges.count,
                            .set_size = alphabet->set_size,
                            .sweep_end = alphabet_class(alphabet, SYMBOL_SWEEP_END),
                            .flip = alphabet_class(alphabet, SYMBOL_FLIP)};
    tables->of_byte =
        add_table(recognizer, STRUCT_TABLE(zg_class, uint32_t, "byte_classes", "the class of each byte", of_byte, 256));
    tables->ranges = add_table(recognizer, STRUCT_TABLE(zg_range, uint32_t, "ranges", "first symbol, class",
                                                        alphabet->ranges.items, alphabet->ranges.count));
    if (recognizer->grammar.normal.rules)
        recognizer->grammar.normal.sets =
            add_table(recognizer, interned_table(recognizer->arena, &alphabet->sets, "sets", "sets of classes"));
    if (input == INPUT_TOKENS)
        build_token_tables(recognizer, tables);
}
