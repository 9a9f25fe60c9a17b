// The counters' part in each step of the emitted code.
#include "emit/code/coder.h"
#include "runtime/stream/parser.h"

#include <inttypes.h>
#include <string.h>

static const char *number_text(Arena *arena, int64_t number) {
    return arena_printf(arena, number > INT16_MAX || number < -INT16_MAX ? "INT64_C(%" PRId64 ")" : "%" PRId64, number);
}

static const char *times(Arena *arena, const char *factor, int64_t number) {
    if (number == -1)
        return *factor == '-' ? factor + 1 : arena_printf(arena, "-%s", factor);
    return number == 1 ? factor : arena_printf(arena, "%s * %s", factor, number_text(arena, number));
}

static Arena *arena_of(const Registers *registers) {
    return registers->coder->out->arena;
}

static const zg_counters *counters_of(const Registers *registers) {
    return &registers->coder->grammar->counters;
}

Registers registers_for(Coder *coder, uint32_t state, const char *failure) {
    size_t words = zg_words_before_bits(coder->grammar);
    Registers registers = {coder, failure, NEW_ARRAY(coder->out->arena, const char *, words), NULL, 0};
    for (size_t i = 0; i < words; i++)
        registers.values[i] = is_zero_in(coder, state, i) ? "0" : arena_printf(coder->out->arena, "count_%zu", i);
    return registers;
}

// A lone comparison is turned round. No operand has a comparison in it.
static const char *negation_of(Arena *arena, const char *condition) {
    static const char *const opposites[][2] = {{" == ", " != "}, {" != ", " == "}, {" <= ", " > "},
                                               {" >= ", " < "},  {" < ", " >= "},  {" > ", " <= "}};
    for (size_t i = 0; !strstr(condition, "&&") && i < LENGTH_OF(opposites); i++) {
        const char *relation = strstr(condition, opposites[i][0]);
        if (relation)
            return arena_printf(arena, "%.*s%s%s", (int)(relation - condition), condition, opposites[i][1],
                                relation + strlen(opposites[i][0]));
    }
    return arena_printf(arena, "!(%s)", condition);
}

static void require(Registers *registers, const char *condition) {
    const char *known = registers->coder->tested;
    if (strcmp(condition, "0 == 0") != 0 && (!known || strcmp(condition, known) != 0))
        give_up_if(registers->coder, negation_of(arena_of(registers), condition), registers->failure);
}

static const char *in_direction(const Registers *registers, size_t direction) {
    return times(arena_of(registers), registers->values[direction / 2], direction % 2 ? -1 : 1);
}

// A word of the summary of the stack, as that will be once the step is done.
static const char *summary_word(const Registers *registers, size_t word, const char *otherwise) {
    size_t dropped = registers->pops * zg_entry_words(registers->coder->grammar);
    if (registers->left_behind)
        return arena_printf(arena_of(registers), "summary_%zu", word);
    registers->coder->has_words_under = true;
    return arena_printf(arena_of(registers), "zg_word_under(parser, frame%s, %zu, %s)",
                        dropped ? arena_printf(arena_of(registers), " - %zu", dropped) : "", word, otherwise);
}

// Without forks, an item of any name but the root has a frame under it.
static const char *limit_under(const Registers *registers, const LrState *state) {
    const Coder *coder = registers->coder;
    const Network *network = coder->automaton->network;
    bool has_frame = false;
    EACH (item, state->items)
        has_frame |= network->positions.items[item->position].name != network->rules->root;
    if (!has_frame || coder->grammar->stream.has_conflicts || registers->left_behind)
        return summary_word(registers, zg_limit_word(coder->grammar), "ZG_NO_LIMIT");
    return arena_printf(arena_of(registers), "frame[-%zu]", registers->pops * zg_entry_words(coder->grammar) + 2);
}

static bool is_on_top_alone(const Registers *registers, const Check *check) {
    return is_exact(registers->coder->automaton, check, registers->coder->grammar->stream.has_conflicts);
}

static const char *most_so_far(const Registers *registers, const char *own, const Check *check) {
    if (is_on_top_alone(registers, check))
        return own;
    return arena_printf(arena_of(registers), "zg_most_with(%s, %s, %s)", own,
                        summary_word(registers, check->direction, "0"), check->bound.opens ? "true" : "false");
}

