/* Goes depth first, with the ways of each state in their order, so the first path that it finds is the preferred one.

   To keep that polynomial, all that happens above a push is a call, which is explored once. A way that needs the entry
   under it is an exit of the call, and goes on for each waiter: each stack that has made the same call. */
#include "runtime/stream/search.h"

#include "runtime/stream/step.h"

/* Cycles may count without end. So work that has changed the counters more often than this, with nothing read, waits
   while its value is past a bound. That rises whenever all other work is done. */
enum { ZG_FREE_TURNS = 2 };

typedef enum {
    ZG_BE_IN_STATE,
    ZG_DO_SHIFT,     /* by the move `way` */
    ZG_DO_REDUCTION, /* of the number `way` */
    ZG_END_NAME,     /* of the column `way` */
    ZG_ENTER_CALL    /* above the entry `way`; once done, this work is a waiter of that call */
} zg_work_kind;

/* It first pops, and then does its kind. Its value follows it. Numbers of rows count from 1. */
typedef struct {
    uint32_t path; /* since its call began */
    uint32_t link; /* while it is pending its turns in place; for an exit or a waiter the one before it */
    uint32_t call, kind, state, way, pops, position;
    int64_t field;
} zg_work;

/* Its value follows it, and then the summary of its stack. Those of the first stack have no state. */
typedef struct {
    uint32_t first_waiter, last_waiter, last_exit, unused;
    uint32_t state, position;
    int64_t field;
} zg_call;

/* An entry of the stack. Its frame follows it. */
typedef struct {
    int64_t state;
} zg_entry;

typedef struct {
    zg_path_search *search;
    zg_task *task;
    zg_parser parser; /* with no stack: it lends its step the place and the summary */
    zg_stepper stepper;
    size_t work_size, call_size, entry_size, summary_words;
    int64_t first_position;
    zg_node *rest; /* of the first stack, under the deepest call that has been made for it */
    uint32_t deepest_call;
    int64_t bound;
    bool is_found;
    uint32_t path; /* once found */
} zg_searcher;

#define ZG_WORDS_AFTER(row) ((int64_t *)(void *)((row) + 1))

static zg_call *call_at(const zg_searcher *searcher, uint32_t number) {
    return (zg_call *)zg_row_at(&searcher->search->calls.rows, searcher->call_size, number - 1);
}

static zg_entry *entry_at(const zg_searcher *searcher, uint32_t number) {
    return (zg_entry *)zg_row_at(&searcher->search->entries.rows, searcher->entry_size, number - 1);
}

static zg_work *visited_at(const zg_searcher *searcher, uint32_t number) {
    return (zg_work *)zg_row_at(&searcher->search->visited.rows, searcher->work_size, number - 1);
}

static uint32_t extend_path(zg_searcher *searcher, uint32_t before, uint32_t kind, size_t number) {
    zg_path_link link = {before, kind, (uint32_t)number};
    zg_rows *links = &searcher->search->links;
    if (kind == ZG_THEN_PATH && (!before || !number))
        return before | link.number;
    return zg_add_row(searcher->task, links, sizeof link, &link, sizeof link) ? (uint32_t)links->count : 0;
}

static bool add_work(zg_searcher *searcher, zg_rows *rows, const zg_work *work, const int64_t *value) {
    zg_work *row = (zg_work *)zg_add_row(searcher->task, rows, searcher->work_size, work, sizeof *work);
    if (row)
        zg_copy_words(ZG_WORDS_AFTER(row), value, searcher->stepper.words);
    return row != NULL;
}

static int64_t size_of_value(const zg_searcher *searcher, const int64_t *value) {
    int64_t size = 0;
    for (size_t direction = 0; direction < 2 * searcher->stepper.count; direction++)
        size = zg_in_direction(value, direction) > size ? zg_in_direction(value, direction) : size;
    return size;
}

/* What is scheduled last is done first. */
static void schedule(zg_searcher *searcher, zg_work work, const int64_t *value) {
    bool waits = work.link > ZG_FREE_TURNS && size_of_value(searcher, value) > searcher->bound;
    add_work(searcher, waits ? &searcher->search->deferred : &searcher->search->pending, &work, value);
}

