#include "base/arena.h"

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { ALIGNMENT = 8, FIRST_BLOCK = 4096, LARGEST_SHARED_BLOCK = 1 << 20 };

struct ArenaBlock {
    struct ArenaBlock *next;
    int64_t data[];
};

_Noreturn void arena_out_of_memory(void) {
    fputs("zgc: error: out of memory\n", stderr);
    exit(2);
}

static char *add_block(Arena *arena, size_t size) {
    struct ArenaBlock *block = calloc(1, sizeof *block + size);
    if (!block)
        arena_out_of_memory();
    block->next = arena->blocks;
    arena->blocks = block;
    arena->size += size;
    return (char *)block->data;
}

void *arena_alloc(Arena *arena, size_t count, size_t size) {
    size_t bytes;
    if (__builtin_mul_overflow(count, size, &bytes) || bytes > SIZE_MAX / 2)
        arena_out_of_memory();
#ifdef ARENA_BLOCK_EACH // for fuzzing: AddressSanitizer sees only the ends of blocks
    return add_block(arena, bytes);
#endif
    bytes = (bytes + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
    if (!arena->next || bytes > (size_t)(arena->end - arena->next)) {
        size_t block = arena->size < LARGEST_SHARED_BLOCK ? arena->size + FIRST_BLOCK : LARGEST_SHARED_BLOCK;
        if (bytes > block / 4)
            return add_block(arena, bytes);
        arena->next = add_block(arena, block);
        arena->end = arena->next + block;
    }
    void *memory = arena->next;
    arena->next += bytes;
    return memory;
}

void *arena_copy(Arena *arena, const void *data, size_t size) {
    void *copy = arena_alloc(arena, size + 1, 1);
    return size ? memcpy(copy, data, size) : copy;
}

char *arena_vprintf(Arena *arena, const char *format, va_list arguments) {
    va_list again;
    va_copy(again, arguments);
    size_t size = (size_t)vsnprintf(NULL, 0, format, again) + 1;
    va_end(again);
    char *text = arena_alloc(arena, size, 1);
    vsnprintf(text, size, format, arguments);
    return text;
}

char *arena_printf(Arena *arena, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char *text = arena_vprintf(arena, format, arguments);
    va_end(arguments);
    return text;
}

void arena_free(Arena *arena) {
    while (arena->blocks) {
        struct ArenaBlock *block = arena->blocks;
        arena->blocks = block->next;
        free(block);
    }
    *arena = (Arena){0};
}

void *arena_grow(Arena *arena, const void *items, size_t *capacity, size_t size) {
    size_t old = *capacity;
    *capacity = old ? 2 * old : 2;
    void *grown = arena_alloc(arena, *capacity, size);
    return old ? memcpy(grown, items, old * size) : grown;
}

void sort_array(void *items, size_t count, size_t size, int (*compare)(const void *, const void *)) {
    if (count > 1)
        qsort(items, count, size, compare);
}

int compare_uint32(const void *left, const void *right) {
    uint32_t a = *(const uint32_t *)left, b = *(const uint32_t *)right;
    return (a > b) - (a < b);
}
