/* The step that the hot loops take by the tables, where there is no code for the automaton. */
#pragma once

#include "runtime/stream/step.h"

enum { ZG_MOST_SIMPLE_CHOICES = 32 };

typedef struct {
    size_t state, depth;
} zg_place;

/* In a state with one reduction, leaves `move` if that is to be taken, and else 0. False if it is not that simple. */
ZG_INLINE ZG_HOT bool choose_simply(zg_parser *parser, const zg_reduction *reduction, uint32_t class_id, size_t *move) {
    const zg_grammar *grammar = ZG_GRAMMAR(parser->task);
    if (reduction->has_next)
        return false;
    if (!zg_has_class(grammar, reduction->lookahead, class_id))
        return *move != 0;
    if (!*move)
        return true;
    parser->has_guessed |= parser->may_guess;
    *move = zg_has_class(grammar, reduction->yields, class_id) ? *move : 0;
    return parser->may_guess && !zg_counts(grammar);
}

/* A step is simple if it has no counter to mind, and needs no more of the stack than is there. `move` is the state's
   own. Choices are counted, since they could go round. The slot above the stack is free to write, which spares a
   branch. */
ZG_INLINE ZG_HOT bool take_simple_step(zg_parser *parser, const zg_stream_tables *tables, uint32_t class_id,
                                       size_t move, zg_place *place) {
    const zg_grammar *grammar = ZG_GRAMMAR(parser->task);
    size_t state = place->state, depth = place->depth;
    for (unsigned choices = 0;; move = zg_move_on(tables, state, class_id)) {
        size_t number = tables->states[state].reductions;
        const zg_reduction *reduction = &tables->reductions[number];
        if (zg_looks_ahead(tables, state) &&
            (++choices > ZG_MOST_SIMPLE_CHOICES || !choose_simply(parser, reduction, class_id, &move)))
            return false;
        if (move)
            break;
        if (!number || zg_counts(grammar) || depth < reduction->depth || zg_makes_nodes(parser))
            return false;
        depth -= reduction->depth;
        move = zg_move_after(tables, parser->stack[depth], reduction->column);
        if (!zg_is_plain(tables, move) || depth + 1 < move % ZG_PLAIN_KINDS)
            return false;
        depth += 1 - move % ZG_PLAIN_KINDS;
        state = move / ZG_PLAIN_KINDS;
    }
    size_t kind = move % ZG_PLAIN_KINDS;
    if (!zg_is_plain(tables, move) || depth + 1 < kind || depth == parser->capacity ||
        (zg_makes_nodes(parser) && !kind))
        return false;
#if ZG_HAS_VALUES
    if (grammar->counters.has_scopes && kind != 1)
        return false;
#endif
    parser->stack[depth] = (zg_state)state;
    place->depth = depth + 1 - kind;
    place->state = move / ZG_PLAIN_KINDS;
    return true;
}
