/* Cuts the input into symbols, from wherever the streamer's position is: in the present piece, or in what was kept. */
#include "runtime/stream/stream.h"

#include "runtime/core/memory.h"
#include "runtime/core/symbols.h"

#define ZG_SLICE ZG_SIZE_WITHIN(0x10000, 4) /* symbols between two looks at the step limit */

ZG_INTERNAL size_t zg_next_slice(zg_streamer *streamer, size_t available) {
    zg_task *task = streamer->task;
    size_t slice = available < ZG_SLICE ? available : ZG_SLICE;
    if (streamer->position + slice > streamer->credited) {
        zg_allow_for_length(task, streamer->position + slice - streamer->credited);
        streamer->credited = streamer->position + slice;
    }
    uint64_t left = task->result.steps < task->step_limit ? task->step_limit - task->result.steps : 0;
    streamer->parser.offset = streamer->position;
    return zg_is_forked(streamer) || streamer->avoids_hot_loops ? 0 : slice < left ? slice : (size_t)left;
}

ZG_INTERNAL void zg_note_passed(zg_streamer *streamer, size_t count) {
    streamer->has_read |= count > 0;
    streamer->position += count;
    if (zg_steps(streamer->task, count) && count)
        zg_end_if_prefix(streamer);
}

#if ZG_HAS_CHARACTERS
#if ZG_HAS_VALUES
/* Letter weights are below 2^31, so a slice's sum fits. The bytes of a longer symbol weigh nothing by themselves. */
ZG_INTERNAL void zg_count_letters(zg_task *task, const unsigned char *at, const unsigned char *end) {
    const zg_grammar *grammar = ZG_GRAMMAR(task);
    for (size_t i = 0; i < grammar->counters.letter_count; i++) {
        const int64_t *weights = grammar->counters.letter_weights + i * grammar->alphabet.class_count;
        int64_t sum = 0;
        for (const unsigned char *byte = at; byte < end; byte++)
            sum += weights[grammar->alphabet.of_byte[*byte]];
        uint32_t symbol;
        for (const unsigned char *byte = at; grammar->counters.has_multibyte_letters && byte < end; byte++)
            if (*byte >= 0xC0 && zg_decode(byte, (size_t)(end - byte), &symbol))
                sum += weights[zg_class_of(task, symbol)];
        zg_add(task, task->letters[i], sum, &task->letters[i]);
    }
}
#endif

ZG_SELDOM static bool read_character(zg_streamer *streamer, const unsigned char *text, size_t length, bool is_end) {
    zg_task *task = streamer->task;
    const zg_alphabet *alphabet = &ZG_GRAMMAR(task)->alphabet;
    uint32_t symbol = *text;
    bool is_one_byte = symbol < 0x80 || alphabet->kind == ZG_BYTES;
    size_t size = is_one_byte ? 1 : zg_decode(text, length, &symbol);
    if (size == ZG_SHORT && !is_end)
        return false;
    if (size && size != ZG_SHORT)
        zg_streamer_symbol(
            streamer, zg_symbol_of(is_one_byte ? alphabet->of_byte[symbol] : zg_class_of(task, symbol), symbol), size);
    else if (!size || !zg_ends_in_character(streamer, text, length))
        zg_streamer_fail(streamer, ZG_NO_CLASS, RECOG_REASON_NOT_UTF8);
    return true;
}

static bool read_characters(zg_streamer *streamer, const unsigned char *text, size_t length, bool is_end) {
    zg_task *task = streamer->task;
    size_t slice = zg_next_slice(streamer, length);
    if (slice) {
        const unsigned char *at = zg_parse_bytes(&streamer->parser, text, text + slice);
        size_t passed = (size_t)(at - text);
#if ZG_HAS_VALUES
        zg_count_letters(task, text, at);
#endif
        zg_note_passed(streamer, passed);
        if (passed == slice || task->stopped)
            return true;
        text = at;
        length -= passed;
    }
    return read_character(streamer, text, length, is_end);
}
#endif

