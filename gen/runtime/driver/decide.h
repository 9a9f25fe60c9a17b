/* The runtime's front door: picks an engine and decides an input, whole or in pieces. */
#pragma once

#include "runtime/core/task.h"

/* The input is `text`, or `tokens` if that is not NULL. */
ZG_INTERNAL recog_status zg_decide(const zg_grammar *grammar, const char *text, const recog_token *tokens,
                                   size_t length, const recog_options *options, recog_result *result);

#if ZG_HAS_STREAM
struct recog_stream;

ZG_INTERNAL struct recog_stream *zg_pieces_open(const zg_grammar *grammar, const recog_options *options);
ZG_INTERNAL bool zg_pieces_add(struct recog_stream *stream, const char *text, size_t length);
ZG_INTERNAL bool zg_pieces_may_end(struct recog_stream *stream); /* whether closing it now would accept */
ZG_INTERNAL recog_status zg_pieces_close(struct recog_stream *stream, recog_result *result);
#endif
