// Draws from the table of lengths where that is affordable, and by flow where it is not. When the draws only repeat
// themselves it tries longer words, then walks the members in order, and only then prints any twice.
#include "workbench/sample/sampler.h"

#include "workbench/sample/emptiness.h"
#include "workbench/sample/members.h"
#include "workbench/search/flow.h"
#include "workbench/search/length_table.h"

enum { TABLE_PATIENCE = 60, FLOW_PATIENCE = 6, FIRST_SPREAD = 24, WIDENINGS = 5 };

typedef struct {
    const Language *language;
    SampleRequest request;
    Budget *budget;
    uint64_t allowance;
    uint64_t random;
    uint64_t shortest, longest; // of the words to draw now
    Interner printed;
    bool output_failed;
} Sampler;

static bool wants_more(const Sampler *sampler) {
    return sampler->printed.keys.count < sampler->request.count && !sampler->output_failed &&
           budget_has_room(sampler->budget, 1, 1);
}

static bool print_if_new(Sampler *sampler, Word word) {
    if (!intern_is_new(&sampler->printed, word.items, word.count * sizeof(uint32_t)))
        return false;
    sampler->output_failed = !print_word(sampler->language->spec, word);
    return true;
}

static bool print_derivation(Sampler *sampler, Arena *arena, Derivation derivation) {
    Shape shape = {0};
    shape_append(arena, &shape, sampler->language->form, derivation);
    return print_if_new(sampler, word_from_shape(arena, sampler->language->form, shape, &sampler->random));
}

static uint64_t random_length(Sampler *sampler) {
    return sampler->shortest + random_below(&sampler->random, sampler->longest - sampler->shortest + 1);
}

static Answer draw_any_length(Sampler *sampler, LengthTable *lengths, Arena *arena, Derivation *derivation) {
    uint64_t first = random_length(sampler), length = first;
    Answer overall = ANSWER_NO;
    do {
        Answer answer = length_table_draw(lengths, length, &sampler->random, arena, derivation);
        if (answer == ANSWER_YES)
            return answer;
        overall = answer == ANSWER_NO ? overall : answer;
        length = length == sampler->shortest ? sampler->longest : length - 1;
    } while (length != first);
    return overall;
}

// Each prints new members until it has enough or runs out of patience, and says whether it met any member.
typedef Answer Method(Sampler *sampler, Budget *budget);

static Answer draw_from(Sampler *sampler, bool is_narrow, Budget *budget) {
    LengthTable *lengths =
        length_table_new(sampler->language->form, sampler->shortest, sampler->longest, is_narrow, budget);
    Answer answer = lengths ? ANSWER_YES : ANSWER_UNDECIDED;
    uint64_t left = budget->steps;
    budget->steps = sampler->allowance;
    for (unsigned repeats = 0; answer == ANSWER_YES && repeats < TABLE_PATIENCE && wants_more(sampler); repeats++) {
        Arena scratch = {0};
        Derivation derivation = {0};
        answer = draw_any_length(sampler, lengths, &scratch, &derivation);
        if (answer == ANSWER_YES && print_derivation(sampler, &scratch, derivation)) {
            budget->steps = sampler->allowance;
            repeats = 0;
        }
        arena_free(&scratch);
        if (budget->steps < sampler->allowance / 8 * 7)
            break;
    }
    budget->steps = left;
    return answer;
}

static Answer draw_from_table(Sampler *sampler, Budget *budget) {
    return draw_from(sampler, false, budget);
}

// When a narrow table runs out of members, a whole one may still have more.
static Answer draw_from_narrow_table_first(Sampler *sampler, Budget *budget) {
    Answer answer = draw_from(sampler, true, budget);
    return wants_more(sampler) && !budget->stopped ? draw_from(sampler, false, budget) : answer;
}

static Answer draw_by_flow(Sampler *sampler, Budget *budget) {
    Answer overall = ANSWER_UNDECIDED;
    uint64_t allowance = budget->steps;
    bool scopes_once = false; // after a tree has failed the check of its scopes
    for (unsigned repeats = 0; repeats < FLOW_PATIENCE && wants_more(sampler) && !budget->stopped; repeats++) {
        FlowQuery query = {random_length(sampler), sampler->longest, .word_only = true, .scopes_once = scopes_once,
                           .random = &sampler->random};
        Arena scratch = {0};
        Budget attempt = budget_lend(budget, 1, &scratch);
        FlowResult result = {0};
        Answer answer = flow_solve(sampler->language->form, query, &attempt, &result);
        bool is_new = answer == ANSWER_YES && print_derivation(sampler, &scratch, result.derivation);
        budget_settle(budget, &attempt);
        budget->stopped = attempt.stopped;
        if (answer == ANSWER_NO && query.shortest == sampler->shortest && !scopes_once)
            return answer;
        if (answer == ANSWER_UNDECIDED || answer == ANSWER_NO)
            scopes_once = answer == ANSWER_UNDECIDED;
        overall = answer == ANSWER_YES ? answer : overall;
        if (is_new) {
            budget->steps = allowance;
            repeats = 0;
        }
    }
    return overall;
}

