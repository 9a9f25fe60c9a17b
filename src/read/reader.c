// The parts from which every reader builds its Spec. finish.c checks the result.
#include "read/reader.h"

#include "base/limits.h"
#include "base/text.h"

#include <inttypes.h>
#include <string.h>

bool has_failed(const Reader *reader) {
    return reader->job->error_count > reader->earlier_errors;
}

const char *span_text(Span span) {
    return span.source->text + span.offset;
}

Word word_at(Reader *reader, Span span) {
    return (Word){span, arena_copy(reader->arena, span_text(span), span.length)};
}

Span span_part(Span span, size_t skip, size_t length) {
    return (Span){span.source, span.offset + (uint32_t)skip, (uint32_t)length};
}

Span span_inside(Span span) {
    return span_part(span, 1, span.length - 2);
}

Span span_join(Span first, Span last) {
    uint32_t end = last.offset + last.length;
    return end > first.offset ? span_part(first, 0, end - first.offset) : first;
}

const char *in_rule(const Reader *reader) {
    if (reader->rule == NONE)
        return "";
    return arena_printf(reader->arena, " in rule '%.80s'", reader->spec->rules.items[reader->rule].name);
}

bool count_items(Reader *reader, size_t count, Span span) {
    enum { HOPELESS = 100 }; // errors
    reader->gave_up |= reader->job->error_count - reader->earlier_errors > HOPELESS;
    reader->item_count += count;
    if (reader->item_count > LIMIT_ITEMS && !reader->gave_up) {
        report_error(reader->job, span, "the spec passes the limit of %d words, signs and quoted characters%s",
                     LIMIT_ITEMS, in_rule(reader));
        reader->gave_up = true;
    }
    return !reader->gave_up;
}

void refuse_nesting(Reader *reader, Span span) {
    report_error(reader->job, span, "nesting%s is deeper than the limit of %d", in_rule(reader), LIMIT_NESTING);
    reader->gave_up = true;
}

unsigned digit_value(char digit) {
    if (digit >= '0' && digit <= '9')
        return (unsigned)(digit - '0');
    unsigned letter = (unsigned)((digit | 0x20) - 'a');
    return letter < 6 ? letter + 10 : 16;
}

uint64_t read_number(Reader *reader, Span span, unsigned base, uint64_t limit, const char *what) {
    uint64_t number = 0;
    for (const char *digit = span_text(span); digit < span_text(span) + span.length; digit++)
        if (__builtin_mul_overflow(number, base, &number) ||
            __builtin_add_overflow(number, digit_value(*digit), &number) || number > limit) {
            report_error(reader->job, span, "%s%s is larger than the limit of %" PRIu64, what, in_rule(reader), limit);
            return limit;
        }
    return number;
}

static const char *name_key(const Reader *reader, const char *text) {
    if (!reader->ignores_case)
        return text;
    char *key = arena_copy(reader->arena, text, strlen(text));
    for (char *c = key; *c; c++)
        if (*c >= 'A' && *c <= 'Z')
            *c |= 0x20;
    return key;
}

Name *name_entry(Reader *reader, const char *text) {
    uint32_t id = intern(&reader->name_ids, name_key(reader, text), strlen(text));
    if (id == reader->names.count)
        PUSH(reader->arena, reader->names, (Name){.text = text, .rule = NONE, .token = NONE});
    return &reader->names.items[id];
}

const Name *find_name(const Reader *reader, const char *text) {
    uint32_t id = intern_find(&reader->name_ids, name_key(reader, text), strlen(text));
    return id == NONE ? NULL : &reader->names.items[id];
}

uint32_t token_index(Reader *reader, const char *word, size_t length) {
    uint32_t index = intern(&reader->token_ids, word, length);
    if (index == reader->spec->tokens.count)
        PUSH(reader->arena, reader->spec->tokens, (Token){interned(&reader->token_ids, index), length, false});
    return index;
}

void declare_token(Reader *reader, Word word) {
    uint32_t index = token_index(reader, word.text, strlen(word.text));
    reader->spec->tokens.items[index].is_named = true;
    Name *name = name_entry(reader, word.text);
    if (name->rule != NONE)
        report_error(reader->job, word.span, "'%s' has a rule, so it can't be a token", word.text);
    name->token = index;
}

void begin_rule(Reader *reader, Word word) {
    Name *name = name_entry(reader, word.text);
    if (name->rule == NONE) {
        if (name->token != NONE)
            report_error(reader->job, word.span, "'%s' is a token, so it can have no rule", word.text);
        name->rule = spec_add_rule(reader->arena, reader->spec, word.text, word.span);
    }
    reader->rule = name->rule;
}

void add_alternatives(Reader *reader, const Expr *choice) {
    EACH (alternative, choice->items)
        expr_append(reader->arena, reader->spec->rules.items[reader->rule].body, *alternative);
}

Expr *use_name(Reader *reader, Word word) {
    Name *name = name_entry(reader, word.text);
    if (!name->first_use.source)
        name->first_use = word.span;
    Expr *expr = expr_new(reader->arena, EXPR_NAME, word.span);
    expr->rule = (uint32_t)(name - reader->names.items);
    return expr;
}

Expr *make_terminal(Reader *reader, Span span, Terminal terminal) {
    if (!terminal.count)
        return expr_new(reader->arena, EXPR_SEQUENCE, span);
    Expr *expr = expr_new(reader->arena, EXPR_TERMINAL, span);
    expr->terminal = terminal;
    return expr;
}

Expr *make_token(Reader *reader, Span span, const char *word, size_t length) {
    Terminal terminal = {0};
    size_t known = reader->spec->tokens.count;
    if (length)
        append_symbol(reader->arena, &terminal, token_index(reader, word, length), false);
    if (reader->spec->tokens.count > known && strcspn(reader->spec->tokens.items[known].word, " \t\n\v\f\r") < length) {
        report_warning(reader->job, span, "text input never has this token, because it is split at white space");
        report_hint(reader->job, "quote each word by itself");
    }
    return make_terminal(reader, span, terminal);
}

Expr *make_repeat(Reader *reader, Span span, Expr *item, uint64_t least, uint64_t most) {
    if (least > most)
        report_error(reader->job, span, "a repeat can't have at least %" PRIu64 " and at most %" PRIu64, least, most);
    Expr *expr = expr_repeat(reader->arena, item, least, most);
    expr->span = span;
    return expr;
}

Expr *unwrap(Expr *list) {
    while ((list->kind == EXPR_SEQUENCE || list->kind == EXPR_CHOICE) && list->items.count == 1 && !list->precedence)
        list = list->items.items[0];
    return list;
}

Expr *extend_list(Reader *reader, Expr *list, Expr *item) {
    list->span = list->items.count ? span_join(list->span, item->span) : item->span;
    expr_append(reader->arena, list, unwrap(item));
    return list;
}

Expr *make_list(Reader *reader, ExprKind kind, Expr *first) {
    return extend_list(reader, expr_new(reader->arena, kind, first->span), first);
}

void append_symbol(Arena *arena, Terminal *terminal, uint32_t symbol, bool ignores_case) {
    uint32_t lower = symbol | 0x20, upper = lower - 0x20;
    bool has_two = ignores_case && lower >= 'a' && lower <= 'z';
    SymbolSet set = has_two ? symbol_range(arena, upper, upper) : symbol_range(arena, symbol, symbol);
    if (has_two)
        PUSH(arena, set, (Range){lower, lower});
    PUSH(arena, *terminal, set);
}
