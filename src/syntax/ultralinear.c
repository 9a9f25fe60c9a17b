// Rules that use each other must share a level, and nothing is gained by any others sharing one. So the levels are
// the components of the rule graph, and a rule has none when a use of its own component stands beside another, or
// beside something infinite.
#include "syntax/ultralinear.h"

#include "syntax/uses.h"

// Of a language in which effects are terminals.
typedef enum { SIZE_NO_WORD, SIZE_EMPTY_WORD, SIZE_FINITE, SIZE_INFINITE } Size;

typedef struct {
    Size size;
    bool recurs;    // it uses the component in hand
    bool grows;     // and something can stand beside that use
    bool nonlinear; // and that is no terminal
} Shape;

typedef struct {
    const Spec *grammar;
    Components components;
    Size *sizes; // by component
    uint32_t current;
} Levels;

static Shape either(Shape a, Shape b) {
    return (Shape){a.size > b.size ? a.size : b.size, a.recurs || b.recurs, a.grows || b.grows,
                   a.nonlinear || b.nonlinear};
}

static bool needs_a_level(Shape shape) {
    return shape.recurs || shape.size == SIZE_INFINITE;
}

static Shape both(Shape a, Shape b) {
    if (a.size == SIZE_NO_WORD || b.size == SIZE_NO_WORD)
        return (Shape){.size = SIZE_NO_WORD};
    Shape shape = either(a, b);
    if (shape.recurs && a.size >= SIZE_FINITE && b.size >= SIZE_FINITE) {
        shape.grows = true;
        shape.nonlinear |= needs_a_level(a) && needs_a_level(b);
    }
    return shape;
}

static Shape repeated(Shape item, uint64_t least, uint64_t most) {
    if (!most || (item.size == SIZE_NO_WORD && !least))
        return (Shape){.size = SIZE_EMPTY_WORD};
    Shape shape = most > 1 ? both(item, item) : item;
    if (most == UNBOUNDED && item.size >= SIZE_FINITE) {
        shape.size = SIZE_INFINITE;
        shape.nonlinear |= needs_a_level(item);
    }
    return shape;
}

static Shape shape_of(const Levels *levels, const Expr *expr) {
    Shape shape = {.size = SIZE_FINITE};
    switch (expr->kind) {
    case EXPR_SEQUENCE:
        shape.size = SIZE_EMPTY_WORD;
        EACH (item, expr->items)
            shape = both(shape, shape_of(levels, *item));
        break;
    case EXPR_CHOICE:
        shape.size = SIZE_NO_WORD;
        EACH (item, expr->items)
            shape = either(shape, shape_of(levels, *item));
        break;
    case EXPR_REPEAT:
        return repeated(shape_of(levels, expr->repeat.item), expr->repeat.least, expr->repeat.most);
    case EXPR_SIZED:
        return shape_of(levels, expr->sized.item);
    case EXPR_NAME:
        shape.size = levels->sizes[levels->components.of[expr->rule]];
        shape.recurs = levels->components.of[expr->rule] == levels->current;
        break;
    case EXPR_TERMINAL:
        if (!expr->terminal.count || !terminal_is_productive(expr->terminal))
            shape.size = expr->terminal.count ? SIZE_NO_WORD : SIZE_EMPTY_WORD;
        break;
    case EXPR_EFFECT:
        shape.size = expr->effect.count ? SIZE_FINITE : SIZE_EMPTY_WORD;
        break;
    case EXPR_EXCEPT:
        return shape_of(levels, expr->items.items[0]);
    case EXPR_NOT:
        shape.size = SIZE_EMPTY_WORD;
        break;
    case EXPR_FIELD:
        break;
    }
    return shape;
}

// The shape of the component's rules if each had the given size. Lowers `first` to any rule that has no level.
static Shape measure(Levels *levels, Size supposed, uint32_t *first) {
    levels->sizes[levels->current] = supposed;
    Shape all = {.size = SIZE_NO_WORD};
    EACH_TARGET (rule, levels->components.members, levels->current) {
        Shape shape = shape_of(levels, levels->grammar->rules.items[*rule].body);
        if (shape.nonlinear && *rule < *first)
            *first = *rule;
        all = either(all, shape);
    }
    return all;
}

uint32_t rule_without_level(Arena *arena, const Spec *grammar) {
    const bool *productive = productive_rules(arena, grammar);
    Levels levels = {grammar, graph_components(arena, rule_graph(arena, grammar, productive)), NULL, 0};
    levels.sizes = NEW_ARRAY(arena, Size, levels.components.count);
    uint32_t first = NONE;
    for (; levels.current < levels.components.count; levels.current++) {
        Graph members = levels.components.members;
        if (!productive[members.targets[members.first[levels.current]]])
            continue;
        Shape shape = measure(&levels, SIZE_EMPTY_WORD, &first);
        if (shape.size >= SIZE_FINITE)
            shape = measure(&levels, SIZE_FINITE, &first);
        levels.sizes[levels.current] = shape.grows ? SIZE_INFINITE : shape.size;
    }
    return first;
}
