/* The logspace engine, in O(log^2 n) bits. It runs the stream engine's parser, with replay (replay.h) if the stack does
   not fit. Where forks don't fit either, it divides and conquers the derivation tree.

   An item says that a name derives a span of the input, perhaps but for one hole, where another name is left
   standing. A plan splits an item at one node of its tree. A cut, which is a split near the middle, halves the size
   within two steps, so 2 log n frames are always enough. Splitting at the root is far cheaper where it works, and is
   tried first: it gives way to the cut when the frames run out. */
#pragma once

#include "runtime/core/input.h"

/* What it uses beyond zg_logspace_size, with no workspace or limit given, and at most. */
#define ZG_DEFAULT_SPARE ZG_SIZE_WITHIN(0x100000, 64)
#define ZG_MOST_SPARE ZG_SIZE_WITHIN(0x4000000, 2)

/* ZG_LOGSPACE_OFF may be defined as a sum of these. No accept or reject depends on any of them. */
enum {
    ZG_LENGTH_FILTER = 1,
    ZG_OUTER_SYMBOL_FILTER = 2,
    ZG_NEIGHBOUR_FILTER = 4,
    ZG_CONTEXT_FILTER = 8,
    ZG_ROOT_SPLITS = 16,
    ZG_TAIL_CALLS = 32,
    ZG_PARTS = 64,
    ZG_PINS = 128,
    ZG_MEMO = 256,
    ZG_WHOLE_STACK = 512, /* the first try, without replay */
    ZG_REPLAY = 1024,     /* and the first try with it */
    ZG_DIVIDE = 2048      /* and its tables. What replay can't decide is then out of memory. */
};
#ifndef ZG_LOGSPACE_OFF
/* With many counters the parser takes more of the C stack than a 16-bit target has. */
#define ZG_LOGSPACE_OFF (SIZE_MAX <= 0xFFFF && ZG_MAX_COUNTERS > 8 ? (int)ZG_REPLAY : 0)
#endif
#define ZG_USES(part) (!((ZG_LOGSPACE_OFF) & (part)))

/* An item without a hole has hole, hole_from and hole_to all zero. */
typedef struct {
    uint32_t head, from, to, hole, hole_from, hole_to;
} zg_item;

/* A node of the tree: its rule, its span, and where its children meet. */
typedef struct {
    uint32_t rule, from, split, to;
} zg_plan;

/* Goes through an item's plans. */
typedef struct {
    zg_plan plan;
    uint8_t at_middle;    /* the plans are cuts, not splits at the root */
    uint8_t hole_on_left; /* for cuts of an item with a hole */
} zg_planner;

ZG_INLINE const zg_lengths *zg_lengths_of(const zg_grammar *grammar, size_t name) {
    return &ZG_DIVIDING(grammar)->lengths[ZG_DIVIDING(grammar)->profile_of[name]];
}

ZG_INLINE uint32_t zg_item_size(const zg_item *item) {
    return item->to - item->from - (item->hole_to - item->hole_from);
}

/* The item with the plan's node as its hole. */
ZG_INLINE zg_item zg_outside_item(const zg_grammar *grammar, const zg_item *item, const zg_plan *plan) {
    zg_item outside = {item->head, item->from, item->to, ZG_NORMAL(grammar)->rules[plan->rule].head,
                       plan->from, plan->to};
    return outside;
}

ZG_INTERNAL void zg_planner_start(const zg_task *task, zg_planner *planner, const zg_item *item, bool at_middle);
ZG_INTERNAL bool zg_next_plan(zg_task *task, zg_input *input, zg_planner *planner, const zg_item *item);
ZG_INTERNAL zg_item zg_child_item(const zg_task *task, const zg_item *item, const zg_plan *plan, bool left);

/* The bytes of a frame without its values, the values in it, and the frames beyond two for each bit of the length. */
enum { ZG_FRAME_BYTES = 112, ZG_FRAME_VALUES = 7, ZG_BASE_FRAMES = 3, ZG_SPARE_FRAMES = 8 };

ZG_INTERNAL size_t zg_logspace_size(const zg_grammar *grammar, uint32_t length);
ZG_INTERNAL void zg_divide(zg_task *task, zg_input *input); /* in all of the task's workspace */
ZG_INTERNAL void zg_logspace_decide(zg_task *task, zg_input *input);
#if ZG_HAS_ONE_PARSE
ZG_INTERNAL void zg_logspace_replay(zg_task *task, zg_input *input); /* and never divides */
#endif
