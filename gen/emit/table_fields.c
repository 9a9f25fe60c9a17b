// One list for each struct, with its fields in order.
// tests/emit/test_generated.py compares them with runtime/core/tables.h.
#include "emit/table_fields.h"

#include "runtime/core/tables.h"

// clang-format off
#define TYPE_OF(value) _Generic((value),                                       \
    bool: TYPE_BOOL, int: TYPE_NUMBER, uint32_t: TYPE_NUMBER,                  \
    const char *: TYPE_STRING, const char *const *: TYPE_TEXTS,                \
    const zg_grammar *: TYPE_DERIVER,                                          \
    default: _Generic(&*AS_POINTER(value), default: TYPE_TABLE))
// So that a number of any other type fails to compile, and is not taken for a table.
#define AS_POINTER(value) _Generic((value), bool: "", int: "", uint32_t: "", default: (value))

#define FIELD_IF(feature, Struct, name) {#name, offsetof(Struct, name), TYPE_OF(((Struct *)0)->name), feature, NULL}
#define STRUCT_IF(feature, Struct, name, members) {#name, offsetof(Struct, name), TYPE_STRUCT, feature, members}
// clang-format on
#define FIELD(Struct, name) FIELD_IF(NULL, Struct, name)
#define STRUCT(Struct, name, members) STRUCT_IF(NULL, Struct, name, members)

static const TableField alphabet_fields[] = {
    FIELD(zg_alphabet, kind),
    FIELD(zg_alphabet, class_count),
    FIELD(zg_alphabet, range_count),
    FIELD(zg_alphabet, of_byte),
    FIELD(zg_alphabet, ranges),
    FIELD(zg_alphabet, set_size),
    FIELD(zg_alphabet, longest_token),
    FIELD_IF("WORDS", zg_alphabet, token_count),
    FIELD_IF("WORDS", zg_alphabet, of_token),
    FIELD_IF("WORDS", zg_alphabet, token_text),
    FIELD_IF("WORDS", zg_alphabet, token_start),
    FIELD_IF("WORDS", zg_alphabet, token_order),
    FIELD_IF("VIEWS", zg_alphabet, sweep_end),
    FIELD_IF("VIEWS", zg_alphabet, flip),
    {0},
};

const TableField rules_fields[] = {
    FIELD(zg_rules, name_count), FIELD(zg_rules, rule_count),  FIELD(zg_rules, start),      FIELD(zg_rules, rules),
    FIELD(zg_rules, sets),       FIELD(zg_rules, effects),     FIELD(zg_rules, head_start), FIELD(zg_rules, left_start),
    FIELD(zg_rules, by_left),    FIELD(zg_rules, class_start), FIELD(zg_rules, by_class),   {0},
};

static const TableField counters_fields[] = {
    FIELD_IF("VALUES", zg_counters, count),           FIELD_IF("VALUES", zg_counters, declared),
    FIELD_IF("VALUES", zg_counters, has_periods),     FIELD_IF("VALUES", zg_counters, has_scopes),
    FIELD_IF("VALUES", zg_counters, has_bit_sets),    FIELD_IF("VALUES", zg_counters, effects),
    FIELD_IF("VALUES", zg_counters, scope),           FIELD_IF("VALUES", zg_counters, targets),
    FIELD_IF("VALUES", zg_counters, letter_count),    FIELD_IF("VALUES", zg_counters, has_multibyte_letters),
    FIELD_IF("VALUES", zg_counters, letter_start),    FIELD_IF("VALUES", zg_counters, letter_weights),
    FIELD_IF("VALUES", zg_counters, first_accepting), FIELD_IF("VALUES", zg_counters, clause_count),
    FIELD_IF("VALUES", zg_counters, text_count),      FIELD_IF("VALUES", zg_counters, clauses),
    FIELD_IF("VALUES", zg_counters, tests),           FIELD_IF("VALUES", zg_counters, terms),
    FIELD_IF("VALUES", zg_counters, texts),           FIELD(zg_counters, accepts_empty),
    FIELD_IF("VALUES", zg_counters, empty_misses),    {0},
};

