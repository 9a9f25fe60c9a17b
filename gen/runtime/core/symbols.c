#include "runtime/core/symbols.h"

ZG_INTERNAL uint32_t zg_find_range(const zg_range *ranges, uint32_t count, uint32_t symbol) {
    uint32_t low = 0, high = count;
    while (high - low > 1) {
        uint32_t middle = low + (high - low) / 2;
        if (ranges[middle].first <= symbol)
            low = middle;
        else
            high = middle;
    }
    return ranges[low].class_id;
}

ZG_INTERNAL size_t zg_decode(const unsigned char *text, size_t length, uint32_t *symbol) {
    uint32_t lead = *symbol = text[0];
    if (lead < 0x80)
        return 1;
    if (lead < 0xC2 || lead > 0xF4)
        return 0;
    size_t size = lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
    /* The second byte's range keeps out long forms, surrogates and what lies past U+10FFFF. */
    unsigned low = lead == 0xE0 ? 0xA0 : lead == 0xF0 ? 0x90 : 0x80;
    unsigned high = lead == 0xED ? 0x9F : lead == 0xF4 ? 0x8F : 0xBF;
    *symbol = lead & 0x7FU >> size;
    for (size_t i = 1; i < size; i++, low = 0x80, high = 0xBF) {
        if (i == length)
            return ZG_SHORT;
        if (text[i] < low || text[i] > high)
            return 0;
        *symbol = *symbol << 6 | (text[i] & 0x3FU);
    }
    return size;
}

#if ZG_HAS_TOKENS
ZG_INTERNAL uint32_t zg_find_token(const zg_task *task, const unsigned char *word, size_t length) {
    const zg_alphabet *alphabet = &ZG_GRAMMAR(task)->alphabet;
    uint32_t low = 0, high = alphabet->token_count;
    while (low < high) {
        uint32_t middle = low + (high - low) / 2, token = alphabet->token_order[middle];
        size_t start = alphabet->token_start[token], size = alphabet->token_start[token + 1] - start;
        int order = length != size ? (length < size ? -1 : 1) : memcmp(word, alphabet->token_text + start, size);
        if (!order)
            return token;
        if (order < 0)
            high = middle;
        else
            low = middle + 1;
    }
    return alphabet->token_count;
}
#endif
