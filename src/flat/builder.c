#include "flat/builder.h"

#include "base/limits.h"

#include <assert.h>

static GrammarBuilder empty_builder(Job *job, const Spec *spec) {
    GrammarBuilder builder = {job, job->arena, NEW(job->arena, Grammar), .shapes.arena = job->arena};
    builder.grammar->spec = spec;
    builder.grammar->start = spec->start;
    return builder;
}

static void add_nonterminal(GrammarBuilder *builder, Nonterminal nonterminal) {
    const Rule *rule = &builder->grammar->spec->rules.items[nonterminal.rule];
    nonterminal.name = (Naming){rule->name, nonterminal.origin ? "part" : NULL, rule->span};
    PUSH(builder->arena, builder->grammar->nonterminals, nonterminal);
}

GrammarBuilder builder_for_spec(Job *job, const Spec *spec) {
    GrammarBuilder builder = empty_builder(job, spec);
    for (uint32_t rule = 0; rule < spec->rules.count; rule++)
        add_nonterminal(&builder, (Nonterminal){.rule = rule});
    return builder;
}

GrammarBuilder builder_for_pass(Job *job, const Grammar *grammar) {
    GrammarBuilder builder = empty_builder(job, grammar->spec);
    EACH (nonterminal, grammar->nonterminals)
        PUSH(job->arena, builder.grammar->nonterminals, *nonterminal);
    return builder;
}

const Grammar *builder_finish(GrammarBuilder *builder) {
    if (builder->failed)
        return NULL;
    Grammar *grammar = builder->grammar;
    EACH (production, grammar->productions)
        EACH (item, production->items)
            assert(item->kind == ITEM_NAME || item->kind == ITEM_REPEAT
                       ? item->nonterminal < grammar->nonterminals.count
                       : item->nonterminal == NONE);
    grammar_index_productions(builder->arena, grammar);
    return grammar;
}

void builder_refuse(GrammarBuilder *builder, const char *problem) {
    const Rule *rule = &builder->grammar->spec->rules.items[builder->next_helper.rule];
    if (!builder->failed)
        report_error(builder->job, rule->span, "in rule '%s', %s", rule->name, problem);
    builder->failed = true;
}

void builder_append(GrammarBuilder *builder, Production *production, Item item) {
    if (item.kind != ITEM_EFFECT && ++builder->item_count == LIMIT_PRODUCTIONS + 1)
        builder_refuse(builder,
                       arena_printf(builder->arena, "the grammar grows past the limit of %d items", LIMIT_PRODUCTIONS));
    PUSH(builder->arena, production->items, item);
}

Production builder_sequence(GrammarBuilder *builder, const Item *items, size_t count) {
    Production production = {.items = {NEW_ARRAY(builder->arena, Item, count), 0, count}};
    for (size_t i = 0; i < count; i++)
        builder_append(builder, &production, items[i]);
    return production;
}

void builder_define(GrammarBuilder *builder, uint32_t head, const Production *productions, size_t count) {
    for (size_t i = 0; i < count; i++) {
        Production production = productions[i];
        production.head = head;
        EACH (item, production.items)
            if (item->nonterminal == ITSELF)
                item->nonterminal = head;
        PUSH(builder->arena, builder->grammar->productions, production);
    }
}

typedef VEC(uint64_t) Shape;

static void add_pair(Arena *arena, Shape *shape, uint64_t first, uint64_t second) {
    PUSH(arena, *shape, first);
    PUSH(arena, *shape, second);
}

static void describe_symbols(Arena *arena, Shape *shape, SymbolSet symbols) {
    PUSH(arena, *shape, symbols.count);
    EACH (range, symbols)
        PUSH(arena, *shape, (uint64_t)range->first << 32 | range->last);
}

static void describe_item(Arena *arena, Shape *shape, const Item *item) {
    PUSH(arena, *shape, (uint64_t)item->kind << 32 | item->nonterminal);
    switch (item->kind) {
    case ITEM_NAME:
        break;
    case ITEM_SYMBOL:
        PUSH(arena, *shape, item->precedence);
        describe_symbols(arena, shape, item->symbols);
        break;
    case ITEM_EFFECT:
        PUSH(arena, *shape, item->effect.count);
        EACH (term, item->effect)
            add_pair(arena, shape, term->counter, (uint64_t)term->amount);
        break;
    case ITEM_FIELD:
        PUSH(arena, *shape, item->origin->field.kind);
        add_pair(arena, shape, item->origin->field.counter, item->origin->field.width);
        describe_symbols(arena, shape, item->origin->field.symbols);
        break;
    case ITEM_REPEAT:
        add_pair(arena, shape, item->least, item->most);
        break;
    }
}

static uint32_t shape_number(GrammarBuilder *builder, const Production *productions, size_t count) {
    Arena scratch = {0};
    Shape shape = {0};
    PUSH(&scratch, shape, (uint64_t)builder->next_helper.sized_counter << 1 | builder->next_helper.is_leading_digit);
    for (size_t i = 0; i < count; i++) {
        PUSH(&scratch, shape, (uint64_t)productions[i].precedence << 32 | productions[i].items.count);
        EACH (item, productions[i].items)
            describe_item(&scratch, &shape, item);
    }
    uint32_t number = intern(&builder->shapes, shape.items, shape.count * sizeof *shape.items);
    arena_free(&scratch);
    return number;
}

Item builder_helper(GrammarBuilder *builder, const Production *productions, size_t count) {
    assert(builder->next_helper.origin);
    uint32_t shape = shape_number(builder, productions, count);
    if (shape == builder->helper_of.count) {
        uint32_t head = (uint32_t)builder->grammar->nonterminals.count;
        PUSH(builder->arena, builder->helper_of, head);
        add_nonterminal(builder, builder->next_helper);
        builder_define(builder, head, productions, count);
    }
    return name_item(builder->helper_of.items[shape]);
}
