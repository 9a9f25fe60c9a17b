/* The run of the parser in its window. To read a stretch again is to go back and run on, so nothing recurses. */
#include "runtime/logspace/replay.h"

#include "runtime/core/symbols.h"

static void jump_to(zg_replay *replay, size_t offset, size_t stop) {
    zg_streamer *streamer = replay->streamer;
#if ZG_HAS_GRAPH
    streamer->guessing.reread += streamer->position - offset;
#endif
    streamer->position = offset;
    replay->stop = stop;
}

static void begin_section(zg_replay *replay) {
    size_t position = replay->streamer->position, rest = replay->window.section - position % replay->window.section;
    replay->section_end = rest < SIZE_MAX - position ? position + rest : SIZE_MAX;
}

static void run_from_newest_mark(zg_replay *replay, size_t stop) {
    zg_go_to_mark(&replay->window);
    jump_to(replay, zg_newest_mark(&replay->window)->offset, stop);
    begin_section(replay);
}

static size_t first_position(const zg_replay *replay) {
    return replay->input->is_scanned ? 0 : zg_first_offset(replay->streamer->task, replay->input);
}

static void run_from_start(zg_replay *replay, size_t stop) {
    zg_window *window = &replay->window;
    window->mark_count = window->waiting_count = window->bottom = window->floor = 0;
    zg_parser_start(window->parser);
    zg_window_show(window, 0);
    jump_to(replay, first_position(replay), stop);
    replay->section_end = 0;
    replay->is_in_step = false;
}

static void fetch_lower_entries(zg_replay *replay) {
    if (zg_put_aside(&replay->window, replay->streamer->position, replay->stop))
        run_from_newest_mark(replay, zg_newest_mark(&replay->window)->end);
}

/* A stretch has been read again. If it was long, the entries that are wanted may be in one of its parts. */
static void end_stretch(zg_replay *replay) {
    const zg_mark *run = zg_take_up(&replay->window);
    if (!run) {
        run_from_newest_mark(replay, zg_newest_mark(&replay->window)->end);
        return;
    }
    jump_to(replay, run->offset, run->end);
    replay->section_end = 0;
    replay->is_in_step = true;
}

static void note_progress_to(zg_replay *replay, size_t offset) {
    replay->streamer->position = zg_newest_mark(&replay->window)->end = offset;
    replay->frontier = offset > replay->frontier ? offset : replay->frontier;
    replay->is_in_step = false;
    replay->streamer->has_read = true;
}

/* Returns where the hot loop has stopped. Only letters that are new are counted. */
static size_t pass_slice(zg_replay *replay, size_t from, size_t to) {
    zg_parser *parser = replay->window.parser;
    const zg_input *input = replay->input;
    size_t counted = replay->frontier > from ? replay->frontier : from;
#if ZG_HAS_LEXER
    if (zg_has_lexer(ZG_GRAMMAR(parser->task))) { /* its loop would count letters a second time */
        to = ZG_GRAMMAR(parser->task)->counters.letter_count
                 ? from
                 : (size_t)(zg_parse_text(parser, input->text + from, input->text + to) - input->text);
        return to == from ? from : zg_past_skipped(parser->task, input, to);
    }
#endif
#if ZG_HAS_TOKENS
    if (input->tokens) {
        to = (size_t)(zg_parse_tokens(parser, input->tokens + from, input->tokens + to) - input->tokens);
        zg_count_tokens(parser->task, input->tokens + counted, input->tokens + to);
        return to;
    }
    if (ZG_GRAMMAR(parser->task)->alphabet.kind == ZG_TOKENS)
        return from;
#endif
#if ZG_HAS_CHARACTERS
    to = (size_t)(zg_parse_bytes(parser, input->text + from, input->text + to) - input->text);
    zg_count_letters(parser->task, input->text + counted, input->text + to);
#endif
    return (void)counted, to;
}

