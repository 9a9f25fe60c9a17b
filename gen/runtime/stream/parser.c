/* One step of the deterministic parser. Reductions only look down the stack, and the one entry that a shift may push
   is written last, so a step that fails needs no undoing. */
#include "runtime/stream/parser.h"

#include "runtime/core/memory.h"

/* Where a step has got to. */
typedef struct {
    size_t depth;
    zg_registers now;
} zg_attempt;

typedef struct {
    size_t count, state; /* none or one */
    int64_t frame[3 * ZG_MAX_COUNTERS + 2];
} zg_entry;

ZG_INTERNAL void zg_parser_open(zg_parser *parser, zg_task *task) {
    const zg_grammar *grammar = ZG_GRAMMAR(task);
    parser->task = task;
    parser->now.state = ZG_START_STATE;
    zg_copy_words(parser->now.value, zg_effect(grammar, 0), zg_words(grammar));
    parser->stack = parser->shallow_stack;
    parser->frames = parser->shallow_frames;
    size_t words = zg_entry_words(grammar);
    parser->capacity = words ? ZG_SHALLOW_FRAME_WORDS / words : (size_t)ZG_SHALLOW_STACK;
    parser->vector_level = zg_vector_level();
}

static void *enlarged(zg_parser *parser, void *items, size_t capacity, size_t size) {
    void *larger = zg_allocate(parser->task, zg_size_or_most((uint64_t)capacity * size));
    if (larger && parser->depth)
        memcpy(larger, items, parser->depth * size);
    if (larger && items != parser->shallow_stack && items != parser->shallow_frames)
        zg_give_back(parser->task, items, parser->capacity * size);
    return larger;
}

ZG_INTERNAL bool zg_parser_reserve(zg_parser *parser, size_t depth) {
    size_t frame_size = zg_entry_words(ZG_GRAMMAR(parser->task)) * sizeof(int64_t);
    while (parser->capacity < depth) {
        size_t capacity = parser->capacity ? 2 * parser->capacity : 4;
        parser->stack = (zg_state *)enlarged(parser, parser->stack, capacity, sizeof(zg_state));
        if (parser->stack && frame_size)
            parser->frames = (int64_t *)enlarged(parser, parser->frames, capacity, frame_size);
        if (!parser->stack || (frame_size && !parser->frames))
            return false;
        parser->capacity = capacity;
    }
    return true;
}

ZG_INLINE void copy_attempt(const zg_grammar *grammar, zg_attempt *to, size_t depth, const zg_registers *from) {
    to->depth = depth;
    zg_copy_registers(grammar, &to->now, from);
}

ZG_INLINE bool add_effect(zg_task *task, zg_attempt *attempt, size_t effect) {
    return !zg_words(ZG_GRAMMAR(task)) || !effect ||
           zg_add_values(task, attempt->now.value, zg_effect(ZG_GRAMMAR(task), effect), attempt->now.value);
}

/* What the entries left behind joins the value. */
ZG_INLINE zg_outcome pop(const zg_parser *parser, zg_attempt *attempt, size_t count) {
    const zg_grammar *grammar = ZG_GRAMMAR(parser->task);
    if (attempt->depth < count)
        return ZG_UNDERFLOW;
    attempt->depth -= count;
    for (size_t entry = attempt->depth; grammar->counters.has_scopes && count; entry++, count--)
        for (size_t i = 0; i < grammar->counters.count; i++)
            if (!zg_add(parser->task, attempt->now.value[i], zg_frame_at(parser, entry)[i], &attempt->now.value[i]))
                return ZG_STUCK;
    return ZG_MOVED;
}

/* Pops all but the entry where the name began, and checks its scope. */
ZG_INLINE zg_outcome complete(const zg_parser *parser, zg_attempt *attempt, const zg_reduction *reduction) {
    zg_task *task = parser->task;
    if (attempt->depth < reduction->depth)
        return ZG_UNDERFLOW;
    return pop(parser, attempt, (size_t)reduction->depth - 1) == ZG_MOVED &&
                   add_effect(task, attempt, reduction->effect) &&
                   (!ZG_GRAMMAR(task)->counters.has_scopes || !reduction->scope ||
                    zg_leave_scope(task, reduction->scope, attempt->now.value))
               ? ZG_MOVED
               : ZG_STUCK;
}

