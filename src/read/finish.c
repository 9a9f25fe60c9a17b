#include "read/finish.h"

#include "base/limits.h"
#include "read/check.h"
#include "read/suggest.h"
#include "syntax/uses.h"

#include <string.h>

static bool suggest_name(Reader *reader, const char *text) {
    Suggestion suggestion = suggestion_for(reader->job, text);
    for (size_t i = 0; suggestion_is_wanted(&suggestion) && i < reader->names.count; i++)
        if (reader->names.items[i].rule != NONE || reader->names.items[i].token != NONE)
            suggestion_offer(&suggestion, reader->names.items[i].text);
    return suggestion_hint(&suggestion);
}

static void report_undefined(Reader *reader, const Name *name, Span span) {
    Job *job = reader->job;
    if (name->problem) {
        report_error(job, span, "%s%s %s", name->text, in_rule(reader), name->problem);
        report_hint(job, "%s", name->hint);
        return;
    }
    if (reader->undefined_names == UNDEFINED_IS_WARNING)
        report_warning(job, span, "no rule is named '%s', so it derives no string", name->text);
    else
        report_error(job, span, "no rule %sis named '%s'", reader->spec->input == INPUT_TOKENS ? "or token " : "",
                     name->text);
    if (span.offset && (span_text(span)[-1] == '-' || span_text(span)[span.length] == '-'))
        report_hint(job, "a name with a hyphen is written <like-this>");
    else if (!suggest_name(reader, name->text) && reader->undefined_names != UNDEFINED_IS_WARNING)
        report_hint(job, "give it a rule, %s",
                    reader->spec->input == INPUT_TOKENS ? "declare it with %token, or put it in quotes"
                                                        : "or put it in quotes if it is text to be read");
}

// A word from the command line has no place, so its flag is named.
static uint32_t find_rule_for(Reader *reader, Word word, const char *flag) {
    const Name *name = find_name(reader, word.text);
    if (name && name->rule != NONE)
        return name->rule;
    if (name && name->token != NONE) {
        report_error(reader->job, word.span, "'%s' is a token, and a rule is needed here", word.text);
    } else {
        report_error(reader->job, word.span, "%sno rule is named '%s'", word.span.source ? "" : flag, word.text);
        suggest_name(reader, word.text);
    }
    return NONE;
}

uint32_t find_rule(Reader *reader, Word word) {
    return find_rule_for(reader, word, "--start: ");
}

// A use of an undefined name, other than one repeated zero times.
typedef struct {
    uint32_t rule, name;
    Span span;
} Gap;
typedef VEC(Gap) Gaps;

static void resolve_name(Reader *reader, Expr *expr, Gaps *gaps) {
    const Name *name = &reader->names.items[expr->rule];
    if (name->rule != NONE) {
        expr->rule = name->rule;
    } else if (name->token != NONE) {
        *expr = (Expr){.kind = EXPR_TERMINAL, .span = expr->span, .terminal = {0}};
        append_symbol(reader->arena, &expr->terminal, name->token, false);
    } else {
        if (gaps)
            PUSH(reader->arena, *gaps, (Gap){reader->rule, expr->rule, expr->span});
        *expr = (Expr){.kind = EXPR_CHOICE, .span = expr->span, .items = {0}};
    }
}

// The parsers build long chains such as x??? without recursion, so this is where their depth is first known.
static void resolve(Reader *reader, Expr *expr, int depth, Gaps *gaps) {
    if (reader->gave_up)
        return;
    if (depth > LIMIT_NESTING) {
        refuse_nesting(reader, expr->span);
    } else if (has_items(expr)) {
        EACH (item, expr->items)
            resolve(reader, *item, depth + 1, gaps);
    } else if (expr->kind == EXPR_REPEAT) {
        resolve(reader, expr->repeat.item, depth + 1, expr->repeat.most ? gaps : NULL);
    } else if (expr->kind == EXPR_SIZED) {
        resolve(reader, expr->sized.item, depth + 1, gaps);
    } else if (expr->kind == EXPR_NAME) {
        resolve_name(reader, expr, gaps);
    }
    if (expr->kind == EXPR_TERMINAL)
        expr->precedence = level_of(&reader->levels, expr->terminal);
    else if (!reader->spec->precedences.count)
        expr->precedence = 0; // with no levels, a %prec has nothing to withhold
}

