// The tables as constant arrays in the narrowest types that fit, and the struct that ties them together.
#include "emitter.h"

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
    if (has_type(table, "zg_class") || has_type(table, "zg_move"))
        return table->type;
    return table->cell_size == 4 && !has_type(table, "zg_range") && !has_type(table, "zg_lengths") ? "zg_index" : "";
}

void emit_narrow_types(Emitter *emitter) {
    static const char *const types[] = {"zg_class", "zg_index", "zg_move"};
    for (size_t type = 0; type < LENGTH_OF(types); type++) {
        int64_t most = !strcmp(types[type], "zg_move") ? emitter->recognizer->grammar.stream.state_count : 0;
        EACH (table, emitter->recognizer->tables)
            for (size_t i = 0, count = strcmp(cell_type(table), types[type]) ? 0 : table->rows * table->columns;
                 i < count; i++)
                if (cell_of(table, i) > most)
                    most = cell_of(table, i);
        text_printf(emitter->out, "typedef uint%d_t %s;\n",
                    most <= UINT8_MAX    ? 8
                    : most <= UINT16_MAX ? 16
                                         : 32,
                    types[type]);
    }
}

static void emit_number(Text *out, int64_t number) {
    if (number == INT64_MIN)
        text_puts(out, "INT64_MIN");
    else if (number == ZG_ENDLESS || number == -ZG_ENDLESS)
        text_puts(out, number < 0 ? "-ZG_ENDLESS" : "ZG_ENDLESS");
    else
        text_printf(out, "%" PRId64, number);
}

static void emit_table(Text *out, const Table *table) {
    bool has_structs = table->columns > 1 && !has_type(table, "uint8_t");
    text_printf(out, "\n/* %s */\nstatic const %s zg_the_%s[] = {", table->comment, table->type, table->name);
    for (size_t row = 0, line = 0; row < table->rows; row++) {
        if (!row || table->labels || out->length - line > LINE_WIDTH - 6 * table->columns % LINE_WIDTH) {
            line = out->length;
            text_puts(out, "\n   ");
        }
        text_puts(out, has_structs ? " {" : " ");
        for (size_t column = 0; column < table->columns; column++) {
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

static void emit_pointer(Emitter *emitter, const char *field, const void *data) {
    EACH (table, emitter->recognizer->tables)
        if (table->data == data) {
            emit_runtime_text(emitter, arena_printf(emitter->out->arena, "    .%s = zg_the_%s,\n", field, table->name));
            return;
        }
}

static void emit_count(Emitter *emitter, const char *field, uint32_t number) {
    emit_runtime_text(emitter, arena_printf(emitter->out->arena, "    .%s = %" PRIu32 ",\n", field, number));
}

// Each names a field of zg_grammar once, for both the C text and the value.
#define POINTER(field) emit_pointer(emitter, #field, emitter->recognizer->grammar.field)
#define COUNT(field) emit_count(emitter, #field, (uint32_t)emitter->recognizer->grammar.field)
#define RULES(set)                                                                                                     \
    COUNT(set.name_count), COUNT(set.rule_count), COUNT(set.start), POINTER(set.rules), POINTER(set.names),            \
        POINTER(set.head_start), POINTER(set.left_start), POINTER(set.by_left), POINTER(set.class_start),              \
        POINTER(set.by_class)

static void emit_alphabet_fields(Emitter *emitter) {
    COUNT(alphabet.kind), COUNT(alphabet.class_count), COUNT(alphabet.range_count), COUNT(alphabet.set_size);
    POINTER(alphabet.of_byte), POINTER(alphabet.ranges), POINTER(alphabet.sets);
    if (has_feature(emitter, "TOKENS")) {
        COUNT(alphabet.token_count), COUNT(alphabet.longest_token);
        POINTER(alphabet.token_text), POINTER(alphabet.token_start), POINTER(alphabet.token_order);
    }
    if (has_feature(emitter, "VIEWS")) {
        COUNT(alphabet.sweep_end), COUNT(alphabet.flip), COUNT(view.flips), COUNT(view.bound_length);
        POINTER(view.bound);
    }
}

static void emit_counter_fields(Emitter *emitter) {
    COUNT(counters.count), COUNT(counters.has_periods), COUNT(counters.has_scopes), COUNT(counters.is_wide);
    POINTER(counters.effects), POINTER(counters.scope), POINTER(counters.directions);
    COUNT(counters.letter_count), POINTER(counters.letter_start), POINTER(counters.letter_weights);
    COUNT(counters.first_accepting), COUNT(counters.clause_count), COUNT(counters.text_count);
    POINTER(counters.clauses), POINTER(counters.tests), POINTER(counters.terms), COUNT(counters.accepts_empty);
    text_puts(emitter->out, "    .counters.texts = zg_the_texts,\n");
    const char *missed = emitter->recognizer->grammar.counters.empty_misses;
    if (missed) {
        text_puts(emitter->out, "    .counters.empty_misses = ");
        emit_string_literal(emitter->out, missed);
        text_puts(emitter->out, ",\n");
    }
}

static void emit_engine_fields(Emitter *emitter) {
    if (emitter->recognizer->grammar.normal.rules)
        RULES(normal);
    if (has_feature(emitter, "LOGSPACE"))
        POINTER(logspace.lengths), POINTER(logspace.contexts), COUNT(logspace.longest_scope_chain);
    if (!has_feature(emitter, "STREAM"))
        return;
    COUNT(stream.state_count), POINTER(stream.moves), POINTER(stream.actions), POINTER(stream.merges);
    POINTER(stream.run_of), POINTER(stream.runs);
    if (!has_feature(emitter, "GRAPH"))
        return;
    RULES(stream.rules);
    POINTER(stream.goals), COUNT(stream.corner_row_size), POINTER(stream.corners), POINTER(stream.reach);
    POINTER(stream.ahead), POINTER(stream.fragment_start), POINTER(stream.fragments);
}

static const char *grammar_fields(Emitter emitter) {
    Text fields = {.arena = emitter.out->arena};
    emitter.out = &fields;
    emit_alphabet_fields(&emitter);
    emit_counter_fields(&emitter);
    emit_engine_fields(&emitter);
    return text_string(&fields);
}

// A table that no field points to is left out, as a compiler would warn of it.
void emit_tables(Emitter *emitter) {
    Text *out = emitter->out;
    const char *fields = grammar_fields(*emitter);
    EACH (table, emitter->recognizer->tables)
        if (strstr(fields, arena_printf(out->arena, " = zg_the_%s,\n", table->name)))
            emit_table(out, table);
    const zg_counters *counters = &emitter->recognizer->grammar.counters;
    text_puts(out, "\nstatic const char *const zg_the_texts[] = {\n");
    for (size_t i = 0; i < counters->text_count; i++) {
        text_puts(out, "    ");
        emit_string_literal(out, counters->texts[i]);
        text_puts(out, ",\n");
    }
    text_printf(out, "    NULL,\n};\n\nstatic const zg_grammar zg_tables = {\n%s};\n", fields);
}