#if ZG_HAS_TOKENS
static bool read_word(zg_streamer *streamer, const unsigned char *text, size_t length, bool is_end) {
    zg_task *task = streamer->task;
    const zg_alphabet *alphabet = &ZG_GRAMMAR(task)->alphabet;
    size_t size = 0;
    if (streamer->position >= streamer->credited)
        zg_next_slice(streamer, length);
    while (size < length && size <= alphabet->longest_token && !zg_is_space(text[size]))
        size++;
    if (size == length && size <= alphabet->longest_token && !is_end)
        return false;
    if (!zg_steps(task, size ? size : 1) || !size) {
        streamer->position += !size;
        return true;
    }
    if (size == length && is_end && zg_ends_in_word(streamer, text, size))
        return true;
    uint32_t token = zg_find_token(task, text, size);
    if (token < alphabet->token_count)
        zg_streamer_symbol(streamer, zg_symbol_of(alphabet->of_token[token], token), size);
    else
        zg_streamer_fail(streamer, ZG_NO_CLASS, RECOG_REASON_UNKNOWN_TOKEN);
    return true;
}
#endif

/* False where the text ends inside a symbol, unless the input ends there. */
static bool read_some(zg_streamer *streamer, const unsigned char *text, size_t length, bool is_end) {
#if ZG_HAS_LEXER
    if (zg_has_lexer(ZG_GRAMMAR(streamer->task)))
        return zg_read_text(streamer, text, length, is_end);
#endif
#if ZG_HAS_TOKENS
    if (ZG_GRAMMAR(streamer->task)->alphabet.kind == ZG_TOKENS)
        return read_word(streamer, text, length, is_end);
#endif
#if ZG_HAS_CHARACTERS
    return read_characters(streamer, text, length, is_end);
#else
    return false;
#endif
}

static size_t first_needed(const zg_streamer *streamer) {
#if ZG_HAS_GRAPH
    if (streamer->parser.may_guess)
        return streamer->guessing.point.position;
#endif
#if ZG_HAS_SEARCH
    if (zg_region_may_guess(streamer))
        return streamer->guessing.point.position;
#endif
    /* A guess may begin at the token that is being read. */
    return ZG_AUTOMATON(streamer->task)->has_conflicts ? zg_symbol_start(streamer) : streamer->position;
}

/* Keeps the piece, which starts at position `start`, up to position `end`. */
ZG_COLD static void keep(zg_streamer *streamer, const unsigned char *piece, size_t start, size_t end) {
    size_t first = first_needed(streamer);
    if (first >= streamer->kept_end) {
        streamer->kept_start = streamer->kept_end = first;
    } else if (first > streamer->kept_start) {
        memmove(streamer->kept, streamer->kept + (first - streamer->kept_start), streamer->kept_end - first);
        streamer->kept_start = first;
    }
    if (end <= streamer->kept_end)
        return;
    while (streamer->kept_capacity < end - first) {
        unsigned char *grown = (unsigned char *)zg_grow(streamer->task, streamer->kept, &streamer->kept_capacity, 1);
        if (!grown)
            return;
        streamer->kept = grown;
    }
    memcpy(streamer->kept + (streamer->kept_end - first), piece + (streamer->kept_end - start),
           end - streamer->kept_end);
    streamer->kept_end = end;
}

#if ZG_HAS_GRAPH
/* Where guessing would keep too much of the input, it goes back and forks for good. True if it did. */
static bool give_up_guessing(zg_streamer *streamer) {
    size_t most = streamer->task->memory_limit / 8, most_without_precedence = ZG_SIZE_WITHIN(0x400000, 4);
    if (!ZG_AUTOMATON(streamer->task)->has_precedence && most > most_without_precedence)
        most = most_without_precedence;
    if (!streamer->parser.may_guess || streamer->received - first_needed(streamer) <= most)
        return false;
#if ZG_HAS_LEXER
    streamer->is_in_token = false;
#endif
    zg_backtrack(streamer);
    streamer->guessing.first_position = SIZE_MAX;
    return true;
}
#endif

