/* The line that is printed for each input. */
#include "runtime/driver/driver.h"

#include "runtime/core/lexer.h"

enum { ZG_LONGEST_QUOTE = 40 };

/* The printf of a small target has no 64-bit numbers. */
static void print_number(FILE *out, const char *before, uint64_t number) {
    char digits[sizeof "18446744073709551615"], *first = digits + sizeof digits - 1;
    *first = '\0';
    do
        *--first = (char)('0' + number % 10);
    while (number /= 10);
    fputs(before, out);
    fputs(first, out);
}

/* Escapes whatever could break the line or steer a terminal. */
static void print_escaped(FILE *out, const char *text, size_t length, bool is_binary) {
    const unsigned char *bytes = (const unsigned char *)text;
    for (size_t at = 0, size; at < length; at += size) {
        uint32_t symbol = bytes[at];
        size = is_binary && symbol >= 0x80 ? 0 : zg_decode(bytes + at, length - at, &symbol);
        if (!size || size == ZG_SHORT || symbol == 0x7F ||
            (symbol < ' ' && symbol != '\n' && symbol != '\r' && symbol != '\t'))
            fprintf(out, "\\x%02X", bytes[at]), size = 1;
        else if (symbol < ' ')
            fputs(symbol == '\n' ? "\\n" : symbol == '\r' ? "\\r" : "\\t", out);
        else if ((symbol >= 0x80 && symbol <= 0xA0) || (symbol >= 0x200B && symbol <= 0x200F) ||
                 (symbol >= 0x2028 && symbol <= 0x202E) || (symbol >= 0x2066 && symbol <= 0x2069) || symbol == 0xFEFF)
            fprintf(out, "\\u{%lX}", (unsigned long)symbol);
        else
            fwrite(bytes + at, 1, size, out);
    }
}

static void print_quoted(FILE *out, const char *text, size_t length, bool is_binary) {
    size_t shown = length > ZG_LONGEST_QUOTE ? (size_t)ZG_LONGEST_QUOTE : length;
    while (!is_binary && shown && shown < length && (text[shown] & 0xC0) == 0x80)
        shown--;
    putc('\'', out);
    print_escaped(out, text, shown, is_binary);
    fputs(shown < length ? "'..." : "'", out);
}

static void print_subject(FILE *out, const zg_subject *subject) {
    if (subject->is_quoted)
        print_quoted(out, subject->name, strlen(subject->name), false);
    else
        print_escaped(out, subject->name, strlen(subject->name), false);
    if (subject->line_number)
        print_number(out, ":", subject->line_number);
}

ZG_INTERNAL void zg_report_bad_text(zg_driver *driver, const zg_subject *subject, const char *text, size_t length,
                                    const char *problem) {
    fflush(stdout);
    print_subject(stderr, subject);
    print_number(stderr, ":", subject->column + 1);
    fputs(": error: ", stderr);
    print_quoted(stderr, text, length, false);
    fprintf(stderr, " %s\n", problem);
    driver->exit_status = ZG_EXIT_ERROR;
}

ZG_INTERNAL void zg_report_error(zg_driver *driver, const char *problem, const char *name, const char *cause) {
    fflush(stdout);
    fprintf(stderr, "%s: error: %s '", driver->program, problem);
    print_escaped(stderr, name, strlen(name), false);
    fprintf(stderr, "': %s\n", cause);
    driver->exit_status = ZG_EXIT_ERROR;
}

/* Moves the subject's place past some of its text. */
ZG_INTERNAL void zg_pass_text(const zg_driver *driver, zg_subject *subject, const char *text, size_t length) {
    const char *end = text + length;
    subject->offset += length;
    for (const char *newline; (newline = (const char *)memchr(text, '\n', (size_t)(end - text))) != NULL;
         text = newline + 1) {
        subject->line++;
        subject->column = 0;
    }
    for (; text < end; text++)
        subject->column += ZG_GRAMMAR(driver)->alphabet.kind == ZG_BYTES || (*text & 0xC0) != 0x80;
}

static size_t symbol_length(const zg_driver *driver, const char *text, size_t length) {
    const unsigned char *bytes = (const unsigned char *)text;
    uint32_t symbol;
#if ZG_HAS_LEXER
    zg_scan scan;
    if (zg_has_lexer(ZG_GRAMMAR(driver))) { /* where no token fits, up to the symbol that shows it */
        bool is_token = zg_scan_token(&ZG_GRAMMAR(driver)->lexer, &scan, bytes, bytes + length) >= ZG_FIRST_TOKEN;
        size_t read = (size_t)(scan.at - bytes);
        while (!is_token && read < length && (bytes + read == scan.at || (bytes[read] & 0xC0) == 0x80))
            read++;
        return read;
    }
#endif
    size_t size = ZG_GRAMMAR(driver)->alphabet.kind == ZG_BYTES ? 1 : zg_decode(bytes, length, &symbol);
#if ZG_HAS_TOKENS
    if (ZG_GRAMMAR(driver)->alphabet.kind == ZG_TOKENS)
        for (size = 1; size < length && !zg_is_space(bytes[size]);)
            size++;
#endif
    return size && size != ZG_SHORT ? size : 1;
}

/* Prints the line and column, and leaves the subject's text starting there. */
static void print_place(const zg_driver *driver, zg_subject *subject, size_t position) {
    size_t before = position - subject->offset < subject->length ? position - subject->offset : subject->length;
    zg_pass_text(driver, subject, subject->text, before);
    subject->text += before;
    subject->length -= before;
    if (!subject->line_number)
        print_number(stdout, ":", subject->line + 1);
    print_number(stdout, ":", subject->column + 1);
}

