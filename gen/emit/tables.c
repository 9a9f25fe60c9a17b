// The tables as constant arrays in the narrowest types that fit, and the struct that ties them together.
#include "automaton/automaton.h"
#include "base/numbers.h"
#include "emit/emitter.h"
#include "emit/table_fields.h"

#include <assert.h>
#include <inttypes.h>
#include <string.h>

enum { LINE_WIDTH = 112, MOST_ROWS_TO_READ = 2000 };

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

// No one reads a large table, so it goes without labels and blanks.
static void emit_table(Emitter *emitter, const char *stem, const Table *table) {
    Text *out = emitter->out;
    bool has_structs = table->columns > 1 && !has_type(table, "uint8_t");
    bool has_last = table->feature && has_feature(emitter, table->feature);
    bool is_large = table->rows > MOST_ROWS_TO_READ, has_labels = table->labels && !is_large;
    size_t columns = table->columns - (has_last ? 0 : table->last_count);
    unsigned bits = has_type(table, "zg_cell") ? column_bits(emitter) : 0;
    const char *blank = is_large ? "" : " ";
    text_printf(out, "\n/* %s%s%s */\nstatic const ", table->comment, has_last ? ", " : "",
                has_last ? table->last_names : "");
    emit_runtime_words(emitter, table->type);
    text_printf(out, " %s_%s[] = {", stem, table->name);
    for (size_t row = 0, line = 0; row < table->rows; row++) {
        if (!row || has_labels || out->length - line > LINE_WIDTH - 6 * columns % LINE_WIDTH) {
            line = out->length;
            text_puts(out, is_large ? "\n" : "\n   ");
        }
        text_printf(out, has_structs ? "%s{" : "%s", blank);
        for (size_t column = 0; column < columns; column++) {
            if (column)
                text_printf(out, ",%s", blank);
            emit_number(out, number_at(table, row * table->columns + column, bits));
        }
        text_puts(out, has_structs ? "}," : ",");
        if (has_labels) {
            text_puts(out, " /* ");
            emit_comment_text(out, table->labels[row]);
            text_puts(out, " */");
        }
    }
    text_puts(out, "\n};\n");
}

static const Table *table_at(const Recognizer *recognizer, const void *address) {
    const void *data;
    memcpy(&data, address, sizeof data);
    EACH (table, recognizer->tables)
        if (table->data == data)
            return table;
    assert(!data);
    return NULL;
}

// The initializer of a zg_grammar while it is written, and the tables that it has named.
typedef struct {
    const Emitter *emitter;
    const Recognizer *recognizer;
    const char *stem; // of the names of its tables
    Text text;
    bool *is_live; // by table
} Initializer;

static void emit_value(Initializer *initializer, FieldType type, const void *address) {
    Text *out = &initializer->text;
    const Table *table = type == TYPE_TABLE ? table_at(initializer->recognizer, address) : NULL;
    if (table) {
        initializer->is_live[table - initializer->recognizer->tables.items] = true;
        text_printf(out, "%s_%s", initializer->stem, table->name);
    } else if (type == TYPE_BOOL) {
        text_puts(out, *(const bool *)address ? "true" : "false");
    } else if (type == TYPE_NUMBER) {
        text_printf(out, "%" PRIu32, *(const uint32_t *)address);
    } else if (type == TYPE_TEXTS) {
        text_printf(out, "%s_texts", initializer->stem);
    } else if (type == TYPE_DERIVER && initializer->recognizer->deriver) {
        text_puts(out, "&zg_deriver");
    } else if (type == TYPE_STRING && *(const char *const *)address) {
        emit_string_literal(out, *(const char *const *)address);
    } else {
        text_puts(out, "NULL");
    }
}

// By position, since C++11 has no designated initializers.
static void emit_struct(Initializer *initializer, const TableField *fields, const void *base, int indent) {
    Text *out = &initializer->text;
    text_puts(out, "{\n");
    for (const TableField *field = fields; field->name; field++) {
        if (!has_feature(initializer->emitter, field->feature))
            continue;
        const void *address = (const char *)base + field->offset;
        text_printf(out, "%*s/* %s */ ", indent + 4, "", field->name);
        if (field->type == TYPE_STRUCT)
            emit_struct(initializer, field->members, address, indent + 4);
        else
            emit_value(initializer, field->type, address);
        text_puts(out, ",\n");
    }
    text_printf(out, "%*s}", indent, "");
}

static void emit_texts(Text *out, const char *stem, const zg_counters *counters) {
    text_printf(out, "\nstatic const char *const %s_texts[] = {\n", stem);
    for (size_t i = 0; i < counters->text_count; i++) {
        text_puts(out, "    ");
        if (counters->texts[i])
            emit_string_literal(out, counters->texts[i]);
        else
            text_puts(out, "NULL");
        text_puts(out, ",\n");
    }
    text_puts(out, "    NULL,\n};\n");
}

// A table that no field points to is left out, as a compiler would warn of it.
static void emit_group(Emitter *emitter, const Recognizer *recognizer, const char *declaration,
                       const TableField *fields, const void *base) {
    Text *out = emitter->out;
    const char *stem = recognizer == emitter->recognizer ? "zg_the" : "zg_derivers";
    Initializer initializer = {
        emitter, recognizer, stem, {.arena = out->arena}, NEW_ARRAY(out->arena, bool, recognizer->tables.count)};
    emit_struct(&initializer, fields, base, 0);
    for (size_t i = 0; i < recognizer->tables.count; i++)
        if (initializer.is_live[i])
            emit_table(emitter, stem, &recognizer->tables.items[i]);
    if (fields == grammar_fields && has_feature(emitter, "VALUES"))
        emit_texts(out, stem, &recognizer->grammar.counters);
    text_printf(out, "\nstatic const %s = %s;\n", declaration, text_string(&initializer.text));
}

void emit_tables(Emitter *emitter) {
    const Recognizer *recognizer = emitter->recognizer, *deriver = recognizer->deriver;
    if (deriver)
        emit_group(emitter, deriver, "zg_grammar zg_deriver", grammar_fields, &deriver->grammar);
    emit_group(emitter, recognizer, "zg_grammar zg_tables", grammar_fields, &recognizer->grammar);
    if (has_feature(emitter, "NORMAL_FORM"))
        emit_group(emitter, recognizer, "zg_rules zg_normal_form", rules_fields, &recognizer->grammar.normal);
    if (has_feature(emitter, "LOGSPACE"))
        emit_group(emitter, recognizer, "zg_logspace_tables zg_dividing", logspace_fields,
                   &recognizer->grammar.logspace);
}
