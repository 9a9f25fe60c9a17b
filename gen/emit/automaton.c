// The parser's simple moves as code: a label for each state, and a switch for its classes. Unlike the table-driven
// zg_simple_moves it also reduces. Where it then can't go on, it goes back to before the reductions and stops.
#include "runtime/stream/automaton.h"
#include "emit/emitter.h"

typedef struct {
    Text *out;
    const zg_grammar *grammar;
    const zg_stream_tables *tables;
    bool *is_byte_class;
    Interner columns; // of the names that some state reduces
} Coder;

// What the code does in a state on a class: a move, a reduction, or with neither, stop.
typedef struct {
    uint32_t move, reduction;
} Way;

// After a reduction the bounds on the counters would have to be checked, and an effect could not be taken back.
static bool is_simple_reduction(const Coder *coder, const zg_reduction *reduction) {
    return !coder->tables->counting && !reduction->effect;
}

static Way way_on(const Coder *coder, uint32_t state, uint32_t class_id) {
    const zg_stream_tables *tables = coder->tables;
    Way way = {(uint32_t)zg_move_on(tables, state, class_id), 0};
    size_t ways = way.move != 0;
    for (uint32_t i = tables->states[state].reductions; i; i = (uint32_t)zg_next_reduction(tables, i))
        if (zg_reduces_on(coder->grammar, &tables->reductions[i], class_id, way.move)) {
            way.reduction = i;
            ways++;
        }
    zg_action action = way.move ? zg_action_of(tables, way.move) : (zg_action){0};
    bool is_simple = way.reduction ? is_simple_reduction(coder, &tables->reductions[way.reduction])
                                   : !action.has_next && !action.digit && !(action.pushes && tables->counting);
    return ways == 1 && is_simple ? way : (Way){0};
}

static void emit_shift(Coder *coder, uint32_t state, uint32_t move) {
    Text *out = coder->out;
    zg_action action = zg_action_of(coder->tables, move);
    if (move == zg_plain_move(state, 0, 0)) {
        text_printf(out, "        at = zg_pass_run(parser, %u, at + 1, end);\n        goto state_%u;\n",
                    coder->tables->run_of[state], state);
        return;
    }
    if (action.pops)
        text_printf(out, "        if (top - stack < %u)\n            break;\n", action.pops);
    else if (action.pushes)
        text_puts(out, "        if (top == stack + parser->capacity)\n            break;\n");
    if (action.effect || (coder->tables->counting && !zg_is_plain(coder->tables, move)))
        text_printf(out, "        if (!zg_parser_add(parser, %u, %u))\n            break;\n", action.effect,
                    action.target);
    if (action.pops)
        text_printf(out, "        top -= %u;\n", action.pops);
    if (action.pushes)
        text_printf(out, "        *top++ = %u;\n", action.pushed ? action.pushed : state);
    text_printf(out, "        at++;\n        goto state_%u;\n", action.target);
}

static void emit_reduction(Coder *coder, uint32_t state, uint32_t number) {
    const zg_reduction *reduction = &coder->tables->reductions[number];
    intern(&coder->columns, &reduction->column, sizeof reduction->column);
    text_printf(coder->out, "        ZG_REDUCE(%u, %u, reduced_%u);\n", state, reduction->depth, reduction->column);
}

static void emit_way(Coder *coder, uint32_t state, Way way) {
    if (way.move)
        emit_shift(coder, state, way.move);
    else if (way.reduction)
        emit_reduction(coder, state, way.reduction);
    else
        text_puts(coder->out, "        break;\n");
}

static bool is_same_way(Way a, Way b) {
    return a.move == b.move && a.reduction == b.reduction;
}

// The way on a class that no rule reads is the default, which also serves at the end of the text.
static void emit_state(Coder *coder, uint32_t state) {
    Arena scratch = {0};
    uint32_t class_count = coder->grammar->alphabet.class_count;
    Way *ways = NEW_ARRAY(&scratch, Way, class_count);
    bool has_cases = false;
    for (uint32_t class_id = 0; class_id < class_count; class_id++) {
        ways[class_id] = coder->is_byte_class[class_id] || !class_id ? way_on(coder, state, class_id) : ways[0];
        has_cases |= !is_same_way(ways[class_id], ways[0]);
    }
    text_printf(coder->out, "state_%u:\n    switch (%s) {\n", state,
                has_cases ? "at < end ? zg_the_byte_classes[*at] : 0" : "0");
    Interner done = {.arena = &scratch};
    intern(&done, &ways[0], sizeof(Way));
    for (uint32_t first = 0; first < class_count; first++) {
        if (!intern_is_new(&done, &ways[first], sizeof(Way)))
            continue;
        for (size_t class_id = first, count = 0; class_id < class_count; class_id++)
            if (is_same_way(ways[class_id], ways[first])) {
                text_printf(coder->out, "%scase %zu:", !count ? "    " : count % 10 ? " " : "\n    ", class_id);
                count++;
            }
        text_putc(coder->out, '\n');
        emit_way(coder, state, ways[first]);
    }
    text_puts(coder->out, "    default:\n");
    emit_way(coder, state, ways[0]);
    text_printf(coder->out, "    }\n    state = %u;\n    goto stop;\n", state);
    arena_free(&scratch);
}

