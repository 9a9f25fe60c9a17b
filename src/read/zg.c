// Runs the passes over a .zg file, and stands between its scanner and its parser: each pass sees only its own lines,
// and the start and end of each rule are marked, which takes a look at the next token.
#include "read/zg.h"

#include "zg.tab.h"

#include <string.h>

int zg_lex_destroy(void *flex); // from Flex, whose header can't stand beside Bison's

static bool wants_line_ends(const ZgReader *zg) {
    return zg->pass != PASS_BODY || zg->reader->spec->machine;
}

static Pass pass_for_line(int kind) {
    if (kind == ZG_DIRECTIVE || kind == ZG_TWO_WAY || kind == ZG_PATTERN)
        return PASS_DECLARATIONS;
    return kind == ZG_REQUIRE ? PASS_REQUIREMENTS : PASS_BODY;
}

// The next token of this pass. A directive runs to the end of its line.
static Lexeme scan(ZgReader *zg) {
    for (;;) {
        Lexeme token = zg_scan(&zg->scanner);
        if (zg->line_pass == PASS_BODY)
            zg->line_pass = pass_for_line(token.kind);
        bool is_wanted = zg->line_pass == zg->pass && (token.kind != ZG_END || wants_line_ends(zg));
        if (token.kind == ZG_END)
            zg->line_pass = PASS_BODY;
        if (is_wanted || !token.kind)
            return token;
    }
}

static Lexeme advance(ZgReader *zg) {
    Lexeme token = zg->ahead;
    if (token.kind)
        zg->ahead = scan(zg);
    return token;
}

// Each statement ends with one END: blank lines give none, and a ';' or the end of the file will do for one.
static Lexeme next_of_line(ZgReader *zg) {
    bool is_open = zg->previous.kind != ZG_END && zg->previous.span.length;
    for (;;) {
        Lexeme token = advance(zg);
        if (token.kind && token.kind != ZG_END && token.kind != ';')
            return token;
        if (is_open)
            return (Lexeme){ZG_END, span_after(zg->previous.span)};
        if (!token.kind)
            return token;
    }
}

static Lexeme next_of_rule(ZgReader *zg) {
    Lexeme token = advance(zg);
    bool starts_rule = token.kind == ZG_NAME && zg->is_ahead_a_rule;
    zg->is_ahead_a_rule = false;
    if (starts_rule)
        return (Lexeme){ZG_RULE_NAME, token.span};
    starts_rule = token.kind == ZG_NAME && (zg->ahead.kind == ZG_ARROW || zg->ahead.kind == ':');
    bool is_open = zg->previous.kind != ';' && zg->previous.span.length;
    if (is_open && (starts_rule || !token.kind)) {
        zg->ahead = token; // in place of the arrow
        zg->is_ahead_a_rule = starts_rule;
        return (Lexeme){ZG_RULE_END, span_after(zg->previous.span)};
    }
    if (starts_rule) {
        advance(zg);
        token.kind = ZG_RULE_NAME;
    }
    return token;
}

int zg_next_token(ZgReader *zg, Span *span) {
    if (!zg->previous.span.source) {
        int kind = zg->pass != PASS_BODY ? ZG_DIRECTIVES_PASS : wants_line_ends(zg) ? ZG_MOVES_PASS : ZG_RULES_PASS;
        zg->previous = (Lexeme){kind, {zg->reader->spec->source, 0, 0}};
    } else {
        zg->previous = wants_line_ends(zg) ? next_of_line(zg) : next_of_rule(zg);
    }
    *span = zg->previous.span;
    return count_items(zg->reader, 1, *span) ? zg->previous.kind : 0;
}

static const char *explain(const char *text) {
    if (*text == '=' && text[1] != '=')
        return "a rule's arrow is ':', '->' or '::='; a comparison is '=='; an effect is {n += 1}";
    if (*text == '-' && text[1] != '>' && text[1] != '-' && text[1] != '=')
        return "a name with a hyphen is written <like-this>";
    if (*text == '/' && text[1] != '*')
        return "alternatives are separated by '|'";
    if (*text == ',')
        return "items and names are separated by spaces alone";
    if (*text >= '0' && *text <= '9')
        return "put digits in quotes to read them, and a name that starts with one in <...>";
    if ((unsigned char)*text >= 0x80)
        return "put it in quotes to read it, or in <...> to use it in a name";
    return NULL;
}

static void run_pass(ZgReader *zg, Pass pass) {
    if (zg->reader->gave_up)
        return;
    zg->scanner = scanner_for(zg->reader);
    zg->scanner.explain = explain;
    zg_open_scanner(&zg->scanner);
    zg->pass = pass;
    zg->line_pass = PASS_BODY;
    zg->previous = (Lexeme){0};
    zg->ahead = scan(zg);
    zg_parse(zg);
    zg_lex_destroy(zg->scanner.flex);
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
    if (reader->spec->machine)
        zg_finish_machine(&zg);
    else
        zg_resolve_scopes(&zg);
}
