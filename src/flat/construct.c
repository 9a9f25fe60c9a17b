#include "flat/construct.h"

#include "base/limits.h"
#include "syntax/names.h"

#include <assert.h>

Grammar *grammar_new(Arena *arena, const Spec *model) {
    Grammar *grammar = NEW(arena, Grammar);
    grammar->spec = model;
    return grammar;
}

uint32_t grammar_add_nonterminal(Arena *arena, Grammar *grammar, Naming name) {
    PUSH(arena, grammar->nonterminals, (Nonterminal){.rule = NONE, .name = name});
    return (uint32_t)grammar->nonterminals.count - 1;
}

static bool is_absent(const Item *item) {
    return item->kind == ITEM_NAME ? item->nonterminal == NONE : item->kind == ITEM_EFFECT && !item->effect.count;
}

// There may be a million productions, so each takes only the room that it needs.
void grammar_add_production(Arena *arena, Grammar *grammar, uint32_t head, const Item *items, size_t count,
                            Terms effect) {
    assert(head < grammar->nonterminals.count);
    size_t size = effect.count > 0;
    for (size_t i = 0; i < count; i++)
        size += !is_absent(&items[i]);
    Items kept = {NEW_ARRAY(arena, Item, size), 0, size};
    for (size_t i = 0; i < count; i++)
        if (!is_absent(&items[i]))
            kept.items[kept.count++] = items[i];
    if (effect.count)
        kept.items[kept.count++] = effect_item(effect);
    PUSH(arena, grammar->productions, (Production){.head = head, .items = kept});
}

bool grammar_is_too_large(const Grammar *grammar) {
    return grammar->productions.count > LIMIT_BUILT_PRODUCTIONS ||
           grammar->nonterminals.count > LIMIT_BUILT_PRODUCTIONS;
}

void grammar_report_size(Job *job, const Grammar *grammar, const char *task) {
    report_error(job, naming_of(grammar, (uint32_t)grammar->nonterminals.count - 1).span,
                 "%s makes the grammar too large: the limit is %d productions", task, LIMIT_BUILT_PRODUCTIONS);
}

static bool ends_with_effect(Items items) {
    return items.count && items.items[items.count - 1].kind == ITEM_EFFECT;
}

Items production_parts(const Production *production) {
    size_t count = production->items.count - ends_with_effect(production->items);
    Items parts = {production->items.items, count, count};
    assert(!ends_with_effect(parts));
    return parts;
}

Terms production_effect(const Production *production) {
    Items items = production->items;
    return ends_with_effect(items) ? items.items[items.count - 1].effect : (Terms){0};
}

Graph grammar_uses(Arena *arena, const Grammar *grammar) {
    Edges edges = {0};
    EACH (production, grammar->productions)
        EACH (item, production->items)
            if (item->nonterminal != NONE)
                PUSH(arena, edges, (Edge){production->head, item->nonterminal});
    return graph_from_edges(arena, grammar->nonterminals.count, edges);
}

size_t count_names(Items items) {
    size_t count = 0;
    EACH (item, items)
        count += item->kind == ITEM_NAME;
    return count;
}

static bool is_letter(const Item *item) {
    if (item->kind != ITEM_SYMBOL || item->symbols.count != 1)
        return false;
    Range range = item->symbols.items[0];
    return range.first == range.last && range.last <= LAST_CODE_POINT;
}

Terminal take_terminal(Arena *arena, InputKind input, Items items, size_t *at) {
    assert(items.items[*at].kind == ITEM_SYMBOL);
    Terminal terminal = {0};
    bool is_literal = input != INPUT_TOKENS && is_letter(&items.items[*at]);
    do
        PUSH(arena, terminal, items.items[(*at)++].symbols);
    while (is_literal && *at < items.count && is_letter(&items.items[*at]));
    return terminal;
}

typedef struct {
    Arena *arena;
    const Grammar *grammar;
    Spec *spec;
    Names names;
    uint32_t *rule_of; // by nonterminal, plus one
    Indexes order;     // the nonterminal of each rule
} Writer;

static uint32_t rule_for(Writer *writer, uint32_t nonterminal) {
    if (!writer->rule_of[nonterminal]) {
        Naming name = naming_of(writer->grammar, nonterminal);
        const char *fresh = names_fresh(&writer->names, name.stem, name.suffix);
        writer->rule_of[nonterminal] = 1 + spec_add_rule(writer->arena, writer->spec, fresh, name.span);
        PUSH(writer->arena, writer->order, nonterminal);
    }
    return writer->rule_of[nonterminal] - 1;
}

static Expr *alternative_for(Writer *writer, const Production *production) {
    Arena *arena = writer->arena;
    Expr *sequence = expr_new(arena, EXPR_SEQUENCE, naming_of(writer->grammar, production->head).span);
    Items parts = production_parts(production);
    for (size_t at = 0; at < parts.count;) {
        Expr *item = expr_new(arena, parts.items[at].kind == ITEM_NAME ? EXPR_NAME : EXPR_TERMINAL, sequence->span);
        if (item->kind == EXPR_NAME)
            item->rule = rule_for(writer, parts.items[at++].nonterminal);
        else
            item->terminal = take_terminal(arena, writer->spec->input, parts, &at);
        expr_append(arena, sequence, item);
    }
    if (production_effect(production).count)
        expr_append(arena, sequence, expr_effect(arena, production_effect(production)));
    return sequence;
}

Spec *grammar_to_spec(Arena *arena, const Grammar *grammar) {
    assert(grammar->productions_of.node_count == grammar->nonterminals.count);
    Arena scratch = {0};
    Writer writer = {arena, grammar, spec_like(arena, grammar->spec), .names.taken.arena = arena};
    writer.spec->view = grammar->spec->view;
    writer.rule_of = NEW_ARRAY(&scratch, uint32_t, grammar->nonterminals.count);
    for (uint32_t rule = rule_for(&writer, grammar->start); rule < writer.order.count; rule++)
        EACH_TARGET (index, grammar->productions_of, writer.order.items[rule]) {
            Expr *alternative = alternative_for(&writer, &grammar->productions.items[*index]);
            expr_append(arena, writer.spec->rules.items[rule].body, alternative);
        }
    arena_free(&scratch);
    return writer.spec;
}
