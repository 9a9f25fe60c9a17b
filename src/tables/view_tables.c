// The bounds of a two-way or flip machine.
#include "tables/tables.h"

const zg_bound_step *add_bound(Recognizer *recognizer, const char *comment, Bound bound) {
    VEC(zg_bound_step) steps = {0};
    EACH (step, bound)
        PUSH(recognizer->arena, steps, (zg_bound_step){runtime_operation(step->op), (int64_t)step->number});
    return add_table(recognizer,
                     STRUCT_TABLE(zg_bound_step, int64_t, "bound",
                                  arena_printf(recognizer->arena, "the bound %s", comment), steps.items, steps.count));
}

void build_view_tables(Recognizer *recognizer) {
    View view = recognizer->spec->view;
    if (view.flips || view.head_reversals.count)
        recognizer->grammar.view =
            (zg_view_tables){view.flips, (uint32_t)view.head_reversals.count,
                             add_bound(recognizer, "on the head's reversals", view.head_reversals)};
}
