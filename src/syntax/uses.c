#include "syntax/uses.h"

#include "base/ways.h"

bool terminal_is_productive(Terminal terminal) {
    EACH (set, terminal)
        if (!set->count)
            return false;
    return true;
}

// A rule or a group, whose alternatives are the ways to its node.
typedef struct {
    const Expr *choice;
    uint32_t node;
} Group;
typedef VEC(Group) Groups;

// Adds to the last way what it takes to derive the expression.
static void add_needs(Ways *ways, Groups *groups, const Expr *expr) {
    if (expr->kind == EXPR_SEQUENCE) {
        EACH (item, expr->items)
            add_needs(ways, groups, *item);
    } else if (expr->kind == EXPR_CHOICE) {
        uint32_t node = ways_add_node(ways);
        PUSH(ways->arena, *groups, (Group){expr, node});
        ways_need(ways, node);
    } else if (expr->kind == EXPR_REPEAT && expr->repeat.least) {
        add_needs(ways, groups, expr->repeat.item);
    } else if (expr->kind == EXPR_SIZED) {
        add_needs(ways, groups, expr->sized.item);
    } else if (expr->kind == EXPR_EXCEPT) {
        add_needs(ways, groups, expr->items.items[0]);
    } else if (expr->kind == EXPR_NAME) {
        ways_need(ways, expr->rule);
    } else if (expr->kind == EXPR_TERMINAL && !terminal_is_productive(expr->terminal)) {
        ways_block(ways);
    }
}

bool *productive_rules(Arena *arena, const Spec *grammar) {
    Arena scratch = {0};
    Ways ways = ways_new(&scratch, grammar->rules.count);
    Groups groups = {0};
    for (uint32_t rule = 0; rule < grammar->rules.count; rule++)
        PUSH(&scratch, groups, (Group){grammar->rules.items[rule].body, rule});
    while (groups.count) {
        Group group = groups.items[--groups.count];
        EACH (alternative, group.choice->items) {
            ways_add(&ways, group.node);
            add_needs(&ways, &groups, *alternative);
        }
    }
    const uint32_t *first_way = ways_solve(&scratch, &ways).first_way;
    bool *productive = NEW_ARRAY(arena, bool, grammar->rules.count);
    for (size_t rule = 0; rule < grammar->rules.count; rule++)
        productive[rule] = first_way[rule] != NONE;
    arena_free(&scratch);
    return productive;
}

typedef struct {
    Arena *arena;
    const bool *productive;
    uint32_t rule;
    Edges edges;
} Uses;

// Returns whether the expression is productive.
static bool collect(Uses *uses, const Expr *expr) {
    size_t before = uses->edges.count, good = 0;
    bool productive = true;
    switch (expr->kind) {
    case EXPR_SEQUENCE:
    case EXPR_CHOICE:
        EACH (item, expr->items)
            good += collect(uses, *item);
        productive = expr->kind == EXPR_CHOICE ? good > 0 : good == expr->items.count;
        break;
    case EXPR_REPEAT:
        productive = !expr->repeat.most || collect(uses, expr->repeat.item) || !expr->repeat.least;
        break;
    case EXPR_SIZED:
        productive = collect(uses, expr->sized.item);
        break;
    case EXPR_EXCEPT:
        productive = collect(uses, expr->items.items[0]);
        collect(uses, expr->items.items[1]);
        break;
    case EXPR_NAME:
        PUSH(uses->arena, uses->edges, (Edge){uses->rule, expr->rule});
        productive = !uses->productive || uses->productive[expr->rule];
        break;
    case EXPR_TERMINAL:
        productive = terminal_is_productive(expr->terminal);
        break;
    default:
        break;
    }
    if (uses->productive && !productive)
        uses->edges.count = before;
    return productive;
}

Graph rule_graph(Arena *arena, const Spec *grammar, const bool *productive) {
    Arena scratch = {0};
    Uses uses = {.arena = &scratch, .productive = productive};
    for (; uses.rule < grammar->rules.count; uses.rule++)
        collect(&uses, grammar->rules.items[uses.rule].body);
    Graph graph = graph_from_edges(arena, grammar->rules.count, uses.edges);
    arena_free(&scratch);
    return graph;
}

static const Expr *first_sized_in(const Expr *expr) {
    if (expr->kind == EXPR_SEQUENCE || expr->kind == EXPR_CHOICE)
        EACH (item, expr->items) {
            const Expr *sized = first_sized_in(*item);
            if (sized)
                return sized;
        }
    return expr->kind == EXPR_SIZED ? expr : expr->kind == EXPR_REPEAT ? first_sized_in(expr->repeat.item) : NULL;
}

const Expr *first_sized_item(const Spec *spec) {
    const Expr *sized = NULL;
    for (size_t rule = 0; rule < spec->rules.count && !sized; rule++)
        sized = first_sized_in(spec->rules.items[rule].body);
    return sized;
}
