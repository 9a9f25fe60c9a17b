// What `zgc check` says about words: whether there is a lexer, and which tokens overlap.
#include "words/words.h"

#include "syntax/print.h"
#include "words/lexer.h"

#include <ctype.h>
#include <string.h>

enum { MOST_WARNINGS = 5 };

static const char *quoted(Arena *arena, const Spec *spec, Indexes text, Indexes rest) {
    Terminal terminal = {0};
    EACH (symbol, text)
        PUSH(arena, terminal, symbol_range(arena, *symbol, *symbol));
    EACH (symbol, rest)
        PUSH(arena, terminal, symbol_range(arena, *symbol, *symbol));
    Text out = {.arena = arena};
    print_terminal(&out, spec, terminal);
    return text_string(&out);
}

// For the longest match, all that could make the token longer must be forbidden behind it.
static const char *ban_for(Arena *arena, const Spec *spec, const Lexer *lexer, uint32_t shorter) {
    SymbolSet next = {0};
    EACH (overlap, lexer->table.overlaps)
        next = overlap->shorter == shorter ? symbols_in_either(arena, next, overlap->next) : next;
    Text out = {.arena = arena};
    print_terminal(&out, spec, (Terminal){&next, 1, 1});
    return text_string(&out);
}

static void warn_of_overlap(Job *job, const Spec *spec, const Lexer *lexer, const Overlap *overlap) {
    const Rule *skip = &spec->rules.items[spec->skip - 1];
    const TokenKind *longer = overlap->longer == NONE ? NULL : &lexer->kinds.items[overlap->longer];
    const char *text = quoted(job->arena, spec, overlap->text, (Indexes){0});
    const char *whole = quoted(job->arena, spec, overlap->text, overlap->rest);
    if (overlap->shorter == NONE) {
        report_warning(job, skip->span, "skipped text can end too early: in %s, a token may have begun already", whole);
        report_hint(job, "a comment to the end of the line is written '#' [^\\n]* ![^\\n]");
        return;
    }
    const TokenKind *shorter = &lexer->kinds.items[overlap->shorter];
    report_warning(
        job, shorter->span, "%s can run together with what follows it: in %s it may end after %s, or that may be %s%s",
        shorter->label, whole, text, overlap->rest.count ? "the start of " : "", longer ? longer->label : skip->name);
    if (overlap->rest.count)
        report_hint(job, "to take the longest match, put !%s right behind it%s",
                    ban_for(job->arena, spec, lexer, overlap->shorter),
                    spec->word || !longer || !longer->is_name ? "" : "; for names and keywords, use %word");
}

static bool is_first_warning(Interner *warned, const char *label) {
    return warned->keys.count < MOST_WARNINGS && intern_is_new(warned, label, strlen(label));
}

static void warn_of_slips(Job *job, const Spec *spec, const Lexer *lexer) {
    Interner warned = {.arena = job->arena};
    EACH (namesake, lexer->table.namesakes) {
        const TokenKind *literal = &lexer->kinds.items[namesake->literal], *name = &lexer->kinds.items[namesake->name];
        if (!isalpha((unsigned char)literal->label[1]) || !is_first_warning(&warned, literal->label))
            continue;
        report_warning(job, literal->span, "the keyword %s is also a %s, so it can stand wherever that can",
                       literal->label, name->label);
        if (spec->word)
            report_hint(job, "to reserve it, write %s - %s", name->label, literal->label);
        else
            report_hint(job, "to reserve the keywords, add the line '%%word %s'", name->label);
    }
    warned = (Interner){.arena = job->arena};
    EACH (overlap, lexer->table.overlaps)
        if (is_first_warning(&warned, overlap->shorter == NONE ? "" : lexer->kinds.items[overlap->shorter].label))
            warn_of_overlap(job, spec, lexer, overlap);
}

void describe_words(Text *out, Job *job, const Spec *spec) {
    if (!spec->skip)
        return;
    Lexing lexing = lexing_of(job->arena, spec);
    if (lexing.as_written)
        warn_of_slips(job, spec, lexing.as_written);
    if (lexing.spec)
        text_printf(out, "lexer: %zu tokens, %u states\n", lexing.spec->tokens.count,
                    (unsigned)lexing.spec->lexer->table.state_count);
    else
        text_printf(out, "lexer: none, as %s; the parser reads symbol by symbol\n", lexing.obstacle);
}
