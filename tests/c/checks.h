/* What the API's contract and the fuzzer both ask of a generated recognizer that has all three engines. */
#pragma once

#include "recog.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define CHECK(condition) ((condition) ? (void)0 : check_failed(#condition, __FILE__, __LINE__))

static inline void check_failed(const char *condition, const char *file, int line) {
    fprintf(stderr, "%s:%d: failed: %s\n", file, line, condition);
    abort();
}

typedef struct {
    const char *text;
    size_t length;
} Input;

typedef struct {
    recog_status status;
    recog_result result;
} Outcome;

static inline bool is_decided(recog_status status) {
    return status == RECOG_ACCEPT || status == RECOG_REJECT;
}

static inline Outcome run_whole(Input input, recog_options options) {
    Outcome outcome;
    memset(&outcome, 0x55, sizeof outcome);
    outcome.status = recog_run(input.text, input.length, &options, &outcome.result);
    CHECK(outcome.result.position <= input.length);
    CHECK(memchr(outcome.result.expected, '\0', sizeof outcome.result.expected));
    return outcome;
}

/* Each piece is a block of its own, gone after its call, so that AddressSanitizer sees any read outside it. */
static inline Outcome run_in_pieces(Input input, recog_options options, size_t first_size, size_t later_size) {
    recog_stream *stream = recog_begin(&options);
    bool wants_more = true;
    for (size_t at = 0, size = first_size; at < input.length; at += size, size = later_size) {
        size = size < input.length - at ? size : input.length - at;
        char *piece = size ? malloc(size) : NULL;
        CHECK(piece || !size);
        if (piece)
            memcpy(piece, input.text + at, size);
        bool wanted_more = wants_more;
        wants_more = recog_feed(stream, piece, size);
        CHECK(wanted_more || !wants_more);
        free(piece);
    }
    Outcome outcome;
    memset(&outcome, 0x55, sizeof outcome);
    outcome.status = recog_finish(stream, &outcome.result);
    CHECK(wants_more || outcome.status != RECOG_ACCEPT || options.prefix);
    return outcome;
}

static inline void check_same_outcome(Outcome whole, Outcome pieces) {
    CHECK(whole.status == pieces.status);
    CHECK(whole.result.position == pieces.result.position);
    CHECK(whole.result.reason == pieces.result.reason);
}

typedef struct {
    size_t calls, live, first_failure, last_failure; /* calls count from 1 */
} Heap;

static inline void *allocate(void *context, size_t size) {
    Heap *heap = context;
    if (++heap->calls >= heap->first_failure && heap->calls <= heap->last_failure)
        return NULL;
    void *block = malloc(size);
    CHECK(block);
    heap->live++;
    return memset(block, 0xA5, size);
}

static inline void release(void *context, void *block) {
    Heap *heap = context;
    CHECK(block && heap->live);
    heap->live--;
    free(block);
}
