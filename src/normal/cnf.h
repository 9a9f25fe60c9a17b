// A spelled-out grammar in, its exact Chomsky normal form out. Each rule reads one symbol or has two names, and adds a
// linear set of vectors. A rule into the body of a scope or of a sized item stays, since neither is a fixed addition;
// such rules make no cycle. The empty word keeps its weight apart. Every name is useful, but the start name may have no
// rules.
#pragma once

#include "flat/grammar.h"
#include "normal/counters.h"
#include "normal/weight.h"

typedef enum {
    CNF_TERMINAL, // left is an index into Cnf.terminals
    CNF_BINARY,
    CNF_SCOPE, // left is a body: its scope's counters are checked and cleared, then the effect is added
    CNF_SIZED, // left is the inside of a %sized: its counter loses the length, and the effect is added
    CNF_UNIT,  // this and the next only while normalizing
    CNF_EMPTY,
} CnfKind;

typedef struct {
    CnfKind kind;
    uint32_t head, left, right; // NONE where the kind has no such part
    LinearSet effect;
} CnfRule;
typedef VEC(CnfRule) CnfRules;

typedef struct {
    uint32_t rule; // of the spec, that it is or helps
    bool is_helper;
    bool is_body;        // of the scope of `rule`
    bool in_long_repeat; // these three as in Nonterminal; the last is set on the left name of a CNF_SIZED
    bool is_leading_digit;
    uint32_t sized_counter;
    uint32_t nonterminal; // of the grammar, that derives the same but for the empty word; or NONE
} CnfName;

typedef struct {
    const Spec *spec;
    Counters counters;
    Algebra *algebra;
    VEC(SymbolSet) terminals;
    VEC(CnfName) names;
    CnfRules rules; // by head, once trimmed
    uint32_t start;
    Weight empty_word;
} Cnf;

const Cnf *cnf_from_grammar(Job *job, const Grammar *grammar, Counters counters); // null after an error
const Spec *cnf_as_spec(Arena *arena, const Cnf *cnf);                            // for counters as declared

// The same names and language, with one rule for all the symbols that a name reads with the same effect, which makes
// for fewer classes.
const Cnf *cnf_with_joined_terminals(Arena *arena, const Cnf *cnf);
// The same language, with one name for several that have the same many rules. Those of a cycle of unit rules do, and
// in a grammar read off a treebank that is most of the normal form.
const Cnf *cnf_with_shared_names(Arena *arena, const Cnf *cnf);

const char **cnf_labels(Arena *arena, const Cnf *cnf); // distinct, and made from the user's names

static inline bool cnf_encloses(const CnfRule *rule) {
    return rule->kind == CNF_SCOPE || rule->kind == CNF_SIZED;
}

// The names on a rule's right side, left first. Returns how many.
size_t cnf_children(const CnfRule *rule, uint32_t children[2]);
Graph cnf_rules_by_head(Arena *arena, const Cnf *cnf);
Graph cnf_name_graph(Arena *arena, const Cnf *cnf); // from a head to its children
// The names that derive something through the kinds of rules in the bit mask, each with a rule that shows it
// (else NONE), and in `order`, if not null, so that each comes after that rule's children.
uint32_t *cnf_witnesses(Arena *arena, const Cnf *cnf, unsigned kinds, Indexes *order);
