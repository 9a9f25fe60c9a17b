/* The chart's inner loop, which ors one row into another. */
#include "runtime/chart/chart.h"

#ifdef ZG_NEON
static void join_plainly(uint64_t *into, const uint64_t *from, size_t blocks) {
    for (size_t i = 0; i < blocks * ZG_LANES; i += 2)
        vst1q_u64(into + i, vorrq_u64(vld1q_u64(into + i), vld1q_u64(from + i)));
}
#else
static void join_plainly(uint64_t *into, const uint64_t *from, size_t blocks) {
    for (size_t i = 0; i < blocks * ZG_LANES; i++)
        into[i] |= from[i];
}
#endif

#ifdef ZG_AVX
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
#ifdef ZG_AVX
    if (ZG_PROCESSOR_HAS("avx2"))
        return ZG_PROCESSOR_HAS("avx512f") ? join_with_avx512 : join_with_avx2;
#endif
    return join_plainly;
}
