/* The divide-and-conquer test, on an explicit stack.

   A frame answers one question: what is the least value of this item at or above a bound? Values are ordered word by
   word, which addition preserves. So a frame steps through the values of a plan's first parts, and asks the last
   part for the rest. Only values that occur are ever tried, and no set of them is stored.

   If a plan's first part has just one value, its last part can take over the frame, as in a tail call. A frame can
   make only one such call, so it keeps the plan that gains most by it, and recurses for the others. */
#include "runtime/logspace/shortcuts.h"

#include "runtime/stream/counting.h"

static size_t frames_needed(const zg_grammar *grammar, uint32_t size, bool has_hole) {
    size_t frames = (size_t)ZG_DIVIDING(grammar)->longest_scope_chain + ZG_BASE_FRAMES - !has_hole;
    for (; size; size /= 2)
        frames += 2;
    return frames;
}

ZG_INTERNAL size_t zg_logspace_size(const zg_grammar *grammar, uint32_t length) {
    uint64_t frames = frames_needed(grammar, length, true) + ZG_SPARE_FRAMES;
    return zg_size_or_most(frames * frame_size(grammar) + sizeof(int64_t));
}

static void finish(zg_search *search, zg_frame *frame) {
    search->answer = (zg_answer)frame->answer;
    zg_copy_words(search->value, slot(search, frame, ZG_BEST), ZG_WIDTH(search));
    search->depth--;
    zg_remember(search, frame);
}

static void start_planning(zg_search *search, zg_frame *frame, bool at_middle) {
    zg_planner_start(search->task, &frame->planner, &frame->item, at_middle);
    frame->tail.to = 0;
    frame->phase = ZG_PLAN;
}

/* Splitting at the root went too deep: the nearest frame that has room for it cuts its item instead. */
static void fall_back_to_cuts(zg_search *search) {
    while (search->depth && !frame_at(search, search->depth - 1)->can_cut)
        search->depth--;
    if (search->depth)
        start_planning(search, frame_at(search, search->depth - 1), true);
    else
        zg_stop(search->task, RECOG_OUT_OF_MEMORY, RECOG_REASON_NONE);
}

/* A part makes progress if it comes from a cut, has half the size, or is of a lower level. */
static bool makes_progress(const zg_grammar *grammar, const zg_frame *parent, const zg_item *part) {
    return parent->planner.at_middle || zg_item_size(part) <= zg_item_size(&parent->item) / 2 ||
           zg_lengths_of(grammar, part->head)->level != zg_lengths_of(grammar, parent->item.head)->level;
}

/* Only a part that makes progress may count on cuts. */
static bool can_cut(const zg_search *search, const zg_item *item) {
    const zg_grammar *grammar = ZG_GRAMMAR(search->task);
    if (search->depth) {
        const zg_frame *parent = frame_at(search, search->depth - 1);
        if (!parent->can_cut || !makes_progress(grammar, parent, item))
            return false;
    }
    return frames_needed(grammar, zg_item_size(item), item->hole_to) <= search->frame_count - search->depth;
}

/* Being greedy pays only where a value equal to the bound can end the search, and backtracking must not repeat work at
   every depth. */
static uint8_t strategy_for(const zg_search *search, const int64_t *bound, bool is_strict) {
    if (search->depth && frame_at(search, search->depth - 1)->strategy == ZG_BACKTRACKED)
        return ZG_BACKTRACKED;
    const zg_counters *counters = &ZG_GRAMMAR(search->task)->counters;
    bool is_unbounded = counters->declared && (!bound || bound[0] == INT64_MIN);
    return is_strict || counters->has_periods || is_unbounded ? ZG_EXHAUSTIVE : ZG_GREEDY;
}

/* Starts a frame for the question, or answers it from the memo. A NULL bound asks for the least value of all. */
static void ask(zg_search *search, zg_item item, const int64_t *hole, uint8_t pin, const int64_t *bound,
                bool is_strict) {
    const int64_t *zero = zg_effect(ZG_GRAMMAR(search->task), 0);
    size_t width = ZG_WIDTH(search);
    if (search->depth == search->frame_count) {
        fall_back_to_cuts(search);
        return;
    }
    zg_frame *frame = frame_at(search, search->depth);
    frame->asked = frame->item = item;
    frame->is_strict = is_strict;
    frame->pin = pin;
    zg_copy_words(slot(search, frame, ZG_HOLE), item.hole_to || pin ? hole : zero, width);
    if (bound)
        zg_copy_words(slot(search, frame, ZG_BOUND), bound, width);
    else
        zg_lowest_bound(search, slot(search, frame, ZG_BOUND));
    if (zg_recall(search, frame))
        return;
    zg_copy_words(slot(search, frame, ZG_OFFSET), zero, width);
    zg_copy_words(slot(search, frame, ZG_BEST), zero, width);
    frame->can_cut = can_cut(search, &item);
    frame->strategy = strategy_for(search, bound, is_strict);
    frame->answer = ZG_NO_VALUE;
    frame->phase = ZG_OPEN;
    search->depth++;
}

