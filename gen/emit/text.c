// Turns the runtime's own source into a part of a generated file, and keeps users' text harmless in C.
#include "emit/embedded.h"
#include "emit/emitter.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// A slip in zgc's own source. Unlike assert, this holds in every build.
static _Noreturn void fail_on_unknown(const char *kind, const char *name) {
    fprintf(stderr, "zgc: internal error: unknown %s '%s'\n", kind, name);
    abort();
}

void add_feature(Emitter *emitter, const char *name, bool is_on) {
    PUSH(emitter->out->arena, emitter->features, (Feature){name, is_on});
}

bool has_feature(const Emitter *emitter, const char *name) {
    if (!name)
        return true;
    EACH (feature, emitter->features)
        if (!strcmp(feature->name, name))
            return feature->is_on;
    fail_on_unknown("feature", name);
}

static bool starts_with(const char *text, const char *start) {
    return !strncmp(text, start, strlen(start));
}

static bool is_word_character(char character) {
    return isalnum((unsigned char)character) || character == '_';
}

// Whether the user's prefix turns a public name into this word.
static bool clashes(const Emitter *emitter, const char *word, size_t length) {
    const char *prefix = isupper((unsigned char)word[length - 1]) ? emitter->upper_prefix : emitter->prefix;
    size_t stem = strlen(prefix);
    if (length <= stem || !starts_with(word, prefix) || word[stem] != '_')
        return false;
    const char *public = arena_printf(emitter->out->arena, "%s%.*s", prefix == emitter->prefix ? "recog" : "RECOG",
                                      (int)(length - stem), word + stem);
    for (const EmbeddedFile *file = embedded_files; file->name; file++)
        for (const char *found = file->text; (found = strstr(found, public)); found++)
            if (!is_word_character(found[strlen(public)]))
                return true;
    return false;
}

// Of an argument such as `, "word"`, or 0. It may be a word of the user's grammar, so no name in it is changed.
static size_t length_of_literal(const char *text) {
    size_t length = strlen(", \"");
    if (!starts_with(text, ", \""))
        return 0;
    while (text[length] && text[length] != '"' && text[length] != '\n')
        length += text[length] == '\\' && text[length + 1] != '\n' ? 2 : 1;
    return text[length] == '"' ? length + 1 : 0;
}

static void emit_line(Emitter *emitter, const char *line, const char *end) {
    while (line < end) {
        size_t length = length_of_literal(line);
        if (length) {
            text_append(emitter->out, line, length);
            line += length;
            continue;
        }
        while (is_word_character(line[length]))
            length++;
        bool is_public = starts_with(line, "recog_") || starts_with(line, "RECOG_");
        if (is_public)
            text_printf(emitter->out, "%s%.*s", *line == 'r' ? emitter->prefix : emitter->upper_prefix, (int)length - 5,
                        line + 5);
        else
            text_append(emitter->out, line, length ? length : 1);
        if (length && !is_public && clashes(emitter, line, length))
            text_putc(emitter->out, '_');
        line += length ? length : 1;
    }
}

void emit_runtime_words(Emitter *emitter, const char *words) {
    emit_line(emitter, words, words + strlen(words));
}

// One bit for each open #if, innermost lowest.
typedef struct {
    uint32_t resolved, hidden;
} Conditionals;

// True if the line is the emitter's to resolve.
static bool take_conditional(const Emitter *emitter, Conditionals *open, const char *line) {
    bool is_ours = open->resolved & 1;
    if (starts_with(line, "#if")) {
        bool is_negated = starts_with(line, "#if !ZG_HAS_");
        is_ours = is_negated || starts_with(line, "#if ZG_HAS_");
        const char *name = is_ours ? line + strlen("#if ZG_HAS_") + is_negated : NULL;
        bool is_on = name && has_feature(emitter, arena_copy(emitter->out->arena, name, strcspn(name, "\n")));
        *open = (Conditionals){open->resolved << 1 | is_ours, open->hidden << 1 | (is_ours && is_on == is_negated)};
    } else if (starts_with(line, "#else")) {
        open->hidden ^= is_ours;
    } else if (starts_with(line, "#endif")) {
        *open = (Conditionals){open->resolved >> 1, open->hidden >> 1};
    } else {
        return starts_with(line, "#include \"") || starts_with(line, "#pragma once") ||
               starts_with(line + strspn(line, " "), "/* NOLINT");
    }
    return is_ours;
}

void emit_runtime_text(Emitter *emitter, const char *text) {
    const Text *out = emitter->out;
    Conditionals open = {0};
    for (const char *end; *text; text = end) {
        end = strchr(text, '\n') + 1;
        bool is_extra_blank = *text == '\n' && out->length > 1 && !strcmp(out->data + out->length - 2, "\n\n");
        if (!take_conditional(emitter, &open, text) && !open.hidden && !is_extra_blank)
            emit_line(emitter, text, end);
    }
}

void emit_runtime_file(Emitter *emitter, const char *name) {
    const EmbeddedFile *file = embedded_files;
    while (file->name && strcmp(file->name, name) != 0)
        file++;
    if (!file->name)
        fail_on_unknown("runtime file", name);
    emit_runtime_text(emitter, file->text);
}

static bool is_printable(unsigned char byte) {
    return byte >= ' ' && byte < 0x7F;
}

// A space breaks up what would end the comment, start another, or be a trigraph.
void emit_comment_text(Text *out, const char *text) {
    for (; *text; text++) {
        text_printf(out, is_printable((unsigned char)*text) ? "%c" : "\\x%02X", (unsigned char)*text);
        if (starts_with(text, "*/") || starts_with(text, "/*") || starts_with(text, "??"))
            text_putc(out, ' ');
    }
}

void emit_bytes_literal(Text *out, const char *bytes, size_t length) {
    text_putc(out, '"');
    for (size_t i = 0; i < length; i++) {
        unsigned char byte = (unsigned char)bytes[i];
        text_printf(out, !is_printable(byte) ? "\\%03o" : strchr("\"\\?", byte) ? "\\%c" : "%c", byte);
    }
    text_putc(out, '"');
}

void emit_string_literal(Text *out, const char *text) {
    enum { LONGEST = 500 }; // well within what every C compiler must take
    emit_bytes_literal(out, text, strnlen(text, LONGEST));
}
