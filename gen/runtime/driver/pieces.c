/* An input that comes in pieces. The whole state lies in the task's own memory, and goes with it. */
#include "runtime/driver/decide.h"

#include "runtime/core/memory.h"
#include "runtime/stream/stream.h"

struct recog_stream {
    zg_task task;
#if ZG_HAS_PARSER
    zg_streamer streamer;
#endif
#if ZG_HAS_BOUNDS
    /* For a machine that reads its input whole, the pieces are kept. */
    char *text;
    size_t length, capacity;
#endif
};

ZG_COLD ZG_INTERNAL struct recog_stream *zg_pieces_open(const zg_grammar *grammar, const recog_options *options) {
    zg_task task;
    zg_task_open(&task, grammar, options);
    struct recog_stream *stream = (struct recog_stream *)zg_take(&task, 1, sizeof *stream);
    if (!stream)
        return NULL;
    task.result.engine = RECOG_STREAM;
    stream->task = task;
#if ZG_HAS_PARSER
    zg_streamer_open(&stream->streamer, &stream->task);
#endif
    if ((task.options.engine != RECOG_AUTO && task.options.engine != RECOG_STREAM) ||
        !zg_can_serve(&task, RECOG_STREAM))
        zg_stop(&stream->task, RECOG_TOO_LARGE, RECOG_REASON_NO_ENGINE);
    return stream;
}

#if ZG_HAS_BOUNDS
static bool keep_piece(struct recog_stream *stream, const char *text, size_t length) {
    while (stream->capacity - stream->length < length) {
        char *grown = (char *)zg_grow(&stream->task, stream->text, &stream->capacity, 1);
        if (!grown)
            return false;
        stream->text = grown;
    }
    if (length)
        memcpy(stream->text + stream->length, text, length);
    stream->length += length;
    return true;
}

static void decide_kept_pieces(struct recog_stream *stream) {
    zg_task *task = &stream->task;
    recog_options options = task->options;
    size_t held = task->memory.held;
#if ZG_HAS_VIEWS
    options.engine = zg_has_views(ZG_GRAMMAR(task)) ? RECOG_STREAM : options.engine;
#endif
    options.workspace_size = options.memory_limit = task->memory_limit - held;
    if (options.workspace)
        options.workspace = (unsigned char *)options.workspace + held;
    if (!options.memory_limit) {
        zg_stop(task, RECOG_OUT_OF_MEMORY, RECOG_REASON_NONE);
        return;
    }
    task->status = zg_decide(task->grammar, stream->text, NULL, stream->length, &options, &task->result);
    task->result.peak_memory += held;
    task->stopped = true;
}
#endif

ZG_INTERNAL bool zg_pieces_add(struct recog_stream *stream, const char *text, size_t length) {
    if (!stream || stream->task.stopped)
        return false;
#if ZG_HAS_BOUNDS
    if (zg_reads_whole(ZG_GRAMMAR(&stream->task)))
        return keep_piece(stream, text, length);
#endif

#if ZG_HAS_PARSER
    return zg_streamer_feed(&stream->streamer, (const unsigned char *)text, length, false);
#else
    return false;
#endif
}

#if ZG_HAS_DRIVEN_PIECES
ZG_INTERNAL size_t zg_pieces_symbol_start(const struct recog_stream *stream) {
    return zg_symbol_start(&stream->streamer);
}

ZG_INTERNAL bool zg_pieces_may_end(struct recog_stream *stream) {
    return zg_symbol_start(&stream->streamer) == stream->streamer.received &&
           zg_streamer_allows(&stream->streamer, ZG_END);
}
#endif

ZG_COLD ZG_INTERNAL recog_status zg_pieces_close(struct recog_stream *stream, recog_result *result) {
    zg_task task;
    memset(&task, 0, sizeof task);
    task.status = RECOG_OUT_OF_MEMORY;
    task.result.engine = RECOG_STREAM;
    if (stream) {
#if ZG_HAS_BOUNDS
        if (zg_reads_whole(ZG_GRAMMAR(&stream->task)) && !stream->task.stopped)
            decide_kept_pieces(stream);
#endif
#if ZG_HAS_PARSER
        zg_streamer_feed(&stream->streamer, NULL, 0, true);
#endif
        task = stream->task;
        zg_release_all(&task);
    }
    if (result)
        memcpy(result, &task.result, zg_unforeseen(sizeof *result));
    return task.status;
}
