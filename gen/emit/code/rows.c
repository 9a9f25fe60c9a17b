// A row is a stretch of states that each have one way on, as in a keyword or .{8}. Its code compares whole words, and
// moves once. Where that fails, or the text ends, the full step takes the states one by one.
#include "emit/code/coder.h"
#include "runtime/stream/automaton.h"

#include <ctype.h>

enum { LONGEST_ROW = 64, MOST_SETS_IN_A_ROW = 8, CASE_BIT = 0x20, FIRST_FOLDED = 0x40 };

typedef VEC(const RowStep *) Row;

static bool only_goes_on(const Transition *transition, uint32_t from, const Transition *model) {
    return !transition->pops && !transition->pushes && !transition->digit && transition->target != from &&
           transition->target == model->target && transition->effect == model->effect;
}

static const RowStep *row_step_of(Coder *coder, uint32_t number) {
    const Automaton *automaton = coder->automaton;
    const LrState *state = &automaton->states.items[number];
    const zg_counting *counting = coder->grammar->stream.counting;
    if (state->contested || may_end_or_go_on(automaton, state) || (counting && counting[number].loop))
        return NULL;
    RowStep step = {0};
    for (uint32_t class_id = ZG_END; class_id < automaton->columns.class_count; class_id++) {
        Transitions fork = transitions_on(automaton, state, class_id);
        step.transition = step.transition || !fork.count ? step.transition : fork.items;
        if (fork.count && (fork.count > 1 || class_id == ZG_END || coder->is_multibyte_class[class_id] ||
                           !only_goes_on(fork.items, number, step.transition)))
            return NULL;
    }
    for (size_t byte = 0; byte < BYTE_VALUES; byte++)
        step.bytes.has[byte] = transitions_on(automaton, state, coder->grammar->alphabet.of_byte[byte]).count;
    step.count = count_bytes(&step.bytes);
    step.byte = step.count ? ranges_of_bytes(coder->out->arena, &step.bytes).items[0].first : 0;
    step.is_blind = step.count == 2 && isupper((int)step.byte) && step.bytes.has[step.byte | CASE_BIT];
    step.byte |= step.is_blind ? CASE_BIT : 0;
    bool is_row = step.count && (!state->reductions.count || step.count == BYTE_VALUES);
    return is_row ? arena_copy(coder->out->arena, &step, sizeof step) : NULL;
}

static bool is_a_set(const RowStep *step) {
    return step->count > 1 && step->count < BYTE_VALUES && !step->is_blind;
}

static Row row_from(const Coder *coder, uint32_t state) {
    Row row = {0};
    size_t sets = 0;
    for (const RowStep *step;
         row.count < LONGEST_ROW && (step = coder->row_steps[state]) && (sets += is_a_set(step)) <= MOST_SETS_IN_A_ROW;
         state = step->transition->target)
        PUSH(coder->out->arena, row, step);
    return row;
}

static uint32_t end_of_row(Row row) {
    return row.items[row.count - 1]->transition->target;
}

static void need_code(Coder *coder, uint32_t state) {
    for (; !coder->has_code[state]; state = coder->row_steps[state] ? end_of_row(row_from(coder, state)) : state)
        coder->has_code[state] = true;
}

void find_rows(Coder *coder) {
    const Automaton *automaton = coder->automaton;
    coder->row_steps = NEW_ARRAY(coder->out->arena, const RowStep *, automaton->states.count);
    coder->has_code = NEW_ARRAY(coder->out->arena, bool, automaton->states.count);
    for (uint32_t state = ZG_START_STATE; state < automaton->states.count; state++)
        coder->row_steps[state] = row_step_of(coder, state);
    need_code(coder, ZG_START_STATE);
    for (uint32_t state = ZG_START_STATE; state < automaton->states.count; state++)
        EACH (transition, automaton->states.items[state].transitions)
            if (transition->column != ZG_END &&
                (!coder->row_steps[state] || transition->column >= automaton->columns.first_name))
                need_code(coder, transition->target);
    EACH (prediction, automaton->predictions)
        EACH (transition, prediction->transitions)
            need_code(coder, transition->target);
}

// How many steps from there on can be compared as one word.
static size_t word_length(Row row, size_t first, bool is_blind) {
    size_t end = first;
    for (; end < row.count; end++) {
        const RowStep *step = row.items[end];
        if (is_blind ? !step->is_blind && (step->count > 1 || step->byte >= FIRST_FOLDED) : step->count > 1)
            break;
    }
    size_t length = end - first;
    return !is_blind ? length : length >= 8 ? 8 : length >= 4 ? 4 : length >= 2 ? 2 : length;
}

// A condition that holds where the text differs from some steps, which it then passes.
static const char *difference_from(Coder *coder, Row row, size_t *index) {
    Arena *arena = coder->out->arena;
    const RowStep *step = row.items[*index];
    size_t first = *index, blind = word_length(row, first, true), exact = word_length(row, first, false);
    size_t length = blind > exact ? blind : exact;
    *index += length ? length : 1;
    if (length < 2)
        return test_of_byte(coder, arena_printf(arena, "at[%zu]", first), &step->bytes, false);
    char letters[LONGEST_ROW];
    for (size_t i = 0; i < length; i++)
        letters[i] = (char)row.items[first + i]->byte;
    Text word = {.arena = arena};
    emit_bytes_literal(&word, letters, length);
    coder->has_blind_words |= blind > exact;
    return arena_printf(arena, blind > exact ? "!zg_spells_blindly(%s, %s, %zu)" : "memcmp(%s, %s, %zu) != 0",
                        first ? arena_printf(arena, "at + %zu", first) : "at", text_string(&word), length);
}

static const char *mismatch_of(Coder *coder, Row row) {
    enum { LINE_WIDTH = 100 };
    Text condition = {.arena = coder->out->arena};
    text_printf(&condition, row.count > 1 ? "end - at < %zu" : "at == end", row.count);
    for (size_t index = 0, line = 0; index < row.count;) {
        if (row.items[index]->count == BYTE_VALUES) {
            index++;
            continue;
        }
        const char *difference = difference_from(coder, row, &index);
        bool is_full = condition.length - line > LINE_WIDTH - 40;
        line = is_full ? condition.length : line;
        text_printf(&condition, " ||%s%s", is_full ? "\n        " : " ", difference);
    }
    return text_string(&condition);
}

void emit_row(Coder *coder, uint32_t state, const char *failure) {
    const LrState *states = coder->automaton->states.items;
    Registers registers = registers_for(coder, state, failure);
    Row row = row_from(coder, state);
    bool needs_check = false;
    give_up_if(coder, mismatch_of(coder, row), failure);
    EACH (step, row) {
        needs_check |= !changes_nothing(coder, &states[state], (*step)->transition);
        add_effect_in_code(&registers, (*step)->transition->effect);
        state = (*step)->transition->target;
    }
    if (needs_check)
        require_checks(&registers,
                       checks_in_row(coder->out->arena, coder->automaton, states[state].bounds[BOUND_OF_ALL]));
    commit_registers(&registers);
    code_line(coder, row.count > 1 ? "at += %zu;" : "at++;", row.count);
    emit_goto(coder, state);
}
