// Finds the tokens in the rules that are not lexical, applies %word to them, and lets the caller say what each becomes.
#pragma once

#include "syntax/names.h"
#include "words/regular.h"

// One place where skipped text may follow.
typedef struct {
    Expr *item;          // a terminal, a field, a difference or the name of a lexical rule
    SymbolSet forbidden; // by each '!' right behind it, and by %word
    bool is_keyword;
} TokenUse;

// A rule that derives nothing and stands for a '!', until lookahead.h does away with it.
typedef struct {
    uint32_t rule;
    SymbolSet symbols;
} Lookahead;
typedef VEC(Lookahead) Lookaheads;

typedef struct Tokenizer Tokenizer;
struct Tokenizer {
    Arena *arena;
    const Spec *written;
    Spec *spec; // that is being made: the same rules, and then further ones
    Regulars regulars;
    Names names;
    const bool *is_lexical; // by written rule
    Lookaheads lookaheads;
    Interner lookahead_sets;
    Expr *(*replace)(Tokenizer *tokenizer, TokenUse use); // for the caller to set, with its context
    void *context;

    Dfa word;
    Expr *keywords, *word_without_keywords;
    SymbolSet word_goes_on;
    bool *is_reached;
    Indexes pending;
};

void tokenizer_open(Tokenizer *tokenizer, Job *job, const Spec *written);
// Rewrites the rules that are not lexical. Those that the start does not reach lose their alternatives.
void rewrite_tokens(Tokenizer *tokenizer);

uint32_t add_helper_rule(Tokenizer *tokenizer, const char *stem, Span span);
uint32_t add_variant_rule(Tokenizer *tokenizer, uint32_t rule); // that gives the same nodes; with no alternatives yet
Expr *lookahead_name(Tokenizer *tokenizer, SymbolSet symbols, Span span);
// x - y, where x is a name, as a rule that keeps the name's alternatives and nodes. Any other difference stays.
Expr *keeping_name(Tokenizer *tokenizer, Expr *difference);
