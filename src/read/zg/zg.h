// The .zg reader. A directive may stand anywhere, also after its first use, so the text is parsed three times: for
// the declarations, for the %require lines, and for the rules or moves. These are the actions of grammar/zg.y.
#pragma once

#include "base/text.h"
#include "read/scan.h"
#include "syntax/machine.h"

typedef VEC(Word) Words;
typedef VEC(int64_t) Vector;

// One side of a %require: `sum + constant`, or the remainder of that by `modulus`.
typedef struct {
    Terms sum;
    int64_t constant, modulus;
} Linear;

typedef struct {
    Word word;
    uint32_t level;
} RankedWord;

typedef struct {
    Expr *sequence;
    Word word;
} PrecUse;

typedef enum { PASS_DECLARATIONS, PASS_REQUIREMENTS, PASS_BODY } Pass;

typedef enum {
    DIRECTIVE_GRAMMAR,
    DIRECTIVE_COUNTERS,
    DIRECTIVE_REQUIRE,
    DIRECTIVE_START,
    DIRECTIVE_INPUT,
    DIRECTIVE_TOKEN,
    DIRECTIVE_CAPTURE,
    DIRECTIVE_LEXICAL,
    DIRECTIVE_SKIP,
    DIRECTIVE_WORD,
    DIRECTIVE_LEFT, // these four are in the order of Associativity
    DIRECTIVE_RIGHT,
    DIRECTIVE_NONASSOC,
    DIRECTIVE_PRECEDENCE,
    DIRECTIVE_MACHINE, // this and all below are for machines
    DIRECTIVE_ACCEPT,
    DIRECTIVE_MONOTONIC,
    DIRECTIVE_REVERSALS,
    DIRECTIVE_MAX_COUNT,
    DIRECTIVE_TURNS,
    DIRECTIVE_FLIPS,
    DIRECTIVE_TWO_WAY,
    DIRECTIVE_PATTERN,
    DIRECTIVE_TOTAL
} Directive;

typedef struct {
    Scanner scanner; // first, so that its callback can find the rest
    Reader *reader;
    Pass pass;
    Pass line_pass; // the pass that takes the line being scanned

    Span directives[DIRECTIVE_TOTAL]; // where each first stands
    Interner counter_ids;
    Words scopes;                 // by counter; no text for a global one
    VEC(SymbolSet *) open_sets;   // negated sets of tokens, which wait until all tokens are known
    VEC(RankedWord) ranked_words; // of %left and the like
    VEC(PrecUse) prec_uses;
    Words lexical;
    Word skip, word; // no text for none

    Machine *machine; // becomes the spec's if %machine is met
    Words accepting;
    Text brackets;
    Bound bound; // being read
    size_t bound_height;
    Interner state_ids, stack_symbol_ids;
    Move move; // being read
    bool move_has_reading, move_has_direction;
} ZgReader;

DECLARE_SCANNER(zg);

// zg.c
int zg_next_token(ZgReader *zg, Span *span);

// terminal.c
Word zg_word(ZgReader *zg, Span span);
bool is_keyword(Word word, const char *keyword); // spelt so, without <...>
bool is_quoted_word(Word word);
Expr *zg_literal(ZgReader *zg, Span span);
Expr *zg_class(ZgReader *zg, Span span);
Text zg_token_word(ZgReader *zg, Span literal);
void zg_close_sets(ZgReader *zg);

// directive.c
Directive zg_find_directive(const char *word); // DIRECTIVE_TOTAL for none
void zg_directive(ZgReader *zg, Span span, Words arguments);
bool zg_note_directive(ZgReader *zg, Directive directive, Span span); // false after an error
void zg_check_declarations(ZgReader *zg);
bool zg_has(const ZgReader *zg, Directive directive);
bool zg_counters_are_paired(const ZgReader *zg);
void zg_resolve_scopes(ZgReader *zg);

// precedence.c
void zg_declare_level(ZgReader *zg, Associativity associativity, Words words);
void zg_prec(ZgReader *zg, Expr *sequence, Span directive, Word word); // no text for %empty
void zg_resolve_precedence(ZgReader *zg);

// words.c
Expr *zg_except(ZgReader *zg, Span span, Expr *left, Expr *right);
Expr *zg_not(ZgReader *zg, Span span, Expr *symbol);
void zg_resolve_words(ZgReader *zg);

// counter.c
int64_t zg_number(ZgReader *zg, Span span);
uint32_t zg_counter(ZgReader *zg, Word name); // NONE after an error
void zg_add_term(ZgReader *zg, Span span, Terms *terms, Term term);
Terms zg_change(ZgReader *zg, Terms earlier, Word counter, Span sign, int64_t amount);
Terms zg_effect(ZgReader *zg, Span span, Terms changes);
Terms zg_vector(ZgReader *zg, Span span, Vector vector);
Expr *zg_effect_item(ZgReader *zg, Span span, Terms effect);
Linear linear_counter(ZgReader *zg, Word name);
Linear linear_add(ZgReader *zg, Span span, Linear left, Linear right, int sign);
Linear linear_multiply(ZgReader *zg, Span span, Linear left, Linear right);
Linear linear_remainder(ZgReader *zg, Span span, Linear left, Linear right);
void zg_require(ZgReader *zg, Span span, Linear left, Span relation, Linear right);

// counted.c
uint32_t zg_field_kind(ZgReader *zg, Span span);                                     // NONE after an error
Expr *zg_field(ZgReader *zg, Span span, uint32_t kind, Word counter, Span argument); // no argument has no source
Expr *zg_counted(ZgReader *zg, Span span, Expr *item, Word counter);
Expr *zg_sized(ZgReader *zg, Span span, Word counter, Expr *item);

// machine.c
void zg_bound_step(ZgReader *zg, Span span, BoundOp op);
void zg_bound_directive(ZgReader *zg, Directive directive, Span span, Span of_bound);
void zg_check_bounds(ZgReader *zg);
void zg_pattern(ZgReader *zg, Span span, Span brackets);
void zg_begin_move(ZgReader *zg, Word from, Word to);
void zg_word_clause(ZgReader *zg, Span span, Words words);
void zg_test_clause(ZgReader *zg, Span span, Words words, Span relation, Span number);
void zg_read_clause(ZgReader *zg, const Expr *terminal, bool is_first);
void zg_tape_clause(ZgReader *zg, Span span, Words words);
void zg_marker_clause(ZgReader *zg, Span span);
void zg_effect_clause(ZgReader *zg, Span span, Terms effect);
void zg_end_move(ZgReader *zg, Span span);
void zg_finish_machine(ZgReader *zg);
