// The parts and lines that spare divide and conquer its search.
#include "analysis/lines.h"
#include "automaton/parts.h"
#include "tables/tables.h"

enum { MOST_LINE_CELLS = 100000 };

static const uint32_t *add_symbols_of_classes(Recognizer *recognizer) {
    const Alphabet *alphabet = recognizer->alphabet;
    uint32_t *symbols = NEW_ARRAY(recognizer->arena, uint32_t, alphabet->class_count);
    EACH (range, alphabet->ranges)
        symbols[range->class_id] = range->class_id ? range->first : 0;
    return add_table(recognizer, STRUCT_TABLE(uint32_t, uint32_t, "symbol_of_class", "for the digits of parts", symbols,
                                              alphabet->class_count));
}

static const int64_t *add_guards(Recognizer *recognizer, const Interner *guards) {
    Table bytes = interned_table(recognizer->arena, guards, "", "");
    return add_table(recognizer, STRUCT_TABLE(int64_t, int64_t, "guards", "the least value for a way, by direction",
                                              bytes.data, bytes.rows / sizeof(int64_t)));
}

static void add_parts(Recognizer *recognizer, const Parts *parts) {
    zg_logspace_tables *tables = &recognizer->grammar.logspace;
    tables->part_of = add_indexes(recognizer, "part_of", "by name: where its rules start, if they can be run",
                                  parts->start_of, recognizer->cnf->names.count);
    tables->way_start = add_indexes(recognizer, "way_start", "where each position's ways start", parts->way_start.items,
                                    parts->way_start.count);
    tables->ways = add_table(recognizer, STRUCT_TABLE(zg_way, uint32_t, "ways",
                                                      "set, callee, target, effect, scope, digit, its effect, guard",
                                                      parts->ways.items, parts->ways.count));
    tables->guards = parts->guards.keys.count > 1 ? add_guards(recognizer, &parts->guards) : NULL;
    bool has_digits = false;
    EACH (way, parts->ways)
        has_digits |= way->digit && !way->callee;
    tables->symbol_of_class = has_digits ? add_symbols_of_classes(recognizer) : NULL;
}

static void add_lines(Recognizer *recognizer) {
    Arena *arena = recognizer->arena;
    zg_grammar *grammar = &recognizer->grammar;
    const zg_counters *counters = &grammar->counters;
    size_t cell_count = (size_t)grammar->normal.name_count * counters->declared;
    if (cell_count > MOST_LINE_CELLS)
        return;
    uint32_t *line_of = NEW_ARRAY(arena, uint32_t, cell_count);
    Interner known = {.arena = arena};
    intern(&known, &(zg_line){0}, sizeof(zg_line));
    for (uint32_t counter = 0; counter < counters->declared; counter++) {
        const zg_target *up = &counters->targets[2 * (size_t)counter];
        if (!counters->scope[counter] || up->least != -up[1].least)
            continue;
        const zg_line *lines = name_lines(arena, grammar, &recognizer->effects, counter);
        for (size_t name = 0; name < grammar->normal.name_count; name++)
            line_of[name * counters->declared + counter] = intern(&known, &lines[name], sizeof *lines);
    }
    if (known.keys.count == 1)
        return;
    grammar->logspace.line_of = add_indexes(recognizer, "line_of", "by name and counter", line_of, cell_count);
    grammar->logspace.lines =
        add_table(recognizer, STRUCT_TABLE(zg_line, int64_t, "lines", "scale, slope, offset",
                                           interned_table(arena, &known, "", "").data, known.keys.count));
}

void build_shortcut_tables(Recognizer *recognizer, const Grammar *without_repeats) {
    const Parts *parts = parts_of(recognizer, without_repeats);
    if (parts)
        add_parts(recognizer, parts);
    add_lines(recognizer);
}
