/* The hot loops for bytes and code points, by the tables. Generated code has the automaton as code in their place, if
   that is not too large. */
#include "runtime/stream/simple_step.h"

#include "runtime/core/symbols.h"

/* The counting loop of the parser's state, or NULL. */
ZG_INLINE ZG_HOT const zg_loop *loop_of(const zg_parser *parser, const zg_stream_tables *tables) {
    size_t number = tables->loops ? tables->counting[parser->now.state].loop : 0;
    return number ? &tables->loops[number] : NULL;
}

/* How many of so many turns it can take before it might fail or have a competing way. */
ZG_INLINE ZG_HOT size_t sure_turns(zg_stepper stepper, const zg_loop *loop, size_t turns) {
    const zg_stream_tables *tables = &stepper.grammar->stream;
    const zg_parser *parser = stepper.parser;
    for (const zg_cap *cap = tables->caps + loop->first_cap; cap < tables->caps + loop->end_cap; cap++) {
        size_t direction = (size_t)cap->direction;
        int64_t most = tables->looks_below
                           ? zg_most_so_far(stepper.grammar, parser->now.state, parser->now.value,
                                            zg_summary_under(parser, frame_of(stepper, parser->depth)), direction)
                           : zg_in_direction(parser->now.value, direction);
        turns = zg_capped_turns(turns, cap->sign * most, cap->least, cap->stride);
    }
    return turns;
}

ZG_INLINE ZG_HOT void add_turns(zg_stepper stepper, const zg_loop *loop, size_t turns) {
    const int64_t *gain = stepper.grammar->counters.effects + loop->effect * stepper.words;
    int64_t *value = stepper.parser->now.value;
    for (size_t i = 0; i < stepper.count; i++)
        zg_add(stepper.task, value[i], gain[i] * (int64_t)turns, &value[i]);
}

ZG_INLINE ZG_HOT const unsigned char *pass_run(const uint8_t *run, const unsigned char *first, const unsigned char *at,
                                               const unsigned char *end) {
    enum { HALF_OF_A_LARGE_SET = 20 };
    if (run[ZG_RUN_HALF_COUNT] < HALF_OF_A_LARGE_SET)
        for (const unsigned char *last = end - at > ZG_SHORT_RUN ? at + ZG_SHORT_RUN : at; at < last; at++)
            if (!zg_run_has(run, *at))
                return at;
    return zg_end_of_run(run, first, at, end);
}

/* Passes a counted run such as .{n} in one go. */
ZG_INLINE ZG_HOT const unsigned char *pass_counted_run(zg_stepper stepper, const zg_loop *loop, const unsigned char *at,
                                                       const unsigned char *end) {
    size_t turns = sure_turns(stepper, loop, loop->length > 1 ? (size_t)(end - at) / loop->length : (size_t)(end - at));
    const uint8_t *run = zg_run_at(stepper.grammar, loop->run);
    if (!zg_is_full_run(run))
        turns = zg_turns_in_run(run, loop->length, turns, at, end);
    add_turns(stepper, loop, turns);
    return at + turns * loop->length;
}

/* With counters the parser's own registers are used. Plain moves and runs leave them alone. */
ZG_INLINE ZG_HOT const unsigned char *counted_moves(zg_stepper stepper, const unsigned char *at,
                                                    const unsigned char *end) {
    const zg_stream_tables *tables = &stepper.grammar->stream;
    const zg_class *class_of = stepper.grammar->alphabet.of_byte;
    zg_parser *parser = stepper.parser;
    const uintptr_t origin = parser->offset - (uintptr_t)at;
    for (const unsigned char *first = at; at < end && !stepper.task->stopped;) {
        const unsigned char *start = at;
        parser->offset = (size_t)(origin + (uintptr_t)at);
        size_t state = parser->now.state, move = zg_move_on(tables, state, class_of[*at]);
        if (move % ZG_PLAIN_KINDS == 1 && zg_is_plain(tables, move) && !zg_looks_ahead(tables, state))
            parser->now.state = move / ZG_PLAIN_KINDS;
        else if (!zg_makes_nodes(parser) &&
                 zg_take_step(stepper, zg_symbol_of(class_of[*at], *at), move, false) == ZG_MOVED)
            start++;
        else
            break;
        at++;
        const zg_loop *loop = loop_of(parser, tables);
        if (loop)
            at = pass_counted_run(stepper, loop, at, end);
        else if (parser->now.state == state && tables->run_of[state])
            at = pass_run(zg_run_at(stepper.grammar, tables->run_of[state]), first, at, end);
        zg_note_symbols(parser, (size_t)(at - start));
    }
    return at;
}

