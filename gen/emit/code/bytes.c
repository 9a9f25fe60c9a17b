// Sets of bytes, as labels, tests and comments.
#include "automaton/report.h"
#include "emit/code/coder.h"

#include <string.h>

enum { SETS_PER_TABLE = 8 };

size_t count_bytes(const ByteSet *set) {
    size_t count = 0;
    for (size_t byte = 0; byte < BYTE_VALUES; byte++)
        count += set->has[byte];
    return count;
}

SymbolSet ranges_of_bytes(Arena *arena, const ByteSet *set) {
    SymbolSet ranges = {0};
    for (uint32_t byte = 0; byte < BYTE_VALUES; byte++)
        if (set->has[byte] && byte && set->has[byte - 1])
            ranges.items[ranges.count - 1].last = byte;
        else if (set->has[byte])
            PUSH(arena, ranges, (Range){byte, byte});
    return ranges;
}

const char *byte_as_code(Arena *arena, uint32_t byte) {
    static const char plain[] = "\t\n\r'\\", escaped[] = "tnr'\\";
    const char *special = byte ? strchr(plain, (int)byte) : NULL;
    if (special)
        return arena_printf(arena, "'\\%c'", escaped[special - plain]);
    return arena_printf(arena, byte >= ' ' && byte < 0x7F ? "'%c'" : "0x%02X", byte);
}

const char *test_of_byte(Coder *coder, const char *byte, const ByteSet *set, bool is_in) {
    Arena *arena = coder->out->arena;
    SymbolSet ranges = ranges_of_bytes(arena, set);
    if (!ranges.count || count_bytes(set) == BYTE_VALUES)
        return is_in == (ranges.count > 0) ? "true" : "false";
    if (ranges.count > 1) {
        uint32_t number = intern(&coder->byte_sets, set, sizeof *set);
        return arena_printf(arena, "%s(zg_byte_sets[%u][%s] & %u)", is_in ? "" : "!", number / SETS_PER_TABLE, byte,
                            1U << number % SETS_PER_TABLE);
    }
    const char *first = byte_as_code(arena, ranges.items->first), *last = byte_as_code(arena, ranges.items->last);
    if (ranges.items->first == ranges.items->last)
        return arena_printf(arena, "%s %s %s", byte, is_in ? "==" : "!=", first);
    coder->has_range_tests = true;
    return arena_printf(arena, "%sZG_BETWEEN(%s, %s, %s)", is_in ? "" : "!", byte, first, last);
}

const char *bytes_as_comment(const Coder *coder, const ByteSet *set) {
    Text plain = {.arena = coder->out->arena};
    print_symbols(&plain, coder->automaton, ranges_of_bytes(plain.arena, set));
    return as_comment(plain.arena, text_string(&plain));
}

void emit_labels(Coder *coder, const ByteSet *set) {
    Arena *arena = coder->out->arena;
    Words labels = {0};
    for (uint32_t byte = 0; byte < BYTE_VALUES; byte++)
        if (set->has[byte])
            PUSH(arena, labels, arena_printf(arena, "case %s:", byte_as_code(arena, byte)));
    emit_words(coder, labels);
}

void emit_by_byte(Text *out, const uint8_t *values) {
    for (size_t byte = 0; byte < BYTE_VALUES; byte++)
        text_printf(out, "%s%u,", byte % 32 ? " " : "\n    ", values[byte]);
    text_putc(out, '\n');
}

void declare_byte_sets(Coder *coder) {
    uint32_t count = (uint32_t)coder->byte_sets.keys.count;
    if (!count)
        return;
    text_puts(coder->out, "\n/* By byte, a bit for each set that has it. */\n"
                          "static ZG_MAYBE_UNUSED const uint8_t zg_byte_sets[][256] = {{\n");
    for (uint32_t first = 0; first < count; first += SETS_PER_TABLE) {
        uint8_t bits[BYTE_VALUES] = {0};
        for (uint32_t i = first; i < count && i < first + SETS_PER_TABLE; i++) {
            const ByteSet *set = interned(&coder->byte_sets, i);
            text_printf(coder->out, "%s    /* %u:%s", i > first ? "\n" : "", 1U << (i - first),
                        bytes_as_comment(coder, set) + strlen("/*"));
            for (size_t byte = 0; byte < BYTE_VALUES; byte++)
                bits[byte] |= (uint8_t)(set->has[byte] << (i - first));
        }
        emit_by_byte(coder->out, bits);
        text_puts(coder->out, first + SETS_PER_TABLE < count ? "}, {\n" : "}};\n");
    }
}
