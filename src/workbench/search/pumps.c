#include "workbench/search/pumps.h"

#include "workbench/search/empties.h"
#include "workbench/search/flow.h"

// The grammar of turns. Its first variables are the original's, and derive only nothing. For each pump that the tree
// passes, a copy of its cycle leads from the pump back to itself, and ends in a hole where the old subtree goes.
typedef struct {
    const BinaryForm *original;
    Arena *arena;
    BinaryForm form;
    Indexes anchors; // those pumps' variables, in the order of their parts of a derivation
    bool *is_anchor; // by variable, for those so far
    uint32_t *copy;  // scratch, by variable
} Turns;

static void copy_rewrite(Turns *turns, uint32_t number, uint32_t head, uint32_t left, uint32_t right) {
    Rewrite *copy = form_add_rewrite(turns->arena, &turns->form, head, left, right);
    copy->effect = turns->original->rewrites.items[number].effect;
    copy->origin = number;
}

// A turn through a scope makes a new occurrence of it. That is harmless only around the anchor itself, where it
// takes no effect away from another, and then its sums are zero.
static bool may_turn_through(const BinaryForm *form, uint32_t variable, uint32_t anchor) {
    EACH (goal, form->goals)
        if (form->sums.items[goal->sum].scope == variable && (variable != anchor || goal_miss(*goal, 0)))
            return false;
    return true;
}

// A turn through an earlier anchor can be taken from there, so it is left out here.
static uint32_t copy_cycle(Turns *turns, uint32_t anchor) {
    const BinaryForm *original = turns->original;
    const Components *cycles = &original->same_span;
    uint32_t cycle = cycles->of[anchor], *copy = turns->copy;
    EACH_TARGET (member, cycles->members, cycle)
        copy[*member] = form_add_variable(turns->arena, &turns->form);
    EACH_TARGET (member, cycles->members, cycle) {
        if (turns->is_anchor[*member] || !may_turn_through(original, *member, anchor))
            continue;
        EACH_TARGET (number, original->rewrites_of, *member) {
            Rewrite rewrite = original->rewrites.items[*number];
            if (rewrite.left != NONE && cycles->of[rewrite.left] == cycle)
                copy_rewrite(turns, *number, copy[*member], copy[rewrite.left], rewrite.right);
            if (rewrite.right != NONE && cycles->of[rewrite.right] == cycle)
                copy_rewrite(turns, *number, copy[*member], rewrite.left, copy[rewrite.right]);
        }
    }
    form_add_rewrite(turns->arena, &turns->form, copy[anchor], NONE, NONE);
    turns->is_anchor[anchor] = true;
    return copy[anchor];
}

static bool build_turns(Turns *turns, const Tallies *tallies, uint32_t tally, Budget *budget) {
    const BinaryForm *original = turns->original;
    BinaryForm *form = &turns->form;
    *form = form_like(turns->arena, original);
    turns->is_anchor = NEW_ARRAY(turns->arena, bool, original->variables.count);
    turns->copy = NEW_ARRAY(turns->arena, uint32_t, original->variables.count);
    for (uint32_t number = 0; number < original->rewrites.count; number++) {
        Rewrite rewrite = original->rewrites.items[number];
        if (!rewrite.length)
            copy_rewrite(turns, number, rewrite.head, rewrite.left, rewrite.right);
    }
    uint32_t list = form->start = form_add_variable(turns->arena, form);
    for (uint32_t pump = 0; pump < original->pumps.count && budget_spend(budget, 1); pump++)
        if (tally_passes(tallies, tally, pump)) {
            uint32_t rest = form_add_variable(turns->arena, form), anchor = original->pumps.items[pump];
            form_add_rewrite(turns->arena, form, list, copy_cycle(turns, anchor), rest);
            PUSH(turns->arena, turns->anchors, anchor);
            list = rest;
        }
    form_add_rewrite(turns->arena, form, list, NONE, NONE);
    if (budget_spend(budget, 16 * (form->variables.count + form->rewrites.count)))
        form_analyse(turns->arena, form);
    return !budget->stopped;
}

