// A grammar as one SVG: for each rule its name, its notes and its diagram.
#include "syntax/print.h"
#include "workbench/draw/draw.h"
#include "workbench/draw/railroad.h"

#include <string.h>

static void describe_conditions(Text *notes, const Spec *grammar, Conditions conditions, uint32_t scope) {
    EACH (condition, conditions) {
        uint32_t own = condition->sum.count ? grammar->counters.items[condition->sum.items[0].counter].scope : NONE;
        if (own != scope)
            continue;
        text_puts(notes, scope == NONE ? "at the end of the input: " : "at the end of each: ");
        print_condition(notes, grammar, *condition);
        text_putc(notes, '\n');
    }
}

void describe_rule(Text *notes, const Spec *grammar, Conditions conditions, uint32_t rule) {
    if (rule == grammar->start)
        describe_conditions(notes, grammar, conditions, NONE);
    describe_conditions(notes, grammar, conditions, rule);
    if (rule + 1 == grammar->skip)
        text_puts(notes, "skipped between tokens\n");
    else if (rule + 1 == grammar->word)
        text_puts(notes, "a whole word, and no keyword\n");
    else if (grammar->rules.items[rule].is_lexical)
        text_puts(notes, "lexical\n");
}

static void add_rule(Sheet *sheet, Conditions conditions, uint32_t rule) {
    Arena scratch = {0};
    Text name = {.arena = &scratch}, notes = {.arena = &scratch};
    print_name(&name, sheet->spec->rules.items[rule].name);
    sheet_add_line(sheet, "rule", text_string(&name));
    describe_rule(&notes, sheet->spec, conditions, rule);
    for (const char *line = text_string(&notes); *line; line += strcspn(line, "\n") + 1)
        sheet_add_line(sheet, "note", arena_copy(&scratch, line, strcspn(line, "\n")));
    sheet_add_diagram(sheet, rule);
    arena_free(&scratch);
}

long draw_picture(Text *out, const Spec *grammar, Indexes rules) {
    Sheet sheet = {grammar, .body.arena = out->arena, .height = SHEET_MARGIN / 2};
    Conditions conditions = spec_conditions(out->arena, grammar);
    EACH (rule, rules)
        add_rule(&sheet, conditions, *rule);
    long width = sheet.width + 2L * SHEET_MARGIN, height = sheet.height + SHEET_MARGIN / 2;
    text_printf(out,
                "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%ld\" height=\"%ld\" viewBox=\"0 0 %ld %ld\" "
                "xml:space=\"preserve\">\n<style>\n%s</style>\n"
                "<rect class=\"page\" width=\"100%%\" height=\"100%%\"/>\n",
                width, height, width, height, railroad_style);
    text_append(out, sheet.body.data, sheet.body.length);
    text_puts(out, "</svg>\n");
    return height;
}
