#include "runtime/driver/escapes.h"

#include "runtime/core/symbols.h"
#include "runtime/driver/decide.h"

ZG_INTERNAL size_t zg_encode(uint32_t symbol, char *bytes) {
    unsigned tails = symbol < 0x80 ? 0 : symbol < 0x800 ? 1 : symbol < 0x10000 ? 2 : 3;
    bytes[0] = (char)((tails ? 0xF80U >> tails & 0xF0 : 0) | symbol >> 6 * tails);
    for (unsigned i = 1; i <= tails; i++)
        bytes[i] = (char)(0x80 | (symbol >> 6 * (tails - i) & 0x3F));
    return tails + 1;
}

/* Reads hexadecimal digits from `at`, but not past `end`, and returns where they stop. */
static size_t read_hex_digits(const char *text, size_t at, size_t end, uint32_t *value) {
    static const char digits[] = "0123456789abcdef0123456789ABCDEF";
    const char *digit;
    for (*value = 0; at < end && text[at] && (digit = strchr(digits, text[at])) != NULL; at++)
        *value = *value << 4 | (uint32_t)(digit - digits) % 16;
    return at;
}

static zg_escape good_escape(size_t written_length, uint32_t value, bool is_byte) {
    zg_escape escape = {written_length, 1, {(char)value, 0, 0, 0}, NULL};
    if (!is_byte)
        escape.length = zg_encode(value, escape.bytes);
    return escape;
}

static zg_escape bad_escape(size_t written_length, const char *problem) {
    zg_escape escape = {written_length, 0, {0, 0, 0, 0}, problem};
    return escape;
}

static zg_escape read_code_point_escape(const char *text, size_t length) {
    uint32_t value;
    size_t end = read_hex_digits(text, 3, length < 11 ? length : 11, &value);
    if (end == 3 || end == length || text[2] != '{' || text[end] != '}')
        return bad_escape(2, "needs hexadecimal digits in braces, as in \\u{3B1}");
    if (value > 0x10FFFF)
        return bad_escape(end + 1, "is beyond the last code point, \\u{10FFFF}");
    if (value >= 0xD800 && value <= 0xDFFF)
        return bad_escape(end + 1, "is a surrogate, which UTF-8 never holds");
    return good_escape(end + 1, value, false);
}

ZG_INTERNAL zg_escape zg_read_escape(const char *text, size_t length, bool is_binary) {
    static const char letters[] = "ntr0\\'\"[]-^", values[] = "\n\t\r\0\\'\"[]-^";
    if (text[0] != '\\')
        return good_escape(1, (unsigned char)text[0], true);
    if (length == 1)
        return bad_escape(1, "ends the line; a backslash is written \\\\");
    const char *letter = text[1] ? strchr(letters, text[1]) : NULL;
    if (letter)
        return good_escape(2, (unsigned char)values[letter - letters], true);
    if (text[1] == 'u')
        return read_code_point_escape(text, length);
    uint32_t value;
    if (text[1] == 'x')
        return length >= 4 && read_hex_digits(text, 2, 4, &value) == 4
                   ? good_escape(4, value, is_binary)
                   : bad_escape(2, "needs two hexadecimal digits, as in \\x0A");
    size_t size = zg_decode((const unsigned char *)text + 1, length - 1, &value);
    return bad_escape(size && size != ZG_SHORT ? 1 + size : 2, "is no escape; a backslash is written \\\\");
}
#if ZG_HAS_TOKENS

typedef struct {
    size_t start, end; /* both are the line's length after the last word */
    uint32_t token;
} zg_line_word;

/* All that stands between two spaces may be one token, such as '\n'. Otherwise any white space ends a word. */
static zg_line_word next_line_word(const zg_task *task, const unsigned char *text, size_t length, size_t at) {
    zg_line_word word = {length, length, 0};
    for (; at < length; at++) {
        word.start = word.end = at;
        if (text[at] != ' ' && (!at || text[at - 1] == ' ')) {
            while (word.end < length && text[word.end] != ' ')
                word.end++;
            word.token = zg_find_token(task, text + at, word.end - at);
            if (word.token < ZG_GRAMMAR(task)->alphabet.token_count)
                return word;
        }
        for (word.end = at; word.end < length && !zg_is_space(text[word.end]);)
            word.end++;
        if (word.end > at) {
            word.token = zg_find_token(task, text + at, word.end - at);
            return word;
        }
    }
    word.start = word.end = length;
    return word;
}

ZG_INTERNAL recog_status zg_decide_words(const zg_grammar *grammar, const char *text, size_t length,
                                         recog_token *tokens, const recog_options *options, recog_result *result) {
    const unsigned char *bytes = (const unsigned char *)text;
    zg_task task;
    zg_task_open(&task, grammar, options);
    const zg_line_word first = next_line_word(&task, bytes, length, 0);
    zg_line_word word = first;
    size_t count = 0;
    for (; word.start < length; word = next_line_word(&task, bytes, length, word.end))
        tokens[count++] = (recog_token)word.token;
    recog_status status = zg_decide(grammar, NULL, tokens, count, options, result);
    word = first;
    for (size_t i = 0; i < result->position && i < count; i++)
        word = next_line_word(&task, bytes, length, word.end);
    result->position = word.start;
    return status;
}
#endif
