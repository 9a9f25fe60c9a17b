#include "workbench/markup.h"

#include "base/utf8.h"

#include <string.h>

void json_string(Text *out, const char *text, size_t length) {
    text_putc(out, '"');
    for (const char *end = text + length; text < end;) {
        uint32_t point = 0;
        size_t size = utf8_decode(text, end, &point);
        point = size ? point : (unsigned char)*text;
        text += size ? size : 1;
        if (point == '"' || point == '\\')
            text_printf(out, "\\%c", (char)point);
        else if (point <= 0xFFFF && is_invisible(point))
            text_printf(out, "\\u%04X", point);
        else
            text_put_utf8(out, point);
    }
    text_putc(out, '"');
}

void dot_string(Text *out, const char *text) {
    enum { LONGEST_PIECE = 4000 }; // Graphviz limits the length of a quoted string, but joins them with +
    size_t piece = out->length;
    text_putc(out, '"');
    for (; *text; text++) {
        if (out->length - piece > LONGEST_PIECE && (*text & 0xC0) != 0x80) {
            text_puts(out, "\" + \"");
            piece = out->length;
        }
        if (*text == '&')
            text_puts(out, "&amp;");
        else if (*text == '"' || *text == '\\' || *text == '\n')
            text_printf(out, "\\%c", *text == '\n' ? 'n' : *text);
        else
            text_putc(out, *text);
    }
    text_putc(out, '"');
}

void xml_text(Text *out, const char *text) {
    for (; *text; text++) {
        const char *entity = *text == '&' ? "&amp;" : *text == '<' ? "&lt;" : *text == '>' ? "&gt;" : NULL;
        if (entity)
            text_puts(out, entity);
        else
            text_putc(out, *text);
    }
}

// wcwidth depends on the locale, and output must not.
static size_t columns_of(uint32_t point) {
    static const uint32_t wide[][2] = {{0x1100, 0x115F}, {0x2E80, 0xA4CF},   {0xAC00, 0xD7A3},  {0xF900, 0xFAFF},
                                       {0xFF00, 0xFF60}, {0x1F300, 0x1FAFF}, {0x20000, 0x3FFFF}};
    for (size_t i = 0; i < LENGTH_OF(wide); i++)
        if (point >= wide[i][0] && point <= wide[i][1])
            return 2;
    return point < 0x300 || point > 0x36F; // an accent goes on the letter before it
}

size_t display_width(const char *text) {
    size_t width = 0;
    for (const char *end = text + strlen(text); text < end;) {
        uint32_t point = 0;
        size_t size = utf8_decode(text, end, &point);
        width += columns_of(point);
        text += size ? size : 1;
    }
    return width;
}
