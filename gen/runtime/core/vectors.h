/* Vector instructions. On x86-64 the processor is asked at run time, so no compiler flag is needed. NEON is part of
   every AArch64. Each use has a portable twin. */
#pragma once

#include "runtime/core/task.h"

#if defined(ZG_BUILTINS) && defined(__x86_64__) && defined(__SSE2__) && !defined(_MSC_VER)
#define ZG_SSE2
#if ZG_HAS_HEAP
#define ZG_AVX
#define ZG_PROCESSOR_HAS(feature) __builtin_cpu_supports(feature)
#else
#ifdef __AVX2__ /* asking takes the compiler's library, which freestanding code does without */
#define ZG_AVX
#define ZG_PROCESSOR_HAS(feature) true
#endif
#endif
#elif defined(ZG_BUILTINS) && defined(__aarch64__) && defined(__ARM_NEON) && !defined(__AARCH64EB__)
#define ZG_NEON
#include <arm_neon.h>
#endif
#if ZG_HAS_RUNS

/* A block is 16 bytes, which either processor can test without asking. A mask has ZG_MASK_BITS bits for each byte. */
#if defined(ZG_SSE2) || defined(ZG_NEON)
#define ZG_BLOCKS
typedef unsigned char zg_bytes __attribute__((vector_size(16)));
typedef signed char zg_signed_bytes __attribute__((vector_size(16)));

#ifdef ZG_SSE2
enum { ZG_MASK_BITS = 1 };
ZG_INLINE ZG_HOT uint64_t zg_mask_of(zg_bytes tops) {
    typedef char plain_block __attribute__((vector_size(16)));
    return (unsigned)__builtin_ia32_pmovmskb128((plain_block)tops);
}
#else
enum { ZG_MASK_BITS = 4 };
ZG_INLINE ZG_HOT uint64_t zg_mask_of(zg_bytes tops) {
    return vget_lane_u64((uint64x1_t)vshrn_n_u16((uint16x8_t)((zg_signed_bytes)tops < 0), 4), 0);
}
#endif

ZG_INLINE ZG_HOT size_t zg_first_marked(uint64_t mask) {
    return zg_lowest_bit(mask) / ZG_MASK_BITS;
}
#endif
#endif
