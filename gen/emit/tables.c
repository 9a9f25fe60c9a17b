// The structs that tie the tables together.
#include "emit/emitter.h"
#include "emit/table_fields.h"

#include <assert.h>
#include <inttypes.h>
#include <string.h>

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
                       const TableField *fields, const void *base, bool *is_written) {
    Text *out = emitter->out;
    const char *stem = recognizer == emitter->recognizer ? "zg_the" : "zg_derivers";
    Initializer initializer = {
        emitter, recognizer, stem, {.arena = out->arena}, NEW_ARRAY(out->arena, bool, recognizer->tables.count)};
    emit_struct(&initializer, fields, base, 0);
    for (size_t i = 0; i < recognizer->tables.count; i++) {
        if (initializer.is_live[i] && !is_written[i])
            emit_array(emitter, stem, &recognizer->tables.items[i]);
        is_written[i] |= initializer.is_live[i];
    }
    if (fields == grammar_fields && has_feature(emitter, "VALUES"))
        emit_texts(out, stem, &recognizer->grammar.counters);
    text_printf(out, "\nstatic const %s = %s;\n", declaration, text_string(&initializer.text));
}

void emit_tables(Emitter *emitter) {
    const Recognizer *recognizer = emitter->recognizer, *deriver = recognizer->deriver;
    Arena *arena = emitter->out->arena;
    bool *is_written = NEW_ARRAY(arena, bool, recognizer->tables.count);
    if (deriver)
        emit_group(emitter, deriver, "zg_grammar zg_deriver", grammar_fields, &deriver->grammar,
                   NEW_ARRAY(arena, bool, deriver->tables.count));
    emit_group(emitter, recognizer, "zg_grammar zg_tables", grammar_fields, &recognizer->grammar, is_written);
    if (has_feature(emitter, "NORMAL_FORM"))
        emit_group(emitter, recognizer, "zg_rules zg_normal_form", rules_fields, &recognizer->grammar.normal,
                   is_written);
    if (has_feature(emitter, "LOGSPACE"))
        emit_group(emitter, recognizer, "zg_logspace_tables zg_dividing", logspace_fields,
                   &recognizer->grammar.logspace, is_written);
}
