#include "workbench/search/word.h"

#include "base/utf8.h"

#include <stdio.h>
#include <string.h>

void shape_append(Arena *arena, Shape *shape, const BinaryForm *form, Derivation derivation) {
    EACH (number, derivation)
        if (form->rewrites.items[*number].terminal != NONE)
            PUSH(arena, *shape, form->rewrites.items[*number].terminal);
}

static uint64_t count_within(SymbolSet set, Range bounds) {
    uint64_t count = 0;
    EACH (range, set)
        if (range->first <= bounds.last && range->last >= bounds.first)
            count += least_of(range->last, bounds.last) - most_of(range->first, bounds.first) + 1;
    return count;
}

static uint32_t nth_within(SymbolSet set, Range bounds, uint64_t n) {
    EACH (range, set) {
        uint64_t count = count_within((SymbolSet){range, 1, 1}, bounds);
        if (n < count)
            return (uint32_t)(most_of(range->first, bounds.first) + n);
        n -= count;
    }
    return NONE;
}

uint32_t plainest_symbol(SymbolSet set) {
    static const Range liked[] = {{'a', 'z'}, {'A', 'Z'}, {'0', '9'}, {'!', '~'}, {' ', ' '}, {0xA1, NONE}};
    for (size_t i = 0; i < LENGTH_OF(liked); i++)
        if (count_within(set, liked[i]))
            return nth_within(set, liked[i], 0);
    return set.items[0].first;
}

// In a large class, mostly printable ASCII: an even draw from `.` would hardly ever give any.
static uint32_t random_symbol(SymbolSet set, uint64_t *random) {
    const Range printable = {' ', '~'}, all = {0, NONE};
    bool plain = count_within(set, all) > 128 && count_within(set, printable) && random_below(random, 16);
    return nth_within(set, plain ? printable : all, random_below(random, count_within(set, plain ? printable : all)));
}

void word_unfold(Word *word) {
    for (size_t at = 0; at < word->count; at++)
        while (at < word->count && word->items[at] == SYMBOL_FLIP) {
            indexes_reverse(*word, at);
            word->count--; // the flip has gone to the end
        }
}

Word word_from_shape(Arena *arena, const BinaryForm *form, Shape shape, uint64_t *random) {
    Word word = {NEW_ARRAY(arena, uint32_t, shape.count), shape.count, shape.count};
    for (size_t i = 0; i < shape.count; i++) {
        SymbolSet set = form->terminals.items[shape.items[i]];
        word.items[i] = random ? random_symbol(set, random) : plainest_symbol(set);
    }
    word_unfold(&word);
    return word;
}

static void spell_character(Text *out, uint32_t point, bool is_byte) {
    static const char plain[] = "\n\t\r\\", escaped[] = "ntr\\0";
    const char *special = point < 0x80 ? memchr(plain, (int)point, sizeof plain) : NULL;
    if (special)
        text_printf(out, "\\%c", escaped[special - plain]);
    else if (!is_invisible(point) && !(is_byte && point >= 0x80))
        text_put_utf8(out, point);
    else
        text_printf(out, point < 0x100 ? "\\x%02X" : "\\u{%X}", point);
}

void spell_text(Text *out, const char *text, size_t length) {
    for (const char *end = text + length; text < end;) {
        uint32_t point = 0;
        size_t size = utf8_decode(text, end, &point);
        spell_character(out, size ? point : (unsigned char)*text, !size);
        text += size ? size : 1;
    }
}

static void spell_symbol(Text *out, const Spec *spec, uint32_t symbol) {
    if (spec->input == INPUT_TOKENS)
        spell_text(out, spec->tokens.items[symbol].word, spec->tokens.items[symbol].length);
    else
        spell_character(out, symbol, spec->input == INPUT_BYTES);
}

void spell_word(Text *out, const Spec *spec, Word word) {
    for (size_t i = 0; i < word.count; i++) {
        if (i && spec->input == INPUT_TOKENS)
            text_putc(out, ' ');
        spell_symbol(out, spec, word.items[i]);
    }
}

void spell_excerpt(Text *out, const Spec *spec, Word word) {
    enum { EACH_END = 16 };
    if (word.count <= 2 * EACH_END + 8) {
        spell_word(out, spec, word);
        return;
    }
    spell_word(out, spec, word_part(word, 0, EACH_END));
    text_puts(out, " … ");
    spell_word(out, spec, word_part(word, word.count - EACH_END, word.count));
}

bool print_word(const Spec *spec, Word word) {
    Arena scratch = {0};
    Text line = {.arena = &scratch};
    spell_word(&line, spec, word);
    puts(text_string(&line));
    arena_free(&scratch);
    return !ferror(stdout);
}

void encode_word(Text *out, const Spec *spec, Word word) {
    EACH (symbol, word) {
        if (spec->input == INPUT_UTF8) {
            text_put_utf8(out, *symbol);
        } else if (spec->input == INPUT_BYTES) {
            text_putc(out, (char)*symbol);
        } else {
            text_append(out, spec->tokens.items[*symbol].word, spec->tokens.items[*symbol].length);
            text_putc(out, ' ');
        }
    }
}

static bool is_space(char byte) {
    return byte == ' ' || (byte >= '\t' && byte <= '\r');
}

static size_t decode_tokens(Arena *arena, const Spec *spec, Input *input) {
    Interner words = {.arena = arena};
    Indexes tokens = {0};
    for (uint32_t i = 0; i < spec->tokens.count; i++)
        if (intern_is_new(&words, spec->tokens.items[i].word, spec->tokens.items[i].length))
            PUSH(arena, tokens, i);
    for (size_t at = 0, end; at < input->length; at = end + 1) {
        for (end = at; end < input->length && !is_space(input->text[end]);)
            end++;
        if (end == at)
            continue;
        uint32_t word = intern_find(&words, input->text + at, end - at);
        PUSH(arena, input->word, word < tokens.count ? tokens.items[word] : NONE);
        PUSH(arena, input->offsets, (uint32_t)at);
    }
    return input->length;
}

static size_t decode_characters(Arena *arena, const Spec *spec, Input *input) {
    size_t at = 0;
    while (at < input->length) {
        uint32_t symbol = (unsigned char)input->text[at];
        size_t size =
            spec->input == INPUT_BYTES ? 1 : utf8_decode(input->text + at, input->text + input->length, &symbol);
        if (!size)
            break;
        PUSH(arena, input->word, symbol);
        PUSH(arena, input->offsets, (uint32_t)at);
        at += size;
    }
    return at;
}

Input input_decode(Arena *arena, const Spec *spec, const char *text, size_t length) {
    Input input = {.text = text, length};
    size_t end = (spec->input == INPUT_TOKENS ? decode_tokens : decode_characters)(arena, spec, &input);
    PUSH(arena, input.offsets, (uint32_t)end);
    return input;
}
