// The structs of runtime/core/tables.h as data, so that the emitter can walk a zg_grammar.
#pragma once

#include <stddef.h>

typedef enum { TYPE_BOOL, TYPE_NUMBER, TYPE_STRING, TYPE_TEXTS, TYPE_TABLE, TYPE_STRUCT, TYPE_DERIVER } FieldType;

typedef struct TableField {
    const char *name; // null ends a list
    size_t offset;
    FieldType type;
    const char *feature;              // of the `#if ZG_HAS_` around it, or null
    const struct TableField *members; // of a struct
} TableField;

extern const TableField grammar_fields[], rules_fields[], logspace_fields[];
