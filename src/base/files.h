// Reading files whole, and replacing them whole: a failed or interrupted write leaves the old file as it was.
#pragma once

#include "base/diagnostics.h"
#include "base/text.h"

// Appends the file, or standard input for "-", to `content`. A file of more than `limit` bytes is an error.
bool read_file(Job *job, const char *path, size_t limit, Text *content);

typedef struct {
    const char *path; // null or "-" for standard output
    const Text *content;
} OutputFile;

// Replaces none of the files unless all could be written.
bool write_files(Job *job, const OutputFile *files, size_t count);

bool is_same_file(const char *path, const char *other); // also through links, and before either exists
const char *base_name(const char *path);
