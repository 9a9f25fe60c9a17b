// Does away with x - y, '!', %lexical, %skip and %word, in one of two ways: by plain rules over the same symbols, or by
// a lexer and rules over its tokens. Either way rule i of the result stands for rule i of the spec, and the rules that
// are added say what they stand for.
#pragma once

#include "base/text.h"
#include "syntax/spec.h"

// With `has_nodes`, captures are kept, and skipped text is in captured rules of its own. Null after an error.
const Spec *spec_without_words(Job *job, const Spec *written, bool has_nodes);
// The spec over the tokens of its lexer, or else as above. Its rules have the written names, so they are not distinct.
const Spec *spec_for_engines(Job *job, const Spec *spec, bool has_nodes);

// For `zgc check`: warns of tokens that overlap, and prints the line about the lexer.
void describe_words(Text *out, Job *job, const Spec *spec);
