#include "analysis/facts.h"

#include "analysis/bounds.h"
#include "analysis/lengths.h"
#include "base/numbers.h"

enum { MOST_NAMES_WITH_CONTEXTS = 100 };

static uint32_t outer_child(const CnfRule *rule, bool left) {
    return left || rule->right == NONE ? rule->left : rule->right;
}

static uint32_t *outermost(Arena *arena, const Cnf *cnf, Alphabet *alphabet, bool left) {
    Edges seeds = {0}, inclusions = {0};
    EACH (rule, cnf->rules) {
        if (rule->kind == CNF_TERMINAL)
            PUSH(arena, seeds, (Edge){rule->head, alphabet->set_of_terminal[rule->left]});
        else
            PUSH(arena, inclusions, (Edge){rule->head, outer_child(rule, left)});
    }
    return close_sets(arena, alphabet, cnf->names.count, seeds, inclusions);
}

// `facing` holds each name's outer symbols on the other side.
static uint32_t *neighbours(Arena *arena, const Cnf *cnf, Alphabet *alphabet, bool left, const uint32_t *facing) {
    Edges seeds = {0}, inclusions = {0};
    draft_add_class(alphabet, ZG_END);
    PUSH(arena, seeds, (Edge){cnf->start, draft_finish(alphabet)});
    EACH (rule, cnf->rules) {
        if (rule->kind != CNF_TERMINAL)
            PUSH(arena, inclusions, (Edge){outer_child(rule, left), rule->head});
        if (rule->right != NONE)
            PUSH(arena, seeds, (Edge){outer_child(rule, !left), facing[outer_child(rule, left)]});
    }
    return close_sets(arena, alphabet, cnf->names.count, seeds, inclusions);
}

zg_name *outer_symbols(Arena *arena, const Cnf *cnf, Alphabet *alphabet) {
    Arena scratch = {0};
    const uint32_t *first = outermost(&scratch, cnf, alphabet, true), *last = outermost(&scratch, cnf, alphabet, false);
    const uint32_t *before = neighbours(&scratch, cnf, alphabet, true, last);
    const uint32_t *after = neighbours(&scratch, cnf, alphabet, false, first);
    zg_name *names = NEW_ARRAY(arena, zg_name, cnf->names.count);
    for (size_t i = 0; i < cnf->names.count; i++)
        names[i] = (zg_name){first[i], last[i], before[i], after[i]};
    arena_free(&scratch);
    return names;
}

static LengthRules length_rules(Arena *arena, const Cnf *cnf) {
    LengthRules rules = {0};
    EACH (rule, cnf->rules)
        PUSH(arena, rules,
             rule->kind == CNF_TERMINAL ? (LengthRule){rule->head, NONE, NONE, 1}
                                        : (LengthRule){rule->head, rule->left, rule->right, 0});
    return rules;
}

static int64_t length_by(const CnfRule *rule, const int64_t *lengths) {
    return rule->kind == CNF_TERMINAL ? 1
                                      : bound_plus(lengths[rule->left], rule->right == NONE ? 0 : lengths[rule->right]);
}

// Any two lengths of a name differ by a sum of what single rules below it differ from one sample derivation.
static void find_strides(Arena *arena, const Cnf *cnf, Components levels, zg_lengths *lengths) {
    Indexes order = {0};
    const uint32_t *witness = cnf_witnesses(arena, cnf, ~0U, &order);
    int64_t *sample = NEW_ARRAY(arena, int64_t, cnf->names.count);
    int64_t *strides = NEW_ARRAY(arena, int64_t, cnf->names.count); // by level
    EACH (name, order)
        sample[*name] = length_by(&cnf->rules.items[witness[*name]], sample);
    Graph rules_of = cnf_rules_by_head(arena, cnf);
    for (uint32_t level = 0; level < levels.count; level++) {
        int64_t *stride = &strides[level];
        EACH_TARGET (name, levels.members, level)
            EACH_TARGET (index, rules_of, *name) {
                const CnfRule *rule = &cnf->rules.items[*index];
                int64_t length = length_by(rule, sample);
                *stride = length > UINT32_MAX || sample[*name] > UINT32_MAX ? 1 : gcd(*stride, length - sample[*name]);
                uint32_t children[2];
                for (size_t i = 0, count = cnf_children(rule, children); i < count; i++)
                    *stride = gcd(*stride, strides[levels.of[children[i]]]);
            }
        EACH_TARGET (name, levels.members, level) {
            lengths[*name].stride = (uint32_t)*stride;
            lengths[*name].residue = *stride ? (uint32_t)(sample[*name] % *stride) : 0;
        }
    }
}

