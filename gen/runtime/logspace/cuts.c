/* Settles items and fixes their splits, by parts and by pins. */
#include "runtime/logspace/shortcuts.h"

#include "runtime/stream/counting.h"

/* No two lines add up to this. */
#define ZG_PAST_ANY_LINE (INT64_C(1) << 41)

static bool is_pinned(const zg_grammar *grammar, size_t pin, size_t counter) {
    const zg_target *up = &grammar->counters.targets[2 * counter];
    return pin && grammar->counters.scope[counter] == pin && up->least == -up[1].least;
}

static uint8_t pin_of_scope(const zg_grammar *grammar, const zg_frame *frame) {
    const zg_rule *rule = &ZG_NORMAL(grammar)->rules[frame->plan.rule];
    bool can_pin = ZG_USES(ZG_PINS) && ZG_DIVIDING(grammar)->line_of && rule->kind == ZG_SCOPE && !frame->item.hole_to;
    return can_pin && rule->right == (uint8_t)rule->right ? (uint8_t)rule->right : 0;
}

ZG_INTERNAL bool zg_pins_all(const zg_search *search, const zg_frame *frame) {
    const zg_grammar *grammar = ZG_GRAMMAR(search->task);
    uint8_t pin = pin_of_scope(grammar, frame);
    for (size_t i = 0; pin && i < grammar->counters.declared; i++)
        if (!is_pinned(grammar, pin, i))
            return false;
    return pin;
}

ZG_INTERNAL uint8_t zg_pin_last_part(const zg_search *search, zg_frame *frame, const int64_t *known, int64_t *wanted) {
    const zg_grammar *grammar = ZG_GRAMMAR(search->task);
    bool is_binary = ZG_NORMAL(grammar)->rules[frame->plan.rule].kind == ZG_BINARY;
    uint8_t pin = frame->planner.at_middle ? 0 : is_binary ? frame->pin : pin_of_scope(grammar, frame);
    for (size_t i = 0; pin && i < grammar->counters.declared; i++)
        if (!is_pinned(grammar, pin, i))
            wanted[i] = 0;
        else if (!is_binary)
            wanted[i] = grammar->counters.targets[2 * i].least;
        else if (!zg_sum_fits(slot(search, frame, ZG_HOLE)[i], -known[i], &wanted[i]))
            return 0;
    return pin;
}

static const zg_line *line_of_name(const zg_grammar *grammar, size_t name, size_t counter) {
    return &ZG_DIVIDING(grammar)->lines[ZG_DIVIDING(grammar)->line_of[name * grammar->counters.declared + counter]];
}

/* What is wanted of the frame's item beyond `added`. False where that overflows, which the sums will then report. */
static bool still_wanted(const zg_search *search, zg_frame *frame, size_t counter, int64_t added, int64_t *wanted) {
    if (!is_pinned(ZG_GRAMMAR(search->task), frame->pin, counter) ||
        !zg_sum_fits(slot(search, frame, ZG_HOLE)[counter], -slot(search, frame, ZG_OFFSET)[counter], wanted) ||
        !zg_sum_fits(*wanted, -added, wanted))
        return false;
    *wanted = *wanted > ZG_PAST_ANY_LINE ? ZG_PAST_ANY_LINE : *wanted < -ZG_PAST_ANY_LINE ? -ZG_PAST_ANY_LINE : *wanted;
    return true;
}

/* A frame that leaves values out can't say that there are none. */
static void note_other_values(zg_frame *frame) {
    if (frame->answer == ZG_NO_VALUE)
        frame->answer = ZG_NONE_ABOVE;
}

static void miss_pin(zg_search *search, zg_frame *frame, size_t counter) {
    note_other_values(frame);
    zg_blame(search->task, 2 * counter, ZG_ENDLESS);
}

