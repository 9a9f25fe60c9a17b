#include "analysis/alphabet.h"

#include "base/limits.h"

#include <string.h>

// The partition has no class for the edge of the input.
static uint32_t class_of_stretch(const Stretch *stretch) {
    return stretch->class_id ? stretch->class_id + ZG_END : ZG_NO_CLASS;
}

uint32_t alphabet_class(const Alphabet *alphabet, uint32_t symbol) {
    return class_of_stretch(stretch_holding(&alphabet->partition, symbol));
}

static bool find_classes(Arena *arena, Alphabet *alphabet, const Cnf *cnf) {
    alphabet->partition = partition_symbols(arena, cnf->terminals.items, cnf->terminals.count, LIMIT_CLASS_RULES);
    alphabet->class_count = alphabet->partition.class_count + ZG_END;
    EACH (stretch, alphabet->partition.stretches)
        PUSH(arena, alphabet->ranges, (zg_range){stretch->first, class_of_stretch(stretch)});
    return alphabet->partition.work <= LIMIT_CLASS_RULES && alphabet->class_count <= LIMIT_SYMBOL_CLASSES;
}

static bool make_terminal_sets(Arena *arena, Alphabet *alphabet, const Cnf *cnf) {
    alphabet->set_size = (alphabet->class_count + 7) / 8;
    alphabet->draft = NEW_ARRAY(arena, uint8_t, alphabet->set_size);
    draft_finish(alphabet);
    alphabet->set_of_terminal = NEW_ARRAY(arena, uint32_t, cnf->terminals.count);
    size_t *sizes = NEW_ARRAY(arena, size_t, cnf->terminals.count), pairs = 0;
    for (size_t terminal = 0; terminal < cnf->terminals.count; terminal++) {
        EACH (range, cnf->terminals.items[terminal])
            for (const Stretch *stretch = stretch_holding(&alphabet->partition, range->first);
                 stretch->first <= range->last; stretch++)
                draft_add_class(alphabet, class_of_stretch(stretch));
        for (size_t i = 0; i < alphabet->set_size; i++)
            sizes[terminal] += (size_t)__builtin_popcount(alphabet->draft[i]);
        alphabet->set_of_terminal[terminal] = draft_finish(alphabet);
    }
    EACH (rule, cnf->rules)
        pairs += rule->kind == CNF_TERMINAL ? sizes[rule->left] : 0;
    return pairs <= LIMIT_CLASS_RULES;
}

Alphabet *alphabet_of_rules(Job *job, const Cnf *cnf) {
    Alphabet *alphabet = NEW(job->arena, Alphabet);
    alphabet->sets.arena = job->arena;
    if (find_classes(job->arena, alphabet, cnf) && make_terminal_sets(job->arena, alphabet, cnf))
        return alphabet;
    const Rule *start = &cnf->spec->rules.items[cnf->spec->start];
    report_error(job, start->span,
                 "from rule '%s', the grammar passes the limit of %d classes of symbols that it tells apart, or of %d "
                 "pairs of a class and a rule",
                 start->name, LIMIT_SYMBOL_CLASSES, LIMIT_CLASS_RULES);
    return NULL;
}

Indexes set_members(Arena *arena, const Alphabet *alphabet, uint32_t set) {
    const uint8_t *bytes = interned(&alphabet->sets, set);
    Indexes members = {0};
    for (uint32_t i = 0; i < alphabet->set_size; i++)
        for (unsigned bits = bytes[i]; bits; bits &= bits - 1)
            PUSH(arena, members, 8 * i + (uint32_t)__builtin_ctz(bits));
    return members;
}

void draft_add_class(Alphabet *alphabet, uint32_t class_id) {
    alphabet->draft[class_id / 8] |= (uint8_t)(1U << class_id % 8);
}

void draft_add_set(Alphabet *alphabet, uint32_t set) {
    const uint8_t *bytes = interned(&alphabet->sets, set);
    uint8_t *draft = alphabet->draft;
    size_t i = 0, size = alphabet->set_size;
    for (uint64_t word, more; i + 8 <= size; i += 8) {
        memcpy(&word, draft + i, 8);
        memcpy(&more, bytes + i, 8);
        word |= more;
        memcpy(draft + i, &word, 8);
    }
    for (; i < size; i++)
        draft[i] |= bytes[i];
}

uint32_t draft_finish(Alphabet *alphabet) {
    uint32_t set = intern(&alphabet->sets, alphabet->draft, alphabet->set_size);
    memset(alphabet->draft, 0, alphabet->set_size);
    return set;
}
