// Draws a tree for a terminal: as bars under the input, or where those would not fit, as an outline.
#pragma once

#include "workbench/explain/tree.h"
#include "workbench/search/word.h"

void tree_as_text(Text *out, const Spec *spec, const Tree *tree, Word word, size_t columns);
