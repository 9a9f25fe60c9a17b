#include "workbench/search/tally.h"

#include <string.h>

bool budget_overflow(Budget *budget) {
    return budget_stop(budget, "a sum does not fit 64 bits");
}

bool sum_add(Sum sum, int64_t *value, int64_t amount) {
    if (!sum.modulus)
        return !__builtin_add_overflow(*value, amount, value) && *value > INT64_MIN && *value < INT64_MAX;
    *value -= sum.modulus - amount;
    *value += *value < 0 ? sum.modulus : 0;
    return true;
}

static uint32_t intern_scratch(Tallies *tallies) {
    budget_spend(tallies->budget, 2);
    return intern(&tallies->known, tallies->scratch, tallies->width * sizeof(int64_t));
}

Tallies *tallies_new(const BinaryForm *form, Budget *budget, uint64_t tolerance) {
    Tallies *tallies = NEW(budget->arena, Tallies);
    size_t width = form->sums.count + 1 + form->has_sizes + (form->pumps.count + 62) / 63;
    *tallies = (Tallies){form, budget, tolerance, .width = width, .known.arena = budget->arena};
    tallies->scratch = NEW_ARRAY(budget->arena, int64_t, width);
    intern_scratch(tallies);
    return tallies;
}

const int64_t *tally_sums(const Tallies *tallies, uint32_t tally) {
    return interned(&tallies->known, tally);
}

uint64_t tally_scope_misses(const Tallies *tallies, uint32_t tally) {
    return (uint64_t)tally_sums(tallies, tally)[tallies->form->sums.count];
}

static size_t length_word(const Tallies *tallies) {
    return tallies->form->sums.count + 1;
}

static size_t pump_word(const Tallies *tallies, uint32_t pump) {
    return length_word(tallies) + tallies->form->has_sizes + pump / 63;
}

uint32_t tally_of_leaf(Tallies *tallies, const Rewrite *rewrite) {
    if (!rewrite->length || !tallies->form->variables.items[rewrite->head].is_measured)
        return 0;
    memset(tallies->scratch, 0, tallies->width * sizeof(int64_t));
    tallies->scratch[length_word(tallies)] = (int64_t)rewrite->length;
    return intern_scratch(tallies);
}

bool tally_passes(const Tallies *tallies, uint32_t tally, uint32_t pump) {
    return tally_sums(tallies, tally)[pump_word(tallies, pump)] >> pump % 63 & 1;
}

bool tally_passes_any(const Tallies *tallies, uint32_t tally) {
    for (size_t word = pump_word(tallies, 0); word < tallies->width; word++)
        if (tally_sums(tallies, tally)[word])
            return true;
    return false;
}

bool tally_covers(const Tallies *tallies, uint32_t tally, uint32_t other) {
    const int64_t *words = tally_sums(tallies, tally), *others = tally_sums(tallies, other);
    for (size_t word = 0; word < tallies->width; word++)
        if (word < pump_word(tallies, 0) ? words[word] != others[word] : (others[word] & ~words[word]) != 0)
            return false;
    return true;
}

uint64_t tally_global_miss(const Tallies *tallies, uint32_t tally) {
    uint64_t widest = 0;
    EACH (goal, tallies->form->goals)
        if (tallies->form->sums.items[goal->sum].scope == NONE)
            widest = most_of(widest, goal_miss(*goal, tally_sums(tallies, tally)[goal->sum]));
    return widest;
}

// Checks and clears the sums of a scope in the scratch tally. Returns how far they miss.
static uint64_t close_scope(Tallies *tallies, uint32_t scope) {
    const BinaryForm *form = tallies->form;
    uint64_t misses = 0;
    EACH (goal, form->goals)
        if (form->sums.items[goal->sum].scope == scope)
            misses = saturating_add(misses, goal_miss(*goal, tallies->scratch[goal->sum]));
    for (size_t sum = 0; sum < form->sums.count; sum++)
        if (form->sums.items[sum].scope == scope)
            tallies->scratch[sum] = 0;
    budget_spend(tallies->budget, form->goals.count / 4);
    return misses;
}

static bool fits_window(const Tallies *tallies, const int64_t *sums, const Interval *window) {
    for (size_t sum = 0; window && sum < tallies->form->sums.count; sum++)
        if (sums[sum] < window[sum].least || sums[sum] > window[sum].most)
            return false;
    return true;
}

