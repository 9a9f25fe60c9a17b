#include "runtime/stream/runs.h"

#include "runtime/core/symbols.h"

/* Symbol by symbol, until it has come to `enough`. */
ZG_OWN_FRAME static zg_text pass_plainly(const uint8_t *run, zg_text at, zg_text enough, zg_text end) {
    for (;;) {
        while (at < enough && zg_run_has(run, *at))
            at++;
#if ZG_HAS_MULTIBYTE_RUNS
        uint32_t symbol;
        size_t size =
            at < enough && *at >= 0x80 && run[ZG_RUN_IS_MULTIBYTE] ? zg_decode(at, (size_t)(end - at), &symbol) : 0;
        if (size && size != ZG_SHORT) {
            at += size;
            continue;
        }
#endif
        return (void)end, at;
    }
}

/* A vector is as wide as the processor can look up. Its shuffle gives zero for an index with the top bit set. */
#if defined(ZG_AVX)
#define ZG_VECTORS __attribute__((target("avx2")))
#define ZG_VECTORS_WORK ZG_PROCESSOR_HAS("avx2")
typedef unsigned char zg_vector __attribute__((vector_size(32)));
typedef char zg_plain_vector __attribute__((vector_size(32)));
#define ZG_SHUFFLE(table, at) ((zg_vector)__builtin_ia32_pshufb256((zg_plain_vector)(table), (zg_plain_vector)(at)))
#define ZG_MASK_OF(tops) ((uint64_t)(unsigned)__builtin_ia32_pmovmskb256((zg_plain_vector)(tops)))
#elif defined(ZG_NEON)
#define ZG_VECTORS
#define ZG_VECTORS_WORK true
typedef zg_bytes zg_vector;
#define ZG_SHUFFLE(table, at) ((zg_vector)vqtbl1q_u8((uint8x16_t)(table), (uint8x16_t)((at)&0x8F)))
#define ZG_MASK_OF(tops) zg_mask_of((zg_bytes)(tops))
#endif

#ifdef ZG_VECTORS
#define ZG_TWICE(...) __VA_ARGS__, __VA_ARGS__

ZG_VECTORS ZG_INLINE ZG_HOT zg_vector vector_at(zg_text at) {
    zg_vector bytes;
    memcpy(&bytes, at, sizeof bytes);
    return bytes;
}

ZG_VECTORS ZG_INLINE ZG_HOT zg_vector outside_of_run(const uint8_t *run, zg_vector bytes) {
    static const uint8_t bit_of[] = {ZG_TWICE(ZG_TWICE(1, 2, 4, 8, 16, 32, 64, 128))};
    zg_vector rows = ZG_SHUFFLE(vector_at(run), bytes) | ZG_SHUFFLE(vector_at(run + 32), bytes ^ 0x80);
    return (zg_vector)((rows & ZG_SHUFFLE(vector_at(bit_of), bytes >> 4)) == 0);
}
#if ZG_HAS_MULTIBYTE_RUNS

/* Marks each byte that UTF-8 does not allow after those before it, by the method of Keiser and Lemire. Each bit stands
   for a kind of bad pair, and three of the pair's half bytes each say which kinds they could be part of:
     0x01 a lead, and no trail   0x02 ASCII, and a trail   0x04 C0 or C1   0x08 E0, and 80 to 9F   0x10 ED, and A0 to BF
     0x20 F0 or past F4, and 80 to 8F   0x40 F4 or past it, and 90 to BF   0x80 two trails
   The last is right just where a lead of three or four bytes calls for it. */
ZG_VECTORS ZG_INLINE ZG_HOT uint64_t faults_of_utf8(zg_text at) {
    static const uint8_t first_high[] = {ZG_TWICE(2, 2, 2, 2, 2, 2, 2, 2, 0x80, 0x80, 0x80, 0x80, 0x05, 1, 0x19, 0x61)};
    static const uint8_t first_low[] = {
        ZG_TWICE(0xAF, 0x87, 0x83, 0x83, 0xC3, 0xE3, 0xE3, 0xE3, 0xE3, 0xE3, 0xE3, 0xE3, 0xE3, 0xF3, 0xE3, 0xE3)};
    static const uint8_t second_high[] = {ZG_TWICE(1, 1, 1, 1, 1, 1, 1, 1, 0xAE, 0xCE, 0xD6, 0xD6, 1, 1, 1, 1)};
    zg_vector before = vector_at(at - 1);
    zg_vector kinds = ZG_SHUFFLE(vector_at(first_high), before >> 4) & ZG_SHUFFLE(vector_at(first_low), before & 15) &
                      ZG_SHUFFLE(vector_at(second_high), vector_at(at) >> 4);
    zg_vector called_for = (zg_vector)((vector_at(at - 2) >= 0xE0) | (vector_at(at - 3) >= 0xF0)) & 0x80;
    return ZG_MASK_OF(kinds != called_for);
}

/* It stops at the start of a symbol. That is the run's end, unless a fault or the end of the text is near. */
ZG_VECTORS ZG_INLINE ZG_HOT zg_text pass_utf8(const uint8_t *run, zg_text at, zg_text end) {
    zg_text start = at;
    for (; end - at >= (ptrdiff_t)sizeof(zg_vector); at += sizeof(zg_vector)) {
        uint64_t stops = ZG_MASK_OF(outside_of_run(run, vector_at(at)) & ~vector_at(at));
        if (faults_of_utf8(at) & (stops ^ (stops - 1))) /* up to the first stop */
            break;
        if (stops)
            return at + zg_first_marked(stops);
    }
    while (at > start && at[-1] >= 0x80 && *--at < 0xC0)
        continue;
    return at;
}
#endif

/* The last vector may overlap what was read before. It takes only symbols of one byte. */
ZG_VECTORS static zg_text pass_by_vectors(const uint8_t *run, zg_text first, zg_text at, zg_text end) {
    const ptrdiff_t width = sizeof(zg_vector);
#if ZG_HAS_MULTIBYTE_RUNS
    if (run[ZG_RUN_IS_MULTIBYTE] && end - at >= width) {
        at = ZG_LIKELY(at - first >= 3) ? at : pass_plainly(run, at, first + 3, end);
        at = at - first >= 3 ? pass_utf8(run, at, end) : at;
        return at < end && *at < 0x80 && !zg_run_has(run, *at) ? at : pass_plainly(run, at, end, end);
    }
#endif
    uint64_t stops = 0;
    for (; end - at >= width; at += width)
        if ((stops = ZG_MASK_OF(outside_of_run(run, vector_at(at)))) != 0)
            return at + zg_first_marked(stops);
    if (at < end && end - first >= width) {
        stops = ZG_MASK_OF(outside_of_run(run, vector_at(end - width))) >> (width - (end - at)) * ZG_MASK_BITS;
        at = stops ? at + zg_first_marked(stops) : end;
        if (!stops || *at < 0x80)
            return at;
    }
    return pass_plainly(run, at, end, end);
}
#endif

ZG_INTERNAL zg_text zg_end_of_run(const uint8_t *run, zg_text first, zg_text at, zg_text end) {
#ifdef ZG_VECTORS
    if (ZG_VECTORS_WORK)
        return pass_by_vectors(run, first, at, end);
#endif
    return (void)first, pass_plainly(run, at, end, end);
}
