// The flat grammar, in the user's terms: each production is a list of items, and a group or a sized item is a helper
// nonterminal. Effects stay where they stand, and repeats and fields stay whole until normal/spell_out.h turns them
// into rules. Empty rules, cycles and useless rules are all still there.
#pragma once

#include "base/graph.h"
#include "syntax/spec.h"

typedef enum { ITEM_NAME, ITEM_SYMBOL, ITEM_EFFECT, ITEM_FIELD, ITEM_REPEAT } ItemKind;

typedef struct {
    ItemKind kind;
    uint32_t nonterminal; // a name, or the body of a repeat; else NONE
    union {
        struct {
            SymbolSet symbols;
            uint32_t precedence; // on the first symbol of a literal or token, its level; 0 for none
        };
        Terms effect; // never empty
        struct {
            const Expr *origin;   // the field or repeat as written
            uint64_t least, most; // of a repeat: `most` is not 0, and may be UNBOUNDED
        };
    };
} Item;
typedef VEC(Item) Items;

typedef struct {
    uint32_t head;
    uint32_t alternative; // its number in its rule or group, from 0
    Items items;          // their effects add up within LIMIT_NUMBER
    uint32_t precedence;  // the level by %prec, else that of its last literal or token; 0 for none
} Production;
typedef VEC(Production) Productions;

// What a nonterminal is called, should it become a rule or a state. It is made distinct only then.
typedef struct {
    const char *stem, *suffix; // the suffix may be null
    Span span;
} Naming;

typedef struct {
    uint32_t rule;          // the spec's rule that it is, or that it first helped
    const Expr *origin;     // what a helper stands for a part of; helpers that are alike may be shared
    uint32_t sized_counter; // for the helper of a %sized: one more than the counter that loses its length; else 0
    bool in_long_repeat;    // a repeat that was built by doubling
    bool is_leading_digit;  // of a field in text, or of a varint: any but the lowest
    bool is_captured;       // its occurrences are nodes; see captures.h
    Naming name;
} Nonterminal;

// Nonterminal i is the spec's rule i, for as many rules as there are; helpers follow. A grammar that
// construct.h builds or simplify.h changes has numbers of its own.
typedef struct {
    const Spec *spec;
    VEC(Nonterminal) nonterminals;
    Productions productions;
    Graph productions_of; // from a nonterminal to its productions, in the order of their alternatives
    uint32_t start;
} Grammar;

const Grammar *grammar_from_spec(Job *job, const Spec *spec); // null after an error

static inline Naming naming_of(const Grammar *grammar, uint32_t nonterminal) {
    return grammar->nonterminals.items[nonterminal].name;
}

static inline Item name_item(uint32_t nonterminal) {
    return (Item){.kind = ITEM_NAME, .nonterminal = nonterminal};
}
static inline Item symbol_item(SymbolSet symbols) {
    return (Item){.kind = ITEM_SYMBOL, .nonterminal = NONE, .symbols = symbols};
}
static inline Item effect_item(Terms effect) {
    return (Item){.kind = ITEM_EFFECT, .nonterminal = NONE, .effect = effect};
}

// Effects commute, so those who only ask what is accepted take a production as these two parts.
Items items_without_effects(Arena *arena, Items items);
Terms total_effect(Arena *arena, Items items);
bool effects_fit(Items items); // no running total passes LIMIT_NUMBER
bool item_can_be_empty(const Item *item, const bool *is_nullable);

const bool *productive_productions(Arena *arena, const Grammar *grammar); // by production: it derives a string
const bool *nullable_nonterminals(Arena *arena, const Grammar *grammar);  // whatever the counters say
void grammar_index_productions(Arena *arena, Grammar *grammar); // fills in productions_of and the alternatives