static bool add_in_scratch(Tallies *tallies, const int64_t *a, const int64_t *b, const int64_t *effect) {
    const BinaryForm *form = tallies->form;
    int64_t *scratch = tallies->scratch;
    for (size_t sum = 0; sum < form->sums.count; sum++) {
        scratch[sum] = a[sum];
        if (!sum_add(form->sums.items[sum], &scratch[sum], b[sum]) ||
            !sum_add(form->sums.items[sum], &scratch[sum], effect[sum]))
            return false;
    }
    if (form->has_sizes)
        scratch[length_word(tallies)] = a[length_word(tallies)] + b[length_word(tallies)];
    for (size_t word = pump_word(tallies, 0); word < tallies->width; word++)
        scratch[word] = a[word] | b[word];
    return true;
}

// The length is forgotten as soon as nothing above can ask for it, so that more tallies are alike.
static bool settle_length(Tallies *tallies, const Variable *head) {
    const BinaryForm *form = tallies->form;
    if (!form->has_sizes)
        return true;
    int64_t *length = &tallies->scratch[length_word(tallies)], amount;
    for (size_t sum = 0; head->sized_counter && sum < form->sums.count; sum++)
        if (!size_on_sum(form, head->sized_counter, (uint64_t)*length, sum, &amount) ||
            !sum_add(form->sums.items[sum], &tallies->scratch[sum], amount))
            return false;
    if (!head->is_measured)
        *length = 0;
    return true;
}

static bool passes_tally_on(const Tallies *tallies, const Variable *head, uint32_t tally) {
    if (head->is_scope || head->sized_counter || head->pump != NONE)
        return false;
    return !tallies->form->has_sizes || head->is_measured || !tally_sums(tallies, tally)[length_word(tallies)];
}

uint32_t tally_add(Tallies *tallies, uint32_t a, uint32_t b, const int64_t *effect, uint32_t head,
                   const Interval *window) {
    const BinaryForm *form = tallies->form;
    const Variable plain = {.is_measured = true, .pump = NONE};
    const Variable *variable = head == NONE ? &plain : &form->variables.items[head];
    if (!budget_spend(tallies->budget, 1 + tallies->width / 4))
        return NONE;
    if ((!a || !b) && effect == form->no_effect && passes_tally_on(tallies, variable, a + b))
        return fits_window(tallies, tally_sums(tallies, a + b), window) ? a + b : NONE;
    if (!effect || !add_in_scratch(tallies, tally_sums(tallies, a), tally_sums(tallies, b), effect) ||
        !settle_length(tallies, variable)) {
        budget_overflow(tallies->budget);
        return NONE;
    }
    uint64_t misses = saturating_add(tally_scope_misses(tallies, a), tally_scope_misses(tallies, b));
    misses = saturating_add(misses, variable->is_scope ? close_scope(tallies, head) : 0);
    tallies->tolerance_was_short |= misses > tallies->tolerance;
    if (misses > tallies->tolerance || !fits_window(tallies, tallies->scratch, window))
        return NONE;
    tallies->scratch[form->sums.count] = (int64_t)misses;
    if (variable->pump != NONE)
        tallies->scratch[pump_word(tallies, variable->pump)] |= INT64_C(1) << variable->pump % 63;
    return intern_scratch(tallies);
}

// Read backwards, a derivation meets each variable after its children.
uint32_t tally_of_derivation(Tallies *tallies, Derivation derivation) {
    Indexes stack = {0};
    uint32_t tally = 0;
    for (size_t i = derivation.count; i-- && tally != NONE;) {
        const Rewrite *rewrite = &tallies->form->rewrites.items[derivation.items[i]];
        uint32_t left =
            rewrite->left != NONE && stack.count ? stack.items[--stack.count] : tally_of_leaf(tallies, rewrite);
        uint32_t right = rewrite->right != NONE && stack.count ? stack.items[--stack.count] : 0;
        tally = tally_add(tallies, left, right, rewrite->effect, rewrite->head, NULL);
        PUSH(tallies->budget->arena, stack, tally);
    }
    return tally;
}

uint32_t chain_extend(Tallies *tallies, uint32_t a, uint32_t b, uint32_t head) {
    uint32_t pump = tallies->form->variables.items[head].pump;
    if (pump == NONE) // no cycle leads through it, so none leads back below it
        return 0;
    if (tally_passes(tallies, a, pump) || tally_passes(tallies, b, pump))
        return NONE;
    add_in_scratch(tallies, tally_sums(tallies, a), tally_sums(tallies, b), tallies->form->no_effect);
    tallies->scratch[tallies->form->sums.count] = 0;
    tallies->scratch[pump_word(tallies, pump)] |= INT64_C(1) << pump % 63;
    return intern_scratch(tallies);
}
