// %left, %right, %nonassoc, %precedence and %prec. Their words are looked up last, when it is known which are tokens.
// A literal that only these name labels a level, and is no part of the language.
#include "read/zg/zg.h"

#include "syntax/print.h"

#include <string.h>

void zg_declare_level(ZgReader *zg, Associativity associativity, Words words) {
    Reader *reader = zg->reader;
    Precedence level = {.associativity = associativity};
    EACH (word, words) {
        PUSH(reader->arena, level.literals, word_at(reader, word->span).text);
        PUSH(reader->arena, zg->ranked_words, (RankedWord){*word, (uint32_t)reader->spec->precedences.count + 1});
    }
    PUSH(reader->arena, reader->spec->precedences, level);
}

void zg_prec(ZgReader *zg, Expr *sequence, Span directive, Word word) {
    if (sequence->precedence)
        report_error(zg->reader->job, directive, "this alternative has a %%prec already");
    sequence->precedence = NO_PRECEDENCE;
    if (word.text)
        PUSH(zg->reader->arena, zg->prec_uses, (PrecUse){sequence, word});
}

// What a word of a precedence line or of %prec stands for.
typedef struct {
    Text key;          // the same for each spelling; empty after an error
    Terminal terminal; // empty for a label
} Operator;

static Operator token_operator(ZgReader *zg, const char *word, size_t length) {
    Reader *reader = zg->reader;
    Operator token = {.key.arena = reader->arena};
    text_append(&token.key, word, length);
    uint32_t index = intern_find(&reader->token_ids, word, length);
    if (index != NONE)
        append_symbol(reader->arena, &token.terminal, index, false);
    return token;
}

static Operator named_operator(ZgReader *zg, Word word) {
    Job *job = zg->reader->job;
    const Name *name = find_name(zg->reader, word.text);
    if (name && name->token != NONE)
        return token_operator(zg, word.text, strlen(word.text));
    if (name && name->rule != NONE) {
        report_error(job, word.span, "'%s' is a rule, and only a literal or a token has a precedence", word.text);
    } else {
        report_error(job, word.span, "no token is named '%s'", word.text);
        report_hint(job, "put it in quotes; a literal that no rule reads only labels its level");
    }
    return (Operator){0};
}

static Operator quoted_operator(ZgReader *zg, Span span) {
    if (zg->reader->spec->input == INPUT_TOKENS) {
        Text word = zg_token_word(zg, span);
        return token_operator(zg, text_string(&word), word.length);
    }
    Operator literal = {.key.arena = zg->reader->arena};
    const Expr *expr = zg_literal(zg, span);
    if (expr->kind == EXPR_TERMINAL) {
        literal.terminal = expr->terminal;
        print_terminal(&literal.key, zg->reader->spec, literal.terminal);
    }
    return literal;
}

static Operator operator_of(ZgReader *zg, Word word) {
    if (!is_quoted_word(word))
        return named_operator(zg, word);
    Operator quoted = quoted_operator(zg, word.span);
    if (!quoted.key.length)
        report_error(zg->reader->job, word.span, "an empty literal can't have a precedence");
    return quoted;
}

void zg_resolve_precedence(ZgReader *zg) {
    Reader *reader = zg->reader;
    Interner declared = {.arena = reader->arena};
    Indexes levels = {0}; // by what is declared
    EACH (ranked, zg->ranked_words) {
        Operator found = operator_of(zg, ranked->word);
        if (!found.key.length)
            continue;
        if (intern_is_new(&declared, found.key.data, found.key.length))
            PUSH(reader->arena, levels, ranked->level);
        else
            report_error(reader->job, ranked->word.span, "%s is given a precedence twice", ranked->word.text);
        if (found.terminal.count)
            set_level(&reader->levels, found.terminal, ranked->level);
    }
    EACH (use, zg->prec_uses) {
        Operator found = operator_of(zg, use->word);
        if (!found.key.length)
            continue;
        uint32_t id = intern_find(&declared, found.key.data, found.key.length);
        if (id < levels.count) {
            use->sequence->precedence = levels.items[id];
        } else {
            report_error(reader->job, use->word.span, "%s has no precedence", use->word.text);
            report_hint(reader->job, "list it on a line of %%left, %%right, %%nonassoc or %%precedence");
        }
    }
}
