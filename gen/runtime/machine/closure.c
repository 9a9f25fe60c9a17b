#include "runtime/machine/closure.h"

#include "runtime/core/bounds.h"
#include "runtime/core/memory.h"

/* A push, by the configuration that it leads to. The values follow it, and then the directions. */
typedef struct {
    uint32_t newest_call, newest_pop;
    uint32_t symbol, state;
    uint64_t position;
} zg_push;

/* A configuration while it is worked on. */
typedef struct {
    zg_surface surface;
    int64_t values[ZG_MAX_COUNTERS], turns[ZG_MAX_COUNTERS + 2];
} zg_draft;

enum { ZG_KEY_START = 2 * sizeof(uint32_t) }; /* of a surface or a push */

static size_t counters_in(const zg_closure *closure) {
    return ZG_GRAMMAR(closure->task)->counters.count;
}

static size_t surface_size(const zg_closure *closure) {
    return sizeof(zg_surface) + counters_in(closure) * sizeof(int64_t);
}

static size_t push_size(const zg_closure *closure) {
    return sizeof(zg_push) + (2 * counters_in(closure) + 2) * sizeof(int64_t);
}

static zg_surface *surface_at(const zg_closure *closure, uint32_t number) {
    return (zg_surface *)zg_row_at(&closure->surfaces.rows, surface_size(closure), number - 1);
}

static zg_push *push_at(const zg_closure *closure, uint32_t frame) {
    return (zg_push *)zg_row_at(&closure->frames.rows, push_size(closure), frame - 1);
}

static int64_t *turns_of(zg_fact *fact) {
    return (int64_t *)(void *)(fact + 1);
}

static void load_draft(const zg_closure *closure, uint32_t fact, zg_draft *draft) {
    const zg_surface *surface = surface_at(closure, zg_fact_at(closure, fact)->surface);
    draft->surface = *surface;
    zg_copy_words(draft->values, (const int64_t *)(const void *)(surface + 1), counters_in(closure));
    zg_copy_words(draft->turns, turns_of(zg_fact_at(closure, fact)), counters_in(closure) + 2);
}

/* Whatever can follow the draft can follow a fact that has turned no more often. */
static bool is_outdone(const zg_closure *closure, uint32_t fact, const zg_draft *draft) {
    for (; fact && zg_steps(closure->task, 1); fact = zg_fact_at(closure, fact)->older) {
        size_t i = 0;
        while (i < counters_in(closure) + 2 && turns_of(zg_fact_at(closure, fact))[i] <= draft->turns[i])
            i++;
        if (i == counters_in(closure) + 2)
            return true;
    }
    return false;
}

static void add_fact(zg_closure *closure, const zg_draft *draft, uint32_t before, uint32_t move, uint32_t pop) {
    zg_task *task = closure->task;
    size_t size = surface_size(closure);
    zg_surface *row = (zg_surface *)zg_add_row(task, &closure->surfaces.rows, size, &draft->surface, sizeof *row);
    if (!row || !zg_steps(task, 12 + counters_in(closure)))
        return;
    row->newest_fact = 0;
    zg_copy_words((int64_t *)(void *)(row + 1), draft->values, counters_in(closure));
    uint32_t surface = zg_unite_last_row(task, &closure->surfaces, size, ZG_KEY_START);
    if (!surface || is_outdone(closure, surface_at(closure, surface)->newest_fact, draft))
        return;
    const zg_fact head = {surface, surface_at(closure, surface)->newest_fact, 0, before, move, pop};
    zg_fact *fact = (zg_fact *)zg_add_row(task, &closure->facts, zg_fact_size(task), &head, sizeof head);
    if (!fact)
        return;
    zg_copy_words(turns_of(fact), draft->turns, counters_in(closure) + 2);
    surface_at(closure, surface)->newest_fact = (uint32_t)closure->facts.count;
}

static bool add_within(zg_closure *closure, size_t bound, int64_t *value, int64_t amount) {
    zg_limit limit = closure->limits[bound];
    bool is_within = zg_sum_fits(*value, amount, value) && *value <= limit.most && -*value <= limit.most;
    closure->was_cut_short |= !is_within && !limit.is_exact;
    return is_within;
}

