// Runs the passes over a .zg file, and lets each pass see only its own lines.
#include "read/zg/zg.h"

#include "syntax/spelling.h"
#include "zg.tab.h"

#include <string.h>

static bool wants_line_ends(const ZgReader *zg) {
    return zg->pass != PASS_BODY || zg->reader->spec->machine;
}

static Pass pass_for_line(int kind) {
    if (kind == ZG_DIRECTIVE || kind == ZG_TWO_WAY || kind == ZG_REVERSALS || kind == ZG_MAX_COUNT ||
        kind == ZG_PATTERN)
        return PASS_DECLARATIONS;
    return kind == ZG_REQUIRE ? PASS_REQUIREMENTS : PASS_BODY;
}

static bool is_meant_as_field(ZgReader *zg, Span word) {
    return span_text(word)[word.length] == '(' && zg_find_directive(word_at(zg->reader, word).text) == DIRECTIVE_TOTAL;
}

// The next token of this pass. A directive runs to the end of its line.
static Lexeme scan(Scanner *scanner) {
    ZgReader *zg = (ZgReader *)scanner;
    for (;;) {
        Lexeme token = zg_scan(scanner);
        if (token.kind == ZG_DIRECTIVE && is_meant_as_field(zg, token.span))
            token.kind = ZG_FIELD;
        if (zg->line_pass == PASS_BODY)
            zg->line_pass = pass_for_line(token.kind);
        bool is_wanted = zg->line_pass == zg->pass && (token.kind != ZG_END || wants_line_ends(zg));
        if (token.kind == ZG_END)
            zg->line_pass = PASS_BODY;
        if (is_wanted || !token.kind)
            return token;
    }
}

int zg_next_token(ZgReader *zg, Span *span) {
    if (zg->scanner.previous.span.source)
        return wants_line_ends(zg) ? next_of_lines(&zg->scanner, span) : next_of_rules(&zg->scanner, span);
    *span = zg->scanner.previous.span = (Span){zg->reader->spec->source, 0, 0};
    return zg->pass != PASS_BODY ? ZG_DIRECTIVES_PASS : wants_line_ends(zg) ? ZG_MOVES_PASS : ZG_RULES_PASS;
}

static bool starts_with(const char *text, const char *start) {
    return !strncmp(text, start, strlen(start));
}

static const char *explain(const char *text) {
    if (*text >= '0' && *text <= '9')
        return "put digits in quotes to read them, and a name that starts with one in <...>";
    if ((unsigned char)*text >= 0x80)
        return "put it in quotes to read it, or in <...> to use it in a name";
    if (*text == ',')
        return "items and names are separated by spaces alone";
    if (*text == ']')
        return "in a class, write \\] for a closing bracket";
    if (*text == '/' && text[1] != '*')
        return "alternatives are separated by '|'";
    // A name that fails to start a rule is often right, and what follows it wrong.
    while (is_name_character((unsigned char)*text))
        text++;
    if (*text == '-' && is_name_character((unsigned char)text[1]))
        return "a name with a hyphen is written <like-this>";
    text += strspn(text, " \t");
    if (starts_with(text, "++") || starts_with(text, "--") || starts_with(text, "+=") || starts_with(text, "-="))
        return "an effect stands in braces: {n++}";
    if (*text == '=' && text[1] != '=')
        return "a rule's arrow is ':', '->' or '::='; a comparison is '=='; an effect is {n += 1}";
    return NULL;
}

static void run_pass(ZgReader *zg, Pass pass) {
    static const Syntax syntax = {scan, explain, ZG_NAME, {ZG_ARROW, ':'}, ZG_RULE_NAME, ZG_RULE_END, ZG_END};
    if (zg->reader->gave_up)
        return;
    zg->pass = pass;
    zg->line_pass = PASS_BODY;
    zg->scanner = scanner_for(zg->reader, &syntax);
    zg_open_scanner(&zg->scanner);
    start_scanning(&zg->scanner);
    zg_parse(zg);
    zg_close_scanner(&zg->scanner);
}

void read_zg(Reader *reader) {
    Arena *arena = reader->arena;
    ZgReader zg = {.reader = reader,
                   .counter_ids.arena = arena,
                   .machine = NEW(arena, Machine),
                   .brackets.arena = arena,
                   .state_ids.arena = arena,
                   .stack_symbol_ids.arena = arena};
    zg.machine->turns = UNBOUNDED;
    run_pass(&zg, PASS_DECLARATIONS);
    zg_check_declarations(&zg);
    run_pass(&zg, PASS_REQUIREMENTS);
    run_pass(&zg, PASS_BODY);
    if (reader->gave_up)
        return;
    zg_close_sets(&zg);
    if (reader->spec->machine) {
        zg_finish_machine(&zg);
    } else {
        zg_resolve_scopes(&zg);
        zg_resolve_precedence(&zg);
        zg_resolve_words(&zg);
    }
}
