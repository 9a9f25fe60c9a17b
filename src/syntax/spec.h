// The syntax tree. Every reader makes one, every conversion maps one to another, and print.h writes one as .zg.
// A Spec that a reader or conversion returns is checked: names are indexes in range, the declared kind holds,
// scoped effects stand inside their scopes, and base/limits.h is kept. It is not changed afterwards.
#pragma once

#include "base/diagnostics.h"
#include "base/intern.h"
#include "syntax/bounds.h"

// A symbol is a code point, a byte or an index into Spec.tokens. Two more exist only in views (see View).
enum { LAST_CODE_POINT = 0x10FFFF, SYMBOL_SWEEP_END = 0x110000, SYMBOL_FLIP = 0x110001 };
typedef enum { INPUT_UTF8, INPUT_BYTES, INPUT_TOKENS } InputKind;

typedef struct {
    uint32_t first, last;
} Range;
// Sorted ranges that neither overlap nor touch. It may be empty, and never holds a surrogate with INPUT_UTF8.
typedef VEC(Range) SymbolSet;
typedef VEC(SymbolSet) SymbolSets;

// What a literal, a class, `.` or a token name reads: one symbol from each set, in order.
typedef VEC(SymbolSet) Terminal;

typedef struct {
    uint32_t counter;
    int64_t amount;
} Term;
typedef VEC(Term) Terms; // an effect, or a linear sum; no counter stands twice

typedef enum {
    FIELD_DECIMAL,
    FIELD_HEX,
    FIELD_OCTAL,
    FIELD_BIG_ENDIAN,
    FIELD_LITTLE_ENDIAN,
    FIELD_VARINT,
    FIELD_DIGIT
} FieldKind;
typedef struct {
    FieldKind kind;
    uint32_t counter;
    uint32_t width;    // exactly so many symbols, or 0 for any count that the kind allows
    SymbolSet symbols; // of %digit; not empty
} Field;

#define UNBOUNDED UINT64_MAX

// One line of %left, %right, %nonassoc or %precedence. It chooses among parses, and never changes the language.
typedef enum { ASSOC_LEFT, ASSOC_RIGHT, ASSOC_NONE, ASSOC_UNSET } Associativity;
typedef struct {
    Associativity associativity;
    VEC(const char *) literals; // as .zg spells them; at least one
} Precedence;
#define NO_PRECEDENCE NONE // for a sequence: it has no level, whatever its last literal has

typedef enum {
    EXPR_SEQUENCE,
    EXPR_CHOICE,
    EXPR_REPEAT,
    EXPR_NAME,
    EXPR_TERMINAL,
    EXPR_EFFECT,
    EXPR_FIELD,
    EXPR_SIZED,
    EXPR_EXCEPT, // x - y, as two items
    EXPR_NOT     // its one item is a terminal of one symbol
} ExprKind;
typedef struct Expr Expr;
struct Expr {
    ExprKind kind;
    // A level in Spec.precedences, or 0: that of a literal or token, or what %prec gives the sequence it stands in.
    uint32_t precedence;
    bool is_literal; // a terminal that .zg has in quotes, and so may be a keyword
    Span span;
    union {
        VEC(Expr *) items; // an empty sequence is %empty; an empty choice derives nothing
        struct {
            Expr *item;
            uint64_t least, most;
            bool is_counted; // it was written x{n}, and its item is the sequence of x and {n--}
        } repeat;
        struct {
            Expr *item;
            uint32_t counter; // a scoped one, which loses the item's length
        } sized;
        uint32_t rule;
        Terminal terminal;
        Terms effect;
        Field field;
    };
};

// All the rules of one name. The body is an EXPR_CHOICE of its alternatives, in the order written.
typedef struct {
    const char *name;
    Span span;
    Expr *body;
    bool is_captured;
    Indexes left_out; // the numbers of alternatives that the file has and the body lacks: Bison's with `error`
    bool is_lexical;  // %lexical names it
    // Of the rules that words/ adds:
    uint32_t variant_of; // one more than the written rule that it stands for or helps, or 0
    bool is_helper;      // it stands for no rule of the user's
    bool is_gap;         // it reads skipped text
} Rule;

typedef struct {
    const char *name;
    Span span;
    uint32_t scope; // the rule whose occurrences own it, or NONE
} Counter;

typedef struct {
    const char *word; // as it stands in text input
    size_t length;
    bool is_named; // declared by %token, not quoted
} Token;

