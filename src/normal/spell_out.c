#include "normal/spell_out.h"

#include "flat/builder.h"
#include "syntax/fields.h"

// Up to this bound a repeat is written out, which keeps it deterministic from left to right.
enum { SHORT_REPEAT = 64 };

static Item doubled(GrammarBuilder *builder, Item item) {
    Production twice = builder_sequence(builder, (Item[]){item, item}, 2);
    return builder_helper(builder, &twice, 1);
}

// The largest power of two within `count`, and an item for that many copies.
static Item largest_power(GrammarBuilder *builder, Item item, uint64_t count, uint64_t *power) {
    for (*power = 1; *power <= count / 2; *power *= 2)
        item = doubled(builder, item);
    return item;
}

static void append_copies(GrammarBuilder *builder, Production *production, Item item, uint64_t count) {
    bool is_long = builder->next_helper.in_long_repeat = count > SHORT_REPEAT;
    for (uint64_t power = 1; count; count -= power)
        builder_append(builder, production, is_long ? largest_power(builder, item, count, &power) : item);
}

// From none to `most` copies, each count in one way only: that of its binary digits.
static Item up_to_long(GrammarBuilder *builder, Item item, uint64_t most) {
    if (!most)
        return builder_helper(builder, &(Production){0}, 1);
    uint64_t power;
    Item block = largest_power(builder, item, most, &power);
    Item fewer = up_to_long(builder, item, power - 1);
    Item rest = most - power == power - 1 ? fewer : up_to_long(builder, item, most - power);
    Production ways[] = {builder_sequence(builder, &fewer, 1), builder_sequence(builder, (Item[]){block, rest}, 2)};
    return builder_helper(builder, ways, 2);
}

static Item up_to(GrammarBuilder *builder, Item item, uint64_t most) {
    builder->next_helper.in_long_repeat = most > SHORT_REPEAT;
    if (most > SHORT_REPEAT)
        return up_to_long(builder, item, most);
    Item rest = {0};
    for (uint64_t count = 1; count <= most; count++) {
        Production ways[] = {{0}, builder_sequence(builder, (Item[]){item, rest}, count == 1 ? 1 : 2)};
        rest = builder_helper(builder, ways, 2);
    }
    return rest;
}

// The one symbol of a body that is no more than that, or else the body's name.
static Item repeated_item(const Grammar *grammar, uint32_t body) {
    const uint32_t *first = &grammar->productions_of.first[body];
    if (body < grammar->spec->rules.count || grammar->nonterminals.items[body].sized_counter ||
        first[1] - first[0] != 1)
        return name_item(body);
    const Production *only = &grammar->productions.items[grammar->productions_of.targets[first[0]]];
    const Item *item = only->items.items;
    bool is_symbol = only->items.count == 1 && item->kind == ITEM_SYMBOL && only->precedence == item->precedence;
    return is_symbol ? *item : name_item(body);
}

// With `keeps_long`, the two long parts of x{least,most} stay repeats: x{least} and x{0,most - least}.
static void append_repeat(GrammarBuilder *builder, const Grammar *from, Production *production, Item repeat,
                          bool keeps_long) {
    Item item = repeated_item(from, repeat.nonterminal);
    bool is_endless = repeat.most == UNBOUNDED, loops_once = is_endless && repeat.least;
    uint64_t copies = repeat.least - loops_once, further = repeat.most - repeat.least;
    Production ways[] = {builder_sequence(builder, &item, loops_once),
                         builder_sequence(builder, (Item[]){name_item(ITSELF), item}, is_endless ? 2 : 0)};
    Item loop = is_endless ? builder_helper(builder, ways, 2) : (Item){0};
    repeat.least = repeat.most = copies;
    if (keeps_long && copies > SHORT_REPEAT)
        builder_append(builder, production, repeat);
    else
        append_copies(builder, production, item, copies);
    repeat.least = 0, repeat.most = further;
    if (is_endless)
        builder_append(builder, production, loop);
    else if (further)
        builder_append(builder, production,
                       keeps_long && further > SHORT_REPEAT ? repeat : up_to(builder, item, further));
    builder->next_helper.in_long_repeat = false;
}

