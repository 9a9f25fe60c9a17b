/* What differs between compilers. Define ZG_PORTABLE to leave out vector instructions and built-in functions. */
#pragma once

#include "runtime/core/config.h"

#include <stddef.h>
#include <stdint.h>

#if defined(__STDC_HOSTED__) && !__STDC_HOSTED__
#ifdef __cplusplus
extern "C" {
#endif
void *memcpy(void *to, const void *from, size_t size);
void *memmove(void *to, const void *from, size_t size);
void *memset(void *to, int byte, size_t size);
int memcmp(const void *left, const void *right, size_t size);
#ifdef __cplusplus
}
#endif
#else
#include <string.h>
#endif

#if defined(__GNUC__) && !defined(__TINYC__)
#define ZG_MAYBE_UNUSED __attribute__((unused))
#define ZG_OWN_FRAME __attribute__((noinline))
#ifdef __OPTIMIZE__
#define ZG_HOT __attribute__((always_inline))
#else
#define ZG_HOT /* unoptimized, g++ would add code for exceptions, which needs its library */
#endif
#define ZG_LIKELY(condition) __builtin_expect(condition, 1)
#define ZG_COLD __attribute__((cold)) /* so it is made small */
#if __GNUC__ >= 7 || defined(__clang__)
#ifndef ZG_PORTABLE
#define ZG_BUILTINS
#endif
#endif
#else
#define ZG_MAYBE_UNUSED
#define ZG_OWN_FRAME
#define ZG_HOT
#define ZG_LIKELY(condition) (condition)
#define ZG_COLD
#endif

/* So many bytes, but at most one part in `share` of the address space. An enum's int may have only 16 bits. */
#define ZG_SIZE_WITHIN(bytes, share) ((size_t)((bytes) < SIZE_MAX / (share) ? (bytes) : SIZE_MAX / (share)))

#define ZG_INLINE static inline ZG_MAYBE_UNUSED

/* A count of bytes that does not fit becomes one that no allocator grants. */
ZG_INLINE size_t zg_size_or_most(uint64_t bytes) {
    return bytes < SIZE_MAX ? (size_t)bytes : SIZE_MAX;
}

/* To clear or copy a struct. For a size that it knows, gcc would write long code, or an x86 instruction that takes as
   long to start as a short input does. */
ZG_INLINE size_t zg_unforeseen(size_t size) {
#ifdef ZG_BUILTINS
    __asm__("" : "+r"(size));
#endif
    return size;
}

/* The place of the lowest bit that is set. There must be one. */
ZG_INLINE unsigned zg_lowest_bit(uint64_t bits) {
#ifdef ZG_BUILTINS
    return (unsigned)__builtin_ctzll(bits);
#else
    unsigned place = 0;
    for (unsigned width = 32; width; width /= 2)
        if (!(bits >> place << (64 - width)))
            place += width;
    return place;
#endif
}