/* The hot loops leave some room, so that a step which finds the view full can still go through. */
static void read_quickly(zg_replay *replay) {
    zg_streamer *streamer = replay->streamer;
    zg_parser *parser = &streamer->parser;
    const zg_input *input = replay->input;
    size_t from = streamer->position, end = replay->section_end < replay->stop ? replay->section_end : replay->stop;
    parser->capacity = replay->window.view - replay->window.view / 8 - 1;
    if (parser->depth >= parser->capacity) {
        replay->section_end = 0;
        return;
    }
    end = end < replay->length ? end : replay->length;
    size_t to = from + zg_next_slice(streamer, end > from ? end - from : 0);
    if (to == from || input->is_scanned)
        return;
    parser->keeps_reductions = false;
    to = pass_slice(replay, from, to);
    zg_steps(streamer->task, to - from);
    note_progress_to(replay, to);
}

/* Returns the offset after the next symbol, or 0 if that is malformed. */
static size_t read_next(zg_replay *replay, zg_symbol *symbol) {
    zg_task *task = replay->streamer->task;
    size_t position = replay->streamer->position;
    *symbol = zg_symbol_of(ZG_END, 0);
    if (position == replay->length)
        return position + 1;
    if (replay->input->is_scanned) {
        symbol->class_id = zg_class_at(task, replay->input, (uint32_t)position);
        return position + 1;
    }
    size_t next = zg_read_symbol(task, replay->input, position, &symbol->code);
    const zg_alphabet *alphabet = &ZG_GRAMMAR(task)->alphabet;
    symbol->class_id = !next ? (uint32_t)ZG_NO_CLASS
                       : alphabet->kind != ZG_TOKENS && !zg_has_lexer(ZG_GRAMMAR(task)) && next == position + 1
                           ? alphabet->of_byte[symbol->code]
                           : zg_class_of(task, symbol->code);
    return next;
}

ZG_INTERNAL zg_outcome zg_move_in_window(zg_replay *replay, zg_symbol symbol, size_t capacity, bool is_trial) {
    zg_streamer *streamer = replay->streamer;
    zg_parser *parser = &streamer->parser;
    zg_outcome outcome = ZG_CONFLICT;
    if (!zg_is_forked(streamer)) {
        parser->capacity = capacity;
        parser->keeps_reductions = true;
        parser->offset = streamer->position;
        if (parser->depth >= capacity)
            return zg_stop(streamer->task, RECOG_OUT_OF_MEMORY, RECOG_REASON_NONE), ZG_STUCK;
        outcome = zg_parser_move(parser, symbol, is_trial);
    }
    if (outcome != ZG_CONFLICT && outcome != ZG_CYCLE)
        return outcome;
#if ZG_HAS_WINDOW_FORKS
    if (!streamer->is_forked)
        zg_fork_window(replay);
    if (zg_step_forked(streamer, symbol, is_trial)) {
        if (!is_trial && symbol.class_id != ZG_END)
            zg_rejoin_window(replay);
        return ZG_MOVED;
    }
#endif
    return ZG_STUCK;
}

static bool fail_on(zg_replay *replay, uint32_t class_id, recog_reason reason) {
    replay->class_id = class_id;
    replay->reason = reason;
    return false;
}

/* Takes the full step, or a part of it, and then lets the hot loops go on. False if no parse moves. */
static bool read_on(zg_replay *replay) {
    zg_streamer *streamer = replay->streamer;
    zg_task *task = streamer->task;
    zg_symbol symbol;
    size_t next = read_next(replay, &symbol);
    replay->fault = streamer->position;
    if (!next)
        return fail_on(replay, ZG_NO_CLASS, zg_why_no_symbol(task, replay->input, &replay->fault));
    zg_steps(task, (next - streamer->position) / 8); /* a token may be long */
    zg_outcome outcome = zg_move_in_window(replay, symbol, replay->window.view, false);
    if (outcome == ZG_STUCK)
        return fail_on(replay, symbol.class_id, task->missed ? RECOG_REASON_CONDITION : RECOG_REASON_UNEXPECTED);
    if (outcome != ZG_MOVED) {
        replay->is_in_step |= outcome == ZG_UNDERFLOW;
        return true;
    }
    if (next > replay->frontier && symbol.class_id != ZG_END)
        zg_count_letter(task, symbol.class_id);
    note_progress_to(replay, next);
    if (!zg_is_forked(streamer))
        read_quickly(replay);
    return true;
}

static bool needs_mark(const zg_replay *replay) {
    const zg_window *window = &replay->window;
    return !zg_is_forked(replay->streamer) && (replay->streamer->position >= replay->section_end ||
                                               (window->floor && window->parser->depth < window->copied));
}