static bool fix_one_value(const Registers *registers, const Check *lower, const Check *upper) {
    return lower->direction % 2 == 0 && upper->direction == lower->direction + 1 &&
           lower->bound.least == -upper->bound.least && is_on_top_alone(registers, lower) &&
           is_on_top_alone(registers, upper);
}

const char *guard_as_code(const Registers *registers, Guard guard) {
    Text code = {.arena = arena_of(registers)};
    if (guards_exclude(registers->coder->automaton, guard, guard, registers->coder->grammar->stream.has_conflicts))
        return "false"; // clang would warn of the comparisons
    EACH (check, guard) {
        text_puts(&code, code.length ? " && " : "");
        if (check + 1 < guard.items + guard.count && fix_one_value(registers, check, check + 1)) {
            text_printf(&code, "%s == %s", registers->values[check->direction / 2],
                        number_text(code.arena, check->bound.least));
            check++;
        } else if (check->direction % 2 && is_on_top_alone(registers, check))
            text_printf(&code, "%s <= %s", registers->values[check->direction / 2],
                        number_text(code.arena, -check->bound.least));
        else
            text_printf(&code, "%s >= %s", most_so_far(registers, in_direction(registers, check->direction), check),
                        number_text(code.arena, check->bound.least));
    }
    return code.length ? text_string(&code) : NULL;
}

static bool is_zero(const Registers *registers, size_t counter) {
    return !strcmp(registers->values[counter], "0");
}

void require_checks(Registers *registers, Guard checks) {
    Guard open = {0};
    EACH (check, checks)
        if (!is_zero(registers, check->direction / 2) || !is_on_top_alone(registers, check) || check->bound.least > 0)
            PUSH(arena_of(registers), open, *check);
    if (open.count)
        require(registers, guard_as_code(registers, open));
}

static const char *copy_for(const Registers *registers, size_t word) {
    return arena_printf(arena_of(registers), "%s_%zu", registers->left_behind ? "inner" : "next", word);
}

// The sign is that of the amount, or 0 if that is not known.
static void add_to(Registers *registers, size_t counter, const char *amount, int64_t sign) {
    const char *copy = copy_for(registers, counter), *check = sign > 0 ? "rise" : sign < 0 ? "fall" : "sum";
    registers->coder->has_signed_sums |= sign && !is_zero(registers, counter);
    if (is_zero(registers, counter))
        code_line(registers->coder, "%s = %s;", copy, amount);
    else
        give_up_if(registers->coder,
                   arena_printf(arena_of(registers), "!zg_%s_fits(%s, %s, &%s)", check, registers->values[counter],
                                amount, copy),
                   registers->failure);
    registers->values[counter] = copy;
}

// The factor is not negative.
static void add_multiple(Registers *registers, uint32_t effect, const char *factor, size_t except) {
    const int64_t *unit = zg_effect(registers->coder->grammar, effect);
    for (size_t i = 0; i < counters_of(registers)->count; i++)
        if (unit[i] && i != except)
            add_to(registers, i, times(arena_of(registers), factor, unit[i]), unit[i]);
}

void note_what_name_leaves(Registers *registers, uint32_t name) {
    const Automaton *automaton = registers->coder->automaton;
    const zg_counters *counters = counters_of(registers);
    uint32_t start = automaton->network->start_of[name];
    for (size_t i = 0; i < counters->count; i++)
        if (counters->scope[i] &&
            (counters->scope[i] == automaton->network->rules->names.items[name].scope ||
             (automaton->ahead && !automaton->ahead[2 * i][start] && !automaton->ahead[2 * i + 1][start])))
            registers->values[i] = "0";
}

void pop_frames(Registers *registers, uint32_t count) {
    const zg_counters *counters = counters_of(registers);
    for (; count; count--) {
        size_t first = ++registers->pops * zg_entry_words(registers->coder->grammar);
        for (size_t i = 0; i < counters->count; i++)
            if (counters->scope[i])
                add_to(registers, i, arena_printf(arena_of(registers), "frame[-%zu]", first - i), 0);
    }
}

