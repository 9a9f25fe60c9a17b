/* The runtime's front door: picks an engine and decides an input, whole or in pieces. */
#pragma once

#include "runtime/core/input.h"

/* Only the stream engine gives nodes and prefixes, and what is read whole has no prefix. */
ZG_INLINE bool zg_can_serve(const zg_task *task, recog_engine engine) {
#if ZG_HAS_BOUNDS
    if (task->options.prefix && zg_reads_whole(ZG_GRAMMAR(task)))
        return false;
#endif
    return engine == RECOG_STREAM || (!task->options.prefix && !zg_wants_nodes(task));
}

/* The input is `text`, or `tokens` if that is not NULL. */
ZG_INTERNAL recog_status zg_decide(const zg_grammar *grammar, const char *text, const recog_token *tokens,
                                   size_t length, const recog_options *options, recog_result *result);

#if ZG_HAS_ONE_PARSE
ZG_INTERNAL bool zg_accepts_by_one_parse(const zg_grammar *grammar, const char *text, size_t length);
#endif

#if ZG_HAS_NODES
ZG_INTERNAL recog_status zg_build_tree(const zg_grammar *grammar, const char *text, const recog_token *tokens,
                                       size_t length, const recog_options *options, recog_result *result,
                                       struct recog_tree **tree);
#endif

#if ZG_HAS_PIECES
struct recog_stream;

ZG_INTERNAL struct recog_stream *zg_pieces_open(const zg_grammar *grammar, const recog_options *options);
ZG_INTERNAL bool zg_pieces_add(struct recog_stream *stream, const char *text, size_t length);
#if ZG_HAS_DRIVEN_PIECES
ZG_INTERNAL size_t zg_pieces_symbol_start(const struct recog_stream *stream); /* of the one that is being read */
ZG_INTERNAL bool zg_pieces_may_end(struct recog_stream *stream);              /* whether closing it now would accept */
#endif
ZG_INTERNAL recog_status zg_pieces_close(struct recog_stream *stream, recog_result *result);
#endif