/* What has no bound is not counted. */
static bool add_turns(zg_closure *closure, zg_draft *draft, size_t which, int64_t turns) {
    size_t bound =
        which < counters_in(closure) ? (size_t)ZG_COUNTER_TURNS : which - counters_in(closure) + ZG_HEAD_TURNS;
    const zg_index *starts = ZG_GRAMMAR(closure->task)->machine.bound_start;
    return !turns || starts[bound] == starts[bound + 1] || add_within(closure, bound, &draft->turns[which], turns);
}

/* Everything starts by rising. */
static bool go_in_direction(zg_closure *closure, zg_draft *draft, size_t which, int64_t change) {
    return add_turns(closure, draft, which, draft->turns[which] % 2 ? change > 0 : change < 0);
}

static bool can_apply(const zg_closure *closure, const zg_machine_move *move, const zg_draft *draft) {
    const zg_grammar *grammar = ZG_GRAMMAR(closure->task);
    uint64_t position = draft->surface.position;
    uint32_t top = draft->surface.frame ? push_at(closure, draft->surface.frame)->symbol : (uint32_t)ZG_BOTTOM;
    int under = !position                         ? ZG_ON_BEGIN
                : position <= closure->length     ? ZG_ON_SYMBOL
                : position == closure->length + 1 ? ZG_ON_END
                                                  : ZG_PAST_END;
    return (move->under & under) && (!move->top || move->top == top) &&
           (!move->set || zg_set_has(grammar, grammar->machine.sets, move->set, closure->classes[position - 1]));
}

static bool apply(zg_closure *closure, const zg_machine_move *move, zg_draft *draft) {
    size_t count = counters_in(closure);
    const int64_t *amounts = ZG_GRAMMAR(closure->task)->machine.changes + move->changes * (2 * count + 2);
    const int64_t *tests = amounts + count + 2;
    for (size_t i = 0; i < count; i++)
        if ((tests[i] & (draft->values[i] ? ZG_MUST_BE_ZERO : ZG_MUST_NOT_BE_ZERO)) ||
            !add_within(closure, ZG_MOST_COUNT, &draft->values[i], amounts[i]) ||
            (draft->values[i] < 0 && ZG_GRAMMAR(closure->task)->machine.stays_above_zero))
            return false;
    for (size_t i = 0; i < count + 2; i++)
        if (!go_in_direction(closure, draft, i, amounts[i]))
            return false;
    draft->surface.position += (uint64_t)amounts[count];
    draft->surface.state = move->target;
    return true;
}

/* A state that pushes or pops has no other move. */
static const zg_machine_move *only_move_of(const zg_closure *closure, uint32_t state) {
    const zg_machine_tables *tables = &ZG_GRAMMAR(closure->task)->machine;
    return &tables->moves[tables->move_start[state]];
}

static void return_to(zg_closure *closure, uint32_t call, uint32_t pop) {
    zg_draft draft, popped;
    load_draft(closure, call, &draft);
    load_draft(closure, pop, &popped);
    draft.surface.state = only_move_of(closure, popped.surface.state)->target;
    draft.surface.position = popped.surface.position;
    zg_copy_words(draft.values, popped.values, counters_in(closure));
    for (size_t i = 0; i < counters_in(closure) + 2; i++)
        if (!add_turns(closure, &draft, i, popped.turns[i] - draft.turns[i] % 2))
            return;
    add_fact(closure, &draft, call, 0, pop);
}

