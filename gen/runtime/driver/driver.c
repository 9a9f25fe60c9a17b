/* Reads inputs: short ones whole, so that any engine can have them, and long ones in pieces where it can. */
#include "runtime/driver/driver.h"

#include "runtime/driver/decide.h"
#include "runtime/driver/escapes.h"
#include "runtime/logspace/logspace.h"

#include <errno.h>
#include <stdlib.h>

/* Not an enum, whose values must fit an int of 16 bits. */
#define ZG_PIECE ((size_t)1 << (SIZE_MAX > 0xFFFF ? 16 : 10))
#define ZG_LONG_INPUT (4 * ZG_PIECE)
#define ZG_MARGIN 64
#define ZG_REMARK_STEPS 10000000
#define ZG_LONGEST_RETRY 100000000

#define ZG_NEWLINE_REMARK "it would be accepted without its final newline; see --lines"

typedef struct {
    char *bytes;
    size_t length, capacity;
} zg_buffer;

static bool reserve(zg_buffer *buffer, size_t more) {
    if (buffer->bytes && buffer->capacity - buffer->length >= more)
        return true;
    size_t capacity = buffer->length + buffer->length / 2 + more + 64;
    char *bytes =
        buffer->length < SIZE_MAX / 4 && more < SIZE_MAX / 2 ? (char *)realloc(buffer->bytes, capacity) : NULL;
    if (!bytes)
        return false;
    buffer->bytes = bytes;
    buffer->capacity = capacity;
    return true;
}

static bool read_up_to(zg_buffer *buffer, FILE *file, size_t length) {
    do {
        if (!reserve(buffer, ZG_PIECE))
            return false;
        buffer->length += fread(buffer->bytes + buffer->length, 1, ZG_PIECE, file);
    } while (buffer->length < length && !feof(file) && !ferror(file));
    return !ferror(file);
}

static size_t mark_length(const char *text, size_t length) {
    return length >= 3 && !memcmp(text, "\xEF\xBB\xBF", 3) ? 3 : 0;
}

static size_t line_end_length(const char *text, size_t length) {
    return !length || text[length - 1] != '\n' ? 0 : length > 1 && text[length - 2] == '\r' ? 2 : 1;
}

/* Where the text looks like UTF-16, which byte of each pair is the high one. Else -1. */
static int utf16_high_byte(const char *text, size_t length) {
    if (length < 2 || length % 2)
        return -1;
    return !memcmp(text, "\xFE\xFF", 2) || (!text[0] && text[1])   ? 0
           : !memcmp(text, "\xFF\xFE", 2) || (text[0] && !text[1]) ? 1
                                                                   : -1;
}

static uint32_t utf16_unit(const char *text, int high) {
    return (uint32_t)(unsigned char)text[high] << 8 | (unsigned char)text[!high];
}

static bool convert_utf16(zg_buffer *into, const char *text, size_t length, int high) {
    into->length = 0;
    if (!reserve(into, length / 2 * 3))
        return false;
    for (size_t at = 0; at + 1 < length; at += 2) {
        uint32_t symbol = utf16_unit(text + at, high);
        if (symbol >> 10 == 0x36 && at + 3 < length && utf16_unit(text + at + 2, high) >> 10 == 0x37)
            symbol = 0x10000 + ((symbol & 0x3FF) << 10 | (utf16_unit(text + (at += 2), high) & 0x3FF));
        into->length += zg_encode(symbol, into->bytes + into->length);
    }
    return true;
}

static bool would_accept(const zg_driver *driver, const char *text, size_t length, uint64_t steps) {
    recog_options options = driver->options;
    options.step_limit =
        (steps < ZG_LONGEST_RETRY ? 2 * steps : ZG_LONGEST_RETRY) + 200 * (uint64_t)length + ZG_REMARK_STEPS;
    return zg_decide(driver->grammar, text, NULL, length, &options, NULL) == RECOG_ACCEPT;
}

