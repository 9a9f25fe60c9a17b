// The end of reading a grammar: names become rules and tokens, and what holds for all formats is checked.
#include "read/finish.h"

#include "base/limits.h"
#include "read/check.h"
#include "read/suggest.h"

#include <string.h>

static void report_undefined(Reader *reader, Word word) {
    bool may_be_token = reader->spec->input == INPUT_TOKENS;
    report_error(reader->job, word.span, "no rule %sis named '%s'", may_be_token ? "or token " : "", word.text);
    Suggestion suggestion = suggestion_for(reader->job, word.text);
    for (size_t i = 0; suggestion_is_wanted(&suggestion) && i < reader->names.count; i++)
        if (reader->names.items[i].rule != NONE || reader->names.items[i].token != NONE)
            suggestion_offer(&suggestion, reader->names.items[i].text);
    if (!suggestion_hint(&suggestion) && word.span.source)
        report_hint(reader->job, "give it a rule, or put it in quotes if it is text to be read");
}

uint32_t find_rule(Reader *reader, Word word) {
    const Name *name = find_name(reader, word.text);
    if (name && name->rule != NONE)
        return name->rule;
    if (name && name->token != NONE)
        report_error(reader->job, word.span, "'%s' is a token, and a rule is needed here", word.text);
    else
        report_undefined(reader, word);
    return NONE;
}

// The parsers build long chains such as x??? without recursion, so this is where their depth is first known.
static void resolve(Reader *reader, Expr *expr, int depth) {
    if (reader->gave_up)
        return;
    if (depth > LIMIT_NESTING) {
        refuse_nesting(reader, expr->span);
    } else if (expr->kind == EXPR_SEQUENCE || expr->kind == EXPR_CHOICE) {
        EACH (item, expr->items)
            resolve(reader, *item, depth + 1);
    } else if (expr->kind == EXPR_REPEAT) {
        resolve(reader, expr->repeat.item, depth + 1);
    } else if (expr->kind == EXPR_NAME) {
        const Name *name = &reader->names.items[expr->rule];
        if (name->rule != NONE) {
            expr->rule = name->rule;
            return;
        }
        *expr = (Expr){.kind = name->token == NONE ? EXPR_CHOICE : EXPR_TERMINAL, .span = expr->span};
        if (name->token != NONE)
            append_symbol(reader->arena, &expr->terminal, name->token, false);
    }
}

static void choose_start(Reader *reader) {
    Word start = reader->options.start ? (Word){.text = reader->options.start} : reader->start;
    if (start.text)
        reader->spec->start = find_rule(reader, start);
}

static void finish_grammar(Reader *reader) {
    Spec *spec = reader->spec;
    if (!spec->rules.count) {
        if (!has_failed(reader))
            report_error(reader->job, (Span){spec->source, 0, 0}, "the spec has no rules");
        return;
    }
    choose_start(reader);
    EACH (name, reader->names)
        if (name->rule == NONE && name->token == NONE && name->first_use.source)
            report_undefined(reader, (Word){name->first_use, name->text});
    for (reader->rule = 0; reader->rule < spec->rules.count; reader->rule++)
        resolve(reader, spec->rules.items[reader->rule].body, 1);
    reader->rule = NONE;
    if (!has_failed(reader))
        check_grammar(reader->job, spec, !reader->is_library);
}

static void finish_machine(Reader *reader) {
    Machine *machine = reader->spec->machine;
    const char *start = reader->options.start;
    if (start) {
        machine->start = 0;
        while (machine->start < machine->states.count && strcmp(machine->states.items[machine->start].name, start) != 0)
            machine->start++;
        if (machine->start == machine->states.count) {
            report_error(reader->job, (Span){0}, "--start: no state is named '%s'", start);
            return;
        }
    }
    check_machine(reader->job, reader->spec);
}

const Spec *finish_reading(Reader *reader) {
    if (!reader->gave_up && !reader->spec->machine)
        finish_grammar(reader);
    else if (!has_failed(reader))
        finish_machine(reader);
    return has_failed(reader) ? NULL : reader->spec;
}
