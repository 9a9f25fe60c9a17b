#include "syntax/spelling.h"

#include "base/utf8.h"

#include <string.h>

const char *const grammar_kind_names[] = {"z", "cfgc", "ulgc", "cfg", "ulg", NULL};
const char *const input_kind_names[] = {"utf8", "bytes", "tokens", NULL};
const char *const relation_names[] = {"==", "!=", "<", "<=", ">", ">=", NULL};
const char *const associativity_names[] = {"%left", "%right", "%nonassoc", "%precedence", NULL};
const char *const clause_words[] = {"stay", "left", "right", "if", "bottom", "pop", "push", "flip", NULL};

uint32_t find_spelling(const char *const *spellings, const char *word) {
    for (uint32_t i = 0; spellings[i]; i++)
        if (!strcmp(spellings[i], word))
            return i;
    return NONE;
}

bool is_name_character(uint32_t c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') || c == '_';
}

bool is_bare_name(const char *name) {
    if (!*name || (*name >= '0' && *name <= '9'))
        return false;
    while (is_name_character((unsigned char)*name))
        name++;
    return !*name;
}

SymbolSet symbol_set_without_surrogates(Arena *arena, SymbolSet set) {
    SymbolSet kept = {0};
    EACH (range, set) {
        if (range->first < FIRST_SURROGATE)
            PUSH(arena, kept, (Range){range->first, range->last < FIRST_SURROGATE ? range->last : FIRST_SURROGATE - 1});
        if (range->last > LAST_SURROGATE)
            PUSH(arena, kept, (Range){range->first > LAST_SURROGATE ? range->first : LAST_SURROGATE + 1, range->last});
    }
    return kept;
}

SymbolSet symbol_set_complement(Arena *arena, const Spec *spec, SymbolSet set) {
    uint32_t end = spec->input == INPUT_UTF8    ? LAST_CODE_POINT + 1
                   : spec->input == INPUT_BYTES ? UINT8_MAX + 1
                                                : (uint32_t)spec->tokens.count;
    SymbolSet others = {0};
    uint32_t next = 0;
    EACH (range, set) {
        if (range->first >= end)
            break;
        if (range->first > next)
            PUSH(arena, others, (Range){next, range->first - 1});
        next = range->last + 1;
    }
    if (next < end)
        PUSH(arena, others, (Range){next, end - 1});
    return spec->input == INPUT_UTF8 ? symbol_set_without_surrogates(arena, others) : others;
}

SymbolSet every_symbol(Arena *arena, const Spec *spec) {
    return symbol_set_complement(arena, spec, (SymbolSet){0});
}
