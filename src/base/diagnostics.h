// The one place where zgc reports to the user. A stage that fails reports why here, then returns null or false.
#pragma once

#include "base/arena.h"

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

// A spec's text, already decoded to UTF-8.
typedef struct {
    const char *path, *text;
    size_t length;
} Source;

// Bytes of a source. All zero is no place: the message then starts with "zgc:".
typedef struct {
    const Source *source;
    uint32_t offset, length;
} Span;

// What every stage is handed: memory that lasts until the command ends, and where to report.
typedef struct {
    Arena *arena;
    FILE *messages; // null for silence
    bool colour;
    unsigned error_count, warning_count;
    bool last_was_hidden; // a hint goes with its message, which a flood may have hidden
} Job;

// Each prints `file:line:column: error: message`, the line and an underline, with control characters escaped.
void report_error(Job *job, Span span, const char *format, ...) __attribute__((format(printf, 3, 4)));
void report_warning(Job *job, Span span, const char *format, ...) __attribute__((format(printf, 3, 4)));
// Adds `= message` under the last report.
void report_hint(Job *job, const char *format, ...) __attribute__((format(printf, 2, 3)));

bool wants_colour(FILE *stream); // a terminal, and NO_COLOR is not set
