// A growing string. `data` ends with a zero byte once anything was added.
#pragma once

#include "base/arena.h"

#include <stdint.h>

typedef struct {
    Arena *arena; // the only field to set
    char *data;
    size_t length, capacity;
} Text;

void text_append(Text *text, const char *data, size_t length);
void text_puts(Text *text, const char *string);
void text_putc(Text *text, char byte);
void text_put_utf8(Text *text, uint32_t code_point);
void text_printf(Text *text, const char *format, ...) __attribute__((format(printf, 2, 3)));
const char *text_string(const Text *text); // never null
