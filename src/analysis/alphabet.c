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

static bool find_classes(Arena *arena, Alphabet *alphabet, SymbolSets sets) {
    alphabet->partition = partition_symbols(arena, sets.items, sets.count, LIMIT_CLASS_RULES);
    alphabet->class_count = alphabet->partition.class_count + ZG_END;
    EACH (stretch, alphabet->partition.stretches)
        PUSH(arena, alphabet->ranges, (zg_range){stretch->first, class_of_stretch(stretch)});
    return alphabet->partition.work <= LIMIT_CLASS_RULES && alphabet->class_count <= LIMIT_SYMBOL_CLASSES;
}

static void start_sets(Arena *arena, Alphabet *alphabet) {
    alphabet->set_size = (alphabet->class_count + 7) / 8;
    alphabet->sets = (Interner){.arena = arena};
    alphabet->draft = NEW_ARRAY(arena, uint8_t, alphabet->set_size);
    draft_finish(alphabet);
}

uint32_t alphabet_set_of(Alphabet *alphabet, SymbolSet symbols) {
    EACH (range, symbols)
        for (const Stretch *stretch = stretch_holding(&alphabet->partition, range->first);
             stretch->first <= range->last; stretch++)
            draft_add_class(alphabet, class_of_stretch(stretch));
    return draft_finish(alphabet);
}

static bool make_terminal_sets(Arena *arena, Alphabet *alphabet, const Cnf *cnf) {
    alphabet->set_of_terminal = NEW_ARRAY(arena, uint32_t, cnf->terminals.count);
    size_t *sizes = NEW_ARRAY(arena, size_t, cnf->terminals.count), pairs = 0;
    for (size_t terminal = 0; terminal < cnf->terminals.count; terminal++) {
        alphabet->set_of_terminal[terminal] = alphabet_set_of(alphabet, cnf->terminals.items[terminal]);
        sizes[terminal] = set_size_of(alphabet, alphabet->set_of_terminal[terminal]);
    }
    EACH (rule, cnf->rules)
        pairs += rule->kind == CNF_TERMINAL ? sizes[rule->left] : 0;
    return pairs <= LIMIT_CLASS_RULES;
}

Alphabet *alphabet_of(Job *job, const Spec *spec, const Cnf *cnf, SymbolSets sets) {
    Alphabet *alphabet = NEW(job->arena, Alphabet);
    for (size_t i = 0; cnf && i < cnf->terminals.count; i++)
        PUSH(job->arena, sets, cnf->terminals.items[i]);
    if (find_classes(job->arena, alphabet, sets)) {
        start_sets(job->arena, alphabet);
        if (!cnf || make_terminal_sets(job->arena, alphabet, cnf))
            return alphabet;
    }
    const Rule *start = &spec->rules.items[spec->start];
    report_error(job, start->span,
                 "from rule '%s', the grammar passes the limit of %d classes of symbols that it tells apart, or of %d "
                 "pairs of a class and a rule",
                 start->name, LIMIT_SYMBOL_CLASSES, LIMIT_CLASS_RULES);
    return NULL;
}

Alphabet *alphabet_with_own_sets(Arena *arena, const Alphabet *model) {
    Alphabet *alphabet = arena_copy(arena, model, sizeof *model);
    alphabet->set_of_terminal = NULL;
    start_sets(arena, alphabet);
    return alphabet;
}

size_t set_size_of(const Alphabet *alphabet, uint32_t set) {
    size_t size = 0;
    for (size_t i = 0; i < alphabet->set_size; i++)
        size += (size_t)__builtin_popcount(((const uint8_t *)interned(&alphabet->sets, set))[i]);
    return size;
}

uint32_t set_union(Alphabet *alphabet, uint32_t a, uint32_t b) {
    if (!a || !b || a == b)
        return a | b;
    draft_add_set(alphabet, a);
    draft_add_set(alphabet, b);
    return draft_finish(alphabet);
}

uint32_t set_intersection(Alphabet *alphabet, uint32_t a, uint32_t b) {
    const uint8_t *left = interned(&alphabet->sets, a), *right = interned(&alphabet->sets, b);
    for (size_t i = 0; i < alphabet->set_size; i++)
        alphabet->draft[i] = left[i] & right[i];
    return draft_finish(alphabet);
}

Indexes set_members(Arena *arena, const Alphabet *alphabet, uint32_t set) {
    const uint8_t *bytes = interned(&alphabet->sets, set);
    Indexes members = {0};
    for (uint32_t i = 0; i < alphabet->set_size; i++)
        for (unsigned bits = bytes[i]; bits; bits &= bits - 1)
            PUSH(arena, members, 8 * i + (uint32_t)__builtin_ctz(bits));
    return members;
}

SymbolSet symbols_of_classes(Arena *arena, const Alphabet *alphabet, Indexes classes) {
    bool *is_in = NEW_ARRAY(arena, bool, alphabet->class_count);
    SymbolSet symbols = {0};
    EACH (class_id, classes)
        is_in[*class_id] = true;
    for (const zg_range *range = alphabet->ranges.items; range + 1 < alphabet->ranges.items + alphabet->ranges.count;
         range++)
        if (is_in[range->class_id] && range->first <= LAST_CODE_POINT)
            PUSH(arena, symbols, (Range){range->first, range[1].first - 1});
    symbol_set_normalize(&symbols);
    return symbols;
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

uint32_t *close_sets(Arena *arena, Alphabet *alphabet, size_t count, Edges seeds, Edges inclusions) {
    Graph own = graph_from_edges(arena, count, seeds), included = graph_from_edges(arena, count, inclusions);
    Components components = graph_components(arena, included);
    uint32_t *sets = NEW_ARRAY(arena, uint32_t, count);
    for (uint32_t component = 0; component < components.count; component++) {
        EACH_TARGET (node, components.members, component) {
            EACH_TARGET (set, own, *node)
                draft_add_set(alphabet, *set);
            EACH_TARGET (other, included, *node)
                draft_add_set(alphabet, sets[*other]);
        }
        uint32_t set = draft_finish(alphabet);
        EACH_TARGET (node, components.members, component)
            sets[*node] = set;
    }
    return sets;
}
