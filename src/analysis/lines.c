// Finds the affine hull of each name's pairs of a length and a value. A hull can only grow three times.
#include "analysis/lines.h"

#include "base/graph.h"
#include "base/numbers.h"

typedef struct {
    int64_t length, value;
} Point;

typedef enum { HULL_EMPTY, HULL_POINT, HULL_LINE, HULL_PLANE } HullKind;

typedef struct {
    HullKind kind;
    Point base, direction; // the latter in lowest terms
} Hull;

static bool is_within(int64_t number, int64_t most) {
    return number >= -most && number <= most;
}

// What is too large to reckon with counts as the plane.
static Hull hull_of_point(Point point) {
    bool fits = point.length <= ZG_MOST_OFFSET && is_within(point.value, ZG_MOST_OFFSET);
    return fits ? (Hull){HULL_POINT, point, {0}} : (Hull){.kind = HULL_PLANE};
}

static void stretch(Hull *hull, Point by) {
    int64_t divisor = gcd(by.length, by.value);
    if (!divisor || hull->kind == HULL_PLANE)
        return;
    divisor = by.length < 0 || (!by.length && by.value < 0) ? -divisor : divisor;
    by = (Point){by.length / divisor, by.value / divisor};
    bool is_parallel = by.length == hull->direction.length && by.value == hull->direction.value;
    bool fits = by.length <= ZG_MOST_SCALE && is_within(by.value, ZG_MOST_SLOPE);
    hull->kind = fits && (hull->kind == HULL_POINT || is_parallel) ? HULL_LINE : HULL_PLANE;
    hull->direction = by;
}

static Hull hull_sum(Hull a, Hull b) {
    if (!a.kind || !b.kind)
        return (Hull){0};
    if (a.kind == HULL_PLANE || b.kind == HULL_PLANE)
        return (Hull){.kind = HULL_PLANE};
    Hull sum = hull_of_point((Point){a.base.length + b.base.length, a.base.value + b.base.value});
    stretch(&sum, a.direction);
    stretch(&sum, b.direction);
    return sum;
}

// The value becomes `keep` times itself, plus `per_symbol` for each symbol.
static Hull hull_mapped(Hull hull, int64_t keep, int64_t per_symbol) {
    if (hull.kind == HULL_PLANE && !keep)
        hull = (Hull){HULL_LINE, {1, 0}, {1, 0}};
    if (!hull.kind || hull.kind == HULL_PLANE || !is_within(per_symbol, ZG_MOST_SLOPE))
        return (Hull){.kind = hull.kind ? HULL_PLANE : HULL_EMPTY};
    Hull mapped = hull_of_point((Point){hull.base.length, keep * hull.base.value + per_symbol * hull.base.length});
    stretch(&mapped, (Point){hull.direction.length, keep * hull.direction.value + per_symbol * hull.direction.length});
    return mapped;
}

// True if it grows.
static bool include(Hull *hull, Hull other) {
    HullKind before = hull->kind;
    if (!before || other.kind == HULL_PLANE) {
        *hull = other;
    } else if (other.kind) {
        stretch(hull, other.direction);
        stretch(hull, (Point){other.base.length - hull->base.length, other.base.value - hull->base.value});
    }
    return hull->kind != before;
}

static int64_t amount_in(const Interner *effects, uint32_t effect, uint32_t counter) {
    return ((const int64_t *)interned(effects, effect))[counter];
}

static Hull hull_of_rule(const zg_grammar *grammar, const Interner *effects, uint32_t counter, const Hull *hulls,
                         const zg_rule *rule) {
    Hull own = hull_of_point((Point){rule->kind == ZG_TERMINAL, amount_in(effects, rule->effect, counter)});
    switch (rule->kind) {
    case ZG_TERMINAL:
        return own;
    case ZG_BINARY:
        return hull_sum(own, hull_sum(hulls[rule->left], hulls[rule->right]));
    case ZG_SCOPE:
        return hull_sum(own, hull_mapped(hulls[rule->left], grammar->counters.scope[counter] != rule->right, 0));
    default:
        return hull_sum(own, hull_mapped(hulls[rule->left], 1, amount_in(effects, rule->right, counter)));
    }
}

static zg_line line_through(Hull hull) {
    Point along = hull.kind == HULL_POINT ? (Point){1, 0} : hull.direction;
    if (!hull.kind || hull.kind == HULL_PLANE || !along.length)
        return (zg_line){0};
    zg_line line = {along.length, along.value, along.length * hull.base.value - along.value * hull.base.length};
    return is_within(line.offset, ZG_MOST_OFFSET) ? line : (zg_line){0};
}

zg_line *name_lines(Arena *arena, const zg_grammar *grammar, const Interner *effects, uint32_t counter) {
    const zg_rules *normal = &grammar->normal;
    Arena scratch = {0};
    Edges uses = {0};
    Indexes pending = {0};
    for (uint32_t i = 0; i < normal->rule_count; i++) {
        if (normal->rules[i].kind == ZG_TERMINAL)
            PUSH(&scratch, pending, i);
        else
            PUSH(&scratch, uses, (Edge){normal->rules[i].left, i});
        if (normal->rules[i].kind == ZG_BINARY)
            PUSH(&scratch, uses, (Edge){normal->rules[i].right, i});
    }
    Graph users = graph_from_edges(&scratch, normal->name_count, uses);
    Hull *hulls = NEW_ARRAY(&scratch, Hull, normal->name_count);
    while (pending.count) {
        const zg_rule *rule = &normal->rules[pending.items[--pending.count]];
        if (include(&hulls[rule->head], hull_of_rule(grammar, effects, counter, hulls, rule)))
            EACH_TARGET (user, users, rule->head)
                PUSH(&scratch, pending, *user);
    }
    zg_line *lines = NEW_ARRAY(arena, zg_line, normal->name_count);
    for (size_t name = 0; name < normal->name_count; name++)
        lines[name] = line_through(hulls[name]);
    arena_free(&scratch);
    return lines;
}
