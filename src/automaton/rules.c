#include "automaton/rules.h"

#include <assert.h>

uint32_t rules_add_name(Rules *rules, uint32_t model) {
    PUSH(rules->arena, rules->names, (Name){.rule = rules->names.items[model].rule, .nonterminal = NONE});
    return (uint32_t)rules->names.count - 1;
}

static Rules *rules_new(Arena *arena, Recognizer *recognizer, const Grammar *grammar) {
    Rules *rules = NEW(arena, Rules);
    *rules = (Rules){arena, recognizer, alphabet_with_own_sets(arena, recognizer->alphabet), grammar, {0}, NONE};
    return rules;
}

static void add_alternative(Rules *rules, uint32_t name, Alternative alternative) {
    PUSH(rules->arena, rules->names.items[name].alternatives, alternative);
}

static void add_root(Rules *rules, uint32_t start) {
    Alternative whole = {0};
    draft_add_class(rules->alphabet, ZG_END);
    PUSH(rules->arena, whole.parts, name_part(start, NO_PLACE));
    PUSH(rules->arena, whole.parts, (Part){{NONE, .set = draft_finish(rules->alphabet)}, NO_PLACE});
    rules->root = rules_add_name(rules, start);
    if (rules->names.items[start].alternatives.count)
        add_alternative(rules, rules->root, whole);
}

static SymbolSet digits_of(Arena *arena, FieldKind kind) {
    if (kind != FIELD_DECIMAL && kind != FIELD_HEX)
        return symbol_range(arena, 0, UINT8_MAX);
    SymbolSet digits = symbol_range(arena, '0', '9');
    if (kind == FIELD_HEX) {
        PUSH(arena, digits, (Range){'A', 'F'});
        PUSH(arena, digits, (Range){'a', 'f'});
    }
    return digits;
}

SymbolSets symbol_sets_of(Arena *arena, const Grammar *grammar) {
    SymbolSets sets = {0};
    Interner seen = {.arena = arena};
    EACH (production, grammar->productions)
        EACH (item, production->items) {
            SymbolSet set = item->kind == ITEM_SYMBOL  ? item->symbols
                            : item->kind == ITEM_FIELD ? digits_of(arena, item->origin->field.kind)
                                                       : (SymbolSet){0};
            if (set.count && intern_is_new(&seen, set.items, set.count * sizeof(Range)))
                PUSH(arena, sets, set);
        }
    return sets;
}

static Part digit_part(Rules *rules, Field field, uint32_t digit, int64_t worth, Place place) {
    uint32_t unit = effect_of_terms(rules->recognizer, (Terms){&(Term){field.counter, worth}, 1, 1});
    assert(unit != NONE); // a place is worth at most 2^48
    uint32_t set = alphabet_set_of(rules->alphabet, digits_of(rules->arena, field.kind));
    return (Part){{NONE, set, 0, unit ? digit : ZG_NO_DIGIT, unit, 0}, place};
}

// A decimal or hex field is a digit and then a chain of optional ones. Those are never called, since that
// would lose the number spelled so far.
static void append_field(Rules *rules, uint32_t head, Alternative *alternative, Field field, Place place) {
    if (field.kind == FIELD_BIG_ENDIAN || field.kind == FIELD_LITTLE_ENDIAN) {
        for (uint32_t i = 0; i < field.width; i++) {
            uint32_t power = field.kind == FIELD_BIG_ENDIAN ? field.width - 1 - i : i;
            PUSH(rules->arena, alternative->parts,
                 digit_part(rules, field, ZG_BYTE_DIGIT, INT64_C(1) << 8 * power, place));
        }
        return;
    }
    Part further = digit_part(rules, field, field.kind == FIELD_HEX ? 16 : 10, 1, place);
    uint32_t rest = NONE;
    for (uint32_t i = 1; i < field.width; i++) {
        Alternative longer = {0};
        PUSH(rules->arena, longer.parts, further);
        if (rest != NONE)
            PUSH(rules->arena, longer.parts, name_part(rest, place));
        rest = rules_add_name(rules, head);
        rules->names.items[rest].must_be_inlined = true;
        add_alternative(rules, rest, (Alternative){0});
        add_alternative(rules, rest, longer);
    }
    PUSH(rules->arena, alternative->parts, digit_part(rules, field, ZG_FIRST_DIGIT, 1, place));
    if (rest != NONE)
        PUSH(rules->arena, alternative->parts, name_part(rest, place));
}

