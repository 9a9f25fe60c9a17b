#include "workbench/search/reader.h"

// A variable that ends at the symbol just read. `state` holds the waits, from where it began, that it can serve.
typedef struct {
    uint32_t variable, state, tally, chain, event;
} Completion;

typedef struct ReaderTables {
    Keys corners;               // (a, b): a can begin with b
    VEC(uint64_t) corner_rests; // for each, the fewest symbols of a after b
    Keys narrowings;            // (state, variable)
    Indexes narrowed;
    Keys wait_keys, symbols;
    VEC(Indexes) symbol_rewrites;
    Indexes terminal_rewrites;

    Keys seen; // in this step
    Indexes seen_events;
    VEC(Completion) agenda;
    Indexes next_waits, scratch;
} Tables;

static Indexes waits_in(const Reader *reader, uint32_t state) {
    InternKey key = reader->states.keys.items[state];
    return (Indexes){(uint32_t *)key.data, key.size / sizeof(uint32_t), 0};
}

static uint32_t intern_state(Reader *reader, Indexes waits) {
    return intern(&reader->states, waits.items, waits.count * sizeof(uint32_t));
}

static void offer_corner(Reader *reader, Indexes *queue, uint32_t whole, uint32_t corner, uint64_t rest) {
    Tables *tables = reader->tables;
    uint32_t number;
    if (keys_add(&tables->corners, (Key){.a = whole, corner}, &number))
        PUSH(reader->budget->arena, tables->corner_rests, rest);
    else if (rest >= tables->corner_rests.items[number])
        return;
    tables->corner_rests.items[number] = rest;
    PUSH(reader->budget->arena, *queue, number);
}

static void find_corners(Reader *reader, uint32_t whole) {
    const BinaryForm *form = reader->form;
    Indexes queue = {0};
    offer_corner(reader, &queue, whole, whole, 0);
    for (size_t i = 0; i < queue.count && !reader->budget->stopped; i++) {
        uint64_t rest = reader->tables->corner_rests.items[queue.items[i]];
        uint32_t corner = reader->tables->corners.keys.items[queue.items[i]].b;
        EACH_TARGET (number, form->rewrites_of, corner) {
            const Rewrite *rewrite = &form->rewrites.items[*number];
            if (!budget_spend(reader->budget, 4) || rewrite->left == NONE)
                continue;
            offer_corner(reader, &queue, whole, rewrite->left, saturating_add(rest, shortest_of(form, rewrite->right)));
            if (rewrite->right != NONE && !shortest_of(form, rewrite->left))
                offer_corner(reader, &queue, whole, rewrite->right, rest);
        }
    }
}

static uint32_t find_corner(const Reader *reader, const Wait *wait, uint32_t variable) {
    return keys_find(&reader->tables->corners, (Key){.a = wait->awaited, variable});
}

// The waits of a state whose variable can begin with this one.
static uint32_t narrow(Reader *reader, uint32_t state, uint32_t variable) {
    Tables *tables = reader->tables;
    Indexes waits = waits_in(reader, state);
    budget_spend(reader->budget, 1);
    if (waits.count == 1)
        return find_corner(reader, &reader->waits.items[waits.items[0]], variable) == NONE ? 0 : state;
    uint32_t number = NONE;
    budget_spend(reader->budget, 2);
    if (waits.count > 4 && !keys_add(&tables->narrowings, (Key){.a = state, variable}, &number))
        return tables->narrowed.items[number];
    budget_spend(reader->budget, waits.count);
    tables->scratch.count = 0;
    EACH (wait, waits)
        if (find_corner(reader, &reader->waits.items[*wait], variable) != NONE)
            PUSH(reader->budget->arena, tables->scratch, *wait);
    if (tables->scratch.count < waits.count)
        state = tables->scratch.count ? intern_state(reader, tables->scratch) : 0;
    if (number != NONE)
        PUSH(reader->budget->arena, tables->narrowed, state);
    return state;
}

static uint32_t intern_wait(Reader *reader, Wait wait) {
    uint32_t number;
    if (!keys_add(&reader->tables->wait_keys, (Key){wait.awaited, wait.head, wait.below, wait.tally}, &number))
        return number;
    if (find_corner(reader, &wait, wait.awaited) == NONE)
        find_corners(reader, wait.awaited);
    Indexes below = waits_in(reader, wait.below);
    wait.rest = below.count ? UNBOUNDED : 0;
    budget_spend(reader->budget, 16 + below.count);
    EACH (index, below) {
        const Wait *outer = &reader->waits.items[*index];
        uint64_t inner = reader->tables->corner_rests.items[find_corner(reader, outer, wait.head)];
        wait.rest = least_of(wait.rest, saturating_add(inner, outer->rest));
    }
    PUSH(reader->budget->arena, reader->waits, wait);
    return number;
}