// As zg_summarize.
void summarize_push(Registers *registers, const LrState *pushed) {
    Coder *coder = registers->coder;
    Arena *arena = arena_of(registers);
    const zg_grammar *grammar = coder->grammar;
    size_t word = 0;
    for (; grammar->counters.has_scopes && word < zg_limit_word(grammar); word++) {
        Check check = {word, bound_in(coder->automaton, pushed, BOUND_OF_ALL, word)};
        const char *own = grammar->counters.scope[word / 2] ? in_direction(registers, word) : "0";
        code_line(coder, "summary_%zu = %s;", word, most_so_far(registers, own, &check));
    }
    if (!grammar->stream.sizing)
        return;
    code_line(coder, "start = %s;", pushed->sizing.keeps_start ? "ZG_POSITION" : "0");
    const char *limit = limit_under(registers, pushed);
    if (pushed->sizing.limit_direction) {
        const char *longest = in_direction(registers, (size_t)pushed->sizing.limit_direction - 1);
        if (pushed->sizing.limit_slack)
            longest =
                arena_printf(arena, "zg_bound_sum(%s, %s)", longest, number_text(arena, pushed->sizing.limit_slack));
        limit = arena_printf(arena, "zg_tighter_limit(%s, start, %s)", limit, longest);
    }
    code_line(coder, "summary_%zu = %s;", word, limit);
}

void begin_frame(Registers *registers) {
    const zg_counters *counters = counters_of(registers);
    if (!counters->has_scopes)
        return;
    registers->left_behind = NEW_ARRAY(arena_of(registers), const char *, counters->count);
    for (size_t i = 0; i < counters->count; i++) {
        registers->left_behind[i] = counters->scope[i] ? registers->values[i] : "0";
        registers->values[i] = counters->scope[i] ? "0" : registers->values[i];
    }
}

void add_effect_in_code(Registers *registers, uint32_t effect) {
    const zg_counters *counters = counters_of(registers);
    const int64_t *amounts = zg_effect(registers->coder->grammar, effect);
    size_t word = 0;
    for (; word < counters->count; word++)
        if (amounts[word])
            add_to(registers, word, number_text(arena_of(registers), amounts[word]), amounts[word]);
    if (counters->has_periods && amounts[word]) {
        code_line(registers->coder, "%s = %s | zg_effect(&zg_tables, %u)[%zu];", copy_for(registers, word),
                  registers->values[word], effect, word);
        registers->values[word] = copy_for(registers, word);
    }
}

// As zg_growth and add_action.
void add_growth(Registers *registers, const Transition *transition) {
    Coder *coder = registers->coder;
    uint32_t digit = transition->digit;
    const char *symbol = coder->is_in_multibyte_case ? "symbol.code" : "*at";
    if (transition->column >= coder->automaton->columns.first_name)
        code_line(coder, "growth = ZG_POSITION - frame[-1];");
    else if (digit == ZG_OFFSET_DIGIT)
        code_line(coder, "growth = %s;", symbol);
    else if (digit > ZG_OFFSET_DIGIT)
        code_line(coder, "growth = %s - %u;", symbol, digit - ZG_OFFSET_DIGIT);
    else if (digit == ZG_FIRST_DIGIT)
        code_line(coder, "growth = zg_digit_value(*at);");
    else
        code_line(coder, "growth = field * %u + %s;", digit - 1, digit > 10 ? "zg_digit_value(*at)" : "(*at - '0')");
    add_multiple(registers, transition->digit_effect, "growth", SIZE_MAX);
}

// As zg_claim_fits.
void require_claim(Registers *registers, const LrState *target) {
    Arena *arena = arena_of(registers);
    if (target->sizing.claim_direction)
        give_up_if(registers->coder,
                   arena_printf(arena, "%s < %s + ZG_POSITION - %s",
                                in_direction(registers, (size_t)target->sizing.claim_direction - 1),
                                number_text(arena, target->sizing.claim_least + 1), limit_under(registers, target)),
                   registers->failure);
}

static bool is_on_one_counter(const zg_counters *counters, const zg_test *test) {
    return test->end_term - test->first_term == 1 && counters->terms[test->first_term].coefficient == 1;
}

