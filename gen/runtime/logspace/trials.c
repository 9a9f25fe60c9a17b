/* What could have come where the run has failed. A trial may reduce far past the window, and that takes replay there
   and back. So all classes are tried on each window, and those that leave it alike go down together. */
#include "runtime/logspace/replay.h"

#include "runtime/core/memory.h"

/* Where a trial has got to. Its reductions have left the entries as they were. */
typedef struct {
    zg_registers registers;
    size_t height, endings;
} zg_trial_point;

ZG_INLINE size_t size_of_sets(const zg_replay *replay) {
    return ZG_GRAMMAR(replay->streamer->task)->alphabet.set_size;
}

ZG_INLINE bool is_among(const uint8_t *set, uint32_t class_id) {
    return set[class_id / 8] >> class_id % 8 & 1;
}

ZG_INLINE void put_among(uint8_t *set, uint32_t class_id, bool is_in) {
    set[class_id / 8] = (uint8_t)((set[class_id / 8] & ~(1U << class_id % 8)) | (unsigned)is_in << class_id % 8);
}

ZG_INTERNAL void zg_open_trials(zg_replay *replay) {
    replay->decided = (uint8_t *)zg_take(replay->streamer->task, 3, size_of_sets(replay));
    if (!replay->decided)
        return;
    replay->allowed = replay->decided + size_of_sets(replay);
    replay->pending = replay->allowed + size_of_sets(replay);
}

#if ZG_HAS_WINDOW_FORKS
ZG_INTERNAL void zg_forget_trials(zg_replay *replay) {
    memset(replay->decided, 0, size_of_sets(replay));
    replay->most_endings = 0;
}
#endif

static void note_point(const zg_replay *replay, zg_trial_point *point) {
    const zg_task *task = replay->streamer->task;
    zg_copy_registers(ZG_GRAMMAR(task), &point->registers, &replay->window.parser->now);
    point->height = zg_height(&replay->window);
    point->endings = task->watched_endings;
}

/* A trial sees the whole window. */
static void go_to_point(zg_replay *replay, const zg_trial_point *point) {
    zg_task *task = replay->streamer->task;
    zg_window *window = &replay->window;
    zg_drop_fork(replay);
    zg_copy_registers(ZG_GRAMMAR(task), &window->parser->now, &point->registers);
    window->floor = window->bottom;
    window->parser->depth = point->height - window->bottom;
    zg_window_show(window, window->bottom);
    task->watched_endings = point->endings;
}

static bool is_at_point(const zg_replay *replay, const zg_trial_point *point) {
    const zg_task *task = replay->streamer->task;
    const zg_registers *now = &replay->window.parser->now;
    return now->state == point->registers.state && zg_height(&replay->window) == point->height &&
           task->watched_endings == point->endings &&
           !memcmp(now->value, point->registers.value, zg_words(ZG_GRAMMAR(task)) * sizeof(int64_t));
}

/* Notes the answer, if there is one yet. */
static zg_outcome try_class(zg_replay *replay, uint32_t class_id) {
    const zg_task *task = replay->streamer->task;
    zg_outcome outcome =
        zg_move_in_window(replay, zg_symbol_of(class_id, ZG_ANY_OF_CLASS), 2 * replay->window.view, true);
    if (outcome != ZG_MOVED && outcome != ZG_STUCK)
        return outcome;
    put_among(replay->decided, class_id, true);
    put_among(replay->allowed, class_id, outcome == ZG_MOVED);
    if (outcome == ZG_MOVED && task->watched_endings > replay->most_endings)
        replay->most_endings = task->watched_endings;
    if (class_id == replay->class_id)
        replay->own_endings = task->watched_endings;
    return outcome;
}

/* Tries the pending classes from that point, and keeps those that go on as the first does. False if there is none. */
static bool try_pending(zg_replay *replay, zg_trial_point *point) {
    zg_task *task = replay->streamer->task;
    zg_trial_point next;
    bool goes_on = false;
    for (uint32_t class_id = 0; class_id < ZG_GRAMMAR(task)->alphabet.class_count; class_id++) {
        if (!is_among(replay->pending, class_id) || !zg_steps(task, 1))
            continue;
        go_to_point(replay, point);
        zg_outcome outcome = try_class(replay, class_id);
        if (outcome == ZG_CALLED_EMPTY) { /* it has written to the window, so it goes on alone */
            memset(replay->pending, 0, size_of_sets(replay));
            put_among(replay->pending, class_id, true);
            note_point(replay, point);
            return true;
        }
        if (outcome == ZG_UNDERFLOW && !goes_on)
            note_point(replay, &next);
        goes_on |= outcome == ZG_UNDERFLOW;
        put_among(replay->pending, class_id, outcome == ZG_UNDERFLOW && is_at_point(replay, &next));
    }
    if (goes_on)
        *point = next;
    go_to_point(replay, point);
    if (goes_on)
        zg_lower_window(replay);
    return goes_on;
}

/* It decides at least one more class. */
static void try_undecided(zg_replay *replay) {
    zg_task *task = replay->streamer->task;
    zg_trial_point point;
    if (replay->is_in_step)
        zg_take_back_step(replay);
    for (size_t i = 0; i < size_of_sets(replay); i++)
        replay->pending[i] = (uint8_t)~replay->decided[i];
    task->watched_endings = 0;
    note_point(replay, &point);
    while (!task->stopped && try_pending(replay, &point))
        replay->is_in_step = true;
}

ZG_INTERNAL bool zg_replay_allows(zg_replay *replay, uint32_t class_id) {
    zg_task *task = replay->streamer->task;
    if (zg_is_forked(replay->streamer) && !replay->is_in_step)
        return try_class(replay, class_id) == ZG_MOVED;
    while (!is_among(replay->decided, class_id) && zg_steps(task, 1))
        try_undecided(replay);
    task->watched_endings = class_id == replay->class_id ? replay->own_endings : replay->most_endings;
    return !task->stopped && is_among(replay->allowed, class_id);
}
