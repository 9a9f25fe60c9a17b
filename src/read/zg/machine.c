// The moves of a .zg machine, and its %pattern.
#include "read/zg/zg.h"

#include "base/limits.h"
#include "read/finish.h"
#include "read/suggest.h"
#include "syntax/spelling.h"

#include <string.h>

void zg_pattern(ZgReader *zg, Span span, Span brackets) {
    if (!zg_note_directive(zg, DIRECTIVE_PATTERN, span))
        return;
    const char *pattern = text_string(&zg->brackets);
    int depth = 0;
    for (const char *bracket = pattern; *bracket && depth >= 0; bracket++)
        depth += *bracket == '[' ? 1 : -1;
    if (depth)
        report_error(zg->reader->job, brackets, "the brackets of the pattern are not balanced");
    if (zg->brackets.length > LIMIT_TAPES)
        report_error(zg->reader->job, brackets, "the pattern is past the limit of %d tapes", LIMIT_TAPES);
    zg->machine->pattern = arena_copy(zg->reader->arena, pattern, zg->brackets.length);
}

static uint32_t state_index(ZgReader *zg, Word name) {
    uint32_t index = intern(&zg->state_ids, name.text, strlen(name.text));
    if (index == zg->machine->states.count)
        PUSH(zg->reader->arena, zg->machine->states, (State){name.text, name.span, false});
    return index;
}

void zg_begin_move(ZgReader *zg, Word from, Word to) {
    zg->move = (Move){.from = state_index(zg, from)};
    zg->move.to = state_index(zg, to);
    zg->move_has_reading = zg->move_has_direction = false;
}

static bool is_two_way(const ZgReader *zg) {
    return zg->machine->head_reversals.count > 0;
}

static void refuse_second(ZgReader *zg, Span span, bool has_one, const char *what) {
    if (has_one)
        report_error(zg->reader->job, span, "a move has at most one %s", what);
}

static void begin_reading(ZgReader *zg, Span span) {
    refuse_second(zg, span, zg->move_has_reading, "clause that reads");
    zg->move_has_reading = true;
}

void zg_read_clause(ZgReader *zg, const Expr *terminal, bool is_first) {
    if (is_first)
        begin_reading(zg, terminal->span);
    if (terminal->kind != EXPR_TERMINAL)
        return;
    if (!zg->move.reads.count) {
        zg->move.reads = terminal->terminal;
        return;
    }
    // Copying would leave behind a set of tokens that is still to be filled in.
    if (zg->reader->spec->input == INPUT_TOKENS && zg->open_sets.count &&
        (zg->open_sets.items[zg->open_sets.count - 1] == terminal->terminal.items ||
         zg->open_sets.items[zg->open_sets.count - 1] == zg->move.reads.items))
        report_error(zg->reader->job, terminal->span, "a move that reads '.' or [^...] can read no other token");
    EACH (set, terminal->terminal)
        PUSH(zg->reader->arena, zg->move.reads, *set);
}

void zg_tape_clause(ZgReader *zg, Span span, Words words) {
    Job *job = zg->reader->job;
    if (words.count != 2 || !is_keyword(words.items[0], "on") || digit_value(*span_text(words.items[1].span)) >= 10) {
        report_error(job, span, "expected ',' before the next clause%s", zg->machine->pattern ? ", or 'on TAPE'" : "");
        zg->move.tape = 1;
        return;
    }
    int64_t tape = zg_number(zg, words.items[1].span);
    if (!zg->machine->pattern)
        report_error(job, span, "'on' needs %%pattern");
    else if (tape < 1 || (uint64_t)tape > zg->brackets.length)
        report_error(job, words.items[1].span, "the pattern has tapes 1 to %zu", zg->brackets.length);
    zg->move.tape = tape ? (uint32_t)tape : 1;
}

void zg_marker_clause(ZgReader *zg, Span span) {
    begin_reading(zg, span);
    zg->move.marker = span_text(span)[1] == 'b' ? MARKER_BEGIN : MARKER_END;
    if (!is_two_way(zg))
        report_error(zg->reader->job, span, "%.*s needs %%two-way", (int)span.length, span_text(span));
}

void zg_effect_clause(ZgReader *zg, Span span, Terms effect) {
    EACH (term, effect)
        zg_add_term(zg, span, &zg->move.effect, *term);
    zg->move.effect = zg_effect(zg, span, zg->move.effect);
}

static void refuse_test(ZgReader *zg, Span span) {
    report_error(zg->reader->job, span, "a test is 'if COUNTER == 0' or 'if COUNTER > 0'");
}

void zg_test_clause(ZgReader *zg, Span span, Words words, Span relation, Span number) {
    uint32_t kind = find_spelling(relation_names, word_at(zg->reader, relation).text);
    if (words.count != 2 || !is_keyword(words.items[0], "if") || (kind != REL_EQUAL && kind != REL_GREATER) ||
        zg_number(zg, number))
        refuse_test(zg, span);
    else if (zg->machine->counter_mode != COUNTERS_REVERSAL_BOUNDED)
        report_error(zg->reader->job, span, "'if' needs %%reversals: no other counters can be tested");
    else
        PUSH(zg->reader->arena, zg->move.tests, (CounterTest){zg_counter(zg, words.items[1]), kind == REL_EQUAL});
}

static uint32_t clause_word(Word word) {
    return is_keyword(word, word.text) ? find_spelling(clause_words, word.text) : NONE;
}

