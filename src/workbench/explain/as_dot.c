// An explanation for Graphviz: a tree with the input along its foot, or a run as a chain of states.
#include "syntax/print.h"
#include "workbench/explain/explanation.h"
#include "workbench/markup.h"

static void print_tree(Text *out, const Explanation *explanation, const Tree *tree, char prefix) {
    for (uint32_t i = 0; i < tree->nodes.count; i++) {
        const Node *node = &tree->nodes.items[i];
        Arena scratch = {0};
        Text label = {.arena = &scratch};
        if (node->rule == NONE)
            spell_excerpt(&label, explanation->spec, word_part(explanation->input.word, node->start, node->end));
        else
            print_node(&label, explanation->spec, node);
        text_printf(out, "    %c%u [label=", prefix, i);
        dot_string(out, text_string(&label));
        arena_free(&scratch);
        text_puts(out, node->rule == NONE ? ", style=\"rounded,filled\", fillcolor=\"#e3f4e1\"];\n"
                       : node->effects.count || node->measures.count ? ", style=filled, fillcolor=\"#fff3c4\"];\n"
                                                                     : "];\n");
        if (i)
            text_printf(out, "    %c%u -> %c%u [arrowhead=none];\n", prefix, node->parent, prefix, i);
    }
    text_puts(out, "    { rank=same;");
    for (uint32_t i = 0; i < tree->nodes.count; i++)
        if (tree->nodes.items[i].rule == NONE)
            text_printf(out, " %c%u;", prefix, i);
    text_puts(out, " }\n");
}

static void print_run(Text *out, const Spec *spec, const Run *run, char prefix) {
    const Machine *machine = spec->machine;
    for (size_t step = 0; step <= run->moves.count; step++) {
        const Move *move = step ? &machine->moves.items[run->moves.items[step - 1]] : NULL;
        Arena scratch = {0};
        Text state = {.arena = &scratch}, clauses = {.arena = &scratch};
        print_name(&state, machine->states.items[move ? move->to : machine->start].name);
        text_printf(out, "    %c%zu [shape=ellipse, label=", prefix, step);
        dot_string(out, text_string(&state));
        if (move) {
            text_putc(&clauses, ' ');
            print_clauses(&clauses, spec, move);
            text_printf(out, "];\n    %c%zu -> %c%zu [label=", prefix, step - 1, prefix, step);
            dot_string(out, text_string(&clauses));
        }
        text_puts(out, "];\n");
        arena_free(&scratch);
    }
}

static void print_evidence(Text *out, const Explanation *explanation, Evidence evidence, char prefix) {
    if (evidence.tree)
        print_tree(out, explanation, evidence.tree, prefix);
    if (evidence.run)
        print_run(out, explanation->spec, evidence.run, prefix);
}

void explanation_as_dot(Text *out, const Explanation *explanation) {
    Evidence first = explanation->first;
    Amounts totals = first.tree ? first.tree->totals : first.run ? first.run->totals : (Amounts){0};
    Text caption = {.arena = out->arena};
    text_puts(&caption, verdict_name(explanation->verdict));
    if (explanation->verdict != ANSWER_YES)
        text_printf(&caption, " (%s)", explanation->reason);
    text_puts(&caption, explanation->is_ambiguous == ANSWER_YES ? " (ambiguous)" : "");
    text_puts(&caption, totals.count ? "\ntotals: " : "");
    print_totals(&caption, explanation->spec, totals);
    text_puts(out,
              "digraph explanation {\n    graph [ordering=out, ranksep=0.3, labelloc=t, fontname=monospace, label=");
    dot_string(out, text_string(&caption));
    text_puts(out,
              "];\n    node [shape=box, width=0.3, height=0.3, fontname=monospace];\n    edge [fontname=monospace];\n");
    print_evidence(out, explanation, first, 'a');
    print_evidence(out, explanation, explanation->second, 'b');
    text_puts(out, "}\n");
}
