// Memory by lifetime: allocate freely, free all at once. Allocation never returns null: when the system has no
// more memory, zgc says so and exits 2, which is safe because output files are only ever replaced whole.
#pragma once

#include <stdarg.h>
#include <stddef.h>

typedef struct {
    struct ArenaBlock *blocks;
    char *next, *end;
    size_t size; // bytes held
} Arena;

void *arena_alloc(Arena *arena, size_t count, size_t size);    // zeroed
void *arena_copy(Arena *arena, const void *data, size_t size); // with a zero byte after it
char *arena_printf(Arena *arena, const char *format, ...) __attribute__((format(printf, 2, 3)));
char *arena_vprintf(Arena *arena, const char *format, va_list arguments) __attribute__((format(printf, 2, 0)));
void arena_free(Arena *arena);
_Noreturn void arena_out_of_memory(void);

#define NEW(arena, Type) ((Type *)arena_alloc(arena, 1, sizeof(Type)))
#define NEW_ARRAY(arena, Type, count) ((Type *)arena_alloc(arena, count, sizeof(Type)))

// A growing array. All zero is empty. Pushing may move the items.
#define VEC(Type)                                                                                                      \
    struct {                                                                                                           \
        Type *items;                                                                                                   \
        size_t count, capacity;                                                                                        \
    }
#define PUSH(arena, vec, ...)                                                                                          \
    do {                                                                                                               \
        if ((vec).count == (vec).capacity)                                                                             \
            (vec).items = arena_grow(arena, (vec).items, &(vec).capacity, sizeof(__typeof__(*(vec).items)));           \
        (vec).items[(vec).count] = (__VA_ARGS__);                                                                      \
        (vec).count++;                                                                                                 \
    } while (0)
// Walks a VEC that does not grow meanwhile; `item` points at each element.
#define EACH(item, vec)                                                                                                \
    for (__typeof__(*(vec).items) *item = (vec).items; item && item < (vec).items + (vec).count; item++)
#define LENGTH_OF(array) (sizeof(array) / sizeof((array)[0]))

void *arena_grow(Arena *arena, const void *items, size_t *capacity, size_t size);

// qsort that takes an empty array with a null address.
void sort_array(void *items, size_t count, size_t size, int (*compare)(const void *, const void *));
int compare_uint32(const void *left, const void *right);
