/* The frames of the divide-and-conquer test, the order of their values, and the memo of their answers. */
#pragma once

#include "runtime/core/values.h"
#include "runtime/logspace/logspace.h"

/* "No value" says that no bound and no value in the hole would have found one. */
typedef enum { ZG_NO_VALUE, ZG_NONE_ABOVE, ZG_FOUND } zg_answer;

/* What a frame does next. The last four wait for an answer. */
enum { ZG_OPEN, ZG_PLAN, ZG_CLOSE, ZG_GET_FIRST, ZG_CHECK_UNIQUE, ZG_GET_SECOND, ZG_GET_LAST };

/* A frame's values. */
enum {
    ZG_BOUND,
    ZG_HOLE,   /* the hole's scoped counters, for the checks above it */
    ZG_OFFSET, /* what the parts left behind by tail calls add */
    ZG_BEST,
    ZG_FIRST,
    ZG_SECOND,
    ZG_TAIL_FIRST /* ZG_FIRST of the tail plan */
};

/* When a frame makes its tail call. */
enum {
    ZG_EXHAUSTIVE,     /* after all other plans */
    ZG_GREEDY,         /* at the first plan that allows one */
    ZG_GREEDY_SKIPPED, /* likewise, and it has left plans untried, so it must backtrack if it fails */
    ZG_BACKTRACKED     /* after all other plans, and so do the frames that it starts */
};

typedef struct {
    zg_item asked, item; /* the item shrinks with each tail call */
    zg_planner planner;
    zg_plan plan;
    zg_plan tail; /* the plan kept for a tail call; its `to` is zero if there is none */
    uint8_t phase, answer;
    bool is_strict;    /* the bound itself is left out */
    bool can_cut;      /* the frames above it are enough for cuts */
    bool awaits_least; /* the child was asked for its least value, not for a later one */
    uint8_t strategy;
    uint8_t pin; /* the clause of a scope that wants just the values in ZG_HOLE, or 0; see shortcuts.h */
} zg_frame;

typedef char zg_frame_fits[sizeof(zg_frame) <= ZG_FRAME_BYTES ? 1 : -1];

typedef struct {
    zg_task *task;
    zg_input *input;
    unsigned char *frames, *memo;
    size_t depth, frame_count, memo_count;
    zg_answer answer; /* the latest, with its value */
    int64_t value[ZG_MAX_WORDS];
} zg_search;

/* With periods no answer comes early and all values must be gone through, so they go in blocks along the first counter.
   A block is so short that the sum of three, shifted by an effect, fits one word. */
enum { ZG_VALUE_BLOCK = 16 };

ZG_INLINE bool zg_has_blocks(const zg_grammar *grammar) {
    return grammar->counters.has_bit_sets && grammar->counters.has_periods;
}

ZG_INLINE size_t zg_frame_words(const zg_grammar *grammar) {
    return (size_t)grammar->counters.declared + grammar->counters.has_periods + zg_has_blocks(grammar);
}

#define ZG_WIDTH(search) zg_frame_words(ZG_GRAMMAR((search)->task))

ZG_INLINE size_t frame_size(const zg_grammar *grammar) {
    return ZG_FRAME_BYTES + ZG_FRAME_VALUES * zg_frame_words(grammar) * sizeof(int64_t);
}

ZG_INLINE zg_frame *frame_at(const zg_search *search, size_t depth) {
    return (zg_frame *)(void *)(search->frames + depth * frame_size(ZG_GRAMMAR(search->task)));
}

ZG_INLINE int64_t *slot(const zg_search *search, zg_frame *frame, size_t which) {
    return (int64_t *)(void *)((unsigned char *)frame + ZG_FRAME_BYTES) + which * ZG_WIDTH(search);
}

/* Without the word of bits. With periods there are no counters of turns, so either way those lie past a frame's value.
 */
ZG_INLINE bool zg_add_exactly(const zg_search *search, const int64_t *a, const int64_t *b, int64_t *sum) {
    return zg_add_counters(search->task, ZG_GRAMMAR(search->task)->counters.declared, a, b, sum);
}

/* Counters are compared in order, but for blocks the first one last. */
ZG_INTERNAL int zg_compare_counters(const zg_search *search, const int64_t *a, const int64_t *b);
ZG_INTERNAL void zg_lowest_bound(const zg_search *search, int64_t *bound);
/* A bound for what is yet to be added to `known`. True if it is exact, and not just low enough. */
ZG_INTERNAL bool zg_remaining_bound(const zg_search *search, const int64_t *bound, const int64_t *known, int64_t *rest);
ZG_INTERNAL bool zg_add_part(const zg_search *search, int64_t *sum, const int64_t *part);
ZG_INTERNAL bool zg_is_one_value(const zg_search *search, const int64_t *value); /* and not a block of several */
ZG_INTERNAL void zg_add_one_value(const zg_search *search, int64_t *sum, const int64_t *value); /* sum stays no block */
/* Takes a value of the frame's item, and keeps the least within its bound. True if a greater one could still count. */
ZG_INTERNAL bool zg_offer(const zg_search *search, zg_frame *frame, int64_t *value);

ZG_INTERNAL void zg_memo_open(zg_search *search, unsigned char *memory, size_t size);
ZG_INTERNAL bool zg_recall(zg_search *search, zg_frame *frame); /* sets the search's answer */
ZG_INTERNAL void zg_remember(zg_search *search, zg_frame *frame);
