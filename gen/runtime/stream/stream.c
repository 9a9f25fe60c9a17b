/* Cuts pieces of input into symbols, and hands them to whichever path of the stream engine is at work. */
#include "runtime/stream/stream.h"

#include "runtime/core/memory.h"
#include "runtime/core/symbols.h"
#include "runtime/core/vectors.h"

#define ZG_SLICE ZG_SIZE_WITHIN(0x10000, 4) /* bytes between two looks at the step limit */

ZG_INTERNAL void zg_streamer_open(zg_streamer *streamer, zg_task *task) {
    const zg_grammar *grammar = ZG_GRAMMAR(task);
    memset(streamer, 0, sizeof *streamer);
    streamer->task = streamer->automaton.task = task;
#if ZG_HAS_GRAPH
    streamer->graph.task = task;
#endif
    streamer->automaton.vector_level = zg_vector_level();
    zg_copy_words(streamer->automaton.totals, zg_effect(grammar, 0), zg_words(grammar));
    task->result.engine = RECOG_STREAM;
}

ZG_INTERNAL const uint8_t *zg_streamer_expected(zg_streamer *streamer) {
    zg_task *task = streamer->task;
    const zg_grammar *grammar = ZG_GRAMMAR(task);
    uint8_t *classes = (uint8_t *)zg_take(task, 1, grammar->alphabet.set_size);
    if (!classes)
        return NULL;
    if (!streamer->has_read && grammar->counters.accepts_empty)
        classes[0] |= 1 << ZG_END;
#if ZG_HAS_GRAPH
    if (streamer->is_general)
        zg_graph_expected(&streamer->graph, classes);
#endif
    for (uint32_t class_id = ZG_END; !streamer->is_general && class_id < grammar->alphabet.class_count; class_id++)
        if (zg_automaton_allows(&streamer->automaton, class_id) &&
            (class_id != ZG_END || zg_is_accepting(task, streamer->automaton.totals)))
            classes[class_id / 8] |= (uint8_t)(1 << class_id % 8);
    return task->stopped ? NULL : classes;
}

/* The answer is certain by now, so a limit that is met while explaining it changes nothing. */
static bool reject_here(zg_streamer *streamer, recog_reason reason) {
    zg_task *task = streamer->task;
    if (task->stopped)
        return false;
    if (reason != RECOG_REASON_CONDITION && reason != RECOG_REASON_NOT_UTF8) {
        const uint8_t *classes = zg_streamer_expected(streamer);
        if (classes)
            zg_describe_expected(task, classes);
        task->stopped = false;
    }
    return zg_stop_at(task, reason, streamer->position);
}

#if ZG_HAS_GRAPH
static bool general_step(zg_streamer *streamer, uint32_t class_id) {
    zg_task *task = streamer->task;
    if (!streamer->is_general)
        zg_graph_open(&streamer->graph, &streamer->automaton);
    streamer->is_general = true;
    zg_note_position(task, streamer->position);
    return (!task->stopped && zg_graph_step(&streamer->graph, class_id)) ||
           reject_here(streamer, streamer->graph.was_pruned ? RECOG_REASON_CONDITION : RECOG_REASON_UNEXPECTED);
}
#endif

static bool step(zg_streamer *streamer, uint32_t class_id) {
    zg_progress progress = streamer->is_general ? ZG_UNPREPARED : zg_automaton_step(&streamer->automaton, class_id);
#if ZG_HAS_GRAPH
    if (progress == ZG_UNPREPARED)
        return general_step(streamer, class_id);
#endif
    if (progress != ZG_MOVED)
        return reject_here(streamer, RECOG_REASON_UNEXPECTED);
    return class_id != ZG_END || zg_is_accepting(streamer->task, streamer->automaton.totals) ||
           reject_here(streamer, RECOG_REASON_CONDITION);
}

static bool move_past(zg_streamer *streamer, size_t size) {
    if (size > SIZE_MAX - streamer->position)
        return zg_stop(streamer->task, RECOG_TOO_LARGE, RECOG_REASON_TOO_LONG);
    streamer->position += size;
    return true;
}

ZG_INTERNAL bool zg_streamer_symbol(zg_streamer *streamer, uint32_t class_id, size_t size) {
    if (!zg_steps(streamer->task, 1) || !step(streamer, class_id))
        return false;
    streamer->has_read = true;
    return zg_count_letter(streamer->task, class_id) && move_past(streamer, size);
}

/* Letter weights are below 2^31, so a slice's sum fits. */
static void count_letters(zg_task *task, const unsigned char *at, const unsigned char *end) {
    const zg_grammar *grammar = ZG_GRAMMAR(task);
    for (size_t i = 0; i < grammar->counters.letter_count; i++) {
        const int64_t *weights = grammar->counters.letter_weights + i * grammar->alphabet.class_count;
        int64_t sum = 0;
        for (const unsigned char *byte = at; byte < end; byte++)
            sum += weights[grammar->alphabet.of_byte[*byte]];
        zg_add(task, task->letters[i], sum, &task->letters[i]);
    }
}

