// Railroad diagrams of rules, one below the other, as elements of SVG.
#pragma once

#include "base/text.h"
#include "syntax/spec.h"

enum { SHEET_MARGIN = 16 };

typedef struct {
    const Spec *spec;
    const char *const *links; // by rule: the id that its name leads to, or null. It may be null itself.
    Text body;
    long width, height; // so far; the width is without the margins
} Sheet;

void sheet_add_line(Sheet *sheet, const char *style, const char *text);
void sheet_add_diagram(Sheet *sheet, uint32_t rule);

extern const char railroad_style[]; // CSS
