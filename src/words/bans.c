#include "words/bans.h"

#include "base/limits.h"
#include "base/refine.h"

SymbolSet banned_symbols(const Bans *bans, uint32_t ban) {
    size_t count = bans->sets.keys.items[ban].size / sizeof(Range);
    return (SymbolSet){(Range *)interned(&bans->sets, ban), count, count};
}

static uint32_t ban_on(Bans *bans, SymbolSet symbols) {
    return intern(&bans->sets, symbols.items, symbols.count * sizeof(Range));
}

uint32_t ban_within(Bans *bans, uint32_t ban, SymbolSet symbols) {
    return ban ? ban_on(bans, symbols_in_both(bans->arena, banned_symbols(bans, ban), symbols)) : NO_BAN;
}

uint32_t ban_for_name(Bans *bans, uint32_t ban, uint32_t nonterminal) {
    return bans->known.nullable[nonterminal] ? ban : ban_within(bans, ban, bans->known.first[nonterminal]);
}

static void make_pending(Bans *bans, uint32_t entry) {
    if (!bans->entries.items[entry].is_pending)
        PUSH(bans->arena, bans->pending, entry);
    bans->entries.items[entry].is_pending = true;
}

static uint32_t entry_for(Bans *bans, uint32_t nonterminal, uint32_t ban) {
    const uint32_t key[] = {nonterminal, ban_for_name(bans, ban, nonterminal)};
    uint32_t entry = intern(&bans->entry_ids, key, sizeof key);
    if (entry == bans->entries.count) {
        PUSH(bans->arena, bans->entries, (Entry){.nonterminal = key[0], .ban = key[1]});
        make_pending(bans, entry);
    }
    return entry;
}

static bool is_plain_name(const Bans *bans, const Item *item) {
    return item->kind == ITEM_NAME && bans->ban_of[item->nonterminal] == NONE;
}

static Indexes known_bans_after(Bans *bans, const Item *item, uint32_t ban) {
    Arena *arena = bans->arena;
    Indexes after = {0};
    bans->work++;
    if (is_plain_name(bans, item)) {
        uint32_t entry = entry_for(bans, item->nonterminal, ban);
        return bans->entries.items[entry].left;
    }
    if (item->kind == ITEM_NAME) {
        SymbolSet own = banned_symbols(bans, bans->ban_of[item->nonterminal]);
        PUSH(arena, after, ban_on(bans, symbols_in_either(arena, banned_symbols(bans, ban), own)));
    } else if (item->kind == ITEM_EFFECT) {
        PUSH(arena, after, ban);
    } else {
        SymbolSet first = first_symbols_in(arena, bans->known, item);
        if (symbols_without(arena, first, banned_symbols(bans, ban)).count)
            PUSH(arena, after, NO_BAN);
        bans->splits_field |= item->kind == ITEM_FIELD && after.count && ban_within(bans, ban, first);
    }
    return after;
}

static Indexes bans_after_production(Bans *bans, uint32_t user, const Production *production) {
    Indexes now = {0};
    PUSH(bans->arena, now, bans->entries.items[user].ban);
    EACH (item, production->items) {
        Indexes next = {0};
        EACH (ban, now) {
            uint32_t used = is_plain_name(bans, item) ? entry_for(bans, item->nonterminal, *ban) : NONE;
            if (used != NONE && intern_is_new(&bans->uses, &(Edge){user, used}, sizeof(Edge)))
                PUSH(bans->arena, bans->entries.items[used].users, user);
            Indexes after = known_bans_after(bans, item, *ban);
            EACH (left, after)
                PUSH(bans->arena, next, *left);
            bans->work += after.count;
        }
        SORT_UNIQUE(next);
        now = bans->work > LIMIT_LOOKAHEAD_WORK ? (Indexes){0} : next;
    }
    return now;
}

static void update_entry(Bans *bans, uint32_t number) {
    const Grammar *grammar = bans->grammar;
    Indexes left = {0};
    bans->entries.items[number].is_pending = false;
    uint32_t nonterminal = bans->entries.items[number].nonterminal;
    EACH_TARGET (production, grammar->productions_of, nonterminal) {
        Indexes after = bans_after_production(bans, number, &grammar->productions.items[*production]);
        EACH (ban, after)
            PUSH(bans->arena, left, *ban);
    }
    SORT_UNIQUE(left);
    Entry *entry = &bans->entries.items[number];
    if (left.count <= entry->left.count)
        return;
    entry->left = left;
    EACH (user, entry->users)
        make_pending(bans, *user);
}

Indexes bans_after(Bans *bans, const Item *item, uint32_t ban) {
    if (is_plain_name(bans, item))
        entry_for(bans, item->nonterminal, ban);
    while (bans->pending.count && bans->work <= LIMIT_LOOKAHEAD_WORK)
        update_entry(bans, bans->pending.items[--bans->pending.count]);
    return known_bans_after(bans, item, ban);
}

Bans *follow_bans(Arena *arena, const Grammar *grammar, Lookaheads lookaheads) {
    Bans *bans = NEW(arena, Bans);
    Interner empty = {.arena = arena};
    *bans = (Bans){arena,
                   grammar,
                   first_symbols_of(arena, grammar),
                   empty,
                   NEW_ARRAY(arena, uint32_t, grammar->nonterminals.count),
                   .entry_ids = empty,
                   .uses = empty};
    ban_on(bans, (SymbolSet){0});
    for (size_t i = 0; i < grammar->nonterminals.count; i++)
        bans->ban_of[i] = NONE;
    EACH (lookahead, lookaheads)
        bans->ban_of[lookahead->rule] = ban_on(bans, lookahead->symbols);
    Item start = name_item(grammar->start);
    bans_after(bans, &start, NO_BAN);
    return bans;
}
