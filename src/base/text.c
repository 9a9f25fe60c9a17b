#include "base/text.h"

#include <stdio.h>
#include <string.h>

static char *make_room(Text *text, size_t length) {
    while (text->capacity - text->length <= length)
        text->data = arena_grow(text->arena, text->data, &text->capacity, 1);
    char *room = text->data + text->length;
    text->length += length;
    room[length] = '\0';
    return room;
}

void text_append(Text *text, const char *data, size_t length) {
    if (length)
        memcpy(make_room(text, length), data, length);
}

void text_puts(Text *text, const char *string) {
    text_append(text, string, strlen(string));
}

void text_putc(Text *text, char byte) {
    text_append(text, &byte, 1);
}

void text_put_utf8(Text *text, uint32_t code_point) {
    static const unsigned char leads[] = {0x00, 0xC0, 0xE0, 0xF0};
    int tails = (code_point >= 0x80) + (code_point >= 0x800) + (code_point >= 0x10000);
    text_putc(text, (char)(leads[tails] | code_point >> 6 * tails));
    while (tails--)
        text_putc(text, (char)(0x80 | (code_point >> 6 * tails & 0x3F)));
}

void text_printf(Text *text, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    size_t length = (size_t)vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    va_start(arguments, format);
    vsnprintf(make_room(text, length), length + 1, format, arguments);
    va_end(arguments);
}

const char *text_string(const Text *text) {
    return text->length ? text->data : "";
}
