// The middle of the pipeline as one call: a spec in, the tables that the runtime and the emitter need out.
#pragma once

#include "base/text.h"
#include "flat/grammar.h"
#include "runtime/core/recog.h"

typedef struct Recognizer Recognizer;

// Takes a grammar or a machine, and builds tables for one engine, or with RECOG_AUTO for all. Null after an error.
const Recognizer *recognizer_build(Job *job, const Spec *spec, recog_engine engine);
// The same for the emitter, heeding the spec's captures; and heeding those of a flat grammar.
const Recognizer *recognizer_with_nodes(Job *job, const Spec *spec, recog_engine engine);
const Recognizer *recognizer_for_grammar(Job *job, const Grammar *flat, recog_engine engine);

// What recog_run does in generated code.
recog_status recognizer_run(const Recognizer *recognizer, const char *text, size_t length, const recog_options *options,
                            recog_result *result);

// The sizes of the normal form, the engine that auto will use and its cost, and where parses fork, as `label: value`
// lines for `zgc check`; and the stream engine's states. Both need all the engines.
void recognizer_describe(Text *out, const Recognizer *recognizer);
void recognizer_list_states(Text *out, const Recognizer *recognizer);

// The Chomsky normal form of a grammar, as a spec. Null after an error.
const Spec *spec_in_normal_form(Job *job, const Spec *grammar);
