#include "zgrammar/zgrammar.h"

#include "base/limits.h"

// Up to this bound a repeat is written out, which keeps it deterministic from left to right.
enum { SHORT_REPEAT = 64 };

typedef VEC(Production) Productions;

typedef struct {
    Job *job;
    Arena *arena;
    ZGrammar *grammar;
    uint32_t rule;      // being lowered
    const Expr *origin; // of the helpers being made
    bool in_long_repeat;
    Interner shapes;   // what each shared helper derives
    Indexes helper_of; // by shape
    size_t item_count;
    bool failed;
} Lowering;

static void append_expr(Lowering *lowering, Production *production, const Expr *expr);

static void refuse(Lowering *lowering, const char *problem) {
    const Rule *rule = &lowering->grammar->spec->rules.items[lowering->rule];
    if (!lowering->failed)
        report_error(lowering->job, rule->span, "in rule '%s', %s", rule->name, problem);
    lowering->failed = true;
}

static void append_item(Lowering *lowering, Production *production, Item item) {
    if (++lowering->item_count > LIMIT_PRODUCTIONS)
        refuse(lowering,
               arena_printf(lowering->arena, "the grammar grows past the limit of %d items", LIMIT_PRODUCTIONS));
    PUSH(lowering->arena, production->items, item);
}

static void append_effect(Lowering *lowering, Production *production, Term added) {
    EACH (term, production->effect)
        if (term->counter == added.counter) {
            if (__builtin_add_overflow(term->amount, added.amount, &term->amount) || term->amount < -LIMIT_NUMBER)
                refuse(lowering, "the effects add up past the limit of 2^63 - 1");
            return;
        }
    PUSH(lowering->arena, production->effect, added);
}

static Production sequence_of(Lowering *lowering, const Item *items, size_t count) {
    Production production = {0};
    for (size_t i = 0; i < count; i++)
        append_item(lowering, &production, items[i]);
    return production;
}

static void describe_shape(Arena *arena, Indexes *shape, const Production *production) {
    PUSH(arena, *shape, (uint32_t)production->items.count);
    EACH (item, production->items) {
        PUSH(arena, *shape, item->nonterminal);
        PUSH(arena, *shape, (uint32_t)item->terminal.count);
        EACH (range, item->terminal) {
            PUSH(arena, *shape, range->first);
            PUSH(arena, *shape, range->last);
        }
    }
    PUSH(arena, *shape, (uint32_t)production->effect.count);
    EACH (term, production->effect) {
        PUSH(arena, *shape, term->counter);
        PUSH(arena, *shape, (uint32_t)term->amount);
        PUSH(arena, *shape, (uint32_t)((uint64_t)term->amount >> 32));
    }
}

// How a helper names itself in its productions before it has a number.
static const Item itself = {.nonterminal = NONE - 1};

// The nonterminal with these productions: a new one, or one made earlier with the same.
static Item helper(Lowering *lowering, Production *productions, size_t count, uint32_t radix) {
    Arena scratch = {0};
    Indexes shape = {0};
    PUSH(&scratch, shape, radix);
    for (size_t i = 0; i < count; i++)
        describe_shape(&scratch, &shape, &productions[i]);
    uint32_t id = intern(&lowering->shapes, shape.items, shape.count * sizeof *shape.items);
    arena_free(&scratch);
    if (id < lowering->helper_of.count)
        return (Item){.nonterminal = lowering->helper_of.items[id]};

    ZGrammar *grammar = lowering->grammar;
    uint32_t head = (uint32_t)grammar->nonterminals.count;
    PUSH(lowering->arena, lowering->helper_of, head);
    PUSH(lowering->arena, grammar->nonterminals,
         (Nonterminal){lowering->rule, lowering->origin, lowering->in_long_repeat, radix, NONE});
    for (size_t i = 0; i < count; i++) {
        productions[i].head = head;
        EACH (item, productions[i].items)
            if (item->nonterminal == itself.nonterminal)
                item->nonterminal = head;
        PUSH(lowering->arena, grammar->productions, productions[i]);
    }
    return (Item){.nonterminal = head};
}

