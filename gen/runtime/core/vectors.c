#include "runtime/core/vectors.h"

ZG_INTERNAL int zg_vector_level(void) {
#ifdef ZG_X86_VECTORS
    return __builtin_cpu_supports("avx512f") ? ZG_AVX512 : __builtin_cpu_supports("avx2") ? ZG_AVX2 : ZG_NO_VECTORS;
#else
    return ZG_NO_VECTORS;
#endif
}

#if ZG_HAS_CHART
static void join_portably(uint64_t *into, const uint64_t *from, size_t blocks) {
    for (size_t i = 0; i < blocks * ZG_LANES; i++)
        into[i] |= from[i];
}

#ifdef ZG_X86_VECTORS
typedef uint64_t zg_four_words __attribute__((vector_size(32), aligned(8), may_alias));
typedef uint64_t zg_eight_words __attribute__((vector_size(64), aligned(8), may_alias));

__attribute__((target("avx2"))) static void join_with_avx2(uint64_t *into, const uint64_t *from, size_t blocks) {
    for (size_t i = 0; i < 2 * blocks; i++)
        ((zg_four_words *)into)[i] |= ((const zg_four_words *)from)[i];
}

__attribute__((target("avx512f"))) static void join_with_avx512(uint64_t *into, const uint64_t *from, size_t blocks) {
    for (size_t i = 0; i < blocks; i++)
        ((zg_eight_words *)into)[i] |= ((const zg_eight_words *)from)[i];
}
#endif

ZG_INTERNAL zg_row_joiner *zg_choose_joiner(void) {
#ifdef ZG_X86_VECTORS
    int level = zg_vector_level();
    if (level != ZG_NO_VECTORS)
        return level == ZG_AVX512 ? join_with_avx512 : join_with_avx2;
#endif
    return join_portably;
}
#endif

#if ZG_HAS_PARSER
#ifdef ZG_X86_VECTORS
typedef char zg_bytes __attribute__((vector_size(32)));
typedef unsigned char zg_unsigned_bytes __attribute__((vector_size(32)));
typedef uint64_t zg_quarters __attribute__((vector_size(32)));

__attribute__((target("avx2"))) ZG_INTERNAL const unsigned char *
zg_skip_with_avx2(const uint8_t *set, const unsigned char *at, const unsigned char *end) {
    const uint64_t places = UINT64_C(0x8040201008040201);
    zg_bytes low, high;
    memcpy(&low, set, sizeof low);
    memcpy(&high, set + sizeof low, sizeof high);
    const zg_quarters bits = {places, places, places, places};
    for (; end - at >= ZG_VECTOR_BYTES; at += ZG_VECTOR_BYTES) {
        zg_unsigned_bytes bytes;
        memcpy(&bytes, at, sizeof bytes);
        /* A shuffle gives zero for an index with its top bit set, so each half of the set answers for its own bytes. */
        zg_bytes rows =
            __builtin_ia32_pshufb256(low, (zg_bytes)bytes) | __builtin_ia32_pshufb256(high, (zg_bytes)(bytes ^ 0x80));
        zg_bytes members = rows & __builtin_ia32_pshufb256((zg_bytes)bits, (zg_bytes)(bytes >> 4));
        unsigned outside = (unsigned)__builtin_ia32_pmovmskb256((zg_bytes)(members == 0));
        if (outside)
            return at + __builtin_ctz(outside);
    }
    return at;
}
#endif

ZG_OWN_FRAME ZG_INTERNAL const unsigned char *zg_skip_portably(const uint8_t *set, const unsigned char *at,
                                                               const unsigned char *end) {
    while (at < end && zg_run_has(set, *at))
        at++;
    return at;
}
#endif
