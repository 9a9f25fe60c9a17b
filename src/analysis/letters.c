// Each name gets one sample derivation, as a row of letter counts and counter values. The weights must explain how
// every rule differs from its head's sample: a linear system, solved for all counters at once.
#include "analysis/letters.h"

#include "base/numbers.h"

#include <string.h>

enum { MOST_CELLS = 5000000, MOST_WORK = 200000000 }; // past these no counter is taken to be determined

typedef struct {
    Arena *arena;
    const Cnf *cnf;
    size_t classes, width; // a row has a column for each class, then one for each counter
    int64_t *samples;      // by name
    int64_t **pivots;      // by class: the equation that starts in its column, or null
    bool *ruled_out;       // by counter
    size_t work;
    bool gave_up;
} System;

// row = row * scale + other * factor
static void combine(System *system, int64_t *row, int64_t scale, const int64_t *other, int64_t factor) {
    system->gave_up |= (system->work += system->width) > MOST_WORK;
    for (size_t i = 0; i < system->width; i++) {
        int64_t a, b;
        if (!__builtin_mul_overflow(row[i], scale, &a) && !__builtin_mul_overflow(other[i], factor, &b) &&
            !__builtin_add_overflow(a, b, &row[i]) && row[i] != INT64_MIN)
            continue;
        row[i] = 0;
        *(i < system->classes ? &system->gave_up : &system->ruled_out[i - system->classes]) = true;
    }
}

static int64_t *sample_of(const System *system, uint32_t name) {
    return system->samples + name * system->width;
}

static void derive_by(System *system, const CnfRule *rule, uint32_t class_id, int64_t *row) {
    memset(row, 0, system->classes * sizeof *row);
    memcpy(row + system->classes, vector_at(system->cnf->algebra, rule->effect.base),
           system->cnf->counters.count * sizeof *row);
    uint32_t children[2];
    for (size_t i = 0, count = cnf_children(rule, children); i < count; i++)
        combine(system, row, 1, sample_of(system, children[i]), 1);
    row[class_id] += rule->kind == CNF_TERMINAL;
}

static void add_equation(System *system, int64_t *row) {
    for (size_t column = 0; column < system->classes && !system->gave_up; column++) {
        const int64_t *pivot = system->pivots[column];
        if (!row[column])
            continue;
        if (!pivot) {
            system->pivots[column] = arena_copy(system->arena, row, system->width * sizeof *row);
            return;
        }
        int64_t common = gcd(pivot[column], row[column]);
        combine(system, row, pivot[column] / common, pivot, -row[column] / common);
    }
    for (size_t column = system->classes; column < system->width; column++)
        system->ruled_out[column - system->classes] |= row[column] != 0;
}

static Indexes classes_read(Arena *arena, const Alphabet *alphabet, const CnfRule *rule) {
    Indexes classes =
        rule->kind == CNF_TERMINAL ? set_members(arena, alphabet, alphabet->set_of_terminal[rule->left]) : (Indexes){0};
    if (!classes.count)
        PUSH(arena, classes, ZG_NO_CLASS);
    return classes;
}

static void build_system(System *system, const Alphabet *alphabet) {
    const Cnf *cnf = system->cnf;
    Indexes order = {0};
    const uint32_t *witness = cnf_witnesses(system->arena, cnf, ~0U, &order);
    EACH (name, order) {
        const CnfRule *rule = &cnf->rules.items[witness[*name]];
        derive_by(system, rule, classes_read(system->arena, alphabet, rule).items[0], sample_of(system, *name));
    }
    int64_t *row = NEW_ARRAY(system->arena, int64_t, system->width);
    for (size_t i = 0; i < cnf->rules.count && !system->gave_up; i++) {
        const CnfRule *rule = &cnf->rules.items[i];
        Indexes classes = classes_read(system->arena, alphabet, rule);
        EACH (class_id, classes) {
            derive_by(system, rule, *class_id, row);
            combine(system, row, 1, sample_of(system, rule->head), -1);
            add_equation(system, row);
        }
    }
}

// The row's value of the counter, less what the weights so far give for its letters.
static bool unexplained(const System *system, const int64_t *row, size_t counter, const int64_t *weights,
                        int64_t *rest) {
    *rest = row[system->classes + counter];
    for (size_t column = 0; column < system->classes; column++) {
        int64_t product;
        if (__builtin_mul_overflow(row[column], weights[column], &product) ||
            __builtin_sub_overflow(*rest, product, rest))
            return false;
    }
    return *rest != INT64_MIN;
}

// Weights that are free stay zero.
static bool solve(const System *system, size_t counter, LetterSum *sum) {
    for (size_t column = system->classes; column-- > 0;) {
        const int64_t *pivot = system->pivots[column];
        int64_t rest;
        if (!pivot)
            continue;
        if (!unexplained(system, pivot, counter, sum->weights, &rest) || rest % pivot[column])
            return false;
        sum->weights[column] = rest / pivot[column];
        if (sum->weights[column] > INT32_MAX || sum->weights[column] < -INT32_MAX)
            return false;
    }
    return unexplained(system, sample_of(system, system->cnf->start), counter, sum->weights, &sum->start);
}

bool *period_gains(Arena *arena, const Cnf *cnf) {
    bool *gains = NEW_ARRAY(arena, bool, 2 * cnf->counters.count);
    bool *used = NEW_ARRAY(arena, bool, cnf->algebra->period_sets.keys.count);
    EACH (rule, cnf->rules)
        used[rule->effect.periods] = true;
    EACH (set, cnf->empty_word)
        used[set->periods] = true;
    for (uint32_t id = 0; id < cnf->algebra->period_sets.keys.count; id++) {
        Indexes periods = periods_at(cnf->algebra, id);
        for (size_t i = 0; used[id] && i < periods.count; i++)
            for (size_t counter = 0; counter < cnf->counters.count; counter++) {
                int64_t amount = vector_at(cnf->algebra, periods.items[i])[counter];
                gains[2 * counter + (amount < 0)] |= amount != 0;
            }
    }
    return gains;
}

LetterSum *letter_sums(Arena *arena, const Cnf *cnf, const Alphabet *alphabet) {
    size_t count = cnf->counters.count, width = alphabet->class_count + count;
    LetterSum *sums = NEW_ARRAY(arena, LetterSum, count);
    bool has_global = false;
    for (size_t counter = 0; counter < count; counter++)
        has_global |= cnf->counters.scope[counter] == NONE;
    if (!has_global || (uint64_t)width * (cnf->names.count + alphabet->class_count) > MOST_CELLS)
        return sums;
    Arena scratch = {0};
    System system = {&scratch,
                     cnf,
                     alphabet->class_count,
                     width,
                     NEW_ARRAY(&scratch, int64_t, width * cnf->names.count),
                     NEW_ARRAY(&scratch, int64_t *, width),
                     NEW_ARRAY(&scratch, bool, count),
                     0,
                     false};
    const bool *gains = period_gains(&scratch, cnf);
    for (size_t direction = 0; direction < 2 * count; direction++)
        system.ruled_out[direction / 2] |= gains[direction];
    build_system(&system, alphabet);
    for (size_t counter = 0; counter < count && !system.gave_up; counter++) {
        LetterSum sum = {0, NEW_ARRAY(arena, int64_t, alphabet->class_count)};
        if (cnf->counters.scope[counter] == NONE && !system.ruled_out[counter] && solve(&system, counter, &sum))
            sums[counter] = sum;
    }
    arena_free(&scratch);
    return sums;
}
