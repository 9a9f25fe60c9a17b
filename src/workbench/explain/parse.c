#include "workbench/explain/parse.h"

#include "workbench/explain/history.h"
#include "workbench/search/pumps.h"

static const uint64_t widest_miss = INT64_MAX / 4;

static Derivation keep(Arena *arena, Derivation derivation) {
    derivation.items = arena_copy(arena, derivation.items, derivation.count * sizeof(uint32_t));
    derivation.capacity = derivation.count;
    return derivation;
}

static bool derive(const History *history, Ending ending, uint64_t slack, bool *fork, Arena *arena, Derivation *out) {
    Derivation derivation = history_derive(history, ending, fork);
    if (history->reader->budget->stopped || (fork && !*fork) ||
        pumps_insert(history->reader->tallies, ending.tally, slack, &derivation) != ANSWER_YES)
        return false;
    *out = keep(arena, derivation);
    return true;
}

// Two trees have different tallies at the root, or the same tally at some node below which they differ. Trees that
// differ only in the turns of a pump are not looked for.
static Answer find_second(const History *history, const Ending *first, Arena *arena, Derivation *second) {
    Tallies *tallies = history->reader->tallies;
    bool fork = false;
    if (derive(history, *first, 0, &fork, arena, second))
        return ANSWER_YES;
    bool is_sure = !tally_passes_any(tallies, first->tally);
    EACH (other, history->endings) {
        Answer answer = other == first ? ANSWER_NO : pumps_accept(tallies, other->tally);
        if (answer == ANSWER_YES && derive(history, *other, 0, NULL, arena, second))
            return answer;
        is_sure &= answer == ANSWER_NO;
    }
    return is_sure && !tallies->budget->stopped ? ANSWER_NO : ANSWER_UNDECIDED;
}

// What only adds to an answer gets a small part of the steps, and running out of those spoils nothing.
static uint64_t begin_extra(Budget *budget) {
    uint64_t held_back = budget->steps - budget->steps / 8;
    budget->steps -= held_back;
    return held_back;
}

static void end_extra(Budget *budget, uint64_t held_back) {
    budget->steps += held_back;
    budget->stopped = NULL;
}

// Whether another ending can do all that this one can, which spares a question to isl.
static bool is_covered(const History *history, const Ending *ending) {
    Tallies *tallies = history->reader->tallies;
    if (!tallies->form->pumps.count || !budget_spend(tallies->budget, history->endings.count / 4))
        return false;
    EACH (other, history->endings)
        if (other != ending && tally_covers(tallies, other->tally, ending->tally))
            return true;
    return false;
}

static Answer find_accepting_ending(const History *history, const Ending **found) {
    Tallies *tallies = history->reader->tallies;
    bool is_sure = !tallies->form->pumps_cross_scopes;
    EACH (ending, history->endings) {
        *found = ending;
        if (!tally_global_miss(tallies, ending->tally))
            return ANSWER_YES;
    }
    EACH (ending, history->endings) {
        Answer answer = is_covered(history, ending) ? ANSWER_NO : pumps_accept(tallies, ending->tally);
        *found = ending;
        if (answer == ANSWER_YES)
            return answer;
        is_sure &= answer == ANSWER_NO;
    }
    return is_sure && !tallies->budget->stopped ? ANSWER_NO : ANSWER_UNDECIDED;
}

static Answer find_accepted(const History *history, Arena *arena, Parse *parse) {
    const Ending *ending = NULL;
    Answer answer = find_accepting_ending(history, &ending);
    if (answer != ANSWER_YES || !ending)
        return answer;
    if (!derive(history, *ending, 0, NULL, arena, &parse->derivation))
        return ANSWER_UNDECIDED;
    uint64_t held_back = begin_extra(history->reader->budget);
    parse->has_second = find_second(history, ending, arena, &parse->second);
    end_extra(history->reader->budget, held_back);
    return answer;
}