ZG_OWN_FRAME static const unsigned char *moves_with_counters(zg_parser *parser, const unsigned char *at,
                                                             const unsigned char *end) {
    zg_stepper any = zg_stepper_of(parser), one = any, two = any;
    one.count = one.words = 1;
    two.count = two.words = 2;
    return any.count == 1 && any.words == 1   ? counted_moves(one, at, end)
           : any.count == 2 && any.words == 2 ? counted_moves(two, at, end)
                                              : counted_moves(any, at, end);
}

ZG_INTERNAL const unsigned char *zg_simple_moves(zg_parser *parser, const unsigned char *at, const unsigned char *end) {
    const zg_grammar *grammar = ZG_GRAMMAR(parser->task);
    if (zg_words(grammar))
        return moves_with_counters(parser, at, end);
    const zg_stream_tables tables = grammar->stream;
    const zg_class *class_of = grammar->alphabet.of_byte;
    zg_place place = {parser->now.state, parser->depth};
    for (const unsigned char *first = at; at < end;) {
        size_t move = zg_move_on(&tables, place.state, class_of[*at]);
        if (move == zg_plain_move(place.state, 0, 0) &&
            (!zg_looks_ahead(&tables, place.state) || zg_run_has(zg_run_at(grammar, tables.run_of[place.state]), *at)))
            at = pass_run(zg_run_at(grammar, tables.run_of[place.state]), first, at + 1, end);
        else if (take_simple_step(parser, &tables, class_of[*at], move, &place))
            at++;
        else
            break;
    }
    parser->now.state = place.state;
    parser->depth = place.depth;
    return at;
}

/* A counted run in UTF-8, where a turn may take several bytes. */
static const unsigned char *pass_counted_symbols(zg_parser *parser, const zg_loop *loop, const unsigned char *at,
                                                 const unsigned char *end) {
    zg_stepper stepper = zg_stepper_of(parser);
    size_t turns = 0, size = 1;
    for (size_t most = sure_turns(stepper, loop, (size_t)(end - at)); turns < most && at < end; turns++, at += size) {
        uint32_t symbol = *at;
        size = symbol < 0x80 ? 1 : zg_decode(at, (size_t)(end - at), &symbol);
        if (!size || size == ZG_SHORT ||
            !zg_set_has(stepper.grammar, stepper.grammar->stream.loop_sets, loop->classes,
                        size == 1 ? stepper.grammar->alphabet.of_byte[symbol] : zg_class_of(parser->task, symbol)))
            break;
    }
    add_turns(stepper, loop, turns);
    zg_note_symbols(parser, turns);
    return at;
}

ZG_INTERNAL const unsigned char *zg_pass_long_symbols(zg_parser *parser, const unsigned char *at,
                                                      const unsigned char *end) {
    const zg_grammar *grammar = ZG_GRAMMAR(parser->task);
    const zg_stream_tables *tables = &grammar->stream;
    zg_place place = {parser->now.state, parser->depth};
    if (grammar->alphabet.kind == ZG_BYTES)
        return at;
    const zg_loop *loop = loop_of(parser, tables);
    if (loop && loop->classes && tables->loop_sets)
        at = pass_counted_symbols(parser, loop, at, end);
    while (at < end && *at >= 0x80) {
        uint32_t symbol;
        size_t size = zg_decode(at, (size_t)(end - at), &symbol);
        if (!size || size == ZG_SHORT)
            break;
        uint32_t class_id = zg_class_of(parser->task, symbol);
        if (!take_simple_step(parser, tables, class_id, zg_move_on(tables, place.state, class_id), &place))
            break;
        at += size;
        zg_note_symbols(parser, 1);
        const uint8_t *run = zg_run_at(grammar, tables->run_of[place.state]);
        if (run[ZG_RUN_IS_MULTIBYTE])
            at = zg_end_of_run(run, at - size, at, end);
    }
    parser->now.state = place.state;
    parser->depth = place.depth;
    return at;
}
