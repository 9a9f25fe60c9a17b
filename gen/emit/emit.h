// The last stage: tables in, one self-contained C99 file out. It holds the header, the grammar's tables as constants,
// and the parts of the runtime that the grammar needs. The same spec and flags give the same bytes.
#pragma once

#include "pipeline.h"

typedef struct {
    const char *prefix; // a C identifier
    const char *spec_name;
    bool with_main;
} EmitOptions;

void emit_header(Text *out, const Recognizer *recognizer, EmitOptions options);
void emit_source(Text *out, const Recognizer *recognizer, EmitOptions options);
