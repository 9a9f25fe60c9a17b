#include "workbench/cover/routes.h"

#include "analysis/lengths.h"
#include "base/limits.h"
#include "workbench/search/tally.h"

// Once the free choices are used up all goes the shortest way, which ends any cycle.
enum { FREE_CHOICES = 300, PICKS = 6, SLACK_BITS = 7, STEPS_PER_NODE = 4 };

// A child of a rewrite is a place, numbered 2 * rewrite + side. The place after the last is the root.
struct Routes {
    const BinaryForm *form;
    uint32_t root;
    Graph places_of;          // from a variable to where it stands
    const Shortest *contexts; // by variable: the fewest symbols around it, and the place that gives those
};

static uint32_t child_at(const BinaryForm *form, uint32_t place) {
    const Rewrite *rewrite = &form->rewrites.items[place / 2];
    return place % 2 ? rewrite->right : rewrite->left;
}

Routes *routes_new(Arena *arena, const BinaryForm *form) {
    uint32_t root = 2 * (uint32_t)form->rewrites.count;
    LengthRules rules = {0};
    Indexes places = {0}; // by rule
    Edges edges = {0};
    PUSH(arena, rules, (LengthRule){form->start, NONE, NONE, 0});
    PUSH(arena, places, root);
    PUSH(arena, edges, (Edge){form->start, root});
    for (uint32_t head = 0; head < form->variables.count; head++)
        EACH_TARGET (number, form->rewrites_of, head)
            for (uint32_t place = 2 * *number; place < 2 * *number + child_count(&form->rewrites.items[*number]);
                 place++) {
                uint64_t beside = least_of(shortest_of(form, child_at(form, place ^ 1)), UINT32_MAX);
                PUSH(arena, rules, (LengthRule){child_at(form, place), head, NONE, (uint32_t)beside});
                PUSH(arena, places, place);
                PUSH(arena, edges, (Edge){child_at(form, place), place});
            }
    Shortest *contexts = shortest_words(arena, form->variables.count, rules);
    for (Shortest *context = contexts; context < contexts + form->variables.count; context++)
        context->rule = context->rule < places.count ? places.items[context->rule] : NONE;
    Routes routes = {form, root, graph_from_edges(arena, form->variables.count, edges), contexts};
    return arena_copy(arena, &routes, sizeof routes);
}

typedef struct {
    uint32_t variable;
    uint32_t level; // in the way, or NONE beside it
    uint64_t slack;
} Task;

typedef struct {
    const BinaryForm *form;
    Budget *budget;
    uint64_t *random;
    unsigned free_choices;
    bool picks_effects; // without, the counters are met far more often
    Indexes way;        // places, from the rewrite that is wanted up to a child of the root
    uint64_t slack, context_slack;
    VEC(Task) tasks;
} Drawing;

static uint64_t shortest_by(const BinaryForm *form, uint32_t number) {
    const Rewrite *rewrite = &form->rewrites.items[number];
    return saturating_add(rewrite->length,
                          saturating_add(shortest_of(form, rewrite->left), shortest_of(form, rewrite->right)));
}

static uint64_t context_by(const Routes *routes, uint32_t place) {
    if (place == routes->root)
        return 0;
    return saturating_add(routes->contexts[routes->form->rewrites.items[place / 2].head].length,
                          shortest_of(routes->form, child_at(routes->form, place ^ 1)));
}

// How many random picks to try among a node's targets.
static unsigned picks_among(Drawing *drawing, Graph graph, uint32_t node) {
    if (!drawing->free_choices || graph.first[node + 1] - graph.first[node] < 2)
        return 0;
    drawing->free_choices--;
    return PICKS;
}

static uint32_t random_target(Drawing *drawing, Graph graph, uint32_t node) {
    return graph.targets[graph.first[node] + random_below(drawing->random, graph.first[node + 1] - graph.first[node])];
}

static bool take_slack(uint64_t *slack, uint64_t excess) {
    if (excess > *slack)
        return false;
    *slack -= excess;
    return true;
}

static uint32_t pick_place(Drawing *drawing, const Routes *routes, uint32_t variable, uint64_t *slack) {
    for (unsigned picks = picks_among(drawing, routes->places_of, variable); picks; picks--) {
        uint32_t place = random_target(drawing, routes->places_of, variable);
        if (take_slack(slack, context_by(routes, place) - routes->contexts[variable].length))
            return place;
    }
    return routes->contexts[variable].rule;
}

