#include "workbench/sample/members.h"

#include "workbench/search/keys.h"

typedef struct {
    uint32_t prefix;
    uint32_t letters; // the ones being tried, in the alphabet
    bool is_fruitful; // a member was found below
} Level;

typedef struct {
    const SymbolClasses *alphabet;
    Walk *walk;
    Budget *budget;
    uint64_t allowance;
    Prefixes *prefixes;
    Keys barren; // (prefix, the number of symbols to go)
    VEC(Level) levels;
    Word word; // a symbol for each level but the last
} Walker;

static Key barren_key(uint32_t prefix, uint64_t to_go) {
    return (Key){.a = prefix, (uint32_t)to_go, (uint32_t)(to_go >> 32)};
}

// Goes one symbol deeper, by the first letters from the level's own on that may lead to a member.
static bool descend(Walker *walker, uint64_t to_go) {
    const SymbolClasses *alphabet = walker->alphabet;
    Level *level = &walker->levels.items[walker->levels.count - 1];
    for (; level->letters < alphabet->letters.count; level->letters++) {
        Letters letters = alphabet->letters.items[level->letters];
        uint32_t next =
            prefixes_next(walker->prefixes, level->prefix, alphabet->classes.items[letters.class].symbol[0]);
        if (prefixes_distance(walker->prefixes, next) >= to_go ||
            keys_find(&walker->barren, barren_key(next, to_go - 1)) != NONE)
            continue;
        PUSH(walker->budget->arena, walker->word, letters.symbols.first);
        PUSH(walker->budget->arena, walker->levels, (Level){next, 0, false});
        return true;
    }
    return false;
}

// Leaves the last level, or starts it again with the next symbol of the same letters.
static void ascend(Walker *walker, uint64_t to_go) {
    Level *level = &walker->levels.items[walker->levels.count - 1];
    if (!level->is_fruitful)
        keys_add(&walker->barren, barren_key(level->prefix, to_go), NULL);
    if (walker->word.count) {
        Level *parent = level - 1;
        uint32_t *symbol = &walker->word.items[walker->word.count - 1];
        parent->is_fruitful |= level->is_fruitful;
        if (level->is_fruitful && *symbol < walker->alphabet->letters.items[parent->letters].symbols.last) {
            ++*symbol;
            level->letters = 0;
            return;
        }
        parent->letters++;
        walker->word.count--;
    }
    walker->levels.count--;
}

static bool visit(Walker *walker) {
    for (size_t i = 0; walker->walk->class_is_met && i < walker->word.count; i++)
        walker->walk->class_is_met[walker->alphabet->letters.items[walker->levels.items[i].letters].class] = true;
    walker->levels.items[walker->word.count].is_fruitful = true;
    walker->budget->steps = walker->allowance;
    return walker->walk->visit(walker->walk->context, walker->word);
}

// False when the walk is to end.
static bool walk_one_length(Walker *walker, uint64_t length) {
    if (prefixes_distance(walker->prefixes, PREFIX_EMPTY) <= length)
        PUSH(walker->budget->arena, walker->levels, (Level){PREFIX_EMPTY, 0, false});
    while (budget_spend(walker->budget, 4) && walker->levels.count) {
        uint64_t to_go = length - walker->word.count;
        if (!to_go && !visit(walker))
            return false;
        if (!to_go || !descend(walker, to_go))
            ascend(walker, to_go);
    }
    return !walker->budget->stopped;
}

// In rounds, because an automaton for a smaller limit drops more.
bool members_walk(const Language *language, const SymbolClasses *alphabet, Walk *walk, Budget *budget) {
    const Variable *start = &language->form->variables.items[language->form->start];
    uint64_t longest = least_of(walk->longest, start->longest), allowance = budget->steps;
    walk->length = most_of(walk->shortest, language->followed ? start->shortest : 0);
    for (bool going = !budget->stopped; going && walk->length <= longest;) {
        uint64_t last = least_of(longest, saturating_add(walk->length, 8 + walk->length / 2));
        Arena scratch = {0};
        Budget round = budget_lend(budget, 1, &scratch);
        Walker walker = {
            alphabet, walk, &round, allowance, prefixes_new(language, last, &round), .barren.arena = &scratch};
        while (going && walk->length <= last) {
            going = walk_one_length(&walker, walk->length);
            walk->length += going;
        }
        budget_settle(budget, &round);
        if (round.stopped)
            budget_stop(budget, round.stopped);
    }
    return !budget->stopped;
}