static Productions alternatives(Lowering *lowering, const Expr *choice) {
    Productions productions = {0};
    EACH (alternative, choice->items) {
        Production production = {0};
        append_expr(lowering, &production, *alternative);
        PUSH(lowering->arena, productions, production);
    }
    return productions;
}

static Item doubled(Lowering *lowering, Item item) {
    Production twice = sequence_of(lowering, (Item[]){item, item}, 2);
    return helper(lowering, &twice, 1, 0);
}

// The largest power of two within `count`, and an item for that many copies.
static Item largest_power(Lowering *lowering, Item item, uint64_t count, uint64_t *power) {
    for (*power = 1; *power <= count / 2; *power *= 2)
        item = doubled(lowering, item);
    return item;
}

static void append_copies(Lowering *lowering, Production *production, Item item, uint64_t count) {
    bool is_long = lowering->in_long_repeat = count > SHORT_REPEAT;
    for (uint64_t power = 1; count; count -= power)
        append_item(lowering, production, is_long ? largest_power(lowering, item, count, &power) : item);
}

// From none to `most` copies, each count in one way only: that of its binary digits.
static Item up_to_long(Lowering *lowering, Item item, uint64_t most) {
    if (!most)
        return helper(lowering, &(Production){0}, 1, 0);
    uint64_t power;
    Item block = largest_power(lowering, item, most, &power);
    Item fewer = up_to_long(lowering, item, power - 1);
    Item rest = most - power == power - 1 ? fewer : up_to_long(lowering, item, most - power);
    Production ways[] = {sequence_of(lowering, &fewer, 1), sequence_of(lowering, (Item[]){block, rest}, 2)};
    return helper(lowering, ways, 2, 0);
}

static Item up_to(Lowering *lowering, Item item, uint64_t most) {
    lowering->in_long_repeat = most > SHORT_REPEAT;
    if (lowering->in_long_repeat)
        return up_to_long(lowering, item, most);
    Item rest = {0};
    for (uint64_t count = 1; count <= most; count++) {
        Production ways[] = {{0}, sequence_of(lowering, (Item[]){item, rest}, count == 1 ? 1 : 2)};
        rest = helper(lowering, ways, 2, 0);
    }
    return rest;
}

static void append_repeat(Lowering *lowering, Production *production, const Expr *repeat) {
    uint64_t least = repeat->repeat.least, most = repeat->repeat.most;
    if (!most)
        return;
    Production body = {0};
    append_expr(lowering, &body, repeat->repeat.item);
    lowering->origin = repeat;
    Item item = body.items.count == 1 && !body.effect.count ? body.items.items[0] : helper(lowering, &body, 1, 0);
    if (most == UNBOUNDED) {
        Production ways[] = {sequence_of(lowering, &item, least > 0), sequence_of(lowering, (Item[]){itself, item}, 2)};
        Item loop = helper(lowering, ways, 2, 0);
        append_copies(lowering, production, item, least - (least > 0));
        append_item(lowering, production, loop);
    } else {
        append_copies(lowering, production, item, least);
        if (most > least)
            append_item(lowering, production, up_to(lowering, item, most - least));
    }
    lowering->in_long_repeat = false;
}

static SymbolSet digit_symbols(Arena *arena, uint32_t radix, uint32_t digit) {
    if (radix == 256)
        return symbol_range(arena, digit, digit);
    if (digit < 10)
        return symbol_range(arena, '0' + digit, '0' + digit);
    SymbolSet set = symbol_range(arena, 'A' + digit - 10, 'A' + digit - 10);
    PUSH(arena, set, (Range){'a' + digit - 10, 'a' + digit - 10});
    return set;
}

static Item digit_at(Lowering *lowering, Field field, uint32_t radix, uint32_t place) {
    int64_t worth = 1;
    for (uint32_t i = 0; i < place; i++)
        worth *= radix;
    Production *digits = NEW_ARRAY(lowering->arena, Production, radix);
    for (uint32_t digit = 0; digit < radix; digit++) {
        append_item(lowering, &digits[digit], (Item){NONE, digit_symbols(lowering->arena, radix, digit)});
        append_effect(lowering, &digits[digit], (Term){field.counter, digit * worth});
    }
    return helper(lowering, digits, radix, place && radix != 256 ? radix : 0);
}

