#include "runtime/core/input.h"

#include "runtime/core/lexer.h"
#include "runtime/core/values.h"

#define ZG_MOST_SYMBOLS (UINT32_MAX - 1)

enum { ZG_NEARBY = 16 };

#if ZG_HAS_TOKENS
static size_t skip_spaces(const zg_input *input, size_t offset, bool spaces) {
    while (offset < input->size && zg_is_space(input->text[offset]) == spaces)
        offset++;
    return offset;
}
#endif

#if ZG_HAS_LEXER
ZG_INTERNAL size_t zg_past_skipped(const zg_task *task, const zg_input *input, size_t offset) {
    zg_scan scan;
    if (offset == input->size)
        return offset;
    size_t stop = zg_scan_token(&ZG_GRAMMAR(task)->lexer, &scan, input->text + offset, input->text + input->size);
    /* A fault may lie in the skipped text, and must be met again. */
    return stop == ZG_NO_TOKEN || stop == ZG_MALFORMED ? offset : (size_t)(scan.start - input->text);
}

static size_t read_token(const zg_task *task, const zg_input *input, size_t offset, uint32_t *token) {
    zg_scan scan;
    size_t stop = zg_scan_token(&ZG_GRAMMAR(task)->lexer, &scan, input->text + offset, input->text + input->size);
    *token = (uint32_t)(stop - ZG_FIRST_TOKEN);
    return stop >= ZG_FIRST_TOKEN ? zg_past_skipped(task, input, (size_t)(scan.at - input->text)) : 0;
}
#endif

ZG_INTERNAL recog_reason zg_why_no_symbol(const zg_task *task, const zg_input *input, size_t *offset) {
    (void)task, (void)input, (void)offset;
#if ZG_HAS_LEXER
    if (zg_has_lexer(ZG_GRAMMAR(task))) {
        zg_scan scan;
        size_t stop = zg_scan_token(&ZG_GRAMMAR(task)->lexer, &scan, input->text + *offset, input->text + input->size);
        *offset = (size_t)(scan.start - input->text);
        return stop == ZG_MALFORMED ? RECOG_REASON_NOT_UTF8 : RECOG_REASON_UNEXPECTED;
    }
#endif
    return ZG_GRAMMAR(task)->alphabet.kind == ZG_TOKENS ? RECOG_REASON_UNKNOWN_TOKEN : RECOG_REASON_NOT_UTF8;
}

ZG_INTERNAL size_t zg_first_offset(const zg_task *task, const zg_input *input) {
    (void)task, (void)input;
#if ZG_HAS_LEXER
    if (zg_has_lexer(ZG_GRAMMAR(task)))
        return zg_past_skipped(task, input, 0);
#endif
#if ZG_HAS_TOKENS
    if (ZG_GRAMMAR(task)->alphabet.kind == ZG_TOKENS && !input->tokens)
        return skip_spaces(input, 0, true);
#endif
    return 0;
}

ZG_INTERNAL size_t zg_read_symbol(const zg_task *task, const zg_input *input, size_t offset, uint32_t *symbol) {
    const zg_alphabet *alphabet = &ZG_GRAMMAR(task)->alphabet;
#if ZG_HAS_LEXER
    if (zg_has_lexer(ZG_GRAMMAR(task)))
        return read_token(task, input, offset, symbol);
#endif
#if ZG_HAS_TOKENS
    if (input->tokens) {
        *symbol = (uint32_t)input->tokens[offset];
        return *symbol < alphabet->token_count ? offset + 1 : 0;
    }
    if (alphabet->kind == ZG_TOKENS) {
        size_t end = skip_spaces(input, offset, false);
        *symbol = zg_find_token(task, input->text + offset, end - offset);
        return *symbol < alphabet->token_count ? skip_spaces(input, end, true) : 0;
    }
#endif
    *symbol = input->text[offset];
    size_t size = alphabet->kind == ZG_BYTES ? 1 : zg_decode(input->text + offset, input->size - offset, symbol);
    return size && size != ZG_SHORT ? offset + size : 0;
}

static bool starts_symbol(const zg_task *task, const zg_input *input, size_t offset) {
    (void)task;
#if ZG_HAS_TOKENS
    if (ZG_GRAMMAR(task)->alphabet.kind == ZG_TOKENS)
        return !zg_is_space(input->text[offset]) && (!offset || zg_is_space(input->text[offset - 1]));
#endif
    return (input->text[offset] & 0xC0) != 0x80;
}