ZG_INLINE zg_outcome guess(zg_parser *parser) {
    parser->has_guessed |= parser->may_guess;
    return parser->may_guess ? ZG_MOVED : ZG_CONFLICT;
}

/* The state where the name began goes on. To push that state is to leave its entry where it is. */
ZG_INLINE zg_outcome reduce(zg_parser *parser, zg_attempt *attempt, const zg_reduction *reduction) {
    const zg_stream_tables *tables = ZG_AUTOMATON(parser->task);
    zg_outcome outcome = complete(parser, attempt, reduction);
    if (outcome != ZG_MOVED)
        return outcome;
    size_t move = zg_move_after(tables, parser->stack[attempt->depth - 1], reduction->column);
    if (!move)
        return ZG_STUCK;
    zg_action action = zg_action_of(tables, move);
    if (action.has_next && guess(parser) == ZG_CONFLICT)
        return ZG_CONFLICT;
    attempt->now.state = action.target;
    const zg_grammar *grammar = ZG_GRAMMAR(parser->task);
    int64_t length =
        tables->sizing ? attempt->now.position - zg_frame_at(parser, attempt->depth - 1)[zg_start_word(grammar)] : 0;
    if (zg_words(grammar) && !zg_add_action(parser->task, &action, length, attempt->now.value))
        return ZG_STUCK;
    return pop(parser, attempt, (size_t)action.pops + !action.pushes);
}

/* Moves the scoped counters into the new entry's frame. Returns the stack's new summary. */
ZG_INLINE const int64_t *fill_frame(const zg_grammar *grammar, zg_registers *now, const int64_t *below,
                                    zg_entry *pushed) {
    int64_t scoped[ZG_MAX_WORDS], start = zg_start_for(grammar, pushed->state, now->position);
    int64_t *summary = pushed->frame + grammar->counters.count;
    zg_split_value(grammar, now->value, scoped, now->value);
    zg_copy_words(pushed->frame, scoped, grammar->counters.count);
    if (zg_summary_words(grammar))
        zg_summarize(grammar, pushed->state, scoped, start, below, summary);
    pushed->frame[zg_start_word(grammar)] = start;
    return summary;
}

/* Does the action's part for the counters. */
static bool count(const zg_parser *parser, zg_attempt *attempt, const zg_action *action, zg_symbol symbol,
                  zg_entry *pushed) {
    zg_task *task = parser->task;
    const zg_grammar *grammar = ZG_GRAMMAR(task);
    zg_registers *now = &attempt->now;
    const int64_t *below = zg_summary_under(parser, zg_frame_at(parser, attempt->depth));
    if (!zg_may_push(task, action->pushes, pushed->state, now->value, below))
        return false;
    if (pushed->count && grammar->counters.has_scopes)
        below = fill_frame(grammar, now, below, pushed);
    return zg_add_action(task, action, zg_growth(action->digit, symbol.code, &now->field), now->value) &&
           zg_is_viable(task, action, symbol, now->position, now->value, below);
}

ZG_INLINE zg_outcome shift(const zg_parser *parser, zg_attempt *attempt, size_t move, zg_symbol symbol,
                           zg_entry *pushed) {
    zg_task *task = parser->task;
    zg_action action = zg_action_of(ZG_AUTOMATON(task), move);
    zg_outcome outcome = pop(parser, attempt, action.pops);
    pushed->count = action.pushes != ZG_NO_PUSH;
    pushed->state = action.pushed ? action.pushed : attempt->now.state;
    attempt->now.state = action.target;
    if (outcome != ZG_MOVED)
        return outcome;
    if (zg_words(ZG_GRAMMAR(task)) && !count(parser, attempt, &action, symbol, pushed))
        return ZG_STUCK;
    return symbol.class_id != ZG_END || zg_is_accepting(task, attempt->now.value) ? ZG_MOVED : ZG_STUCK;
}

