// A grammar's tree is the one that a recognizer's nodes make, and its reject is that of `zgc run`. A search through
// all derivations looks for a second tree or a nearest one, finds a machine's run, and stands in where the recognizer
// meets a limit.
#include "workbench/explain/explainer.h"

#include "base/limits.h"
#include "pipeline.h"
#include "words/words.h"
#include "workbench/explain/lexed.h"

#include <string.h>

enum { SHARE_FOR_EXTRAS = 8 }; // of the budget, for a search that only adds to a known verdict

const char *verdict_name(Answer verdict) {
    return verdict == ANSWER_YES ? "accept" : verdict == ANSWER_NO ? "reject" : "undecided";
}

void take_verdict(Explanation *explanation, recog_status status) {
    explanation->verdict = status == RECOG_ACCEPT ? ANSWER_YES : status == RECOG_REJECT ? ANSWER_NO : ANSWER_UNDECIDED;
    if (explanation->verdict == ANSWER_UNDECIDED)
        explanation->reason = status == RECOG_OUT_OF_MEMORY  ? "the recognizer is out of memory"
                              : status == RECOG_OUT_OF_STEPS ? "the recognizer is out of steps"
                                                             : "the recognizer has met a limit";
}

Evidence evidence_of(const Explainer *explainer, Derivation derivation) {
    const Spec *spec = explainer->explanation->spec;
    if (spec->machine)
        return (Evidence){.run = run_of(explainer->arena, spec, explainer->form, derivation)};
    return (Evidence){.tree = tree_of_derivation(explainer->form, derivation, explainer->budget)};
}

static bool has_views(const Explainer *explainer) {
    View view = explainer->form->grammar->spec->view;
    return view.flips || view.head_reversals.count;
}

static bool differs(Evidence first, Evidence other) {
    if (first.tree)
        return other.tree && !trees_are_equal(first.tree, other.tree);
    Indexes moves = first.run->moves;
    return moves.count != other.run->moves.count ||
           (moves.count && memcmp(moves.items, other.run->moves.items, moves.count * sizeof(uint32_t)) != 0);
}

// Two derivations may look the same, and then it is not known whether a third would not.
static void find_second(const Explainer *explainer, const Parse *parse) {
    Explanation *explanation = explainer->explanation;
    Evidence other = evidence_of(explainer, parse->derivation);
    if (!differs(explanation->first, other) && parse->has_second == ANSWER_YES)
        other = evidence_of(explainer, parse->second);
    bool is_alone = parse->has_second == ANSWER_NO && !has_views(explainer);
    explanation->is_ambiguous = differs(explanation->first, other) ? ANSWER_YES
                                : is_alone                         ? ANSWER_NO
                                                                   : ANSWER_UNDECIDED;
    if (explanation->is_ambiguous == ANSWER_YES)
        explanation->second = other;
}

static recog_status ask_recognizer(const Explainer *explainer, recog_result *result) {
    const Explanation *explanation = explainer->explanation;
    Job quiet = {.arena = explainer->arena};
    const Recognizer *recognizer = recognizer_build(&quiet, explanation->spec, RECOG_AUTO);
    recog_options options = {.memory_limit = explainer->budget->memory, .step_limit = LIMIT_WORKBENCH_STEPS};
    return !recognizer
               ? RECOG_TOO_LARGE
               : recognizer_run(recognizer, explanation->input.text, explanation->input.length, &options, result);
}

static Parse search(const Explainer *explainer, bool is_extra) {
    Budget *budget = explainer->budget;
    Word word = explainer->explanation->input.word;
    size_t memory = budget->memory;
    budget->steps /= is_extra ? SHARE_FOR_EXTRAS : 1;
    budget->memory /= is_extra ? SHARE_FOR_EXTRAS : 1;
    Parse parse = has_views(explainer) ? parse_views(explainer, word) : parse_word(explainer->form, word, true, budget);
    budget->memory = memory;
    return parse;
}

static void explain_tree(const Explainer *explainer, NodeTree found) {
    Explanation *explanation = explainer->explanation;
    explanation->verdict = ANSWER_YES;
    explanation->first.tree = found.tree;
    explanation->is_ambiguous = found.is_only_one ? ANSWER_NO : ANSWER_UNDECIDED;
    Parse parse = found.is_only_one ? (Parse){.outcome = PARSE_UNDECIDED} : search(explainer, true);
    if (parse.outcome == PARSE_ACCEPTED)
        find_second(explainer, &parse);
}

static void explain_without_nodes(const Explainer *explainer) {
    Explanation *explanation = explainer->explanation;
    recog_result result;
    recog_status status = ask_recognizer(explainer, &result);
    if (status != RECOG_ACCEPT && explanation->spec->machine && explanation->spec->machine->head_reversals.count) {
        take_verdict(explanation, status);
        return;
    }
    Parse parse = search(explainer, status == RECOG_REJECT);
    if (parse.outcome == PARSE_ACCEPTED)
        explanation->first = evidence_of(explainer, parse.derivation);
    if (explanation->first.tree || explanation->first.run) {
        explanation->verdict = ANSWER_YES;
        find_second(explainer, &parse);
    } else if (status == RECOG_REJECT && (!explanation->spec->machine || parse.outcome == PARSE_UNDECIDED)) {
        explain_as_run_does(explainer, &result, &parse);
    } else if (parse.outcome == PARSE_MISSES || parse.outcome == PARSE_STUCK) {
        explain_by_search(explainer, &parse);
    } else {
        explanation->verdict = ANSWER_UNDECIDED;
        explanation->reason = arena_printf(
            explainer->arena, "%s%s", status == RECOG_ACCEPT ? "it is accepted, but no derivation was found: " : "",
            explainer->budget->stopped);
    }
}

const Explanation *explain(Job *job, const Spec *spec, const char *text, size_t length, Budget *budget) {
    Arena *arena = budget->arena;
    if (spec->has_words && !(spec = spec_for_engines(job, spec, false)))
        return NULL;
    bool is_simulated = reason_to_simulate(spec);
    const BinaryForm *form = NULL;
    if (!is_simulated &&
        !(form = form_from_spec(job, spec->machine ? machine_with_tags(arena, spec) : spec, FIRST_MOVE_TAG)))
        return NULL;
    Explanation *explanation = NEW(arena, Explanation);
    Input input = spec->lexer ? input_of_tokens(job, spec, text, length) : input_decode(arena, spec, text, length);
    if (!input.offsets.count)
        return NULL;
    *explanation =
        (Explanation){spec, input, ANSWER_NO, .reason = spec->machine ? "no run accepts it" : "no tree fits it"};
    Explainer explainer = {arena, form, budget, explanation};
    if (input.offsets.items[input.word.count] < length) {
        set_place(&explainer, input.offsets.items[input.word.count], "the input is not UTF-8");
        return explanation;
    }
    if (is_simulated)
        return explain_by_closure(job, &explainer) ? explanation : NULL;
    NodeTree found = spec->machine ? (NodeTree){0} : tree_of_nodes(spec, input, budget);
    if (found.tree)
        explain_tree(&explainer, found);
    else
        explain_without_nodes(&explainer);
    if (spec->lexer)
        show_token_texts(arena, explanation);
    return explanation;
}
