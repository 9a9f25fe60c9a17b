// What each name adds when it derives nothing. The automaton skips such a name, unless that is a node.
#include "automaton/rules.h"

enum { MOST_EMPTY_EFFECTS = 16 };

// False past the limit, or after an overflow.
static bool include(Arena *arena, Indexes *effects, uint32_t effect) {
    EACH (known, *effects)
        if (*known == effect)
            return true;
    PUSH(arena, *effects, effect);
    return effect != NONE && effects->count <= MOST_EMPTY_EFFECTS;
}

static bool derive_nothing(Rules *rules, Arena *scratch, Name *name, const Alternative *alternative) {
    Indexes sums = {0};
    PUSH(scratch, sums, alternative->effect);
    EACH (part, alternative->parts) {
        Indexes longer = {0};
        EACH (sum, sums)
            EACH (effect, rules->names.items[part->label.name].empty_effects)
                if (!include(scratch, &longer, effect_sum(rules->recognizer, *sum, *effect)))
                    return false;
        sums = longer;
    }
    EACH (sum, sums)
        if ((!name->scope || effect_leaves_scope(rules->recognizer, name->scope, sum) || *sum == NONE) &&
            !include(rules->arena, &name->empty_effects, *sum))
            return false;
    return true;
}

typedef struct {
    uint32_t name, missing; // parts that are not yet known to derive nothing
    const Alternative *alternative;
} Candidate;

static bool spread_empty_effects(Rules *rules, Arena *scratch) {
    VEC(Candidate) candidates = {0};
    Edges uses = {0};
    Indexes ready = {0};
    for (uint32_t name = 0; name < rules->names.count; name++)
        EACH (alternative, rules->names.items[name].alternatives) {
            if (rules->names.items[name].is_never_skipped)
                break;
            EACH (part, alternative->parts)
                if (part->label.name != NONE)
                    PUSH(scratch, uses, (Edge){part->label.name, (uint32_t)candidates.count});
            if (!alternative->parts.count)
                PUSH(scratch, ready, (uint32_t)candidates.count);
            PUSH(scratch, candidates, (Candidate){name, (uint32_t)alternative->parts.count, alternative});
        }
    Graph users = graph_from_edges(scratch, rules->names.count, uses);
    for (size_t next = 0; next < ready.count; next++) {
        const Candidate *candidate = &candidates.items[ready.items[next]];
        Name *name = &rules->names.items[candidate->name];
        size_t before = name->empty_effects.count;
        if (!derive_nothing(rules, scratch, name, candidate->alternative))
            return false;
        if (name->empty_effects.count == before)
            continue;
        uint32_t last = NONE;
        EACH_TARGET (user, users, candidate->name) {
            candidates.items[*user].missing -= !before;
            if (!candidates.items[*user].missing && *user != last)
                PUSH(scratch, ready, last = *user);
        }
    }
    return true;
}

static bool adds_when_empty(const Rules *rules, const Part *part) {
    Indexes effects = part->label.name == NONE ? (Indexes){0} : rules->names.items[part->label.name].empty_effects;
    return effects.count > 1 || (effects.count && effects.items[0]);
}

static bool can_be_empty(const Rules *rules, const Part *part) {
    return part->label.name != NONE && rules->names.items[part->label.name].empty_effects.count;
}

// An edge leads to each name that can be all that an alternative reads. Those that add or check are listed twice.
static void add_unit_edges(const Rules *rules, Arena *arena, uint32_t name, const Alternative *alternative, Edges *all,
                           Edges *counting) {
    size_t solid = 0,
           adding = alternative->effect || rules->names.items[name].scope || rules->names.items[name].length_effect;
    EACH (part, alternative->parts) {
        solid += !can_be_empty(rules, part);
        adding += adds_when_empty(rules, part);
    }
    EACH (part, alternative->parts) {
        if (part->label.name == NONE || solid > !can_be_empty(rules, part))
            continue;
        PUSH(arena, *all, (Edge){name, part->label.name});
        if (adding > adds_when_empty(rules, part))
            PUSH(arena, *counting, (Edge){name, part->label.name});
    }
}

static bool has_counting_cycle(const Rules *rules, Arena *scratch) {
    Edges all = {0}, counting = {0};
    for (uint32_t name = 0; name < rules->names.count; name++)
        EACH (alternative, rules->names.items[name].alternatives)
            add_unit_edges(rules, scratch, name, alternative, &all, &counting);
    Components cycles = graph_components(scratch, graph_from_edges(scratch, rules->names.count, all));
    EACH (edge, counting)
        if (cycles.of[edge->from] == cycles.of[edge->to])
            return true;
    return false;
}

bool find_empty_effects(Rules *rules, bool may_cycle) {
    Arena scratch = {0};
    bool is_simple = spread_empty_effects(rules, &scratch) && (may_cycle || !has_counting_cycle(rules, &scratch));
    arena_free(&scratch);
    return is_simple;
}
