// What the stream engine's general path knows about each name: which goals it can start, how far it can move each
// counter, and whether it is a loop that can be passed in one go.
#include "analysis/bounds.h"
#include "tables/automaton.h"

#include <string.h>

// These tables only save work, so a grammar that would make them huge goes without.
enum { MOST_CORNER_BYTES = 2 << 20, MOST_REACH_WORK = 400000, MOST_REACH_ROWS = 100000 };

typedef struct {
    Recognizer *recognizer;
    Arena *scratch;
    const zg_rules *rules;
    zg_goal *goals;
    uint32_t *loop_rule; // by name, or NONE
} Builder;

static const int64_t *effect_at(const Builder *builder, uint32_t effect) {
    return interned(&builder->recognizer->effects, effect);
}

static bool is_binary(const zg_rule *rule) {
    return rule->kind != ZG_TERMINAL && rule->kind != ZG_SCOPE;
}

// From each head to its left children, but not into the body of one scope.
static Graph left_edges(const Builder *builder, uint32_t closed_clause, Indexes roots) {
    Edges edges = {0};
    for (const zg_rule *rule = builder->rules->rules; rule < builder->rules->rules + builder->rules->rule_count; rule++)
        if (is_binary(rule) || (rule->kind == ZG_SCOPE && rule->right != closed_clause))
            PUSH(builder->scratch, edges, (Edge){rule->head, rule->left});
    EACH (root, roots) // an extra node leads to these
        PUSH(builder->scratch, edges, (Edge){builder->rules->name_count, *root});
    return graph_from_edges(builder->scratch, builder->rules->name_count + 1, edges);
}

static void find_flags(Builder *builder, Components cycles) {
    const zg_rules *rules = builder->rules;
    for (uint32_t cycle = 0; cycle < cycles.count; cycle++) {
        uint32_t flags = ZG_LEAF | ZG_ADDITIVE | (cycles.cyclic[cycle] ? ZG_LEFT_RECURSIVE : 0);
        EACH_TARGET (name, cycles.members, cycle)
            for (size_t i = *name < rules->name_count ? rules->head_start[*name] : rules->rule_count;
                 i < rules->rule_count && rules->rules[i].head == *name; i++) {
                const zg_rule *rule = &rules->rules[i];
                if (rule->kind == ZG_TERMINAL)
                    continue;
                flags &= ~(uint32_t)ZG_LEAF;
                if (rule->kind != ZG_BINARY ||
                    (cycles.of[rule->left] != cycle && !(builder->goals[rule->left].flags & ZG_ADDITIVE)))
                    flags &= ~(uint32_t)ZG_ADDITIVE;
            }
        EACH_TARGET (name, cycles.members, cycle)
            builder->goals[*name].flags = flags;
    }
}

// Only left children need a column, and equal rows are shared.
static void find_corners(Builder *builder, Graph lefts, Components cycles) {
    const zg_rules *rules = builder->rules;
    zg_goal *goals = builder->goals;
    uint32_t columns = 1;
    for (uint32_t name = 0; name < rules->name_count; name++)
        goals[name].corner_column = rules->left_start[name] < rules->left_start[name + 1] ? columns++ : 0;
    size_t size = (columns + 7) / 8;
    Interner rows = {.arena = builder->scratch};
    uint8_t *row = NEW_ARRAY(builder->scratch, uint8_t, size);
    uint32_t *joined_for = NEW_ARRAY(builder->scratch, uint32_t, cycles.count + 1); // by row
    intern(&rows, row, size);
    for (uint32_t cycle = 0; cycle < cycles.count; cycle++) {
        memset(row, 0, size);
        EACH_TARGET (name, cycles.members, cycle)
            EACH_TARGET (child, lefts, *name) {
                uint32_t below = goals[*child].corner_row, column = goals[*child].corner_column;
                for (size_t i = 0; below && joined_for[below] != cycle + 1 && i < size; i++)
                    row[i] |= ((const uint8_t *)interned(&rows, below))[i];
                joined_for[below] = cycle + 1;
                row[column / 8] |= (uint8_t)(1U << column % 8);
            }
        uint32_t number = intern(&rows, row, size);
        EACH_TARGET (name, cycles.members, cycle)
            goals[*name].corner_row = number;
        if (rows.keys.count * size > MOST_CORNER_BYTES)
            return;
    }
    uint8_t *corners = arena_alloc(builder->recognizer->arena, rows.keys.count, size);
    for (uint32_t i = 0; i < rows.keys.count; i++)
        memcpy(corners + i * size, interned(&rows, i), size);
    zg_stream_tables *tables = &builder->recognizer->grammar.stream;
    tables->corner_row_size = (uint32_t)size;
    tables->corners =
        add_table(builder->recognizer, STRUCT_TABLE(uint8_t, uint8_t, "corners", "which names can start which", corners,
                                                    rows.keys.count * size));
}