ZG_INTERNAL bool zg_input_scan(zg_task *task, zg_input *input) {
    bool has_tokens = ZG_GRAMMAR(task)->alphabet.kind == ZG_TOKENS || zg_has_lexer(ZG_GRAMMAR(task));
    size_t offset = zg_first_offset(task, input);
    const zg_cursor start = {0, offset};
    for (unsigned i = 0; i < ZG_CURSORS; i++)
        input->cursors[i] = start;
    for (input->symbol_count = 0; offset < input->size; input->symbol_count++) {
        uint32_t symbol;
        size_t next = zg_read_symbol(task, input, offset, &symbol);
        if (!next) {
            recog_reason reason = zg_why_no_symbol(task, input, &offset);
            return zg_stop_at(task, reason, offset);
        }
        if (zg_class_of(task, symbol) == ZG_NO_CLASS)
            return zg_stop_at(task, RECOG_REASON_UNEXPECTED, offset);
        if (input->symbol_count == ZG_MOST_SYMBOLS)
            return zg_stop(task, RECOG_TOO_LARGE, RECOG_REASON_TOO_LONG);
        if (!zg_steps(task, 1 + (next - offset) / 8))
            return false;
        offset = next;
    }
    input->length = input->symbol_count;
    input->is_scanned = true;
    input->is_direct = !has_tokens && input->symbol_count == input->size;
    return true;
}

#if ZG_HAS_NORMAL_FORM
ZG_INTERNAL bool zg_input_prepare(zg_task *task, zg_input *input) {
    if ((!input->is_scanned && !zg_input_scan(task, input)) || (!input->length && zg_settle_empty_word(task)))
        return false;
    if (!input->length)
        return zg_stop(task, RECOG_REJECT, RECOG_REASON_NO_DERIVATION);
    for (uint32_t i = 0; ZG_GRAMMAR(task)->counters.letter_count && i < input->length && zg_steps(task, 1); i++)
        zg_count_letter(task, zg_class_at(task, input, i));
    return (zg_letters_pass(task) && !task->stopped) || zg_stop(task, RECOG_REJECT, RECOG_REASON_CONDITION);
}
#endif

static uint32_t distance_between(uint32_t a, uint32_t b) {
    return a < b ? b - a : a - b;
}

/* A long way is walked by a copy, so that reading at several places by turns stays cheap. */
static zg_cursor *cursor_for(zg_input *input, uint32_t index) {
    zg_cursor *nearest = input->cursors;
    for (zg_cursor *cursor = nearest + 1; cursor < input->cursors + ZG_CURSORS; cursor++)
        if (distance_between(cursor->index, index) < distance_between(nearest->index, index))
            nearest = cursor;
    if (distance_between(nearest->index, index) <= ZG_NEARBY)
        return nearest;
    zg_cursor *copy = &input->cursors[input->oldest_cursor++ % ZG_CURSORS];
    copy->index = nearest->index;
    copy->offset = nearest->offset;
    return copy;
}

#if ZG_HAS_LEXER
/* A lexer reads only forwards. So a cursor is left a little before the token, for a later step back. */
static size_t offset_of_token(zg_task *task, zg_input *input, uint32_t index) {
    zg_cursor *nearest = NULL;
    for (zg_cursor *cursor = input->cursors; cursor < input->cursors + ZG_CURSORS; cursor++)
        if (cursor->index <= index && (!nearest || cursor->index > nearest->index))
            nearest = cursor;
    zg_cursor at = {0, nearest ? nearest->offset : zg_first_offset(task, input)};
    uint32_t token;
    for (at.index = nearest ? nearest->index : 0; at.index < index; at.index++) {
        if (index - at.index == ZG_NEARBY / 2 && (!nearest || index - nearest->index >= ZG_NEARBY))
            input->cursors[input->oldest_cursor++ % ZG_CURSORS] = at;
        size_t next = read_token(task, input, at.offset, &token);
        zg_steps(task, 2 + next - at.offset);
        at.offset = next;
    }
    return at.offset;
}
#endif

ZG_INTERNAL uint32_t zg_input_class(zg_task *task, zg_input *input, uint32_t index) {
    size_t offset = index;
#if ZG_HAS_LEXER
    if (zg_has_lexer(ZG_GRAMMAR(task)))
        offset = offset_of_token(task, input, index);
#endif
    if (!zg_has_lexer(ZG_GRAMMAR(task)) && input->symbol_count != input->size) {
        zg_cursor *cursor = cursor_for(input, index);
        size_t before = offset = cursor->offset;
        while (cursor->index < index)
            cursor->index += starts_symbol(task, input, ++offset);
        while (cursor->index > index)
            cursor->index -= starts_symbol(task, input, --offset);
        cursor->offset = offset;
        zg_steps(task, 2 + (offset < before ? before - offset : offset - before) / 4);
    }
    uint32_t symbol;
    zg_read_symbol(task, input, offset, &symbol);
    return zg_class_of(task, symbol);
}
