#include "workbench/explain/amounts.h"

#include "base/limits.h"
#include "syntax/conditions.h"
#include "syntax/print.h"

void amounts_add(Arena *arena, Amounts *amounts, uint32_t counter, __int128 value) {
    EACH (amount, *amounts)
        if (amount->counter == counter) {
            amount->value += value;
            return;
        }
    PUSH(arena, *amounts, (Amount){counter, value});
}

Amounts amounts_of_scope(Arena *arena, const Spec *spec, uint32_t scope) {
    Amounts amounts = {0};
    for (uint32_t counter = 0; counter < spec->counters.count; counter++)
        if (spec->counters.items[counter].scope == scope)
            PUSH(arena, amounts, (Amount){counter, 0});
    return amounts;
}

bool amounts_miss(Amounts amounts, const Condition *condition) {
    __int128 values[LIMIT_COUNTERS], sum;
    bool is_given[LIMIT_COUNTERS] = {0};
    EACH (amount, amounts) {
        values[amount->counter] = amount->value;
        is_given[amount->counter] = true;
    }
    EACH (term, condition->sum)
        if (!is_given[term->counter])
            return false;
    condition_sum(condition, values, &sum); // a term may overflow, but the search has seen that the sum fits
    return !condition_allows(condition, sum);
}

void print_wide(Text *out, __int128 value) {
    char digits[40];
    size_t at = sizeof digits;
    __int128 rest = value < 0 ? -value : value;
    do
        digits[--at] = (char)('0' + rest % 10);
    while (rest /= 10);
    text_puts(out, value < 0 ? "-" : "");
    text_append(out, digits + at, sizeof digits - at);
}

void print_totals(Text *out, const Spec *spec, Amounts amounts) {
    EACH (amount, amounts) {
        text_puts(out, amount > amounts.items ? ", " : "");
        print_name(out, spec->counters.items[amount->counter].name);
        text_puts(out, " = ");
        print_wide(out, amount->value);
    }
}

void print_changes(Text *out, const Spec *spec, Amounts amounts) {
    EACH (amount, amounts) {
        __int128 size = amount->value < 0 ? -amount->value : amount->value;
        text_puts(out, amount > amounts.items ? ", " : "{");
        print_name(out, spec->counters.items[amount->counter].name);
        text_puts(out, size == 1 ? (amount->value < 0 ? "--" : "++") : amount->value < 0 ? " -= " : " += ");
        if (size != 1)
            print_wide(out, size);
    }
    text_puts(out, amounts.count ? "}" : "");
}
