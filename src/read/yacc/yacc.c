// Lowers the rules of a Bison file to a grammar of tokens, and chooses the word that stands for each in text input.
#include "read/yacc/yacc.h"

#include "base/text.h"
#include "base/utf8.h"
#include "read/yacc/c_literal.h"
#include "yacc.tab.h"

#include <string.h>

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

static const char *spelling_of(Arena *arena, char quote, Indexes characters) {
    Text spelling = {.arena = arena};
    text_putc(&spelling, quote);
    EACH (c, characters)
        put_typeable(&spelling, *c);
    return spelling.data;
}

// A literal is known by its characters, since "\n" and "\\n" have one spelling.
static uint32_t literal_at(YaccReader *yacc, Span span) {
    Reader *reader = yacc->scanner.reader;
    char quote = *span_text(span);
    Indexes characters = c_literal_characters(reader, span);
    Text key = {.arena = reader->arena};
    text_putc(&key, quote);
    EACH (c, characters)
        text_put_utf8(&key, *c);
    uint32_t id = intern(&yacc->symbol_ids, key.data, key.length);
    if (id == yacc->symbols.count) {
        const char *spelling = spelling_of(reader->arena, quote, characters);
        PUSH(reader->arena, yacc->symbols,
             (YaccSymbol){.spelling = spelling, .span = span, .alias_of = NONE, .is_token = true});
    }
    return id;
}

static uint32_t symbol_at(YaccReader *yacc, Span span) {
    Reader *reader = yacc->scanner.reader;
    if (!strncmp(span_text(span), "_(", 2) && span.length > 1) // a translatable string
        span = span_part(span, 2, span.length - 3);
    if (is_quoted(span_text(span)))
        return literal_at(yacc, span);
    uint32_t id = intern(&yacc->symbol_ids, span_text(span), span.length);
    if (id == yacc->symbols.count) {
        const char *name = word_at(reader, span).text;
        bool is_token = !strcmp(name, "YYEOF") || !strcmp(name, "YYUNDEF");
        PUSH(reader->arena, yacc->symbols,
             (YaccSymbol){.spelling = name, .span = span, .alias_of = NONE, .is_token = is_token});
    }
    return id;
}

YaccSymbol *yacc_symbol(YaccReader *yacc, Span span) {
    uint32_t id = symbol_at(yacc, span);
    return &yacc->symbols.items[id];
}

static bool is_error_token(const YaccSymbol *symbol) {
    return !strcmp(symbol->spelling, "error") || !strcmp(symbol->spelling, "YYerror");
}

// A token has one alias and an alias one token. The first pairing holds, and Bison has paired its own tokens.
static void add_alias(YaccReader *yacc, uint32_t token_id, Span span) {
    uint32_t alias_id = symbol_at(yacc, span);
    YaccSymbol *token = &yacc->symbols.items[token_id], *alias = &yacc->symbols.items[alias_id];
    if (alias->alias_of == token_id)
        return;
    if (alias->alias_of != NONE) {
        report_warning(yacc->scanner.reader->job, span, "this string stays the alias of an earlier token");
    } else if (token->has_alias || is_error_token(token) || !strcmp(token->spelling, "YYUNDEF")) {
        report_warning(yacc->scanner.reader->job, span, "the token has an alias already, so this is another token");
    } else {
        alias->alias_of = token_id;
        token->has_alias = true;
    }
}

void yacc_declare(YaccReader *yacc, Span symbol, Span alias) {
    uint32_t id = symbol_at(yacc, symbol);
    yacc->symbols.items[id].is_token = !is_error_token(&yacc->symbols.items[id]);
    if (alias.source)
        add_alias(yacc, id, alias);
}

void yacc_declare_nonterminal(YaccReader *yacc, Span name) {
    yacc_symbol(yacc, name)->is_nonterminal = true;
}

void yacc_start(YaccReader *yacc, Span name) {
    Reader *reader = yacc->scanner.reader;
    if (!reader->start.text)
        reader->start = word_at(reader, name);
    else if (!reader->options.start && strcmp(reader->start.text, word_at(reader, name).text) != 0)
        report_warning(reader->job, name, "only the first start symbol is used; --start picks another");
}

