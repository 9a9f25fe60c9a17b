// The items of .zg that tie a counter to the input: number fields, x{n} and %sized.
#include "read/zg/zg.h"

#include "base/limits.h"
#include "syntax/fields.h"

#include <string.h>

static const char *example_of(Arena *arena, FieldKind kind) {
    const FieldForm *form = &field_forms[kind];
    return arena_printf(arena, "%%%s(n%s)", form->word,
                        kind == FIELD_DIGIT ? ", [a-z]"
                        : form->needs_width ? ", 2"
                                            : "");
}

uint32_t zg_field_kind(ZgReader *zg, Span span) {
    Reader *reader = zg->reader;
    const char *word = word_at(reader, span).text;
    for (FieldKind kind = 0; kind <= FIELD_DIGIT; kind++)
        if (!strcmp(field_forms[kind].word, word + 1))
            return kind;
    Text known = {.arena = reader->arena};
    for (FieldKind kind = 0; kind <= FIELD_DIGIT; kind++)
        text_printf(&known, "%s%s", !kind ? "" : kind == FIELD_DIGIT ? " and " : ", ", example_of(reader->arena, kind));
    report_error(reader->job, span, "there is no field '%s'", word);
    report_hint(reader->job, "the fields are %s; %%sized(n, ...) measures an item", text_string(&known));
    return NONE;
}

static uint32_t width_of(ZgReader *zg, const FieldForm *form, Span number) {
    int64_t width = zg_number(zg, number);
    if (width >= 1 && width <= form->most_digits)
        return (uint32_t)width;
    report_error(zg->reader->job, number, "a field has 1 to %u %s", (unsigned)form->most_digits,
                 form->is_binary ? "bytes" : "digits");
    return 1;
}

// The normal form has a rule for each digit.
static SymbolSet digits_in(ZgReader *zg, Span class) {
    const Expr *expr = zg_class(zg, class);
    SymbolSet symbols = expr->kind == EXPR_TERMINAL ? expr->terminal.items[0] : (SymbolSet){0};
    size_t count = 0;
    EACH (range, symbols)
        count += range->last - range->first + 1;
    if (count > LIMIT_DIGITS)
        report_error(zg->reader->job, class, "the class of %%digit passes the limit of %d symbols", LIMIT_DIGITS);
    return symbols;
}

Expr *zg_field(ZgReader *zg, Span span, uint32_t kind, Word counter, Span argument) {
    Reader *reader = zg->reader;
    if (kind == NONE)
        return expr_new(reader->arena, EXPR_SEQUENCE, span);
    Field field = {(FieldKind)kind, zg_counter(zg, counter), 0, {0}};
    const FieldForm *form = &field_forms[field.kind];
    bool has_width = argument.source && digit_value(*span_text(argument)) < 10;
    bool has_class = argument.source && !has_width;
    if (form->is_binary && reader->spec->input != INPUT_BYTES)
        report_error(reader->job, span, "%%%s needs %%input bytes", form->word);
    else if (reader->spec->input == INPUT_TOKENS)
        report_error(reader->job, span, "a number field reads digits, so it does not go with %%input tokens");
    else if (has_class != (field.kind == FIELD_DIGIT) || (has_width ? !form->allows_width : form->needs_width))
        report_error(reader->job, span, "expected a field like %s", example_of(reader->arena, field.kind));
    else if (has_width)
        field.width = width_of(zg, form, argument);
    else if (has_class)
        field.symbols = digits_in(zg, argument);
    bool has_no_digit = has_class && !field.symbols.count;
    Expr *expr = has_no_digit ? expr_symbol(reader->arena, field.symbols) : expr_new(reader->arena, EXPR_FIELD, span);
    if (!has_no_digit)
        expr->field = field;
    expr->span = span;
    return expr;
}

Expr *zg_counted(ZgReader *zg, Span span, Expr *item, Word counter) {
    Terms change = {0};
    zg_add_term(zg, counter.span, &change, (Term){zg_counter(zg, counter), -1});
    Expr *turn = expr_new(zg->reader->arena, EXPR_SEQUENCE, span);
    expr_append(zg->reader->arena, turn, item);
    expr_append(zg->reader->arena, turn, zg_effect_item(zg, counter.span, zg_effect(zg, counter.span, change)));
    Expr *repeat = make_repeat(zg->reader, span, turn, 0, UNBOUNDED);
    repeat->repeat.is_counted = true;
    return repeat;
}

Expr *zg_sized(ZgReader *zg, Span span, Word counter, Expr *item) {
    Job *job = zg->reader->job;
    Expr *expr = expr_sized(zg->reader->arena, item, zg_counter(zg, counter));
    expr->span = span;
    if (expr->sized.counter == NONE)
        return expr;
    if (zg->scopes.items[expr->sized.counter].text) {
        zg_effect(zg, span, (Terms){&(Term){expr->sized.counter, -1}, 1, 1});
    } else {
        report_error(job, counter.span, "%%sized needs a scoped counter, and '%s' has no scope", counter.text);
        report_hint(job, "name the rule that it belongs to: %%counters %.*s in RULE", (int)counter.span.length,
                    span_text(counter.span));
    }
    return expr;
}
