// Number fields and long repeats as parts of the automaton's rules. Both keep their count in a register, so neither
// takes states for its values.
#include "automaton/rules.h"

#include "runtime/core/compiler.h"
#include "syntax/fields.h"

#include <assert.h>

static SymbolSet symbols_of(Arena *arena, const DigitRange *digits, size_t count) {
    SymbolSet symbols = {0};
    for (size_t i = 0; i < count; i++)
        PUSH(arena, symbols, digits[i].symbols);
    return symbols;
}

SymbolSets symbol_sets_of_field(Arena *arena, Field field) {
    SymbolSets sets = {0};
    for (int is_highest = false; is_highest <= true; is_highest++) {
        DigitRanges digits = field_digits(arena, field, is_highest ? most_digits_of(field) - 1 : 0,
                                          field.kind == FIELD_VARINT && !is_highest);
        size_t together = is_text_field(field) ? digits.count : 1;
        for (size_t i = 0; i < digits.count; i += together)
            PUSH(arena, sets, symbols_of(arena, digits.items + i, together));
    }
    return sets;
}

static Part digit_part(Rules *rules, Field field, SymbolSet symbols, uint32_t digit, int64_t worth, Place place) {
    uint32_t unit = effect_of_terms(rules->recognizer, (Terms){&(Term){field.counter, worth}, 1, 1});
    assert(unit != NONE); // a place is worth at most 2^56
    uint32_t shift = rules->order ? zg_lowest_bit((uint64_t)worth) + 1 : 0;
    Label label = {NONE, alphabet_set_of(rules->alphabet, symbols), .digit = unit || shift ? digit : ZG_NO_DIGIT,
                   .digit_effect = unit, .worth = shift};
    return (Part){label, place};
}

static Alternative alternative_of(Rules *rules, const Part *parts, size_t count, uint32_t effect) {
    return (Alternative){{arena_copy(rules->arena, parts, count * sizeof *parts), count, count}, .effect = effect};
}

// A symbol whose worth does not depend on those that follow.
static Part placed_digit(Rules *rules, uint32_t head, Field field, uint32_t power, bool has_more, Place place) {
    DigitRanges ranges = field_digits(rules->arena, field, power, has_more);
    uint32_t choice = ranges.count > 1 ? rules_add_name(rules, head) : NONE;
    EACH (range, ranges) {
        Part digit = digit_part(rules, field, symbols_of(rules->arena, range, 1), ZG_OFFSET_DIGIT + range->base,
                                worth_of_place(field, power), place);
        if (choice == NONE)
            return digit;
        rules_add_alternative(rules, choice, alternative_of(rules, &digit, 1, 0));
    }
    return name_part(choice, place);
}

// The rest of a varint, or the one symbol of %digit.
static Part digits_from(Rules *rules, uint32_t head, Field field, uint32_t power, Place place) {
    Part last = placed_digit(rules, head, field, power, false, place);
    if (power + 1 == most_digits_of(field))
        return last;
    Part longer[2] = {placed_digit(rules, head, field, power, true, place)};
    longer[1] = digits_from(rules, head, field, power + 1, place);
    uint32_t name = rules_add_name(rules, head);
    rules_add_alternative(rules, name, alternative_of(rules, &last, 1, 0));
    rules_add_alternative(rules, name, alternative_of(rules, longer, 2, 0));
    return name_part(name, place);
}

// Without a width it is a digit and then a chain of optional ones. Those are never called, since that would lose the
// number spelled so far.
static void append_text_field(Rules *rules, uint32_t head, Alternative *alternative, Field field, Place place) {
    SymbolSet digits = symbol_sets_of_field(rules->arena, field).items[0];
    Part further[] = {digit_part(rules, field, digits, field_forms[field.kind].radix, 1, place),
                      name_part(NONE, place)};
    PUSH(rules->arena, alternative->parts, digit_part(rules, field, digits, ZG_FIRST_DIGIT, 1, place));
    for (uint32_t i = 1; i < field.width; i++)
        PUSH(rules->arena, alternative->parts, further[0]);
    for (uint32_t i = 1; !field.width && i < most_digits_of(field); i++) {
        Alternative longer = alternative_of(rules, further, i == 1 ? 1 : 2, 0);
        uint32_t rest = further[1].label.name = rules_add_name(rules, head);
        rules->names.items[rest].must_be_inlined = true;
        rules_add_alternative(rules, rest, longer);
        rules_add_alternative(rules, rest, (Alternative){0});
    }
    if (!field.width)
        PUSH(rules->arena, alternative->parts, further[1]);
}

void append_field(Rules *rules, uint32_t head, Alternative *alternative, Field field, Place place) {
    if (is_text_field(field))
        append_text_field(rules, head, alternative, field, place);
    else if (!field.width)
        PUSH(rules->arena, alternative->parts, digits_from(rules, head, field, 0, place));
    else
        for (uint32_t i = 0; i < field.width; i++)
            PUSH(rules->arena, alternative->parts,
                 placed_digit(rules, head, field, place_of_symbol(field, i), false, place));
}

// Each turn adds one, and the bound is taken off at the end. So repeats that overlap count alike, and share states.
static uint32_t add_counting_name(Rules *rules, uint32_t head, TurnKind kind, uint64_t bound, Part turn) {
    uint32_t turns = rules_add_name(rules, head), whole = rules_add_name(rules, head);
    uint32_t one = effect_of_turns(rules->recognizer, kind, 1);
    Part longer[] = {name_part(turns, turn.place), turn};
    rules_add_alternative(rules, turns, alternative_of(rules, &turn, 1, one));
    rules_add_alternative(rules, turns, alternative_of(rules, longer, 2, one));
    rules_add_alternative(rules, whole,
                          alternative_of(rules, longer, 1, effect_of_turns(rules->recognizer, kind, -(int64_t)bound)));
    if (kind == TURNS_AT_MOST)
        rules_add_alternative(rules, whole, (Alternative){0});
    rules->names.items[whole].scope = rules->recognizer->turn_counters[kind].clause;
    return whole;
}

void append_long_repeat(Rules *rules, uint32_t head, Alternative *alternative, const Item *repeat, Part turn) {
    const uint64_t key[] = {turn.label.name, turn.label.set, repeat->least, repeat->most};
    uint32_t number = intern(&rules->repeats, key, sizeof key);
    if (number == rules->name_of_repeat.count) {
        uint32_t name = add_counting_name(rules, head, turn_kind_of(repeat), repeat->most, turn);
        PUSH(rules->arena, rules->name_of_repeat, name);
    }
    PUSH(rules->arena, alternative->parts, name_part(rules->name_of_repeat.items[number], turn.place));
}
