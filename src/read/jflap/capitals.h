// The capital letters, which are JFLAP's variables. A table, so that no locale changes what a file means.
#pragma once

#include <stdbool.h>
#include <stdint.h>

// Unicode 14's Uppercase property, up to U+FFFF: JFLAP asks it of each UTF-16 unit.
bool is_capital(uint32_t code_point);