// The least slack with which the pumps can bring a tally within the goals. It does not look for one above `most`.
static uint64_t least_slack(Tallies *tallies, uint32_t tally, uint64_t most) {
    uint64_t low = 0, best = tally_global_miss(tallies, tally), high = least_of(best, most + 1);
    for (uint64_t probe = 1; tally_passes_any(tallies, tally) && low < high; probe = saturating_add(probe, probe)) {
        uint64_t slack = least_of(probe, low + (high - low) / 2);
        if (!tallies->budget->stopped && pumps_insert(tallies, tally, slack, NULL) == ANSWER_YES)
            high = best = slack;
        else
            low = slack + 1;
    }
    return best;
}

static bool find_nearest(const History *history, Arena *arena, Parse *parse) {
    Tallies *tallies = history->reader->tallies;
    const Ending *nearest = NULL;
    uint64_t nearest_slack = 0, nearest_miss = UNBOUNDED, held_back = begin_extra(tallies->budget);
    EACH (ending, history->endings) {
        if (is_covered(history, ending))
            continue;
        uint64_t slack = least_slack(tallies, ending->tally, least_of(nearest_miss, widest_miss));
        uint64_t miss = saturating_add(slack, tally_scope_misses(tallies, ending->tally));
        if (!nearest || miss < nearest_miss) {
            nearest = ending;
            nearest_slack = slack;
            nearest_miss = miss;
        }
    }
    end_extra(tallies->budget, held_back);
    return nearest && derive(history, *nearest, nearest_slack, NULL, arena, &parse->derivation);
}

// Reads again, and lets the scopes miss by more and more.
static bool find_nearest_in_scopes(const BinaryForm *form, Word word, Budget *budget, Arena *arena, Parse *parse) {
    bool found = false, may_help = true;
    for (uint64_t tolerance = 1; !found && may_help; tolerance *= 8) {
        Arena scratch = {0};
        Budget attempt = budget_lend(budget, 4, &scratch);
        History history = history_of(form, word, tolerance, &attempt);
        found = !attempt.stopped && find_nearest(&history, arena, parse);
        may_help = !attempt.stopped && history.reader->tallies->tolerance_was_short && tolerance < widest_miss / 2;
        budget_settle(budget, &attempt);
    }
    return found;
}

// The history looked one symbol ahead, so its last steps are taken again without that.
static void find_place(const History *history, Arena *arena, Parse *parse) {
    Reader *reader = history->reader;
    size_t at = history->states.count - least_of(history->states.count, 3);
    uint32_t state = history->states.items[at];
    parse->could_end = !at && reader->empties->of[reader->form->start].count;
    for (; at < history->word.count; at++) {
        uint32_t next = reader_step(reader, state, history->word.items[at]);
        if (!next && !reader->endings.count)
            break;
        state = next;
        parse->could_end = reader->endings.count;
    }
    parse->position = at;
    parse->expected = keep(arena, reader_expected(reader, state));
}

Parse parse_word(const BinaryForm *form, Word word, bool explains_failure, Budget *budget) {
    Arena scratch = {0};
    Budget attempt = budget_lend(budget, 1, &scratch);
    History history = history_of(form, word, 0, &attempt);
    Parse parse = {.outcome = PARSE_ACCEPTED};
    Answer answer = attempt.stopped ? ANSWER_UNDECIDED : find_accepted(&history, budget->arena, &parse);
    if (answer == ANSWER_NO) {
        parse.outcome = history.endings.count ? PARSE_MISSES : PARSE_STUCK;
        if (explains_failure && parse.outcome == PARSE_STUCK)
            find_place(&history, budget->arena, &parse);
        else if (explains_failure && !find_nearest(&history, budget->arena, &parse))
            answer = ANSWER_UNDECIDED;
    }
    budget_settle(budget, &attempt);
    if (answer == ANSWER_UNDECIDED || (answer == ANSWER_NO && attempt.stopped)) {
        parse.outcome = PARSE_UNDECIDED;
        budget_stop(budget, attempt.stopped ? attempt.stopped : "a cycle that reads nothing passes through a scope");
    }
    if (explains_failure && parse.outcome == PARSE_STUCK && form->has_scopes &&
        find_nearest_in_scopes(form, word, budget, budget->arena, &parse))
        parse.outcome = PARSE_MISSES;
    return parse;
}
