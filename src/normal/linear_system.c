#include "normal/linear_system.h"

#include "base/limits.h"

typedef struct {
    uint32_t variable;
    Weight loops;
    Indexes users, uses; // among the variables that are eliminated later
} Pivot;

struct LinearSystem {
    Algebra *algebra;
    size_t size;
    Weight *entries;
    VEC(Pivot) pivots;
};

LinearSystem *system_new(Algebra *algebra, size_t size) {
    if (size > LIMIT_CYCLE_NAMES)
        algebra->failure =
            arena_printf(algebra->arena, "a cycle that reads nothing and has effects passes the limit of %d rules",
                         LIMIT_CYCLE_NAMES);
    if (!algebra_spend(algebra, 4 * size * size))
        return NULL;
    LinearSystem *system = NEW(algebra->arena, LinearSystem);
    *system = (LinearSystem){algebra, size, NEW_ARRAY(algebra->arena, Weight, size * size), {0}};
    return system;
}

static Weight *entry(const LinearSystem *system, size_t row, size_t column) {
    return &system->entries[row * system->size + column];
}

Weight *system_entry(LinearSystem *system, size_t row, size_t column) {
    return entry(system, row, column);
}

typedef struct {
    size_t users, uses;
    bool eliminated;
} Degree;

// The variable whose elimination makes the fewest new entries.
static uint32_t cheapest(const Degree *degrees, size_t size) {
    uint32_t best = NONE;
    for (uint32_t i = 0; i < size; i++)
        if (!degrees[i].eliminated &&
            (best == NONE || degrees[i].users * degrees[i].uses < degrees[best].users * degrees[best].uses))
            best = i;
    return best;
}

static void eliminate(LinearSystem *system, Degree *degrees, uint32_t variable) {
    Algebra *algebra = system->algebra;
    Pivot pivot = {.variable = variable, .loops = weight_star(algebra, *entry(system, variable, variable))};
    degrees[variable].eliminated = true;
    for (uint32_t other = 0; other < system->size; other++) {
        if (degrees[other].eliminated)
            continue;
        Weight *use = entry(system, variable, other);
        if (use->count) {
            *use = weight_sums(algebra, pivot.loops, *use);
            PUSH(algebra->arena, pivot.uses, other);
            degrees[other].users--;
        }
        if (entry(system, other, variable)->count) {
            PUSH(algebra->arena, pivot.users, other);
            degrees[other].uses--;
        }
    }
    EACH (user, pivot.users)
        EACH (use, pivot.uses) {
            Weight *direct = entry(system, *user, *use);
            bool is_new = !direct->count && *user != *use;
            degrees[*user].uses += is_new;
            degrees[*use].users += is_new;
            weight_include_sums(algebra, direct, *entry(system, *user, variable), *entry(system, variable, *use));
        }
    PUSH(algebra->arena, system->pivots, pivot);
}

void system_eliminate(LinearSystem *system) {
    Degree *degrees = NEW_ARRAY(system->algebra->arena, Degree, system->size);
    for (size_t row = 0; row < system->size; row++)
        for (size_t column = 0; column < system->size; column++)
            if (row != column && entry(system, row, column)->count) {
                degrees[row].uses++;
                degrees[column].users++;
            }
    while (system->pivots.count < system->size && !system->algebra->failure)
        eliminate(system, degrees, cheapest(degrees, system->size));
}

void system_solve(const LinearSystem *system, Weight *values) {
    Algebra *algebra = system->algebra;
    EACH (pivot, system->pivots) {
        uint32_t variable = pivot->variable;
        values[variable] = weight_sums(algebra, pivot->loops, values[variable]);
        EACH (user, pivot->users)
            weight_include_sums(algebra, &values[*user], *entry(system, *user, variable), values[variable]);
    }
    for (size_t i = system->pivots.count; i-- > 0;) {
        const Pivot *pivot = &system->pivots.items[i];
        EACH (use, pivot->uses)
            weight_include_sums(algebra, &values[pivot->variable], *entry(system, pivot->variable, *use), values[*use]);
    }
}
