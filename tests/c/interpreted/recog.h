// The generated API on top of the runtime as zgc has it, with the tables of the spec that $ZGC_SPEC names.
// It lets contract.c test the table-driven paths that `zgc run` takes.
#pragma once

#include "read/read.h"
#include "runtime/driver/decide.h"
#include "runtime/logspace/logspace.h"
#include "tables/tables.h"

#include <stdlib.h>

static const zg_grammar *loaded_grammar(void) {
    static Arena arena;
    static const Recognizer *recognizer;
    if (!recognizer) {
        Job job = {.arena = &arena, .messages = stderr};
        const Spec *spec = read_spec(&job, getenv("ZGC_SPEC"), (ReadOptions){0});
        recognizer = spec ? recognizer_build(&job, spec, RECOG_AUTO) : NULL;
    }
    if (!recognizer)
        exit(2);
    return &recognizer->grammar;
}

#define zg_tables (*loaded_grammar())
#define RECOG_WORKSPACE_MAX zg_logspace_size(&zg_tables, UINT32_MAX)
#include "runtime/driver/api.h.in"

#include "runtime/driver/api.c.in"
