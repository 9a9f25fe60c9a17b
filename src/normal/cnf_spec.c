// The normal form as a syntax tree again, so that it can be printed and read back.
#include "normal/cnf.h"

#include <string.h>

static const char *fresh_label(Interner *taken, const char *stem, uint32_t *suffix) {
    for (;;) {
        const char *label = arena_printf(taken->arena, "%s_%u", stem, ++*suffix);
        if (intern_is_new(taken, label, strlen(label)))
            return label;
    }
}

static const char **make_labels(const Cnf *cnf, Interner *taken) {
    const Spec *spec = cnf->spec;
    EACH (rule, spec->rules)
        intern(taken, rule->name, strlen(rule->name));
    EACH (token, spec->tokens)
        intern(taken, token->word, token->length);
    const char **labels = NEW_ARRAY(taken->arena, const char *, cnf->names.count);
    uint32_t *suffixes = NEW_ARRAY(taken->arena, uint32_t, spec->rules.count);
    for (size_t i = 0; i < cnf->names.count; i++) {
        CnfName name = cnf->names.items[i];
        const char *stem = spec->rules.items[name.rule].name;
        labels[i] = name.is_helper ? fresh_label(taken, stem, &suffixes[name.rule]) : stem;
    }
    return labels;
}

const char **cnf_labels(Arena *arena, const Cnf *cnf) {
    return make_labels(cnf, &(Interner){.arena = arena});
}

static Expr *effect_of(Arena *arena, const Cnf *cnf, uint32_t vector) {
    Terms terms = {0};
    for (uint32_t counter = 0; counter < cnf->counters.count; counter++)
        if (vector_at(cnf->algebra, vector)[counter])
            PUSH(arena, terms, (Term){counter, vector_at(cnf->algebra, vector)[counter]});
    return expr_effect(arena, terms);
}

static Expr *sequence_for(Arena *arena, const Cnf *cnf, const CnfRule *rule, SymbolSet read, const uint32_t *rule_of) {
    Expr *sequence = expr_new(arena, EXPR_SEQUENCE, (Span){0});
    uint32_t children[2];
    if (read.count)
        expr_append(arena, sequence, expr_symbol(arena, read));
    for (size_t i = 0, count = cnf_children(rule, children); i < count; i++) {
        Expr *child = expr_name(arena, rule_of[children[i]]);
        if (rule->kind == CNF_SIZED)
            child = expr_sized(arena, child, cnf->names.items[rule->left].sized_counter - 1);
        expr_append(arena, sequence, child);
    }
    if (rule->effect.base)
        expr_append(arena, sequence, effect_of(arena, cnf, rule->effect.base));
    Indexes periods = periods_at(cnf->algebra, rule->effect.periods);
    EACH (period, periods)
        expr_append(arena, sequence, expr_repeat(arena, effect_of(arena, cnf, *period), 0, UNBOUNDED));
    return sequence;
}

// There is no class of tokens to write, so each token gets an alternative.
static void add_alternative(Arena *arena, const Cnf *cnf, Rule *into, const CnfRule *rule, const uint32_t *rule_of) {
    SymbolSet read = rule->kind == CNF_TERMINAL ? cnf->terminals.items[rule->left] : (SymbolSet){0};
    if (!read.count || cnf->spec->input != INPUT_TOKENS) {
        expr_append(arena, into->body, sequence_for(arena, cnf, rule, read, rule_of));
        return;
    }
    EACH (range, read)
        for (uint32_t token = range->first; token <= range->last; token++)
            expr_append(arena, into->body, sequence_for(arena, cnf, rule, symbol_range(arena, token, token), rule_of));
}

static bool start_is_used(const Cnf *cnf) {
    uint32_t children[2];
    EACH (rule, cnf->rules)
        for (size_t i = 0, count = cnf_children(rule, children); i < count; i++)
            if (children[i] == cnf->start)
                return true;
    return false;
}

const Spec *cnf_as_spec(Arena *arena, const Cnf *cnf) {
    Spec *spec = spec_like(arena, cnf->spec);
    bool paired = cnf->spec->kind == KIND_CFGC || cnf->spec->kind == KIND_ULGC;
    spec->kind = paired ? KIND_CFGC : spec->counters.count ? KIND_Z : KIND_CFG;
    Interner taken = {.arena = arena};
    const char **labels = make_labels(cnf, &taken);
    uint32_t suffix = 0;
    bool new_start = cnf->empty_word.count && start_is_used(cnf);
    spec_add_rule(arena, spec, new_start ? fresh_label(&taken, "start", &suffix) : labels[cnf->start], (Span){0});

    // A counter has one rule for its scope, so all copies of a body become that rule again.
    uint32_t *rule_of = NEW_ARRAY(arena, uint32_t, cnf->names.count);
    uint32_t *body_of = NEW_ARRAY(arena, uint32_t, cnf->spec->rules.count);
    for (uint32_t i = 0; i < cnf->names.count; i++) {
        CnfName name = cnf->names.items[i];
        if (name.is_body && body_of[name.rule])
            rule_of[i] = body_of[name.rule];
        else if (new_start || i != cnf->start)
            rule_of[i] = spec_add_rule(arena, spec, labels[i], (Span){0});
        if (name.is_body)
            body_of[name.rule] = rule_of[i];
    }
    EACH (counter, spec->counters) {
        if (counter->scope == NONE)
            continue;
        if (!body_of[counter->scope])
            body_of[counter->scope] = spec_add_rule(arena, spec, fresh_label(&taken, "unused", &suffix), (Span){0});
        counter->scope = body_of[counter->scope];
    }

    Rule *rules = spec->rules.items;
    EACH (rule, cnf->rules) {
        add_alternative(arena, cnf, &rules[rule_of[rule->head]], rule, rule_of);
        if (new_start && rule->head == cnf->start)
            add_alternative(arena, cnf, &rules[0], rule, rule_of);
    }
    EACH (set, cnf->empty_word)
        add_alternative(arena, cnf, &rules[0], &(CnfRule){CNF_EMPTY, 0, NONE, NONE, *set}, rule_of);
    for (uint32_t i = 0; i < spec->rules.count; i++)
        if (!rules[i].body->items.count) // A : A A is the normal form's way to derive nothing at all
            add_alternative(arena, cnf, &rules[i], &(CnfRule){CNF_BINARY, 0, 0, 0, {0}}, &i);
    return spec;
}