/* Says so when only the way a file was saved stands in the way. */
static const char *remark_on(const zg_driver *driver, const char *text, size_t length, const recog_result *result) {
    uint64_t steps = result->steps;
    zg_buffer converted = {NULL, 0, 0};
    int high = utf16_high_byte(text, length);
    bool is_utf16 = high >= 0 && convert_utf16(&converted, text, length, high);
    if (is_utf16) {
        text = converted.bytes;
        length = converted.length;
    }
    size_t mark = mark_length(text, length), newline = line_end_length(text, length);
    const char *remark = NULL;
    if (!mark && !is_utf16 && result->has_position && result->position < length - newline)
        return NULL;
    if ((mark || is_utf16) && would_accept(driver, text + mark, length - mark, steps))
        remark = is_utf16 ? "the input is UTF-16, and would be accepted as UTF-8"
                          : "it would be accepted without its byte-order mark";
    else if (newline && would_accept(driver, text + mark, length - mark - newline, steps))
        remark = is_utf16 ? "the input is UTF-16, and would be accepted as UTF-8 without its final newline"
                 : mark   ? "it would be accepted without its byte-order mark and its final newline"
                          : ZG_NEWLINE_REMARK;
    free(converted.bytes);
    return remark;
}

static void decide_whole(zg_driver *driver, zg_subject subject, const char *text, size_t length) {
    recog_result result;
    recog_status status = zg_decide(driver->grammar, text, NULL, length, &driver->options, &result);
    subject.text = text;
    subject.length = length;
    if (status == RECOG_REJECT)
        subject.remark = remark_on(driver, text, length, &result);
    zg_report(driver, &subject, status, &result);
}

#if ZG_HAS_DRIVEN_PIECES
/* Feeds the rest of the file, but stops at an answer. The buffer is a window that keeps some bytes on either side of
   what was fed, so that it shows the symbol that a reject is about, and a final newline is known as such. */
static bool feed_file(const zg_driver *driver, zg_subject *subject, zg_buffer *window, FILE *file,
                      struct recog_stream *stream, bool counts_lines) {
    size_t fed = 0, behind = (size_t)ZG_GRAMMAR(driver)->alphabet.longest_token + ZG_MARGIN;
    while (!feof(file)) {
        size_t end = window->length - ZG_MARGIN, passed = end > behind ? end - behind : 0;
        if (!zg_pieces_add(stream, window->bytes + fed, end - fed))
            return true;
        if (passed > zg_pieces_symbol_start(stream) - subject->offset)
            passed = zg_pieces_symbol_start(stream) - subject->offset;
        if (counts_lines)
            zg_pass_text(driver, subject, window->bytes, passed);
        else
            subject->offset += passed;
        fed = end - passed;
        window->length -= passed;
        memmove(window->bytes, window->bytes + passed, window->length);
        if (!read_up_to(window, file, 0))
            return false;
    }
    size_t end = window->length - line_end_length(window->bytes, window->length);
    if (zg_pieces_add(stream, window->bytes + fed, end - fed) && end < window->length && zg_pieces_may_end(stream))
        subject->remark = ZG_NEWLINE_REMARK;
    zg_pieces_add(stream, window->bytes + end, window->length - end);
    return true;
}

static void pass_file(const zg_driver *driver, zg_subject *subject, FILE *file, size_t offset) {
    char piece[BUFSIZ];
    for (size_t size = 1; size && subject->offset < offset;) {
        size_t left = offset - subject->offset;
        size = fread(piece, 1, left < sizeof piece ? left : sizeof piece, file);
        zg_pass_text(driver, subject, piece, size);
    }
}

/* Reads the file again up to the subject's offset, to count its lines only when they are needed. */
static bool count_lines(const zg_driver *driver, zg_subject *subject, FILE *file, long start,
                        const recog_result *result) {
    size_t offset = subject->offset;
    subject->offset = 0;
    if (fseek(file, start, SEEK_SET))
        return false;
    if (result->has_scope_start && result->scope_start < offset) {
        pass_file(driver, subject, file, result->scope_start);
        subject->scope_line = subject->line + 1;
        subject->scope_column = subject->column + 1;
    }
    pass_file(driver, subject, file, offset);
    return !ferror(file);
}

