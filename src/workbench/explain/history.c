#include "workbench/explain/history.h"

static void mark(Arena *arena, bool *marked, Indexes *pending, uint32_t variable) {
    if (variable != NONE && !marked[variable]) {
        marked[variable] = true;
        PUSH(arena, *pending, variable);
    }
}

// Marks the variables that stand right before one that can begin with the symbol.
static void mark_predecessors(const BinaryForm *form, uint32_t symbol, Arena *arena, bool *marked, Indexes *found) {
    bool *begins = NEW_ARRAY(arena, bool, form->variables.count);
    Indexes pending = {0};
    EACH (rewrite, form->rewrites)
        if (rewrite->length && symbol_set_has(form->terminals.items[rewrite->terminal], symbol))
            mark(arena, begins, &pending, rewrite->head);
    for (size_t i = 0; i < pending.count; i++)
        EACH_TARGET (use, form->uses_of, pending.items[i]) {
            const Rewrite *rewrite = &form->rewrites.items[*use];
            if (rewrite->left == pending.items[i] || !shortest_of(form, rewrite->left))
                mark(arena, begins, &pending, rewrite->head);
            if (rewrite->right == pending.items[i])
                mark(arena, marked, found, rewrite->left);
        }
}

// The variables that a symbol can follow. Without this a right-recursive rule would end, in vain, at every symbol.
static const bool *followed_by(const BinaryForm *form, uint32_t symbol, Budget *budget) {
    Arena scratch = {0};
    bool *marked = NEW_ARRAY(budget->arena, bool, form->variables.count);
    Indexes pending = {0};
    mark_predecessors(form, symbol, &scratch, marked, &pending);
    for (size_t i = 0; i < pending.count; i++)
        EACH_TARGET (number, form->rewrites_of, pending.items[i]) {
            const Rewrite *rewrite = &form->rewrites.items[*number];
            mark(&scratch, marked, &pending, rewrite->right);
            if (!shortest_of(form, rewrite->right))
                mark(&scratch, marked, &pending, rewrite->left);
        }
    arena_free(&scratch);
    budget_spend(budget, form->rewrites.count);
    return marked;
}

History history_of(const BinaryForm *form, Word word, uint64_t tolerance, Budget *budget) {
    Arena *arena = budget->arena;
    Reader *reader = reader_new(form, budget, tolerance);
    History history = {.reader = reader, word};
    Keys symbols = {.arena = arena};
    VEC(const bool *) followed = {0};
    reader->keeps_history = true;
    uint32_t state = reader->first_state, number = 0;
    PUSH(arena, history.states, state);
    for (size_t at = 0; state && at < word.count; at++) {
        bool is_last = at + 1 == word.count;
        if (!is_last && keys_add(&symbols, (Key){.a = word.items[at + 1]}, &number))
            PUSH(arena, followed, followed_by(form, word.items[at + 1], budget));
        reader->may_end = is_last || number >= followed.count ? NULL : followed.items[number];
        PUSH(arena, history.first_events, (uint32_t)reader->events.count);
        state = reader_step(reader, state, word.items[at]);
        PUSH(arena, history.states, state);
    }
    reader->may_end = NULL;
    if (!word.count)
        EACH (empty, reader->empties->of[form->start])
            PUSH(arena, history.endings, (Ending){reader->empties->all.items[*empty].tally, *empty});
    else if (history.first_events.count == word.count)
        EACH (ending, reader->endings)
            PUSH(arena, history.endings, *ending);
    return history;
}

// A tree is read from its right end, since only then is it known where a left child ends. That gives the derivation
// backwards.
typedef enum { TASK_EVENT, TASK_WAIT, TASK_EMPTY, TASK_REWRITE } TaskKind;
typedef struct {
    TaskKind kind;
    uint32_t number;
} Task;

typedef struct {
    const History *history;
    Budget *budget;
    bool *fork;
    size_t position;
    VEC(Task) tasks;
    Derivation backwards;
} Tracer;

static void schedule(Tracer *tracer, TaskKind kind, uint32_t number) {
    if (number != NONE)
        PUSH(tracer->budget->arena, tracer->tasks, (Task){kind, number});
}

static void trace_event(Tracer *tracer, uint32_t number) {
    const Reader *reader = tracer->history->reader;
    Event event = reader->events.items[number];
    uint32_t second = tracer->fork && !*tracer->fork ? keys_find(&reader->twice, (Key){.a = number}) : NONE;
    if (second != NONE) {
        *tracer->fork = true;
        event = reader->second_way.items[second];
    }
    tracer->position -= event.kind == EVENT_READ;
    schedule(tracer, TASK_REWRITE, event.rewrite);
    schedule(tracer, TASK_WAIT, event.kind == EVENT_RESUME ? event.other : NONE);
    schedule(tracer, TASK_EMPTY, event.kind == EVENT_EMPTY_LEFT ? event.other : NONE);
    schedule(tracer, TASK_EVENT, event.child);
    schedule(tracer, TASK_EMPTY, event.kind == EVENT_EMPTY_RIGHT ? event.other : NONE);
}

static void trace_wait(Tracer *tracer, uint32_t wait) {
    const Event *events = tracer->history->reader->events.items;
    uint32_t number = tracer->history->first_events.items[tracer->position - 1];
    while (events[number].kind != EVENT_WAIT || events[number].other != wait)
        number++;
    trace_event(tracer, number);
}

Derivation history_derive(const History *history, Ending ending, bool *fork) {
    Tracer tracer = {history, history->reader->budget, fork, .position = history->word.count};
    schedule(&tracer, history->word.count ? TASK_EVENT : TASK_EMPTY, ending.event);
    while (tracer.tasks.count && !tracer.budget->stopped) {
        Task task = tracer.tasks.items[--tracer.tasks.count];
        size_t before = tracer.backwards.count;
        if (task.kind == TASK_EVENT)
            trace_event(&tracer, task.number);
        else if (task.kind == TASK_WAIT)
            trace_wait(&tracer, task.number);
        else if (task.kind == TASK_REWRITE)
            derivation_push(tracer.budget, &tracer.backwards, task.number);
        else if (empties_derive(history->reader->empties, task.number, fork, &tracer.backwards))
            indexes_reverse(tracer.backwards, before);
    }
    indexes_reverse(tracer.backwards, 0);
    return tracer.backwards;
}
