// The precedence of a Bison file. Levels are settled last, since an alias or a level may be declared after its use.
#include "read/yacc/yacc.h"

#include "syntax/print.h"
#include "syntax/spelling.h"

#include <string.h>

void yacc_begin_level(YaccReader *yacc, Span directive) {
    Reader *reader = yacc->scanner.reader;
    uint32_t found = find_spelling(associativity_names, word_at(reader, directive).text);
    Associativity associativity = found == NONE ? ASSOC_NONE : (Associativity)found; // %binary is the old %nonassoc
    PUSH(reader->arena, reader->spec->precedences, (Precedence){.associativity = associativity});
    if (associativity == ASSOC_NONE && !yacc->has_warned_of_nonassoc) {
        yacc->has_warned_of_nonassoc = true;
        report_warning(reader->job, directive, "%%nonassoc rules nothing out");
        report_hint(reader->job, "every derivation counts, so zgc may accept input that Bison's parser rejects");
    }
}

void yacc_add_operator(YaccReader *yacc, Span symbol) {
    Reader *reader = yacc->scanner.reader;
    yacc_declare(yacc, symbol, (Span){0});
    PUSH(reader->arena, yacc->operators, (YaccOperator){symbol, (uint32_t)reader->spec->precedences.count});
}

void yacc_default_prec(YaccReader *yacc, Span directive) {
    yacc->has_no_default_prec = !strncmp(span_text(directive), "%no", strlen("%no"));
}

void yacc_prec(YaccReader *yacc, Expr *sequence, Span symbol) {
    sequence->precedence = NO_PRECEDENCE;
    PUSH(yacc->scanner.reader->arena, yacc->prec_uses, (YaccPrecUse){sequence, symbol});
    if (*span_text(symbol) != '\'' && *span_text(symbol) != '"')
        yacc_symbol(yacc, symbol)->follows_prec = true;
}

static YaccSymbol *token_at(YaccReader *yacc, Span span) {
    YaccSymbol *symbol = yacc_symbol(yacc, span);
    return symbol->alias_of == NONE ? symbol : &yacc->symbols.items[symbol->alias_of];
}

static void rank_word(Reader *reader, uint32_t word, uint32_t level) {
    Terminal terminal = {0};
    append_symbol(reader->arena, &terminal, word, false);
    set_level(&reader->levels, terminal, level);
    Text spelling = {.arena = reader->arena};
    print_terminal(&spelling, reader->spec, terminal);
    PUSH(reader->arena, reader->spec->precedences.items[level - 1].literals, text_string(&spelling));
}

static void rank_operators(YaccReader *yacc) {
    Reader *reader = yacc->scanner.reader;
    EACH (entry, yacc->operators) {
        YaccSymbol *token = token_at(yacc, entry->symbol);
        if (token->level) {
            report_warning(reader->job, entry->symbol, "this token keeps the precedence that it was given first");
            continue;
        }
        token->level = entry->level;
        EACH (range, token->words)
            for (uint32_t word = range->first; word <= range->last; word++)
                rank_word(reader, word, entry->level);
    }
    // A level such as that of `error` has no word. Its label has a space, which no word has.
    for (size_t i = 0; i < reader->spec->precedences.count; i++) {
        Precedence *level = &reader->spec->precedences.items[i];
        if (!level->literals.count)
            PUSH(reader->arena, level->literals, arena_printf(reader->arena, "'level %zu'", i + 1));
    }
}

static bool has_operator(const Reader *reader, const Expr *expr) {
    if (expr->kind == EXPR_SEQUENCE)
        EACH (item, expr->items)
            if (has_operator(reader, *item))
                return true;
    return expr->kind == EXPR_TERMINAL && level_of(&reader->levels, expr->terminal);
}

static void withhold_default_precedence(Reader *reader) {
    EACH (rule, reader->spec->rules)
        EACH (alternative, rule->body->items) {
            if ((*alternative)->precedence || !has_operator(reader, *alternative))
                continue;
            if ((*alternative)->kind != EXPR_SEQUENCE)
                *alternative = make_list(reader, EXPR_SEQUENCE, *alternative);
            (*alternative)->precedence = NO_PRECEDENCE;
        }
}

void yacc_resolve_precedence(YaccReader *yacc) {
    rank_operators(yacc);
    EACH (use, yacc->prec_uses) {
        uint32_t level = token_at(yacc, use->symbol)->level;
        use->sequence->precedence = level ? level : NO_PRECEDENCE;
    }
    if (yacc->has_no_default_prec)
        withhold_default_precedence(yacc->scanner.reader);
}