// The directives that bear only on the parser that Bison writes. Old files spell them with '_'.
static bool is_known_setting(Reader *reader, Span directive) {
    static const char settings[] = "%debug %define %defines %error-verbose %file-prefix %fixed-output-files "
                                   "%glr-parser %header %initial-action %language %lex-param %locations %name-prefix "
                                   "%no-lines %nondeterministic-parser %output %param %parse-param %pure-parser "
                                   "%require %skeleton %token-table %verbose %yacc ";
    Text name = {.arena = reader->arena};
    for (const char *c = span_text(directive); c < span_text(directive) + directive.length; c++)
        text_putc(&name, *c == '_' ? '-' : *c);
    text_putc(&name, ' ');
    return strstr(settings, name.data) != NULL;
}

// Other Yaccs have directives of their own, so an unknown one is no error here.
void yacc_skip_setting(YaccReader *yacc, Span directive) {
    Reader *reader = yacc->scanner.reader;
    if (!is_known_setting(reader, directive))
        report_warning(reader->job, directive, "unknown directive '%s' is skipped, with what follows it",
                       word_at(reader, directive).text);
}

void yacc_refuse_setting(YaccReader *yacc, Span directive) {
    Reader *reader = yacc->scanner.reader;
    report_error(reader->job, directive, "%s directive '%s'%s",
                 is_known_setting(reader, directive) ? "misplaced" : "unknown", word_at(reader, directive).text,
                 in_rule(reader));
    report_hint(reader->job, "a rule may hold %%empty, %%prec, %%dprec, %%merge, %%expect and %%expect-rr");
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
    if (reader->rule == NONE && !has_failed(reader)) {
        report_error(reader->job, head, "this alternative belongs to no rule");
        report_hint(reader->job, "a rule starts with a name and ':', and a declaration ends it");
    }
    Rule *rule = reader->rule == NONE ? NULL : &reader->spec->rules.items[reader->rule];
    if (rule && yacc->alternative_has_error)
        PUSH(reader->arena, rule->left_out, (uint32_t)(rule->body->items.count + rule->left_out.count));
    else if (rule)
        add_alternatives(reader, make_list(reader, EXPR_CHOICE, sequence));
    yacc->alternative_has_error = false;
}

// %prec makes a name a token, and %nterm makes it a rule that may have no alternatives.
static void settle_undefined_names(YaccReader *yacc) {
    Reader *reader = yacc->scanner.reader;
    EACH (symbol, yacc->symbols) {
        if (!symbol->is_used || symbol->is_token || is_error_token(symbol) || find_name(reader, symbol->spelling))
            continue;
        if (symbol->follows_prec)
            symbol->is_token = true;
        else if (symbol->is_nonterminal && reader->spec->rules.count)
            begin_rule(reader, (Word){symbol->span, symbol->spelling});
    }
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

// Drops the named reference after a symbol or an action, so that the ':' of a rule comes right after its name.
static Lexeme scan_past_reference(Scanner *scanner) {
    int last = scanner->ahead[1].kind;
    bool takes_reference = last == YACC_NAME || last == YACC_CHARACTER || last == YACC_STRING || last == YACC_CODE;
    Lexeme token = yacc_scan(scanner);
    return token.kind == YACC_REFERENCE && takes_reference ? yacc_scan(scanner) : token;
}

void read_yacc(Reader *reader) {
    static const Syntax syntax = {scan_past_reference, explain, YACC_NAME, {':', ':'}, YACC_RULE_NAME, 0, 0};
    reader->spec->input = INPUT_TOKENS;
    reader->spec->follows_bison = true;
    YaccReader yacc = {.scanner = scanner_for(reader, &syntax), .symbol_ids.arena = reader->arena};
    yacc_open_scanner(&yacc.scanner);
    start_scanning(&yacc.scanner);
    yacc_parse(&yacc);
    yacc_close_scanner(&yacc.scanner);
    settle_undefined_names(&yacc);
    choose_words(&yacc);
    resolve_uses(&yacc);
    yacc_resolve_precedence(&yacc);
}
