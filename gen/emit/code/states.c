// The code for each state, and the function around them.
#include "emit/code/coder.h"
#include "runtime/stream/automaton.h"

// With frames a push takes some code, so states with this many first steps of predicted names share it.
enum { FEWEST_SHARED_STEPS = 4 };

// Where the counters alone say whether a scope ends, the next symbol is not looked at. A wrong one stops the code
// later.
static bool ends_by_counters(const Coder *coder, const LrState *state) {
    const Automaton *automaton = coder->automaton;
    return ends_whatever_follows(automaton, state, coder->grammar->stream.has_conflicts) &&
           automaton->network->rules->names.items[state->reductions.items->name].scope;
}

static bool only_predicts(const Coder *coder, const LrState *state) {
    const Automaton *automaton = coder->automaton;
    size_t steps = 0;
    EACH (transition, state->transitions)
        if (transition->column < automaton->columns.first_name && transition->column != ZG_END)
            return false;
    EACH (transition, automaton->predictions.items[state->prediction].transitions)
        steps += transition->column < automaton->columns.first_name;
    return coder->grammar->counters.has_scopes && !state->reductions.count && steps >= FEWEST_SHARED_STEPS;
}

static void emit_jump_to_prediction(Coder *coder, uint32_t number, const LrState *state) {
    Registers registers = registers_for(coder, number, "goto stop");
    code_line(coder, "state = %u;", number);
    require_checks(&registers, checks_in_row(coder->out->arena, coder->automaton, state->bounds[BOUND_OF_CALLS]));
    summarize_push(&registers, state);
    code_line(coder, "goto prediction_%u;", state->prediction);
    intern(&coder->predictions, &state->prediction, sizeof state->prediction);
}

static void emit_prediction(Coder *coder, uint32_t prediction) {
    text_printf(coder->out, "prediction_%u: /* the first symbol of a name that `state` calls */\n", prediction);
    give_up_if(coder, "top == stack_end", "goto stop");
    emit_switch(coder, ANY_STATE, &(LrState){.prediction = prediction}, "goto stop");
}

static void emit_state(Coder *coder, uint32_t number) {
    LrState state = coder->automaton->states.items[number];
    const char *failure = arena_printf(coder->out->arena, "ZG_STOP_IN(%u)", number);
    emit_heading(coder, number);
    if (coder->chain_of[number])
        failure = "goto stop";
    emit_counted_loop(coder, number);
    if (may_end_or_go_on(coder->automaton, &state))
        give_up_if(coder, "parser->wants_prefix", failure);
    if (coder->row_steps[number]) {
        emit_row(coder, number, failure);
        return;
    }
    if (ends_by_counters(coder, &state)) {
        Guard guard = guard_of(coder->out->arena, coder->automaton, &state, (Way){state.reductions.items, NULL});
        Registers registers = registers_for(coder, number, failure);
        const char *condition = state.shifted ? guard_as_code(&registers, guard) : NULL;
        emit_way_if(coder, number, (Way){state.reductions.items, NULL}, condition, failure);
        if (!condition)
            return;
        state.reductions.count = 0;
    }
    if (only_predicts(coder, &state)) {
        emit_jump_to_prediction(coder, number, &state);
        return;
    }
    emit_run(coder, number);
    emit_switch(coder, number, &state, failure);
}

static void note_entries(Coder *coder, Transitions transitions) {
    EACH (transition, transitions) {
        bool is_name = transition->column >= coder->automaton->columns.first_name;
        (is_name ? coder->follows_name : coder->follows_symbol)[transition->target] = true;
    }
}

static Coder coder_for(Text *out, const Recognizer *recognizer) {
    Arena *arena = out->arena;
    const Automaton *automaton = recognizer->automaton;
    const Interner empty = {.arena = arena};
    Coder coder = {out,
                   automaton,
                   &recognizer->grammar,
                   .is_multibyte_class = NEW_ARRAY(arena, bool, recognizer->grammar.alphabet.class_count),
                   .follows_symbol = NEW_ARRAY(arena, bool, automaton->states.count),
                   .follows_name = NEW_ARRAY(arena, bool, automaton->states.count),
                   .columns = empty,
                   .predictions = empty,
                   .byte_sets = empty,
                   .case_tables = empty,
                   .runs = empty,
                   .may_lack_entries = recognizer->grammar.stream.has_conflicts || recognizer->engine != RECOG_STREAM,
                   .indent = 1};
    EACH (range, automaton->alphabet->ranges)
        coder.is_multibyte_class[range->class_id] |=
            recognizer->spec->input == INPUT_UTF8 && has_multibyte_symbols(range);
    coder.follows_symbol[ZG_START_STATE] = true;
    EACH (state, automaton->states)
        note_entries(&coder, state->transitions);
    EACH (prediction, automaton->predictions)
        note_entries(&coder, prediction->transitions);
    find_rows(&coder);
    find_chains(&coder);
    find_zeros(&coder);
    return coder;
}

static bool needs_offsets(const Coder *coder) {
    return coder->grammar->stream.scope_depths || coder->grammar->nodes.kinds;
}

static bool is_offset_the_position(const Coder *coder) {
    return coder->grammar->stream.sizing && coder->grammar->alphabet.kind == ZG_BYTES;
}

static bool is_labelled(const Coder *coder, uint32_t state) {
    return coder->has_code[state] && label_for(coder, state) == state;
}