static const zg_rule *rule_of(const zg_search *search, const zg_plan *plan) {
    return &ZG_NORMAL(ZG_GRAMMAR(search->task))->rules[plan->rule];
}

/* The last child is the one for a tail call, and the first is the one to refute a plan with. So in a list the element
   comes first, whatever its size, unless it may nest and frames are getting scarce. Otherwise the smaller does. */
static bool is_left_last(const zg_search *search, const zg_frame *frame, const zg_item *left, const zg_item *right) {
    const zg_grammar *grammar = ZG_GRAMMAR(search->task);
    uint32_t head = frame->item.head, level = zg_lengths_of(grammar, head)->level;
    bool left_recurses = zg_lengths_of(grammar, left->head)->level == level,
         right_recurses = zg_lengths_of(grammar, right->head)->level == level;
    if (!frame->planner.at_middle && left_recurses != right_recurses)
        return left_recurses;
    if (!frame->planner.at_middle && left_recurses &&
        (zg_lengths_of(grammar, left->head)->is_list != 0) != (right->head == head) &&
        frame < frame_at(search, search->frame_count / 2))
        return right->head != head;
    return zg_item_size(left) > zg_item_size(right);
}

static zg_item child_of(const zg_search *search, const zg_frame *frame, const zg_plan *plan, bool is_last) {
    zg_item left = zg_child_item(search->task, &frame->item, plan, true);
    zg_item right = zg_child_item(search->task, &frame->item, plan, false);
    return is_left_last(search, frame, &left, &right) == is_last ? left : right;
}

/* Asks a child for its least value, or for the next after `after`. */
static void ask_child(zg_search *search, zg_frame *frame, uint8_t phase, const int64_t *after) {
    frame->phase = phase;
    frame->awaits_least = !after;
    if (after && !ZG_WIDTH(search))
        search->answer = ZG_NONE_ABOVE;
    else
        ask(search, child_of(search, frame, &frame->plan, phase == ZG_GET_SECOND), slot(search, frame, ZG_HOLE), 0,
            after, after != NULL);
}

/* Sums all but the plan's last part. At a cut, the scoped counters go into the hole, and the last part adds them. */
static void sum_known_parts(zg_search *search, zg_frame *frame, int64_t *known, int64_t *hole) {
    zg_task *task = search->task;
    const zg_grammar *grammar = ZG_GRAMMAR(task);
    const zg_rule *rule = rule_of(search, &frame->plan);
    zg_copy_words(known, zg_rule_effect(grammar, rule->effect), ZG_WIDTH(search));
    zg_copy_words(hole, frame->planner.at_middle ? zg_effect(grammar, 0) : slot(search, frame, ZG_HOLE),
                  ZG_WIDTH(search));
    if (rule->kind == ZG_BINARY)
        zg_add_part(search, known, slot(search, frame, ZG_FIRST));
    if (frame->planner.at_middle) {
        zg_add_part(search, known, slot(search, frame, ZG_SECOND));
        for (size_t i = 0; i < grammar->counters.declared; i++)
            if (grammar->counters.scope[i]) {
                hole[i] = known[i];
                known[i] = 0;
            }
    }
    zg_add_exactly(search, known, slot(search, frame, ZG_OFFSET), known);
}

/* The last part is what lies outside a cut, the only child or the last one. */
static zg_item last_part(const zg_search *search, const zg_frame *frame) {
    if (frame->planner.at_middle)
        return zg_outside_item(ZG_GRAMMAR(search->task), &frame->item, &frame->plan);
    if (zg_has_one_name(rule_of(search, &frame->plan)))
        return zg_child_item(search->task, &frame->item, &frame->plan, true);
    return child_of(search, frame, &frame->plan, true);
}

