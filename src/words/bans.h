// Follows each '!' through a grammar. A ban is the set of symbols that may not come next. For a nonterminal that begins
// under one ban, this finds the bans that it can leave behind.
#pragma once

#include "flat/first_symbols.h"
#include "words/tokens.h"

enum { NO_BAN = 0 };

typedef struct {
    uint32_t nonterminal, ban;
    Indexes left; // the bans that it can leave
    Indexes users;
    bool is_pending;
} Entry;

typedef struct {
    Arena *arena;
    const Grammar *grammar;
    FirstSymbols known;
    Interner sets;    // the bans
    uint32_t *ban_of; // by nonterminal that stands for a '!', else NONE
    Interner entry_ids, uses;
    VEC(Entry) entries;
    Indexes pending;
    uint64_t work;     // past LIMIT_LOOKAHEAD_WORK, the rest means nothing
    bool splits_field; // some ban forbids a part of a field's first digits, so fields must be spelled out
} Bans;

Bans *follow_bans(Arena *arena, const Grammar *grammar, Lookaheads lookaheads); // it has no repeats

SymbolSet banned_symbols(const Bans *bans, uint32_t ban);
uint32_t ban_within(Bans *bans, uint32_t ban, SymbolSet symbols);
uint32_t ban_for_name(Bans *bans, uint32_t ban, uint32_t nonterminal); // as much of it as matters there
Indexes bans_after(Bans *bans, const Item *item, uint32_t ban);        // none, if the item can't be read under it
