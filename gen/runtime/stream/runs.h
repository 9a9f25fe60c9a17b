/* A run is a stretch of symbols from one set, such as the inside of a string. It is passed many bytes at a time. */
#pragma once

#include "runtime/core/vectors.h"

typedef const unsigned char *zg_text; /* a place in the input */

/* Its bytes are in the form that a byte shuffle looks up: bit b / 16 % 8 of entry b / 128 * 32 + b % 16, and again 16
   entries later. Then comes half their count, and then whether it also has every symbol of several bytes. */
enum { ZG_RUN_HALF_COUNT = 64, ZG_RUN_IS_MULTIBYTE, ZG_RUN_SIZE };
enum { ZG_SHORT_RUN = 24 }; /* of a small set, only longer ones pay for vector instructions */

ZG_INLINE const uint8_t *zg_run_at(const zg_grammar *grammar, size_t number) {
    return grammar->stream.runs + number * ZG_RUN_SIZE;
}

ZG_INLINE bool zg_run_has(const uint8_t *run, unsigned char byte) {
    return run[byte / 128 * 32 + byte % 16] >> byte / 16 % 8 & 1;
}

/* Returns the end of the run that begins at `at`. It may look back as far as `first`, over whole symbols. */
ZG_INTERNAL zg_text zg_end_of_run(const uint8_t *run, zg_text first, zg_text at, zg_text end);
#if ZG_HAS_COUNTED_RUNS

#if ZG_HAS_BYTE_LOOPS
ZG_INLINE bool zg_is_full_run(const uint8_t *run) {
    return run[ZG_RUN_HALF_COUNT] == 128;
}
#endif

/* How many of so many turns of a loop the text has, for each of which it reads `length` bytes of the run. */
ZG_INLINE size_t zg_turns_in_run(const uint8_t *run, size_t length, size_t turns, zg_text at, zg_text end) {
    size_t wanted = (turns * length + 31) / 32 * 32; /* so that the last vector is whole */
    size_t found = (size_t)(zg_end_of_run(run, at, at, (size_t)(end - at) > wanted ? at + wanted : end) - at);
    found = length > 1 ? found / length : found;
    return found < turns ? found : turns;
}
#endif
