// The first stage: a file in any of the formats in, a checked syntax tree out.
#pragma once

#include "syntax/spec.h"

// The flags that bear on reading, as typed. Null means not given.
typedef struct {
    const char *from, *start, *accept_by, *input, *capture;
} ReadOptions;

// The options without those that the file's format has no use for. It serves a command with specs of two formats.
ReadOptions read_options_for(const char *path, ReadOptions options);

// Each returns null after reporting all the errors that it finds.
const Spec *read_spec(Job *job, const char *path, ReadOptions options);
const Spec *read_spec_bytes(Job *job, const char *path, const char *bytes, size_t length, ReadOptions options);
