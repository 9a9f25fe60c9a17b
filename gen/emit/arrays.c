// The tables as constant arrays, in the narrowest types that fit.
#include "automaton/automaton.h"
#include "base/numbers.h"
#include "emit/emitter.h"

#include <inttypes.h>
#include <string.h>

enum { LINE_WIDTH = 112, MOST_ROWS_TO_READ = 2000, MOST_COLUMNS = 16 };

static int64_t cell_of(const Table *table, size_t index) {
    return table->cell_size == 1   ? ((const uint8_t *)table->data)[index]
           : table->cell_size == 4 ? ((const uint32_t *)table->data)[index]
                                   : ((const int64_t *)table->data)[index];
}

static bool has_type(const Table *table, const char *type) {
    return !strcmp(table->type, type);
}

// The narrow type that a table's cells have, if any.
static const char *cell_type(const Table *table) {
    if (has_type(table, "zg_class") || has_type(table, "zg_move") || has_type(table, "zg_lexer_cell") ||
        has_type(table, "zg_cell"))
        return table->type;
    return table->cell_size == 4 && !has_type(table, "zg_range") && !has_type(table, "zg_lengths") ? "zg_index" : "";
}

static unsigned column_bits(const Emitter *emitter) {
    unsigned bits = 1;
    for (const Recognizer *each = emitter->recognizer; each; each = each->deriver)
        while (each->automaton && each->automaton->columns.count > UINT64_C(1) << bits)
            bits++;
    return bits;
}

// As it is written: the two parts of a zg_cell move together.
static int64_t number_at(const Table *table, size_t index, unsigned bits_of_columns) {
    int64_t number = cell_of(table, index);
    return bits_of_columns ? number >> ZG_COLUMN_BITS << bits_of_columns | (number & UINT32_MAX) : number;
}

static uint64_t largest_of_type(const Emitter *emitter, const char *type) {
    unsigned bits = strcmp(type, "zg_cell") ? 0 : column_bits(emitter);
    uint64_t most = UINT64_C(1) << bits;
    for (const Recognizer *each = emitter->recognizer; each; each = each->deriver) {
        most = most_of(most, strcmp(type, "zg_state") ? 0 : each->grammar.stream.state_count);
        EACH (table, each->tables)
            for (size_t i = 0, count = strcmp(cell_type(table), type) ? 0 : table->rows * table->columns; i < count;
                 i++)
                most = most_of(most, (uint64_t)number_at(table, i, bits));
    }
    return most;
}

void emit_narrow_types(Emitter *emitter) {
    static const struct {
        const char *name, *feature;
    } types[] = {{"zg_class", NULL},     {"zg_index", NULL},    {"zg_move", "PARSER"},
                 {"zg_state", "PARSER"}, {"zg_cell", "PARSER"}, {"zg_lexer_cell", "LEXER"}};
    for (size_t i = 0; i < LENGTH_OF(types); i++) {
        uint64_t most = largest_of_type(emitter, types[i].name);
        int bits = most <= UINT8_MAX ? 8 : most <= UINT16_MAX ? 16 : most <= UINT32_MAX ? 32 : 64;
        if (has_feature(emitter, types[i].feature))
            text_printf(emitter->out, "typedef uint%d_t %s;\n", bits, types[i].name);
    }
    if (has_feature(emitter, "COUNTING"))
        text_puts(emitter->out, "typedef uint8_t zg_flag;\n");
    if (has_feature(emitter, "PARSER"))
        text_printf(emitter->out, "#define ZG_COLUMN_BITS %u\n", column_bits(emitter));
}

static void emit_number(Text *out, int64_t number) {
    if (number == INT64_MIN)
        text_puts(out, "INT64_MIN");
    else if (number == ZG_ENDLESS || number == -ZG_ENDLESS)
        text_puts(out, number < 0 ? "-ZG_ENDLESS" : "ZG_ENDLESS");
    else
        text_printf(out, "%" PRId64, number);
}