static uint32_t pick_rewrite(Drawing *drawing, Task *task) {
    const BinaryForm *form = drawing->form;
    for (unsigned picks = picks_among(drawing, form->rewrites_of, task->variable); picks; picks--) {
        uint32_t number = random_target(drawing, form->rewrites_of, task->variable);
        if ((drawing->picks_effects || form->rewrites.items[number].effect == form->no_effect) &&
            take_slack(&task->slack, shortest_by(form, number) - shortest_of(form, task->variable)))
            return number;
    }
    return form->variables.items[task->variable].shortest_rewrite;
}

// The front part of a production hands all on, so that its first item fares like its last.
static uint64_t share_of(Drawing *drawing, const Rewrite *rewrite, uint32_t child, uint64_t slack) {
    if (!slack || rewrite->right == NONE || child >= drawing->form->grammar->nonterminals.count)
        return slack;
    return random_below(drawing->random, 3) ? random_below(drawing->random, slack + 1) : 0;
}

static uint32_t expand(Drawing *drawing, Task task) {
    uint32_t place = task.level == NONE ? NONE : drawing->way.items[task.level];
    uint32_t number = place == NONE ? pick_rewrite(drawing, &task) : place / 2;
    const Rewrite *rewrite = &drawing->form->rewrites.items[number];
    uint64_t slack = place == NONE ? task.slack : task.level ? drawing->context_slack : drawing->slack;
    for (unsigned side = child_count(rewrite); side--;) {
        uint32_t child = child_at(drawing->form, 2 * number + side);
        uint32_t level = task.level && place == 2 * number + side ? task.level - 1 : NONE;
        PUSH(drawing->budget->arena, drawing->tasks, (Task){child, level, share_of(drawing, rewrite, child, slack)});
    }
    return number;
}

static bool derive(Drawing *drawing, Task root, Derivation *derivation) {
    Budget *budget = drawing->budget;
    PUSH(budget->arena, drawing->tasks, root);
    while (drawing->tasks.count && budget_spend(budget, STEPS_PER_NODE)) {
        uint32_t number = expand(drawing, drawing->tasks.items[--drawing->tasks.count]);
        PUSH(budget->arena, *derivation, number);
        if (derivation->count > LIMIT_DERIVATION)
            budget_stop(budget, "a derivation may have 16,777,216 steps at most");
    }
    return !budget->stopped;
}

bool derive_shortest(const BinaryForm *form, uint32_t variable, Budget *budget, Derivation *derivation) {
    return derive(&(Drawing){.form = form, budget}, (Task){variable, NONE, 0}, derivation);
}

static uint32_t nearest_of(const Routes *routes, Indexes rewrites) {
    uint32_t nearest = rewrites.items[0];
    uint64_t fewest = UNBOUNDED;
    EACH (number, rewrites) {
        uint64_t around = routes->contexts[routes->form->rewrites.items[*number].head].length;
        uint64_t length = saturating_add(around, shortest_by(routes->form, *number));
        nearest = length < fewest ? *number : nearest;
        fewest = least_of(fewest, length);
    }
    return nearest;
}

static bool meets_counters(const BinaryForm *form, Derivation derivation, Budget *budget) {
    if (!form->goals.count)
        return true;
    Tallies *tallies = tallies_new(form, budget, 0);
    uint32_t tally = tally_of_derivation(tallies, derivation);
    return tally != NONE && !tally_global_miss(tallies, tally);
}

bool routes_draw(const Routes *routes, Indexes rewrites, uint64_t slack, uint64_t *random, Budget *budget,
                 Derivation *derivation) {
    const BinaryForm *form = routes->form;
    Drawing drawing = {form, budget, random, slack ? FREE_CHOICES : 0, .slack = slack};
    drawing.picks_effects = random_below(random, 2);
    drawing.context_slack = random_below(random, 3) ? 0 : slack;
    uint64_t detour = random_below(random, 2) ? 0 : slack;
    uint32_t wanted = slack ? rewrites.items[random_below(random, rewrites.count)] : nearest_of(routes, rewrites);
    for (uint32_t place = 2 * wanted; place != routes->root;
         place = pick_place(&drawing, routes, form->rewrites.items[place / 2].head, &detour))
        PUSH(budget->arena, drawing.way, place);
    drawing.free_choices = slack ? FREE_CHOICES : 0;
    return derive(&drawing, (Task){form->start, (uint32_t)drawing.way.count - 1, 0}, derivation) &&
           meets_counters(form, *derivation, budget);
}

uint64_t slack_for_try(uint64_t number, uint64_t *random) {
    return number ? UINT64_C(1) << random_below(random, least_of(2 + number / 2, SLACK_BITS)) : 0;
}