/* Work that has to pop forgets its state, which no longer matters. */
static void schedule_way(zg_searcher *searcher, zg_work work, const int64_t *value, zg_work_kind kind, size_t way,
                         size_t pops) {
    work.kind = kind;
    work.way = (uint32_t)way;
    work.pops = (uint32_t)pops;
    work.state = pops ? 0 : work.state;
    schedule(searcher, work, value);
}

static size_t last_of_fork(const zg_stream_tables *tables, size_t move) {
    while (move && zg_next_of_fork(tables, move))
        move++;
    return move;
}

static void schedule_reductions(zg_searcher *searcher, const zg_work *work, const int64_t *value, uint32_t class_id,
                                size_t moves, bool those_that_yield) {
    const zg_grammar *grammar = searcher->stepper.grammar;
    size_t first = grammar->stream.states[work->state].reductions, last = first;
    while (last && zg_next_reduction(&grammar->stream, last))
        last++;
    for (size_t number = last; first && number >= first; number--) {
        const zg_reduction *reduction = &grammar->stream.reductions[number];
        if (zg_reduces_on(grammar, reduction, class_id, moves) &&
            zg_has_class(grammar, reduction->yields, class_id) == those_that_yield)
            schedule_way(searcher, *work, value, ZG_DO_REDUCTION, number, (size_t)reduction->depth - 1);
    }
}

/* In the order of zg_choose. */
static void schedule_ways(zg_searcher *searcher, const zg_work *work, const int64_t *value) {
    const zg_stream_tables *tables = &searcher->stepper.grammar->stream;
    uint32_t class_id = zg_search_symbol(searcher->search, work->position)->symbol.class_id;
    size_t moves = zg_move_on(tables, work->state, class_id);
    schedule_reductions(searcher, work, value, class_id, moves, true);
    for (size_t move = last_of_fork(tables, moves); moves && move >= moves; move--)
        schedule_way(searcher, *work, value, ZG_DO_SHIFT, move, zg_action_of(tables, move).pops);
    schedule_reductions(searcher, work, value, class_id, moves, false);
}

static uint32_t entry_for(zg_searcher *searcher, size_t state, const int64_t *frame) {
    zg_row_set *entries = &searcher->search->entries;
    zg_entry entry = {(int64_t)state};
    zg_entry *row = (zg_entry *)zg_add_row(searcher->task, &entries->rows, searcher->entry_size, &entry, sizeof entry);
    if (!row)
        return 0;
    zg_copy_words(ZG_WORDS_AFTER(row), frame, searcher->stepper.entry_words);
    return zg_unite_last_row(searcher->task, entries, searcher->entry_size, 0);
}

/* Returns its number among the visited work, or 0 if it has been done before. */
static uint32_t visit(zg_searcher *searcher, const zg_work *work, const int64_t *value) {
    zg_row_set *visited = &searcher->search->visited;
    size_t count = visited->rows.count;
    if (!add_work(searcher, &visited->rows, work, value))
        return 0;
    uint32_t number = zg_unite_last_row(searcher->task, visited, searcher->work_size, offsetof(zg_work, call));
    return number > count ? number : 0;
}

/* The first waiter of each call is on the first path to it. */
static void finish_path(zg_searcher *searcher, const zg_work *work) {
    searcher->is_found = true;
    searcher->path = work->path;
    for (const zg_call *call = call_at(searcher, work->call); call->state;) {
        const zg_work *waiter = visited_at(searcher, call->first_waiter);
        searcher->path = extend_path(searcher, waiter->path, ZG_THEN_PATH, searcher->path);
        call = call_at(searcher, waiter->call);
    }
}