static void report_reached_gaps(Reader *reader, Gaps gaps) {
    const Spec *spec = reader->spec;
    const bool *reached = graph_reachable(reader->arena, rule_graph(reader->arena, spec, NULL), spec->start);
    bool *reported = NEW_ARRAY(reader->arena, bool, reader->names.count), any = false;
    EACH (gap, gaps)
        if (reached[gap->rule] && !reported[gap->name]) {
            reader->rule = gap->rule;
            report_undefined(reader, &reader->names.items[gap->name], gap->span);
            any = reported[gap->name] = true;
        }
    if (any)
        report_hint(reader->job, "only what the start rule '%s' reaches must be defined; --start picks another",
                    spec->rules.items[spec->start].name);
}

static void choose_start(Reader *reader) {
    Word start = reader->options.start ? (Word){.text = reader->options.start} : reader->start;
    if (start.text)
        reader->spec->start = find_rule(reader, start);
}

static void choose_captures(Reader *reader) {
    const char *list = reader->options.capture;
    if (list && !strcmp(list, "all")) {
        EACH (rule, reader->spec->rules)
            rule->is_captured = true;
        list = NULL;
    }
    while (list) {
        size_t length = strcspn(list, ",");
        PUSH(reader->arena, reader->captures, (Word){.text = arena_copy(reader->arena, list, length)});
        list = list[length] ? list + length + 1 : NULL;
    }
    EACH (word, reader->captures) {
        uint32_t rule = find_rule_for(reader, *word, "--capture: ");
        if (rule != NONE)
            reader->spec->rules.items[rule].is_captured = true;
    }
}

static void finish_grammar(Reader *reader) {
    Spec *spec = reader->spec;
    if (!spec->rules.count) {
        if (!has_failed(reader))
            report_error(reader->job, (Span){spec->source, 0, 0}, "the spec has no rules");
        return;
    }
    choose_start(reader);
    choose_captures(reader);
    Gaps gaps = {0};
    for (reader->rule = 0; reader->rule < spec->rules.count; reader->rule++)
        resolve(reader, spec->rules.items[reader->rule].body, 1, &gaps);
    reader->rule = NONE;
    bool is_library = reader->undefined_names == UNDEFINED_IS_ERROR_IF_REACHED;
    if (is_library && gaps.count && spec->start != NONE && !reader->gave_up)
        report_reached_gaps(reader, gaps);
    EACH (name, reader->names)
        if (!is_library && name->rule == NONE && name->token == NONE && name->first_use.source)
            report_undefined(reader, name, name->first_use);
    if (!has_failed(reader))
        check_grammar(reader->job, spec, !is_library);
}

void apply_start_option(Reader *reader) {
    Machine *machine = reader->spec->machine;
    const char *start = reader->options.start;
    if (!start)
        return;
    EACH (state, machine->states)
        if (!strcmp(state->name, start)) {
            machine->start = (uint32_t)(state - machine->states.items);
            return;
        }
    report_error(reader->job, (Span){0}, "--start: no state is named '%s'", start);
}

const Spec *finish_reading(Reader *reader) {
    if (!reader->gave_up && !reader->spec->machine)
        finish_grammar(reader);
    else if (reader->spec->machine && reader->options.capture)
        report_error(reader->job, (Span){0}, "--capture names rules, and a machine has none");
    else if (!has_failed(reader))
        check_machine(reader->job, reader->spec);
    return has_failed(reader) ? NULL : reader->spec;
}
