// Puts the user's text into JSON, dot and SVG so that it stays text.
#pragma once

#include "base/text.h"

void json_string(Text *out, const char *text, size_t length); // with its quotes

// These two take UTF-8 whose control characters are escaped already, as print.h and word.h write it.
void dot_string(Text *out, const char *text); // with its quotes; a newline starts a line of the label
void xml_text(Text *out, const char *text);

size_t display_width(const char *text); // in the columns of a monospaced font
