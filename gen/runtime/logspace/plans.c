/* Lists the plans for an item. Facts about the names drive the loops, and refuse most plans without recursion. */
#include "runtime/logspace/logspace.h"

enum { ZG_ANY_CONTEXT = 15, ZG_SOME_LEFT_CONTEXT = 10, ZG_SOME_RIGHT_CONTEXT = 12 };

/* Lengths and positions as signed numbers, so that bounds can be subtracted freely. */
typedef struct {
    int64_t least, most;
} zg_interval;

static void narrow(zg_interval *interval, int64_t least, int64_t most) {
    if (least > interval->least)
        interval->least = least;
    if (most < interval->most)
        interval->most = most;
}

static zg_plan unsplit_plan(uint32_t rule, uint32_t from, uint32_t to) {
    zg_plan plan = {rule, from, 0, to};
    return plan;
}

static zg_interval lengths_of(const zg_grammar *grammar, uint32_t name) {
    const zg_lengths *lengths = zg_lengths_of(grammar, name);
    zg_interval any = {1, UINT32_MAX}, known = {lengths->shortest, lengths->longest};
    return ZG_USES(ZG_LENGTH_FILTER) ? known : any;
}

static unsigned contexts_of(const zg_grammar *grammar, uint32_t outer, uint32_t inner) {
    const zg_logspace_tables *tables = ZG_DIVIDING(grammar);
    if (!ZG_USES(ZG_CONTEXT_FILTER))
        return ZG_ANY_CONTEXT;
    if (tables->contexts)
        return tables->contexts[(size_t)outer * ZG_NORMAL(grammar)->name_count + inner];
    return zg_lengths_of(grammar, inner)->level <= zg_lengths_of(grammar, outer)->level ? ZG_ANY_CONTEXT : 0;
}

static bool context_fits(const zg_grammar *grammar, const zg_item *item) {
    unsigned shape = (item->from < item->hole_from) + 2U * (item->hole_to < item->to);
    return !item->hole_to || contexts_of(grammar, item->head, item->hole) >> shape & 1;
}

static bool length_fits(const zg_grammar *grammar, uint32_t name, uint32_t length) {
    const zg_lengths *lengths = zg_lengths_of(grammar, name);
    return !ZG_USES(ZG_LENGTH_FILTER) || (length >= lengths->shortest && length <= lengths->longest &&
                                          (lengths->stride < 2 || length % lengths->stride == lengths->residue));
}

/* A hole is filled in the end, so these hold for a name with a hole too. */
static bool boundary_fits(const zg_task *task, uint32_t name, bool is_start, uint32_t before, uint32_t after) {
    const zg_grammar *grammar = ZG_GRAMMAR(task);
    const zg_name *sets = &ZG_DIVIDING(grammar)->names[ZG_DIVIDING(grammar)->profile_of[name]];
    return (!ZG_USES(ZG_OUTER_SYMBOL_FILTER) ||
            zg_in_set(grammar, is_start ? sets->first : sets->last, is_start ? after : before)) &&
           (!ZG_USES(ZG_NEIGHBOUR_FILTER) ||
            zg_in_set(grammar, is_start ? sets->before : sets->after, is_start ? before : after));
}

static bool ends_fit(zg_task *task, zg_input *input, uint32_t first, uint32_t last, const zg_plan *plan) {
    return boundary_fits(task, first, true, zg_class_at(task, input, plan->from - 1),
                         zg_class_at(task, input, plan->from)) &&
           boundary_fits(task, last, false, zg_class_at(task, input, plan->to - 1), zg_class_at(task, input, plan->to));
}

ZG_INTERNAL zg_item zg_child_item(const zg_task *task, const zg_item *item, const zg_plan *plan, bool left) {
    const zg_rule *rule = &ZG_NORMAL(ZG_GRAMMAR(task))->rules[plan->rule];
    zg_item child = *item;
    child.head = left ? rule->left : rule->right;
    child.from = left ? plan->from : plan->split;
    child.to = left ? plan->split : plan->to;
    if (left != (plan->split >= item->hole_to))
        child.hole = child.hole_from = child.hole_to = 0;
    return child;
}

/* A cut's node is the lowest with more than half of the item below it. With a hole, it is the lowest on the way to
   the hole with at most half of the item outside it. */
static zg_interval split_interval(const zg_grammar *grammar, const zg_planner *planner, const zg_item *item) {
    const zg_plan *plan = &planner->plan;
    const zg_rule *rule = &ZG_NORMAL(grammar)->rules[plan->rule];
    zg_interval left = lengths_of(grammar, rule->left), right = lengths_of(grammar, rule->right);
    int64_t from = plan->from, to = plan->to, half = zg_item_size(item) / 2;
    int64_t sibling = half + 1 - (from - item->from) - (item->to - to);
    zg_interval splits = {from + left.least, from + left.most};
    narrow(&splits, to - right.most, to - right.least);
    if (planner->at_middle && !item->hole_to)
        narrow(&splits, to - half, from + half);
    else if (planner->at_middle && planner->hole_on_left)
        narrow(&splits, item->hole_to, to - sibling);
    else if (planner->at_middle)
        narrow(&splits, from + sibling, item->hole_from);
    return splits;
}

