// The tables as constant arrays in the narrowest types that fit, and the struct that ties them together.
#include "base/numbers.h"
#include "emit/emitter.h"
#include "emit/table_fields.h"

#include <assert.h>
#include <inttypes.h>
#include <string.h>

enum { LINE_WIDTH = 112 };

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
    if (has_type(table, "zg_class") || has_type(table, "zg_move") || has_type(table, "zg_lexer_cell"))
        return table->type;
    if (has_type(table, "zg_cell"))
        return "zg_move";
    return table->cell_size == 4 && !has_type(table, "zg_range") && !has_type(table, "zg_lengths") ? "zg_index" : "";
}

static int64_t largest_of_type(const Recognizer *recognizer, const char *type) {
    int64_t most = !strcmp(type, "zg_state") ? recognizer->grammar.stream.state_count : 0;
    EACH (table, recognizer->tables)
        for (size_t i = 0, count = strcmp(cell_type(table), type) ? 0 : table->rows * table->columns; i < count; i++)
            if (cell_of(table, i) > most)
                most = cell_of(table, i);
    return most;
}

void emit_narrow_types(Emitter *emitter) {
    static const char *const types[] = {"zg_class", "zg_index", "zg_move", "zg_state", "zg_lexer_cell"};
    for (size_t type = 0; type < LENGTH_OF(types) - !has_feature(emitter, "LEXER"); type++) {
        int64_t most = 0;
        for (const Recognizer *each = emitter->recognizer; each; each = each->deriver)
            most = (int64_t)most_of((uint64_t)most, (uint64_t)largest_of_type(each, types[type]));
        text_printf(emitter->out, "typedef uint%d_t %s;\n",
                    most <= UINT8_MAX    ? 8
                    : most <= UINT16_MAX ? 16
                                         : 32,
                    types[type]);
    }
    text_puts(emitter->out, "typedef uint8_t zg_flag;\n");
}

static void emit_number(Text *out, int64_t number) {
    if (number == INT64_MIN)
        text_puts(out, "INT64_MIN");
    else if (number == ZG_ENDLESS || number == -ZG_ENDLESS)
        text_puts(out, number < 0 ? "-ZG_ENDLESS" : "ZG_ENDLESS");
    else
        text_printf(out, "%" PRId64, number);
}

static void emit_table(Emitter *emitter, const char *stem, const Table *table) {
    Text *out = emitter->out;
    bool has_structs = table->columns > 1 && !has_type(table, "uint8_t");
    text_printf(out, "\n/* %s */\nstatic const ", table->comment);
    emit_runtime_words(emitter, table->type);
    text_printf(out, " %s_%s[] = {", stem, table->name);
    for (size_t row = 0, line = 0; row < table->rows; row++) {
        if (!row || table->labels || out->length - line > LINE_WIDTH - 6 * table->columns % LINE_WIDTH) {
            line = out->length;
            text_puts(out, "\n   ");
        }
        text_puts(out, has_structs ? " {" : " ");
        for (size_t column = 0; column < table->columns - table->hidden; column++) {
            text_puts(out, column ? ", " : "");
            emit_number(out, cell_of(table, row * table->columns + column));
        }
        text_puts(out, has_structs ? "}," : ",");
        if (table->labels) {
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
static void emit_grammar(Emitter *emitter, const Recognizer *recognizer, const char *name, const char *stem) {
    Text *out = emitter->out;
    Initializer initializer = {
        emitter, recognizer, stem, {.arena = out->arena}, NEW_ARRAY(out->arena, bool, recognizer->tables.count)};
    emit_struct(&initializer, grammar_fields, &recognizer->grammar, 0);
    for (size_t i = 0; i < recognizer->tables.count; i++)
        if (initializer.is_live[i])
            emit_table(emitter, stem, &recognizer->tables.items[i]);
    emit_texts(out, stem, &recognizer->grammar.counters);
    text_printf(out, "\nstatic const zg_grammar %s = %s;\n", name, text_string(&initializer.text));
}

void emit_tables(Emitter *emitter) {
    if (emitter->recognizer->deriver)
        emit_grammar(emitter, emitter->recognizer->deriver, "zg_deriver", "zg_derivers");
    emit_grammar(emitter, emitter->recognizer, "zg_tables", "zg_the");
}
