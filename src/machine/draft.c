// Building a draft, and turning it into a syntax tree.
#include "machine/draft.h"

#include "base/limits.h"
#include "machine/names.h"

Draft *draft_new(Arena *arena, Labels *labels) {
    Draft *draft = NEW(arena, Draft);
    draft->arena = arena;
    draft->labels = labels;
    return draft;
}

uint32_t draft_nonterminal(Draft *draft, DraftName name) {
    PUSH(draft->arena, draft->names, name);
    return (uint32_t)draft->names.count - 1;
}

void draft_production(Draft *draft, uint32_t head, uint32_t effect, const uint32_t *items, size_t count) {
    Indexes kept = {NEW_ARRAY(draft->arena, uint32_t, count), 0, count};
    for (size_t i = 0; i < count; i++)
        if (items[i] != NONE)
            kept.items[kept.count++] = items[i];
    PUSH(draft->arena, draft->productions, (DraftProduction){head, effect, kept});
}

Graph draft_productions_of(Arena *arena, const Draft *draft) {
    Edges edges = {0};
    for (uint32_t i = 0; i < draft->productions.count; i++)
        PUSH(arena, edges, (Edge){draft->productions.items[i].head, i});
    return graph_from_edges(arena, draft->names.count, edges);
}

Graph draft_uses(Arena *arena, const Draft *draft) {
    Edges edges = {0};
    EACH (production, draft->productions)
        EACH (item, production->items)
            if (*item < TERMINAL)
                PUSH(arena, edges, (Edge){production->head, *item});
    return graph_from_edges(arena, draft->names.count, edges);
}

size_t count_nonterminals(Indexes items) {
    size_t count = 0;
    EACH (item, items)
        count += *item < TERMINAL;
    return count;
}

bool draft_is_too_large(const Draft *draft) {
    return draft->productions.count > LIMIT_BUILT_PRODUCTIONS || draft->names.count > LIMIT_BUILT_PRODUCTIONS;
}

void draft_report_size(Job *job, const Draft *draft, const char *task) {
    report_error(job, draft->names.items[draft->names.count - 1].span,
                 "%s makes the grammar too large: the limit is %d productions", task, LIMIT_BUILT_PRODUCTIONS);
}

bool draft_check_effects(Job *job, const Draft *draft) {
    if (draft->labels->overflowed)
        report_error(job, draft->names.items[draft->start].span, "effects in a row add up past the limit of 2^63 - 1");
    return !draft->labels->overflowed;
}

static bool is_letter(const Draft *draft, uint32_t item) {
    if (item < TERMINAL)
        return false;
    SymbolSet set = labeled_set(draft->labels, item - TERMINAL);
    return set.count == 1 && set.items[0].first == set.items[0].last && set.items[0].last <= LAST_CODE_POINT;
}

Terminal draft_take_terminal(const Draft *draft, InputKind input, Indexes items, size_t *at) {
    Terminal terminal = {0};
    bool is_literal = input != INPUT_TOKENS && is_letter(draft, items.items[*at]);
    do
        PUSH(draft->labels->sets.arena, terminal, labeled_set(draft->labels, items.items[(*at)++] - TERMINAL));
    while (is_literal && *at < items.count && is_letter(draft, items.items[*at]));
    return terminal;
}

typedef struct {
    Arena *arena;
    const Draft *draft;
    Spec *spec;
    Names names;
    uint32_t *rule_of; // by nonterminal, plus one
    Indexes order;     // the nonterminal of each rule
} Writer;

static uint32_t rule_for(Writer *writer, uint32_t nonterminal) {
    if (!writer->rule_of[nonterminal]) {
        DraftName name = writer->draft->names.items[nonterminal];
        const char *fresh = names_fresh(&writer->names, name.stem, name.suffix);
        writer->rule_of[nonterminal] = 1 + spec_add_rule(writer->arena, writer->spec, fresh, name.span);
        PUSH(writer->arena, writer->order, nonterminal);
    }
    return writer->rule_of[nonterminal] - 1;
}

static Expr *alternative_for(Writer *writer, const DraftProduction *production) {
    Arena *arena = writer->arena;
    Expr *sequence = expr_new(arena, EXPR_SEQUENCE, writer->draft->names.items[production->head].span);
    for (size_t at = 0; at < production->items.count;) {
        Expr *item =
            expr_new(arena, production->items.items[at] < TERMINAL ? EXPR_NAME : EXPR_TERMINAL, sequence->span);
        if (item->kind == EXPR_NAME)
            item->rule = rule_for(writer, production->items.items[at++]);
        else
            item->terminal = draft_take_terminal(writer->draft, writer->spec->input, production->items, &at);
        expr_append(arena, sequence, item);
    }
    if (production->effect != NO_EFFECT)
        expr_append(arena, sequence, expr_effect(arena, labeled_effect(writer->draft->labels, production->effect)));
    return sequence;
}

Spec *draft_to_spec(Job *job, const Draft *draft, const Spec *model) {
    if (!draft_check_effects(job, draft))
        return NULL;
    Arena scratch = {0};
    Writer writer = {job->arena, draft, spec_like(job->arena, model), .names.taken.arena = job->arena};
    writer.spec->view = model->view;
    writer.rule_of = NEW_ARRAY(&scratch, uint32_t, draft->names.count);
    Graph productions_of = draft_productions_of(&scratch, draft);
    for (uint32_t rule = rule_for(&writer, draft->start); rule < writer.order.count; rule++)
        EACH_TARGET (index, productions_of, writer.order.items[rule]) {
            Expr *alternative = alternative_for(&writer, &draft->productions.items[*index]);
            expr_append(job->arena, writer.spec->rules.items[rule].body, alternative);
        }
    arena_free(&scratch);
    return writer.spec;
}