// The effect of one turn of A : A B, if B just reads a symbol and many turns are a plain product. Else NONE.
static uint32_t turn_effect(Builder *builder, const zg_rule *rule) {
    const zg_rules *rules = builder->rules;
    const zg_counters *counters = &builder->recognizer->grammar.counters;
    if (rule->kind != ZG_BINARY || rule->left != rule->head || !(builder->goals[rule->right].flags & ZG_LEAF) ||
        rules->head_start[rule->right + 1] - rules->head_start[rule->right] != 1)
        return NONE;
    uint32_t effect =
        effect_sum(builder->recognizer, rule->effect, rules->rules[rules->head_start[rule->right]].effect);
    if (effect == NONE || (counters->is_wide && effect_at(builder, effect)[0]) ||
        (counters->has_periods && effect_at(builder, effect)[counters->count]))
        return NONE;
    return effect;
}

// By name: the classes that can follow it, other than by its own loop.
static uint32_t *loop_exits(Builder *builder) {
    const zg_rules *rules = builder->rules;
    Alphabet *alphabet = builder->recognizer->alphabet;
    Edges followers = {0};
    for (uint32_t i = 0; i < rules->rule_count; i++) {
        const zg_rule *rule = &rules->rules[i];
        if (rule->kind != ZG_TERMINAL)
            PUSH(builder->scratch, followers,
                 (Edge){is_binary(rule) ? rule->right : rule->left, rules->names[rule->head].after});
        if (is_binary(rule) && builder->loop_rule[rule->left] != i)
            PUSH(builder->scratch, followers, (Edge){rule->left, rules->names[rule->right].first});
    }
    Graph sets = graph_from_edges(builder->scratch, rules->name_count, followers);
    uint32_t *exits = NEW_ARRAY(builder->scratch, uint32_t, rules->name_count);
    for (uint32_t name = 0; name < rules->name_count; name++) {
        if (builder->loop_rule[name] == NONE)
            continue;
        EACH_TARGET (set, sets, name)
            draft_add_set(alphabet, *set);
        exits[name] = draft_finish(alphabet);
    }
    return exits;
}

static bool has_every_byte(const Recognizer *recognizer, uint32_t set) {
    for (uint32_t byte = 0; byte < 256; byte++)
        if (!set_has(recognizer->alphabet, set, alphabet_class(recognizer->alphabet, byte)))
            return false;
    return recognizer->spec->input == INPUT_BYTES;
}

static void find_loops(Builder *builder) {
    const zg_rules *rules = builder->rules;
    Alphabet *alphabet = builder->recognizer->alphabet;
    memset(builder->loop_rule, 0xFF, rules->name_count * sizeof(uint32_t));
    for (uint32_t i = 0; i < rules->rule_count; i++) {
        const zg_rule *rule = &rules->rules[i];
        uint32_t effect = turn_effect(builder, rule);
        if (effect == NONE)
            continue;
        builder->loop_rule[rule->head] = i;
        builder->goals[rule->head].loop_effect = effect;
        builder->goals[rule->head].loop_set = rules->names[rule->right].first;
    }
    const uint32_t *exits = loop_exits(builder);
    for (uint32_t name = 0; name < rules->name_count; name++) {
        zg_goal *goal = &builder->goals[name];
        if (!goal->loop_set)
            continue;
        Indexes classes = set_members(builder->scratch, alphabet, goal->loop_set);
        EACH (class_id, classes)
            if (!set_has(alphabet, exits[name], *class_id))
                draft_add_class(alphabet, *class_id);
        goal->quiet_set = draft_finish(alphabet);
        goal->flags |= has_every_byte(builder->recognizer, goal->loop_set) ? ZG_LOOPS_ON_ANY_BYTE : 0;
    }
}