static void do_shift(zg_searcher *searcher, zg_work work, const int64_t *value) {
    zg_stepper stepper = searcher->stepper;
    zg_action action = zg_action_of(&stepper.grammar->stream, work.way);
    zg_attempt attempt;
    zg_shifted next;
    action.pops = 0;
    copy_attempt(stepper, &attempt, work.state, 0, value);
    searcher->parser.now.field = work.field;
    searcher->parser.now.position = searcher->first_position + work.position;
    searcher->parser.base_summary =
        searcher->summary_words ? ZG_WORDS_AFTER(call_at(searcher, work.call)) + stepper.words : NULL;
    if (shift(stepper, &attempt, &action, zg_search_symbol(searcher->search, work.position)->symbol, &next) == ZG_STUCK)
        return;
    work.path = extend_path(searcher, work.path, ZG_THEN_SHIFT, work.way);
    work.state = action.target;
    work.field = next.field;
    work.position += !action.is_empty;
    work.link = action.is_empty ? work.link : 0;
    if (work.position == searcher->search->symbols.count)
        finish_path(searcher, &work);
    else if (next.pushed)
        schedule_way(searcher, work, next.now.value, ZG_ENTER_CALL, entry_for(searcher, next.pushed, next.frame), 0);
    else
        schedule_way(searcher, work, next.now.value, ZG_BE_IN_STATE, 0, 0);
}

static void do_reduction(zg_searcher *searcher, zg_work work, const int64_t *value) {
    zg_reduction reduction = searcher->stepper.grammar->stream.reductions[work.way];
    zg_attempt attempt;
    reduction.depth = 1;
    copy_attempt(searcher->stepper, &attempt, 0, 1, value);
    if (complete(searcher->stepper, &attempt, &reduction) != ZG_MOVED)
        return;
    work.path = extend_path(searcher, work.path, ZG_THEN_REDUCE, work.way);
    work.link += reduction.effect != 0;
    work.state = 0;
    work.field = 0;
    schedule_way(searcher, work, attempt.value, ZG_END_NAME, reduction.column, 0);
}

static void schedule_after_pop(zg_searcher *searcher, zg_work work, int64_t *value, const int64_t *frame) {
    if (searcher->stepper.entry_words && !add_counters(searcher->stepper, value, frame))
        return;
    work.link += searcher->stepper.entry_words && size_of_value(searcher, frame);
    schedule(searcher, work, value);
}

/* The work is in the waiter's call by now, but the waiter's entry is still on the stack. */
static void go_on_after_name(zg_searcher *searcher, zg_work work, const int64_t *value, size_t move, uint32_t entry) {
    zg_stepper stepper = searcher->stepper;
    const int64_t *frame = ZG_WORDS_AFTER(entry_at(searcher, entry));
    zg_action action = zg_action_of(&stepper.grammar->stream, move);
    int64_t start = stepper.grammar->stream.sizing ? frame[stepper.entry_words - 1] : 0;
    zg_attempt next;
    copy_attempt(stepper, &next, 0, 0, value);
    if (!add_action(stepper, &action, searcher->first_position + work.position - start, next.value))
        return;
    work.path = extend_path(searcher, work.path, ZG_THEN_GO_TO, move);
    work.link += action.effect != 0;
    work.state = action.target;
    work.kind = ZG_BE_IN_STATE;
    work.way = 0;
    work.pops = action.pops;
    if (action.pushes)
        schedule_way(searcher, work, next.value, ZG_ENTER_CALL, entry, 0);
    else
        schedule_after_pop(searcher, work, next.value, frame);
}

static void hand_exit_over(zg_searcher *searcher, uint32_t exit_number, uint32_t waiter_number, uint32_t turns) {
    zg_stepper stepper = searcher->stepper;
    const zg_stream_tables *tables = &stepper.grammar->stream;
    const zg_work *waiter = visited_at(searcher, waiter_number);
    zg_entry *entry = entry_at(searcher, waiter->way);
    zg_work work = *visited_at(searcher, exit_number);
    zg_attempt now;
    copy_attempt(stepper, &now, 0, 0, ZG_WORDS_AFTER(visited_at(searcher, exit_number)));
    work.call = waiter->call;
    work.path = extend_path(searcher, waiter->path, ZG_THEN_PATH, work.path);
    work.link = turns;
    if (work.pops) {
        work.pops--;
        schedule_after_pop(searcher, work, now.value, ZG_WORDS_AFTER(entry));
        return;
    }
    size_t moves = zg_move_after(tables, (size_t)entry->state, work.way);
    for (size_t move = last_of_fork(tables, moves); moves && move >= moves; move--)
        go_on_after_name(searcher, work, now.value, move, waiter->way);
}

