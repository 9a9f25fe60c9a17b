#include "automaton/rules.h"

uint32_t rules_add_name(Rules *rules, uint32_t model) {
    PUSH(rules->arena, rules->names, (Name){.rule = rules->names.items[model].rule, .nonterminal = NONE});
    return (uint32_t)rules->names.count - 1;
}

static Rules *rules_new(Arena *arena, Recognizer *recognizer, const Grammar *grammar) {
    Rules *rules = NEW(arena, Rules);
    *rules = (Rules){arena,
                     recognizer,
                     alphabet_with_own_sets(arena, recognizer->alphabet),
                     grammar,
                     .repeats = {.arena = arena},
                     .root = NONE};
    return rules;
}

void rules_add_alternative(Rules *rules, uint32_t name, Alternative alternative) {
    PUSH(rules->arena, rules->names.items[name].alternatives, alternative);
}

static void add_root(Rules *rules, uint32_t start) {
    Alternative whole = {0};
    draft_add_class(rules->alphabet, ZG_END);
    PUSH(rules->arena, whole.parts, name_part(start, NO_PLACE));
    PUSH(rules->arena, whole.parts, (Part){{NONE, .set = draft_finish(rules->alphabet)}, NO_PLACE});
    rules->root = rules_add_name(rules, start);
    if (rules->names.items[start].alternatives.count)
        rules_add_alternative(rules, rules->root, whole);
}

static void include_set(Interner *seen, SymbolSets *sets, SymbolSet set) {
    if (set.count && intern_is_new(seen, set.items, set.count * sizeof(Range)))
        PUSH(seen->arena, *sets, set);
}

SymbolSets symbol_sets_of(Arena *arena, const Grammar *grammar) {
    SymbolSets sets = {0};
    Interner seen = {.arena = arena};
    EACH (production, grammar->productions)
        EACH (item, production->items) {
            SymbolSets digits =
                item->kind == ITEM_FIELD ? symbol_sets_of_field(arena, item->origin->field) : (SymbolSets){0};
            EACH (set, digits)
                include_set(&seen, &sets, *set);
            if (item->kind == ITEM_SYMBOL)
                include_set(&seen, &sets, item->symbols);
        }
    return sets;
}

// A name for one class is that class, so that an effect behind it joins the step that reads it.
static Part part_for(Rules *rules, const Item *item, Place place) {
    const Grammar *grammar = rules->grammar;
    const Name *name = item->nonterminal == NONE ? NULL : &rules->names.items[item->nonterminal];
    if (name) {
        const uint32_t *first = &grammar->productions_of.first[item->nonterminal];
        Items only = grammar->productions.items[grammar->productions_of.targets[first[0]]].items;
        if (name->scope || name->length_effect || name->is_never_skipped || first[1] - first[0] != 1 ||
            only.count != 1 || only.items[0].kind != ITEM_SYMBOL)
            return name_part(item->nonterminal, place);
        item = only.items;
    }
    return (Part){{NONE, alphabet_set_of(rules->alphabet, item->symbols), .precedence = item->precedence}, place};
}

static bool has_productions(const Grammar *grammar, uint32_t nonterminal) {
    return grammar->productions_of.first[nonterminal + 1] > grammar->productions_of.first[nonterminal];
}

// In `E : E space '+' E` the left operand gets the level of '+'. Bison sees no further than the next token.
static void rank_left_operand(const Rules *rules, uint32_t head, Alternative *alternative) {
    Part *parts = alternative->parts.items;
    if (!alternative->parts.count || parts[0].label.name != head)
        return;
    size_t next = 1;
    while (rules->order != ORDER_OF_BISON && next < alternative->parts.count && parts[next].label.name != NONE &&
           parts[next].label.name != head)
        next++;
    parts[0].label.precedence = next < alternative->parts.count ? parts[next].label.precedence : 0;
}

static void note_origin(const Rules *rules, const Production *production, Alternative *alternative) {
    const Spec *spec = rules->grammar->spec;
    uint32_t head = production->head;
    if (rules->grammar->nonterminals.items[head].is_captured)
        alternative->node = rules->recognizer->first_node_of[head] + production->alternative;
    if (rules->order == ORDER_OF_BISON && head < spec->rules.count)
        alternative->rank = spec->rules.items[head].body->items.items[production->alternative]->span.offset + 1;
    if (rules->names.items[head].is_never_skipped)
        rank_left_operand(rules, head, alternative);
}