/* A condition is a sum, a relation and a number. */
static size_t length_of_left_side(const char *condition) {
    const char *at = condition;
    while (*at && !(at[0] == ' ' && at[1] && strchr("=!<>", at[1]) && (at[2] == '=' || at[2] == ' ')))
        at++;
    return (size_t)(at - condition);
}

static void print_condition_missed(const zg_subject *subject, const recog_result *result) {
    const char *condition = result->condition ? result->condition : "their conditions";
    fputs(result->reason == RECOG_REASON_CONDITION ? ": the counters fail " : "; so far the counters fail ", stdout);
    print_escaped(stdout, condition, strlen(condition), false);
    if (result->has_value && result->condition) {
        fputs(": ", stdout);
        print_escaped(stdout, condition, length_of_left_side(condition), false);
        print_number(stdout, result->value < 0 ? " comes to -" : " comes to ",
                     (uint64_t)(result->value < 0 ? -result->value : result->value));
    }
    if (!result->has_scope_start)
        return;
    fputs(result->has_value ? " in the one that began at " : ", the one that began at ", stdout);
    if (!subject->scope_line) {
        print_number(stdout, "byte ", result->scope_start);
        return;
    }
    print_number(stdout, "", subject->scope_line + subject->line_number - (subject->line_number > 0));
    print_number(stdout, ":", subject->scope_column);
}

/* In binary input, and where that text is gone, the scope's start has no line. */
static void find_scope_place(const zg_driver *driver, zg_subject *subject, const recog_result *result) {
    if (result->has_scope_start && result->scope_start >= subject->offset && !driver->is_escaped) {
        zg_subject at_start = *subject;
        zg_pass_text(driver, &at_start, subject->text, result->scope_start - subject->offset);
        subject->scope_line = at_start.line + 1;
        subject->scope_column = at_start.column + 1;
    }
    if (ZG_GRAMMAR(driver)->alphabet.kind == ZG_BYTES)
        subject->scope_line = 0;
}

static void print_reason(const zg_driver *driver, zg_subject *subject, const recog_result *result) {
    recog_reason reason = result->reason;
    bool has_place = result->has_position;
    find_scope_place(driver, subject, result);
    if (has_place)
        print_place(driver, subject, result->position);
    if (reason == RECOG_REASON_NO_DERIVATION) {
        fputs(": no derivation yields this input", stdout);
    } else if (reason == RECOG_REASON_NOT_UTF8) {
        fputs(": the input is not UTF-8 here", stdout);
    } else if (reason == RECOG_REASON_CONDITION) {
        print_condition_missed(subject, result);
    } else {
        fputs(reason == RECOG_REASON_UNKNOWN_TOKEN ? ": unknown word " : ": unexpected ", stdout);
        if (subject->length)
            print_quoted(stdout, subject->text, symbol_length(driver, subject->text, subject->length),
                         ZG_GRAMMAR(driver)->alphabet.kind == ZG_BYTES);
        else
            fputs("end of the input", stdout);
    }
    if (has_place && result->expected[0])
        printf("; expected %s", result->expected);
    if (reason != RECOG_REASON_CONDITION && result->condition)
        print_condition_missed(subject, result);
    if (has_place && ZG_GRAMMAR(driver)->alphabet.kind == ZG_BYTES)
        print_number(stdout, "; at byte ", result->position);
}

static const char *limit_message(recog_status status, recog_reason reason) {
    if (status == RECOG_OUT_OF_MEMORY)
        return "out of memory; raise the limit with --memory BYTES";
    if (status == RECOG_OUT_OF_STEPS)
        return "out of steps; raise the limit with --steps N";
    return reason == RECOG_REASON_OVERFLOW   ? "too large: a sum does not fit 64 bits"
           : reason == RECOG_REASON_TOO_LONG ? "too large: more symbols than the engine can index"
                                             : "that engine is not in this recognizer";
}

ZG_INTERNAL void zg_report(zg_driver *driver, zg_subject *subject, recog_status status, const recog_result *result) {
    static const char *const engines[] = {"auto", "logspace", "chart", "stream"};
    int exit_status = status == RECOG_ACCEPT   ? ZG_EXIT_ACCEPTED
                      : status == RECOG_REJECT ? ZG_EXIT_REJECTED
                                               : ZG_EXIT_UNDECIDED;
    if (exit_status > driver->exit_status && driver->exit_status != ZG_EXIT_ERROR)
        driver->exit_status = exit_status;
    if (driver->has_progress_line)
        fputs("\r\033[K", stderr);
    driver->has_progress_line = false;
    if (driver->has_colour)
        printf("\033[%dm", status == RECOG_ACCEPT ? 32 : status == RECOG_REJECT ? 31 : 33);
    fputs(status == RECOG_ACCEPT ? "accept" : status == RECOG_REJECT ? "reject" : "undecided", stdout);
    fputs(driver->has_colour ? "\033[0m " : " ", stdout);
    print_subject(stdout, subject);
    if (status == RECOG_REJECT)
        print_reason(driver, subject, result);
    else if (status != RECOG_ACCEPT)
        printf(": %s", limit_message(status, result->reason));
    if (subject->remark)
        printf(" (%s)", subject->remark);
    if (driver->shows_stats) {
        printf(" engine=%s", engines[result->engine]);
        print_number(stdout, " steps=", result->steps);
        print_number(stdout, " memory=", result->peak_memory);
    }
    putchar('\n');
    if (driver->is_interactive)
        fflush(stdout);
}
