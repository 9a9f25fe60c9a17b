// An effect is interned with its terms in the order of the counters, and without those that add nothing.
#include "flat/labels.h"

#include "base/limits.h"

#include <string.h>

Labels *labels_new(Arena *arena) {
    Labels *labels = NEW(arena, Labels);
    labels->sets.arena = labels->effects.arena = arena;
    intern(&labels->effects, "", 0);
    return labels;
}

uint32_t label_set(Labels *labels, SymbolSet set) {
    return intern(&labels->sets, set.items, set.count * sizeof(Range));
}

// The terms may name a counter twice.
static uint32_t label_terms(Labels *labels, Term *terms, size_t count) {
    sort_array(terms, count, sizeof *terms, compare_uint32);
    Term kept[LIMIT_COUNTERS];
    size_t kept_count = 0;
    for (size_t i = 0; i < count; i++) {
        Term term = terms[i];
        if (i + 1 < count && terms[i + 1].counter == term.counter)
            labels->overflowed |=
                __builtin_add_overflow(term.amount, terms[++i].amount, &term.amount) || term.amount < -LIMIT_NUMBER;
        if (!term.amount)
            continue;
        memset(&kept[kept_count], 0, sizeof term); // the padding is part of the key
        kept[kept_count].counter = term.counter;
        kept[kept_count++].amount = term.amount;
    }
    return kept_count ? intern(&labels->effects, kept, kept_count * sizeof(Term)) : NO_EFFECT;
}

static uint32_t label_both(Labels *labels, Terms effect, Terms other) {
    Term terms[2 * LIMIT_COUNTERS];
    size_t count = 0;
    EACH (term, effect)
        terms[count++] = *term;
    EACH (term, other)
        terms[count++] = *term;
    return label_terms(labels, terms, count);
}

uint32_t label_effect(Labels *labels, Terms effect) {
    return label_both(labels, effect, (Terms){0});
}

SymbolSet labeled_set(const Labels *labels, uint32_t set) {
    size_t count = labels->sets.keys.items[set].size / sizeof(Range);
    return (SymbolSet){(Range *)interned(&labels->sets, set), count, count};
}

Terms labeled_effect(const Labels *labels, uint32_t effect) {
    size_t count = labels->effects.keys.items[effect].size / sizeof(Term);
    return (Terms){(Term *)interned(&labels->effects, effect), count, count};
}

Terms labeled_sum(Labels *labels, Terms effect, Terms other) {
    return labeled_effect(labels, label_both(labels, effect, other));
}
