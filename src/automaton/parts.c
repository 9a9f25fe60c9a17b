#include "automaton/parts.h"

#include "analysis/bounds.h"
#include "automaton/automaton.h"
#include "runtime/logspace/logspace.h"

enum { MOST_PRODUCTIONS = 500, MOST_POSITIONS = 5000, MOST_WAYS = 1000, LONGEST_UNRUN = 2 };

// Here a way's positions are the network's, plus one, and its set is of the rules' alphabet.
typedef struct {
    Arena *arena;
    Rules *rules;
    const Network *network;
    size_t directions;
    const int64_t **ahead; // by direction, for a scoped counter
    Interner guards;
    PartWays *ways;   // by position
    bool *has_choice; // by name, in it or in one that it calls
} Finder;

// Each candidate gets a called name of its own, so that it can still be written out inside the others.
static uint32_t *add_entries(Rules *rules) {
    const Recognizer *recognizer = rules->recognizer;
    const Cnf *cnf = recognizer->cnf;
    uint32_t *entry_of = NEW_ARRAY(rules->arena, uint32_t, cnf->names.count);
    Alternatives *of_root = &rules->names.items[rules->root].alternatives;
    if (!of_root->count)
        return entry_of;
    Part end = of_root->items->parts.items[1];
    of_root->count = 0;
    for (size_t i = 0; i < cnf->names.count; i++) {
        uint32_t name = cnf->names.items[i].nonterminal;
        if (name >= rules->grammar->nonterminals.count || !rules->names.items[name].alternatives.count ||
            zg_lengths_of(&recognizer->grammar, i)->longest <= LONGEST_UNRUN)
            continue;
        Alternative inside = {0}, whole = {0};
        uint32_t entry = entry_of[i] = rules_add_name(rules, name);
        rules->names.items[entry].must_be_called = true;
        PUSH(rules->arena, inside.parts, name_part(name, NO_PLACE));
        rules_add_alternative(rules, entry, inside);
        PUSH(rules->arena, whole.parts, name_part(entry, NO_PLACE));
        PUSH(rules->arena, whole.parts, end);
        rules_add_alternative(rules, rules->root, whole);
    }
    return entry_of;
}

// Of the step, or without one of an ending with that effect.
static uint32_t guard_for(Finder *finder, uint32_t name, const Step *step, uint32_t effect) {
    const Recognizer *recognizer = finder->rules->recognizer;
    const zg_counters *counters = &recognizer->grammar.counters;
    uint32_t scope = finder->rules->names.items[name].scope;
    int64_t row[2 * ZG_MAX_COUNTERS];
    for (size_t direction = 0; direction < finder->directions; direction++) {
        int64_t ahead = !scope || counters->scope[direction / 2] != scope ? ZG_ENDLESS
                        : step ? most_ahead_by(finder->network, step, direction, finder->ahead[direction])
                               : gain_of(recognizer, effect, direction);
        row[direction] = least_before(counters->targets[direction].least, ahead);
    }
    return intern(&finder->guards, row, finder->directions * sizeof *row);
}

static PartWays ways_at(Finder *finder, const Position *position) {
    const Network *network = finder->network;
    PartWays ways = {0};
    EACH (step, position->steps) {
        const Label *label = label_of(network, step);
        PUSH(finder->arena, ways,
             (zg_way){label->name == NONE ? label->set : 0,
                      label->name == NONE ? 0 : network->start_of[label->name] + 1, step->target + 1, label->effect, 0,
                      label->digit, label->digit_effect, guard_for(finder, position->name, step, 0)});
    }
    EACH (ending, position->endings) {
        bool is_new = true;
        EACH (way, ways)
            is_new &= way->target || way->effect != ending->effect;
        if (is_new)
            PUSH(finder->arena, ways,
                 (zg_way){.effect = ending->effect,
                          .scope = finder->rules->names.items[position->name].scope,
                          .guard = guard_for(finder, position->name, NULL, ending->effect)});
    }
    return ways;
}

static uint32_t end_of_name(const Network *network, uint32_t start) {
    uint32_t end = start;
    while (end < network->positions.count && network->positions.items[end].name == network->positions.items[start].name)
        end++;
    return end;
}

// The call that a name makes of itself at its start, if nothing is checked, measured or ended around that.
static zg_way *left_recursion_at(const Finder *finder, uint32_t start) {
    const Network *network = finder->network;
    zg_way *found = NULL;
    for (uint32_t from = start; from < end_of_name(network, start); from++)
        EACH (way, finder->ways[from]) {
            bool recurs = from == start && way->callee == start + 1;
            if (way->target == start + 1 || way->scope || way->digit_effect || (recurs && found))
                return NULL;
            found = recurs ? way : found;
        }
    return found && !network->positions.items[found->target - 1].endings.count ? found : NULL;
}

