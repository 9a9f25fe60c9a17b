#include "words/scope_copies.h"

#include "base/limits.h"
#include "base/refine.h"

static bool changes_scope(const Spec *spec, const Item *item, uint32_t scope) {
    if (item->kind == ITEM_FIELD)
        return spec->counters.items[item->origin->field.counter].scope == scope;
    for (size_t i = 0; item->kind == ITEM_EFFECT && i < item->effect.count; i++)
        if (spec->counters.items[item->effect.items[i].counter].scope == scope)
            return true;
    return false;
}

static const bool *where_scope_matters(Arena *arena, const Grammar *grammar, uint32_t scope) {
    uint32_t source = (uint32_t)grammar->nonterminals.count;
    Edges users = {0};
    EACH (production, grammar->productions) {
        uint32_t head = production->head, sized = grammar->nonterminals.items[head].sized_counter;
        if (sized && grammar->spec->counters.items[sized - 1].scope == scope)
            PUSH(arena, users, (Edge){source, head});
        EACH (item, production->items)
            if (head != scope && (item->kind == ITEM_NAME || changes_scope(grammar->spec, item, scope)))
                PUSH(arena, users, (Edge){item->kind == ITEM_NAME ? item->nonterminal : source, head});
    }
    return graph_reachable(arena, graph_from_edges(arena, source + 1, users), source);
}

static uint32_t *copy_of_setting(const ScopeCopies *copies, uint32_t setting) {
    return arena_copy(copies->job->arena, interned(&copies->settings, setting),
                      copies->scopes.count * sizeof(uint32_t));
}

static uint32_t setting_of(ScopeCopies *copies, const uint32_t *firsts) {
    return intern(&copies->settings, firsts, copies->scopes.count * sizeof *firsts);
}

ScopeCopies scope_copies_for(Job *job, const Grammar *grammar, Spec *spec) {
    Arena *arena = job->arena;
    ScopeCopies copies = {job, grammar->spec, spec, {.taken.arena = arena}, .settings.arena = arena};
    EACH (counter, spec->counters) {
        names_reserve(&copies.names, counter->name);
        if (counter->scope != NONE)
            PUSH(arena, copies.scopes, counter->scope);
    }
    SORT_UNIQUE(copies.scopes);
    copies.matters = NEW_ARRAY(arena, const bool *, copies.scopes.count);
    for (size_t i = 0; i < copies.scopes.count; i++)
        copies.matters[i] = where_scope_matters(arena, grammar, copies.scopes.items[i]);
    setting_of(&copies, NEW_ARRAY(arena, uint32_t, copies.scopes.count));
    return copies;
}

uint32_t setting_for(ScopeCopies *copies, uint32_t setting, uint32_t nonterminal) {
    if (!setting)
        return 0;
    uint32_t *firsts = copy_of_setting(copies, setting);
    for (size_t i = 0; i < copies->scopes.count; i++)
        firsts[i] = copies->matters[i][nonterminal] ? firsts[i] : 0;
    return setting_of(copies, firsts);
}

static bool add_counters(ScopeCopies *copies, uint32_t scope, uint32_t rule) {
    Spec *spec = copies->spec;
    EACH (counter, copies->written->counters)
        if (counter->scope == scope)
            PUSH(copies->job->arena, spec->counters,
                 (Counter){names_fresh(&copies->names, counter->name, NULL), counter->span, rule});
    if (spec->counters.count <= LIMIT_COUNTERS)
        return true;
    const Rule *written = &copies->written->rules.items[scope];
    report_error(copies->job, written->span,
                 "for the '!' around it, the scope '%s' needs more than the limit of %d counters", written->name,
                 LIMIT_COUNTERS);
    return false;
}

uint32_t setting_inside(ScopeCopies *copies, uint32_t setting, uint32_t nonterminal, uint32_t rule) {
    size_t scope = LOWER_BOUND(copies->scopes, nonterminal);
    if (scope == copies->scopes.count || copies->scopes.items[scope] != nonterminal || rule == nonterminal)
        return setting;
    uint32_t *firsts = copy_of_setting(copies, setting);
    firsts[scope] = (uint32_t)copies->spec->counters.count;
    if (!add_counters(copies, nonterminal, rule))
        return NONE;
    setting = setting_of(copies, firsts);
    EACH (condition, copies->written->requirements) {
        if (!condition->sum.count ||
            copies->written->counters.items[condition->sum.items->counter].scope != nonterminal)
            continue;
        Condition copy = *condition;
        copy.sum = terms_in(copies, setting, condition->sum);
        PUSH(copies->job->arena, copies->spec->requirements, copy);
    }
    return setting;
}

uint32_t counter_in(const ScopeCopies *copies, uint32_t setting, uint32_t counter) {
    const Counter *counters = copies->written->counters.items;
    uint32_t scope = counters[counter].scope;
    uint32_t copy = scope == NONE
                        ? 0
                        : ((const uint32_t *)interned(&copies->settings, setting))[LOWER_BOUND(copies->scopes, scope)];
    for (uint32_t before = 0; copy && before < counter; before++)
        copy += counters[before].scope == scope;
    return copy ? copy : counter;
}

Terms terms_in(const ScopeCopies *copies, uint32_t setting, Terms terms) {
    Terms copy = {0};
    EACH (term, terms)
        PUSH(copies->job->arena, copy, (Term){counter_in(copies, setting, term->counter), term->amount});
    return copy;
}
