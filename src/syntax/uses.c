#include "syntax/uses.h"

bool terminal_is_productive(Terminal terminal) {
    EACH (set, terminal)
        if (!set->count)
            return false;
    return true;
}

// An and-or graph, whose first nodes are the rules. A node is productive once `missing` of its inputs are.
typedef struct {
    Arena *arena;
    Indexes missing;
    Edges feeds;
} Circuit;

static uint32_t add_gate(Circuit *circuit, size_t inputs_needed) {
    PUSH(circuit->arena, circuit->missing, (uint32_t)inputs_needed);
    return (uint32_t)circuit->missing.count - 1;
}

static void wire(Circuit *circuit, const Expr *expr, uint32_t output) {
    if (expr->kind == EXPR_REPEAT && expr->repeat.least) {
        wire(circuit, expr->repeat.item, output);
        return;
    }
    uint32_t gate;
    if (expr->kind == EXPR_NAME) {
        gate = expr->rule;
    } else if (expr->kind == EXPR_SEQUENCE || expr->kind == EXPR_CHOICE) {
        gate = add_gate(circuit, expr->kind == EXPR_CHOICE ? 1 : expr->items.count);
        EACH (item, expr->items)
            wire(circuit, *item, gate);
    } else {
        gate = add_gate(circuit, expr->kind == EXPR_TERMINAL && !terminal_is_productive(expr->terminal));
    }
    PUSH(circuit->arena, circuit->feeds, (Edge){gate, output});
}

bool *productive_rules(Arena *arena, const Spec *grammar) {
    Arena scratch = {0};
    Circuit circuit = {.arena = &scratch};
    for (size_t rule = 0; rule < grammar->rules.count; rule++)
        add_gate(&circuit, 1);
    for (uint32_t rule = 0; rule < grammar->rules.count; rule++)
        wire(&circuit, grammar->rules.items[rule].body, rule);

    uint32_t *missing = circuit.missing.items;
    Graph feeds = graph_from_edges(&scratch, circuit.missing.count, circuit.feeds);
    Indexes ready = {0};
    for (uint32_t gate = 0; gate < circuit.missing.count; gate++)
        if (!missing[gate])
            PUSH(&scratch, ready, gate);
    bool *productive = NEW_ARRAY(arena, bool, grammar->rules.count);
    while (ready.count) {
        uint32_t gate = ready.items[--ready.count];
        if (gate < grammar->rules.count)
            productive[gate] = true;
        EACH_TARGET (output, feeds, gate)
            if (missing[*output] && !--missing[*output])
                PUSH(&scratch, ready, *output);
    }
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