static bool split_fits(zg_task *task, zg_input *input, const zg_item *item, const zg_plan *plan) {
    const zg_grammar *grammar = ZG_GRAMMAR(task);
    const zg_rule *rule = &ZG_NORMAL(grammar)->rules[plan->rule];
    uint32_t before = zg_class_at(task, input, plan->split - 1), after = zg_class_at(task, input, plan->split);
    if (!boundary_fits(task, rule->left, false, before, after) ||
        !boundary_fits(task, rule->right, true, before, after) ||
        !length_fits(grammar, rule->left, plan->split - plan->from) ||
        !length_fits(grammar, rule->right, plan->to - plan->split))
        return false;
    zg_item holder = zg_child_item(task, item, plan, plan->split >= item->hole_to);
    return context_fits(grammar, &holder);
}

/* A child that can't have this outer symbol when it is longer is just that symbol. */
static void narrow_by_outer_symbols(zg_task *task, zg_input *input, const zg_plan *plan, zg_interval *splits) {
    const zg_grammar *grammar = ZG_GRAMMAR(task);
    const zg_rule *rule = &ZG_NORMAL(grammar)->rules[plan->rule];
    if (!ZG_USES(ZG_OUTER_SYMBOL_FILTER) || splits->least >= splits->most)
        return;
    if (!zg_in_set(grammar, zg_lengths_of(grammar, rule->left)->long_first, zg_class_at(task, input, plan->from)))
        narrow(splits, 0, (int64_t)plan->from + 1);
    if (!zg_in_set(grammar, zg_lengths_of(grammar, rule->right)->long_last, zg_class_at(task, input, plan->to - 1)))
        narrow(splits, (int64_t)plan->to - 1, plan->to);
}

/* Keeps the splits that come after `split` in the order of the search. */
static void skip_past(zg_interval *splits, int64_t split, bool descends) {
    if (descends)
        narrow(splits, 0, split - 1);
    else
        narrow(splits, split + 1, UINT32_MAX);
}

/* A split of zero means that none was tried yet. A list is tried from its end, where its last element starts. */
static bool next_split(zg_task *task, zg_input *input, zg_planner *planner, const zg_item *item) {
    const zg_grammar *grammar = ZG_GRAMMAR(task);
    zg_plan *plan = &planner->plan;
    const zg_rule *rule = &ZG_NORMAL(grammar)->rules[plan->rule];
    bool descends = zg_lengths_of(grammar, rule->left)->is_list;
    zg_interval splits = split_interval(grammar, planner, item);
    narrow_by_outer_symbols(task, input, plan, &splits);
    if (plan->split)
        skip_past(&splits, plan->split, descends);
    if (splits.least > splits.most || (!plan->split && !ends_fit(task, input, rule->left, rule->right, plan)))
        return false;
    while (splits.least <= splits.most && zg_steps(task, 1)) {
        plan->split = (uint32_t)(descends ? splits.most-- : splits.least++);
        bool is_in_hole = plan->split > item->hole_from && plan->split < item->hole_to;
        if (is_in_hole)
            skip_past(&splits, descends ? item->hole_from + 1 : item->hole_to - 1, descends);
        else if (split_fits(task, input, item, plan))
            return true;
    }
    return false;
}

static zg_interval node_lengths(const zg_grammar *grammar, const zg_planner *planner, const zg_item *item) {
    const zg_rule *rule = &ZG_NORMAL(grammar)->rules[planner->plan.rule];
    zg_interval left = lengths_of(grammar, rule->left), right = lengths_of(grammar, rule->right);
    int64_t whole = item->to - item->from, half = zg_item_size(item) / 2;
    zg_interval lengths = {left.least + right.least, left.most + right.most};
    if (item->hole_to) {
        narrow(&lengths, whole - half, whole - half - 1 + (planner->hole_on_left ? right.most : left.most));
        if (!contexts_of(grammar, planner->hole_on_left ? rule->left : rule->right, item->hole))
            lengths.most = 0;
    } else {
        narrow(&lengths, half + 1, (left.most < half ? left.most : half) + (right.most < half ? right.most : half));
    }
    narrow(&lengths, 0, whole);
    return lengths;
}

/* Where a cut's node of this length may start: within the item, around the hole, and at an end of the item if its name
   can have nothing on that side. */
static zg_interval node_starts(const zg_item *item, unsigned contexts, int64_t length) {
    int64_t latest = item->to - length;
    zg_interval starts = {contexts & ZG_SOME_RIGHT_CONTEXT ? item->from : latest,
                          contexts & ZG_SOME_LEFT_CONTEXT ? latest : item->from};
    if (item->hole_to)
        narrow(&starts, item->hole_to - length, item->hole_from);
    return starts;
}