// Records an event, and returns its number; or NONE when this step has had the same outcome before.
static uint32_t record(Reader *reader, Key outcome, Event event) {
    Arena *arena = reader->budget->arena;
    uint32_t number;
    budget_spend(reader->budget, 2);
    if (keys_add(&reader->tables->seen, outcome, &number)) {
        PUSH(arena, reader->tables->seen_events, (uint32_t)reader->events.count);
        PUSH(arena, reader->events, event);
        return (uint32_t)reader->events.count - 1;
    }
    if (reader->keeps_history && keys_add(&reader->twice, (Key){.a = reader->tables->seen_events.items[number]}, NULL))
        PUSH(arena, reader->second_way, event);
    return NONE;
}

// `whole` comes with the tally and chain of its child that has just ended; `tally` and `effect` are the rest.
static void complete(Reader *reader, Completion whole, uint32_t tally, const int64_t *effect, Event event) {
    if (reader->may_end && !reader->may_end[whole.variable])
        return;
    const Interval *window = reader->windows ? reader->windows->of_variable[whole.variable] : NULL;
    whole.chain = chain_extend(reader->tallies, whole.chain, 0, whole.variable);
    if (whole.chain == NONE)
        return;
    whole.tally = tally_add(reader->tallies, whole.tally, tally, effect, whole.variable, window);
    if (whole.tally == NONE)
        return;
    whole.event = record(reader, (Key){.a = whole.variable, whole.state, whole.tally}, event);
    if (whole.event != NONE)
        PUSH(reader->budget->arena, reader->tables->agenda, whole);
}

static void resume_waits(Reader *reader, Completion done) {
    Indexes waits = waits_in(reader, done.state);
    budget_spend(reader->budget, waits.count / 4);
    EACH (number, waits) {
        Wait wait = reader->waits.items[*number];
        Event event = {EVENT_RESUME, NONE, done.event, *number};
        if (wait.awaited != done.variable)
            continue;
        if (wait.head == NONE)
            PUSH(reader->budget->arena, reader->endings, (Ending){done.tally, done.event});
        else
            complete(reader, (Completion){wait.head, wait.below, done.tally, 0, NONE}, wait.tally,
                     reader->form->no_effect, event);
    }
}

static void await_right(Reader *reader, Completion whole, uint32_t number, uint32_t child) {
    const Rewrite *rewrite = &reader->form->rewrites.items[number];
    if (!reader->form->variables.items[rewrite->right].longest)
        return;
    uint32_t tally = tally_add(reader->tallies, whole.tally, 0, rewrite->effect, NONE, NULL);
    if (tally == NONE)
        return;
    uint32_t wait = intern_wait(reader, (Wait){rewrite->right, whole.variable, whole.state, tally, 0});
    if (record(reader, (Key){.a = NONE, wait}, (Event){EVENT_WAIT, number, child, wait}) != NONE)
        PUSH(reader->budget->arena, reader->tables->next_waits, wait);
}

static void complete_beside_empties(Reader *reader, Completion whole, uint32_t sibling, Event event) {
    const int64_t *effect = reader->form->rewrites.items[event.rewrite].effect;
    EACH (empty, reader->empties->of[sibling]) {
        event.other = *empty;
        complete(reader, whole, reader->empties->all.items[*empty].tally, effect, event);
    }
}

// Makes a variable that has ended the first child, or the first that is not empty, of a rewrite.
static void climb(Reader *reader, Completion done, uint32_t number) {
    const BinaryForm *form = reader->form;
    const Rewrite *rewrite = &form->rewrites.items[number];
    if (rewrite->left != done.variable && shortest_of(form, rewrite->left))
        return;
    if (reader->windows && form->variables.items[rewrite->head].counts && !reader->windows->rewrite_is_used[number])
        return;
    Completion whole = {rewrite->head, narrow(reader, done.state, rewrite->head), done.tally, done.chain, NONE};
    if (!whole.state)
        return;
    if (rewrite->right == NONE) {
        complete(reader, whole, 0, rewrite->effect, (Event){EVENT_EMPTY_RIGHT, number, done.event, NONE});
        return;
    }
    if (rewrite->left == done.variable) {
        await_right(reader, whole, number, done.event);
        complete_beside_empties(reader, whole, rewrite->right, (Event){EVENT_EMPTY_RIGHT, number, done.event, NONE});
    }
    if (rewrite->right == done.variable)
        complete_beside_empties(reader, whole, rewrite->left, (Event){EVENT_EMPTY_LEFT, number, done.event, NONE});
}