static void require_test(Registers *registers, const zg_test *test) {
    static const char *const relations[] = {[ZG_EQUAL] = "==",   [ZG_UNEQUAL] = "!=", [ZG_LESS] = "<",
                                            [ZG_AT_MOST] = "<=", [ZG_GREATER] = ">",  [ZG_AT_LEAST] = ">="};
    Arena *arena = arena_of(registers);
    const char *value = registers->values[counters_of(registers)->terms[test->first_term].variable];
    if (test->divisor)
        value = arena_printf(arena, "zg_remainder(%s, %s)", value, number_text(arena, test->divisor));
    require(registers,
            arena_printf(arena, "%s %s %s", value, relations[test->relation], number_text(arena, test->bound)));
}

// A condition on a sum is left to the runtime, with the parser's own value as scratch space.
void leave_scope_in_code(Registers *registers, uint32_t clause) {
    const zg_counters *counters = counters_of(registers);
    const zg_test *first = counters->tests + counters->clauses[clause].first_test;
    const zg_test *end = counters->tests + counters->clauses[clause].end_test;
    bool is_simple = true;
    for (const zg_test *test = first; test < end; test++)
        is_simple &= is_on_one_counter(counters, test);
    for (const zg_test *test = first; is_simple && test < end; test++)
        require_test(registers, test);
    for (size_t i = 0; i < counters->count; i++) {
        if (counters->scope[i] != clause)
            continue;
        if (!is_simple)
            code_line(registers->coder, "parser->now.value[%zu] = %s;", i, registers->values[i]);
        registers->values[i] = "0";
    }
    if (!is_simple)
        require(registers,
                arena_printf(arena_of(registers), "zg_leave_scope(parser->task, %u, parser->now.value)", clause));
}

void commit_registers(Registers *registers) {
    Coder *coder = registers->coder;
    const zg_grammar *grammar = coder->grammar;
    size_t words = zg_entry_words(grammar);
    if (registers->pops && words)
        code_line(coder, "frame -= %zu;", registers->pops * words);
    for (size_t i = 0; registers->left_behind && i < words; i++) {
        if (i < grammar->counters.count)
            code_line(coder, "*frame++ = %s;", registers->left_behind[i]);
        else if (i < zg_first_summary_word(grammar))
            code_line(coder, "*frame++ = (int64_t)ZG_INPUT_OFFSET;");
        else if (i < zg_start_word(grammar))
            code_line(coder, "*frame++ = summary_%zu;", i - zg_first_summary_word(grammar));
        else
            code_line(coder, "*frame++ = start;");
    }
    coder->tested = NULL;
    for (size_t i = 0; i < zg_words_before_bits(grammar); i++)
        if (strncmp(registers->values[i], "count_", strlen("count_")) != 0)
            code_line(coder, "count_%zu = %s;", i, registers->values[i]);
}

// Returns whether the check is on the top value alone.
static bool emit_cap(const Registers *registers, uint32_t state, const zg_cap *cap) {
    Coder *coder = registers->coder;
    Arena *arena = arena_of(registers);
    size_t direction = (size_t)cap->direction;
    Check check = {direction,
                   bound_in(coder->automaton, &coder->automaton->states.items[state], BOUND_OF_ALL, direction)};
    const char *most = most_so_far(registers, in_direction(registers, direction), &check);
    code_line(coder, "turns = zg_capped_turns(turns, %s, %s, %s);", times(arena, most, cap->sign),
              number_text(arena, cap->least), number_text(arena, cap->stride));
    return is_on_top_alone(registers, &check);
}

// A prefix could end after any turn from where another way opens.
static void cap_turns_for_prefix(const Registers *registers, uint32_t state) {
    Coder *coder = registers->coder;
    const zg_cap *cap = &coder->automaton->network->rules->recognizer->exit_caps[state];
    code_line(coder, "if (parser->wants_prefix)");
    coder->indent++;
    if (cap->stride)
        emit_cap(registers, state, cap);
    else
        code_line(coder, "turns = 0;");
    coder->indent--;
}