static void stack_clause(ZgReader *zg, Span span, Words words, Indexes *symbols) {
    Reader *reader = zg->reader;
    refuse_second(zg, span, symbols->count > 0, words.items[0].text);
    if (words.count == 1)
        report_error(reader->job, span, "'%s' needs a stack symbol", words.items[0].text);
    for (size_t i = 1; i < words.count; i++) {
        Word name = words.items[i];
        uint32_t index = intern(&zg->stack_symbol_ids, name.text, strlen(name.text));
        if (index == zg->machine->stack_symbols.count) {
            PUSH(reader->arena, zg->machine->stack_symbols, name.text);
            if (i > 1 && clause_word(name) != NONE)
                report_warning(reader->job, name.span, "'%s' is a stack symbol here; is a comma missing?", name.text);
        }
        PUSH(reader->arena, *symbols, index);
    }
}

// A token may be named like a clause word. It is the token where the clause would make no sense.
static bool makes_sense(const ZgReader *zg, uint32_t word, Words words) {
    bool has_tape = zg->machine->pattern && words.count == 3 && is_keyword(words.items[1], "on");
    if (word == WORD_PUSH || word == WORD_POP)
        return words.count > 1 && !has_tape;
    if (word == WORD_BOTTOM || word == WORD_FLIP)
        return word == WORD_BOTTOM ? !zg->machine->pattern : zg->machine->flips > 0;
    return word <= WORD_RIGHT && is_two_way(zg);
}

static void token_clause(ZgReader *zg, Span span, Words words, uint32_t token) {
    begin_reading(zg, span);
    append_symbol(zg->reader->arena, &zg->move.reads, token, false);
    if (words.count > 1)
        zg_tape_clause(zg, span_join(words.items[1].span, span), (Words){words.items + 1, words.count - 1, 0});
}

static void report_unknown_clause(ZgReader *zg, Word word) {
    Job *job = zg->reader->job;
    report_error(job, word.span, "no clause %sis named '%s'",
                 zg->reader->spec->input == INPUT_TOKENS ? "or token " : "", word.text);
    Suggestion suggestion = suggestion_for(job, word.text);
    for (const char *const *known = clause_words; *known; known++)
        suggestion_offer(&suggestion, *known);
    if (!suggestion_hint(&suggestion) && !suggest_from(job, word.text, &zg->reader->name_ids))
        report_hint(job, "put it in quotes if it is text to be read");
}

static void lone_word_clause(ZgReader *zg, Span span, Words words, uint32_t word) {
    Job *job = zg->reader->job;
    if (words.count > 1)
        report_error(job, words.items[1].span, "expected ',' before the next clause");
    if (word == WORD_BOTTOM) {
        zg->move.needs_bottom = true;
    } else if (word == WORD_FLIP) {
        refuse_second(zg, span, zg->move.flips, "flip");
        zg->move.flips = true;
        if (!zg->machine->flips && !zg->machine->pattern) {
            report_warning(job, span, "this move is never taken, because no flips are allowed");
            report_hint(job, "allow one with %%flips 1");
        }
    } else {
        refuse_second(zg, span, zg->move_has_direction, "direction");
        zg->move_has_direction = true;
        zg->move.head = (HeadMove)word;
        if (!is_two_way(zg))
            report_error(job, span, "'%s' needs %%two-way", clause_words[word]);
    }
}

void zg_word_clause(ZgReader *zg, Span span, Words words) {
    uint32_t word = clause_word(words.items[0]);
    const Name *name = find_name(zg->reader, words.items[0].text);
    if (name && !makes_sense(zg, word, words))
        token_clause(zg, span, words, name->token);
    else if (word == NONE)
        report_unknown_clause(zg, words.items[0]);
    else if (word == WORD_IF)
        refuse_test(zg, span);
    else if (word == WORD_PUSH || word == WORD_POP)
        stack_clause(zg, span, words, word == WORD_PUSH ? &zg->move.push : &zg->move.pop);
    else
        lone_word_clause(zg, span, words, word);
}

void zg_end_move(ZgReader *zg, Span span) {
    Job *job = zg->reader->job;
    Move *move = &zg->move;
    move->span = span;
    if (is_two_way(zg) && !zg->move_has_direction)
        move->head = move->marker || move->reads.count ? HEAD_RIGHT : HEAD_STAY;
    if (is_two_way(zg) && move->reads.count > 1)
        report_error(job, span, "a move of a two-way machine names at most one symbol, the one under the head");
    if (zg->machine->pattern && move->reads.count && !move->tape)
        report_error(job, span, "with %%pattern a move says which tape it reads, as in 'a' on 1");
    if (zg->machine->pattern && (move->push.count || move->pop.count || move->needs_bottom || move->flips))
        report_error(job, span, "a machine with %%pattern has no stack");
    if (!move->reads.count)
        move->tape = 0;
    PUSH(zg->reader->arena, zg->machine->moves, *move);
}

// A state that no move names is legal, but more likely a slip.
static uint32_t named_state(ZgReader *zg, Word name) {
    if (zg->machine->moves.count && !has_failed(zg->reader) &&
        intern_find(&zg->state_ids, name.text, strlen(name.text)) == NONE) {
        report_warning(zg->reader->job, name.span, "no move names the state '%s'", name.text);
        suggest_from(zg->reader->job, name.text, &zg->state_ids);
    }
    return state_index(zg, name);
}

void zg_finish_machine(ZgReader *zg) {
    Reader *reader = zg->reader;
    Machine *machine = zg->machine;
    if (reader->start.text)
        machine->start = named_state(zg, reader->start);
    else if (!machine->moves.count && !has_failed(reader))
        report_error(reader->job, zg->directives[DIRECTIVE_MACHINE], "the machine has no moves and no %%start");
    EACH (name, zg->accepting) {
        uint32_t state = named_state(zg, *name);
        machine->states.items[state].accepts = true;
    }
    if (!zg->accepting.count && !has_failed(reader))
        report_warning(reader->job, zg->directives[DIRECTIVE_MACHINE],
                       "the language is empty: there is no %%accept state");
    apply_start_option(reader);
}
