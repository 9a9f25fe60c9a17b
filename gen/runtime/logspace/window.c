/* The window on the stack, and the marks that stand for the rest of it. */
#include "runtime/logspace/replay.h"

#include "runtime/core/memory.h"

/* Tests make these small. */
#ifndef ZG_MOST_VIEW
#define ZG_MOST_VIEW SIZE_MAX
#endif
#ifndef ZG_MOST_MARKS
#define ZG_MOST_MARKS SIZE_MAX
#endif

#define ZG_LONGEST_SECTION ZG_SIZE_WITHIN(0x10000, 4)

/* A mark has more entries than one step needs, so that not every pop sets a new one, and a fork can look down. */
enum { ZG_EXTRA_BYTES = 32, ZG_EXTRA_ENTRIES = 2, ZG_EXTRA_FOR_FORKS = 8, ZG_FEWEST_PER_LEVEL = 3 };

ZG_INLINE size_t words_of_frame(const zg_window *window) {
    return zg_entry_words(ZG_GRAMMAR(window->parser->task));
}

ZG_INLINE size_t words_of_registers(const zg_window *window) {
    size_t words = zg_words(ZG_GRAMMAR(window->parser->task));
    return words ? words + 2 : 0;
}

ZG_INLINE int64_t *registers_in(const zg_mark *mark) {
    return (int64_t *)(const void *)mark + (sizeof *mark + 7) / 8;
}

ZG_INLINE int64_t *frames_in(const zg_window *window, const zg_mark *mark) {
    return registers_in(mark) + words_of_registers(window);
}

ZG_INLINE zg_state *states_in(const zg_window *window, const zg_mark *mark) {
    return (zg_state *)(void *)(frames_in(window, mark) + (window->copied + 1) * words_of_frame(window));
}

static bool has_no_room(const zg_window *window) {
    return zg_stop(window->parser->task, RECOG_OUT_OF_MEMORY, RECOG_REASON_NONE);
}

/* A quarter of the room stays free, so that merging is rare. */
static size_t marks_per_level(const zg_window *window, size_t levels) {
    size_t room = window->mark_capacity - window->waiting_count;
    return (room - 1 - room / 4) / levels;
}

static bool covers(uint64_t base, size_t levels, uint64_t sections) {
    for (; levels; levels--)
        sections /= base;
    return !sections;
}

/* Each level costs another reading. With too few marks for the length, the blocks grow faster and time suffers. */
static void choose_levels(zg_window *window, size_t sections) {
    for (window->levels = 1;; window->levels++) {
        size_t count = marks_per_level(window, window->levels);
        window->base = count > 2 ? count : 2;
        if (covers(window->base, window->levels, sections) ||
            marks_per_level(window, window->levels + 1) < ZG_FEWEST_PER_LEVEL)
            break;
    }
    while (!covers(window->base, window->levels, sections))
        window->base *= 2;
}

static size_t entries_to_copy(const zg_grammar *grammar, size_t entry_size, size_t view) {
    size_t extra = grammar->stream.has_conflicts ? ZG_EXTRA_FOR_FORKS : ZG_EXTRA_ENTRIES;
    if (extra < ZG_EXTRA_BYTES / entry_size)
        extra = ZG_EXTRA_BYTES / entry_size;
    return grammar->stream.reach + (extra < view / 4 ? extra : view / 4);
}

/* Half of the size goes to the window, and half to the marks. */
ZG_INTERNAL bool zg_window_open(zg_window *window, zg_parser *parser, size_t size, size_t length) {
    enum { FOR_ALIGNMENT = 32, FEWEST_MARKS = 4 };
    memset(window, 0, sizeof *window);
    window->parser = parser;
    size_t frame_size = words_of_frame(window) * sizeof(int64_t), entry_size = frame_size + sizeof(zg_state);
    size_t view = size / 4 / entry_size, most_view = ZG_MOST_VIEW, most_marks = ZG_MOST_MARKS;
    window->view = view = view < most_view ? view : most_view;
    window->copied = entries_to_copy(ZG_GRAMMAR(parser->task), entry_size, view);
    window->section = view < ZG_LONGEST_SECTION ? view : ZG_LONGEST_SECTION;
    size_t slots = 2 * view + 1, taken = slots * entry_size + FOR_ALIGNMENT;
    window->mark_size = ((sizeof(zg_mark) + 7) / 8 + words_of_registers(window)) * sizeof(int64_t) +
                        ((window->copied + 1) * entry_size + 7) / 8 * 8;
    size_t marks = size > taken ? (size - taken) / window->mark_size : 0;
    window->mark_capacity = marks < most_marks ? marks : most_marks;
    if (view <= window->copied + 1 || window->mark_capacity < FEWEST_MARKS)
        return has_no_room(window);
    choose_levels(window, length / window->section);
    window->frames = (int64_t *)zg_carve(parser->task, slots * frame_size);
    window->states = (zg_state *)zg_carve(parser->task, slots * sizeof(zg_state));
    window->marks = (unsigned char *)zg_carve(parser->task, window->mark_capacity * window->mark_size);
    if (parser->task->stopped)
        return false;
    window->states[0] = 0;
    memset(window->frames, 0, frame_size);
    parser->is_in_window = true;
    zg_window_show(window, 0);
    return true;
}

ZG_INTERNAL void zg_window_show(zg_window *window, size_t floor) {
    zg_parser *parser = window->parser;
    const zg_grammar *grammar = ZG_GRAMMAR(parser->task);
    size_t words = words_of_frame(window), slot = floor - window->bottom + 1;
    parser->depth = zg_height(window) - floor;
    window->floor = floor;
    parser->stack = window->states + slot;
    parser->frames = window->frames + slot * words;
    parser->base_summary = floor && words ? parser->frames - words + zg_first_summary_word(grammar) : NULL;
    parser->reach = floor ? grammar->stream.reach : 0;
}

