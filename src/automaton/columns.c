// Numbers the columns. Hundreds of keywords that are also names take one cell of a row, as a group.
#include "automaton/passes.h"

enum { FEW_CLASSES = 64, LARGE_SET = 8 };

static bool is_large(const Alphabet *alphabet, Indexes classes) {
    return alphabet->class_count > FEW_CLASSES && classes.count >= LARGE_SET;
}

// By class: a number that it shares with the classes that are in the same large sets, or 0 if it is in none.
static uint32_t *kinds_of_classes(Arena *arena, const Network *network) {
    const Alphabet *alphabet = network->rules->alphabet;
    uint32_t *kind = NEW_ARRAY(arena, uint32_t, alphabet->class_count);
    bool *is_done = NEW_ARRAY(arena, bool, alphabet->sets.keys.count);
    Interner splits = {.arena = arena};
    for (uint32_t i = 0; i < network->labels.keys.count; i++) {
        const Label *label = interned(&network->labels, i);
        if (label->name != NONE || is_done[label->set])
            continue;
        is_done[label->set] = true;
        Indexes classes = set_members(arena, alphabet, label->set);
        for (size_t j = 0; is_large(alphabet, classes) && j < classes.count; j++)
            kind[classes.items[j]] = 1 + intern(&splits, &(Edge){kind[classes.items[j]], label->set}, sizeof(Edge));
    }
    return kind;
}

Columns number_columns(Arena *arena, const Network *network) {
    Arena scratch = {0};
    uint32_t class_count = network->rules->alphabet->class_count, next = class_count;
    Columns columns = {class_count, .group_of = NEW_ARRAY(arena, uint32_t, class_count)};
    const uint32_t *kind = kinds_of_classes(&scratch, network);
    Interner kinds = {.arena = &scratch};
    Indexes first_of_kind = {0};
    for (uint32_t class_id = 0; class_id < class_count; class_id++) {
        uint32_t number = intern(&kinds, &kind[class_id], sizeof *kind);
        if (number == first_of_kind.count)
            PUSH(&scratch, first_of_kind, class_id);
        uint32_t first = first_of_kind.items[number];
        if (kind[class_id] && first != class_id && columns.group_of[first] == first)
            columns.group_of[first] = next++;
        columns.group_of[class_id] = kind[class_id] && first != class_id ? columns.group_of[first] : class_id;
    }
    Edges members = {0};
    for (uint32_t class_id = 0; class_id < class_count; class_id++) {
        PUSH(&scratch, members, (Edge){class_id, class_id});
        if (columns.group_of[class_id] != class_id)
            PUSH(&scratch, members, (Edge){columns.group_of[class_id], class_id});
    }
    columns.classes_of = graph_from_edges(arena, next, members);
    columns.first_name = next;
    columns.of_name = NEW_ARRAY(arena, uint32_t, network->rules->names.count);
    for (uint32_t name = 0; name < network->rules->names.count; name++)
        if (network->start_of[name] != NONE) {
            columns.of_name[name] = next++;
            PUSH(arena, columns.names, name);
        }
    columns.count = next;
    arena_free(&scratch);
    return columns;
}

Indexes columns_of_set(Arena *arena, const Automaton *automaton, uint32_t set) {
    Indexes classes = set_members(arena, automaton->alphabet, set), columns = {0};
    if (!is_large(automaton->alphabet, classes))
        return classes;
    const Graph *members = &automaton->columns.classes_of;
    EACH (class_id, classes) {
        uint32_t group = automaton->columns.group_of[*class_id];
        if (members->targets[members->first[group]] == *class_id)
            PUSH(arena, columns, group);
    }
    return columns;
}