static void follow_push(zg_closure *closure, uint32_t call, const zg_machine_move *move, zg_draft *draft) {
    const zg_push head = {0, 0, move->pushed, move->target, draft->surface.position};
    size_t count = counters_in(closure), known = closure->frames.rows.count;
    zg_push *row = (zg_push *)zg_add_row(closure->task, &closure->frames.rows, push_size(closure), &head, sizeof head);
    if (!row)
        return;
    for (size_t i = 0; i < count + 2; i++)
        draft->turns[i] %= 2;
    zg_copy_words((int64_t *)(void *)(row + 1), draft->values, count);
    zg_copy_words((int64_t *)(void *)(row + 1) + count, draft->turns, count + 2);
    uint32_t frame = zg_unite_last_row(closure->task, &closure->frames, push_size(closure), ZG_KEY_START);
    if (!frame)
        return;
    zg_fact_at(closure, call)->next_in_frame = push_at(closure, frame)->newest_call;
    push_at(closure, frame)->newest_call = call;
    draft->surface.frame = frame;
    draft->surface.state = move->target;
    if (frame > known)
        add_fact(closure, draft, 0, 0, 0);
    for (uint32_t pop = push_at(closure, frame)->newest_pop; pop && zg_steps(closure->task, 4);
         pop = zg_fact_at(closure, pop)->next_in_frame)
        return_to(closure, call, pop);
}

static void follow_pop(zg_closure *closure, uint32_t pop, uint32_t frame) {
    zg_fact_at(closure, pop)->next_in_frame = push_at(closure, frame)->newest_pop;
    push_at(closure, frame)->newest_pop = pop;
    for (uint32_t call = push_at(closure, frame)->newest_call; call && zg_steps(closure->task, 4);
         call = zg_fact_at(closure, call)->next_in_frame)
        return_to(closure, call, pop);
}

/* True if it accepts. */
static bool follow_fact(zg_closure *closure, uint32_t fact) {
    const zg_machine_tables *tables = &ZG_GRAMMAR(closure->task)->machine;
    zg_draft draft;
    load_draft(closure, fact, &draft);
    uint32_t state = draft.surface.state;
    for (uint32_t i = tables->move_start[state]; i < tables->move_start[state + 1] && zg_steps(closure->task, 2); i++) {
        const zg_machine_move *move = &tables->moves[i];
        if (!can_apply(closure, move, &draft))
            continue;
        if (move->kind == ZG_ACCEPTS && zg_is_accepting(closure->task, draft.values))
            return true;
        if (move->kind == ZG_PUSHES)
            follow_push(closure, fact, move, &draft);
        else if (move->kind == ZG_POPS && draft.surface.frame)
            follow_pop(closure, fact, draft.surface.frame);
        else if (move->kind == ZG_STEPS && apply(closure, move, &draft))
            add_fact(closure, &draft, fact, i, 0);
        load_draft(closure, fact, &draft);
    }
    return false;
}

static bool open_closure(zg_closure *closure, zg_task *task, zg_input *input) {
    const zg_machine_tables *tables = &ZG_GRAMMAR(task)->machine;
    memset(closure, 0, sizeof *closure);
    closure->task = task;
    zg_class *classes =
        zg_input_scan(task, input) ? (zg_class *)zg_take(task, (size_t)input->length + 1, sizeof *classes) : NULL;
    for (uint32_t i = 0; classes && i < input->length; i++)
        classes[i] = (zg_class)zg_class_at(task, input, i);
    closure->classes = classes;
    closure->length = input->length;
    for (size_t i = 0; i < ZG_MACHINE_BOUNDS; i++) {
        bool is_exact = true;
        const zg_index *start = tables->bound_start + i;
        uint64_t most = zg_bound_for(tables->bounds + start[0], (size_t)start[1] - start[0], input->length, &is_exact);
        closure->limits[i].most = most < INT64_MAX ? (int64_t)most : INT64_MAX;
        closure->limits[i].is_exact = is_exact && most <= INT64_MAX;
    }
    return !task->stopped;
}

ZG_INTERNAL uint32_t zg_close(zg_closure *closure, zg_task *task, zg_input *input) {
    zg_draft start;
    memset(&start, 0, sizeof start);
    if (open_closure(closure, task, input))
        add_fact(closure, &start, 0, 0, 0);
    for (uint32_t fact = 1; fact <= closure->facts.count && !task->stopped; fact++)
        if (follow_fact(closure, fact))
            return zg_stop(task, RECOG_ACCEPT, RECOG_REASON_NONE), fact;
    if (closure->was_cut_short)
        zg_stop(task, RECOG_TOO_LARGE, RECOG_REASON_OVERFLOW);
    zg_stop(task, RECOG_REJECT, RECOG_REASON_NO_DERIVATION);
    return 0;
}
