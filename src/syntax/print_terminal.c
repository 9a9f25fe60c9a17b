// The printer's smallest pieces: names, literals and classes, each escaped so that it reads back the same.
#include "syntax/print_terminal.h"

#include "base/utf8.h"
#include "syntax/spelling.h"

#include <string.h>

void print_name(Text *out, const char *name) {
    if (is_bare_name(name)) {
        text_puts(out, name);
        return;
    }
    text_putc(out, '<');
    for (const char *end = name + strlen(name); name < end;) {
        uint32_t c;
        size_t length = utf8_decode(name, end, &c);
        if (!length || is_invisible(c) || c == '>' || (c == '\\' && name[1] == 'x')) {
            text_printf(out, "\\x%02X", (unsigned char)*name++);
        } else {
            text_append(out, name, length);
            name += length;
        }
    }
    text_putc(out, '>');
}

// `special` lists the characters that need a backslash here.
static void print_character(Text *out, uint32_t c, bool is_byte, const char *special) {
    if (c == '\n' || c == '\t' || c == '\r')
        text_puts(out, c == '\n' ? "\\n" : c == '\t' ? "\\t" : "\\r");
    else if (is_invisible(c) || c == 0xA0 || (is_byte && c >= 0x80))
        text_printf(out, c <= UINT8_MAX ? "\\x%02X" : "\\u{%X}", (unsigned)c);
    else if (c < 0x80 && strchr(special, (int)c))
        text_printf(out, "\\%c", (char)c);
    else
        text_put_utf8(out, c);
}

void print_quoted_token(Text *out, const Token *token, bool in_class) {
    text_putc(out, '\'');
    for (const char *at = token->word, *end = at + token->length; at < end;) {
        uint32_t c;
        size_t length = utf8_decode(at, end, &c);
        print_character(out, c, !length, in_class ? "\\']" : "\\'");
        at += length ? length : 1;
    }
    text_putc(out, '\'');
}

static uint64_t size_of(SymbolSet set) {
    uint64_t size = 0;
    EACH (range, set)
        size += range->last - range->first + 1;
    return size;
}

static bool goes_by_name(const Spec *spec, uint32_t token, const bool *token_by_name) {
    return token_by_name ? token_by_name[token] : spec->tokens.items[token].is_named;
}

static void print_tokens(Text *out, const Spec *spec, SymbolSet set, const bool *token_by_name) {
    size_t start = out->length;
    EACH (range, set)
        for (uint32_t index = range->first; index <= range->last && index < spec->tokens.count; index++) {
            const Token *token = &spec->tokens.items[index];
            text_puts(out, out->length > start ? " " : "");
            if (goes_by_name(spec, index, token_by_name) && is_bare_name(token->word))
                text_puts(out, token->word);
            else
                print_quoted_token(out, token, true);
        }
}

static void print_range(Text *out, const Spec *spec, Range range) {
    print_character(out, range.first, spec->input == INPUT_BYTES, "\\]-^");
    if (range.last - range.first > 1)
        text_putc(out, '-');
    if (range.last > range.first)
        print_character(out, range.last, spec->input == INPUT_BYTES, "\\]-^");
}

void print_class(Text *out, const Spec *spec, SymbolSet set, const bool *token_by_name) {
    SymbolSet others = symbol_set_complement(out->arena, spec, set);
    if (set.count && !others.count) {
        text_putc(out, '.');
        return;
    }
    bool negated = size_of(others) < size_of(set);
    text_puts(out, negated ? "[^" : "[");
    SymbolSet listed = negated ? others : set;
    if (spec->input == INPUT_TOKENS)
        print_tokens(out, spec, listed, token_by_name);
    else
        EACH (range, listed)
            print_range(out, spec, *range);
    text_putc(out, ']');
}

static bool is_single(SymbolSet set) {
    return set.count == 1 && set.items[0].first == set.items[0].last;
}

static bool is_letter(uint32_t c) {
    return (c | 0x20) >= 'a' && (c | 0x20) <= 'z';
}

static bool is_case_pair(SymbolSet set) {
    return set.count == 2 && size_of(set) == 2 && is_letter(set.items[0].first) &&
           set.items[1].first == (set.items[0].first | 0x20);
}

// How many of the sets one literal can spell, and whether it needs the suffix i.
static size_t literal_length(const SymbolSet *sets, size_t count, bool *ignores_case) {
    bool keeps_case = *ignores_case = false;
    size_t length = 0;
    for (; length < count; length++) {
        SymbolSet set = sets[length];
        bool is_one_letter = is_single(set) && is_letter(set.items[0].first);
        if (is_case_pair(set) ? keeps_case : !is_single(set) || (is_one_letter && *ignores_case))
            break;
        keeps_case |= is_one_letter;
        *ignores_case |= is_case_pair(set);
    }
    return length;
}

// Prints one literal, class or token, and returns how many sets it stands for.
static size_t print_piece(Text *out, const Spec *spec, const SymbolSet *sets, size_t count, const bool *token_by_name) {
    if (spec->input == INPUT_TOKENS && is_single(*sets) && sets->items[0].first < spec->tokens.count) {
        uint32_t index = sets->items[0].first;
        const Token *token = &spec->tokens.items[index];
        if (goes_by_name(spec, index, token_by_name))
            print_name(out, token->word);
        else
            print_quoted_token(out, token, false);
        return 1;
    }
    bool ignores_case = false;
    size_t length = spec->input == INPUT_TOKENS ? 0 : literal_length(sets, count, &ignores_case);
    if (!length) {
        print_class(out, spec, *sets, token_by_name);
        return 1;
    }
    text_putc(out, '\'');
    for (size_t i = 0; i < length; i++)
        print_character(out, sets[i].items[sets[i].count - 1].first, spec->input == INPUT_BYTES, "\\'");
    text_puts(out, ignores_case ? "'i" : "'");
    return length;
}

void print_terminal_with(Text *out, const Spec *spec, Terminal terminal, const bool *token_by_name) {
    if (!terminal.count)
        text_puts(out, "%empty");
    for (size_t done = 0; done < terminal.count;) {
        if (done)
            text_putc(out, ' ');
        done += print_piece(out, spec, terminal.items + done, terminal.count - done, token_by_name);
    }
}

void print_terminal(Text *out, const Spec *spec, Terminal terminal) {
    print_terminal_with(out, spec, terminal, NULL);
}

bool terminal_is_one_piece(const Spec *spec, Terminal terminal) {
    bool ignores_case;
    return terminal.count <= 1 || (spec->input != INPUT_TOKENS &&
                                   literal_length(terminal.items, terminal.count, &ignores_case) == terminal.count);
}
