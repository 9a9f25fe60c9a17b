#include "workbench/explain/explanation.h"

#include "base/limits.h"
#include "pipeline.h"
#include "syntax/print.h"
#include "workbench/explain/parse.h"

#include <string.h>

enum { MOST_LISTED = 16 };

typedef struct {
    Arena *arena;
    const BinaryForm *form;
    Budget *budget;
    Explanation *explanation;
    bool has_asked; // the recognizer, which gave these two
    recog_status status;
    recog_result result;
} Explainer;

const char *verdict_name(Answer verdict) {
    return verdict == ANSWER_YES ? "accept" : verdict == ANSWER_NO ? "reject" : "undecided";
}

static Evidence evidence_of(const Explainer *explainer, Derivation derivation) {
    const Spec *spec = explainer->explanation->spec;
    if (spec->machine)
        return (Evidence){.run = run_of(explainer->arena, spec, explainer->form, derivation)};
    return (Evidence){.tree = tree_of(explainer->form, derivation, explainer->budget)};
}

static void explain_accepted(const Explainer *explainer, const Parse *parse) {
    Explanation *explanation = explainer->explanation;
    Evidence first = explanation->first = evidence_of(explainer, parse->derivation);
    explanation->verdict = first.tree || first.run ? ANSWER_YES : ANSWER_UNDECIDED;
    explanation->is_ambiguous = parse->has_second;
    if (parse->has_second == ANSWER_YES)
        explanation->second = evidence_of(explainer, parse->second);
    const Run *run = explanation->second.run;
    if (first.tree && explanation->second.tree && trees_are_equal(first.tree, explanation->second.tree))
        explanation->second.tree = NULL;
    if (first.run && run && run->moves.count == first.run->moves.count &&
        (!run->moves.count || !memcmp(run->moves.items, first.run->moves.items, run->moves.count * sizeof(uint32_t)))) {
        explanation->second.run = NULL; // two derivations of one run
        explanation->is_ambiguous = ANSWER_UNDECIDED;
    }
    if (explainer->form->grammar->spec->view.flips && explanation->is_ambiguous == ANSWER_NO)
        explanation->is_ambiguous = ANSWER_UNDECIDED; // the later views were not tried
}

static void add_misses(const Explainer *explainer, Conditions conditions, uint32_t node, Amounts totals) {
    EACH (condition, conditions)
        if (amounts_miss(totals, condition)) {
            Text text = {.arena = explainer->arena};
            print_condition(&text, explainer->explanation->spec, *condition);
            PUSH(explainer->arena, explainer->explanation->misses, (Miss){node, totals, text_string(&text)});
        }
}

static void explain_misses(const Explainer *explainer, const Parse *parse) {
    Explanation *explanation = explainer->explanation;
    Conditions conditions = spec_conditions(explainer->arena, explanation->spec);
    Evidence nearest = evidence_of(explainer, parse->derivation);
    for (uint32_t node = 0; nearest.tree && node < nearest.tree->nodes.count; node++)
        if (nearest.tree->nodes.items[node].totals.count)
            add_misses(explainer, conditions, node, nearest.tree->nodes.items[node].totals);
    if (nearest.tree || nearest.run)
        add_misses(explainer, conditions, NONE, nearest.tree ? nearest.tree->totals : nearest.run->totals);
    if (explanation->misses.count) {
        explanation->first = nearest;
        explanation->reason = arena_printf(explainer->arena, "the %s fit, but the counters miss %s",
                                           nearest.run ? "moves" : "rules", explanation->misses.items[0].condition);
    } else { // the lowered machine's own counters failed
        explanation->reason = "no run keeps to the tests and the bounds on the counters and the stack";
    }
}

static void set_place(const Explainer *explainer, size_t offset, const char *problem) {
    Explanation *explanation = explainer->explanation;
    explanation->has_place = true;
    explanation->offset = offset;
    explanation->line = explanation->column = 1;
    for (const char *at = explanation->input.text; at < explanation->input.text + offset; at++) {
        explanation->line += *at == '\n';
        bool is_symbol = explanation->spec->input == INPUT_BYTES || (*at & 0xC0) != 0x80;
        explanation->column = *at == '\n' ? 1 : explanation->column + is_symbol;
    }
    explanation->reason =
        arena_printf(explainer->arena, "line %zu, column %zu: %s", explanation->line, explanation->column, problem);
}

static const char *spell_set(const Explainer *explainer, SymbolSet set) {
    Text text = {.arena = explainer->arena};
    print_terminal(&text, explainer->explanation->spec, (Terminal){&set, 1, 1});
    return text_string(&text);
}

