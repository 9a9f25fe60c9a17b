// Draws a tree for a terminal: as bars under the input, or where those would not fit, as an outline.
#pragma once

#include "workbench/tree.h"
#include "workbench/word.h"

void tree_as_text(Text *out, const Spec *spec, const Tree *tree, Word word, size_t columns);