// An anchor's part of the derivation of turns: what goes before the old subtree, and what goes after it.
typedef struct {
    size_t first, hole, end;
    size_t open; // while the old subtree is copied, the number of open variables at which it ends
} Part;

// The rewrites with no origin come in this order: a list item, its hole, the next list item, and so on.
static Part *find_parts(const Turns *turns, Derivation derivation) {
    Part *parts = NEW_ARRAY(turns->arena, Part, turns->original->variables.count);
    size_t seen = 0;
    for (size_t i = 0; i < derivation.count; i++) {
        if (turns->form.rewrites.items[derivation.items[i]].origin != NONE)
            continue;
        if (seen % 2) {
            parts[turns->anchors.items[seen / 2]].hole = i;
        } else {
            if (seen)
                parts[turns->anchors.items[seen / 2 - 1]].end = i;
            if (seen / 2 < turns->anchors.count)
                parts[turns->anchors.items[seen / 2]].first = i + 1;
        }
        seen++;
    }
    return parts;
}

static void splice(const Turns *turns, Derivation found, Budget *budget, Derivation *derivation) {
    const Rewrite *copies = turns->form.rewrites.items;
    Part *parts = find_parts(turns, found);
    VEC(Part) unfinished = {0};
    Derivation whole = {0};
    size_t open = 1;
    EACH (number, *derivation) {
        const Rewrite *rewrite = &turns->original->rewrites.items[*number];
        Part *part = &parts[rewrite->head];
        if (part->end) {
            for (size_t i = part->first; i < part->hole; i++)
                derivation_push(budget, &whole, copies[found.items[i]].origin);
            part->open = open - 1;
            PUSH(turns->arena, unfinished, *part);
            part->end = 0; // only the first occurrence turns
        }
        derivation_push(budget, &whole, *number);
        open = open - 1 + child_count(rewrite);
        while (unfinished.count && unfinished.items[unfinished.count - 1].open == open) {
            Part done = unfinished.items[--unfinished.count];
            for (size_t i = done.hole + 1; i < done.end; i++)
                derivation_push(budget, &whole, copies[found.items[i]].origin);
        }
    }
    *derivation = whole;
}

Answer pumps_insert(Tallies *tallies, uint32_t tally, uint64_t slack, Derivation *derivation) {
    if (tally_global_miss(tallies, tally) <= slack)
        return ANSWER_YES;
    if (!tally_passes_any(tallies, tally))
        return ANSWER_NO;
    if (tallies->budget->stopped)
        return ANSWER_UNDECIDED;
    Arena scratch = {0};
    Budget attempt = budget_lend(tallies->budget, 1, &scratch);
    Turns turns = {.original = tallies->form, &scratch};
    FlowQuery query = {0, UNBOUNDED, tally_sums(tallies, tally), slack, .word_only = !derivation};
    FlowResult result = {0};
    Answer answer = ANSWER_UNDECIDED;
    if (build_turns(&turns, tallies, tally, &attempt))
        answer = flow_solve(&turns.form, query, &attempt, &result);
    tallies->budget->steps += attempt.steps;
    attempt.steps = 0;
    if (answer == ANSWER_YES && derivation)
        splice(&turns, result.derivation, tallies->budget, derivation);
    budget_settle(tallies->budget, &attempt);
    if (attempt.stopped)
        budget_stop(tallies->budget, attempt.stopped);
    bool is_unsure = tallies->budget->stopped || (answer == ANSWER_NO && tallies->form->pumps_cross_scopes);
    return is_unsure ? ANSWER_UNDECIDED : answer;
}

Answer pumps_accept(Tallies *tallies, uint32_t tally) {
    while (tallies->verdicts.count <= tally)
        PUSH(tallies->budget->arena, tallies->verdicts, 0);
    if (!tallies->verdicts.items[tally])
        tallies->verdicts.items[tally] = 1 + pumps_insert(tallies, tally, 0, NULL);
    return tallies->verdicts.items[tally] - 1;
}
