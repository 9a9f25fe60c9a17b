#include "workbench/cover/solved.h"

#include "workbench/sample/emptiness.h"
#include "workbench/search/length_table.h"

#include <string.h>

enum { SPREAD = 8, STEPS_PER_REWRITE = 16 };

static const int64_t *widened(const BinaryForm *original, const BinaryForm *form, const int64_t *effect, int64_t last,
                              Arena *arena) {
    if (!effect)
        return NULL;
    if (effect == original->no_effect && !last)
        return form->no_effect;
    int64_t *wide = NEW_ARRAY(arena, int64_t, form->sums.count);
    memcpy(wide, effect, original->sums.count * sizeof *wide);
    wide[original->sums.count] = last;
    return wide;
}

// Each rewrite gets a twin, and the twins must be used an odd number of times: a remainder keeps the tables small.
static BinaryForm form_through(Arena *arena, const BinaryForm *original, Indexes rewrites) {
    BinaryForm form = form_like(arena, original);
    form.sums.capacity = form.sums.count; // so that pushing copies them
    form.goals.capacity = form.goals.count;
    PUSH(arena, form.goals, (Goal){(uint32_t)form.sums.count, {1, 1}, false});
    PUSH(arena, form.sums, (Sum){NONE, 2});
    form.no_effect = NEW_ARRAY(arena, int64_t, form.sums.count);
    size_t counters = original->grammar->spec->counters.count;
    form.countdowns = NEW_ARRAY(arena, const int64_t *, counters);
    for (size_t counter = 0; counter < counters; counter++)
        form.countdowns[counter] = widened(original, &form, original->countdowns[counter], 0, arena);
    for (size_t i = 0; i < original->rewrites.count + rewrites.count; i++) {
        bool is_twin = i >= original->rewrites.count;
        Rewrite rewrite = original->rewrites.items[is_twin ? rewrites.items[i - original->rewrites.count] : i];
        rewrite.effect = widened(original, &form, rewrite.effect, is_twin, arena);
        PUSH(arena, form.rewrites, rewrite);
    }
    form.has_marks = original->has_marks;
    form_analyse(arena, &form);
    return form;
}

static void draw_more(const BinaryForm *form, uint64_t shortest, uint64_t more, uint64_t *random, Budget *budget,
                      Shapes *shapes) {
    Arena scratch = {0};
    Budget attempt = budget_lend(budget, 2, &scratch);
    LengthTable *table = length_table_new(form, shortest, shortest + SPREAD, true, &attempt);
    for (uint64_t i = 0; table && i < more && budget_spend(&attempt, 1); i++) {
        Derivation derivation = {0};
        Shape shape = {0};
        if (length_table_draw(table, shortest + i % (SPREAD + 1), random, &scratch, &derivation) != ANSWER_YES)
            continue;
        shape_append(budget->arena, &shape, form, derivation);
        PUSH(budget->arena, *shapes, shape);
    }
    budget_settle(budget, &attempt);
}

Answer solve_through(const BinaryForm *form, Indexes rewrites, uint64_t more, uint64_t *random, Budget *budget,
                     Shapes *shapes) {
    if (!budget_spend(budget, STEPS_PER_REWRITE * form->rewrites.count))
        return ANSWER_UNDECIDED;
    BinaryForm through = form_through(budget->arena, form, rewrites);
    Shape witness = {0};
    Answer answer = find_shape(&through, budget, budget->arena, &witness);
    if (answer != ANSWER_YES)
        return answer;
    PUSH(budget->arena, *shapes, witness);
    uint64_t length = 0;
    EACH (terminal, witness)
        length += form->terminals.items[*terminal].items[0].first < SYMBOL_FLIP;
    if (more)
        draw_more(&through, length, more, random, budget, shapes);
    return answer;
}
