// A machine as a state diagram. Moves between the same two states share an arrow.
// It runs from the top down, because from left to right Graphviz lets the labels of loops overlap.
#include "syntax/print.h"
#include "workbench/draw/draw.h"
#include "workbench/markup.h"
#include "workbench/search/keys.h"

void describe_bounds(Text *caption, const Spec *spec) {
    const Machine *machine = spec->machine;
    Conditions conditions = spec_conditions(caption->arena, spec);
    EACH (condition, conditions) {
        text_puts(caption, condition > conditions.items ? ", " : "at the end: ");
        print_condition(caption, spec, *condition);
    }
    text_puts(caption, conditions.count ? "\n" : "");
    print_machine_bounds(caption, machine);
    if (machine->pattern)
        text_printf(caption, "%%pattern %s\n", machine->pattern);
}

static void draw_arrows(Text *out, const Spec *spec) {
    Keys arrows = {.arena = out->arena};
    VEC(Text) labels = {0};
    EACH (move, spec->machine->moves) {
        uint32_t arrow;
        if (keys_add(&arrows, (Key){.a = move->from, move->to}, &arrow))
            PUSH(out->arena, labels, (Text){.arena = out->arena});
        if (arrow >= labels.count)
            continue;
        Text *label = &labels.items[arrow];
        text_puts(label, label->length ? "\n " : " ");
        size_t before = label->length;
        print_clauses(label, spec, move);
        text_puts(label, label->length == before ? "ε " : " ");
    }
    for (size_t i = 0; i < labels.count; i++) {
        text_printf(out, "    s%u -> s%u [label=", arrows.keys.items[i].a, arrows.keys.items[i].b);
        dot_string(out, text_string(&labels.items[i]));
        text_puts(out, "];\n");
    }
}

void draw_machine(Text *out, const Spec *spec) {
    const Machine *machine = spec->machine;
    Text caption = {.arena = out->arena};
    describe_bounds(&caption, spec);
    text_puts(out, "digraph machine {\n    graph [fontname=monospace, label=");
    dot_string(out, text_string(&caption));
    text_puts(out, "];\n    node [shape=circle, fontname=monospace];\n    edge [fontname=monospace];\n");
    text_printf(out, "    start [shape=point];\n    start -> s%u;\n", machine->start);
    for (size_t i = 0; i < machine->states.count; i++) {
        Text name = {.arena = out->arena};
        print_name(&name, machine->states.items[i].name);
        text_printf(out, "    s%zu [label=", i);
        dot_string(out, text_string(&name));
        text_puts(out, machine->states.items[i].accepts ? ", shape=doublecircle];\n" : "];\n");
    }
    draw_arrows(out, spec);
    text_puts(out, "}\n");
}
