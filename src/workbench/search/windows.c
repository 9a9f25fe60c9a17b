#include "workbench/search/windows.h"

#include <string.h>

typedef struct {
    const BinaryForm *form;
    Budget *budget;
    Windows *windows;
    size_t width;
    Interval **inside; // by cell: what it can add up to; null when it derives nothing
    Interval *zero, *whole, *wanted, *part;
    bool changed, widening;
} Analysis;

static const Interval anything = {INT64_MIN, INT64_MAX};

bool cells_lay_out(Cells *cells, const BinaryForm *form, uint64_t longest, Budget *budget) {
    size_t count = form->variables.count;
    *cells = (Cells){form, longest, NEW_ARRAY(budget->arena, uint64_t, count + 1)};
    for (size_t i = 0; i < count; i++) {
        const Variable *variable = &form->variables.items[i];
        uint64_t last = least_of(variable->longest, longest);
        uint64_t lengths = last < variable->shortest ? 0 : saturating_add(last - variable->shortest, 1);
        cells->first_cell[i + 1] = saturating_add(cells->first_cell[i], lengths);
    }
    uint64_t total = cells->first_cell[count], visits = longest < UINT32_MAX ? count * (longest + 1) : UINT64_MAX;
    return budget_has_room(budget, total < NONE ? total : UINT64_MAX, 32) && budget_spend(budget, visits / 4);
}

uint32_t cell_of(const Cells *cells, uint32_t variable, uint64_t length) {
    uint64_t shortest = shortest_of(cells->form, variable), first = cells->first_cell[variable];
    return length < shortest || length - shortest >= cells->first_cell[variable + 1] - first
               ? NONE
               : (uint32_t)(first + length - shortest);
}

// `none` is the end of the type that stands for no bound on this side.
static int64_t add_bounds(int64_t a, int64_t b, int64_t none) {
    int64_t sum;
    return a == none || b == none || __builtin_add_overflow(a, b, &sum) || sum == ~none ? none : sum;
}

static Interval plus(Interval a, Interval b) {
    return (Interval){add_bounds(a.least, b.least, INT64_MIN), add_bounds(a.most, b.most, INT64_MAX)};
}

static Interval minus(Interval a, Interval b) {
    return plus(a, (Interval){b.most == INT64_MAX ? INT64_MIN : -b.most, b.least == INT64_MIN ? INT64_MAX : -b.least});
}

static Interval meet(Interval a, Interval b) {
    return (Interval){a.least > b.least ? a.least : b.least, a.most < b.most ? a.most : b.most};
}

// Grows `*into` until it holds `box`.
static void join(Analysis *analysis, Interval **into, const Interval *box) {
    if (!*into) {
        *into = arena_copy(analysis->budget->arena, box, analysis->width * sizeof *box);
        analysis->changed = true;
    }
    for (size_t sum = 0; sum < analysis->width; sum++) {
        Interval *old = &(*into)[sum];
        analysis->changed |= box[sum].least < old->least || box[sum].most > old->most;
        if (box[sum].least < old->least)
            old->least = analysis->widening ? INT64_MIN : box[sum].least;
        if (box[sum].most > old->most)
            old->most = analysis->widening ? INT64_MAX : box[sum].most;
    }
}

// A variable that does not count is taken to have every length in its range.
static const Interval *inside_of(const Analysis *analysis, uint32_t variable, uint64_t length) {
    if (variable == NONE || !analysis->form->variables.items[variable].counts)
        return analysis->zero;
    return analysis->inside[cell_of(&analysis->windows->cells, variable, length)];
}

static Interval effect_of(const Analysis *analysis, const Rewrite *rewrite, uint64_t length, size_t sum) {
    const BinaryForm *form = analysis->form;
    if (!rewrite->effect || form->sums.items[sum].modulus)
        return anything;
    Interval effect = {rewrite->effect[sum], rewrite->effect[sum]};
    uint32_t sized_counter = form->variables.items[rewrite->head].sized_counter;
    if (!sized_counter)
        return effect;
    int64_t size;
    return size_on_sum(form, sized_counter, length, sum, &size) ? plus(effect, (Interval){size, size}) : anything;
}