/* `buffer` has the first piece. `start` is where the file began, or negative for a pipe. */
static bool decide_in_pieces(zg_driver *driver, zg_subject whole, zg_buffer *buffer, FILE *file, long start) {
    recog_options options = driver->options;
    recog_engine engine = options.engine ? options.engine : ZG_ONLY_ENGINE;
    options.engine = RECOG_STREAM;
#if ZG_HAS_LOGSPACE
    if (engine == RECOG_LOGSPACE && (!options.memory_limit || options.memory_limit > ZG_DEFAULT_SPARE))
        options.memory_limit = ZG_DEFAULT_SPARE;
#endif
    struct recog_stream *stream = zg_pieces_open(driver->grammar, &options);
    zg_subject subject = whole;
    bool is_readable = feed_file(driver, &subject, buffer, file, stream, start < 0);
    recog_result result;
    recog_status status = zg_pieces_close(stream, &result);
    if (!is_readable || (status == RECOG_REJECT && start >= 0 && !count_lines(driver, &subject, file, start, &result)))
        return false;
    result.engine = engine;
#if ZG_HAS_LOGSPACE
    if (status == RECOG_OUT_OF_MEMORY && driver->options.engine != RECOG_STREAM && start >= 0) {
        buffer->length = 0;
        if (!fseek(file, start, SEEK_SET) && read_up_to(buffer, file, SIZE_MAX)) {
            decide_whole(driver, whole, buffer->bytes, buffer->length);
            return true;
        }
    }
#endif
    subject.text = buffer->bytes;
    subject.length = buffer->length;
    if (status != RECOG_REJECT)
        subject.remark = NULL;
    zg_report(driver, &subject, status, &result);
    return true;
}

/* The logspace engine starts as the stream engine does, but may have to read the input again. */
static bool starts_as_stream(const zg_driver *driver, bool can_read_again) {
    recog_engine engine = driver->options.engine ? driver->options.engine : ZG_ONLY_ENGINE;
#if ZG_HAS_LOGSPACE
    if (engine == RECOG_LOGSPACE)
        return can_read_again && !ZG_GRAMMAR(driver)->stream.has_conflicts && ZG_USES(ZG_REPLAY);
#endif
    return (void)can_read_again, engine == RECOG_STREAM;
}

/* A marked text is read whole, to see whether only the mark is in the way. */
static bool suits_pieces(const zg_driver *driver, const zg_buffer *buffer) {
    const zg_grammar *grammar = ZG_GRAMMAR(driver);
#if ZG_HAS_BOUNDS
    if (zg_reads_whole(grammar))
        return false;
#endif
    return grammar->alphabet.kind == ZG_BYTES ||
           (!mark_length(buffer->bytes, buffer->length) && utf16_high_byte(buffer->bytes, 2) < 0);
}
#endif

static bool decide_file(zg_driver *driver, zg_subject subject, zg_buffer *buffer, FILE *file) {
#if ZG_HAS_DRIVEN_PIECES
    long start = ftell(file);
    if (!read_up_to(buffer, file, ZG_LONG_INPUT))
        return false;
    if (!feof(file) && starts_as_stream(driver, start >= 0) && suits_pieces(driver, buffer))
        return decide_in_pieces(driver, subject, buffer, file, start);
#endif
    if (!feof(file) && !read_up_to(buffer, file, SIZE_MAX))
        return false;
    decide_whole(driver, subject, buffer->bytes, buffer->length);
    return true;
}

static recog_status decide_unescaped(const zg_driver *driver, const zg_buffer *text, recog_result *result) {
#if ZG_HAS_TOKENS
    if (ZG_GRAMMAR(driver)->alphabet.kind == ZG_TOKENS) {
        recog_token *tokens = (recog_token *)calloc(text->length + 1, sizeof *tokens);
        memset(result, 0, sizeof *result);
        recog_status status =
            tokens ? zg_decide_words(driver->grammar, text->bytes, text->length, tokens, &driver->options, result)
                   : RECOG_OUT_OF_MEMORY;
        free(tokens);
        return status;
    }
#endif
    return zg_decide(driver->grammar, text->bytes, NULL, text->length, &driver->options, result);
}

/* Undoes escapes until `into` has `most` bytes, or up to a bad one. Returns how much of the line that took. */
static size_t unescape(const zg_driver *driver, zg_buffer *into, const char *line, size_t length, size_t most) {
    size_t at = 0;
    for (into->length = 0; at < length;) {
        zg_escape escape = zg_read_escape(line + at, length - at, ZG_GRAMMAR(driver)->alphabet.kind == ZG_BYTES);
        if (escape.problem || escape.length > most - into->length)
            break;
        memcpy(into->bytes + into->length, escape.bytes, escape.length);
        into->length += escape.length;
        at += escape.written_length;
    }
    return at;
}