// A name with an alternative for each value of the digit, which adds what that is worth in its place.
static Item digit_at(GrammarBuilder *builder, Field field, uint32_t place, bool has_more) {
    Arena *arena = builder->arena;
    DigitRanges ranges = field_digits(arena, field, place, has_more);
    SymbolSets of_digit = {0};
    EACH (range, ranges)
        for (uint32_t symbol = range->symbols.first; symbol <= range->symbols.last; symbol++) {
            if (symbol - range->base == of_digit.count)
                PUSH(arena, of_digit, (SymbolSet){0});
            PUSH(arena, of_digit.items[symbol - range->base], (Range){symbol, symbol});
        }
    Production *digits = NEW_ARRAY(arena, Production, of_digit.count);
    for (uint32_t digit = 0; digit < of_digit.count; digit++) {
        Terms effect = {0};
        PUSH(arena, effect, (Term){field.counter, digit * worth_of_place(field, place)});
        digits[digit] = builder_sequence(builder, (Item[]){symbol_item(of_digit.items[digit]), effect_item(effect)}, 2);
    }
    builder->next_helper.is_leading_digit = place && field_forms[field.kind].radix != 256;
    Item name = builder_helper(builder, digits, of_digit.count);
    builder->next_helper.is_leading_digit = false;
    return name;
}

static Item varint_from(GrammarBuilder *builder, Field field, uint32_t place) {
    Item last = digit_at(builder, field, place, false);
    if (place + 1 == most_digits_of(field))
        return last;
    Item longer[] = {digit_at(builder, field, place, true), {0}};
    longer[1] = varint_from(builder, field, place + 1);
    Production ways[] = {builder_sequence(builder, &last, 1), builder_sequence(builder, longer, 2)};
    return builder_helper(builder, ways, 2);
}

static Item digits_of_any_width(GrammarBuilder *builder, Field field) {
    Item digits = digit_at(builder, field, 0, false);
    uint32_t most = most_digits_of(field);
    Production *widths = NEW_ARRAY(builder->arena, Production, most);
    widths[0] = builder_sequence(builder, &digits, 1);
    for (uint32_t place = 1; place < most; place++) {
        Item leading = digit_at(builder, field, place, false);
        Production longer = builder_sequence(builder, (Item[]){leading, digits}, 2);
        digits = builder_helper(builder, &longer, 1);
        widths[place] = builder_sequence(builder, &digits, 1);
    }
    return most > 1 ? builder_helper(builder, widths, most) : digits;
}

static void append_field(GrammarBuilder *builder, Production *production, Field field) {
    for (uint32_t i = 0; i < field.width; i++)
        builder_append(builder, production, digit_at(builder, field, place_of_symbol(field, i), false));
    if (!field.width)
        builder_append(builder, production,
                       field.kind == FIELD_VARINT ? varint_from(builder, field, 0)
                                                  : digits_of_any_width(builder, field));
}

static bool has_item(const Grammar *grammar, ItemKind kind) {
    EACH (production, grammar->productions)
        EACH (item, production->items)
            if (item->kind == kind)
                return true;
    return false;
}

// `can_be_empty` is by nonterminal, or null to keep no repeat.
static const Grammar *spell_out(Job *job, const Grammar *grammar, ItemKind kind, const bool *can_be_empty) {
    if (!has_item(grammar, kind))
        return grammar;
    GrammarBuilder builder = builder_for_pass(job, grammar);
    EACH (production, grammar->productions) {
        Production spelled = *production;
        spelled.items = (Items){0};
        builder.next_helper.rule = grammar->nonterminals.items[production->head].rule;
        EACH (item, production->items) {
            if (builder.failed)
                return NULL;
            if (item->kind != kind) {
                builder_append(&builder, &spelled, *item);
                continue;
            }
            builder.next_helper.origin = item->origin;
            if (kind == ITEM_REPEAT)
                append_repeat(&builder, grammar, &spelled, *item, can_be_empty && !can_be_empty[item->nonterminal]);
            else
                append_field(&builder, &spelled, item->origin->field);
        }
        PUSH(job->arena, builder.grammar->productions, spelled);
    }
    return builder_finish(&builder);
}

const Grammar *spell_out_repeats(Job *job, const Grammar *grammar) {
    return spell_out(job, grammar, ITEM_REPEAT, NULL);
}

const Grammar *spell_out_short_repeats(Job *job, const Grammar *grammar) {
    return has_item(grammar, ITEM_REPEAT)
               ? spell_out(job, grammar, ITEM_REPEAT, nullable_nonterminals(job->arena, grammar))
               : grammar;
}

const Grammar *spell_out_fields(Job *job, const Grammar *grammar) {
    return spell_out(job, grammar, ITEM_FIELD, NULL);
}

const Grammar *spelled_out_grammar(Job *job, const Spec *spec) {
    const Grammar *grammar = grammar_from_spec(job, spec);
    grammar = grammar ? spell_out_repeats(job, grammar) : NULL;
    return grammar ? spell_out_fields(job, grammar) : NULL;
}