// A field only adds: each digit is worth what its place from the right says.
static void append_field(Lowering *lowering, Production *production, Field field) {
    if (field.kind == FIELD_BIG_ENDIAN || field.kind == FIELD_LITTLE_ENDIAN) {
        for (uint32_t i = 0; i < field.width; i++)
            append_item(lowering, production,
                        digit_at(lowering, field, 256, field.kind == FIELD_BIG_ENDIAN ? field.width - 1 - i : i));
        return;
    }
    uint32_t radix = field.kind == FIELD_HEX ? 16 : 10;
    Item last = digit_at(lowering, field, radix, 0), digits = last;
    Production *widths = NEW_ARRAY(lowering->arena, Production, field.width);
    widths[0] = sequence_of(lowering, &digits, 1);
    for (uint32_t place = 1; place < field.width; place++) {
        Item leading = digit_at(lowering, field, radix, place);
        lowering->grammar->nonterminals.items[leading.nonterminal].last_digit = last.nonterminal;
        Production longer = sequence_of(lowering, (Item[]){leading, digits}, 2);
        digits = helper(lowering, &longer, 1, 0);
        widths[place] = sequence_of(lowering, &digits, 1);
    }
    append_item(lowering, production, helper(lowering, widths, field.width, 0));
}

static bool reads_one_symbol(const Production *production) {
    return production->items.count == 1 && production->items.items[0].nonterminal == NONE && !production->effect.count;
}

// A choice among single symbols is a class.
static Item choice_item(Lowering *lowering, const Expr *choice) {
    Productions ways = alternatives(lowering, choice);
    lowering->origin = choice;
    EACH (way, ways)
        if (!reads_one_symbol(way))
            return helper(lowering, ways.items, ways.count, 0);
    Item class = {.nonterminal = NONE};
    EACH (way, ways)
        EACH (range, way->items.items[0].terminal)
            PUSH(lowering->arena, class.terminal, *range);
    symbol_set_normalize(&class.terminal);
    return class;
}

static void append_expr(Lowering *lowering, Production *production, const Expr *expr) {
    if (lowering->failed)
        return;
    switch (expr->kind) {
    case EXPR_SEQUENCE:
        EACH (item, expr->items)
            append_expr(lowering, production, *item);
        break;
    case EXPR_CHOICE:
        if (expr->items.count == 1)
            append_expr(lowering, production, expr->items.items[0]);
        else
            append_item(lowering, production, choice_item(lowering, expr));
        break;
    case EXPR_REPEAT:
        append_repeat(lowering, production, expr);
        break;
    case EXPR_NAME:
        append_item(lowering, production, (Item){.nonterminal = expr->rule});
        break;
    case EXPR_TERMINAL:
        for (size_t i = 0; i < expr->terminal.count && !lowering->failed; i++)
            append_item(lowering, production, (Item){NONE, expr->terminal.items[i]});
        break;
    case EXPR_EFFECT:
        EACH (term, expr->effect)
            append_effect(lowering, production, *term);
        break;
    case EXPR_FIELD:
        lowering->origin = expr;
        append_field(lowering, production, expr->field);
        break;
    }
}

const ZGrammar *zgrammar_from_spec(Job *job, const Spec *spec) {
    Arena *arena = job->arena;
    ZGrammar *grammar = NEW(arena, ZGrammar);
    grammar->spec = spec;
    Lowering lowering = {.job = job, .arena = arena, .grammar = grammar, .shapes = {.arena = arena}};
    for (uint32_t rule = 0; rule < spec->rules.count; rule++)
        PUSH(arena, grammar->nonterminals, (Nonterminal){.rule = rule, .last_digit = NONE});
    for (uint32_t rule = 0; rule < spec->rules.count && !lowering.failed; rule++) {
        lowering.rule = rule;
        Productions productions = alternatives(&lowering, spec->rules.items[rule].body);
        EACH (production, productions) {
            production->head = rule;
            PUSH(arena, grammar->productions, *production);
        }
    }
    Edges heads = {0};
    for (uint32_t i = 0; i < grammar->productions.count; i++)
        PUSH(arena, heads, (Edge){grammar->productions.items[i].head, i});
    grammar->productions_of = graph_from_edges(arena, grammar->nonterminals.count, heads);
    return lowering.failed ? NULL : grammar;
}