static Answer attempt_method(Sampler *sampler, Method *method, uint64_t steps, unsigned parts) {
    Arena scratch = {0};
    sampler->budget->steps = steps;
    Budget attempt = budget_lend(sampler->budget, parts, &scratch);
    Answer answer = method(sampler, &attempt);
    budget_settle(sampler->budget, &attempt);
    return answer;
}

// Flow knows little of scopes, and is not needed without sums.
static Answer draw_in_range(Sampler *sampler, uint64_t steps) {
    static const struct Plan {
        Method *method;
        unsigned parts;
    } with_scopes[] = {{draw_from_table, 32},
                       {draw_from_narrow_table_first, 2},
                       {draw_by_flow, 1},
                       {draw_from_table, 1},
                       {0}},
      with_sums[] = {{draw_from_table, 16}, {draw_by_flow, 2}, {draw_from_table, 1}, {0}},
      plain[] = {{draw_from_table, 1}, {draw_by_flow, 1}, {0}};
    const BinaryForm *form = sampler->language->form;
    const struct Plan *plan = form->has_scopes ? with_scopes : form->sums.count ? with_sums : plain;
    Answer answer = ANSWER_UNDECIDED;
    for (size_t i = 0; plan[i].method && answer == ANSWER_UNDECIDED; i++)
        answer = attempt_method(sampler, plan[i].method, steps, plan[i].parts);
    return answer;
}

// With scopes, shorter words are a better way out of a large table than flow is.
static void draw_while_cheap(Sampler *sampler, uint64_t witness_length, uint64_t longest) {
    for (uint64_t spread = FIRST_SPREAD; spread && wants_more(sampler); spread /= 2) {
        sampler->longest = least_of(longest, witness_length + spread);
        if (attempt_method(sampler, draw_from_table, sampler->allowance, 32) != ANSWER_UNDECIDED)
            return;
    }
}

static Answer draw_of_any_length(Sampler *sampler) {
    const BinaryForm *form = sampler->language->form;
    Word witness = {0};
    Answer answer = find_member(form, sampler->budget, sampler->budget->arena, &witness);
    uint64_t longest = form->variables.items[form->start].longest, spread = FIRST_SPREAD;
    if (answer != ANSWER_YES)
        return answer;
    sampler->shortest = shortest_of(form, form->start);
    if (form->has_scopes && witness.count <= FIRST_SPREAD)
        draw_while_cheap(sampler, witness.count, longest);
    for (unsigned round = 0; round < WIDENINGS && wants_more(sampler); round++, spread *= 3) {
        sampler->longest = least_of(longest, witness.count + most_of(spread, witness.count << round));
        if (draw_in_range(sampler, sampler->allowance / 4) == ANSWER_UNDECIDED || sampler->longest == longest)
            break;
    }
    if (wants_more(sampler))
        print_if_new(sampler, witness);
    sampler->shortest = 0;
    sampler->longest = UNBOUNDED - 1;
    return answer;
}

static bool visit_member(void *context, Word word) {
    print_if_new(context, word);
    return wants_more(context);
}

static void walk_members(Sampler *sampler) {
    Arena scratch = {0};
    sampler->budget->steps = sampler->allowance;
    Budget attempt = budget_lend(sampler->budget, 16, &scratch);
    SymbolClasses alphabet = symbol_classes_of(sampler->language->form, NULL, &attempt);
    Walk walk = {sampler->shortest, sampler->longest, visit_member, .context = sampler};
    members_walk(sampler->language, &alphabet, &walk, &attempt);
    budget_settle(sampler->budget, &attempt);
}

static void repeat_members(Sampler *sampler) {
    size_t count = sampler->printed.keys.count;
    for (uint64_t i = count; count && i < sampler->request.count && !sampler->output_failed; i++) {
        InternKey key = sampler->printed.keys.items[i % count];
        Word word = {(uint32_t *)key.data, key.size / sizeof(uint32_t), 0};
        sampler->output_failed = !print_word(sampler->language->spec, word);
    }
}

Answer print_samples(const Language *language, SampleRequest request, Budget *budget) {
    Sampler sampler = {language,     request,        budget,         budget->steps,
                       request.seed, request.length, request.length, .printed.arena = budget->arena};
    if (!request.count)
        return ANSWER_YES;
    Answer answer = request.length == UNBOUNDED ? draw_of_any_length(&sampler) : draw_in_range(&sampler, budget->steps);
    if (answer == ANSWER_NO)
        return answer;
    if (wants_more(&sampler))
        walk_members(&sampler);
    if (!sampler.printed.keys.count)
        budget_stop(budget, "no member was found within the budget; raise --steps or --memory");
    if (budget->stopped)
        return ANSWER_UNDECIDED;
    repeat_members(&sampler);
    return ANSWER_YES;
}
