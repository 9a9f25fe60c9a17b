#include "read/decode.h"

#include "base/text.h"
#include "base/utf8.h"

#include <string.h>

enum { FIRST_LOW_SURROGATE = 0xDC00, NOT_UTF8 = 0xFF, DOS_END_OF_FILE = 0x1A, SNIFFED_BYTES = 256 };

typedef struct {
    size_t width, mark_length;
    bool is_big_endian;
} Encoding;

// Without a mark, UTF-16 shows by the zero half of its ASCII characters.
static Encoding guess_encoding(const char *bytes, size_t length) {
    size_t zeros[2] = {0}, sniffed = length < SNIFFED_BYTES ? length : SNIFFED_BYTES;
    for (size_t i = 0; i < sniffed; i++)
        zeros[i % 2] += !bytes[i];
    bool is_big_endian = zeros[0] > zeros[1];
    if (length % 2 == 0 && zeros[!is_big_endian] > sniffed / 4 && zeros[is_big_endian] <= sniffed / 32)
        return (Encoding){2, 0, is_big_endian};
    return (Encoding){1, 0, false};
}

static Encoding find_encoding(const char *bytes, size_t length) {
    static const struct {
        const char *mark;
        Encoding encoding;
    } marks[] = {{"\xEF\xBB\xBF", {1, 3, false}},
                 {"\xFF\xFE\0\0", {4, 4, false}},
                 {"\0\0\xFE\xFF", {4, 4, true}},
                 {"\xFF\xFE", {2, 2, false}},
                 {"\xFE\xFF", {2, 2, true}}};
    for (size_t i = 0; i < LENGTH_OF(marks); i++)
        if (length >= marks[i].encoding.mark_length && !memcmp(bytes, marks[i].mark, marks[i].encoding.mark_length))
            return marks[i].encoding;
    return guess_encoding(bytes, length);
}

static uint32_t unit_at(const char *bytes, Encoding encoding) {
    uint32_t unit = 0;
    for (size_t i = 0; i < encoding.width; i++)
        unit = unit << 8 | (unsigned char)bytes[encoding.is_big_endian ? i : encoding.width - 1 - i];
    return unit;
}

static void recode(Text *out, const char *at, const char *end, Encoding encoding) {
    for (; (size_t)(end - at) >= encoding.width; at += encoding.width) {
        uint32_t c = unit_at(at, encoding);
        uint32_t low = encoding.width == 2 && end - at >= 4 ? unit_at(at + 2, encoding) : 0;
        if (c >= FIRST_SURROGATE && c < FIRST_LOW_SURROGATE && low >= FIRST_LOW_SURROGATE && low <= LAST_SURROGATE) {
            c = 0x10000 + ((c - FIRST_SURROGATE) << 10) + (low - FIRST_LOW_SURROGATE);
            at += 2;
        }
        if (c > 0x10FFFF || (c >= FIRST_SURROGATE && c <= LAST_SURROGATE))
            text_putc(out, (char)NOT_UTF8);
        else
            text_put_utf8(out, c);
    }
    if (at < end)
        text_putc(out, (char)NOT_UTF8);
}

// Any run of CRs before an LF is one line end, since converting a file twice doubles them.
static size_t unify_line_ends(char *text, size_t length) {
    size_t kept = 0;
    for (size_t at = 0; at < length;) {
        size_t returns = strspn(text + at, "\r");
        at += returns;
        if (!returns)
            text[kept++] = text[at++];
        else if (text[at] != '\n')
            while (returns--)
                text[kept++] = '\n';
    }
    if (kept && text[kept - 1] == DOS_END_OF_FILE)
        kept--;
    text[kept] = '\0';
    return kept;
}

const Source *decode_source(Job *job, const char *path, const char *bytes, size_t length) {
    Encoding encoding = find_encoding(bytes, length);
    Text text = {.arena = job->arena};
    if (encoding.width > 1)
        recode(&text, bytes + encoding.mark_length, bytes + length, encoding);
    else
        text_append(&text, bytes + encoding.mark_length, length - encoding.mark_length);
    Source *source = NEW(job->arena, Source);
    *source = (Source){path, text_string(&text), text.length ? unify_line_ends(text.data, text.length) : 0};
    size_t first_zero = strlen(source->text);
    if (first_zero == source->length)
        return source;
    report_error(job, (Span){source, (uint32_t)first_zero, 1}, "this is a binary file, not a spec: it has a zero byte");
    return NULL;
}