static int64_t gain_of(const Builder *builder, uint32_t effect, size_t direction) {
    int64_t amount = effect_at(builder, effect)[direction / 2];
    return direction % 2 ? -amount : amount;
}

// Scaling a number that grows in this direction has no bound, and one that does not adds nothing.
static int64_t rule_gain(const Builder *builder, const zg_rule *rule, size_t direction) {
    const zg_rules *rules = builder->rules;
    if (rule->kind == ZG_DECIMAL || rule->kind == ZG_HEX)
        for (size_t i = rules->head_start[rule->right]; i < rules->head_start[rule->right + 1]; i++)
            if (gain_of(builder, rules->rules[i].effect, direction) > 0)
                return ZG_ENDLESS;
    return gain_of(builder, rule->effect, direction);
}

// With n names, variable i bounds what name i adds, n + i what follows it, and 2n + i the same without its loop.
static const int64_t *direction_bounds(Builder *builder, size_t direction, uint32_t clause) {
    const zg_rules *rules = builder->rules;
    uint32_t ahead = rules->name_count, past_loop = 2 * ahead;
    Arena *arena = builder->scratch;
    Inequalities system = {0};
    // Outside its scope no check awaits a counter.
    PUSH(arena, system, (Inequality){past_loop + rules->start, NONE, NONE, clause ? ZG_ENDLESS : 0});
    for (uint32_t name = 0; name < rules->name_count; name++)
        PUSH(arena, system, (Inequality){ahead + name, past_loop + name, NONE, 0});
    for (uint32_t i = 0; i < rules->rule_count; i++) {
        const zg_rule *rule = &rules->rules[i];
        int64_t gain = rule_gain(builder, rule, direction);
        bool checks = rule->kind == ZG_SCOPE && rule->right == clause;
        uint32_t left = rule->kind == ZG_TERMINAL || checks ? NONE : rule->left,
                 right = is_binary(rule) ? rule->right : NONE;
        PUSH(arena, system, (Inequality){rule->head, left, right, gain});
        if (checks)
            PUSH(arena, system, (Inequality){past_loop + rule->left, NONE, NONE, 0});
        if (left != NONE)
            PUSH(arena, system,
                 (Inequality){(builder->loop_rule[left] == i ? ahead : past_loop) + left, ahead + rule->head, right,
                              gain});
        if (right != NONE)
            PUSH(arena, system, (Inequality){past_loop + right, ahead + rule->head, NONE, 0});
    }
    return least_bounds(arena, 3 * (size_t)rules->name_count, system);
}

static int64_t known_bound(int64_t bound) {
    return bound == NO_BOUND ? ZG_ENDLESS : bound;
}

// A rule that lowers neither what was added nor what is left to add would only repeat an earlier check.
static int64_t ahead_of_rule(const Builder *builder, const zg_rule *rule, size_t direction, const int64_t *bounds,
                             const int64_t *opposite) {
    const int64_t *after = bounds + builder->rules->name_count;
    if (!is_binary(rule) || builder->recognizer->grammar.counters.directions[direction].least == -ZG_ENDLESS)
        return ZG_ENDLESS;
    int64_t ahead =
        bound_plus(bound_plus(bounds[rule->right], after[rule->head]), gain_of(builder, rule->effect, direction));
    return ahead >= after[rule->left] && opposite[rule->left] <= 0 ? ZG_ENDLESS : known_bound(ahead);
}