// A repeat takes what it can, so the alternative that takes nothing comes last.
static void make_greedy(Name *repeat) {
    Alternative *ways = repeat->alternatives.items;
    if (repeat->alternatives.count != 2 || ways[0].parts.count)
        return;
    Alternative nothing = ways[0];
    ways[0] = ways[1];
    ways[1] = nothing;
}

static bool add_production(Rules *rules, uint32_t number) {
    const Production *production = &rules->grammar->productions.items[number];
    Alternative alternative = {.effect =
                                   effect_of_terms(rules->recognizer, total_effect(rules->arena, production->items)),
                               .precedence = production->precedence};
    for (uint32_t i = 0; i < production->items.count; i++) {
        const Item *item = &production->items.items[i];
        Place place = {number, i + 1};
        if (item->kind == ITEM_NAME || item->kind == ITEM_SYMBOL)
            PUSH(rules->arena, alternative.parts, part_for(rules, item, place));
        else if (item->kind == ITEM_FIELD)
            append_field(rules, production->head, &alternative, item->origin->field, place);
        else if (item->kind == ITEM_REPEAT && has_productions(rules->grammar, item->nonterminal))
            append_long_repeat(rules, production->head, &alternative, item, part_for(rules, item, place));
    }
    if (rules->order)
        note_origin(rules, production, &alternative);
    rules_add_alternative(rules, production->head, alternative);
    return alternative.effect != NONE;
}

static Rules *rules_of(Arena *arena, Recognizer *recognizer, const Grammar *grammar, bool skips) {
    Rules *rules = rules_new(arena, recognizer, grammar);
    if (recognizer->first_node_of)
        rules->order = grammar->spec->follows_bison ? ORDER_OF_BISON : ORDER_OF_ALTERNATIVES;
    for (uint32_t i = 0; i < grammar->nonterminals.count; i++) {
        const Nonterminal *from = &grammar->nonterminals.items[i];
        PUSH(arena, rules->names,
             (Name){.rule = from->rule,
                    .nonterminal = i,
                    .scope = i < grammar->spec->rules.count ? recognizer->clause_of[i] : 0,
                    .length_effect = effect_of_length(recognizer, from->sized_counter),
                    .must_be_called = from->in_long_repeat || from->is_captured || !skips,
                    .is_never_skipped = from->is_captured || !skips});
    }
    for (uint32_t i = 0; i < grammar->productions.count; i++)
        if (!add_production(rules, i))
            return NULL;
    for (uint32_t i = 0; rules->order && i < grammar->nonterminals.count; i++)
        if (grammar->nonterminals.items[i].origin && grammar->nonterminals.items[i].origin->kind == EXPR_REPEAT)
            make_greedy(&rules->names.items[i]);
    add_root(rules, grammar->start);
    return rules;
}

Rules *rules_from_grammar(Arena *arena, Recognizer *recognizer, const Grammar *grammar) {
    Rules *rules = rules_of(arena, recognizer, grammar, true);
    return rules && find_empty_effects(rules, false) ? rules : NULL;
}

Rules *rules_without_skips(Arena *arena, Recognizer *recognizer, const Grammar *grammar, bool may_cycle) {
    Rules *rules = rules_of(arena, recognizer, grammar, false);
    return rules && find_empty_effects(rules, may_cycle) ? rules : NULL;
}

// A rule with one name checks or measures it and then adds, so that name has the clause or the length's effect.
Rules *rules_from_normal_form(Arena *arena, Recognizer *recognizer) {
    const Cnf *cnf = recognizer->cnf;
    Rules *rules = rules_new(arena, recognizer, NULL);
    EACH (name, cnf->names)
        PUSH(arena, rules->names,
             (Name){.rule = name->rule,
                    .nonterminal = NONE,
                    .length_effect = effect_of_length(recognizer, name->sized_counter),
                    .must_be_called = name->in_long_repeat});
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
            rules_add_alternative(rules, checked[rule->left], body);
        }
        for (size_t i = 0; i < count; i++)
            PUSH(arena, alternative.parts,
                 name_part(rule->kind == CNF_SCOPE ? checked[rule->left] : children[i], NO_PLACE));
        if (rule->kind == CNF_TERMINAL)
            PUSH(arena, alternative.parts,
                 (Part){{NONE, .set = alphabet_set_of(rules->alphabet, cnf->terminals.items[rule->left])}, NO_PLACE});
        rules_add_alternative(rules, rule->head, alternative);
    }
    add_root(rules, cnf->start);
    return rules;
}
