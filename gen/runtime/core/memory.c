#include "runtime/core/memory.h"

enum { ZG_LARGEST_POOLED = 512, ZG_SMALLEST_CLASS = 5 };

static void *no_memory(zg_task *task) {
    zg_stop(task, RECOG_OUT_OF_MEMORY, RECOG_REASON_NONE);
    return NULL;
}

#if ZG_HAS_HEAP
#include <stdlib.h>

#define ZG_FIRST_CHUNK ZG_SIZE_WITHIN(2048, 256)
#define ZG_LARGEST_CHUNK ZG_SIZE_WITHIN(0x40000, 64)

/* Its data follows it. Two pointers keep that aligned. */
struct zg_block {
    struct zg_block *next, *previous;
};

ZG_INTERNAL void *zg_heap_allocate(const recog_options *options, size_t size) {
    return options->allocate ? options->allocate(options->context, size) : malloc(size);
}

ZG_INTERNAL void zg_heap_release(const recog_options *options, void *block) {
    if (!options->allocate)
        free(block);
    else if (options->release)
        options->release(options->context, block);
}

static void *add_block(zg_task *task, size_t size) {
    zg_memory *memory = &task->memory;
    struct zg_block *block = NULL;
    size_t room = task->memory_limit - memory->held;
    if (room >= sizeof *block && size <= room - sizeof *block)
        block = (struct zg_block *)zg_heap_allocate(&task->options, sizeof *block + size);
    if (!block)
        return no_memory(task);
    block->previous = NULL;
    block->next = memory->blocks;
    if (block->next)
        block->next->previous = block;
    memory->blocks = block;
    memory->held += sizeof *block + size;
    zg_note_memory(task, memory->held);
    return block + 1;
}

static void remove_block(zg_task *task, void *memory, size_t size) {
    struct zg_block *block = (struct zg_block *)memory - 1;
    *(block->previous ? &block->previous->next : &task->memory.blocks) = block->next;
    if (block->next)
        block->next->previous = block->previous;
    task->memory.held -= sizeof *block + size;
    zg_heap_release(&task->options, block);
}

static void *carve_heap(zg_task *task, size_t size) {
    zg_memory *memory = &task->memory;
    if (!memory->next || size > (size_t)(memory->end - memory->next)) {
        size_t chunk = ZG_FIRST_CHUNK + memory->held / 32 * 8;
        if (chunk > ZG_LARGEST_CHUNK)
            chunk = ZG_LARGEST_CHUNK;
        if (size > chunk / 4)
            return add_block(task, size);
        memory->next = (unsigned char *)add_block(task, chunk);
        if (!memory->next)
            return NULL;
        memory->end = memory->next + chunk;
    }
    memory->next += size;
    return memory->next - size;
}

/* Large blocks of the heap go back to it. All else waits in a list for each power of two. */
static bool is_pooled(const zg_task *task, size_t size) {
    return size <= ZG_LARGEST_POOLED || task->options.workspace;
}
#endif

ZG_INTERNAL void *zg_carve(zg_task *task, size_t size) {
    zg_memory *memory = &task->memory;
    size = (size + 7) / 8 * 8;
#if ZG_HAS_HEAP
    if (!task->options.workspace)
        return carve_heap(task, size);
#endif
    unsigned char *start = (unsigned char *)task->options.workspace + memory->held;
    size_t padding = zg_padding(start);
    if (padding + size > task->memory_limit - memory->held)
        return no_memory(task);
    memory->held += padding + size;
    zg_note_memory(task, memory->held);
    return start + padding;
}

ZG_INTERNAL void *zg_take(zg_task *task, size_t count, size_t size) {
    void *memory = size && count > SIZE_MAX / 4 / size ? no_memory(task) : zg_carve(task, count * size);
    return memory ? memset(memory, 0, count * size) : NULL;
}

static unsigned size_class(size_t size) {
    unsigned bits = ZG_SMALLEST_CLASS;
    while (((size_t)1 << bits) < size)
        bits++;
    return bits;
}

ZG_INTERNAL void *zg_allocate(zg_task *task, size_t size) {
    if (size > SIZE_MAX / 4)
        return no_memory(task);
#if ZG_HAS_HEAP
    if (!is_pooled(task, size))
        return add_block(task, size);
#endif
    unsigned bits = size_class(size);
    void *memory = task->memory.free_lists[bits];
    if (!memory)
        return zg_carve(task, (size_t)1 << bits);
    memcpy(&task->memory.free_lists[bits], memory, sizeof memory);
    return memory;
}

ZG_INTERNAL void zg_give_back(zg_task *task, void *memory, size_t size) {
    if (!memory)
        return;
#if ZG_HAS_HEAP
    if (!is_pooled(task, size)) {
        remove_block(task, memory, size);
        return;
    }
#endif
    void **list = &task->memory.free_lists[size_class(size)];
    memcpy(memory, list, sizeof *list);
    *list = memory;
}

ZG_INTERNAL void *zg_grow(zg_task *task, void *items, size_t *capacity, size_t size) {
    size_t old_size = *capacity * size, new_capacity = *capacity ? 2 * *capacity : 8;
    void *grown = zg_allocate(task, new_capacity * size);
    if (!grown)
        return NULL;
    if (items)
        memcpy(grown, items, old_size);
    zg_give_back(task, items, old_size);
    *capacity = new_capacity;
    return grown;
}

ZG_INTERNAL void zg_release_all(zg_task *task) {
    if (!task->result.peak_memory) /* as for most short inputs */
        return;
#if ZG_HAS_HEAP
    while (task->memory.blocks) {
        struct zg_block *block = task->memory.blocks;
        task->memory.blocks = block->next;
        zg_heap_release(&task->options, block);
    }
#endif
    memset(&task->memory, 0, zg_unforeseen(sizeof task->memory));
}
#if ZG_HAS_HASHING

ZG_INTERNAL bool zg_clear_slots(zg_task *task, uint32_t **slots, size_t *capacity, size_t count) {
    if (count > *capacity) {
        uint32_t *larger = (uint32_t *)zg_allocate(task, zg_size_or_most((uint64_t)count * sizeof *larger));
        if (!larger)
            return false;
        zg_give_back(task, *slots, *capacity * sizeof *larger);
        *slots = larger;
        *capacity = count;
    }
    memset(*slots, 0, count * sizeof **slots);
    return true;
}
#endif
