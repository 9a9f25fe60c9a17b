#include "workbench/cover/cover.h"

#include "workbench/cover/routes.h"
#include "workbench/cover/solved.h"
#include "workbench/search/verdict.h"

enum { PATIENCE = 48, SOLVED_PER_STRING = 4, ALTERNATIVE_PARTS = 4 };

typedef struct {
    CoverRequest request;
    const BinaryForm *form;
    const Routes *routes;
    uint64_t random;
    Interner printed;
    Interner own; // the strings of the alternative at hand, which another may have printed
} Coverer;

static bool wants_more(const Coverer *coverer) {
    return coverer->own.keys.count < coverer->request.count && !ferror(stdout);
}

// Whether it is a member, and new for this alternative.
static bool offer(Coverer *coverer, Shape shape, Budget *budget) {
    Word tagged =
        word_from_shape(budget->arena, coverer->form, shape, coverer->own.keys.count ? &coverer->random : NULL);
    Word word = {0};
    EACH (symbol, tagged)
        if (*symbol < FIRST_MOVE_TAG)
            PUSH(budget->arena, word, *symbol);
    size_t size = word.count * sizeof(uint32_t);
    if (intern_find(&coverer->printed, word.items, size) == NONE) {
        if (verdict_on(coverer->request.recognizer, coverer->request.spec, word, UNBOUNDED, budget) != ANSWER_YES)
            return false;
        intern(&coverer->printed, word.items, size);
        print_word(coverer->request.spec, word);
    }
    return intern_is_new(&coverer->own, word.items, size);
}

static void cover_by_chance(Coverer *coverer, Indexes rewrites, Budget *budget) {
    for (uint64_t tries = 0, failures = 0; failures < PATIENCE && wants_more(coverer); tries++) {
        Arena scratch = {0};
        Budget attempt = budget_lend(budget, PATIENCE, &scratch);
        Derivation derivation = {0};
        Shape shape = {0};
        failures++;
        uint64_t slack = slack_for_try(tries, &coverer->random);
        if (routes_draw(coverer->routes, rewrites, slack, &coverer->random, &attempt, &derivation)) {
            shape_append(&scratch, &shape, coverer->form, derivation);
            if (offer(coverer, shape, &attempt))
                failures = 0;
        }
        budget_settle(budget, &attempt);
    }
}

static Answer cover_one(Coverer *coverer, Indexes rewrites, Budget *budget) {
    if (!rewrites.count)
        return ANSWER_NO;
    coverer->own = (Interner){.arena = budget->arena};
    cover_by_chance(coverer, rewrites, budget);
    Answer answer = ANSWER_UNDECIDED;
    if (wants_more(coverer) && (coverer->form->goals.count || !coverer->own.keys.count)) {
        Shapes shapes = {0};
        uint64_t more = SOLVED_PER_STRING * least_of(coverer->request.count - 1, UINT32_MAX);
        answer = solve_through(coverer->form, rewrites, more, &coverer->random, budget, &shapes);
        EACH (shape, shapes)
            if (wants_more(coverer))
                offer(coverer, *shape, budget);
    }
    return coverer->own.keys.count ? ANSWER_YES : answer == ANSWER_NO ? answer : ANSWER_UNDECIDED;
}

const Answer *print_cover(const Alternatives *alternatives, CoverRequest request, Budget *budget) {
    Coverer coverer = {request, alternatives->form, routes_new(budget->arena, alternatives->form), request.seed,
                       .printed.arena = budget->arena};
    Answer *answers = NEW_ARRAY(budget->arena, Answer, alternatives->all.count);
    uint64_t allowance = budget->steps;
    for (size_t i = 0; i < alternatives->all.count; i++) {
        Arena scratch = {0};
        budget->steps = allowance;
        Budget attempt = budget_lend(budget, ALTERNATIVE_PARTS, &scratch);
        answers[i] = cover_one(&coverer, alternatives->all.items[i].rewrites, &attempt);
        budget_settle(budget, &attempt);
    }
    return answers;
}
