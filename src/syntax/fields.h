// What each kind of number field is called, and what it reads. Every number that one reads is below 2^63.
#pragma once

#include "syntax/spec.h"

typedef struct {
    const char *word; // after its %
    uint32_t radix;   // 0 for %digit, which has one place
    uint32_t most_digits;
    bool is_binary; // it needs %input bytes
    bool allows_width, needs_width;
} FieldForm;

enum { FIELD_KIND_TOTAL = FIELD_DIGIT + 1 };
extern const FieldForm field_forms[FIELD_KIND_TOTAL];

// Each of these symbols is the digit `symbol - base`.
typedef struct {
    Range symbols;
    uint32_t base;
} DigitRange;
typedef VEC(DigitRange) DigitRanges;

// The digits that can stand in a place, which counts from the lowest. For a varint, `has_more` asks for those that
// another follows.
DigitRanges field_digits(Arena *arena, Field field, uint32_t place, bool has_more);
int64_t worth_of_place(Field field, uint32_t place);
uint32_t place_of_symbol(Field field, uint32_t index); // in a field with a width

static inline uint32_t most_digits_of(Field field) {
    return field.width ? field.width : field_forms[field.kind].most_digits;
}

static inline bool is_text_field(Field field) {
    return field.kind == FIELD_DECIMAL || field.kind == FIELD_HEX || field.kind == FIELD_OCTAL;
}