/* Up to the stop of the run that waits longest, or else of the present one. False if it does not get there. */
static bool run_to_stop(zg_replay *replay) {
    zg_window *window = &replay->window;
    zg_streamer *streamer = replay->streamer;
    while (zg_steps(streamer->task, 2)) {
        if (streamer->position == replay->stop) {
            if (!window->waiting_count)
                return true;
            end_stretch(replay);
            continue;
        }
        if (needs_mark(replay)) {
            if (!zg_can_mark(window)) {
                fetch_lower_entries(replay);
                continue;
            }
            if (!zg_set_mark(window, streamer->position))
                return false;
            begin_section(replay);
        }
        /* Only a first reading can fail, since it is the same run each time. */
        if (!read_on(replay))
            return false;
    }
    return false;
}

ZG_INTERNAL void zg_take_back_step(zg_replay *replay) {
    zg_window *window = &replay->window;
    size_t position = replay->streamer->position;
    zg_drop_fork(replay);
    while (window->mark_count && zg_newest_mark(window)->offset >= position)
        window->mark_count--;
    if (window->mark_count)
        run_from_newest_mark(replay, position);
    else
        run_from_start(replay, position);
    run_to_stop(replay);
    replay->is_in_step = false;
}

ZG_INTERNAL void zg_lower_window(zg_replay *replay) {
    replay->stop = replay->streamer->position;
    fetch_lower_entries(replay);
    run_to_stop(replay);
}

/* The place of a failed scope's start is looked for in the whole window. */
static void explain_failure(zg_replay *replay) {
    zg_window *window = &replay->window;
    if (!zg_is_forked(replay->streamer)) {
        window->parser->failure.depth += window->floor - window->bottom;
        zg_window_show(window, window->bottom);
    }
    size_t fault = replay->fault;
    zg_streamer_fail(replay->streamer, replay->class_id, replay->reason);
    replay->streamer->task->result.position = fault;
}

static bool run_whole_input(zg_replay *replay) {
    run_from_start(replay, replay->length + 1);
    return run_to_stop(replay);
}

/* A guess that accepts is a proof. After one that fails, the run starts over and forks. */
static bool run_guessing_first(zg_replay *replay) {
#if ZG_HAS_WINDOW_FORKS
    zg_streamer *streamer = replay->streamer;
    zg_parser *parser = &streamer->parser;
    parser->may_guess = true;
    if (run_whole_input(replay))
        return true;
    if (streamer->task->stopped || !parser->has_guessed || replay->reason == RECOG_REASON_NOT_UTF8) {
        parser->has_guessed = false;
        return false;
    }
    if (!replay->is_in_step)
        zg_note_failed_guess(streamer, replay->class_id, replay->reason);
    zg_forget_trials(replay);
    zg_drop_fork(replay);
    parser->may_guess = parser->has_guessed = false;
#endif
    return run_whole_input(replay);
}

ZG_INTERNAL void zg_replay_decide(zg_replay *replay, zg_streamer *streamer, zg_input *input) {
    zg_task *task = streamer->task;
    memset(replay, 0, sizeof *replay);
    replay->streamer = streamer;
    replay->input = input;
    replay->length = input->is_scanned ? input->length : input->size;
    zg_open_trials(replay);
    size_t size = task->memory_limit - task->memory.held, set_size = ZG_GRAMMAR(task)->alphabet.set_size;
    /* Forks get half of the memory, and the list of what was expected needs one set. */
    size = ZG_AUTOMATON(task)->has_conflicts ? size / 2 : size > set_size ? size - set_size : 0;
    if (first_position(replay) == replay->length)
        zg_stop(task, RECOG_OUT_OF_MEMORY, RECOG_REASON_NONE); /* the empty word is not its job */
    if (task->stopped || !zg_window_open(&replay->window, &streamer->parser, size, replay->length))
        return;
    streamer->replay = replay;
    streamer->replay_allows = zg_replay_allows;
    if (run_guessing_first(replay)) {
        task->result.position = replay->length;
        task->result.expected[0] = '\0';
        zg_stop(task, RECOG_ACCEPT, RECOG_REASON_NONE);
    } else if (!task->stopped) {
        explain_failure(replay);
    }
#if ZG_HAS_GRAPH
    zg_fall_back_on_sure_reject(streamer);
#endif
    streamer->replay = NULL;
}
