// A lexer as the runtime's table. A state is the offset of its row, and those that begin something come first.
#include "runtime/core/lexer.h"
#include "tables/tables.h"
#include "words/lexer.h"

typedef struct {
    const Lexer *lexer;
    zg_lexer *tables;
    uint32_t width;
    uint32_t *row_of; // by state
} Layout;

static uint32_t cell_of(const Layout *layout, ScanCell cell) {
    if (cell.target != NONE)
        return layout->row_of[cell.target];
    return layout->tables->first_stop + (cell.stop == CELL_ERROR ? ZG_NO_TOKEN
                                         : cell.stop == CELL_END
                                             ? ZG_ONLY_SKIPPED
                                             : ZG_FIRST_TOKEN + layout->lexer->number_of[cell.stop - CELL_FIRST_TOKEN]);
}

// Class 0 has the cell for the end of the input. Any other symbol of it ends a token likewise, but not the input.
static void lay_out_row(const Layout *layout, const ScanCell *cells, uint32_t *row) {
    const uint32_t stop = layout->tables->first_stop;
    bool is_sure = cells->target == NONE && cells->stop >= CELL_FIRST_TOKEN;
    for (uint32_t class_id = 0; class_id < layout->lexer->table.classes.class_count; class_id++) {
        row[ZG_FIRST_SYMBOL_COLUMN + class_id] = cell_of(layout, cells[class_id]);
        is_sure &= row[ZG_FIRST_SYMBOL_COLUMN + class_id] == row[ZG_FIRST_SYMBOL_COLUMN];
    }
    row[ZG_END_COLUMN] = row[ZG_FIRST_SYMBOL_COLUMN];
    if (cells->stop == CELL_END)
        row[ZG_FIRST_SYMBOL_COLUMN] = stop + ZG_NO_TOKEN;
    row[ZG_SURE_COLUMN] = is_sure ? row[ZG_END_COLUMN] : stop + ZG_NO_TOKEN;
    row[ZG_MULTIBYTE_COLUMN] = is_sure ? row[ZG_END_COLUMN] : stop + ZG_MULTIBYTE;
}

static void add_cells(Recognizer *recognizer, Layout *layout) {
    const ScanTable *table = &layout->lexer->table;
    zg_lexer *tables = layout->tables;
    for (int begins = true; begins >= false; begins--) {
        tables->first_inner = tables->first_stop;
        for (uint32_t state = 0; state < table->state_count; state++)
            if (table->begins[state] == begins) {
                layout->row_of[state] = tables->first_stop;
                tables->first_stop += layout->width;
            }
    }
    tables->start = layout->row_of[table->start];
    uint32_t *cells = NEW_ARRAY(recognizer->arena, uint32_t, tables->first_stop);
    for (uint32_t state = 0; state < table->state_count; state++)
        lay_out_row(layout, table->cells + (size_t)state * table->classes.class_count, cells + layout->row_of[state]);
    tables->cells = add_table(recognizer, STRUCT_TABLE(zg_lexer_cell, uint32_t, "lexer_cells",
                                                       "a row for each state of the lexer", cells, tables->first_stop));
}

static void add_columns(Recognizer *recognizer, const Lexer *lexer, zg_lexer *tables) {
    const Partition *classes = &lexer->table.classes;
    uint32_t *column_of = NEW_ARRAY(recognizer->arena, uint32_t, 256);
    for (uint32_t byte = 0; byte < 256; byte++)
        column_of[byte] = byte < whole_bytes(lexer->input)
                              ? ZG_FIRST_SYMBOL_COLUMN + stretch_holding(classes, byte)->class_id
                              : ZG_MULTIBYTE_COLUMN;
    tables->column_of = add_table(
        recognizer, STRUCT_TABLE(zg_lexer_cell, uint32_t, "lexer_columns", "the column of each byte", column_of, 256));
    zg_range *ranges = NEW_ARRAY(recognizer->arena, zg_range, classes->stretches.count);
    EACH (stretch, classes->stretches)
        if (stretch == stretch_holding(classes, 0x80) || stretch->first > 0x80)
            ranges[tables->range_count++] = (zg_range){stretch->first, ZG_FIRST_SYMBOL_COLUMN + stretch->class_id};
    tables->ranges = add_table(recognizer, STRUCT_TABLE(zg_range, uint32_t, "lexer_ranges", "first symbol, column",
                                                        ranges, tables->range_count));
}

void build_lexer_tables(Recognizer *recognizer) {
    const Lexer *lexer = recognizer->spec->lexer;
    Layout layout = {lexer, &recognizer->grammar.lexer, ZG_FIRST_SYMBOL_COLUMN + lexer->table.classes.class_count,
                     NEW_ARRAY(recognizer->arena, uint32_t, lexer->table.state_count)};
    add_cells(recognizer, &layout);
    add_columns(recognizer, lexer, layout.tables);
}