ZG_INTERNAL bool zg_streamer_feed(zg_streamer *streamer, const unsigned char *text, size_t length, bool is_last) {
    zg_task *task = streamer->task;
    size_t start = streamer->received, longest = (size_t)ZG_GRAMMAR(task)->alphabet.longest_token + 4;
    if (length > SIZE_MAX - start)
        return zg_stop(task, RECOG_TOO_LARGE, RECOG_REASON_TOO_LONG);
    size_t end = streamer->received = start + length;
    /* With the start of the piece behind them, the kept bytes hold every symbol that begins among them. */
    if (first_needed(streamer) < start && !task->stopped)
        keep(streamer, text, start, length < longest ? end : start + longest);
    while (!task->stopped) {
        size_t position = streamer->position, stop = position < start ? streamer->kept_end : end;
        if (position < end) {
            const unsigned char *at =
                position < start ? streamer->kept + (position - streamer->kept_start) : text + (position - start);
            if (read_some(streamer, at, stop - position, is_last && stop == end) || stop < end)
                continue;
        }
#if ZG_HAS_LEXER
        if (is_last && zg_finish_token(streamer))
            continue;
#endif
        if (is_last) {
            zg_streamer_end(streamer);
            continue;
        }
#if ZG_HAS_GRAPH
        if (give_up_guessing(streamer))
            continue;
#endif
#if ZG_HAS_NODES
        zg_report_certain_nodes(streamer);
#endif
        keep(streamer, text, start, end);
        break;
    }
#if ZG_HAS_GRAPH
    zg_fall_back_on_sure_reject(streamer);
#endif
    return !task->stopped;
}

#if ZG_HAS_TOKENS
#if ZG_HAS_VALUES
ZG_INTERNAL void zg_count_tokens(zg_task *task, const recog_token *at, const recog_token *end) {
    for (; ZG_GRAMMAR(task)->counters.letter_count && at < end; at++)
        zg_count_letter(task, ZG_GRAMMAR(task)->alphabet.of_token[*at]);
}
#endif

static void read_tokens(zg_streamer *streamer, const recog_token *tokens, size_t count) {
    zg_task *task = streamer->task;
    const zg_grammar *grammar = ZG_GRAMMAR(task);
    size_t slice = zg_next_slice(streamer, count);
    size_t passed = slice ? (size_t)(zg_parse_tokens(&streamer->parser, tokens, tokens + slice) - tokens) : 0;
#if ZG_HAS_VALUES
    zg_count_tokens(task, tokens, tokens + passed);
#endif
    zg_note_passed(streamer, passed);
    if ((passed && passed == slice) || task->stopped)
        return;
    if ((uint32_t)tokens[passed] < grammar->alphabet.token_count)
        zg_streamer_symbol(streamer, zg_symbol_of(grammar->alphabet.of_token[tokens[passed]], (uint32_t)tokens[passed]),
                           1);
    else
        zg_streamer_fail(streamer, ZG_NO_CLASS, RECOG_REASON_UNKNOWN_TOKEN);
}
#endif

#if ZG_HAS_NUMBERED
/* An array of tokens or a view, by the numbers of its symbols. */
static void read_numbered(zg_streamer *streamer, zg_input *input) {
    size_t length = input->is_scanned ? (size_t)input->length : input->size;
    while (!streamer->task->stopped) {
        if (streamer->position == length)
            zg_streamer_end(streamer);
#if ZG_HAS_TOKENS
        else if (!input->is_scanned)
            read_tokens(streamer, input->tokens + streamer->position, length - streamer->position);
#endif
#if ZG_HAS_VIEWS
        else
            zg_streamer_symbol(streamer,
                               zg_symbol_of(zg_class_at(streamer->task, input, (uint32_t)streamer->position), 0), 1);
#endif
    }
#if ZG_HAS_GRAPH
    zg_fall_back_on_sure_reject(streamer);
#endif
}
#endif

ZG_INTERNAL void zg_streamer_decide(zg_streamer *streamer, zg_input *input) {
#if ZG_HAS_SEARCH
    streamer->region.forks_first = false;
#endif
#if ZG_HAS_GRAPH
    /* All the input is at hand, and the start is the cheapest place to come back to. */
    if (!streamer->task->options.prefix && !zg_makes_nodes(&streamer->parser))
        zg_start_guessing(streamer);
#endif
#if ZG_HAS_NUMBERED
    if (input->is_scanned || input->tokens) {
        read_numbered(streamer, input);
        return;
    }
#endif
    zg_streamer_feed(streamer, input->text, input->size, true);
}
