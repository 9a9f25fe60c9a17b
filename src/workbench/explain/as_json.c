// An explanation as JSON, in the form that docs/workbench.md describes. Nodes are a flat list that refer to each other
// by index, so that no reader's limit on nesting is met.
#include "syntax/print.h"
#include "workbench/explain/explanation.h"
#include "workbench/markup.h"

#include <string.h>

static void string_member(Text *out, const char *before, const char *name, const char *text) {
    text_printf(out, "%s\"%s\": ", before, name);
    json_string(out, text, strlen(text));
}

static void amounts_member(Text *out, const char *before, const char *name, const Spec *spec, Amounts amounts) {
    text_printf(out, "%s\"%s\": {", before, name);
    EACH (amount, amounts) {
        const char *counter = spec->counters.items[amount->counter].name;
        text_puts(out, amount > amounts.items ? ", " : "");
        json_string(out, counter, strlen(counter));
        text_puts(out, ": ");
        print_wide(out, amount->value);
    }
    text_putc(out, '}');
}

// A byte stands as the code point of the same number.
static void text_member(Text *out, const Explanation *explanation, size_t start, size_t end) {
    Arena scratch = {0};
    Text text = {.arena = &scratch};
    Word word = word_part(explanation->input.word, start, end);
    bool has_tokens = explanation->spec->input == INPUT_TOKENS;
    if (has_tokens)
        encode_word(&text, explanation->spec, word);
    else
        EACH (symbol, word)
            text_put_utf8(&text, *symbol);
    text_puts(out, ", \"text\": ");
    json_string(out, text_string(&text), text.length - (has_tokens && word.count));
    arena_free(&scratch);
}

static void measures_member(Text *out, const Spec *spec, const Node *node) {
    EACH (measure, node->measures) {
        Arena scratch = {0};
        Text item = {.arena = &scratch};
        print_measured_item(&item, spec, measure);
        string_member(out, measure > node->measures.items ? ", {" : ", \"measures\": [{", "item", text_string(&item));
        arena_free(&scratch);
        text_printf(out, ", \"start\": %u, \"end\": %u", measure->start, measure->end);
        amounts_member(out, ", ", "effects", spec, (Amounts){&measure->added, 1, 1});
        text_putc(out, '}');
    }
    text_puts(out, node->measures.count ? "]" : "");
}

static void print_nodes(Text *out, const Explanation *explanation, const Tree *tree) {
    const Spec *spec = explanation->spec;
    for (uint32_t i = 0; i < tree->nodes.count; i++) {
        const Node *node = &tree->nodes.items[i];
        text_printf(out, "%s\n    {\"start\": %u, \"end\": %u", i ? "," : "", node->start, node->end);
        if (node->rule == NONE) {
            text_member(out, explanation, node->start, node->end);
        } else {
            string_member(out, ", ", "rule", spec->rules.items[node->rule].name);
            text_printf(out, ", \"alternative\": %u", node->alternative);
            amounts_member(out, ", ", "effects", spec, node->effects);
            if (node->totals.count)
                amounts_member(out, ", ", "totals", spec, node->totals);
            measures_member(out, spec, node);
            text_puts(out, ", \"children\": [");
            EACH_CHILD(child, tree, i)
            text_printf(out, "%s%u", child > i + 1 ? ", " : "", child);
            text_putc(out, ']');
        }
        text_putc(out, '}');
    }
}

static void print_moves(Text *out, const Explanation *explanation, const Run *run) {
    const Spec *spec = explanation->spec;
    const Machine *machine = spec->machine;
    Configuration configuration = configuration_at_start(out->arena, spec);
    EACH (number, run->moves) {
        const Move *move = &machine->moves.items[*number];
        size_t start = configuration.position;
        configuration_move(out->arena, &configuration, machine, move);
        text_printf(out, "%s\n    {\"move\": %u", number > run->moves.items ? "," : "", *number + 1);
        string_member(out, ", ", "from", machine->states.items[move->from].name);
        string_member(out, ", ", "to", machine->states.items[move->to].name);
        Arena scratch = {0};
        Text clauses = {.arena = &scratch};
        print_clauses(&clauses, spec, move);
        string_member(out, ", ", "clauses", text_string(&clauses));
        arena_free(&scratch);
        if (machine->head_reversals.count)
            text_printf(out, ", \"head\": %zu", configuration.position);
        else if (!machine->pattern)
            text_member(out, explanation, start, configuration.position);
        text_printf(out, ", \"height\": %zu", configuration.stack.count);
        amounts_member(out, ", ", "counters", spec, configuration.counters);
        text_putc(out, '}');
    }
}

static void evidence_member(Text *out, const char *name, const Explanation *explanation, Evidence evidence) {
    if (!evidence.tree && !evidence.run)
        return;
    text_printf(out, ",\n  \"%s\": {", name);
    amounts_member(out, "", "totals", explanation->spec, evidence.tree ? evidence.tree->totals : evidence.run->totals);
    text_printf(out, ", \"%s\": [", evidence.tree ? "nodes" : "moves");
    if (evidence.tree)
        print_nodes(out, explanation, evidence.tree);
    else
        print_moves(out, explanation, evidence.run);
    text_puts(out, "\n  ]}");
}

static void misses_member(Text *out, const Explanation *explanation) {
    EACH (miss, explanation->misses) {
        string_member(out, miss > explanation->misses.items ? ",\n    {" : ",\n  \"missed\": [\n    {", "condition",
                      miss->condition);
        amounts_member(out, ", ", "totals", explanation->spec, miss->totals);
        if (miss->node != NONE)
            text_printf(out, ", \"node\": %u", miss->node);
        text_putc(out, '}');
    }
    text_puts(out, explanation->misses.count ? "\n  ]" : "");
}

static void place_members(Text *out, const Explanation *explanation) {
    text_printf(out, ",\n  \"offset\": %zu, \"line\": %zu, \"column\": %zu,\n  \"expected\": [", explanation->offset,
                explanation->line, explanation->column);
    EACH (expected, explanation->expected) {
        text_puts(out, expected > explanation->expected.items ? ", " : "");
        json_string(out, *expected, strlen(*expected));
    }
    text_putc(out, ']');
}

void explanation_as_json(Text *out, const Explanation *explanation) {
    static const char *const truth[] = {[ANSWER_NO] = "false", [ANSWER_YES] = "true", [ANSWER_UNDECIDED] = "null"};
    string_member(out, "{\n  ", "verdict", verdict_name(explanation->verdict));
    if (explanation->verdict == ANSWER_YES)
        text_printf(out, ",\n  \"ambiguous\": %s", truth[explanation->is_ambiguous]);
    else
        string_member(out, ",\n  ", "reason", explanation->reason);
    if (explanation->has_place)
        place_members(out, explanation);
    misses_member(out, explanation);
    evidence_member(out, explanation->spec->machine ? "run" : "tree", explanation, explanation->first);
    evidence_member(out, "second", explanation, explanation->second);
    text_puts(out, "\n}\n");
}
