// From a grammar's syntax tree to a draft, which the constructions of machines and normal forms start from.
#include "convert/forms.h"
#include "normal/spell_out.h"

// Without terminals or effects below it, a nonterminal adds nothing, however it recurs.
static void drop_silent_nonterminals(Draft *draft) {
    Arena scratch = {0};
    uint32_t sound = (uint32_t)draft->names.count;
    Edges users = {0};
    EACH (production, draft->productions) {
        if (production->effect != NO_EFFECT)
            PUSH(&scratch, users, (Edge){sound, production->head});
        EACH (item, production->items)
            PUSH(&scratch, users, (Edge){*item < TERMINAL ? *item : sound, production->head});
    }
    const bool *sounds = graph_reachable(&scratch, graph_from_edges(&scratch, sound + 1, users), sound);
    EACH (production, draft->productions) {
        size_t kept = 0;
        EACH (item, production->items)
            if (*item >= TERMINAL || sounds[*item])
                production->items.items[kept++] = *item;
        production->items.count = kept;
    }
    arena_free(&scratch);
}

Draft *draft_from_grammar(Job *job, const Spec *grammar) {
    const Grammar *flat = spelled_out_grammar(job, grammar);
    if (!flat)
        return NULL;
    Draft *draft = draft_new(job->arena, labels_new(job->arena));
    draft->start = grammar->start;
    EACH (nonterminal, flat->nonterminals) {
        const Rule *rule = &grammar->rules.items[nonterminal->rule];
        draft_nonterminal(draft, (DraftName){rule->name, nonterminal->origin ? "part" : NULL, rule->span});
    }
    Indexes items = {0};
    EACH (production, flat->productions) {
        items.count = 0;
        EACH (item, production->items) {
            if (item->kind == ITEM_EFFECT)
                continue;
            bool is_terminal = item->kind == ITEM_SYMBOL;
            uint32_t made = is_terminal ? TERMINAL + label_set(draft->labels, item->symbols) : item->nonterminal;
            PUSH(job->arena, items, made);
        }
        draft_production(draft, production->head,
                         label_effect(draft->labels, total_effect(job->arena, production->items)), items.items,
                         items.count);
    }
    draft_trim(draft);
    drop_silent_nonterminals(draft);
    draft_simplify(draft);
    return draft;
}

bool *endless_nonterminals(Arena *arena, const Draft *draft) {
    Graph uses = draft_uses(arena, draft);
    Components components = graph_components(arena, uses);
    bool *endless = NEW_ARRAY(arena, bool, draft->names.count);
    for (size_t i = 0; i < draft->names.count; i++) {
        uint32_t head = components.members.targets[i];
        endless[head] = components.cyclic[components.of[head]];
        EACH_TARGET (used, uses, head)
            endless[head] |= endless[*used];
    }
    return endless;
}

static bool recurs_first(const DraftProduction *production) {
    return production->items.count && production->items.items[0] == production->head;
}

void draft_loop_on_the_right(Draft *draft, bool only_finite) {
    Arena scratch = {0};
    size_t count = draft->names.count;
    const bool *endless = endless_nonterminals(&scratch, draft);
    bool *recurs = NEW_ARRAY(&scratch, bool, count), *stays = NEW_ARRAY(&scratch, bool, count);
    EACH (production, draft->productions) {
        recurs[production->head] |= recurs_first(production);
        for (size_t i = recurs_first(production); i < production->items.count; i++) {
            uint32_t item = production->items.items[i];
            stays[production->head] |= only_finite && item < TERMINAL && endless[item];
        }
    }
    uint32_t *loop = NEW_ARRAY(&scratch, uint32_t, count); // 0 for none
    for (size_t head = 0; head < count; head++)
        if (recurs[head] && !stays[head]) {
            DraftName name = draft->names.items[head];
            loop[head] = draft_nonterminal(draft, (DraftName){name.stem, "loop", name.span});
        }
    EACH (production, draft->productions) {
        uint32_t rest = loop[production->head];
        if (rest && recurs_first(production)) {
            Indexes items = production->items;
            *production =
                (DraftProduction){rest, production->effect, {items.items + 1, items.count - 1, items.count - 1}};
        }
        if (rest)
            PUSH(draft->arena, production->items, rest);
    }
    for (uint32_t rest = (uint32_t)count; rest < draft->names.count; rest++)
        draft_production(draft, rest, NO_EFFECT, NULL, 0);
    arena_free(&scratch);
}
