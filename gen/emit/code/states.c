// The code for each state, and the function around them.
#include "emit/code/coder.h"
#include "runtime/stream/automaton.h"

// With frames a push takes some code, so states with this many first steps of predicted names share it.
enum { FEWEST_SHARED_STEPS = 4, LONGEST_SKIP = 64 };

void code_line(Coder *coder, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    text_printf(coder->out, "%*s%s\n", 4 * coder->indent, "", arena_vprintf(coder->out->arena, format, arguments));
    va_end(arguments);
}

void give_up_if(Coder *coder, const char *condition, const char *failure) {
    code_line(coder, "if (%s)", condition);
    code_line(coder, "    %s;", failure);
}

const Transition *step_on_any_byte(const Coder *coder, uint32_t number) {
    const LrState *state = &coder->automaton->states.items[number];
    const zg_counting *counting = coder->grammar->stream.counting;
    const Transition *step = NULL;
    for (size_t byte = 0; byte <= UINT8_MAX; byte++) {
        Transitions fork = transitions_on(coder->automaton, state, coder->grammar->alphabet.of_byte[byte]);
        const Transition *only = fork.items;
        if (fork.count != 1 || only->pops || only->pushes || only->digit || only->target == number ||
            (step && (only->target != step->target || only->effect != step->effect)))
            return NULL;
        step = only;
    }
    return state->contested || may_end_or_go_on(coder->automaton, state) || (counting && counting[number].loop) ? NULL
                                                                                                                : step;
}

// A row of such states, as for .{8}, is one addition. Near the end of the text the full step takes them one by one.
static bool emit_skip(Coder *coder, uint32_t number, const char *failure) {
    Arena *arena = coder->out->arena;
    const LrState *states = coder->automaton->states.items;
    Registers registers = registers_for(coder, number, failure);
    const Transition *steps[LONGEST_SKIP];
    uint32_t count = 0, target = number;
    bool needs_check = false;
    while (count < LONGEST_SKIP && (steps[count] = step_on_any_byte(coder, target))) {
        needs_check |= !changes_nothing(coder, &states[target], steps[count]);
        target = steps[count++]->target;
    }
    if (!count)
        return false;
    give_up_if(coder, arena_printf(arena, "end - at < %u", count), failure);
    for (uint32_t i = 0; i < count; i++)
        add_effect_in_code(&registers, steps[i]->effect);
    if (needs_check)
        require_checks(&registers, checks_in_row(arena, coder->automaton, states[target].bounds[BOUND_OF_ALL]));
    commit_registers(&registers);
    code_line(coder, "at += %u;", count);
    emit_goto(coder, target);
    return true;
}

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
    text_printf(coder->out, "prediction_%u:\n", prediction);
    give_up_if(coder, "top == stack_end", "goto stop");
    emit_switch(coder, ANY_STATE, &(LrState){.prediction = prediction});
    code_line(coder, "goto stop;");
}

static void emit_state(Coder *coder, uint32_t number) {
    LrState state = coder->automaton->states.items[number];
    const char *failure = arena_printf(coder->out->arena, "ZG_STOP_IN(%u)", number);
    text_printf(coder->out, "state_%u:\n", number);
    if (coder->chain_of[number])
        failure = "goto stop";
    emit_counted_loop(coder, number);
    if (may_end_or_go_on(coder->automaton, &state))
        give_up_if(coder, "parser->wants_prefix", failure);
    if (emit_skip(coder, number, failure))
        return;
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
    emit_switch(coder, number, &state);
    code_line(coder, "%s;", failure);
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
    Coder coder = {out,
                   automaton,
                   &recognizer->grammar,
                   NEW_ARRAY(arena, bool, recognizer->grammar.alphabet.class_count),
                   NEW_ARRAY(arena, bool, automaton->states.count),
                   NEW_ARRAY(arena, bool, automaton->states.count),
                   {.arena = arena},
                   {.arena = arena},
                   {.arena = arena},
                   .may_lack_entries = recognizer->grammar.stream.has_conflicts || recognizer->engine != RECOG_STREAM,
                   .indent = 1};
    for (size_t byte = 0; byte <= UINT8_MAX; byte++)
        coder.is_byte_class[recognizer->grammar.alphabet.of_byte[byte]] = true;
    coder.follows_symbol[ZG_START_STATE] = true;
    EACH (state, automaton->states)
        note_entries(&coder, state->transitions);
    EACH (prediction, automaton->predictions)
        note_entries(&coder, prediction->transitions);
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

static void emit_opening(Coder *coder, bool reduces) {
    Text *out = coder->out;
    text_puts(out, "\n#define ZG_STOP_IN(number) do { state = (number); goto stop; } while (0)\n");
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
    text_puts(
        out,
        "\n/* The automaton as code. Where it can't go on, it goes back to before that symbol's reductions. */\n"
        "ZG_OWN_FRAME ZG_INTERNAL const unsigned char *zg_simple_moves(zg_parser *parser, const unsigned char *at,\n"
        "                                                              const unsigned char *end) {\n");
    declare_byte_tables(coder);
    declare_chains(coder);
    code_line(coder,
              "zg_state *stack = parser->stack, *top = stack + parser->depth, *stack_end = stack + parser->capacity;");
    code_line(coder, "size_t state = parser->now.state;");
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
    code_line(coder, "switch (state) {");
    for (uint32_t state = ZG_START_STATE + 1; state < coder->automaton->states.count; state++)
        code_line(coder, "case %u: goto state_%u;", state, label_for(coder, state));
    code_line(coder, "default: goto state_%u;", ZG_START_STATE);
    code_line(coder, "}");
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

void emit_automaton_code(Emitter *emitter) {
    Arena scratch = {0};
    Text states = {.arena = &scratch}, function = states;
    Coder coder = coder_for(&states, emitter->recognizer);
    for (uint32_t state = ZG_START_STATE; state < coder.automaton->states.count; state++)
        if (label_for(&coder, state) == state)
            emit_state(&coder, state);
    for (uint32_t i = 0; i < coder.predictions.keys.count; i++)
        emit_prediction(&coder, *(const uint32_t *)interned(&coder.predictions, i));
    for (uint32_t i = 0; i < coder.columns.keys.count; i++)
        emit_after_name(&coder, *(const uint32_t *)interned(&coder.columns, i));
    coder.out = &function;
    emit_opening(&coder, coder.columns.keys.count > 0);
    text_append(&function, text_string(&states), states.length);
    emit_closing(&coder, coder.columns.keys.count > 0);
    emit_runtime_text(emitter, text_string(&function));
    arena_free(&scratch);
}
