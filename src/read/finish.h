// What finish.c offers to a reader that names rules outside its expressions.
#pragma once

#include "read/reader.h"

// The rule of that name; or NONE, after an error.
uint32_t find_rule(Reader *reader, Word word);
