/* The two loops that gain from vector instructions. The processor is asked at run time, so no compiler flag is
   needed, and each has a portable twin. */
#pragma once

#include "runtime/core/task.h"

enum { ZG_NO_VECTORS, ZG_AVX2, ZG_AVX512 };

ZG_INTERNAL int zg_vector_level(void);

#if ZG_HAS_CHART
enum { ZG_LANES = 8 }; /* rows come in blocks of this many words */

typedef void zg_row_joiner(uint64_t *into, const uint64_t *from, size_t blocks);
ZG_INTERNAL zg_row_joiner *zg_choose_joiner(void);
#endif

#if ZG_HAS_PARSER
/* A set of bytes in the form that a byte shuffle looks up: bit b / 16 % 8 of entry b / 128 * 32 + b % 16, and again
   16 entries later for the other half of a vector. A last entry has half the size of the set, rounded down. */
enum { ZG_RUN_SIZE = 65, ZG_VECTOR_BYTES = 32 };

ZG_INLINE bool zg_run_has(const uint8_t *set, unsigned char byte) {
    return set[byte / 128 * 32 + byte % 16] >> byte / 16 % 8 & 1;
}

ZG_INLINE bool zg_is_full_run(const uint8_t *set) {
    return set[ZG_RUN_SIZE - 1] == 128;
}

/* These pass bytes of the set, and may stop early. */
ZG_INTERNAL const unsigned char *zg_skip_portably(const uint8_t *set, const unsigned char *at,
                                                  const unsigned char *end);
#ifdef ZG_X86_VECTORS
__attribute__((target("avx2"))) ZG_INTERNAL const unsigned char *
zg_skip_with_avx2(const uint8_t *set, const unsigned char *at, const unsigned char *end);
#endif

ZG_INLINE ZG_HOT const unsigned char *zg_skip_run(int level, const uint8_t *set, const unsigned char *at,
                                                  const unsigned char *end) {
#ifdef ZG_X86_VECTORS
    if (level != ZG_NO_VECTORS)
        return zg_skip_with_avx2(set, at, end);
#endif
    (void)level;
    return zg_skip_portably(set, at, end);
}
#endif
