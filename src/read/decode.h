// A file's bytes in, a Source out: UTF-8 with no byte-order mark, no zero byte, and LF for every line end.
// Bytes that are not UTF-8 stay as they are, so that a comment may hold them; the scanners refuse them elsewhere.
#pragma once

#include "base/diagnostics.h"

// Null after an error.
const Source *decode_source(Job *job, const char *path, const char *bytes, size_t length);