// A name for one class is that class, so that an effect behind it joins the step that reads it.
static const Item *resolved(const Rules *rules, const Item *item) {
    const Grammar *grammar = rules->grammar;
    if (item->kind != ITEM_NAME || rules->names.items[item->nonterminal].scope)
        return item;
    const uint32_t *first = &grammar->productions_of.first[item->nonterminal];
    const Production *only = &grammar->productions.items[grammar->productions_of.targets[first[0]]];
    bool is_class = first[1] - first[0] == 1 && only->items.count == 1 && only->items.items[0].kind == ITEM_SYMBOL;
    return is_class ? only->items.items : item;
}

static bool add_production(Rules *rules, uint32_t number) {
    const Production *production = &rules->grammar->productions.items[number];
    Alternative alternative = {.effect =
                                   effect_of_terms(rules->recognizer, total_effect(rules->arena, production->items)),
                               .precedence = production->precedence};
    for (uint32_t i = 0; i < production->items.count; i++) {
        const Item *item = resolved(rules, &production->items.items[i]);
        Place place = {number, i + 1};
        assert(item->kind != ITEM_REPEAT);
        if (item->kind == ITEM_NAME)
            PUSH(rules->arena, alternative.parts, name_part(item->nonterminal, place));
        else if (item->kind == ITEM_FIELD)
            append_field(rules, production->head, &alternative, item->origin->field, place);
        else if (item->kind == ITEM_SYMBOL)
            PUSH(
                rules->arena, alternative.parts,
                (Part){{NONE, alphabet_set_of(rules->alphabet, item->symbols), .precedence = item->precedence}, place});
    }
    add_alternative(rules, production->head, alternative);
    return alternative.effect != NONE;
}

Rules *rules_from_grammar(Arena *arena, Recognizer *recognizer, const Grammar *grammar) {
    Rules *rules = rules_new(arena, recognizer, grammar);
    for (uint32_t i = 0; i < grammar->nonterminals.count; i++) {
        const Nonterminal *from = &grammar->nonterminals.items[i];
        PUSH(arena, rules->names,
             (Name){.rule = from->rule,
                    .nonterminal = i,
                    .scope = i < grammar->spec->rules.count ? recognizer->clause_of[i] : 0,
                    .must_be_called = from->in_long_repeat});
    }
    for (uint32_t i = 0; i < grammar->productions.count; i++)
        if (!add_production(rules, i))
            return NULL;
    add_root(rules, grammar->start);
    return find_empty_effects(rules) ? rules : NULL;
}

// A scope's rule checks its body and then adds, so the body is the name with the clause.
Rules *rules_from_normal_form(Arena *arena, Recognizer *recognizer) {
    const Cnf *cnf = recognizer->cnf;
    Rules *rules = rules_new(arena, recognizer, NULL);
    EACH (name, cnf->names)
        PUSH(arena, rules->names,
             (Name){.rule = name->rule, .nonterminal = NONE, .must_be_called = name->in_long_repeat});
    uint32_t *checked = NEW_ARRAY(arena, uint32_t, cnf->names.count); // by body: a name that only checks it
    EACH (rule, cnf->rules) {
        Alternative alternative = {.effect = effect_of(recognizer, rule->effect)};
        uint32_t children[2];
        size_t count = cnf_children(rule, children);
        if (rule->kind == CNF_SCOPE && !checked[rule->left]) {
            Alternative body = {0};
            PUSH(arena, body.parts, name_part(rule->left, NO_PLACE));
            checked[rule->left] = rules_add_name(rules, rule->left);
            rules->names.items[checked[rule->left]].scope = recognizer->clause_of[cnf->names.items[rule->left].rule];
            add_alternative(rules, checked[rule->left], body);
        }
        for (size_t i = 0; i < count; i++)
            PUSH(arena, alternative.parts,
                 name_part(rule->kind == CNF_SCOPE ? checked[rule->left] : children[i], NO_PLACE));
        if (rule->kind == CNF_TERMINAL)
            PUSH(arena, alternative.parts,
                 (Part){{NONE, .set = alphabet_set_of(rules->alphabet, cnf->terminals.items[rule->left])}, NO_PLACE});
        add_alternative(rules, rule->head, alternative);
    }
    add_root(rules, cnf->start);
    return rules;
}
