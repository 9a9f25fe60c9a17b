// The choice by the next symbol, with a case for each fork.
#include "automaton/report.h"
#include "emit/code/coder.h"

#include <string.h>

// A fork on more bytes gets a test in place of labels. Where many forks share most bytes, as in a binary format, the
// tests would make a tree, so a table gives the case.
enum { MOST_LABELS = 32, MOST_FORKS_WITHOUT_A_TABLE = 5, MOST_BYTES_BESIDE_THE_LARGEST = 64 };
enum { FIRST_MULTIBYTE = 0x80, LONGEST_MULTIBYTE_TEST = 110 };

typedef struct {
    Fork fork;
    ByteSet bytes;
    Indexes multibyte_classes;
} Case;
typedef VEC(Case) Cases; // the first is for a class that no rule reads, and also serves at the end of the text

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

// What the state's run has passed can't come next.
static Cases cases_of(Arena *arena, const Coder *coder, const LrState *state, Run run) {
    const zg_alphabet *alphabet = &coder->grammar->alphabet;
    Interner known = {.arena = arena};
    Cases cases = {0};
    uint32_t *case_of = NEW_ARRAY(arena, uint32_t, alphabet->class_count);
    for (uint32_t class_id = 0; class_id < alphabet->class_count; class_id++) {
        Fork fork = fork_on(arena, coder->automaton, state, class_id);
        case_of[class_id] = number_of_fork(&known, fork);
        if (case_of[class_id] >= cases.count)
            PUSH(arena, cases, (Case){.fork = fork});
        if (coder->is_multibyte_class[class_id] && !run.is_multibyte)
            PUSH(arena, cases.items[case_of[class_id]].multibyte_classes, class_id);
    }
    for (size_t byte = 0; byte < BYTE_VALUES; byte++)
        cases.items[case_of[alphabet->of_byte[byte]]].bytes.has[byte] = !run.bytes.has[byte];
    return cases;
}

static bool needs_table(Cases cases) {
    size_t forks = 0, bytes = 0, largest = 0;
    EACH (each, cases) {
        size_t count = count_bytes(&each->bytes);
        forks += count > 0;
        bytes += each > cases.items ? count : 0;
        largest = each > cases.items && count > largest ? count : largest;
    }
    return forks > MOST_FORKS_WITHOUT_A_TABLE && bytes - largest > MOST_BYTES_BESIDE_THE_LARGEST && forks <= UINT8_MAX;
}

// The label is the last line so far. A plain shift joins it.
static void emit_case(Coder *coder, uint32_t state, const Case *each, const char *failure) {
    enum { MOST_JOINED_LINES = 2, LINE_WIDTH = 120 };
    Text *out = coder->out, body = {.arena = out->arena}, joined = body;
    coder->out = &body;
    coder->indent++;
    emit_fork(coder, state, each->fork, failure);
    coder->indent--;
    coder->out = out;
    size_t lines = 0, column = 0;
    for (const char *line = body.data; *line; line = strchr(line, '\n') + 1, lines++) {
        line += strspn(line, " ");
        text_printf(&joined, " %.*s", (int)strcspn(line, "\n"), line);
    }
    while (out->data[out->length - 2 - column] != '\n')
        column++;
    bool joins =
        lines <= MOST_JOINED_LINES && column + joined.length <= LINE_WIDTH && out->data[out->length - 2] == ':';
    out->length -= joins;
    text_printf(out, joins ? "%s\n" : "%s", text_string(joins ? &joined : &body));
}

static void emit_cases_by_table(Coder *coder, uint32_t state, Cases cases, const char *failure) {
    uint8_t numbers[BYTE_VALUES] = {0}, count = 0;
    for (Case *each = cases.items + 1; each < cases.items + cases.count; each++) {
        count += count_bytes(&each->bytes) > 0;
        for (size_t byte = 0; byte < BYTE_VALUES; byte++)
            numbers[byte] = each->bytes.has[byte] ? count : numbers[byte];
    }
    code_line(coder, "switch (at < end ? zg_cases_%u[*at] : 0) {",
              intern(&coder->case_tables, numbers, sizeof numbers));
    count = 0;
    for (Case *each = cases.items + 1; each < cases.items + cases.count; each++)
        if (count_bytes(&each->bytes)) {
            code_line(coder, "case %u: %s", ++count, bytes_as_comment(coder, &each->bytes));
            emit_case(coder, state, each, failure);
        }
    code_line(coder, "}");
}