// The entry where the name began is on top. To push that state again is to leave it there.
static void emit_after_name(Coder *coder, uint32_t column) {
    Arena scratch = {0};
    const zg_stream_tables *tables = coder->tables;
    Interner moves = {.arena = &scratch};
    Edges states = {0};
    for (uint32_t state = ZG_START_STATE; state < tables->state_count; state++) {
        uint32_t move = (uint32_t)zg_move_after(tables, state, column);
        if (zg_is_plain(tables, move))
            PUSH(&scratch, states, (Edge){intern(&moves, &move, sizeof move), state});
    }
    Graph states_of = graph_from_edges(&scratch, moves.keys.count, states);
    text_printf(coder->out, "reduced_%u:\n    switch (top[-1]) {\n", column);
    for (uint32_t i = 0; i < moves.keys.count; i++) {
        zg_action action = zg_action_of(tables, *(const uint32_t *)interned(&moves, i));
        EACH_TARGET (state, states_of, i)
            text_printf(coder->out, "    case %u:\n", *state);
        if (action.pops)
            text_printf(coder->out, "        if (top - stack <= %u)\n            goto stop;\n", action.pops);
        if (!action.pushes)
            text_printf(coder->out, "        top -= %u;\n", action.pops + 1);
        text_printf(coder->out, "        goto state_%u;\n", action.target);
    }
    text_puts(coder->out, "    default:\n        goto stop;\n    }\n");
    arena_free(&scratch);
}

static const char reduce_macro[] =
    "/* Pops all but one of the entries. The first reduction at a place notes where to go back to. */\n"
    "#define ZG_REDUCE(from, depth, label) \\\n"
    "    if (top - stack < (depth)) \\\n"
    "        break; \\\n"
    "    if (reduced_at != at) \\\n"
    "        reduced_at = at, shifted_state = (from), shifted_top = top; \\\n"
    "    top -= (depth) - 1; \\\n"
    "    goto label\n\n";

void emit_automaton_code(Emitter *emitter) {
    const zg_grammar *grammar = &emitter->recognizer->grammar;
    Text *out = emitter->out, states = {.arena = out->arena};
    Coder coder = {&states,
                   grammar,
                   &grammar->stream,
                   NEW_ARRAY(out->arena, bool, grammar->alphabet.class_count),
                   {.arena = out->arena}};
    for (size_t byte = 0; byte < 256; byte++)
        coder.is_byte_class[grammar->alphabet.of_byte[byte]] = true;
    for (uint32_t state = ZG_START_STATE; state < grammar->stream.state_count; state++)
        emit_state(&coder, state);
    for (uint32_t i = 0; i < coder.columns.keys.count; i++)
        emit_after_name(&coder, *(const uint32_t *)interned(&coder.columns, i));
    bool reduces = coder.columns.keys.count > 0;

    text_printf(out,
                "\n%s/* The automaton's moves as code. */\n"
                "ZG_INTERNAL const unsigned char *zg_simple_moves(zg_parser *parser, const unsigned char *at,\n"
                "                                                 const unsigned char *end) {\n"
                "    zg_state *stack = parser->stack, *top = stack + parser->depth;\n"
                "    size_t state = parser->now.state;\n",
                reduces ? reduce_macro : "");
    if (reduces)
        text_puts(out, "    const unsigned char *reduced_at = NULL;\n"
                       "    zg_state *shifted_top = top;\n    size_t shifted_state = state;\n");
    text_puts(out, "    (void)end;\n    switch (state) {\n");
    for (uint32_t state = ZG_START_STATE + 1; state < grammar->stream.state_count; state++)
        text_printf(out, "    case %u: goto state_%u;\n", state, state);
    text_printf(out, "    default: goto state_%u;\n    }\n", ZG_START_STATE);
    emit_runtime_text(emitter, text_string(&states));
    text_printf(
        out, "stop:\n%s    parser->now.state = state;\n    parser->depth = (size_t)(top - stack);\n    return at;\n}\n",
        reduces ? "    if (reduced_at == at)\n        state = shifted_state, top = shifted_top;\n" : "");
}