/* Columns are those of the line as it is written, so that an editor can go there. */
static void decide_escaped(zg_driver *driver, zg_subject subject, const char *line, size_t length) {
    zg_buffer text = {NULL, 0, 0};
    if (!reserve(&text, length)) {
        zg_report_error(driver, "cannot read", subject.name, "a line does not fit the memory");
        return;
    }
    size_t good = unescape(driver, &text, line, length, length);
    if (good < length) {
        zg_escape escape = zg_read_escape(line + good, length - good, false);
        zg_pass_text(driver, &subject, line, good);
        zg_report_bad_text(driver, &subject, line + good, escape.written_length, escape.problem);
    } else {
        recog_result result;
        recog_status status = decide_unescaped(driver, &text, &result);
        size_t whole = text.length, before = result.position < whole ? result.position : whole;
        if (result.has_scope_start) {
            zg_subject at_start = subject;
            zg_pass_text(driver, &at_start, line, unescape(driver, &text, line, length, result.scope_start));
            subject.scope_line = 1;
            subject.scope_column = at_start.column + 1;
        }
        zg_pass_text(driver, &subject, line, unescape(driver, &text, line, length, before));
        subject.offset = result.position;
        subject.text = text.bytes + before;
        subject.length = whole - before;
        zg_report(driver, &subject, status, &result);
    }
    free(text.bytes);
}

static void decide_line(zg_driver *driver, zg_subject *subject, const char *text, size_t length) {
    size_t mark = subject->line_number++ ? 0 : mark_length(text, length);
    if (length > mark) /* a file that holds only a mark has no line */
        (driver->is_escaped ? decide_escaped : decide_whole)(driver, *subject, text + mark,
                                                             length - mark - line_end_length(text, length));
}

static void decide_lines_of(zg_driver *driver, zg_subject subject, const char *text, size_t length) {
    for (const char *end = text + length, *next; text < end && !ferror(stdout); text = next) {
        next = (const char *)memchr(text, '\n', (size_t)(end - text));
        next = next ? next + 1 : end;
        decide_line(driver, &subject, text, (size_t)(next - text));
    }
}

static bool decide_utf16_lines(zg_driver *driver, zg_subject subject, zg_buffer *buffer, FILE *file) {
    zg_buffer converted = {NULL, 0, 0};
    bool is_read = read_up_to(buffer, file, SIZE_MAX) &&
                   convert_utf16(&converted, buffer->bytes, buffer->length, buffer->bytes[0] == '\xFF');
    if (is_read)
        decide_lines_of(driver, subject, converted.bytes, converted.length);
    free(converted.bytes);
    return is_read;
}

/* Byte by byte, so that a line is decided as soon as it is typed. */
static bool decide_lines(zg_driver *driver, zg_subject subject, zg_buffer *buffer, FILE *file) {
    for (int byte = 0; byte != EOF && !ferror(stdout); buffer->length = 0) {
        if (driver->is_interactive)
            fputs("> ", stderr);
        while ((byte = getc(file)) != EOF) {
            if (!reserve(buffer, 1))
                return false;
            buffer->bytes[buffer->length++] = (char)byte;
            if (byte == '\n')
                break;
        }
        if (ferror(file))
            return false;
        if (!subject.line_number && buffer->length >= 2 && ZG_GRAMMAR(driver)->alphabet.kind != ZG_BYTES &&
            (!memcmp(buffer->bytes, "\xFF\xFE", 2) || !memcmp(buffer->bytes, "\xFE\xFF", 2)))
            return decide_utf16_lines(driver, subject, buffer, file);
        decide_line(driver, &subject, buffer->bytes, buffer->length);
    }
    return true;
}

ZG_INTERNAL void zg_drive_file(zg_driver *driver, const char *path) {
    bool is_standard_input = !strcmp(path, "-");
    zg_subject subject = {is_standard_input ? "<stdin>" : path, false, 0, NULL, 0, 0, 0, 0, NULL, 0, 0};
    zg_buffer buffer = {NULL, 0, 0};
    FILE *file = is_standard_input ? stdin : fopen(path, "rb");
    if (!file || !(driver->by_lines ? decide_lines : decide_file)(driver, subject, &buffer, file))
        zg_report_error(driver, "cannot read", subject.name, strerror(errno));
    if (file && !is_standard_input)
        fclose(file);
    free(buffer.bytes);
}

ZG_INTERNAL void zg_drive_string(zg_driver *driver, const char *text) {
    zg_subject subject = {text, true, 0, NULL, 0, 0, 0, 0, NULL, 0, 0};
    if (driver->by_lines && *text)
        decide_lines_of(driver, subject, text, strlen(text));
    else
        decide_whole(driver, subject, text, strlen(text));
}
