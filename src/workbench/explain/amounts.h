// The values of counters by their own names, as explain shows them, and the conditions that they miss.
#pragma once

#include "base/text.h"
#include "syntax/spec.h"

// Wide, because two counters that must be equal may each be far larger than their difference.
typedef struct {
    uint32_t counter;
    __int128 value;
} __attribute__((packed, aligned(8))) Amount;
typedef VEC(Amount) Amounts;

void amounts_add(Arena *arena, Amounts *amounts, uint32_t counter, __int128 value);
Amounts amounts_of_scope(Arena *arena, const Spec *spec, uint32_t scope); // all its counters, at zero

// Whether the condition is one of those counters, and fails on them.
bool amounts_miss(Amounts amounts, const Condition *condition);

void print_wide(Text *out, __int128 value);
void print_totals(Text *out, const Spec *spec, Amounts amounts);  // n = 1, m = -2
void print_changes(Text *out, const Spec *spec, Amounts amounts); // {n++, m -= 2}
