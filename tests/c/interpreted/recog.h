// The generated API on top of the runtime as zgc has it, with the tables of the spec that $ZGC_SPEC names.
// It lets contract.c test the table-driven paths that `zgc run` takes.
#pragma once

#include "read/read.h"
#include "runtime/core/tree.h"
#include "runtime/driver/decide.h"
#include "runtime/logspace/logspace.h"
#include "tables/tables.h"

#include <stdlib.h>

static const Recognizer *loaded_recognizer(void) {
    static Arena arena;
    static const Recognizer *recognizer;
    if (!recognizer) {
        Job job = {.arena = &arena, .messages = stderr};
        const Spec *spec = read_spec(&job, getenv("ZGC_SPEC"), (ReadOptions){.capture = getenv("ZGC_CAPTURE")});
        recognizer = spec ? recognizer_with_nodes(&job, spec, RECOG_AUTO) : NULL;
    }
    if (!recognizer)
        exit(2);
    return recognizer;
}

static const char **loaded_names(void) {
    static Arena arena;
    static const char **names;
    const Recognizer *recognizer = loaded_recognizer();
    if (!names) {
        names = NEW_ARRAY(&arena, const char *, recognizer->captured.count);
        for (size_t i = 0; i < recognizer->captured.count; i++)
            names[i] = recognizer->spec->rules.items[recognizer->captured.items[i]].name;
    }
    return names;
}

#define zg_tables (loaded_recognizer()->grammar)
#define zg_the_captured_names loaded_names()
#define ZG_CAPTURED_COUNT (loaded_recognizer()->captured.count)
#define RECOG_WORKSPACE_MAX zg_logspace_size(&zg_tables, UINT32_MAX)
#include "runtime/driver/api.h.in"

#include "runtime/driver/api.c.in"
