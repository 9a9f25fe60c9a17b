// The switch on the next byte, with a case for each fork.
#include "emit/code/coder.h"

// A binary field gives each byte a class. A switch on so many would be a tree of tests, so it gets a table of its own.
enum { MOST_CLASSES_IN_A_SWITCH = 128 };
enum { MOST_CASES_AS_TESTS = 4 }; // past that a compiler makes a table of jumps

// Equal for forks that do the same, in whatever column.
static uint32_t number_of_fork(Interner *known, Fork fork) {
    Text key = {.arena = known->arena};
    EACH (way, fork) {
        Transition shift = way->transition ? *way->transition : (Transition){0};
        shift.column = shift.precedence = 0;
        text_append(&key, (const char *)&shift, sizeof shift);
        if (way->reduction)
            text_append(&key, (const char *)way->reduction, sizeof *way->reduction);
    }
    return intern(known, text_string(&key), key.length);
}

static void emit_cases(Coder *coder, Graph classes_of, uint32_t number) {
    size_t count = 0;
    EACH_TARGET (class_id, classes_of, number) {
        text_printf(coder->out, "%scase %u:", !count ? "    " : count % 10 ? " " : "\n    ", *class_id);
        count++;
    }
    text_putc(coder->out, '\n');
}

static const char *case_of_byte(Coder *coder, const uint32_t *fork_of_class) {
    uint8_t cases[UINT8_MAX + 1];
    bool varies = false;
    for (size_t byte = 0; byte <= UINT8_MAX; byte++) {
        cases[byte] = (uint8_t)fork_of_class[coder->grammar->alphabet.of_byte[byte]];
        varies |= cases[byte] != cases[0];
    }
    if (!varies)
        return "at < end ? 1 : 0";
    return arena_printf(coder->out->arena, "at < end ? cases_%u[*at] : 0",
                        intern(&coder->byte_tables, cases, sizeof cases));
}

void declare_byte_tables(Coder *coder) {
    for (uint32_t table = 0; table < coder->byte_tables.keys.count; table++) {
        text_printf(coder->out, "    static const uint8_t cases_%u[] = {", table);
        for (size_t byte = 0; byte <= UINT8_MAX; byte++)
            text_printf(coder->out, "%s%u,", byte % 32 ? " " : "\n        ",
                        ((const uint8_t *)interned(&coder->byte_tables, table))[byte]);
        text_puts(coder->out, "\n    };\n");
    }
}

// A length is mostly short, as in DER's one byte below 128. So where half of all bytes are one digit, a test for that
// goes before the jump through a table.
static void emit_short_form(Coder *coder, uint32_t number, const Fork *forks, const uint32_t *fork_of_class) {
    enum { HALF = 128 };
    const zg_class *class_of = coder->grammar->alphabet.of_byte;
    Fork fork = forks[fork_of_class[class_of[0]]];
    for (size_t byte = 0; byte < HALF; byte++)
        if (fork_of_class[class_of[byte]] != fork_of_class[class_of[0]])
            return;
    if (fork.count != 1 || !fork.items->transition || !fork.items->transition->digit)
        return;
    code_line(coder, "switch (at < end && *at < %d ? 1 : 0) {", HALF);
    code_line(coder, "case 1:");
    coder->indent++;
    emit_fork(coder, number, fork);
    coder->indent--;
    code_line(coder, "}");
}

// The fork on a class that no rule reads is the default, which also serves at the end of the text.
void emit_switch(Coder *coder, uint32_t number, const LrState *state) {
    Arena scratch = {0};
    Interner known = {.arena = &scratch};
    VEC(Fork) forks = {0};
    Edges classes = {0};
    uint32_t class_count = coder->grammar->alphabet.class_count,
             *fork_of_class = NEW_ARRAY(&scratch, uint32_t, class_count);
    for (uint32_t class_id = 0; class_id < class_count; class_id++) {
        if (class_id && !coder->is_byte_class[class_id])
            continue;
        Fork fork = fork_on(&scratch, coder->automaton, state, class_id);
        uint32_t same = fork_of_class[class_id] = number_of_fork(&known, fork);
        PUSH(&scratch, classes, (Edge){same, class_id});
        if (same == forks.count)
            PUSH(&scratch, forks, fork);
    }
    if (forks.count > MOST_CASES_AS_TESTS)
        emit_short_form(coder, number, forks.items, fork_of_class);
    Graph classes_of = graph_from_edges(&scratch, forks.count, classes);
    bool has_table = classes.count > MOST_CLASSES_IN_A_SWITCH && forks.count <= UINT8_MAX;
    code_line(coder, "switch (%s) {",
              forks.count == 1 ? "0"
              : has_table      ? case_of_byte(coder, fork_of_class)
                               : "at < end ? zg_the_byte_classes[*at] : 0");
    for (uint32_t i = 1; i <= forks.count; i++) {
        if (i == forks.count)
            code_line(coder, "default:");
        else if (has_table)
            code_line(coder, "case %u:", i);
        else
            emit_cases(coder, classes_of, i);
        coder->indent++;
        emit_fork(coder, number, forks.items[i % forks.count]);
        coder->indent--;
    }
    code_line(coder, "}");
    arena_free(&scratch);
}
