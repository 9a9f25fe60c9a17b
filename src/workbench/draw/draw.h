// Pictures of a spec. Those of a grammar show the given rules, in that order.
#pragma once

#include "base/text.h"
#include "syntax/machine.h"

long draw_picture(Text *out, const Spec *grammar, Indexes rules);      // picture.c: SVG; gives its height
void draw_machine(Text *out, const Spec *spec);                        // state_diagram.c: Graphviz dot
void draw_grammar_page(Text *out, const Spec *grammar, Indexes rules); // web_page.c: HTML
void draw_machine_page(Text *out, const Spec *spec);

// What a picture and a page both say in words, a line for each fact.
void describe_rule(Text *notes, const Spec *grammar, Conditions conditions, uint32_t rule);
void describe_bounds(Text *caption, const Spec *spec);
