// Lowers the rules of a Bison file to a grammar of tokens, and chooses the word that stands for each in text input.
#include "read/yacc.h"

#include "base/text.h"
#include "base/utf8.h"
#include "yacc.tab.h"

#include <string.h>

// Reads the C escape after a backslash. An unknown one is its own letter.
static uint32_t take_escape(const char **at, const char *end) {
    static const char letters[] = "abfnrtv", values[] = "\a\b\f\n\r\t\v";
    char letter = *(*at)++;
    if (strchr(letters, letter))
        return (uint32_t)values[strchr(letters, letter) - letters];
    bool is_octal = digit_value(letter) < 8;
    if (!is_octal && !strchr("xuU", letter))
        return (unsigned char)letter;
    unsigned base = is_octal ? 8 : 16, digits = letter == 'U' ? 8 : letter == 'u' ? 4 : 2;
    uint32_t value = is_octal ? digit_value(letter) : 0;
    for (; digits && *at < end && digit_value(**at) < base; digits--)
        value = value * base + digit_value(*(*at)++);
    return value;
}

// Text input is split at white space, so that stays escaped: the word for '\n' is a backslash and an n.
static void put_typeable(Text *out, uint32_t c) {
    if (c == '\n' || c == '\t' || c == '\r')
        text_puts(out, c == '\n' ? "\\n" : c == '\t' ? "\\t" : "\\r");
    else if (c == ' ' || is_invisible(c))
        text_printf(out, "\\x%02X", (unsigned)c);
    else
        text_put_utf8(out, c);
}

static bool is_quoted(const char *spelling) {
    return *spelling == '\'' || *spelling == '"';
}

static const char *spelling_of(Reader *reader, Span span) {
    if (!strncmp(span_text(span), "_(", 2) && span.length > 1) // a translatable string
        span = span_part(span, 2, span.length - 3);
    const char *at = span_text(span), *end = at + span.length - 1;
    if (!is_quoted(at))
        return word_at(reader, span).text;
    Text spelling = {.arena = reader->arena};
    text_putc(&spelling, *at++);
    while (at < end) {
        uint32_t c;
        size_t length = utf8_decode(at, end, &c);
        at += length ? length : 1;
        put_typeable(&spelling, c == '\\' ? take_escape(&at, end) : c);
    }
    return spelling.data;
}

static uint32_t symbol_at(YaccReader *yacc, Span span) {
    Reader *reader = yacc->scanner.reader;
    const char *spelling = spelling_of(reader, span);
    uint32_t id = intern(&yacc->symbol_ids, spelling, strlen(spelling));
    if (id == yacc->symbols.count) {
        bool is_token = is_quoted(spelling) || !strcmp(spelling, "YYEOF") || !strcmp(spelling, "YYUNDEF");
        PUSH(reader->arena, yacc->symbols, (YaccSymbol){spelling, span, NONE, is_token, false, {0}});
    }
    return id;
}

static bool is_error_token(const YaccSymbol *symbol) {
    return !strcmp(symbol->spelling, "error") || !strcmp(symbol->spelling, "YYerror");
}

void yacc_declare(YaccReader *yacc, Span symbol, Span alias) {
    uint32_t id = symbol_at(yacc, symbol);
    yacc->symbols.items[id].is_token = !is_error_token(&yacc->symbols.items[id]);
    uint32_t alias_id = alias.source ? symbol_at(yacc, alias) : NONE;
    if (alias_id != NONE && yacc->symbols.items[alias_id].alias_of == NONE)
        yacc->symbols.items[alias_id].alias_of = id;
}

void yacc_start(YaccReader *yacc, Span name) {
    Reader *reader = yacc->scanner.reader;
    if (!reader->start.text)
        reader->start = word_at(reader, name);
    else if (!reader->options.start)
        report_warning(reader->job, name, "only the first start symbol is used; --start picks another");
}

void yacc_note_precedence(YaccReader *yacc, Span span) {
    Job *job = yacc->scanner.reader->job;
    if (yacc->has_warned_of_precedence)
        return;
    yacc->has_warned_of_precedence = true;
    report_warning(job, span, "precedence is ignored");
    report_hint(job, "every derivation counts, so zgc may accept input that Bison's parser rejects");
}

