/* Reading the stream engine's tables: moves, actions, and the bounds on counters. Both the parser and the graph of
   stacks go by these. */
#pragma once

#include "runtime/core/values.h"

#define ZG_AUTOMATON(task) (&ZG_GRAMMAR(task)->stream)

enum { ZG_START_STATE = 1, ZG_PLAIN_KINDS = 4 };

typedef struct {
    uint32_t class_id;
    unsigned char byte; /* its first, for a number field */
} zg_symbol;

ZG_INLINE zg_symbol zg_symbol_of(uint32_t class_id, unsigned char byte) {
    zg_symbol symbol = {class_id, byte};
    return symbol;
}

ZG_INLINE ZG_HOT bool zg_find_cell(const zg_stream_tables *tables, size_t row, size_t column, size_t *move) {
    const zg_cell *cell = &tables->cells[row + column];
    *move = cell->move;
    return cell->column == column;
}

/* A state's own row goes before its predictions, and in each a class goes before its group. */
ZG_INLINE ZG_HOT size_t zg_move_on(const zg_stream_tables *tables, size_t state, uint32_t class_id) {
    const zg_state_info *info = &tables->states[state];
    size_t move;
    if (zg_find_cell(tables, info->row, class_id, &move))
        return move;
    if (tables->is_flat)
        return 0;
    size_t group = tables->group_of[class_id];
    return zg_find_cell(tables, info->row, group, &move) || zg_find_cell(tables, info->predictions, class_id, &move) ||
                   zg_find_cell(tables, info->predictions, group, &move)
               ? move
               : 0;
}

ZG_INLINE ZG_HOT size_t zg_move_after(const zg_stream_tables *tables, size_t state, size_t name_column) {
    const zg_state_info *info = &tables->states[state];
    size_t move;
    return zg_find_cell(tables, info->row, name_column, &move) ||
                   zg_find_cell(tables, info->predictions, name_column, &move)
               ? move
               : 0;
}

ZG_INLINE bool zg_is_plain(const zg_stream_tables *tables, size_t move) {
    return move - 1 < ZG_PLAIN_KINDS * (size_t)tables->state_count - 1;
}

ZG_INLINE size_t zg_plain_move(size_t target, size_t pushes, size_t pops) {
    return ZG_PLAIN_KINDS * target + 1 + pops - pushes;
}

/* Whether its reductions have lookaheads, and so may be rivals of its moves. */
ZG_INLINE bool zg_looks_ahead(const zg_stream_tables *tables, size_t state) {
    return tables->states[state].reductions >= tables->first_with_lookahead;
}

ZG_INLINE ZG_HOT zg_action zg_action_of(const zg_stream_tables *tables, size_t move) {
    if (!zg_is_plain(tables, move))
        return tables->actions[move - ZG_PLAIN_KINDS * (size_t)tables->state_count];
    size_t kind = move % ZG_PLAIN_KINDS;
    zg_action plain = {
        (zg_index)(kind - (kind > 0)), kind == 0, 0, (zg_index)(move / ZG_PLAIN_KINDS), 0, ZG_NO_DIGIT, 0, 0};
    return plain;
}

ZG_INLINE size_t zg_next_of_fork(const zg_stream_tables *tables, size_t move) {
    return zg_action_of(tables, move).has_next ? move + 1 : 0;
}

ZG_INLINE size_t zg_next_reduction(const zg_stream_tables *tables, size_t reduction) {
    return tables->reductions[reduction].has_next ? reduction + 1 : 0;
}

ZG_INLINE bool zg_has_class(const zg_grammar *grammar, size_t set, uint32_t class_id) {
    return grammar->stream.sets[set * grammar->alphabet.set_size + class_id / 8] >> class_id % 8 & 1;
}

ZG_INLINE bool zg_reduces_on(const zg_grammar *grammar, const zg_reduction *reduction, uint32_t class_id, size_t move) {
    return reduction->lookahead ? zg_has_class(grammar, reduction->lookahead, class_id) : !move;
}

/* What the action adds on reading this byte. `field` is the number that a decimal or hex field has spelled so far. */
ZG_INTERNAL const int64_t *zg_effect_with_digit(zg_task *task, const zg_action *action, unsigned char byte,
                                                int64_t *field, int64_t *scratch);

ZG_INLINE const int64_t *zg_action_effect(zg_task *task, const zg_action *action, unsigned char byte, int64_t *field,
                                          int64_t *scratch) {
    if (action->digit)
        return zg_effect_with_digit(task, action, byte, field, scratch);
    *field = 0;
    return zg_effect(ZG_GRAMMAR(task), action->effect);
}

/* A push leaves the scoped counters behind on the stack, since a scope may begin with it. The others stay on top. */
ZG_INTERNAL void zg_split_value(const zg_grammar *grammar, const int64_t *value, int64_t *scoped, int64_t *global);

ZG_INLINE size_t zg_direction_count(const zg_grammar *grammar) {
    return grammar->stream.counting ? 2 * (size_t)grammar->counters.count : 0;
}

/* `below` has, by direction, the most that the stack has added since the counter's scope began; NULL for no stack.
   This gives the same with a state and its value on top. */
ZG_INTERNAL int64_t zg_most_so_far(const zg_grammar *grammar, size_t state, const int64_t *value, const int64_t *below,
                                   size_t direction);
ZG_INTERNAL bool zg_is_within(zg_task *task, size_t bounds, const int64_t *value, const int64_t *below);

/* These are false, with task->missed set, if some counter is sure to fail: from the state, or after the push. */
ZG_INLINE bool zg_is_viable(zg_task *task, size_t state, const int64_t *value, const int64_t *below) {
    const zg_counting *counting = ZG_AUTOMATON(task)->counting;
    return !counting || zg_is_within(task, counting[state].bounds, value, below);
}

ZG_INLINE bool zg_may_push(zg_task *task, size_t pushes, size_t pushed, const int64_t *value, const int64_t *below) {
    const zg_counting *counting = ZG_AUTOMATON(task)->counting;
    return !counting || pushes == ZG_NO_PUSH ||
           zg_is_within(task, pushes == ZG_ONLY_CALLS ? counting[pushed].call_bounds : counting[pushed].step_bounds,
                        value, below);
}

/* How many turns of its counting loop a state must take, and can, before any other way on is viable. */
ZG_INTERNAL uint64_t zg_forced_turns(const zg_grammar *grammar, size_t state, const int64_t *value,
                                     const int64_t *below);