// Where such a name can end, it can go on as after that call instead.
static void loop_left_recursion(Finder *finder, uint32_t start) {
    Recognizer *recognizer = finder->rules->recognizer;
    zg_way *found = left_recursion_at(finder, start);
    if (!found)
        return;
    zg_way call = *found;
    *found = finder->ways[start].items[--finder->ways[start].count];
    for (uint32_t from = start + 1; from < end_of_name(finder->network, start); from++)
        for (size_t i = 0, count = finder->ways[from].count; i < count; i++)
            for (size_t k = 0; !finder->ways[from].items[i].target && k < finder->ways[call.target - 1].count; k++) {
                zg_way again = finder->ways[call.target - 1].items[k];
                again.effect = effect_sum(recognizer, again.effect,
                                          effect_sum(recognizer, call.effect, finder->ways[from].items[i].effect));
                finder->has_choice[finder->network->positions.items[from].name] |= again.effect == NONE;
                PUSH(finder->arena, finder->ways[from], again);
            }
}

static void find_first_classes(Finder *finder) {
    size_t count = finder->network->positions.count;
    Edges seeds = {0}, inclusions = {0};
    for (uint32_t from = 0; from < count; from++)
        EACH (way, finder->ways[from])
            PUSH(finder->arena, *(way->callee ? &inclusions : &seeds),
                 (Edge){from, way->callee ? way->callee - 1 : way->set});
    const uint32_t *first = close_sets(finder->arena, finder->rules->alphabet, count, seeds, inclusions);
    for (uint32_t from = 0; from < count; from++)
        EACH (way, finder->ways[from])
            way->set = way->callee ? first[way->callee - 1] : way->set;
}

static bool may_both_be_open(const Finder *finder, const zg_way *a, const zg_way *b) {
    const int64_t *of_a = interned(&finder->guards, a->guard), *of_b = interned(&finder->guards, b->guard);
    for (size_t direction = 0; direction < finder->directions; direction++)
        if (of_a[direction] > -of_b[direction ^ 1])
            return false;
    return true;
}

static bool may_end_instead(const Finder *finder, uint32_t position, const zg_way *way) {
    EACH (other, finder->ways[position])
        if (!other->target && (!way || may_both_be_open(finder, way, other)))
            return true;
    return false;
}

static uint32_t name_at(const Finder *finder, uint32_t position) {
    return finder->network->positions.items[position].name;
}

// By name: the classes that it may read where it could have ended.
static const uint32_t *classes_after_ends(const Finder *finder) {
    const Network *network = finder->network;
    Edges seeds = {0}, inclusions = {0};
    for (uint32_t from = 0; from < network->positions.count; from++)
        EACH (way, finder->ways[from]) {
            uint32_t name = name_at(finder, from);
            if (from != network->start_of[name] && may_end_instead(finder, from, way))
                PUSH(finder->arena, seeds, (Edge){name, way->set});
            if (way->callee && may_end_instead(finder, way->target - 1, NULL))
                PUSH(finder->arena, inclusions, (Edge){name, name_at(finder, way->callee - 1)});
        }
    return close_sets(finder->arena, finder->rules->alphabet, finder->rules->names.count, seeds, inclusions);
}

static bool has_choice_at(const Finder *finder, uint32_t position, const uint32_t *after_ends) {
    Alphabet *alphabet = finder->rules->alphabet;
    PartWays ways = finder->ways[position];
    EACH (way, ways) {
        for (const zg_way *other = ways.items; other < way; other++)
            if ((way->target || other->target ? set_intersection(alphabet, way->set, other->set) : true) &&
                may_both_be_open(finder, way, other))
                return true;
        for (size_t i = 0; way->callee && i < finder->ways[way->target - 1].count; i++)
            if (set_intersection(alphabet, after_ends[name_at(finder, way->callee - 1)],
                                 finder->ways[way->target - 1].items[i].set))
                return true;
    }
    return false;
}

static void find_choices(Finder *finder) {
    const uint32_t *after_ends = classes_after_ends(finder), count = (uint32_t)finder->rules->names.count;
    Edges callers = {0};
    for (uint32_t from = 0; from < finder->network->positions.count; from++) {
        uint32_t name = name_at(finder, from);
        if (name != finder->rules->root && (finder->has_choice[name] || has_choice_at(finder, from, after_ends)))
            PUSH(finder->arena, callers, (Edge){count, name});
        EACH (way, finder->ways[from])
            if (way->callee)
                PUSH(finder->arena, callers, (Edge){name_at(finder, way->callee - 1), name});
    }
    finder->has_choice = graph_reachable(finder->arena, graph_from_edges(finder->arena, count + 1, callers), count);
}

