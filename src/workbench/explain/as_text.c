// An explanation for a terminal. Its first word is the verdict.
#include "syntax/print.h"
#include "workbench/explain/explanation.h"
#include "workbench/explain/tree_text.h"
#include "workbench/markup.h"

enum { STACK_SHOWN = 8, CONTEXT_BYTES = 36, MISSES_SHOWN = 10 };
enum { CELL_STATE, CELL_CLAUSES, CELL_READ, CELL_STACK, CELL_COUNTERS, CELL_COUNT };

typedef struct {
    const char *cells[CELL_COUNT];
} Row;

static void print_head(Text *out, const Explanation *explanation, size_t position) {
    Word word = explanation->input.word;
    if (!position || position > word.count) {
        text_puts(out, !position ? "%begin" : position == word.count + 1 ? "%end" : "past %end");
        return;
    }
    text_printf(out, "%zu: ", position);
    spell_word(out, explanation->spec, word_part(word, position - 1, position));
}

static Row row_of(Arena *arena, const Explanation *explanation, const Move *move, const Configuration *after) {
    const Spec *spec = explanation->spec;
    Text cells[CELL_COUNT];
    for (size_t i = 0; i < CELL_COUNT; i++)
        cells[i] = (Text){.arena = arena};
    if (move) {
        print_name(&cells[CELL_STATE], spec->machine->states.items[move->from].name);
        text_puts(&cells[CELL_STATE], " -> ");
        print_clauses(&cells[CELL_CLAUSES], spec, move);
    }
    print_name(&cells[CELL_STATE], spec->machine->states.items[after->state].name);
    if (spec->machine->head_reversals.count)
        print_head(&cells[CELL_READ], explanation, after->position);
    else if (move && !spec->machine->pattern)
        spell_excerpt(&cells[CELL_READ], spec,
                      word_part(explanation->input.word, after->position - move->reads.count, after->position));
    for (size_t i = 0; i < after->stack.count && i < STACK_SHOWN; i++) {
        text_puts(&cells[CELL_STACK], i ? " " : "");
        print_name(&cells[CELL_STACK],
                   spec->machine->stack_symbols.items[after->stack.items[after->stack.count - 1 - i]]);
    }
    if (after->stack.count > STACK_SHOWN)
        text_printf(&cells[CELL_STACK], " … %zu more", after->stack.count - STACK_SHOWN);
    print_totals(&cells[CELL_COUNTERS], spec, after->counters);
    Row row;
    for (size_t i = 0; i < CELL_COUNT; i++)
        row.cells[i] = text_string(&cells[i]);
    return row;
}

// A column that is empty throughout has no width.
static void print_row(Text *out, Row row, const size_t *widths) {
    size_t gap = 0;
    for (size_t i = 0; i < CELL_COUNT; i++) {
        if (!widths[i])
            continue;
        if (*row.cells[i]) {
            text_printf(out, "%*s%s", (int)gap, "", row.cells[i]);
            gap = 0;
        }
        gap += widths[i] - display_width(row.cells[i]) + 3;
    }
    text_putc(out, '\n');
}

// Measures the table on a first pass, and prints it on a second.
static void run_as_text(Text *out, const Explanation *explanation, const Run *run) {
    const Row heading = {{"state", "move", explanation->spec->machine->head_reversals.count ? "head" : "reads",
                          "stack, top first", "counters"}};
    size_t widths[CELL_COUNT] = {0};
    for (unsigned pass = 0; pass < 2; pass++) {
        Configuration configuration = configuration_at_start(out->arena, explanation->spec);
        if (pass)
            print_row(out, heading, widths);
        for (size_t step = 0; step <= run->moves.count; step++) {
            const Move *move = step ? &explanation->spec->machine->moves.items[run->moves.items[step - 1]] : NULL;
            if (move)
                configuration_move(out->arena, &configuration, explanation->spec->machine, move);
            Arena scratch = {0};
            Row row = row_of(&scratch, explanation, move, &configuration);
            for (size_t i = 0; i < CELL_COUNT; i++)
                if (*row.cells[i])
                    widths[i] =
                        most_of(widths[i], most_of(display_width(row.cells[i]), display_width(heading.cells[i])));
            if (pass)
                print_row(out, row, widths);
            arena_free(&scratch);
        }
    }
}

static void print_evidence(Text *out, const Explanation *explanation, Evidence evidence, size_t columns) {
    if (evidence.run)
        run_as_text(out, explanation, evidence.run);
    if (evidence.tree)
        tree_as_text(out, explanation->spec, evidence.tree, explanation->input.word, columns);
    if (evidence.tree && evidence.tree->totals.count) {
        text_puts(out, "totals: ");
        print_totals(out, explanation->spec, evidence.tree->totals);
        text_putc(out, '\n');
    }
}

static void print_miss(Text *out, const Explanation *explanation, const Miss *miss) {
    const Spec *spec = explanation->spec;
    text_printf(out, "missed: %s, with ", miss->condition);
    print_totals(out, spec, miss->totals);
    if (miss->node != NONE) {
        const Node *node = &explanation->first.tree->nodes.items[miss->node];
        text_puts(out, " in ");
        print_name(out, spec->rules.items[node->rule].name);
        text_puts(out, " '");
        spell_excerpt(out, spec, word_part(explanation->input.word, node->start, node->end));
        text_printf(out, "' at byte %u", explanation->input.offsets.items[node->start]);
    }
    text_putc(out, '\n');
}

// The line around the place, with a mark under it.
static void print_place(Text *out, const Explanation *explanation) {
    const char *text = explanation->input.text;
    size_t offset = explanation->offset, start = offset, end = offset, length = explanation->input.length;
    while (start && text[start - 1] != '\n' && (offset - start < CONTEXT_BYTES || (text[start] & 0xC0) == 0x80) &&
           offset - start < CONTEXT_BYTES + 3)
        start--;
    while (end < length && (end == offset || text[end - 1] != '\n') &&
           (end - offset < CONTEXT_BYTES || (text[end] & 0xC0) == 0x80) && end - offset < CONTEXT_BYTES + 3)
        end++;
    size_t line = out->length;
    text_puts(out, "  ");
    spell_text(out, text + start, offset - start);
    size_t width = display_width(out->data + line);
    spell_text(out, text + offset, end - offset);
    text_printf(out, "\n%*s^\n", (int)width, "");
}

static void print_ambiguity(Text *out, const Explanation *explanation, size_t columns) {
    if (explanation->is_ambiguous != ANSWER_YES)
        return;
    text_printf(out, "\nambiguous: there is a second %s\n", explanation->spec->machine ? "run" : "tree");
    print_evidence(out, explanation, explanation->second, columns);
}

void explanation_as_text(Text *out, const Explanation *explanation, size_t columns) {
    text_puts(out, verdict_name(explanation->verdict));
    if (explanation->verdict != ANSWER_YES)
        text_printf(out, " (%s)", explanation->reason);
    text_putc(out, '\n');
    if (explanation->has_place)
        print_place(out, explanation);
    if (explanation->misses.count)
        text_printf(out, "the nearest %s:\n", explanation->first.run ? "run" : "tree");
    print_evidence(out, explanation, explanation->first, columns);
    for (size_t i = 0; i < explanation->misses.count && i < MISSES_SHOWN; i++)
        print_miss(out, explanation, &explanation->misses.items[i]);
    if (explanation->misses.count > MISSES_SHOWN)
        text_printf(out, "missed: %zu more\n", explanation->misses.count - MISSES_SHOWN);
    print_ambiguity(out, explanation, columns);
}
