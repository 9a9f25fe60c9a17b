/* Reads a line as `zgc sample` and `zgc list` print it: with the escapes of a literal, and a space between tokens. */
#pragma once

#include "runtime/core/task.h"

/* One escape, or one plain byte. It is never shorter than the bytes that it stands for. */
typedef struct {
    size_t written_length, length;
    char bytes[4];
    const char *problem; /* why it is a bad escape, or NULL */
} zg_escape;

ZG_INTERNAL zg_escape zg_read_escape(const char *text, size_t length, bool is_binary);
ZG_INTERNAL size_t zg_encode(uint32_t symbol, char *bytes); /* as UTF-8; returns the length */

#if ZG_HAS_TOKENS
/* Decides a line whose escapes are undone. `tokens` has room for one for each byte. The position is in bytes. */
ZG_INTERNAL recog_status zg_decide_words(const zg_grammar *grammar, const char *text, size_t length,
                                         recog_token *tokens, const recog_options *options, recog_result *result);
#endif