/* Asks the last part for what the others leave of the bound, or for its next value after `after`. */
static void ask_last(zg_search *search, zg_frame *frame, const int64_t *after) {
    const zg_rule *rule = rule_of(search, &frame->plan);
    int64_t known[ZG_MAX_WORDS], hole[ZG_MAX_WORDS], rest[ZG_MAX_WORDS];
    known[0] = hole[0] = rest[0] = 0;
    sum_known_parts(search, frame, known, hole);
    bool is_exact = zg_remaining_bound(search, slot(search, frame, ZG_BOUND), known, rest);
    zg_item last = last_part(search, frame);
    uint8_t pin = zg_pin_last_part(search, frame, known, hole);
    frame->phase = ZG_GET_LAST;
    if (zg_pins_all(search, frame))
        ask(search, last, hole, pin, hole, false);
    else if (after || zg_has_one_name(rule)) /* a check keeps no order, so the bound says nothing about the body */
        ask(search, last, hole, pin, after, after != NULL);
    else
        ask(search, last, hole, pin, rest, frame->is_strict && is_exact);
}

static void offer_with_offset(zg_search *search, zg_frame *frame, const int64_t *value) {
    int64_t sum[ZG_MAX_WORDS];
    sum[0] = 0;
    zg_copy_words(sum, value, ZG_WIDTH(search));
    if (zg_add_exactly(search, sum, slot(search, frame, ZG_OFFSET), sum))
        zg_offer(search, frame, sum);
}

static void open_item(zg_search *search, zg_frame *frame) {
    uint32_t size = zg_item_size(&frame->item);
    start_planning(search, frame, !ZG_USES(ZG_ROOT_SPLITS) && size > (frame->item.hole_to ? 0U : 1U));
    if (!size && frame->item.head == frame->item.hole)
        offer_with_offset(search, frame, slot(search, frame, ZG_HOLE));
#if ZG_HAS_SHORTCUTS
    zg_settlement settlement = zg_settle_item(search, frame, search->value);
    if (settlement == ZG_ONE_VALUE)
        offer_with_offset(search, frame, search->value);
    if (settlement != ZG_UNSETTLED) { /* no plan is left */
        frame->planner.at_middle = true;
        frame->planner.plan.rule = ZG_NORMAL(ZG_GRAMMAR(search->task))->rule_count;
    }
#endif
}

/* The tail plan's first child has one value, so its last child can take over the frame. */
static void make_tail_call(zg_search *search, zg_frame *frame) {
    int64_t *offset = slot(search, frame, ZG_OFFSET);
    zg_add_one_value(search, offset, slot(search, frame, ZG_TAIL_FIRST));
    zg_add_exactly(search, offset, zg_rule_effect(ZG_GRAMMAR(search->task), rule_of(search, &frame->tail)->effect),
                   offset);
    frame->item = child_of(search, frame, &frame->tail, true);
    frame->phase = ZG_OPEN;
}

/* The greedy tail calls did not settle the question, so the frame goes back to the item that it was asked about. */
static void backtrack_frame(zg_search *search, zg_frame *frame) {
    zg_copy_words(slot(search, frame, ZG_OFFSET), zg_effect(ZG_GRAMMAR(search->task), 0), ZG_WIDTH(search));
    frame->item = frame->asked;
    frame->strategy = ZG_BACKTRACKED;
    frame->phase = ZG_OPEN;
}

static void try_next_plan(zg_search *search, zg_frame *frame) {
    if (!zg_next_plan(search->task, search->input, &frame->planner, &frame->item)) {
        if (frame->tail.to)
            make_tail_call(search, frame);
        else if (frame->strategy == ZG_GREEDY_SKIPPED)
            backtrack_frame(search, frame);
        else
            frame->phase = ZG_CLOSE;
        return;
    }
#if ZG_HAS_SHORTCUTS
    if (!zg_split_can_hold(search, frame))
        return;
#endif
    frame->plan = frame->planner.plan;
    const zg_rule *rule = rule_of(search, &frame->plan);
    if (rule->kind == ZG_TERMINAL)
        offer_with_offset(search, frame, zg_rule_effect(ZG_GRAMMAR(search->task), rule->effect));
    else if (zg_has_one_name(rule))
        ask_last(search, frame, NULL);
    else
        ask_child(search, frame, ZG_GET_FIRST, NULL);
}

/* How much a tail call would save, as against recursing: nothing for a part of half the size, and most for a part
   with the item's own name. */
