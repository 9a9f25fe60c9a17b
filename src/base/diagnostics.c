#include "base/diagnostics.h"

#include <stdlib.h>
#include <unistd.h>

static void report(Job *job, Span span, const char *level, const char *format, va_list arguments) {
    if (!job->messages)
        return;
    fprintf(job->messages, "%s: %s", span.source ? span.source->path : "zgc", level);
    vfprintf(job->messages, format, arguments);
    fputc('\n', job->messages);
}

void report_error(Job *job, Span span, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    job->error_count++;
    report(job, span, "error: ", format, arguments);
    va_end(arguments);
}

void report_warning(Job *job, Span span, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    job->warning_count++;
    report(job, span, "warning: ", format, arguments);
    va_end(arguments);
}

void report_hint(Job *job, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    report(job, (Span){0}, "= ", format, arguments);
    va_end(arguments);
}

bool wants_colour(FILE *stream) {
    const char *no_colour = getenv("NO_COLOR");
    return isatty(fileno(stream)) && !(no_colour && *no_colour);
}