/* Returns its number, whether it is new or not. Without a summary it gets that of no stack. */
static uint32_t add_call(zg_searcher *searcher, zg_call call, const int64_t *value, const int64_t *summary) {
    zg_row_set *calls = &searcher->search->calls;
    zg_call *row = (zg_call *)zg_add_row(searcher->task, &calls->rows, searcher->call_size, &call, sizeof call);
    if (!row)
        return 0;
    int64_t *words = ZG_WORDS_AFTER(row);
    zg_copy_words(words, value, searcher->stepper.words);
    for (size_t i = 0; i < searcher->summary_words; i++)
        words[searcher->stepper.words + i] = summary                                        ? summary[i]
                                             : i < zg_limit_word(searcher->stepper.grammar) ? 0
                                                                                            : ZG_NO_LIMIT;
    return zg_unite_last_row(searcher->task, calls, searcher->call_size, offsetof(zg_call, state));
}

static void add_call_for_stack(zg_searcher *searcher, zg_node *stack) {
    zg_call call = {0, 0, 0, 0, 0, (uint32_t)searcher->search->calls.rows.count, 0};
    searcher->rest = stack;
    searcher->deepest_call = add_call(searcher, call, zg_effect(searcher->stepper.grammar, 0), zg_summary_of(stack));
}

/* Makes the next entry of the first stack a waiter. */
static void uncover_entry(zg_searcher *searcher) {
    const zg_grammar *grammar = searcher->stepper.grammar;
    const zg_record *entry = zg_entry_of(grammar, searcher->rest, 0);
    uint32_t call = searcher->deepest_call;
    int64_t frame[ZG_MAX_FRAME_WORDS];
    frame[0] = 0;
    zg_frame_of_node(grammar, searcher->rest, frame);
    add_call_for_stack(searcher, entry->key.node);
    uint32_t way = entry_for(searcher, entry->key.words[ZG_KEY_STATE], frame);
    zg_work waiter = {0, 0, searcher->deepest_call, ZG_ENTER_CALL, 0, way, 0, 0, 0};
    uint32_t number = visit(searcher, &waiter, zg_effect(grammar, 0));
    call_at(searcher, call)->last_waiter = number;
}

static void leave_call(zg_searcher *searcher, const zg_work *work, uint32_t exit_number) {
    if (work->call == searcher->deepest_call && searcher->rest)
        uncover_entry(searcher);
    zg_call *call = call_at(searcher, work->call);
    visited_at(searcher, exit_number)->link = call->last_exit;
    call->last_exit = exit_number;
    for (uint32_t waiter = call->last_waiter; waiter && zg_steps(searcher->task, 2);
         waiter = visited_at(searcher, waiter)->link)
        hand_exit_over(searcher, exit_number, waiter, work->link);
}

static void enter_call(zg_searcher *searcher, zg_work work, const int64_t *value, uint32_t waiter) {
    zg_call key = {0, 0, 0, 0, work.state, work.position, work.field};
    const int64_t *frame = ZG_WORDS_AFTER(entry_at(searcher, work.way));
    work.call = add_call(searcher, key, value,
                         searcher->summary_words ? frame + zg_first_summary_word(searcher->stepper.grammar) : NULL);
    if (!work.call)
        return;
    zg_call *call = call_at(searcher, work.call);
    visited_at(searcher, waiter)->link = call->last_waiter;
    call->last_waiter = waiter;
    if (!call->first_waiter) {
        call->first_waiter = waiter;
        work.path = 0;
        schedule_way(searcher, work, value, ZG_BE_IN_STATE, 0, 0);
    }
    for (uint32_t number = call->last_exit; number && zg_steps(searcher->task, 2);
         number = visited_at(searcher, number)->link)
        hand_exit_over(searcher, number, waiter, work.link);
}

