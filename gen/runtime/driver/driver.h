/* What `zgc run` and a generated main share: read the inputs, decide each, and print a line for it. */
#pragma once

#include "runtime/core/task.h"

#include <stdio.h>

enum { ZG_EXIT_ACCEPTED, ZG_EXIT_REJECTED, ZG_EXIT_ERROR, ZG_EXIT_UNDECIDED };

typedef struct {
    const zg_grammar *grammar;
    const char *program; /* for error messages */
    recog_options options;
    bool by_lines, is_escaped, shows_stats;
    bool is_interactive, has_colour, has_progress_line; /* the last is cleared before the next verdict */
    int exit_status;
} zg_driver;

/* An input to report on. Only a piece of it may be at hand. */
typedef struct {
    const char *name;
    bool is_quoted;
    uint64_t line_number; /* with --lines, else 0 */
    const char *text;
    size_t length, offset; /* of the piece, in the whole */
    uint64_t line, column; /* where the piece starts, counted from zero */
    const char *remark;
    uint64_t scope_line, scope_column; /* of a result's scope_start, counted from one; 0 if they are not known */
} zg_subject;

ZG_INTERNAL void zg_drive_file(zg_driver *driver, const char *path); /* "-" is standard input */
ZG_INTERNAL void zg_drive_string(zg_driver *driver, const char *text);

ZG_INTERNAL void zg_pass_text(const zg_driver *driver, zg_subject *subject, const char *text, size_t length);
ZG_INTERNAL void zg_report(zg_driver *driver, zg_subject *subject, recog_status status, const recog_result *result);
ZG_INTERNAL void zg_report_error(zg_driver *driver, const char *problem, const char *name, const char *cause);
/* An error about `text`, which stands at the subject's place. */
ZG_INTERNAL void zg_report_bad_text(zg_driver *driver, const zg_subject *subject, const char *text, size_t length,
                                    const char *problem);
