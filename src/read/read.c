// Picks the format, checks the flags against it, and runs its reader.
#include "read/read.h"

#include "base/files.h"
#include "base/limits.h"
#include "read/decode.h"
#include "read/reader.h"

#include <string.h>
#include <strings.h>

static const Spec *run(Job *job, const Source *source, ReadOptions options, void (*read)(Reader *)) {
    Reader reader = {.job = job,
                     .arena = job->arena,
                     .options = options,
                     .spec = NEW(job->arena, Spec),
                     .earlier_errors = job->error_count,
                     .name_ids.arena = job->arena,
                     .token_ids.arena = job->arena,
                     .rule = NONE};
    reader.spec->source = source;
    read(&reader);
    return finish_reading(&reader);
}

const Spec *read_spec_bytes(Job *job, const char *path, const char *bytes, size_t length, ReadOptions options) {
    bool was_recoded;
    const Source *source = decode_source(job, path, bytes, length, &was_recoded);
    return source ? run(job, source, options, read_zg) : NULL;
}

const Spec *read_spec(Job *job, const char *path, ReadOptions options) {
    Arena scratch = {0};
    Text content = {.arena = &scratch};
    const Spec *spec = NULL;
    if (read_file(job, path, LIMIT_SPEC_BYTES, &content))
        spec = read_spec_bytes(job, path, text_string(&content), content.length, options);
    arena_free(&scratch);
    return spec;
}