static Indexes rewrites_that_read(Reader *reader, uint32_t symbol) {
    const BinaryForm *form = reader->form;
    Tables *tables = reader->tables;
    uint32_t number;
    if (keys_add(&tables->symbols, (Key){.a = symbol}, &number)) {
        Indexes found = {0};
        budget_spend(reader->budget, tables->terminal_rewrites.count);
        EACH (rewrite, tables->terminal_rewrites)
            if (symbol_set_has(form->terminals.items[form->rewrites.items[*rewrite].terminal], symbol))
                PUSH(reader->budget->arena, found, *rewrite);
        PUSH(reader->budget->arena, tables->symbol_rewrites, found);
    }
    return tables->symbol_rewrites.items[number];
}

uint32_t reader_step(Reader *reader, uint32_t state, uint32_t symbol) {
    const BinaryForm *form = reader->form;
    Tables *tables = reader->tables;
    keys_clear(&tables->seen);
    tables->seen_events.count = tables->agenda.count = tables->next_waits.count = reader->endings.count = 0;
    if (!reader->keeps_history)
        reader->events.count = 0;
    if (reader->budget->stopped)
        return 0;
    Indexes reading = rewrites_that_read(reader, symbol);
    EACH (number, reading) {
        const Rewrite *leaf = &form->rewrites.items[*number];
        uint32_t served = narrow(reader, state, leaf->head);
        if (served)
            complete(reader, (Completion){leaf->head, served, tally_of_leaf(reader->tallies, leaf), 0, NONE}, 0,
                     form->no_effect, (Event){EVENT_READ, *number, NONE, NONE});
    }
    for (size_t i = 0; i < tables->agenda.count && !reader->budget->stopped; i++) {
        Completion done = tables->agenda.items[i];
        resume_waits(reader, done);
        EACH_TARGET (use, form->uses_of, done.variable)
            climb(reader, done, *use);
    }
    sort_array(tables->next_waits.items, tables->next_waits.count, sizeof(uint32_t), compare_uint32);
    return intern_state(reader, tables->next_waits);
}

uint64_t reader_distance(const Reader *reader, uint32_t state) {
    uint64_t distance = UNBOUNDED;
    Indexes waits = waits_in(reader, state);
    EACH (number, waits) {
        const Wait *wait = &reader->waits.items[*number];
        distance = least_of(distance, saturating_add(most_of(1, shortest_of(reader->form, wait->awaited)), wait->rest));
    }
    return distance;
}

Indexes reader_expected(Reader *reader, uint32_t state) {
    Indexes terminals = {0};
    EACH (number, reader->tables->terminal_rewrites) {
        const Rewrite *rewrite = &reader->form->rewrites.items[*number];
        if (narrow(reader, state, rewrite->head))
            PUSH(reader->budget->arena, terminals, rewrite->terminal);
    }
    return terminals;
}

Reader *reader_new(const BinaryForm *form, Budget *budget, uint64_t tolerance) {
    Arena *arena = budget->arena;
    Reader *reader = NEW(arena, Reader);
    Tables *tables = NEW(arena, Tables);
    *reader = (Reader){form, budget, tallies_new(form, budget, tolerance), .tables = tables};
    reader->states.arena = reader->twice.arena = tables->corners.arena = tables->narrowings.arena = arena;
    tables->wait_keys.arena = tables->symbols.arena = tables->seen.arena = arena;
    reader->empties = empties_find(reader->tallies);
    for (uint32_t number = 0; number < form->rewrites.count; number++)
        if (form->rewrites.items[number].length)
            PUSH(arena, tables->terminal_rewrites, number);
    intern_state(reader, (Indexes){0});
    uint32_t root = intern_wait(reader, (Wait){form->start, NONE, 0, 0, 0});
    reader->first_state = intern(&reader->states, &root, sizeof root);
    return reader;
}