static void find_reach_of(Builder *builder, zg_reach *reach, int64_t *ahead, size_t counter) {
    const zg_rules *rules = builder->rules;
    const zg_counters *counters = &builder->recognizer->grammar.counters;
    uint32_t clause = counters->scope[counter], count = rules->name_count;
    Indexes bodies = {0}, goals = {0};
    PUSH(builder->scratch, goals, rules->start);
    for (const zg_rule *rule = rules->rules; rule < rules->rules + rules->rule_count; rule++) {
        if (is_binary(rule))
            PUSH(builder->scratch, goals, rule->right);
        else if (rule->kind == ZG_SCOPE && rule->right == clause)
            PUSH(builder->scratch, bodies, rule->left);
    }
    const bool *opens = graph_reachable(builder->scratch, left_edges(builder, clause, bodies), count);
    const bool *continues = graph_reachable(builder->scratch, left_edges(builder, clause, goals), count);
    const int64_t *bounds[] = {direction_bounds(builder, 2 * counter, clause),
                               direction_bounds(builder, 2 * counter + 1, clause)};
    for (size_t side = 0, direction = 2 * counter; side < 2; side++, direction++) {
        for (size_t name = 0; name < count + 2; name++)
            reach[name * 2 * counters->count + direction] =
                name >= count
                    ? (zg_reach){.continues = true}
                    : (zg_reach){known_bound(bounds[side][2 * (size_t)count + name]), opens[name], continues[name]};
        for (size_t i = 0; i < rules->rule_count; i++)
            ahead[i * 2 * counters->count + direction] =
                ahead_of_rule(builder, &rules->rules[i], direction, bounds[side], bounds[!side]);
    }
}

static void find_reach(Builder *builder) {
    Recognizer *recognizer = builder->recognizer;
    const zg_counters *counters = &recognizer->grammar.counters;
    size_t directions = 2 * (size_t)counters->count, rows = directions * (builder->rules->name_count + 2);
    bool has_bound = false;
    for (size_t i = 0; i < directions; i++)
        has_bound |= counters->directions[i].least != -ZG_ENDLESS;
    if (!has_bound || rows > MOST_REACH_ROWS || directions * builder->rules->rule_count > MOST_REACH_WORK)
        return;
    zg_reach *reach = NEW_ARRAY(recognizer->arena, zg_reach, rows);
    int64_t *ahead = NEW_ARRAY(recognizer->arena, int64_t, directions * builder->rules->rule_count);
    for (size_t counter = 0; counter < counters->count; counter++)
        find_reach_of(builder, reach, ahead, counter);
    recognizer->grammar.stream.ahead =
        add_table(recognizer, STRUCT_TABLE(int64_t, int64_t, "ahead", "by rule and direction", ahead,
                                           directions * builder->rules->rule_count));
    recognizer->grammar.stream.reach = add_table(
        recognizer, STRUCT_TABLE(zg_reach, int64_t, "reaches", "ahead of loop, opens, continues", reach, rows));
}

void build_stream_tables(Recognizer *recognizer) {
    const Cnf *cnf = cnf_for_streaming(recognizer->arena, recognizer->cnf);
    zg_stream_tables *tables = &recognizer->grammar.stream;
    bool is_shared = cnf == recognizer->cnf && recognizer->grammar.normal.rules;
    tables->rules = is_shared ? recognizer->grammar.normal : build_rule_tables(recognizer, cnf, "stream_");
    size_t count = cnf->names.count;
    Arena scratch = {0};
    Builder builder = {recognizer, &scratch, &tables->rules, NEW_ARRAY(recognizer->arena, zg_goal, count + 1),
                       NEW_ARRAY(&scratch, uint32_t, count)};
    Graph lefts = left_edges(&builder, NONE, (Indexes){0});
    Components cycles = graph_components(&scratch, lefts);
    size_t first_table = recognizer->tables.count;
    find_flags(&builder, cycles);
    find_corners(&builder, lefts, cycles);
    find_loops(&builder);
    Table goals = STRUCT_TABLE(zg_goal, uint32_t, "goals",
                               "flags, corner row and column, loop set and effect, quiet set", builder.goals, count);
    goals.labels = recognizer->labels;
    tables->goals = add_table(recognizer, goals);
    find_reach(&builder);
    arena_free(&scratch);

    const Automaton *automaton = automaton_of(recognizer, cnf);
    if (automaton->is_complete) { // the general path is never taken
        recognizer->tables.count = first_table;
        *tables = (zg_stream_tables){.rules = tables->rules};
    }
    build_automaton_tables(recognizer, automaton);
}