/* A way straight from a state is as new as that state was. */
static void do_work(zg_searcher *searcher, const zg_work *work, const int64_t *value) {
    bool is_straight = work->state && (work->kind == ZG_DO_SHIFT || work->kind == ZG_DO_REDUCTION);
    uint32_t number = is_straight ? 0 : visit(searcher, work, value);
    if (!is_straight && !number)
        return;
    if (work->pops || work->kind == ZG_END_NAME)
        leave_call(searcher, work, number);
    else if (work->kind == ZG_BE_IN_STATE)
        schedule_ways(searcher, work, value);
    else if (work->kind == ZG_DO_SHIFT)
        do_shift(searcher, *work, value);
    else if (work->kind == ZG_DO_REDUCTION)
        do_reduction(searcher, *work, value);
    else
        enter_call(searcher, *work, value, number);
}

static void raise_bound(zg_searcher *searcher) {
    zg_rows *deferred = &searcher->search->deferred;
    size_t count = deferred->count;
    searcher->bound = zg_bound_sum(searcher->bound, searcher->bound / 4 + 1);
    deferred->count = 0;
    for (size_t i = 0; i < count && zg_steps(searcher->task, 1); i++) {
        zg_work *work = (zg_work *)zg_row_at(deferred, searcher->work_size, i);
        if (size_of_value(searcher, ZG_WORDS_AFTER(work)) <= searcher->bound)
            add_work(searcher, &searcher->search->pending, work, ZG_WORDS_AFTER(work));
        else
            memmove(zg_row_at(deferred, searcher->work_size, deferred->count++), work, searcher->work_size);
    }
}

static const zg_work *next_work(zg_searcher *searcher) {
    zg_rows *pending = &searcher->search->pending;
    while (!pending->count && searcher->search->deferred.count)
        raise_bound(searcher);
    return pending->count ? (const zg_work *)zg_row_at(pending, searcher->work_size, --pending->count) : NULL;
}

static void open_searcher(zg_searcher *searcher, zg_path_search *search, zg_task *task) {
    const zg_grammar *grammar = ZG_GRAMMAR(task);
    memset(searcher, 0, sizeof *searcher);
    searcher->search = search;
    searcher->task = task;
    zg_parser_open(&searcher->parser, task);
    searcher->stepper = zg_stepper_of(&searcher->parser);
    searcher->summary_words = grammar->counters.has_scopes ? zg_summary_words(grammar) : 0;
    searcher->work_size = sizeof(zg_work) + zg_words(grammar) * sizeof(int64_t);
    searcher->call_size = sizeof(zg_call) + (zg_words(grammar) + searcher->summary_words) * sizeof(int64_t);
    searcher->entry_size = sizeof(zg_entry) + zg_entry_words(grammar) * sizeof(int64_t);
    searcher->bound = grammar->nodes.has_cycles ? 0 : ZG_ENDLESS;
    search->pending.count = search->deferred.count = search->links.count = 0;
    search->visited.rows.count = search->entries.rows.count = search->calls.rows.count = 0;
}

ZG_INTERNAL bool zg_search_nodes(zg_path_search *search, zg_task *task, const zg_registers *start, zg_node *stack,
                                 zg_reporter *reporter) {
    zg_searcher searcher;
    open_searcher(&searcher, search, task);
    searcher.first_position = start->position;
    add_call_for_stack(&searcher, stack);
    zg_work work = {0, 0, searcher.deepest_call, ZG_BE_IN_STATE, (uint32_t)start->state, 0, 0, 0, start->field};
    schedule(&searcher, work, start->value);
    for (const zg_work *next; !searcher.is_found && zg_steps(task, 4) && (next = next_work(&searcher)) != NULL;) {
        zg_attempt copy; /* since the row may move */
        work = *next;
        copy_attempt(searcher.stepper, &copy, 0, 0, (const int64_t *)(const void *)(next + 1));
        do_work(&searcher, &work, copy.value);
    }
    if (searcher.is_found)
        zg_report_path(search, task, searcher.path, stack ? stack->height : 0, start->field, reporter);
    return searcher.is_found && !task->stopped;
}
