#include "analysis/alphabet.h"

#include "base/limits.h"

#include <string.h>

static size_t range_holding(const Alphabet *alphabet, uint32_t symbol) {
    size_t low = 0, high = alphabet->ranges.count;
    while (high - low > 1) {
        size_t middle = (low + high) / 2;
        *(alphabet->ranges.items[middle].first <= symbol ? &low : &high) = middle;
    }
    return low;
}

uint32_t alphabet_class(const Alphabet *alphabet, uint32_t symbol) {
    return alphabet->ranges.items[range_holding(alphabet, symbol)].class_id;
}

#define EACH_RANGE_IN(piece, alphabet, range)                                                                          \
    for (zg_range *piece = (alphabet)->ranges.items + range_holding(alphabet, (range)->first);                         \
         piece->first <= (range)->last; piece++)

static void cut_into_ranges(Arena *arena, Alphabet *alphabet, const Cnf *cnf) {
    Indexes cuts = {0};
    PUSH(arena, cuts, 0);
    PUSH(arena, cuts, SYMBOL_SWEEP_END);
    EACH (terminal, cnf->terminals)
        EACH (range, *terminal) {
            PUSH(arena, cuts, range->first);
            PUSH(arena, cuts, range->last + 1);
        }
    sort_array(cuts.items, cuts.count, sizeof(uint32_t), compare_uint32);
    for (size_t i = 0; i < cuts.count; i++)
        if (!i || cuts.items[i] != cuts.items[i - 1])
            PUSH(arena, alphabet->ranges, (zg_range){cuts.items[i], ZG_NO_CLASS});
}

// Each terminal splits every class into the part inside it and the part outside.
static bool refine_classes(Arena *arena, Alphabet *alphabet, const Cnf *cnf) {
    VEC(Edge) splits = {0}; // by class: the terminal that split it last, plus one, and the class of the inner part
    PUSH(arena, splits, (Edge){0});
    for (uint32_t terminal = 0; terminal < cnf->terminals.count; terminal++)
        EACH (range, cnf->terminals.items[terminal]) {
            EACH_RANGE_IN (piece, alphabet, range) {
                if (splits.items[piece->class_id].from != terminal + 1) {
                    splits.items[piece->class_id] = (Edge){terminal + 1, (uint32_t)splits.count};
                    PUSH(arena, splits, (Edge){0});
                }
                piece->class_id = splits.items[piece->class_id].to;
            }
            if (splits.count > LIMIT_CLASS_RULES)
                return false;
        }
    uint32_t *number = NEW_ARRAY(arena, uint32_t, splits.count);
    alphabet->class_count = ZG_EDGE + 1;
    EACH (piece, alphabet->ranges) {
        if (piece->class_id && !number[piece->class_id])
            number[piece->class_id] = alphabet->class_count++;
        piece->class_id = number[piece->class_id];
    }
    return alphabet->class_count <= LIMIT_SYMBOL_CLASSES;
}

static bool make_terminal_sets(Arena *arena, Alphabet *alphabet, const Cnf *cnf) {
    alphabet->set_size = (alphabet->class_count + 7) / 8;
    alphabet->draft = NEW_ARRAY(arena, uint8_t, alphabet->set_size);
    draft_finish(alphabet);
    alphabet->set_of_terminal = NEW_ARRAY(arena, uint32_t, cnf->terminals.count);
    size_t *sizes = NEW_ARRAY(arena, size_t, cnf->terminals.count), pairs = 0;
    for (size_t terminal = 0; terminal < cnf->terminals.count; terminal++) {
        EACH (range, cnf->terminals.items[terminal])
            EACH_RANGE_IN (piece, alphabet, range)
                draft_add_class(alphabet, piece->class_id);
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
    cut_into_ranges(job->arena, alphabet, cnf);
    if (refine_classes(job->arena, alphabet, cnf) && make_terminal_sets(job->arena, alphabet, cnf))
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
