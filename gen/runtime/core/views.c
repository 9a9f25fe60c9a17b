/* The views of an input x. A two-way machine reads x # reverse(x) # x # ... for each odd count of sweeps that its
   bound allows. A flip machine reads s0 $ reverse(s1 $ reverse(s2 ...)) for each way to cut that into s0 s1 s2 ... */
#include "runtime/core/bounds.h"
#include "runtime/core/input.h"

ZG_INTERNAL uint64_t zg_longest_view(const zg_grammar *grammar, uint32_t symbol_count) {
    bool is_exact = true;
    uint64_t length = symbol_count;
    if (grammar->view.bound_length)
        length = zg_bounded_product(
            zg_bound_for(grammar->view.bound, grammar->view.bound_length, symbol_count, &is_exact) | 1, length + 1);
    return length > UINT32_MAX ? length : length + grammar->view.flips;
}

/* The cuts go through all ascending lists, and then there is one more of them. */
static bool next_cuts(const zg_view_tables *view, zg_input *input) {
    uint32_t moving = input->cut_count, place = 0;
    while (moving && input->cuts[moving - 1] == input->swept_length)
        moving--;
    if (moving)
        place = input->cuts[--moving] + 1;
    else if (input->cut_count++ == view->flips)
        return false;
    while (moving < input->cut_count)
        input->cuts[moving++] = place;
    return true;
}

static bool next_sweeps(zg_task *task, zg_input *input) {
    const zg_view_tables *view = &ZG_GRAMMAR(task)->view;
    bool is_exact = true;
    uint64_t sweeps = input->sweeps ? (uint64_t)input->sweeps + 2 : 1;
    uint64_t length = view->bound_length ? sweeps * ((uint64_t)input->symbol_count + 1) : input->symbol_count;
    if (sweeps > (zg_bound_for(view->bound, view->bound_length, input->symbol_count, &is_exact) | 1))
        return !is_exact && zg_stop(task, RECOG_TOO_LARGE, RECOG_REASON_OVERFLOW);
    if (length + view->flips >= UINT32_MAX)
        return zg_stop(task, RECOG_TOO_LARGE, RECOG_REASON_TOO_LONG);
    input->sweeps = (uint32_t)sweeps;
    input->swept_length = (uint32_t)length;
    input->cut_count = 0;
    return true;
}

ZG_INTERNAL bool zg_next_view(zg_task *task, zg_input *input) {
    if (!(input->sweeps && next_cuts(&ZG_GRAMMAR(task)->view, input)) && !next_sweeps(task, input))
        return false;
    input->is_direct = false;
    input->length = input->swept_length + input->cut_count;
    return zg_steps(task, 100);
}

ZG_INTERNAL uint32_t zg_view_class(zg_task *task, zg_input *input, uint32_t index) {
    const zg_grammar *grammar = ZG_GRAMMAR(task);
    uint32_t start = 0, length = input->length;
    zg_steps(task, 1);
    for (uint32_t i = 0; i < input->cut_count; i++) {
        uint32_t part = input->cuts[i] - start;
        if (index == part)
            return grammar->alphabet.flip;
        if (index < part)
            break;
        index = length - 1 - index;
        length -= part + 1;
        start += part;
    }
    index += start;
    if (grammar->view.bound_length) {
        uint32_t count = input->symbol_count, sweep = index / (count + 1), place = index % (count + 1);
        if (place == count)
            return grammar->alphabet.sweep_end;
        index = sweep % 2 ? count - 1 - place : place;
    }
    return zg_input_class(task, input, index);
}
