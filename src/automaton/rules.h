// The grammar as the automaton is built from it: over sets of classes, with the runtime's effects, with each number
// field as digits that carry their meaning, and each long repeat as a scope that counts its turns. Every name derives
// something.
#pragma once

#include "analysis/alphabet.h"
#include "tables/tables.h"

// Just after so many items of a production of Rules.grammar. The normal form has no places.
typedef struct {
    uint32_t production, dot;
} Place;
#define NO_PLACE ((Place){NONE, 0})

// What one step reads, and what it adds.
typedef struct {
    uint32_t name, set;                   // a name, or else NONE and a set of classes
    uint32_t effect, digit, digit_effect; // as in zg_action
    uint32_t precedence;                  // of a symbol; for a left operand, of the operator after it
    uint32_t worth;                       // as in zg_action
} Label;

typedef struct {
    Label label; // without an effect
    Place place;
} Part;

// Effects commute, so it has one, at its end, where it splits the fewest states.
typedef struct {
    VEC(Part) parts;
    uint32_t effect, precedence;
    uint32_t node; // as in zg_reduction
    uint32_t rank; // where Bison is followed, its place in the file
} Alternative;
typedef VEC(Alternative) Alternatives;

typedef struct {
    Alternatives alternatives;
    uint32_t rule;          // of the spec
    uint32_t nonterminal;   // of Rules.grammar, or NONE
    uint32_t scope;         // the clause that checks its counters, or 0
    uint32_t length_effect; // for a sized item, what each of its symbols adds
    Indexes empty_effects;  // with which its users skip it, as it derives nothing
    bool must_be_called, must_be_inlined;
    bool is_never_skipped; // it is called even to derive nothing, and each occurrence has a reduction
} Name;

// Which way is preferred where precedence has no say. Without nodes no one can tell.
typedef enum { ORDER_ANY, ORDER_OF_BISON, ORDER_OF_ALTERNATIVES } TreeOrder;

typedef struct {
    Arena *arena;
    Recognizer *recognizer;
    Alphabet *alphabet; // the recognizer's classes, with sets of its own
    const Grammar *grammar;
    VEC(Name) names;
    Interner repeats; // the long ones, each made once
    Indexes name_of_repeat;
    uint32_t root; // the start name and then ZG_END; nothing names it
    TreeOrder order;
} Rules;

// Without useless productions, and with one class for the single symbols of a nonterminal that is not captured.
// Alternatives keep their numbers.
const Grammar *grammar_for_automaton(Arena *arena, const Grammar *from);
SymbolSets symbol_sets_of(Arena *arena, const Grammar *grammar); // that the classes must respect

// Null where a cycle that reads nothing has an effect or a scope, or a name derives nothing with many effects.
// The normalizer solves those exactly, so then the rules come from the normal form.
Rules *rules_from_grammar(Arena *arena, Recognizer *recognizer, const Grammar *grammar);
// A textbook's, where every name is called. With `may_cycle` it is null only after an overflow.
Rules *rules_without_skips(Arena *arena, Recognizer *recognizer, const Grammar *grammar, bool may_cycle);
Rules *rules_from_normal_form(Arena *arena, Recognizer *recognizer);

typedef enum { INLINE_ALL, INLINE_WITHOUT_LOOPS, INLINE_NOTHING } Inlining;

uint32_t rules_add_name(Rules *rules, uint32_t model); // with no alternatives, for the same rule
void rules_add_alternative(Rules *rules, uint32_t name, Alternative alternative);
// counted.c. These add to an alternative of `head`.
void append_field(Rules *rules, uint32_t head, Alternative *alternative, Field field, Place place);
void append_long_repeat(Rules *rules, uint32_t head, Alternative *alternative, const Item *repeat, Part turn);
SymbolSets symbol_sets_of_field(Arena *arena, Field field);
bool find_empty_effects(Rules *rules, bool may_cycle); // false in the cases above

static inline Part name_part(uint32_t name, Place place) {
    return (Part){{.name = name}, place};
}
