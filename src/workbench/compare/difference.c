#include "workbench/compare/difference.h"

#include "workbench/search/keys.h"
#include "workbench/search/symbol_classes.h"

typedef struct {
    uint32_t pair, class;
} Arrival;

typedef struct {
    const SymbolClasses *alphabet;
    Budget *budget;
    Prefixes *sides[2];
    Keys pairs; // in the order of their shortest words
    VEC(Arrival) arrivals;
} Comparison;

static uint64_t distance_on(const Comparison *comparison, Key pair, unsigned side) {
    return prefixes_distance(comparison->sides[side], side ? pair.b : pair.a);
}

static void extend(Comparison *comparison, uint32_t number, uint64_t to_go) {
    Key pair = comparison->pairs.keys.items[number];
    for (uint32_t class = 0; class < comparison->alphabet->classes.count; class ++) {
        const uint32_t *symbol = comparison->alphabet->classes.items[class].symbol;
        Key next = {.a = prefixes_next(comparison->sides[0], pair.a, symbol[0])};
        next.b = prefixes_next(comparison->sides[1], pair.b, symbol[1]);
        if (least_of(distance_on(comparison, next, 0), distance_on(comparison, next, 1)) < to_go &&
            keys_add(&comparison->pairs, next, NULL))
            PUSH(comparison->budget->arena, comparison->arrivals, (Arrival){number, class});
    }
}

static bool differs(const Comparison *comparison, uint32_t number) {
    Key pair = comparison->pairs.keys.items[number];
    return !distance_on(comparison, pair, 0) != !distance_on(comparison, pair, 1);
}

static void trace_back(const Comparison *comparison, uint32_t number, uint64_t length, Arena *arena,
                       Difference *difference) {
    difference->side = !distance_on(comparison, comparison->pairs.keys.items[number], 1);
    difference->word = (Word){NEW_ARRAY(arena, uint32_t, length), length, length};
    while (length--) {
        Arrival arrival = comparison->arrivals.items[number];
        difference->word.items[length] = comparison->alphabet->classes.items[arrival.class].symbol[difference->side];
        number = arrival.pair;
    }
}

static Answer compare(Comparison *comparison, uint64_t longest, Arena *arena, Difference *difference) {
    keys_add(&comparison->pairs, (Key){.a = PREFIX_EMPTY, PREFIX_EMPTY}, NULL);
    PUSH(comparison->budget->arena, comparison->arrivals, (Arrival){NONE, NONE});
    uint32_t first = 0;
    for (uint64_t length = 0; !comparison->budget->stopped; length++) {
        uint32_t end = (uint32_t)comparison->arrivals.count;
        for (uint32_t number = first; number < end; number++)
            if (differs(comparison, number)) {
                trace_back(comparison, number, length, arena, difference);
                return ANSWER_YES;
            }
        bool is_over = first == end || length == longest;
        difference->clear = most_of(difference->clear, (is_over ? longest : length) + 1);
        if (is_over)
            return ANSWER_NO;
        for (; first < end && !comparison->budget->stopped; first++)
            extend(comparison, first, longest - length);
    }
    return ANSWER_UNDECIDED;
}

// In rounds, because under a smaller limit far more prefixes can be dropped.
Answer find_difference(const Language languages[2], uint64_t longest, Budget *budget, Difference *difference) {
    SymbolClasses alphabet = symbol_classes_of(languages[0].form, languages[1].form, budget);
    *difference = (Difference){0};
    Answer answer = ANSWER_NO;
    while (answer == ANSWER_NO && difference->clear <= longest) {
        uint64_t last = least_of(longest, saturating_add(difference->clear, 4 + difference->clear / 2));
        Arena scratch = {0};
        Budget round = budget_lend(budget, 1, &scratch);
        Comparison comparison = {&alphabet, &round, .pairs.arena = &scratch};
        for (unsigned side = 0; side < 2; side++)
            comparison.sides[side] = prefixes_new(&languages[side], last, &round);
        answer = compare(&comparison, last, budget->arena, difference);
        budget_settle(budget, &round);
        if (round.stopped)
            budget_stop(budget, round.stopped);
    }
    return answer;
}