static Cuts cuts_of(const Analysis *analysis, const Rewrite *rewrite, uint64_t length) {
    if (rewrite->left == NONE)
        return (Cuts){rewrite->length != length, 0};
    return rewrite_cuts(analysis->form, rewrite, length);
}

// Narrows `box` to the goals of a scope, or with NONE to those of the whole.
static void want_goals(const BinaryForm *form, uint32_t scope, Interval *box) {
    for (size_t sum = 0; sum < form->sums.count; sum++)
        if (form->sums.items[sum].scope == scope)
            box[sum] = anything;
    EACH (goal, form->goals) {
        Sum sum = form->sums.items[goal->sum];
        bool pumped = scope == NONE && form->pumps.count; // turns that are added later may make up for anything
        if (sum.scope == scope && !sum.modulus && !goal->negated && !pumped)
            box[goal->sum] = meet(box[goal->sum], goal->wanted);
    }
}

static void pass_up(Analysis *analysis, uint32_t number, uint64_t length, uint32_t cell) {
    const Rewrite *rewrite = &analysis->form->rewrites.items[number];
    Cuts cuts = cuts_of(analysis, rewrite, length);
    for (uint64_t cut = cuts.first; cut <= cuts.last; cut++) {
        const Interval *left = inside_of(analysis, rewrite->left, cut);
        const Interval *right = inside_of(analysis, rewrite->right, length - cut);
        if (!left || !right)
            continue;
        for (size_t sum = 0; sum < analysis->width; sum++)
            analysis->whole[sum] = analysis->form->sums.items[sum].scope == rewrite->head
                                       ? (Interval){0, 0}
                                       : plus(plus(left[sum], right[sum]), effect_of(analysis, rewrite, length, sum));
        join(analysis, &analysis->inside[cell], analysis->whole);
    }
}

// `analysis->whole` is what the two children must add up to.
static void want_of_child(Analysis *analysis, uint32_t child, uint64_t length, const Interval *own,
                          const Interval *sibling) {
    if (own == analysis->zero)
        return;
    for (size_t sum = 0; sum < analysis->width; sum++)
        analysis->part[sum] = meet(own[sum], minus(analysis->whole[sum], sibling[sum]));
    join(analysis, &analysis->windows->of_cell[cell_of(&analysis->windows->cells, child, length)], analysis->part);
}

static void pass_down(Analysis *analysis, uint32_t number, uint64_t length, uint32_t cell) {
    const BinaryForm *form = analysis->form;
    const Rewrite *rewrite = &form->rewrites.items[number];
    if (!analysis->windows->of_cell[cell])
        return;
    memcpy(analysis->wanted, analysis->windows->of_cell[cell], analysis->width * sizeof(Interval));
    if (form->variables.items[rewrite->head].is_scope)
        want_goals(form, rewrite->head, analysis->wanted);
    for (size_t sum = 0; sum < analysis->width; sum++)
        analysis->whole[sum] = minus(analysis->wanted[sum], effect_of(analysis, rewrite, length, sum));
    Cuts cuts = cuts_of(analysis, rewrite, length);
    for (uint64_t cut = cuts.first; cut <= cuts.last; cut++) {
        const Interval *left = inside_of(analysis, rewrite->left, cut);
        const Interval *right = inside_of(analysis, rewrite->right, length - cut);
        bool possible = left && right;
        for (size_t sum = 0; possible && sum < analysis->width; sum++) {
            Interval both = meet(analysis->whole[sum], plus(left[sum], right[sum]));
            possible = both.least <= both.most;
        }
        if (!possible)
            continue;
        analysis->windows->rewrite_is_used[number] = true;
        want_of_child(analysis, rewrite->left, cut, left, right);
        want_of_child(analysis, rewrite->right, length - cut, right, left);
    }
}

static uint64_t price_of_pass(const Analysis *analysis, uint32_t number, uint64_t length) {
    Cuts cuts = cuts_of(analysis, &analysis->form->rewrites.items[number], length);
    return 1 + (cuts.first > cuts.last ? 0 : cuts.last - cuts.first + 1) * (1 + analysis->width) / 4;
}