/* Forgets the lowest entries, if there is no room for a whole view above that floor. */
static void slide_for(zg_window *window, size_t floor) {
    if (floor - window->bottom <= window->view)
        return;
    size_t gone = floor - window->bottom - window->view / 2, words = words_of_frame(window);
    window->bottom += gone;
    size_t kept = zg_height(window) - window->bottom + 1;
    memmove(window->states, window->states + gone, kept * sizeof(zg_state));
    memmove(window->frames, window->frames + gone * words, kept * words * sizeof(int64_t));
}

/* The parser's registers and all that it sees of the stack. */
static void save_in(const zg_window *window, zg_mark *mark, size_t offset, size_t end) {
    const zg_parser *parser = window->parser;
    size_t words = words_of_frame(window);
    mark->offset = offset;
    mark->end = end;
    mark->floor = window->floor;
    mark->depth = (uint32_t)parser->depth;
    mark->state = (uint32_t)parser->now.state;
    if (words_of_registers(window)) {
        registers_in(mark)[0] = parser->now.position;
        registers_in(mark)[1] = parser->now.field;
        zg_copy_words(registers_in(mark) + 2, parser->now.value, words_of_registers(window) - 2);
    }
    memcpy(states_in(window, mark), parser->stack - 1, (parser->depth + 1) * sizeof(zg_state));
    zg_copy_words(frames_in(window, mark), parser->frames - words, (parser->depth + 1) * words);
}

/* The window must have room for a view above the mark's floor. */
static void load_from(zg_window *window, const zg_mark *mark) {
    zg_parser *parser = window->parser;
    size_t words = words_of_frame(window);
    window->floor = mark->floor;
    parser->depth = mark->depth;
    zg_window_show(window, mark->floor);
    parser->now.state = mark->state;
    if (words_of_registers(window)) {
        parser->now.position = registers_in(mark)[0];
        parser->now.field = registers_in(mark)[1];
        zg_copy_words(parser->now.value, registers_in(mark) + 2, words_of_registers(window) - 2);
    }
    memcpy(parser->stack - 1, states_in(window, mark), (parser->depth + 1) * sizeof(zg_state));
    zg_copy_words(parser->frames - words, frames_in(window, mark), (parser->depth + 1) * words);
}

/* From the newest down, a level's worth of marks stay as they are. Then as many stand for one block each, and so on
   with ever longer blocks. To merge two marks is to give the older one the newer one's end. */
static void merge_marks(zg_window *window) {
    size_t per_level = marks_per_level(window, window->levels), in_level = 1, kept = window->mark_count - 1;
    uint64_t block = 0;
    for (size_t older = kept; older-- > 0;) {
        const zg_mark *mark = zg_mark_at(window, older);
        size_t end = mark->end;
        if (block && mark->offset / block == zg_mark_at(window, kept)->offset / block) {
            end = zg_mark_at(window, kept)->end;
        } else {
            kept--;
            if (in_level++ >= per_level) {
                in_level = 1;
                block = block ? block : window->section;
                block = block < UINT64_MAX / window->base ? block * window->base : UINT64_MAX;
            }
        }
        memmove(zg_mark_at(window, kept), mark, window->mark_size);
        zg_mark_at(window, kept)->end = end;
    }
    zg_steps(window->parser->task, window->mark_count);
    window->mark_count -= kept;
    memmove(window->marks, zg_mark_at(window, kept), window->mark_count * window->mark_size);
}

static void drop_marks_from(zg_window *window, size_t floor) {
    while (window->mark_count && zg_newest_mark(window)->floor >= floor)
        window->mark_count--;
}

ZG_INLINE bool is_full_of_marks(const zg_window *window) {
    return window->mark_count + window->waiting_count == window->mark_capacity;
}

static bool make_room_for_mark(zg_window *window) {
    if (is_full_of_marks(window) && window->mark_count)
        merge_marks(window);
    return !is_full_of_marks(window) || has_no_room(window);
}

ZG_INTERNAL bool zg_set_mark(zg_window *window, size_t offset) {
    size_t height = zg_height(window), floor = height > window->copied ? height - window->copied : 0;
    drop_marks_from(window, floor);
    if (!make_room_for_mark(window))
        return false;
    slide_for(window, floor);
    zg_window_show(window, floor);
    save_in(window, zg_mark_at(window, window->mark_count++), offset, offset);
    return true;
}

ZG_INTERNAL void zg_go_to_mark(zg_window *window) {
    window->bottom = zg_newest_mark(window)->floor;
    load_from(window, zg_newest_mark(window));
}

ZG_INTERNAL bool zg_put_aside(zg_window *window, size_t offset, size_t stop) {
    drop_marks_from(window, window->bottom);
    if (!make_room_for_mark(window))
        return false;
    zg_window_show(window, window->bottom);
    save_in(window, zg_mark_at(window, window->mark_capacity - ++window->waiting_count), offset, stop);
    return true;
}

ZG_INTERNAL const zg_mark *zg_take_up(zg_window *window) {
    const zg_mark *run = zg_mark_at(window, window->mark_capacity - window->waiting_count);
    drop_marks_from(window, run->floor);
    if (window->bottom >= run->floor)
        return NULL;
    window->waiting_count--;
    slide_for(window, run->floor);
    load_from(window, run);
    return run;
}