static uint32_t as_length(uint64_t length) {
    return (uint32_t)least_of(most_of(length, 1), UINT32_MAX);
}

static void find_long_ends(Arena *arena, const Cnf *cnf, Alphabet *alphabet, const zg_name *names,
                           zg_lengths *lengths) {
    Edges firsts = {0}, lasts = {0}, bodies = {0};
    EACH (rule, cnf->rules) {
        if (cnf_encloses(rule))
            PUSH(arena, bodies, (Edge){rule->head, rule->left});
        if (rule->kind != CNF_BINARY)
            continue;
        PUSH(arena, firsts, (Edge){rule->head, names[rule->left].first});
        PUSH(arena, lasts, (Edge){rule->head, names[rule->right].last});
        lengths[rule->head].is_list |= rule->left == rule->head;
    }
    const uint32_t *first = close_sets(arena, alphabet, cnf->names.count, firsts, bodies);
    const uint32_t *last = close_sets(arena, alphabet, cnf->names.count, lasts, bodies);
    for (size_t i = 0; i < cnf->names.count; i++) {
        lengths[i].long_first = first[i];
        lengths[i].long_last = last[i];
    }
}

zg_lengths *name_lengths(Arena *arena, const Cnf *cnf, Alphabet *alphabet, const zg_name *names) {
    Arena scratch = {0};
    LengthRules rules = length_rules(&scratch, cnf);
    const Shortest *shortest = shortest_words(&scratch, cnf->names.count, rules);
    const uint64_t *longest = longest_words(&scratch, cnf->names.count, rules);
    Components levels = graph_components(&scratch, cnf_name_graph(&scratch, cnf));
    zg_lengths *lengths = NEW_ARRAY(arena, zg_lengths, cnf->names.count);
    for (size_t i = 0; i < cnf->names.count; i++)
        lengths[i] = (zg_lengths){.shortest = as_length(shortest[i].rule == NONE ? 1 : shortest[i].length),
                                  .longest = as_length(longest[i]),
                                  .level = levels.of[i]};
    find_long_ends(&scratch, cnf, alphabet, names, lengths);
    find_strides(&scratch, cnf, levels, lengths);
    arena_free(&scratch);
    return lengths;
}

// A context is a path from one name down to another, with a bit for each side on which it passed a sibling.
uint8_t *name_contexts(Arena *arena, const Cnf *cnf) {
    enum { LEFT_SIBLING = 1, RIGHT_SIBLING = 2, SHAPES = 4 };
    size_t count = cnf->names.count;
    if (count > MOST_NAMES_WITH_CONTEXTS)
        return NULL;
    Arena scratch = {0};
    Edges steps = {0};
    EACH (rule, cnf->rules)
        for (uint32_t shape = 0; shape < SHAPES && rule->kind != CNF_TERMINAL; shape++) {
            uint32_t from = rule->head * SHAPES + shape;
            PUSH(&scratch, steps,
                 (Edge){from, rule->left * SHAPES + (rule->right == NONE ? shape : shape | RIGHT_SIBLING)});
            if (rule->right != NONE)
                PUSH(&scratch, steps, (Edge){from, rule->right * SHAPES + (shape | LEFT_SIBLING)});
        }
    Graph graph = graph_from_edges(&scratch, count * SHAPES, steps);
    uint8_t *contexts = NEW_ARRAY(arena, uint8_t, count * count);
    for (uint32_t outer = 0; outer < count; outer++) {
        const bool *reached = graph_reachable(&scratch, graph, outer * SHAPES);
        for (size_t i = 0; i < count * SHAPES; i++)
            contexts[outer * count + i / SHAPES] |= (uint8_t)(reached[i] << i % SHAPES);
    }
    arena_free(&scratch);
    return contexts;
}

uint32_t longest_scope_chain(Arena *arena, const Cnf *cnf) {
    Edges checks = {0};
    EACH (rule, cnf->rules)
        if (cnf_encloses(rule))
            PUSH(arena, checks, (Edge){rule->head, rule->left});
    Graph graph = graph_from_edges(arena, cnf->names.count, checks);
    const uint32_t *order = graph_components(arena, graph).members.targets;
    uint32_t *chain = NEW_ARRAY(arena, uint32_t, cnf->names.count), longest = 0;
    for (size_t i = 0; i < cnf->names.count; i++) {
        EACH_TARGET (body, graph, order[i])
            if (chain[*body] >= chain[order[i]])
                chain[order[i]] = chain[*body] + 1;
        if (chain[order[i]] > longest)
            longest = chain[order[i]];
    }
    return longest;
}