// Each cell takes a pass up and a pass down, so a hopeless analysis shows before it has begun.
static bool is_affordable(const Analysis *analysis) {
    const BinaryForm *form = analysis->form;
    const uint64_t *first = analysis->windows->cells.first_cell;
    uint64_t price = 0;
    for (uint32_t variable = 0; variable < form->variables.count; variable++) {
        uint64_t cells = form->variables.items[variable].counts ? first[variable + 1] - first[variable] : 0;
        for (uint64_t cell = 0; cell < cells && price <= analysis->budget->steps; cell++)
            EACH_TARGET (number, form->rewrites_of, variable)
                price += 2 * price_of_pass(analysis, *number, shortest_of(form, variable) + cell);
    }
    return price <= analysis->budget->steps || budget_spend(analysis->budget, price);
}

typedef void Pass(Analysis *analysis, uint32_t rewrite, uint64_t length, uint32_t cell);

// Repeats a pass over the variables that can stand for each other, and gives up the bounds that keep growing.
static void settle(Analysis *analysis, Pass *pass, size_t component, uint64_t length) {
    const BinaryForm *form = analysis->form;
    Graph members = form->same_span.members;
    size_t round = 0, size = members.first[component + 1] - members.first[component];
    do {
        analysis->changed = false;
        analysis->widening = round++ > size;
        EACH_TARGET (member, members, component) {
            uint32_t cell = cell_of(&analysis->windows->cells, *member, length);
            if (cell == NONE || !form->variables.items[*member].counts)
                continue;
            EACH_TARGET (number, form->rewrites_of, *member)
                if (budget_spend(analysis->budget, price_of_pass(analysis, *number, length)))
                    pass(analysis, *number, length, cell);
        }
    } while (analysis->changed && form->same_span.cyclic[component]);
    analysis->widening = false;
}

static void gather_by_variable(Analysis *analysis) {
    Windows *windows = analysis->windows;
    const uint64_t *first = windows->cells.first_cell;
    for (size_t variable = 0; variable < analysis->form->variables.count; variable++)
        for (uint64_t cell = first[variable]; cell < first[variable + 1]; cell++)
            if (windows->of_cell[cell])
                join(analysis, &windows->of_variable[variable], windows->of_cell[cell]);
}

static void want_members(Analysis *analysis, uint64_t length) {
    const BinaryForm *form = analysis->form;
    uint32_t cell = cell_of(&analysis->windows->cells, form->start, length);
    if (cell == NONE)
        return;
    for (size_t sum = 0; sum < analysis->width; sum++)
        analysis->wanted[sum] = anything;
    want_goals(form, NONE, analysis->wanted);
    join(analysis, &analysis->windows->of_cell[cell], analysis->wanted);
}

const Windows *windows_find(const BinaryForm *form, uint64_t shortest, uint64_t longest, Budget *budget) {
    Arena *arena = budget->arena;
    Windows *windows = NEW(arena, Windows);
    if (!cells_lay_out(&windows->cells, form, longest, budget))
        return NULL;
    size_t width = form->sums.count, cell_count = windows->cells.first_cell[form->variables.count];
    windows->of_cell = NEW_ARRAY(arena, Interval *, cell_count);
    windows->of_variable = NEW_ARRAY(arena, Interval *, form->variables.count);
    windows->rewrite_is_used = NEW_ARRAY(arena, bool, form->rewrites.count);
    Interval *boxes = NEW_ARRAY(arena, Interval, 4 * width + 1);
    Analysis analysis = {form, budget, windows, width, NEW_ARRAY(arena, Interval *, cell_count), .zero = boxes};
    analysis.whole = boxes + width;
    analysis.wanted = boxes + 2 * width;
    analysis.part = boxes + 3 * width;
    if (!is_affordable(&analysis))
        return NULL;

    for (uint64_t length = 0; length <= longest && !budget->stopped; length++)
        for (size_t component = 0; component < form->same_span.count; component++)
            settle(&analysis, pass_up, component, length);
    for (uint64_t length = longest + 1; length-- && !budget->stopped;) {
        if (length >= shortest)
            want_members(&analysis, length);
        for (size_t component = form->same_span.count; component--;)
            settle(&analysis, pass_down, component, length);
    }
    gather_by_variable(&analysis);
    return budget->stopped ? NULL : windows;
}
