#include "base/files.h"

#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MOST_LINKS = 40, LONGEST_PATH = 4096 };

static bool is_standard_stream(const char *path) {
    return !path || !strcmp(path, "-");
}

static bool fail(Job *job, const char *action, const char *path) {
    report_error(job, (Span){0}, "cannot %s '%s': %s", action, path, strerror(errno));
    return false;
}

bool read_file(Job *job, const char *path, size_t limit, Text *content) {
    FILE *file = is_standard_stream(path) ? stdin : fopen(path, "rb");
    if (!file)
        return fail(job, "read", path);
    char piece[1 << 16];
    size_t length;
    while (content->length <= limit && (length = fread(piece, 1, sizeof piece, file)))
        text_append(content, piece, length);
    bool whole = !ferror(file) || fail(job, "read", path);
    if (file != stdin)
        fclose(file);
    if (content->length <= limit)
        return whole;
    report_error(job, (Span){0}, "'%s' is larger than the limit of %zu bytes", path, limit);
    return false;
}

const char *base_name(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

static const char *beside(Arena *arena, const char *path, const char *name) {
    return arena_printf(arena, "%.*s%s", (int)(base_name(path) - path), path, name);
}

// Renaming onto a symbolic link would replace the link, not the file that the user means.
static const char *follow_links(Arena *arena, const char *path) {
    for (int link = 0; link < MOST_LINKS; link++) {
        char *target = arena_alloc(arena, LONGEST_PATH + 1, 1);
        if (readlink(path, target, LONGEST_PATH) < 0)
            break;
        path = *target == '/' ? target : beside(arena, path, target);
    }
    return path;
}

static bool put(FILE *file, const Text *content) {
    return fwrite(text_string(content), 1, content->length, file) == content->length && !fflush(file);
}

static bool put_and_close(FILE *file, const Text *content) {
    if (!file)
        return false;
    bool written = put(file, content);
    return !fclose(file) && written;
}

static bool is_replaceable(const char *path) {
    struct stat status;
    return !is_standard_stream(path) && (stat(path, &status) || S_ISREG(status.st_mode));
}

static bool write_in_place(Job *job, OutputFile file) {
    if (is_standard_stream(file.path))
        return put(stdout, file.content) || fail(job, "write", "standard output");
    return put_and_close(fopen(file.path, "wb"), file.content) || fail(job, "write", file.path);
}

static mode_t mode_for(const char *path) {
    struct stat status;
    if (!stat(path, &status))
        return status.st_mode & 0777;
    mode_t mask = umask(0);
    umask(mask);
    return 0666 & ~mask;
}

typedef struct {
    const char *target, *temporary;
} Replacement;

static bool write_temporary(Job *job, OutputFile file, Replacement *replacement) {
    replacement->target = follow_links(job->arena, file.path);
    char *name = (char *)beside(job->arena, replacement->target, ".zgc-XXXXXX");
    int descriptor = access(file.path, W_OK) && errno != ENOENT ? -1 : mkstemp(name);
    if (descriptor < 0)
        return fail(job, "write", file.path);
    replacement->temporary = name;
    fchmod(descriptor, mode_for(replacement->target));
    return put_and_close(fdopen(descriptor, "wb"), file.content) || fail(job, "write", file.path);
}

bool write_files(Job *job, const OutputFile *files, size_t count) {
    bool written = true;
    for (size_t i = 0; written && i < count; i++)
        if (!is_replaceable(files[i].path))
            written = write_in_place(job, files[i]);

    // Signals wait, so that none leaves a temporary file or half of the set behind.
    sigset_t all, before;
    sigfillset(&all);
    sigprocmask(SIG_BLOCK, &all, &before);
    Replacement *replacements = NEW_ARRAY(job->arena, Replacement, count);
    for (size_t i = 0; written && i < count; i++)
        if (is_replaceable(files[i].path))
            written = write_temporary(job, files[i], &replacements[i]);
    for (size_t i = 0; i < count; i++) {
        if (!replacements[i].temporary)
            continue;
        if (written && rename(replacements[i].temporary, replacements[i].target))
            written = fail(job, "write", files[i].path);
        if (!written)
            unlink(replacements[i].temporary);
    }
    sigprocmask(SIG_SETMASK, &before, NULL);
    return written;
}

static bool is_same_inode(const char *path, const char *other) {
    struct stat a, b;
    return !stat(path, &a) && !stat(other, &b) && a.st_dev == b.st_dev && a.st_ino == b.st_ino;
}

bool is_same_file(const char *path, const char *other) {
    if (!is_replaceable(path) || !is_replaceable(other))
        return false;
    Arena scratch = {0};
    path = follow_links(&scratch, path);
    other = follow_links(&scratch, other);
    bool same =
        is_same_inode(path, other) || (!strcmp(base_name(path), base_name(other)) &&
                                       is_same_inode(beside(&scratch, path, "."), beside(&scratch, other, ".")));
    arena_free(&scratch);
    return same;
}
