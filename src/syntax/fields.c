#include "syntax/fields.h"

const FieldForm field_forms[FIELD_KIND_TOTAL] = {
    [FIELD_DECIMAL] = {"decimal", 10, 18, .allows_width = true},
    [FIELD_HEX] = {"hex", 16, 15, .allows_width = true},
    [FIELD_OCTAL] = {"octal", 8, 21, .allows_width = true},
    [FIELD_BIG_ENDIAN] = {"be", 256, 8, .is_binary = true, .allows_width = true, .needs_width = true},
    [FIELD_LITTLE_ENDIAN] = {"le", 256, 8, .is_binary = true, .allows_width = true, .needs_width = true},
    [FIELD_VARINT] = {"varint", 128, 9, .is_binary = true},
    [FIELD_DIGIT] = {"digit", 0, 1, .is_binary = false},
};

static DigitRanges ranks_in(Arena *arena, SymbolSet symbols) {
    DigitRanges digits = {0};
    uint32_t rank = 0;
    EACH (range, symbols) {
        PUSH(arena, digits, (DigitRange){*range, range->first - rank});
        rank += range->last - range->first + 1;
    }
    return digits;
}

DigitRanges field_digits(Arena *arena, Field field, uint32_t place, bool has_more) {
    if (field.kind == FIELD_DIGIT)
        return ranks_in(arena, field.symbols);
    const FieldForm *form = &field_forms[field.kind];
    uint32_t first = is_text_field(field) ? '0' : has_more ? 0x80 : 0, count = form->radix;
    if (field.kind == FIELD_HEX)
        count = 10;
    else if (form->radix == 256 && place + 1 == form->most_digits)
        count = 128; // the top bit of eight bytes would make 2^63
    DigitRanges digits = {0};
    PUSH(arena, digits, (DigitRange){{first, first + count - 1}, first});
    if (field.kind == FIELD_HEX) {
        PUSH(arena, digits, (DigitRange){{'A', 'F'}, 'A' - 10});
        PUSH(arena, digits, (DigitRange){{'a', 'f'}, 'a' - 10});
    }
    return digits;
}

int64_t worth_of_place(Field field, uint32_t place) {
    int64_t worth = 1;
    while (place--)
        worth *= field_forms[field.kind].radix;
    return worth;
}

uint32_t place_of_symbol(Field field, uint32_t index) {
    return field.kind == FIELD_LITTLE_ENDIAN ? index : field.width - 1 - index;
}