// As pass_counted_run.
void emit_counted_loop(Coder *coder, uint32_t state) {
    const zg_stream_tables *tables = &coder->grammar->stream;
    if (!tables->counting || !tables->counting[state].loop)
        return;
    const zg_loop *loop = &tables->loops[tables->counting[state].loop];
    Arena *arena = coder->out->arena;
    Registers registers = registers_for(coder, state, arena_printf(arena, "ZG_STOP_IN(%u)", state));
    const int64_t *gains = zg_effect(coder->grammar, loop->effect);
    size_t capped = SIZE_MAX; // a counter that the turns take no further than its bound
    if (loop->length > 1)
        code_line(coder, "turns = (size_t)(end - at) / %u;", loop->length);
    else
        code_line(coder, "turns = (size_t)(end - at);");
    for (const zg_cap *cap = tables->caps + loop->first_cap; cap < tables->caps + loop->end_cap; cap++)
        if (emit_cap(&registers, state, cap) && cap->sign > 0)
            capped = (size_t)cap->direction / 2;
    if (may_end_or_go_on(coder->automaton, &coder->automaton->states.items[state]))
        cap_turns_for_prefix(&registers, state);
    if (!zg_is_full_run(zg_run_at(coder->grammar, loop->run)))
        code_line(coder, "turns = zg_turns_in_run(zg_run_at(&zg_tables, %u), %u, turns, at, end);", loop->run,
                  loop->length);
    add_multiple(&registers, loop->effect, "(int64_t)turns", capped);
    commit_registers(&registers);
    if (capped != SIZE_MAX)
        code_line(coder, "count_%zu %c= %s;", capped, gains[capped] < 0 ? '-' : '+',
                  times(arena, "(int64_t)turns", imaxabs(gains[capped])));
    code_line(coder, "at += %s;", times(arena, "turns", loop->length));
}

const char *register_copies(const Coder *coder, const char *to, const char *from) {
    Text copies = {.arena = coder->out->arena};
    for (size_t i = 0; i < zg_words_before_bits(coder->grammar); i++)
        text_printf(&copies, ", %s_%zu = %s_%zu", to, i, from, i);
    return text_string(&copies);
}

static const char *meaning_of_word(const Coder *coder, size_t word) {
    const Recognizer *recognizer = coder->automaton->network->rules->recognizer;
    if (word >= recognizer->carried.count)
        return word < coder->grammar->counters.count ? "the turns of a long repeat" : "the periods that were met";
    Text names = {.arena = coder->out->arena};
    for (size_t i = 0; i < recognizer->spec->counters.count; i++)
        EACH (term, recognizer->counters.image[i])
            if (term->counter == recognizer->carried.items[word])
                text_printf(&names, "%s%s", names.length ? " and " : "counts ",
                            recognizer->spec->counters.items[i].name);
    return text_string(&names);
}

// The compiler drops those that no state uses.
void declare_registers(Coder *coder) {
    const zg_grammar *grammar = coder->grammar;
    if (!zg_words(grammar) && !grammar->nodes.has_numbers)
        return;
    if (grammar->stream.sizing)
        code_line(coder, "uint64_t origin = (uint64_t)parser->now.position - (uintptr_t)at;");
    code_line(coder, "ZG_MAYBE_UNUSED int64_t *frame = zg_frame_at(parser, parser->depth);");
    code_line(coder, "ZG_MAYBE_UNUSED int64_t field = parser->now.field, growth = 0, start = 0;");
    code_line(coder, "ZG_MAYBE_UNUSED size_t turns = 0;");
    for (size_t i = 0; i < zg_words_before_bits(grammar); i++) {
        code_line(coder, "%s", as_comment(coder->out->arena, meaning_of_word(coder, i)));
        code_line(
            coder,
            "ZG_MAYBE_UNUSED int64_t count_%zu = parser->now.value[%zu], next_%zu = 0, inner_%zu = 0, shifted_%zu = 0;",
            i, i, i, i, i);
    }
    for (size_t i = 0; i < zg_summary_words(grammar); i++)
        code_line(coder, "ZG_MAYBE_UNUSED int64_t summary_%zu = 0;", i);
}

void store_registers(Coder *coder) {
    if (!zg_words(coder->grammar) && !coder->grammar->nodes.has_numbers)
        return;
    if (coder->grammar->stream.sizing)
        code_line(coder, "parser->now.position = ZG_POSITION;");
    code_line(coder, "parser->now.field = field;");
    for (size_t i = 0; i < zg_words_before_bits(coder->grammar); i++)
        code_line(coder, "parser->now.value[%zu] = count_%zu;", i, i);
}