typedef enum { REL_EQUAL, REL_UNEQUAL, REL_LESS, REL_AT_MOST, REL_GREATER, REL_AT_LEAST } Relation;
// `sum relation constant`, or with a modulus `sum % modulus relation constant`. Its counters share one scope.
typedef struct {
    Span span;
    Terms sum;
    int64_t modulus; // 0 for none
    Relation relation;
    int64_t constant;
} Condition;
typedef VEC(Condition) Conditions;

// A grammar made from a two-way or flip machine reads not the input x but views of it, and x is accepted when
// some view is. With # for SYMBOL_SWEEP_END and $ for SYMBOL_FLIP:
//   sweeps  w = x # reverse(x) # x # ..., for each odd count of sweeps up to 2 * floor(B(n) / 2) + 1; else w = x
//   flips   for each way to cut w into s0 s1 ... sk, with k from 0 to `flips` and parts that may be empty,
//           V(s0 ... sk) = s0 $ reverse(V(s1 ... sk)), and V(sk) = sk
typedef struct {
    Bound head_reversals; // empty for one way
    uint32_t flips;
} View;

typedef enum { KIND_Z, KIND_CFGC, KIND_ULGC, KIND_CFG, KIND_ULG } GrammarKind;

typedef struct Spec {
    const Source *source;
    InputKind input;
    VEC(Token) tokens;
    VEC(Counter) counters;
    Conditions requirements; // as written; spec_conditions() adds those that go without saying

    struct Machine *machine; // syntax/machine.h; null for a grammar, which the other fields describe
    GrammarKind kind;
    VEC(Rule) rules;
    uint32_t start;
    VEC(Precedence) precedences; // level 1 comes first; a higher level binds tighter
    bool follows_bison;          // in choosing among trees
    View view;

    bool has_words;            // it has something of which words/words.h must rid it
    uint32_t skip, word;       // one more than the rules of %skip and %word, or 0
    const struct Lexer *lexer; // that makes its tokens from text, or null
} Spec;

// All that must hold at the end: the requirements, then zero for each counter that they leave out, or equal pairs.
Conditions spec_conditions(Arena *arena, const Spec *spec);
bool spec_has_scopes(const Spec *spec);
bool spec_has_captures(const Spec *spec);
// A copy in which rules can be changed and added. Their bodies are shared.
Spec *spec_with_own_rules(Arena *arena, const Spec *spec);
Spec *spec_without_captures(Arena *arena, const Spec *spec);
uint32_t rule_as_written(const Spec *spec, uint32_t rule); // the one that it is a variant of, or itself
// A spec with the same source, input, tokens, counters and requirements, and no rules.
Spec *spec_like(Arena *arena, const Spec *model);
const Spec *spec_for_language_alone(Arena *arena, const Spec *spec);           // without precedence and captures
uint32_t alternative_as_written(const Rule *rule, uint32_t alternative);       // its number in the file
uint32_t spec_add_rule(Arena *arena, Spec *spec, const char *name, Span span); // with no alternatives yet

Expr *expr_new(Arena *arena, ExprKind kind, Span span);
Expr *expr_name(Arena *arena, uint32_t rule);
Expr *expr_symbol(Arena *arena, SymbolSet set);
Expr *expr_effect(Arena *arena, Terms effect);
Expr *expr_repeat(Arena *arena, Expr *item, uint64_t least, uint64_t most);
Expr *expr_sized(Arena *arena, Expr *item, uint32_t counter);
// The x and the n of a repeat with `is_counted`.
static inline const Expr *counted_item(const Expr *repeat) {
    return repeat->repeat.item->items.items[0];
}
static inline uint32_t counted_counter(const Expr *repeat) {
    return repeat->repeat.item->items.items[1]->effect.items[0].counter;
}
void expr_append(Arena *arena, Expr *list, Expr *item);
Expr *expr_pair(Arena *arena, ExprKind kind, Expr *first, Expr *second);
static inline bool has_items(const Expr *expr) {
    return expr->kind == EXPR_SEQUENCE || expr->kind == EXPR_CHOICE || expr->kind == EXPR_EXCEPT ||
           expr->kind == EXPR_NOT;
}

SymbolSet symbol_range(Arena *arena, uint32_t first, uint32_t last);
void symbol_set_normalize(SymbolSet *set); // sorts and joins ranges that were pushed in any order
bool symbol_set_has(SymbolSet set, uint32_t symbol);
SymbolSet symbols_in_both(Arena *arena, SymbolSet set, SymbolSet other);
SymbolSet symbols_in_either(Arena *arena, SymbolSet set, SymbolSet other);
SymbolSet symbols_without(Arena *arena, SymbolSet set, SymbolSet other);
