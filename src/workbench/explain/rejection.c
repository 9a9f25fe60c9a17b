// Why an input is rejected. The recognizer says what is to blame, and a search adds what it can: the nearest tree, or
// the expected terminals as the spec has them.
#include "workbench/explain/explainer.h"

#include "syntax/print.h"

#include <string.h>

enum { MOST_LISTED = 16 };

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

void set_place(const Explainer *explainer, size_t offset, const char *problem) {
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

// The recognizer's list is for people: quoted symbols and ranges of them, with commas or an "or" between.
static void split_expected(const Explainer *explainer, const char *list) {
    while (*list) {
        const char *end = list;
        for (bool is_quoted = false; *end && (is_quoted || (*end != ',' && strncmp(end, " or ", 4) != 0)); end++) {
            is_quoted ^= *end == '\'';
            end += *end == '\\' && end[1];
        }
        PUSH(explainer->arena, explainer->explanation->expected,
             arena_copy(explainer->arena, list, (size_t)(end - list)));
        list = !*end ? end : *end == ',' ? end + 2 : end + 4;
    }
}

static void explain_stuck(const Explainer *explainer, size_t position) {
    Explanation *explanation = explainer->explanation;
    Input input = explanation->input;
    Text problem = {.arena = explainer->arena};
    size_t count = explanation->expected.count;
    text_puts(&problem, count ? "expected " : "no accepted input goes on from here");
    for (size_t i = 0; i < count && i < MOST_LISTED; i++)
        text_printf(&problem, "%s%s", !i ? "" : i + 1 < count ? ", " : " or ", explanation->expected.items[i]);
    if (count > MOST_LISTED)
        text_printf(&problem, " or %zu more", count - MOST_LISTED);
    uint32_t found = position < input.word.count ? input.word.items[position] : NONE;
    text_printf(&problem, ", found %s",
                position == input.word.count ? "the end of the input"
                : found == NONE ? (explanation->spec->lexer ? "text that is no token" : "a word that is no token")
                                : spell_set(explainer, symbol_range(explainer->arena, found, found)));
    set_place(explainer, input.offsets.items[position], text_string(&problem));
}

void explain_by_search(const Explainer *explainer, const Parse *parse) {
    if (parse->outcome == PARSE_MISSES) {
        explain_misses(explainer, parse);
    } else if (parse->outcome == PARSE_STUCK && !explainer->form->grammar->spec->view.flips) {
        list_expected(explainer, parse);
        explain_stuck(explainer, parse->position);
    }
}

// The recognizer's text goes on to name the scope.
static const Miss *miss_of(const Explanation *explanation, const char *condition) {
    EACH (miss, explanation->misses) {
        size_t length = strlen(miss->condition);
        const Node *node = miss->node == NONE ? NULL : &explanation->first.tree->nodes.items[miss->node];
        if (!strncmp(condition, miss->condition, length) &&
            (node ? !strncmp(condition + length, " in ", 4) &&
                        !strcmp(condition + length + 4, explanation->spec->rules.items[node->rule].name)
                  : !condition[length]))
            return miss;
    }
    return NULL;
}

static const char *condition_missed(Arena *arena, const recog_result *result) {
    Text text = {.arena = arena};
    text_printf(&text, "the counters miss %s", result->condition ? result->condition : "their conditions");
    if (result->has_value)
        text_printf(&text, ", whose left side comes to %lld", (long long)result->value);
    if (result->has_scope_start)
        text_printf(&text, ", in the one that began at byte %zu", result->scope_start);
    return text_string(&text);
}

void explain_as_run_does(const Explainer *explainer, const recog_result *result, const Parse *parse) {
    Explanation *explanation = explainer->explanation;
    bool blames_counter = result->reason == RECOG_REASON_CONDITION;
    bool has_place = result->has_position;
    if (!has_place && !result->condition) {
        explain_by_search(explainer, parse);
        return;
    }
    if (parse->outcome == PARSE_MISSES && (blames_counter || result->condition))
        explain_misses(explainer, parse);
    const Miss *miss = result->condition ? miss_of(explanation, result->condition) : explanation->misses.items;
    if (!miss) {
        explanation->misses.count = 0;
        explanation->first = (Evidence){0};
    }
    size_t position = 0;
    while (explanation->input.offsets.items[position] < result->position)
        position++;
    if (!explanation->spec->counters.count && !explanation->spec->lexer && parse->outcome == PARSE_STUCK &&
        parse->position == position)
        list_expected(explainer, parse);
    else
        split_expected(explainer, result->expected);
    if (!blames_counter) {
        explain_stuck(explainer, position);
        return;
    }
    explanation->reason = condition_missed(explainer->arena, result);
    if (has_place)
        set_place(explainer, result->position, explanation->reason);
    if (miss)
        explanation->reason =
            arena_printf(explainer->arena, "the rules fit, but the counters miss %s", miss->condition);
}
