/* From bytes to symbols, and from symbols to their classes. */
#pragma once

#include "runtime/core/task.h"

#define ZG_SHORT SIZE_MAX /* the bytes start a symbol but end before it does */

ZG_INTERNAL uint32_t zg_find_range(const zg_range *ranges, uint32_t count, uint32_t symbol); /* its class */

ZG_INLINE uint32_t zg_class_of(const zg_task *task, uint32_t symbol) {
    return zg_find_range(ZG_GRAMMAR(task)->alphabet.ranges, ZG_GRAMMAR(task)->alphabet.range_count, symbol);
}

#if ZG_HAS_LEXER_TESTS
ZG_INLINE bool zg_has_lexer(const zg_grammar *grammar) {
#if ZG_HAS_LEXER
    return grammar->lexer.cells != NULL;
#else
    return (void)grammar, false;
#endif
}
#endif

/* The length of the UTF-8 sequence at `text`, 0 if there is none, or ZG_SHORT. */
ZG_INTERNAL size_t zg_decode(const unsigned char *text, size_t length, uint32_t *symbol);

#if ZG_HAS_TOKENS
ZG_INLINE bool zg_is_space(unsigned char byte) {
    return byte == ' ' || (byte >= '\t' && byte <= '\r');
}

/* The token's number, or the count of tokens for an unknown word. */
ZG_INTERNAL uint32_t zg_find_token(const zg_task *task, const unsigned char *word, size_t length);
#endif