const TableField logspace_fields[] = {
    FIELD(zg_logspace_tables, profile_of),
    FIELD(zg_logspace_tables, lengths),
    FIELD(zg_logspace_tables, names),
    FIELD(zg_logspace_tables, contexts),
    FIELD(zg_logspace_tables, longest_scope_chain),
    FIELD_IF("SHORTCUTS", zg_logspace_tables, part_of),
    FIELD_IF("SHORTCUTS", zg_logspace_tables, way_start),
    FIELD_IF("SHORTCUTS", zg_logspace_tables, ways),
    FIELD_IF("SHORTCUTS", zg_logspace_tables, guards),
    FIELD_IF("SHORTCUTS", zg_logspace_tables, symbol_of_class),
    FIELD_IF("SHORTCUTS", zg_logspace_tables, line_of),
    FIELD_IF("SHORTCUTS", zg_logspace_tables, lines),
    {0},
};

static const TableField stream_fields[] = {
    FIELD(zg_stream_tables, state_count),
    FIELD(zg_stream_tables, name_count),
    FIELD(zg_stream_tables, is_flat),
    FIELD(zg_stream_tables, first_with_lookahead),
    FIELD(zg_stream_tables, has_conflicts),
    FIELD_IF("GRAPH", zg_stream_tables, has_precedence),
    FIELD_IF("SIMPLE_STEP", zg_stream_tables, is_prefix_free),
    FIELD_IF("LOGSPACE", zg_stream_tables, reach),
    FIELD(zg_stream_tables, states),
    FIELD(zg_stream_tables, cells),
    FIELD(zg_stream_tables, group_of),
    FIELD(zg_stream_tables, actions),
    FIELD(zg_stream_tables, reductions),
    FIELD(zg_stream_tables, sets),
    FIELD_IF("RUNS", zg_stream_tables, runs),
    FIELD_IF("BYTE_LOOPS", zg_stream_tables, run_of),
    FIELD_IF("BYTE_LOOPS", zg_stream_tables, loop_sets),
    FIELD_IF("VALUES", zg_stream_tables, looks_below),
    FIELD_IF("VALUES", zg_stream_tables, counting),
    FIELD_IF("VALUES", zg_stream_tables, bounds),
    FIELD_IF("VALUES", zg_stream_tables, loops),
    FIELD_IF("VALUES", zg_stream_tables, caps),
    FIELD_IF("VALUES", zg_stream_tables, sizing),
    FIELD_IF("VALUES", zg_stream_tables, scope_depths),
    {0},
};

static const TableField node_fields[] = {
    FIELD(zg_node_tables, kinds),           FIELD(zg_node_tables, early_ends),
    FIELD(zg_node_tables, first_gap),       FIELD(zg_node_tables, has_numbers),
    FIELD(zg_node_tables, has_empty_calls), FIELD(zg_node_tables, has_cycles),
    FIELD(zg_node_tables, deriver),         {0},
};

static const TableField lexer_fields[] = {
    FIELD(zg_lexer, start), FIELD(zg_lexer, first_inner), FIELD(zg_lexer, first_stop), FIELD(zg_lexer, range_count),
    FIELD(zg_lexer, cells), FIELD(zg_lexer, column_of),   FIELD(zg_lexer, ranges),     {0},
};

static const TableField view_fields[] = {
    FIELD(zg_view_tables, flips),
    FIELD(zg_view_tables, bound_length),
    FIELD(zg_view_tables, bound),
    {0},
};

static const TableField machine_fields[] = {
    FIELD(zg_machine_tables, move_start),       FIELD(zg_machine_tables, moves),
    FIELD(zg_machine_tables, changes),          FIELD(zg_machine_tables, sets),
    FIELD(zg_machine_tables, bound_start),      FIELD(zg_machine_tables, bounds),
    FIELD(zg_machine_tables, stays_above_zero), {0},
};

const TableField grammar_fields[] = {
    STRUCT(zg_grammar, alphabet, alphabet_fields),          STRUCT(zg_grammar, counters, counters_fields),
    STRUCT_IF("PARSER", zg_grammar, stream, stream_fields), STRUCT_IF("LEXER", zg_grammar, lexer, lexer_fields),
    STRUCT_IF("VIEWS", zg_grammar, view, view_fields),      STRUCT_IF("MACHINE", zg_grammar, machine, machine_fields),
    STRUCT_IF("NODES", zg_grammar, nodes, node_fields),     {0},
};
