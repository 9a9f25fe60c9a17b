// Reading UTF-8. text.h writes it.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { FIRST_SURROGATE = 0xD800, LAST_SURROGATE = 0xDFFF };

// The length of the character at `text`, which is before `end`; or 0 where the bytes are not UTF-8.
size_t utf8_decode(const char *text, const char *end, uint32_t *code_point);
const char *utf8_first_fault(const char *text, const char *end); // `end` when all of it is UTF-8

// True for controls, and for what hides or reorders text. Messages and printed specs escape these.
bool is_invisible(uint32_t code_point);