/* Whether the counters leave a way open: the reduction, or else the move. */
static bool is_open(const zg_parser *parser, const zg_attempt *attempt, const zg_reduction *reduction, size_t move,
                    zg_symbol symbol) {
    zg_attempt trial;
    zg_entry pushed;
    copy_attempt(ZG_GRAMMAR(parser->task), &trial, attempt->depth, &attempt->now);
    return (reduction ? complete(parser, &trial, reduction) : shift(parser, &trial, move, symbol, &pushed)) != ZG_STUCK;
}

/* Narrows the state's moves and its list of reductions down to one way on, or to none. */
ZG_INLINE zg_outcome choose(zg_parser *parser, const zg_attempt *attempt, zg_symbol symbol, size_t *move,
                            size_t *reduction) {
    const zg_grammar *grammar = ZG_GRAMMAR(parser->task);
    const zg_stream_tables *tables = &grammar->stream;
    size_t ways = 0, first_move = 0, first_reduction = 0;
    bool has_counters = zg_words(grammar) > 0;
    for (size_t next = *move; next; next = zg_next_of_fork(tables, next))
        if ((!has_counters || is_open(parser, attempt, NULL, next, symbol)) && !ways++)
            first_move = next;
    for (size_t next = *reduction; next; next = zg_next_reduction(tables, next)) {
        const zg_reduction *each = &tables->reductions[next];
        if (!zg_reduces_on(grammar, each, symbol.class_id, *move) ||
            (has_counters && !is_open(parser, attempt, each, 0, symbol)))
            continue;
        ways++;
        if (!first_reduction && !(first_move && zg_has_class(grammar, each->yields, symbol.class_id)))
            first_reduction = next;
    }
    *move = first_reduction ? 0 : first_move;
    *reduction = first_reduction;
    return ways > 1 && tables->has_conflicts ? guess(parser) : ZG_MOVED;
}

ZG_INLINE zg_outcome commit(zg_parser *parser, const zg_attempt *attempt, const zg_entry *pushed) {
    const zg_grammar *grammar = ZG_GRAMMAR(parser->task);
    if (attempt->depth == parser->capacity && !zg_parser_reserve(parser, attempt->depth + 1))
        return ZG_STUCK;
    parser->stack[attempt->depth] = (zg_state)pushed->state;
    if (zg_entry_words(grammar) && pushed->count)
        zg_copy_words(zg_frame_at(parser, attempt->depth), pushed->frame, zg_entry_words(grammar));
    parser->depth = attempt->depth + pushed->count;
    zg_copy_registers(grammar, &parser->now, &attempt->now);
    zg_note_symbols(parser, 1);
    return ZG_MOVED;
}

ZG_INTERNAL zg_outcome zg_parser_step(zg_parser *parser, zg_symbol symbol, bool is_trial) {
    const zg_grammar *grammar = ZG_GRAMMAR(parser->task);
    const zg_stream_tables *tables = &grammar->stream;
    zg_attempt attempt;
    zg_entry pushed;
    zg_outcome outcome = ZG_MOVED;
    copy_attempt(grammar, &attempt, parser->depth, &parser->now);
    if (grammar->counters.count || grammar->counters.letter_count)
        parser->task->missed = NULL;
    for (size_t in_place = 0; in_place <= tables->name_count;) {
        size_t state = attempt.now.state, move = zg_move_on(tables, state, symbol.class_id), depth = attempt.depth;
        size_t reduction = tables->states[state].reductions;
        if (zg_looks_ahead(tables, state) || (move && zg_action_of(tables, move).has_next))
            if ((outcome = choose(parser, &attempt, symbol, &move, &reduction)) != ZG_MOVED)
                return outcome;
        if (move) {
            outcome = shift(parser, &attempt, move, symbol, &pushed);
            return outcome == ZG_MOVED && !is_trial ? commit(parser, &attempt, &pushed) : outcome;
        }
        if (!reduction || (is_trial && !zg_steps(parser->task, 1)))
            return ZG_STUCK;
        if ((outcome = reduce(parser, &attempt, &tables->reductions[reduction])) != ZG_MOVED)
            return outcome;
        in_place = (in_place + 1) * (attempt.depth == depth);
    }
    return ZG_CYCLE;
}
