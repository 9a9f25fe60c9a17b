// The text of gen/runtime/, embedded at build time by cmake/embed.cmake.
#pragma once

typedef struct {
    const char *name;
    const char *text;
} EmbeddedFile;

extern const EmbeddedFile embedded_files[]; // ends with a null name