// Numbers the positions that the start leads to, unless their ways would be too many.
static bool take_positions(const Finder *finder, uint32_t start, uint32_t *number, Indexes *taken, size_t *way_count) {
    size_t before = taken->count, count = *way_count;
    PUSH(finder->arena, *taken, start);
    number[start + 1] = (uint32_t)taken->count;
    for (size_t next = before; next < taken->count; next++)
        EACH (way, finder->ways[taken->items[next]]) {
            const uint32_t ends[] = {way->callee, way->target};
            count++;
            for (size_t i = 0; i < LENGTH_OF(ends); i++)
                if (ends[i] && !number[ends[i]]) {
                    PUSH(finder->arena, *taken, ends[i] - 1);
                    number[ends[i]] = (uint32_t)taken->count;
                }
        }
    *way_count = count <= MOST_WAYS ? count : *way_count;
    while (count > MOST_WAYS && taken->count > before)
        number[taken->items[--taken->count] + 1] = 0;
    return count <= MOST_WAYS;
}

static const Parts *gather_parts(const Finder *finder, const uint32_t *entry_of) {
    Recognizer *recognizer = finder->rules->recognizer;
    Arena *arena = recognizer->arena;
    Parts parts = {NEW_ARRAY(arena, uint32_t, recognizer->cnf->names.count), .guards = {.arena = arena}};
    uint32_t *number = NEW_ARRAY(finder->arena, uint32_t, finder->network->positions.count + 1);
    Indexes taken = {0};
    size_t way_count = 0, guard_size = finder->directions * sizeof(int64_t);
    for (size_t i = 0; i < recognizer->cnf->names.count; i++) {
        uint32_t start =
            entry_of[i] && !finder->has_choice[entry_of[i]] ? finder->network->start_of[entry_of[i]] : NONE;
        if (start != NONE && take_positions(finder, start, number, &taken, &way_count))
            parts.start_of[i] = number[start + 1];
    }
    intern(&parts.guards, interned(&finder->guards, 0), guard_size);
    PUSH(arena, parts.way_start, 0);
    EACH (position, taken) {
        PUSH(arena, parts.way_start, (uint32_t)parts.ways.count);
        EACH (way, finder->ways[*position]) {
            zg_way made = *way;
            made.set = intern(&recognizer->alphabet->sets, interned(&finder->rules->alphabet->sets, way->set),
                              recognizer->alphabet->set_size);
            made.callee = number[way->callee];
            made.target = number[way->target];
            made.guard = intern(&parts.guards, interned(&finder->guards, way->guard), guard_size);
            PUSH(arena, parts.ways, made);
        }
    }
    PUSH(arena, parts.way_start, (uint32_t)parts.ways.count);
    return parts.ways.count ? arena_copy(arena, &parts, sizeof parts) : NULL;
}

static const Parts *parts_in(Arena *arena, const Network *network, Rules *rules, const uint32_t *entry_of) {
    const zg_counters *counters = &rules->recognizer->grammar.counters;
    Finder finder = {arena,
                     rules,
                     network,
                     2 * (size_t)counters->declared,
                     NEW_ARRAY(arena, const int64_t *, 2 * (size_t)counters->declared),
                     {.arena = arena},
                     NEW_ARRAY(arena, PartWays, network->positions.count),
                     NEW_ARRAY(arena, bool, rules->names.count)};
    for (size_t direction = 0; direction < finder.directions; direction++)
        if (counters->scope[direction / 2])
            finder.ahead[direction] = most_ahead(arena, network, direction);
    guard_for(&finder, rules->root, NULL, 0);
    for (size_t i = 0; i < network->positions.count; i++)
        finder.ways[i] = ways_at(&finder, &network->positions.items[i]);
    for (size_t name = 0; name < rules->names.count; name++)
        if (network->start_of[name] != NONE)
            loop_left_recursion(&finder, network->start_of[name]);
    find_first_classes(&finder);
    find_choices(&finder);
    return gather_parts(&finder, entry_of);
}

const Parts *parts_of(Recognizer *recognizer, const Grammar *grammar) {
    if (grammar->productions.count > MOST_PRODUCTIONS)
        return NULL;
    Arena scratch = {0};
    Rules *rules = rules_from_grammar(&scratch, recognizer, grammar_for_automaton(&scratch, grammar));
    const uint32_t *entry_of = rules ? add_entries(rules) : NULL;
    const Network *network =
        rules && rules->names.items[rules->root].alternatives.count ? network_of(rules, INLINE_ALL) : NULL;
    const Parts *parts =
        network && network->positions.count <= MOST_POSITIONS ? parts_in(&scratch, network, rules, entry_of) : NULL;
    arena_free(&scratch);
    return parts;
}