/* Passes as many one-byte symbols as need no full step. */
static size_t pass_bytes(zg_streamer *streamer, const unsigned char *text, size_t length) {
    zg_task *task = streamer->task;
    uint64_t left = task->result.steps < task->step_limit ? task->step_limit - task->result.steps : 0;
    const unsigned char *end = text + (length < left ? length : (size_t)left), *at = text;
    if (!streamer->is_general)
        at = zg_automaton_bytes(&streamer->automaton, text, end);
#if ZG_HAS_GRAPH
    else
        at = zg_graph_skip(&streamer->graph, text, end);
#endif
    size_t passed = (size_t)(at - text);
    if (passed) {
        streamer->has_read = true;
        count_letters(task, text, at);
        zg_steps(task, passed);
        move_past(streamer, passed);
    }
    return passed;
}

static bool hold(zg_streamer *streamer, const unsigned char *text, size_t length) {
    const zg_alphabet *alphabet = &ZG_GRAMMAR(streamer->task)->alphabet;
    if (!streamer->held &&
        !(streamer->held = (unsigned char *)zg_take(streamer->task, 1, (size_t)alphabet->longest_token + 4)))
        return false;
    memcpy(streamer->held + streamer->held_length, text, length);
    streamer->held_length += length;
    return true;
}

/* Reads one symbol, or holds the start of one. Returns the bytes used. */
static size_t read_character(zg_streamer *streamer, const unsigned char *text, size_t length) {
    zg_task *task = streamer->task;
    const zg_alphabet *alphabet = &ZG_GRAMMAR(task)->alphabet;
    if (!streamer->held_length && (*text < 0x80 || alphabet->kind == ZG_BYTES))
        return zg_streamer_symbol(streamer, alphabet->of_byte[*text], 1);
    uint32_t symbol;
    bool continues = streamer->held_length > 0;
    if (continues)
        hold(streamer, text, 1);
    size_t size =
        continues ? zg_decode(streamer->held, streamer->held_length, &symbol) : zg_decode(text, length, &symbol);
    if (size == ZG_SHORT)
        return continues || hold(streamer, text, 1);
    streamer->held_length = 0;
    if (size)
        zg_streamer_symbol(streamer, zg_class_of(task, symbol), size);
    else
        reject_here(streamer, RECOG_REASON_NOT_UTF8);
    return continues ? 1 : size;
}

#if ZG_HAS_TOKENS
static bool end_word(zg_streamer *streamer) {
    zg_task *task = streamer->task;
    size_t length = streamer->held_length;
    if (!length)
        return true;
    uint32_t token = zg_find_token(task, streamer->held, length);
    streamer->held_length = 0;
    if (token == ZG_GRAMMAR(task)->alphabet.token_count)
        return reject_here(streamer, RECOG_REASON_UNKNOWN_TOKEN);
    return zg_streamer_symbol(streamer, zg_class_of(task, token), length);
}

static bool read_words(zg_streamer *streamer, const unsigned char *text, size_t length) {
    for (size_t i = 0; i < length && zg_steps(streamer->task, 1); i++) {
        if (!zg_is_space(text[i]))
            hold(streamer, text + i, 1);
        else if (end_word(streamer))
            move_past(streamer, 1);
        if (streamer->held_length > ZG_GRAMMAR(streamer->task)->alphabet.longest_token)
            end_word(streamer);
    }
    return !streamer->task->stopped;
}
#endif

static bool read_slice(zg_streamer *streamer, const unsigned char *text, size_t length) {
    zg_task *task = streamer->task;
#if ZG_HAS_TOKENS
    if (ZG_GRAMMAR(task)->alphabet.kind == ZG_TOKENS)
        return read_words(streamer, text, length);
#endif
    for (size_t done = 0; done < length && !task->stopped;) {
        if (!streamer->held_length)
            done += pass_bytes(streamer, text + done, length - done);
        if (done < length && !task->stopped)
            done += read_character(streamer, text + done, length - done);
    }
    return !task->stopped;
}

ZG_INTERNAL bool zg_streamer_text(zg_streamer *streamer, const unsigned char *text, size_t length) {
    for (size_t done = 0, size; done < length; done += size) {
        size = length - done < ZG_SLICE ? length - done : ZG_SLICE;
        zg_allow_for_length(streamer->task, size);
        if (!read_slice(streamer, text + done, size))
            return false;
    }
    return !streamer->task->stopped;
}

ZG_INTERNAL void zg_streamer_close(zg_streamer *streamer) {
    zg_task *task = streamer->task;
#if ZG_HAS_TOKENS
    if (ZG_GRAMMAR(task)->alphabet.kind == ZG_TOKENS && !task->stopped)
        end_word(streamer);
#endif
    if (streamer->held_length)
        reject_here(streamer, RECOG_REASON_NOT_UTF8);
    if (task->stopped || (!streamer->has_read && zg_settle_empty_word(task)) || !step(streamer, ZG_END))
        return;
    task->result.position = streamer->position;
    zg_stop(task, RECOG_ACCEPT, RECOG_REASON_NONE);
}
