/* The views of an input x. A two-way machine reads x # reverse(x) # x # ... for each odd count of sweeps that its
   bound allows. A flip machine reads s0 $ reverse(s1 $ reverse(s2 ...)) for each way to cut that into s0 s1 s2 ... */
#include "runtime/core/input.h"

/* Sums and products stick at this value. */
#define ZG_VAST UINT64_MAX

static uint64_t bounded_product(uint64_t a, uint64_t b) {
    return b && a > ZG_VAST / b ? ZG_VAST : a * b;
}

static uint64_t bounded_power(uint64_t base, uint64_t exponent) {
    uint64_t power = 1;
    for (; exponent; exponent /= 2, base = bounded_product(base, base))
        if (exponent % 2)
            power = bounded_product(power, base);
    return power;
}

/* Of a vast number, only a lower bound on the root is known. */
static uint64_t bounded_root(uint64_t number, bool *is_exact) {
    uint64_t root = 0;
    for (uint64_t bit = UINT64_C(1) << 31; bit; bit /= 2)
        if ((root + bit) * (root + bit) <= number)
            root += bit;
    *is_exact &= number != ZG_VAST;
    return root;
}

/* Where it is not exact, the true bound is at least this. */
static uint64_t most_reversals(const zg_view_tables *view, uint32_t length, bool *is_exact) {
    uint64_t stack[ZG_BOUND_STACK + 1] = {0}, *top = stack;
    for (uint32_t i = 0; i < view->bound_length; i++) {
        int64_t operation = view->bound[i].operation;
        if (operation == ZG_NUMBER || operation == ZG_LENGTH) {
            *++top = operation == ZG_LENGTH ? length : (uint64_t)view->bound[i].number;
        } else if (operation == ZG_SQRT) {
            *top = bounded_root(*top, is_exact);
        } else if (top > stack && operation == ZG_LEAST) {
            uint64_t cap = *top--;
            *is_exact |= cap <= *top && cap != ZG_VAST;
            *top = cap < *top ? cap : *top;
        } else if (top > stack) {
            uint64_t b = *top--, a = *top;
            *top = operation == ZG_POWER      ? bounded_power(a, b)
                   : operation == ZG_MULTIPLY ? bounded_product(a, b)
                   : a > ZG_VAST - b          ? ZG_VAST
                                              : a + b;
        }
    }
    return *top;
}

ZG_INTERNAL uint64_t zg_longest_view(const zg_grammar *grammar, uint32_t symbol_count) {
    bool is_exact = true;
    uint64_t length = symbol_count;
    if (grammar->view.bound_length)
        length = bounded_product(most_reversals(&grammar->view, symbol_count, &is_exact) | 1, length + 1);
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
    if (sweeps > (most_reversals(view, input->symbol_count, &is_exact) | 1))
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