// Many terminals are shown as one class.
static void list_expected(const Explainer *explainer, const Parse *parse) {
    Explanation *explanation = explainer->explanation;
    SymbolSet all = {0};
    EACH (terminal, parse->expected)
        EACH (range, explainer->form->terminals.items[*terminal])
            PUSH(explainer->arena, all, *range);
    symbol_set_normalize(&all);
    if (parse->expected.count > MOST_LISTED / 2 && explanation->spec->input != INPUT_TOKENS)
        PUSH(explainer->arena, explanation->expected, spell_set(explainer, all));
    else
        EACH (terminal, parse->expected)
            PUSH(explainer->arena, explanation->expected,
                 spell_set(explainer, explainer->form->terminals.items[*terminal]));
    if (parse->could_end)
        PUSH(explainer->arena, explanation->expected, "the end of the input");
}

static void explain_stuck(const Explainer *explainer, const Parse *parse) {
    Explanation *explanation = explainer->explanation;
    Input input = explanation->input;
    Text problem = {.arena = explainer->arena};
    list_expected(explainer, parse);
    size_t count = explanation->expected.count;
    text_puts(&problem, count ? "expected " : "no accepted input goes on from here");
    for (size_t i = 0; i < count && i < MOST_LISTED; i++)
        text_printf(&problem, "%s%s", !i ? "" : i + 1 < count ? ", " : " or ", explanation->expected.items[i]);
    if (count > MOST_LISTED)
        text_printf(&problem, " or %zu more", count - MOST_LISTED);
    uint32_t found = parse->position < input.word.count ? input.word.items[parse->position] : NONE;
    text_printf(&problem, ", found %s",
                parse->position == input.word.count ? "the end of the input"
                : found == NONE                     ? "a word that is no token"
                                : spell_set(explainer, symbol_range(explainer->arena, found, found)));
    set_place(explainer, input.offsets.items[parse->position], text_string(&problem));
}

static void ask_recognizer(Explainer *explainer) {
    if (explainer->has_asked)
        return;
    const Explanation *explanation = explainer->explanation;
    Job quiet = {.arena = explainer->arena};
    const Recognizer *recognizer = recognizer_build(&quiet, explanation->spec, RECOG_AUTO);
    recog_options options = {.memory_limit = explainer->budget->memory, .step_limit = LIMIT_WORKBENCH_STEPS};
    explainer->has_asked = true;
    explainer->status = !recognizer ? RECOG_TOO_LARGE
                                    : recognizer_run(recognizer, explanation->input.text, explanation->input.length,
                                                     &options, &explainer->result);
}

// The recognizer may still know the verdict, and then a reject is reported in its words.
static void explain_undecided(Explainer *explainer) {
    Explanation *explanation = explainer->explanation;
    ask_recognizer(explainer);
    recog_status status = explainer->status;
    recog_result result = explainer->result;
    explanation->verdict = status == RECOG_REJECT ? ANSWER_NO : ANSWER_UNDECIDED;
    if (status != RECOG_REJECT)
        explanation->reason = arena_printf(
            explainer->arena, "%s%s", status == RECOG_ACCEPT ? "it is accepted, but no derivation was found: " : "",
            explainer->budget->stopped);
    else if (result.reason == RECOG_REASON_UNEXPECTED)
        set_place(explainer, result.position, arena_printf(explainer->arena, "expected %s", result.expected));
    else if (result.condition)
        explanation->reason = arena_printf(explainer->arena, "the counters miss %s", result.condition);
}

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

// Tries each view of a flip machine's input.
static Parse parse_views(const Explainer *explainer, Word word, uint32_t flips) {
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

const Explanation *explain(Job *job, const Spec *spec, const char *text, size_t length, Budget *budget) {
    Arena *arena = budget->arena;
    const BinaryForm *form = form_from_spec(job, spec->machine ? machine_with_tags(arena, spec) : spec, FIRST_MOVE_TAG);
    if (!form)
        return NULL;
    Explanation *explanation = NEW(arena, Explanation);
    Input input = input_decode(arena, spec, text, length);
    *explanation =
        (Explanation){spec, input, ANSWER_NO, .reason = spec->machine ? "no run accepts it" : "no tree fits it"};
    Explainer explainer = {arena, form, budget, .explanation = explanation};
    if (input.offsets.items[input.word.count] < length) {
        set_place(&explainer, input.offsets.items[input.word.count], "the input is not UTF-8");
        return explanation;
    }
    // Ruling out the turns of many pumps can take long, and is only worth a little once the verdict is known.
    if (form->pumps.count >= MANY_PUMPS)
        ask_recognizer(&explainer);
    if (explainer.has_asked && explainer.status == RECOG_REJECT)
        budget->steps /= 8;
    uint32_t flips = form->grammar->spec->view.flips;
    Parse parse = flips ? parse_views(&explainer, input.word, flips) : parse_word(form, input.word, true, budget);
    if (parse.outcome == PARSE_ACCEPTED)
        explain_accepted(&explainer, &parse);
    else if (parse.outcome == PARSE_MISSES)
        explain_misses(&explainer, &parse);
    else if (parse.outcome == PARSE_STUCK && !flips)
        explain_stuck(&explainer, &parse);
    if (parse.outcome == PARSE_UNDECIDED || explanation->verdict == ANSWER_UNDECIDED)
        explain_undecided(&explainer);
    return explanation;
}
