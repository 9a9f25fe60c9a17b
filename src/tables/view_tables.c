// The bounds of a two-way or flip machine.
#include "tables/tables.h"

void build_view_tables(Recognizer *recognizer) {
    static const int64_t operations[] = {
        [BOUND_NUMBER] = ZG_NUMBER, [BOUND_LENGTH] = ZG_LENGTH, [BOUND_ADD] = ZG_ADD,    [BOUND_MULTIPLY] = ZG_MULTIPLY,
        [BOUND_POWER] = ZG_POWER,   [BOUND_SQRT] = ZG_SQRT,     [BOUND_LEAST] = ZG_LEAST};
    View view = recognizer->spec->view;
    if (!view.flips && !view.head_reversals.count)
        return;
    VEC(zg_bound_step) steps = {0};
    EACH (step, view.head_reversals)
        PUSH(recognizer->arena, steps, (zg_bound_step){operations[step->op], (int64_t)step->number});
    Table bound =
        STRUCT_TABLE(zg_bound_step, int64_t, "bound", "the bound on the head's reversals", steps.items, steps.count);
    recognizer->grammar.view = (zg_view_tables){view.flips, (uint32_t)steps.count, add_table(recognizer, bound)};
}
