// A spec with a lexer is explained as its engines read it, token by token.
#pragma once

#include "workbench/explain/explanation.h"

// It stops at bad UTF-8, and text that is no token is one last symbol, NONE.
Input input_of_tokens(Job *job, const Spec *spec, const char *text, size_t length);
void show_token_texts(Arena *arena, Explanation *explanation); // in place of their names
