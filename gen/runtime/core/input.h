/* The whole input, read in place by the number of a symbol. It takes a fixed amount of memory.
   For a two-way or flip machine the engines read views: the input to and fro, with parts turned round. */
#pragma once

#include "runtime/core/task.h"

#if ZG_HAS_SCANNING
enum { ZG_CURSORS = 4 };

/* Where symbols differ in length, these remember places that were read lately. */
typedef struct {
    uint32_t index;
    size_t offset;
} zg_cursor;
#endif

typedef struct {
    const unsigned char *text;
    const recog_token *tokens; /* in place of text */
    size_t size;               /* of either */
    uint32_t length;           /* of what the engines read, once it is scanned */
    bool is_scanned;
#if ZG_HAS_SCANNING
    uint32_t symbol_count;
    bool is_direct; /* symbol i is byte i, and there is no view */
    zg_cursor cursors[ZG_CURSORS];
    unsigned oldest_cursor;
#endif
#if ZG_HAS_VIEWS
    uint32_t sweeps, swept_length, cut_count, cuts[ZG_MAX_FLIPS];
#endif
} zg_input;

#if ZG_HAS_SCANNING
ZG_INTERNAL size_t zg_first_offset(const zg_task *task, const zg_input *input);
/* Reads the symbol at an offset and returns the next one's offset, or 0 where there is no symbol. */
ZG_INTERNAL size_t zg_read_symbol(const zg_task *task, const zg_input *input, size_t offset, uint32_t *symbol);

/* Where there is none. It may move the offset on to the fault. */
ZG_INTERNAL recog_reason zg_why_no_symbol(const zg_task *task, const zg_input *input, size_t *offset);
#if ZG_HAS_LEXER
ZG_INTERNAL size_t zg_past_skipped(const zg_task *task, const zg_input *input, size_t offset);
#endif

/* Counts the symbols. False, with the task stopped, when one is malformed or no rule reads it. */
ZG_INTERNAL bool zg_input_scan(zg_task *task, zg_input *input);
#if ZG_HAS_NORMAL_FORM
/* Does what the engines that read the input in any order have in common. False when that settles it. */
ZG_INTERNAL bool zg_input_prepare(zg_task *task, zg_input *input);
#endif
ZG_INTERNAL uint32_t zg_input_class(zg_task *task, zg_input *input, uint32_t index); /* outside any view */

#if ZG_HAS_BOUNDS
/* Whether the input must be at hand as a whole: for views, or for a machine that is run as it is. */
ZG_INLINE bool zg_reads_whole(const zg_grammar *grammar) {
#if ZG_HAS_MACHINE
    if (grammar->machine.move_start)
        return true;
#endif
#if ZG_HAS_VIEWS
    return grammar->view.flips || grammar->view.bound_length;
#else
    return false;
#endif
}
#endif

#if ZG_HAS_VIEWS
ZG_INLINE bool zg_has_views(const zg_grammar *grammar) {
    return grammar->view.flips || grammar->view.bound_length;
}

/* Moves to the first view, then to each next. False after the last, or with the task stopped. */
ZG_INTERNAL bool zg_next_view(zg_task *task, zg_input *input);
ZG_INTERNAL uint32_t zg_view_class(zg_task *task, zg_input *input, uint32_t index);
ZG_INTERNAL uint64_t zg_longest_view(const zg_grammar *grammar, uint32_t symbol_count);
#endif

/* ZG_END past the end, and so for index -1. */
ZG_INLINE uint32_t zg_class_at(zg_task *task, zg_input *input, uint32_t index) {
    if (index >= input->length)
        return ZG_END;
    if (input->is_direct)
        return ZG_GRAMMAR(task)->alphabet.of_byte[input->text[index]];
#if ZG_HAS_VIEWS
    if (input->sweeps)
        return zg_view_class(task, input, index);
#endif
    return zg_input_class(task, input, index);
}
#endif
