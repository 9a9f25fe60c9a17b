// The views of an input, as syntax/spec.h defines them.
#include "workbench/explain/explainer.h"

// The next way to put `count` cuts, in order, into a word.
static bool next_cuts(size_t *cuts, size_t count, size_t length) {
    size_t moved = count;
    while (moved && cuts[moved - 1] == length)
        moved--;
    if (!moved)
        return false;
    cuts[moved - 1]++;
    for (size_t i = moved; i < count; i++)
        cuts[i] = cuts[moved - 1];
    return true;
}

static Parse parse_flipped(const Explainer *explainer, Word word, uint32_t flips) {
    Word view = {NEW_ARRAY(explainer->arena, uint32_t, word.count + flips), 0, 0};
    for (uint32_t count = 0; count <= flips; count++) {
        size_t *cuts = NEW_ARRAY(explainer->arena, size_t, count);
        do {
            for (view.count = 0; view.count < word.count; view.count++)
                view.items[view.count] = word.items[view.count];
            for (size_t i = count; i--;) {
                view.items[view.count++] = SYMBOL_FLIP;
                indexes_reverse(view, cuts[i]);
            }
            budget_spend(explainer->budget, view.count + explainer->form->rewrites.count);
            Parse parse = parse_word(explainer->form, view, false, explainer->budget);
            if (parse.outcome == PARSE_ACCEPTED || parse.outcome == PARSE_UNDECIDED)
                return parse;
        } while (next_cuts(cuts, count, word.count));
    }
    return (Parse){.outcome = PARSE_STUCK};
}

Parse parse_views(const Explainer *explainer, Word word) {
    View view = explainer->form->grammar->spec->view;
    if (!view.head_reversals.count)
        return parse_flipped(explainer, word, view.flips);
    Word swept = {0};
    for (size_t sweeps = 1;; sweeps++) {
        size_t start = swept.count;
        EACH (symbol, word)
            PUSH(explainer->arena, swept, *symbol);
        if (sweeps % 2 == 0)
            indexes_reverse(swept, start);
        PUSH(explainer->arena, swept, SYMBOL_SWEEP_END);
        Parse parse = sweeps % 2 ? parse_flipped(explainer, swept, view.flips) : (Parse){.outcome = PARSE_STUCK};
        if (parse.outcome != PARSE_STUCK)
            return parse;
    }
}