static void emit_macros(Coder *coder, bool reduces) {
    Text *out = coder->out;
    if (coder->grammar->stream.sizing)
        text_puts(out, "#define ZG_POSITION ((int64_t)(origin + (uintptr_t)at))\n");
    if (needs_offsets(coder))
        text_printf(out, "#define ZG_INPUT_OFFSET ((size_t)%s)\n",
                    is_offset_the_position(coder) ? "ZG_POSITION" : "(offset_origin + (uintptr_t)at)");
    if (reduces)
        text_printf(
            out,
            "#define ZG_BEFORE_REDUCING(number) reduced_at = at, shifted_state = (number), shifted_top = top%s%s\n",
            register_copies(coder, "shifted", "count"), reporter_copies(coder, true));
}

static void emit_entry(Coder *coder) {
    Arena *arena = coder->out->arena;
    Words jumps = {0};
    for (uint32_t state = ZG_START_STATE; state < coder->automaton->states.count; state++)
        if (coder->has_code[state])
            PUSH(arena, jumps, arena_printf(arena, "case %u: goto state_%u;", state, label_for(coder, state)));
    code_line(coder, "switch (state) {");
    emit_words(coder, jumps);
    code_line(coder, "default: goto stop; /* inside a word, or past the end */");
    code_line(coder, "}");
}

static void emit_opening(Coder *coder, bool reduces) {
    text_puts(
        coder->out,
        "\n/* The automaton as code. A state is headed by its places in the rules, which ^ marks. Where the code can't "
        "go on,\n"
        "   it goes back to before that symbol's reductions, and the full step takes over. */\n"
        "ZG_OWN_FRAME ZG_INTERNAL const unsigned char *zg_simple_moves(zg_parser *parser, const unsigned char *at,\n"
        "                                                              const unsigned char *end) {\n");
    declare_chains(coder);
    code_line(coder,
              "zg_state *stack = parser->stack, *top = stack + parser->depth, *stack_end = stack + parser->capacity;");
    code_line(coder, "size_t state = parser->now.state;");
    if (coder->runs.keys.count)
        code_line(coder, "parser->first = at;");
    if (coder->has_multibyte_steps)
        code_line(coder, "zg_multibyte symbol;");
    if (reduces) {
        code_line(coder, "const unsigned char *reduced_at = NULL;");
        code_line(coder, "zg_state *shifted_top = top;");
        code_line(coder, "size_t shifted_state = state;");
    }
    if (needs_offsets(coder) && !is_offset_the_position(coder))
        code_line(coder, "ZG_MAYBE_UNUSED const uintptr_t offset_origin = parser->offset - (uintptr_t)at;");
    declare_registers(coder);
    declare_reporter(coder);
    code_line(coder, "(void)end, (void)stack_end;");
    emit_entry(coder);
}

static void emit_closing(Coder *coder, bool reduces) {
    text_puts(coder->out, "stop:\n");
    if (reduces) {
        code_line(coder, "if (reduced_at == at)");
        code_line(coder, "    state = shifted_state, top = shifted_top%s%s;",
                  register_copies(coder, "count", "shifted"), reporter_copies(coder, false));
    }
    store_registers(coder);
    store_reporter(coder);
    code_line(coder, "parser->now.state = state;");
    code_line(coder, "parser->depth = (size_t)(top - stack);");
    code_line(coder, "return at;");
    text_puts(coder->out, "}\n");
}

// What the states name is known once they are written, but must stand before them.
void emit_automaton_code(Emitter *emitter) {
    Arena scratch = {0};
    Text states = {.arena = &scratch}, runs = states, all = states;
    Coder coder = coder_for(&states, emitter->recognizer);
    coder.notes_ends = has_feature(emitter, "QUICK_ACCEPT");
    for (uint32_t state = ZG_START_STATE; state < coder.automaton->states.count; state++)
        if (is_labelled(&coder, state))
            emit_state(&coder, state);
    for (uint32_t i = 0; i < coder.predictions.keys.count; i++)
        emit_prediction(&coder, *(const uint32_t *)interned(&coder.predictions, i));
    for (uint32_t i = 0; i < coder.columns.keys.count; i++)
        emit_after_name(&coder, *(const uint32_t *)interned(&coder.columns, i));
    coder.out = &runs;
    declare_runs(&coder);

    bool reduces = coder.columns.keys.count > 0;
    coder.out = &all;
    emit_macros(&coder, reduces);
    declare_byte_sets(&coder);
    declare_case_tables(&coder);
    text_puts(&all, text_string(&runs));
    emit_opening(&coder, reduces);
    text_puts(&all, text_string(&states));
    emit_closing(&coder, reduces);

    add_feature(emitter, "RANGE_TESTS", coder.has_range_tests);
    add_feature(emitter, "BLIND_WORDS", coder.has_blind_words);
    add_feature(emitter, "SIGNED_SUMS", coder.has_signed_sums);
    add_feature(emitter, "WORDS_UNDER", coder.has_words_under);
    add_feature(emitter, "RUN_CALLS", coder.runs.keys.count > 0);
    add_feature(emitter, "BLOCK_TESTS", coder.has_blocks);
    add_feature(emitter, "MULTIBYTE_STEPS", coder.has_multibyte_steps);
    text_putc(emitter->out, '\n');
    emit_runtime_file(emitter, "stream/coded.h.in");
    emit_runtime_text(emitter, text_string(&all));
    arena_free(&scratch);
}