static uint64_t tail_call_gain(const zg_search *search, const zg_frame *frame, const zg_plan *plan) {
    if (!plan->to || frame->planner.at_middle || !ZG_USES(ZG_TAIL_CALLS))
        return 0;
    zg_item last = child_of(search, frame, plan, true);
    uint64_t size = zg_item_size(&last);
    return size <= zg_item_size(&frame->item) / 2 ? 0 : size + ((uint64_t)(last.head == frame->item.head) << 32);
}

static void drop_plan(zg_search *search, zg_frame *frame) {
    /* A part whose values all fail a scope's check might have had one with another value in the hole. */
    if (frame->awaits_least && search->answer == ZG_NONE_ABOVE && frame->answer == ZG_NO_VALUE)
        frame->answer = ZG_NONE_ABOVE;
    frame->phase = ZG_PLAN;
}

static void got_first(zg_search *search, zg_frame *frame) {
    int64_t *first = slot(search, frame, ZG_FIRST);
    if (search->answer != ZG_FOUND) {
        drop_plan(search, frame);
        return;
    }
    zg_copy_words(first, search->value, ZG_WIDTH(search));
    if (frame->planner.at_middle)
        ask_child(search, frame, ZG_GET_SECOND, NULL);
    else if (frame->awaits_least && zg_is_one_value(search, first) &&
             tail_call_gain(search, frame, &frame->plan) > tail_call_gain(search, frame, &frame->tail))
        ask_child(search, frame, ZG_CHECK_UNIQUE, first);
    else
        ask_last(search, frame, NULL);
}

/* A greedy frame makes the call at once. Any other tries the remaining plans first. */
static void keep_as_tail(zg_search *search, zg_frame *frame) {
    frame->tail = frame->plan;
    zg_copy_words(slot(search, frame, ZG_TAIL_FIRST), slot(search, frame, ZG_FIRST), ZG_WIDTH(search));
    frame->phase = ZG_PLAN;
    if (frame->strategy == ZG_GREEDY || frame->strategy == ZG_GREEDY_SKIPPED) {
        frame->strategy = ZG_GREEDY_SKIPPED;
        make_tail_call(search, frame);
    }
}

static void swap_with_tail(zg_search *search, zg_frame *frame) {
    int64_t *first = slot(search, frame, ZG_FIRST), *tail_first = slot(search, frame, ZG_TAIL_FIRST);
    zg_plan plan = frame->plan;
    frame->plan = frame->tail;
    frame->tail = plan;
    for (size_t i = 0; i < ZG_WIDTH(search); i++) {
        int64_t word = first[i];
        first[i] = tail_first[i];
        tail_first[i] = word;
    }
}

/* The first child was asked for a second value. If it has one, the plan must recurse. If not, it becomes the tail plan,
   and the one that it displaces must recurse. */
static void checked_unique(zg_search *search, zg_frame *frame) {
    bool is_unique = search->answer != ZG_FOUND;
    if (is_unique && !frame->tail.to) {
        keep_as_tail(search, frame);
        return;
    }
    if (is_unique)
        swap_with_tail(search, frame);
    ask_last(search, frame, NULL);
}

static void got_second(zg_search *search, zg_frame *frame) {
    if (search->answer == ZG_FOUND) {
        zg_copy_words(slot(search, frame, ZG_SECOND), search->value, ZG_WIDTH(search));
        ask_last(search, frame, NULL);
    } else if (frame->awaits_least) {
        drop_plan(search, frame);
    } else {
        ask_child(search, frame, ZG_GET_FIRST, slot(search, frame, ZG_FIRST));
    }
}

/* Offers the total that the last part's value gives. True if its later values may give a better one. */
static bool offer_total(zg_search *search, zg_frame *frame) {
    const zg_rule *rule = rule_of(search, &frame->plan);
    int64_t known[ZG_MAX_WORDS], total[ZG_MAX_WORDS];
    known[0] = total[0] = 0;
    sum_known_parts(search, frame, known, total);
    zg_copy_words(total, search->value, ZG_WIDTH(search));
    if (zg_has_one_name(rule) && !zg_leave_body(search->task, rule, frame->plan.to - frame->plan.from, total))
        return true;
    return zg_add_part(search, total, known) && (zg_offer(search, frame, total) || zg_has_one_name(rule));
}