Expr *yacc_use(YaccReader *yacc, Span symbol) {
    Arena *arena = yacc->scanner.reader->arena;
    Expr *expr = expr_new(arena, EXPR_NAME, symbol);
    expr->rule = symbol_at(yacc, symbol);
    yacc->symbols.items[expr->rule].is_used = true;
    if (is_error_token(&yacc->symbols.items[expr->rule]))
        yacc->alternative_has_error = true;
    else
        PUSH(arena, yacc->uses, expr);
    return expr;
}

// An alternative with `error` matches only input that is wrong, so it is no part of the language.
void yacc_add_alternative(YaccReader *yacc, Span head, Expr *sequence) {
    Reader *reader = yacc->scanner.reader;
    if (reader->rule == NONE && !has_failed(reader))
        report_error(reader->job, head, "this alternative belongs to no rule");
    if (reader->rule != NONE && !yacc->alternative_has_error)
        add_alternatives(reader, make_list(reader, EXPR_CHOICE, sequence));
    yacc->alternative_has_error = false;
}

static bool is_free_word(const Reader *reader, const char *word) {
    return *word && intern_find(&reader->token_ids, word, strlen(word)) == NONE;
}

// A quoted symbol's word is its text; or, where another token has that word, its text in its quotes.
static void add_word(Reader *reader, const YaccSymbol *symbol, SymbolSet *words) {
    const char *word = symbol->spelling;
    if (!is_quoted(word))
        declare_token(reader, (Word){symbol->span, word});
    else if (is_free_word(reader, word + 1))
        word++;
    else
        do
            word = arena_printf(reader->arena, "%s%c", word, *word);
        while (!is_free_word(reader, word));
    uint32_t token = token_index(reader, word, strlen(word));
    PUSH(reader->arena, *words, (Range){token, token});
    symbol_set_normalize(words);
}

// Names choose first, then characters, then strings. An alias is a second word for its token, if a rule uses it and
// it is one free word.
static void choose_words(YaccReader *yacc) {
    Reader *reader = yacc->scanner.reader;
    for (const char *quote = "_'\""; *quote; quote++)
        EACH (symbol, yacc->symbols) {
            if (!symbol->is_token || (is_quoted(symbol->spelling) ? *symbol->spelling : '_') != *quote)
                continue;
            if (symbol->alias_of == NONE)
                add_word(reader, symbol, &symbol->words);
            else if (symbol->is_used && !strstr(symbol->spelling, "\\x20") &&
                     is_free_word(reader, symbol->spelling + 1) &&
                     yacc->symbols.items[symbol->alias_of].words.count == 1)
                add_word(reader, symbol, &yacc->symbols.items[symbol->alias_of].words);
        }
}

static void resolve_uses(YaccReader *yacc) {
    Reader *reader = yacc->scanner.reader;
    EACH (use, yacc->uses) {
        const YaccSymbol *symbol = &yacc->symbols.items[(*use)->rule];
        if (symbol->alias_of != NONE)
            symbol = &yacc->symbols.items[symbol->alias_of];
        Span span = (*use)->span;
        if (symbol->is_token)
            **use = *expr_symbol(reader->arena, symbol->words);
        else if (is_error_token(symbol))
            **use = *expr_new(reader->arena, EXPR_CHOICE, span);
        else
            **use = *use_name(reader, (Word){span, symbol->spelling});
        (*use)->span = span;
    }
}

static const char *explain(const char *text) {
    bool is_other_fault = !strncmp(text, "/*", 2) || strchr("'\"{<%", *text);
    return is_other_fault ? NULL : "a Bison rule is written name : symbols ;";
}

void read_yacc(Reader *reader) {
    static const Syntax syntax = {yacc_scan, explain, YACC_NAME, {':', ':'}, YACC_RULE_NAME, 0, 0};
    reader->spec->input = INPUT_TOKENS;
    YaccReader yacc = {.scanner = scanner_for(reader, &syntax), .symbol_ids.arena = reader->arena};
    yacc_open_scanner(&yacc.scanner);
    start_scanning(&yacc.scanner);
    yacc_parse(&yacc);
    yacc_close_scanner(&yacc.scanner);
    choose_words(&yacc);
    resolve_uses(&yacc);
}