static void emit_cases_by_byte(Coder *coder, uint32_t state, Cases cases, const char *failure) {
    bool has_labels = false;
    for (Case *each = cases.items + 1; each < cases.items + cases.count; each++)
        if (count_bytes(&each->bytes) > MOST_LABELS) {
            if (count_bytes(&each->bytes) == BYTE_VALUES)
                code_line(coder, "if (at < end) {");
            else
                code_line(coder, "if (at < end && %s) { %s", test_of_byte(coder, "*at", &each->bytes, true),
                          bytes_as_comment(coder, &each->bytes));
            emit_case(coder, state, each, failure);
            code_line(coder, "}");
        }
    for (Case *each = cases.items + 1; each < cases.items + cases.count; each++) {
        size_t count = count_bytes(&each->bytes);
        if (!count || count > MOST_LABELS)
            continue;
        if (!has_labels)
            code_line(coder, "switch (ZG_NEXT) {");
        has_labels = true;
        emit_labels(coder, &each->bytes);
        emit_case(coder, state, each, failure);
    }
    if (has_labels)
        code_line(coder, "}");
}

// Null if there are too many ranges to test them in turn.
static const char *test_of_multibyte_symbol(const Coder *coder, SymbolSet symbols) {
    Text test = {.arena = coder->out->arena};
    EACH (range, symbols)
        if (range->last >= FIRST_MULTIBYTE)
            text_printf(&test, "%sZG_SYMBOL_IN(0x%X, 0x%X)", test.length ? " || " : "",
                        range->first < FIRST_MULTIBYTE ? FIRST_MULTIBYTE : range->first, range->last);
    return test.length <= LONGEST_MULTIBYTE_TEST ? text_string(&test) : NULL;
}

static void emit_multibyte_case(Coder *coder, uint32_t state, const Case *each, const char *failure) {
    Arena *arena = coder->out->arena;
    SymbolSet symbols = symbols_of_classes(arena, coder->automaton->alphabet, each->multibyte_classes);
    const char *test = test_of_multibyte_symbol(coder, symbols);
    if (test) {
        code_line(coder, "if (%s) {", test);
    } else {
        Text words = {.arena = arena};
        print_symbols(&words, coder->automaton, symbols);
        code_line(coder, "switch (symbol.code ? zg_class_of(parser->task, symbol.code) : 0) { %s",
                  as_comment(arena, text_string(&words)));
        emit_numbered_labels(coder, each->multibyte_classes);
    }
    emit_case(coder, state, each, failure);
    code_line(coder, "}");
}

static void emit_multibyte_cases(Coder *coder, uint32_t state, Cases cases, const char *failure) {
    for (Case *each = cases.items + 1; each < cases.items + cases.count; each++) {
        if (!each->multibyte_classes.count)
            continue;
        if (!coder->is_in_multibyte_case)
            code_line(coder, "symbol = zg_next_multibyte(at, end);");
        coder->is_in_multibyte_case = coder->has_multibyte_steps = true;
        emit_multibyte_case(coder, state, each, failure);
    }
    coder->is_in_multibyte_case = false;
}

void emit_switch(Coder *coder, uint32_t number, const LrState *state, const char *failure) {
    Arena scratch = {0};
    Cases cases = cases_of(&scratch, coder, state, run_in(coder, number));
    if (needs_table(cases))
        emit_cases_by_table(coder, number, cases, failure);
    else
        emit_cases_by_byte(coder, number, cases, failure);
    emit_multibyte_cases(coder, number, cases, failure);
    if (coder->notes_ends && transitions_on(coder->automaton, state, ZG_END).count)
        code_line(coder, "parser->could_end = at == end;");
    emit_fork(coder, number, cases.items->fork, failure);
    arena_free(&scratch);
}

void declare_case_tables(Coder *coder) {
    for (uint32_t table = 0; table < coder->case_tables.keys.count; table++) {
        text_printf(coder->out, "\n/* By byte, its case in a switch. */\nstatic const uint8_t zg_cases_%u[] = {",
                    table);
        emit_by_byte(coder->out, interned(&coder->case_tables, table));
        text_puts(coder->out, "};\n");
    }
}
