// Pictures of a spec.
#pragma once

#include "base/text.h"
#include "syntax/machine.h"

void draw_railroad(Text *out, const Spec *grammar); // railroad.c: SVG
void draw_machine(Text *out, const Spec *spec);     // state_diagram.c: Graphviz dot
