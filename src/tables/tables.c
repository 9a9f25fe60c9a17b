#include "tables/tables.h"

const void *add_table(Recognizer *recognizer, Table table) {
    if (!table.rows) {
        table.data = arena_alloc(recognizer->arena, table.columns, table.cell_size);
        table.rows = 1;
        table.labels = NULL;
    }
    PUSH(recognizer->arena, recognizer->tables, table);
    return table.data;
}

const zg_index *add_indexes(Recognizer *recognizer, const char *name, const char *comment, const uint32_t *data,
                            size_t count) {
    return add_table(recognizer, STRUCT_TABLE(zg_index, uint32_t, name, comment, data, count));
}

Table interned_table(Arena *arena, const Interner *keys, const char *name, const char *comment) {
    Text bytes = {.arena = arena};
    EACH (key, keys->keys)
        text_append(&bytes, key->data, key->size);
    if (keys->keys.count == 1)
        text_append(&bytes, keys->keys.items->data, keys->keys.items->size);
    return STRUCT_TABLE(uint8_t, uint8_t, name, comment, bytes.data, bytes.length);
}
