/* Reading the stream engine's moves and reductions. Both the parser and the graph of stacks go by these. */
#pragma once

#include "runtime/core/values.h"

#define ZG_AUTOMATON(task) (&ZG_GRAMMAR(task)->stream)

enum { ZG_START_STATE = 1, ZG_PLAIN_KINDS = 4 };

#define ZG_ANY_OF_CLASS UINT32_MAX

typedef struct {
    uint32_t class_id;
    uint32_t code; /* its byte or code point, for a number field; or ZG_ANY_OF_CLASS */
} zg_symbol;

ZG_INLINE zg_symbol zg_symbol_of(uint32_t class_id, uint32_t code) {
    zg_symbol symbol = {class_id, code};
    return symbol;
}

ZG_INLINE ZG_HOT bool zg_find_cell(const zg_stream_tables *tables, size_t row, size_t column, size_t *move) {
    zg_cell cell = tables->cells[row + column];
    *move = (size_t)(cell >> ZG_COLUMN_BITS);
    return (size_t)(cell & (((zg_cell)1 << ZG_COLUMN_BITS) - 1)) == column;
}

/* A class goes before its group. */
ZG_INLINE ZG_HOT bool zg_find_class(const zg_stream_tables *tables, size_t row, uint32_t class_id, size_t *move) {
    return zg_find_cell(tables, row, class_id, move) || zg_find_cell(tables, row, tables->group_of[class_id], move);
}

/* A state's own row goes before its predictions. Whether it has any is known without the symbol, so that branch comes
   first, where a wrong guess of it costs the least. */
ZG_INLINE ZG_HOT size_t zg_move_on(const zg_stream_tables *tables, size_t state, uint32_t class_id) {
    const zg_state_info *info = &tables->states[state];
    size_t move;
    if (tables->is_flat)
        return zg_find_cell(tables, info->row, class_id, &move) ? move : 0;
    if (info->predictions == tables->states[0].predictions)
        return zg_find_class(tables, info->row, class_id, &move) ? move : 0;
    return zg_find_class(tables, info->row, class_id, &move) ||
                   zg_find_class(tables, info->predictions, class_id, &move)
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
#if ZG_HAS_ACTIONS
    return move - 1 < ZG_PLAIN_KINDS * (size_t)tables->state_count - 1;
#else
    return (void)tables, move != 0;
#endif
}

#if ZG_HAS_BYTE_LOOPS
ZG_INLINE size_t zg_plain_move(size_t target, size_t pushes, size_t pops) {
    return ZG_PLAIN_KINDS * target + 1 + pops - pushes;
}
#endif

ZG_INLINE ZG_HOT zg_action zg_action_of(const zg_stream_tables *tables, size_t move) {
    if (!zg_is_plain(tables, move))
        return tables->actions[move - ZG_PLAIN_KINDS * (size_t)tables->state_count];
    size_t kind = move % ZG_PLAIN_KINDS;
    zg_action plain;
    plain.pops = (zg_index)(kind - (kind > 0));
    plain.pushes = kind == 0;
    plain.target = (zg_index)(move / ZG_PLAIN_KINDS);
    plain.pushed = plain.effect = plain.digit = plain.digit_effect = plain.has_next = 0;
#if ZG_HAS_NODES
    plain.worth = plain.is_empty = 0;
#endif
    return plain;
}

ZG_INLINE bool zg_is_empty_call(const zg_action *action) {
#if ZG_HAS_NODES
    return action->is_empty;
#else
    return (void)action, false;
#endif
}

#if ZG_HAS_GRAPH
ZG_INLINE size_t zg_next_of_fork(const zg_stream_tables *tables, size_t move) {
    return zg_action_of(tables, move).has_next ? move + 1 : 0;
}
#endif

#if ZG_HAS_CHOICES
/* Whether its reductions have lookaheads, and so may conflict with its moves. */
ZG_INLINE bool zg_looks_ahead(const zg_stream_tables *tables, size_t state) {
#if ZG_HAS_LOOKAHEADS
    return tables->states[state].reductions >= tables->first_with_lookahead;
#else
    return (void)tables, (void)state, false;
#endif
}

ZG_INLINE size_t zg_next_reduction(const zg_stream_tables *tables, size_t reduction) {
    return tables->reductions[reduction].has_next ? reduction + 1 : 0;
}

ZG_INLINE bool zg_has_class(const zg_grammar *grammar, size_t set, uint32_t class_id) {
    return zg_set_has(grammar, grammar->stream.sets, set, class_id);
}
#endif

#if ZG_HAS_GRAPH
ZG_INLINE bool zg_reduces_on(const zg_grammar *grammar, const zg_reduction *reduction, uint32_t class_id, size_t move) {
    return reduction->lookahead ? zg_has_class(grammar, reduction->lookahead, class_id) : !move;
}
#endif