ZG_INTERNAL zg_settlement zg_settle_item(zg_search *search, zg_frame *frame, int64_t *value) {
    const zg_grammar *grammar = ZG_GRAMMAR(search->task);
    const zg_item *item = &frame->item;
    int64_t wanted;
    for (size_t i = 0; ZG_DIVIDING(grammar)->line_of && frame->pin && i < grammar->counters.declared; i++) {
        const zg_line *line = line_of_name(grammar, item->head, i);
        if (still_wanted(search, frame, i, 0, &wanted) &&
            line->scale * wanted != line->slope * (item->to - item->from) + line->offset) {
            miss_pin(search, frame, i);
            return ZG_NO_VALUES;
        }
    }
    zg_part part;
    part.name = item->head;
    part.from = item->from;
    part.least = part.most = item->to;
    if (item->hole_to || !ZG_USES(ZG_PARTS) || !zg_run_part(search, &part))
        return ZG_UNSETTLED;
    if (part.has_missed)
        note_other_values(frame);
    if (part.end != item->to)
        return ZG_NO_VALUES;
    zg_copy_words(value, part.value, ZG_WIDTH(search));
    return ZG_ONE_VALUE;
}

/* The one split at which both children's lines give what is wanted: 0 for none, and the plan's own if any may. */
static uint32_t split_by_lines(const zg_grammar *grammar, const zg_plan *plan, size_t counter, int64_t wanted) {
    const zg_rule *rule = &ZG_NORMAL(grammar)->rules[plan->rule];
    const zg_line *left = line_of_name(grammar, rule->left, counter);
    const zg_line *right = line_of_name(grammar, rule->right, counter);
    int64_t length = plan->to - plan->from, gain = left->slope * right->scale - right->slope * left->scale;
    int64_t lack = left->scale * right->scale * wanted - right->scale * left->offset -
                   left->scale * (right->slope * length + right->offset);
    if (!left->scale || !right->scale || (!gain && !lack))
        return plan->split;
    return gain && !(lack % gain) && lack / gain > 0 && lack / gain < length ? plan->from + (uint32_t)(lack / gain) : 0;
}

static bool tries_from_end(const zg_grammar *grammar, const zg_plan *plan) {
    return zg_lengths_of(grammar, ZG_NORMAL(grammar)->rules[plan->rule].left)->is_list;
}

/* The nearest split, in the order of the search, at which the left child can end; or 0. */
static uint32_t split_by_part(zg_search *search, zg_frame *frame, const zg_plan *plan) {
    const zg_grammar *grammar = ZG_GRAMMAR(search->task);
    const zg_rule *rule = &ZG_NORMAL(grammar)->rules[plan->rule];
    const zg_lengths *left = zg_lengths_of(grammar, rule->left), *right = zg_lengths_of(grammar, rule->right);
    zg_part part;
    part.name = rule->left;
    part.from = plan->from;
    part.least = plan->split;
    part.most = tries_from_end(grammar, plan) ? plan->split : plan->to - 1;
    if (!ZG_USES(ZG_PARTS) || left->shortest == left->longest || right->shortest == right->longest ||
        !zg_run_part(search, &part))
        return plan->split;
    if (part.has_missed)
        note_other_values(frame);
    return part.end;
}

ZG_INTERNAL bool zg_split_can_hold(zg_search *search, zg_frame *frame) {
    const zg_grammar *grammar = ZG_GRAMMAR(search->task);
    zg_plan *plan = &frame->planner.plan;
    const zg_rule *rule = &ZG_NORMAL(grammar)->rules[plan->rule];
    if (rule->kind != ZG_BINARY || frame->item.hole_to)
        return true;
    uint32_t split = plan->split;
    int64_t wanted;
    bool is_pinned_split = ZG_DIVIDING(grammar)->line_of && frame->pin && !frame->planner.at_middle;
    for (size_t i = 0; is_pinned_split && split == plan->split && i < grammar->counters.declared; i++)
        if (still_wanted(search, frame, i, zg_rule_effect(grammar, rule->effect)[i], &wanted) &&
            (split = split_by_lines(grammar, plan, i, wanted)) != plan->split)
            miss_pin(search, frame, i);
    if (split == plan->split && (split = split_by_part(search, frame, plan)) == plan->split)
        return true;
    if (tries_from_end(grammar, plan))
        plan->split = split && split < plan->split ? split + 1 : plan->from + 1;
    else
        plan->split = split > plan->split ? split - 1 : plan->to;
    return false;
}