typedef struct {
    const Table *table;
    size_t columns; // that are written
    unsigned column_bits;
    bool is_large; // no one reads it, so it goes without labels and blanks
    int64_t usual[MOST_COLUMNS];
    bool is_mostly_usual[MOST_COLUMNS];
    bool has_short_rows;
} Array;

static int64_t value_at(const Array *array, size_t row, size_t column) {
    return number_at(array->table, row * array->table->columns + column, array->column_bits);
}

// By Boyer and Moore's vote, and a count.
static void find_usual_values(Array *array) {
    size_t rows = array->table->rows, usual_columns = 0;
    for (size_t column = 0; column < array->columns; column++) {
        size_t lead = 0, count = 0;
        for (size_t row = 0; row < rows; row++) {
            array->usual[column] = lead ? array->usual[column] : value_at(array, row, column);
            lead = value_at(array, row, column) == array->usual[column] ? lead + 1 : lead - 1;
        }
        for (size_t row = 0; row < rows; row++)
            count += value_at(array, row, column) == array->usual[column];
        usual_columns += array->is_mostly_usual[column] = count > rows - rows / 8;
    }
    array->has_short_rows = usual_columns > 1 && usual_columns < array->columns;
}

static void define_short_row(Text *out, const Array *array) {
    Text parameters = {.arena = out->arena}, row = parameters;
    for (size_t column = 0; column < array->columns; column++) {
        text_puts(&row, column ? ", " : "");
        if (array->is_mostly_usual[column]) {
            emit_number(&row, array->usual[column]);
            continue;
        }
        text_putc(&row, (char)('a' + column));
        text_printf(&parameters, "%s%c", parameters.length ? ", " : "", (char)('a' + column));
    }
    text_printf(out, "#define Z_(%s) {%s}, /* as most rows are */\n", text_string(&parameters), text_string(&row));
}

static void emit_row(Text *out, const Array *array, size_t row, bool is_struct) {
    bool is_short = array->has_short_rows, is_first = true;
    for (size_t column = 0; is_short && column < array->columns; column++)
        is_short = !array->is_mostly_usual[column] || value_at(array, row, column) == array->usual[column];
    text_printf(out, "%s%s", array->is_large ? "" : " ", is_short ? "Z_(" : is_struct ? "{" : "");
    for (size_t column = 0; column < array->columns; column++) {
        if (is_short && array->is_mostly_usual[column])
            continue;
        text_puts(out, is_first ? "" : array->is_large ? "," : ", ");
        emit_number(out, value_at(array, row, column));
        is_first = false;
    }
    text_puts(out, is_short ? ")" : is_struct ? "}," : ",");
}

void emit_array(Emitter *emitter, const char *stem, const Table *table) {
    Text *out = emitter->out;
    bool is_struct = table->columns > 1 && !has_type(table, "uint8_t");
    bool has_last = table->feature && has_feature(emitter, table->feature);
    Array array = {table, table->columns - (has_last ? 0 : table->last_count),
                   has_type(table, "zg_cell") ? column_bits(emitter) : 0, .is_large = table->rows > MOST_ROWS_TO_READ};
    bool has_labels = table->labels && !array.is_large;
    text_printf(out, "\n/* %s%s%s */\n", table->comment, has_last ? ", " : "", has_last ? table->last_names : "");
    if (array.is_large && is_struct && array.columns <= MOST_COLUMNS)
        find_usual_values(&array);
    if (array.has_short_rows)
        define_short_row(out, &array);
    text_puts(out, "static const ");
    emit_runtime_words(emitter, table->type);
    text_printf(out, " %s_%s[] = {", stem, table->name);
    for (size_t row = 0, line = 0; row < table->rows; row++) {
        if (!row || has_labels || out->length - line > LINE_WIDTH - 6 * array.columns % LINE_WIDTH) {
            line = out->length;
            text_puts(out, array.is_large ? "\n" : "\n   ");
        }
        emit_row(out, &array, row, is_struct);
        if (has_labels) {
            text_puts(out, " /* ");
            emit_comment_text(out, table->labels[row]);
            text_puts(out, " */");
        }
    }
    text_puts(out, array.has_short_rows ? "\n};\n#undef Z_\n" : "\n};\n");
}
