/* A message may be cut inside a symbol. It is incomplete if that symbol could still become one that may come. */
#include "runtime/stream/stream.h"

static bool end_as_incomplete(zg_streamer *streamer) {
    zg_streamer_fail(streamer, ZG_END, RECOG_REASON_UNEXPECTED);
    return true;
}

#if ZG_HAS_CHARACTERS
/* The text is the valid start of a UTF-8 sequence. */
ZG_INTERNAL bool zg_ends_in_character(zg_streamer *streamer, const unsigned char *text, size_t length) {
    const zg_alphabet *alphabet = &ZG_GRAMMAR(streamer->task)->alphabet;
    if (!streamer->task->options.prefix)
        return false;
    size_t size = *text < 0xE0 ? 2 : *text < 0xF0 ? 3 : 4;
    uint32_t first = *text & 0x7FU >> size, last = first, least = size == 2 ? 0x80 : size == 3 ? 0x800 : 0x10000;
    for (size_t i = 1; i < size; i++) {
        first = first << 6 | (i < length ? text[i] & 0x3FU : 0);
        last = last << 6 | (i < length ? text[i] & 0x3FU : 0x3F);
    }
    first = first < least ? least : first;
    for (uint32_t i = 0; i + 1 < alphabet->range_count; i++)
        if (alphabet->ranges[i].first <= last && alphabet->ranges[i + 1].first > first &&
            zg_streamer_allows(streamer, alphabet->ranges[i].class_id))
            return end_as_incomplete(streamer);
    return false;
}
#endif

#if ZG_HAS_TOKENS
/* A word that may come as it is, is taken so. */
ZG_INTERNAL bool zg_ends_in_word(zg_streamer *streamer, const unsigned char *text, size_t length) {
    const zg_alphabet *alphabet = &ZG_GRAMMAR(streamer->task)->alphabet;
    bool could_grow = false;
    for (uint32_t token = 0; streamer->task->options.prefix && token < alphabet->token_count; token++) {
        size_t start = alphabet->token_start[token], size = alphabet->token_start[token + 1] - start;
        if (size < length || memcmp(text, alphabet->token_text + start, length) != 0 ||
            !zg_streamer_allows(streamer, alphabet->of_token[token]))
            continue;
        if (size == length)
            return false;
        could_grow = true;
    }
    return could_grow && end_as_incomplete(streamer);
}
#endif
