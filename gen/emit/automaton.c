// The stream engine's hot loop as code: a label for each state and a switch for its moves.
// It does what the table-driven zg_automaton_bytes does.
#include "emit/emitter.h"

typedef struct {
    Text *out;
    const zg_stream_tables *tables;
    size_t class_count;
    bool *is_byte_class;
    bool returns; // some state pops, and so needs the label to resume at
} Coder;

static void emit_action(Coder *coder, const zg_action *action) {
    Text *out = coder->out;
    if (action->kind == ZG_RETURN) {
        text_puts(out, "        state = *--top;\n        goto resume;\n");
        coder->returns = true;
        return;
    }
    if (action->kind == ZG_MERGE) {
        text_puts(out, "        switch (top[-1]) {\n");
        for (const zg_merge *merge = &coder->tables->merges[action->target]; merge->popped; merge++)
            text_printf(out, "        case %u: top--; goto state_%u;\n", merge->popped, merge->target);
        text_puts(out, "        default: break;\n        }\n        break;\n");
        return;
    }
    if (action->kind == ZG_PUSH)
        text_puts(out, "        if (top == automaton->stack_end)\n            break;\n");
    if (action->effect)
        text_printf(out, "        if (!zg_automaton_add(automaton, %u))\n            break;\n", action->effect);
    if (action->kind == ZG_PUSH)
        text_printf(out, "        *top++ = %u;\n", action->pushed);
    text_printf(out, "        at++;\n        goto state_%u;\n", action->target);
}

static void emit_move(Coder *coder, uint32_t state, zg_move move) {
    const zg_stream_tables *tables = coder->tables;
    if (move >= tables->state_count)
        emit_action(coder, &tables->actions[move - tables->state_count]);
    else if (move == state)
        text_printf(coder->out, "        at = zg_pass_run(automaton, %u, at + 1, end);\n        goto state_%u;\n",
                    state, state);
    else
        text_printf(coder->out, "        at++;\n        goto state_%u;\n", move);
}

static bool is_coded(const Coder *coder, const zg_move *row, size_t class_id) {
    const zg_stream_tables *tables = coder->tables;
    zg_move move = row[class_id];
    return move && coder->is_byte_class[class_id] &&
           (move < tables->state_count || tables->actions[move - tables->state_count].kind != ZG_LEAVE);
}

static void emit_state(Coder *coder, uint32_t state) {
    const zg_move *row = coder->tables->moves + state * coder->class_count;
    text_printf(coder->out, "state_%u:\n    switch (at < end ? zg_the_byte_classes[*at] : 0) {\n", state);
    Arena scratch = {0};
    Interner done = {.arena = &scratch};
    for (size_t first = 0; first < coder->class_count; first++) {
        if (!is_coded(coder, row, first) || !intern_is_new(&done, &row[first], sizeof *row))
            continue;
        for (size_t class_id = first, count = 0; class_id < coder->class_count; class_id++)
            if (row[class_id] == row[first] && coder->is_byte_class[class_id]) {
                text_printf(coder->out, "%scase %zu:", !count ? "    " : count % 10 ? " " : "\n    ", class_id);
                count++;
            }
        text_putc(coder->out, '\n');
        emit_move(coder, state, row[first]);
    }
    text_printf(coder->out, "    default:\n        break;\n    }\n    state = %u;\n    goto stop;\n", state);
    arena_free(&scratch);
}

void emit_automaton_code(Emitter *emitter) {
    const zg_grammar *grammar = &emitter->recognizer->grammar;
    Text *out = emitter->out, states = {.arena = out->arena};
    Coder coder = {&states, &grammar->stream, grammar->alphabet.class_count,
                   NEW_ARRAY(out->arena, bool, grammar->alphabet.class_count), false};
    for (size_t byte = 0; byte < 256; byte++)
        coder.is_byte_class[grammar->alphabet.of_byte[byte]] = true;
    for (uint32_t state = 0; state < grammar->stream.state_count; state++)
        emit_state(&coder, state);

    text_puts(out,
              "\n/* The automaton's moves as code. */\n"
              "ZG_INTERNAL const unsigned char *zg_automaton_bytes(zg_automaton *automaton, const unsigned char *at,\n"
              "                                                    const unsigned char *end) {\n"
              "    zg_move state = automaton->state, *top = automaton->top;\n");
    text_printf(out, "%s    switch (state) {\n", coder.returns ? "resume:\n" : "");
    for (uint32_t state = 1; state < grammar->stream.state_count; state++)
        text_printf(out, "    case %u: goto state_%u;\n", state, state);
    text_puts(out, "    default: goto state_0;\n    }\n");
    emit_runtime_text(emitter, text_string(&states));
    text_puts(out, "stop:\n    automaton->state = state;\n    automaton->top = top;\n    return at;\n}\n");
}