/* Goes on to the next value of the last part, else of the part before it, else to the next plan. */
static void got_last(zg_search *search, zg_frame *frame) {
    if (search->answer != ZG_NO_VALUE && frame->answer == ZG_NO_VALUE)
        frame->answer = ZG_NONE_ABOVE;
    if (search->answer == ZG_NONE_ABOVE && zg_pins_all(search, frame))
        zg_blame(search->task, 0, ZG_ENDLESS);
    bool goes_on = search->answer == ZG_FOUND && offer_total(search, frame);
    if (frame->phase == ZG_CLOSE)
        return;
    if (goes_on && !zg_pins_all(search, frame))
        ask_last(search, frame, search->value);
    else if (search->answer == ZG_NO_VALUE || zg_has_one_name(rule_of(search, &frame->plan)))
        frame->phase = ZG_PLAN;
    else if (frame->planner.at_middle)
        ask_child(search, frame, ZG_GET_SECOND, slot(search, frame, ZG_SECOND));
    else
        ask_child(search, frame, ZG_GET_FIRST, slot(search, frame, ZG_FIRST));
}

static void work_until_answered(zg_search *search) {
    while (search->depth && zg_steps(search->task, 2 + ZG_WIDTH(search) / 2)) {
        zg_frame *frame = frame_at(search, search->depth - 1);
        switch (frame->phase) {
        case ZG_OPEN:
            open_item(search, frame);
            break;
        case ZG_PLAN:
            try_next_plan(search, frame);
            break;
        case ZG_GET_FIRST:
            got_first(search, frame);
            break;
        case ZG_CHECK_UNIQUE:
            checked_unique(search, frame);
            break;
        case ZG_GET_SECOND:
            got_second(search, frame);
            break;
        case ZG_GET_LAST:
            got_last(search, frame);
            break;
        default:
            finish(search, frame);
        }
    }
}

/* Goes through the whole input's values, between the least and the greatest that could be accepted. */
static void search_whole_input(zg_search *search) {
    zg_task *task = search->task;
    const zg_counters *counters = &ZG_GRAMMAR(task)->counters;
    zg_item whole = {ZG_NORMAL(ZG_GRAMMAR(task))->start, 0, search->input->length, 0, 0, 0};
    int64_t most[ZG_MAX_WORDS];
    most[0] = 0;
    zg_lowest_bound(search, search->value);
    for (size_t i = 0; i < counters->declared; i++) {
        const zg_target *up = &counters->targets[2 * i];
        search->value[i] = counters->scope[i] ? 0 : up->least == -ZG_ENDLESS ? INT64_MIN : up->least;
        most[i] = counters->scope[i] ? 0 : -up[1].least;
    }
    if (zg_has_blocks(ZG_GRAMMAR(task))) /* the block that holds the least value starts lower */
        search->value[0] =
            search->value[0] < INT64_MIN + ZG_VALUE_BLOCK ? INT64_MIN : search->value[0] - (ZG_VALUE_BLOCK - 1);
    for (bool is_strict = false;; is_strict = true) {
        ask(search, whole, NULL, 0, search->value, is_strict);
        work_until_answered(search);
        if (task->stopped || search->answer != ZG_FOUND)
            break;
        if (zg_has_blocks(ZG_GRAMMAR(task)) ? zg_any_accepting(task, search->value)
                                            : zg_is_accepting(task, search->value))
            zg_stop(task, RECOG_ACCEPT, RECOG_REASON_NONE);
        if (task->stopped || zg_compare_counters(search, search->value, most) >= (int)counters->has_periods)
            break;
    }
    if (!task->missed && counters->declared == 1 && counters->targets[0].least != -ZG_ENDLESS)
        task->missed = counters->texts[counters->targets[0].test];
    zg_stop(task, RECOG_REJECT, search->answer == ZG_NO_VALUE ? RECOG_REASON_NO_DERIVATION : RECOG_REASON_CONDITION);
}

ZG_OWN_FRAME ZG_INTERNAL void zg_divide(zg_task *task, zg_input *input) {
    const zg_grammar *grammar = ZG_GRAMMAR(task);
    zg_search search = {task, input, NULL, NULL, 0, 0, 0, ZG_NO_VALUE, {0}};
    unsigned char *memory = (unsigned char *)task->options.workspace;
    size_t size = task->memory_limit, padding = zg_padding(memory), usable = size > padding ? size - padding : 0;
    size_t stack = zg_logspace_size(grammar, input->length) - sizeof(int64_t);
    search.frames = usable ? memory + padding : memory;
    search.frame_count = (stack < usable ? stack : usable) / frame_size(grammar);
    if (usable > stack)
        zg_memo_open(&search, search.frames + stack, usable - stack);
    zg_note_memory(task, size);
    search_whole_input(&search);
}