/* Goes through the spans for a cut's node by length, then by start. A `to` of zero means that none was tried yet. */
static bool next_span(zg_task *task, zg_planner *planner, const zg_item *item) {
    const zg_grammar *grammar = ZG_GRAMMAR(task);
    zg_plan *plan = &planner->plan;
    const zg_rule *rule = &ZG_NORMAL(grammar)->rules[plan->rule];
    unsigned contexts = rule->kind == ZG_BINARY ? contexts_of(grammar, item->head, rule->head) : 0;
    if (!contexts)
        return false;
    zg_interval lengths = node_lengths(grammar, planner, item);
    int64_t length = plan->to ? plan->to - plan->from : lengths.least;
    int64_t earliest = plan->to ? (int64_t)plan->from + 1 : 0;
    for (; length <= lengths.most && zg_steps(task, 2); length++, earliest = 0) {
        zg_interval starts = node_starts(item, contexts, length);
        narrow(&starts, earliest, item->to - length);
        if (starts.least <= starts.most && length_fits(grammar, rule->head, (uint32_t)length)) {
            *plan = unsplit_plan(plan->rule, (uint32_t)starts.least, (uint32_t)(starts.least + length));
            return true;
        }
    }
    return false;
}

/* Whether the item's name can derive what is left when the cut's node becomes a hole. */
static bool outside_fits(const zg_grammar *grammar, const zg_item *item, const zg_plan *plan) {
    zg_item outside = zg_outside_item(grammar, item, plan);
    return context_fits(grammar, &outside);
}

/* With a hole, each rule is tried twice: with the hole below its right child, and then below its left. */
static void next_side_or_rule(zg_planner *planner, const zg_item *item) {
    planner->hole_on_left = item->hole_to && !planner->hole_on_left;
    planner->plan = unsplit_plan(planner->plan.rule + !planner->hole_on_left, 0, 0);
}

/* A cut's node may be anywhere, so this counts like an odometer: through the splits of a span, the spans of a rule,
   and all rules of the grammar. */
static bool next_middle_plan(zg_task *task, zg_input *input, zg_planner *planner, const zg_item *item) {
    const zg_grammar *grammar = ZG_GRAMMAR(task);
    const zg_plan *plan = &planner->plan;
    while (plan->rule < ZG_NORMAL(grammar)->rule_count && zg_steps(task, 1)) {
        bool has_span = plan->to != 0;
        if (has_span && outside_fits(grammar, item, plan) && next_split(task, input, planner, item))
            return true;
        if (!next_span(task, planner, item))
            next_side_or_rule(planner, item);
    }
    return false;
}

/* For a rule with one name or a terminal, at the root. */
static bool only_child_fits(zg_task *task, zg_input *input, const zg_item *item, const zg_plan *plan) {
    const zg_grammar *grammar = ZG_GRAMMAR(task);
    const zg_rule *rule = &ZG_NORMAL(grammar)->rules[plan->rule];
    uint32_t length = item->to - item->from;
    if (zg_has_one_name(rule))
        return length_fits(grammar, rule->left, length) && ends_fit(task, input, rule->left, rule->left, plan);
    return !item->hole_to && length == 1 && zg_in_set(grammar, rule->left, zg_class_at(task, input, item->from));
}

/* The root has the item's name and span, which leaves the rules of that name and their splits. */
static bool next_root_plan(zg_task *task, zg_input *input, zg_planner *planner, const zg_item *item) {
    const zg_grammar *grammar = ZG_GRAMMAR(task);
    zg_plan *plan = &planner->plan;
    for (; plan->rule < ZG_NORMAL(grammar)->head_start[item->head + 1] && zg_steps(task, 1);
         plan->rule++, plan->split = 0) {
        if (ZG_NORMAL(grammar)->rules[plan->rule].kind == ZG_BINARY) {
            if (next_split(task, input, planner, item))
                return true;
        } else if (!plan->split) {
            plan->split = item->to; /* so that the one child is the left one */
            if (only_child_fits(task, input, item, plan))
                return true;
        }
    }
    return false;
}

ZG_INTERNAL void zg_planner_start(const zg_task *task, zg_planner *planner, const zg_item *item, bool at_middle) {
    uint32_t first_rule = ZG_NORMAL(ZG_GRAMMAR(task))->head_start[item->head];
    planner->plan = at_middle ? unsplit_plan(0, 0, 0) : unsplit_plan(first_rule, item->from, item->to);
    planner->at_middle = at_middle;
    planner->hole_on_left = false;
}

ZG_INTERNAL bool zg_next_plan(zg_task *task, zg_input *input, zg_planner *planner, const zg_item *item) {
    return planner->at_middle ? next_middle_plan(task, input, planner, item)
                              : next_root_plan(task, input, planner, item);
}
