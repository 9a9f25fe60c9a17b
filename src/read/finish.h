// The end of reading, in any format: names become rules and tokens, and the whole Spec is checked.
#pragma once

#include "read/reader.h"

// Null after any error.
const Spec *finish_reading(Reader *reader);

// The rule of that name; or NONE, after an error.
uint32_t find_rule(Reader *reader, Word word);
// Makes the state that --start names, if any, the machine's start.
void apply_start_option(Reader *reader);
