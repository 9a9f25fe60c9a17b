#include "workbench/search/unsized.h"

#include "workbench/search/keys.h"
#include "workbench/search/tally.h"

enum { DEEPEST_EXACT = 2 }; // sized items of one counter, one inside the other

// The original's variables stay, but derive only nothing: a scope's own marks an occurrence of it.
typedef struct {
    const BinaryForm *original;
    BinaryForm *form;
    Budget *budget;
    size_t counter_count;
    Interner nestings; // each says, by counter, how many of its sized items lie around
    Keys copies;       // (variable, nesting)
    Indexes variable_of_copy;
} Unsizing;

static uint32_t copy_of(Unsizing *unsizing, uint32_t variable, uint32_t nesting) {
    Arena *arena = unsizing->budget->arena;
    uint32_t copy;
    if (variable == NONE)
        return NONE;
    if (keys_add(&unsizing->copies, (Key){.a = variable, nesting}, &copy))
        PUSH(arena, unsizing->variable_of_copy, form_add_variable(arena, unsizing->form));
    return unsizing->variable_of_copy.items[copy];
}

// Null when a sum overflows, or has before.
static const int64_t *with_size(const Unsizing *unsizing, const int64_t *effect, uint32_t sized_counter,
                                uint64_t length) {
    const BinaryForm *form = unsizing->original;
    if (!effect || !length)
        return effect;
    int64_t *total = arena_copy(unsizing->budget->arena, effect, form->sums.count * sizeof *effect), amount;
    for (size_t sum = 0; sum < form->sums.count; sum++)
        if (!size_on_sum(form, sized_counter, length, sum, &amount) ||
            !sum_add(form->sums.items[sum], &total[sum], amount))
            return NULL;
    return total;
}

// A variable that takes any length off the counter, from the sized item's shortest up.
static uint32_t any_size(Unsizing *unsizing, const Variable *sized) {
    Arena *arena = unsizing->budget->arena;
    BinaryForm *form = unsizing->form;
    uint32_t size = form_add_variable(arena, form);
    form_add_rewrite(arena, form, size, NONE, NONE)->effect =
        with_size(unsizing, form->no_effect, sized->sized_counter, sized->shortest);
    form_add_rewrite(arena, form, size, size, NONE)->effect =
        with_size(unsizing, form->no_effect, sized->sized_counter, 1);
    return size;
}

// Makes `head` derive `extra` and then a new variable, which it returns.
static uint32_t after_extra(Unsizing *unsizing, uint32_t head, uint32_t extra) {
    uint32_t rest = form_add_variable(unsizing->budget->arena, unsizing->form);
    form_add_rewrite(unsizing->budget->arena, unsizing->form, head, extra, rest);
    return rest;
}

static void copy_rewrite(Unsizing *unsizing, uint32_t number, uint32_t head, uint32_t nesting) {
    const uint8_t *depths = interned(&unsizing->nestings, nesting);
    Rewrite copy = unsizing->original->rewrites.items[number];
    copy.head = head;
    copy.left = copy_of(unsizing, copy.left, nesting);
    copy.right = copy_of(unsizing, copy.right, nesting);
    copy.origin = number;
    for (uint32_t counter = 0; counter < unsizing->counter_count; counter++)
        copy.effect = with_size(unsizing, copy.effect, counter + 1, depths[counter] * copy.length);
    PUSH(unsizing->budget->arena, unsizing->form->rewrites, copy);
}

static void define_copy(Unsizing *unsizing, uint32_t copy) {
    Key key = unsizing->copies.keys.items[copy];
    const Variable *variable = &unsizing->original->variables.items[key.a];
    uint32_t head = unsizing->variable_of_copy.items[copy], nesting = key.b;
    if (variable->is_scope)
        head = after_extra(unsizing, head, key.a);
    if (variable->sized_counter) {
        uint8_t *depths =
            arena_copy(unsizing->budget->arena, interned(&unsizing->nestings, nesting), unsizing->counter_count);
        if (++depths[variable->sized_counter - 1] > DEEPEST_EXACT)
            head = after_extra(unsizing, head, any_size(unsizing, variable));
        else
            nesting = intern(&unsizing->nestings, depths, unsizing->counter_count);
    }
    EACH_TARGET (number, unsizing->original->rewrites_of, key.a)
        if (budget_spend(unsizing->budget, 32 + unsizing->counter_count))
            copy_rewrite(unsizing, *number, head, nesting);
}

const BinaryForm *form_without_sizes(const BinaryForm *original, Budget *budget) {
    Arena *arena = budget->arena;
    BinaryForm *form = NEW(arena, BinaryForm);
    *form = form_like(arena, original);
    size_t counter_count = original->grammar->spec->counters.count;
    Unsizing unsizing = {original, form, budget, counter_count, .nestings.arena = arena, .copies.arena = arena};
    for (uint32_t variable = 0; variable < original->variables.count; variable++)
        if (original->variables.items[variable].is_scope)
            form_add_rewrite(arena, form, variable, NONE, NONE);
    uint32_t outside = intern(&unsizing.nestings, NEW_ARRAY(arena, uint8_t, counter_count), counter_count);
    form->start = copy_of(&unsizing, original->start, outside);
    for (uint32_t copy = 0; copy < unsizing.copies.keys.count && !budget->stopped; copy++)
        define_copy(&unsizing, copy);
    if (budget->stopped)
        return NULL;
    form_analyse(arena, form);
    return form;
}

void restore_sizes(const BinaryForm *unsized, Derivation *derivation) {
    size_t kept = 0;
    EACH (number, *derivation)
        if (unsized->rewrites.items[*number].origin != NONE)
            derivation->items[kept++] = unsized->rewrites.items[*number].origin;
    derivation->count = kept;
}
