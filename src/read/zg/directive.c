// The directives of .zg whose arguments are plain words, and which directives go together.
#include "read/zg/zg.h"

#include "base/limits.h"
#include "read/finish.h"
#include "read/suggest.h"
#include "syntax/spelling.h"

#include <string.h>

enum { MANY = -1 }; // any number of arguments, on any number of lines

static const struct {
    const char *name;
    int arguments;
    const char *example;
} directives[DIRECTIVE_TOTAL] = {
    [DIRECTIVE_GRAMMAR] = {"%grammar", 1, " cfg"},
    [DIRECTIVE_COUNTERS] = {"%counters", MANY, " a b"},
    [DIRECTIVE_REQUIRE] = {"%require", MANY, ""},
    [DIRECTIVE_START] = {"%start", 1, " NAME"},
    [DIRECTIVE_INPUT] = {"%input", 1, " bytes"},
    [DIRECTIVE_TOKEN] = {"%token", MANY, " A B"},
    [DIRECTIVE_CAPTURE] = {"%capture", MANY, " RULE"},
    [DIRECTIVE_LEXICAL] = {"%lexical", MANY, " RULE"},
    [DIRECTIVE_SKIP] = {"%skip", 1, " RULE"},
    [DIRECTIVE_WORD] = {"%word", 1, " RULE"},
    [DIRECTIVE_MACHINE] = {"%machine", 0, ""},
    [DIRECTIVE_ACCEPT] = {"%accept", MANY, " STATE"},
    [DIRECTIVE_MONOTONIC] = {"%monotonic", 0, ""},
    [DIRECTIVE_REVERSALS] = {"%reversals", 1, " 2"},
    [DIRECTIVE_MAX_COUNT] = {"%max-count", 1, " n"},
    [DIRECTIVE_TURNS] = {"%turns", 1, " 2"},
    [DIRECTIVE_FLIPS] = {"%flips", 1, " 2"},
    [DIRECTIVE_TWO_WAY] = {"%two-way", 1, ""},
    [DIRECTIVE_PATTERN] = {"%pattern", 1, ""},
    [DIRECTIVE_LEFT] = {"%left", MANY, " '+' '-'"},
    [DIRECTIVE_RIGHT] = {"%right", MANY, " '^'"},
    [DIRECTIVE_NONASSOC] = {"%nonassoc", MANY, " '<' '>'"},
    [DIRECTIVE_PRECEDENCE] = {"%precedence", MANY, " 'NEG'"},
};

bool zg_has(const ZgReader *zg, Directive directive) {
    return zg->directives[directive].source != NULL;
}

bool zg_note_directive(ZgReader *zg, Directive directive, Span span) {
    if (!zg_has(zg, directive)) {
        zg->directives[directive] = span;
    } else if (directives[directive].arguments == 1) {
        report_error(zg->reader->job, span, "%s is given twice", directives[directive].name);
        return false;
    }
    return true;
}

static void report_unknown(ZgReader *zg, Word word) {
    static const char *const others[] = {"%empty",  "%decimal", "%hex",   "%octal", "%digit",
                                         "%varint", "%sized",   "%begin", "%end",   "%prec"};
    report_error(zg->reader->job, word.span, "there is no directive '%s'", word.text);
    Suggestion suggestion = suggestion_for(zg->reader->job, word.text);
    for (size_t i = 0; i < DIRECTIVE_TOTAL; i++)
        suggestion_offer(&suggestion, directives[i].name);
    for (size_t i = 0; i < LENGTH_OF(others); i++)
        suggestion_offer(&suggestion, others[i]);
    suggestion_hint(&suggestion);
}

static bool is_number(Word word) {
    return digit_value(*span_text(word.span)) < 10;
}

static uint32_t choose(ZgReader *zg, Word word, const char *const *choices, const char *list) {
    uint32_t choice = find_spelling(choices, word.text);
    if (choice == NONE)
        report_error(zg->reader->job, word.span, "expected %s, not '%s'", list, word.text);
    return choice == NONE ? 0 : choice;
}

static void declare_counter(ZgReader *zg, Word name, Word scope) {
    Reader *reader = zg->reader;
    if (is_number(name)) {
        report_error(reader->job, name.span, "%%counters takes the counters' names, not a number");
    } else if (reader->spec->counters.count == LIMIT_COUNTERS) {
        report_error(reader->job, name.span, "'%s' is past the limit of %d counters", name.text, LIMIT_COUNTERS);
        reader->gave_up = true;
    } else if (!intern_is_new(&zg->counter_ids, name.text, strlen(name.text))) {
        report_error(reader->job, name.span, "counter '%s' is declared twice", name.text);
    } else {
        PUSH(reader->arena, reader->spec->counters, (Counter){name.text, name.span, NONE});
        PUSH(reader->arena, zg->scopes, scope);
    }
}

static void declare_counters(ZgReader *zg, Words words) {
    Word scope = {0};
    if (words.count >= 3 && is_keyword(words.items[words.count - 2], "in")) {
        scope = words.items[words.count - 1];
        words.count -= 2;
    }
    for (size_t i = 0; i < words.count && !zg->reader->gave_up; i++) {
        if (i > 0 && i + 1 < words.count && is_keyword(words.items[i], "in")) {
            report_error(zg->reader->job, words.items[i].span, "'in' is followed by one rule, at the end of the line");
            report_hint(zg->reader->job, "a counter of that name is written <in>");
        }
        declare_counter(zg, words.items[i], scope);
    }
}

static void declare_tokens(ZgReader *zg, Words words) {
    EACH (word, words) {
        Text text = is_quoted_word(*word) ? zg_token_word(zg, word->span) : (Text){0};
        if (text.length)
            make_token(zg->reader, word->span, text.data, text.length);
        else if (!is_quoted_word(*word) && *word->text)
            declare_token(zg->reader, *word);
        else
            report_error(zg->reader->job, word->span, "a token can't be empty");
    }
}

static uint64_t bound_argument(ZgReader *zg, Word word, uint64_t limit, const char *what) {
    if (is_number(word))
        return read_number(zg->reader, word.span, 10, limit, what);
    report_error(zg->reader->job, word.span, "expected a number, not '%s'", word.text);
    return 1;
}

static void apply(ZgReader *zg, Directive directive, Words words) {
    Spec *spec = zg->reader->spec;
    Word first = words.count ? words.items[0] : (Word){.text = ""};
    switch (directive) {
    case DIRECTIVE_GRAMMAR:
        spec->kind = (GrammarKind)choose(zg, first, grammar_kind_names, "z, cfgc, ulgc, cfg or ulg");
        break;
    case DIRECTIVE_INPUT:
        spec->input = (InputKind)choose(zg, first, input_kind_names, "utf8, bytes or tokens");
        break;
    case DIRECTIVE_COUNTERS:
        declare_counters(zg, words);
        break;
    case DIRECTIVE_START:
        zg->reader->start = first;
        break;
    case DIRECTIVE_TOKEN:
        declare_tokens(zg, words);
        break;
    case DIRECTIVE_CAPTURE:
        EACH (word, words)
            PUSH(zg->reader->arena, zg->reader->captures, *word);
        break;
    case DIRECTIVE_LEXICAL:
        EACH (word, words)
            PUSH(zg->reader->arena, zg->lexical, *word);
        break;
    case DIRECTIVE_SKIP:
        zg->skip = first;
        break;
    case DIRECTIVE_WORD:
        zg->word = first;
        break;
    case DIRECTIVE_LEFT:
    case DIRECTIVE_RIGHT:
    case DIRECTIVE_NONASSOC:
    case DIRECTIVE_PRECEDENCE:
        zg_declare_level(zg, (Associativity)(directive - DIRECTIVE_LEFT), words);
        break;
    case DIRECTIVE_ACCEPT:
        EACH (word, words)
            PUSH(zg->reader->arena, zg->accepting, *word);
        break;
    case DIRECTIVE_MONOTONIC:
        zg->machine->counter_mode = COUNTERS_MONOTONIC;
        break;
    case DIRECTIVE_TURNS:
        zg->machine->turns = bound_argument(zg, first, LIMIT_REPEAT, "the number of turns");
        break;
    case DIRECTIVE_FLIPS:
        zg->machine->flips = (uint32_t)bound_argument(zg, first, LIMIT_FLIPS, "the number of flips");
        break;
    default:
        break;
    }
}

Directive zg_find_directive(const char *word) {
    Directive directive = 0;
    while (directive < DIRECTIVE_TOTAL && strcmp(directives[directive].name, word) != 0)
        directive++;
    return directive;
}

void zg_directive(ZgReader *zg, Span span, Words arguments) {
    Word word = word_at(zg->reader, span);
    Directive directive = zg_find_directive(word.text);
    if (directive == DIRECTIVE_TOTAL) {
        report_unknown(zg, word);
        return;
    }
    if (!zg_note_directive(zg, directive, span))
        return;
    int wanted = directives[directive].arguments;
    bool is_level = directive >= DIRECTIVE_LEFT && directive <= DIRECTIVE_PRECEDENCE;
    bool fits = wanted == MANY
                    ? arguments.count || (!is_level && directive != DIRECTIVE_CAPTURE && directive != DIRECTIVE_LEXICAL)
                    : arguments.count == (size_t)wanted;
    EACH (argument, arguments)
        fits &= directive == DIRECTIVE_TOKEN || is_level || !is_quoted_word(*argument);
    if (fits)
        apply(zg, directive, arguments);
    else
        report_error(zg->reader->job,
                     arguments.count ? span_join(span, arguments.items[arguments.count - 1].span) : span,
                     "expected a line like '%s%s'", word.text, directives[directive].example);
}

bool zg_counters_are_paired(const ZgReader *zg) {
    GrammarKind kind = zg->reader->spec->kind;
    return kind == KIND_CFGC || kind == KIND_ULGC || zg->machine->counter_mode == COUNTERS_MONOTONIC;
}

// A machine that lacks its %machine is read as one all the same, which spares an error for every move.
static void decide_on_machine(ZgReader *zg) {
    static const Directive clashes[][2] = {
        {DIRECTIVE_GRAMMAR, DIRECTIVE_MACHINE},    {DIRECTIVE_LEFT, DIRECTIVE_MACHINE},
        {DIRECTIVE_RIGHT, DIRECTIVE_MACHINE},      {DIRECTIVE_NONASSOC, DIRECTIVE_MACHINE},
        {DIRECTIVE_PRECEDENCE, DIRECTIVE_MACHINE}, {DIRECTIVE_REVERSALS, DIRECTIVE_MONOTONIC},
        {DIRECTIVE_TURNS, DIRECTIVE_PATTERN},      {DIRECTIVE_FLIPS, DIRECTIVE_PATTERN},
        {DIRECTIVE_TWO_WAY, DIRECTIVE_PATTERN},    {DIRECTIVE_CAPTURE, DIRECTIVE_MACHINE},
        {DIRECTIVE_LEXICAL, DIRECTIVE_MACHINE},    {DIRECTIVE_SKIP, DIRECTIVE_MACHINE},
        {DIRECTIVE_WORD, DIRECTIVE_MACHINE}};
    Job *job = zg->reader->job;
    for (Directive directive = DIRECTIVE_ACCEPT; directive < DIRECTIVE_TOTAL; directive++)
        if (zg_has(zg, directive) && !zg_has(zg, DIRECTIVE_MACHINE))
            report_error(job, zg->directives[directive], "%s needs %%machine", directives[directive].name);
    if (zg_has(zg, DIRECTIVE_MACHINE) || zg_has(zg, DIRECTIVE_ACCEPT))
        zg->reader->spec->machine = zg->machine;
    for (size_t i = 0; i < LENGTH_OF(clashes); i++)
        if (zg_has(zg, clashes[i][0]) && zg_has(zg, clashes[i][1]))
            report_error(job, zg->directives[clashes[i][0]], "%s does not go with %s", directives[clashes[i][0]].name,
                         directives[clashes[i][1]].name);
}

static void check_pairs(ZgReader *zg) {
    const Spec *spec = zg->reader->spec;
    const Counter *counters = spec->counters.items;
    if (spec->counters.count % 2) {
        const Counter *last = &counters[spec->counters.count - 1];
        report_error(zg->reader->job, last->span, "counter '%s' has no partner: %s%s needs an even number of counters",
                     last->name, spec->machine ? "%monotonic" : "%grammar ",
                     spec->machine ? "" : grammar_kind_names[spec->kind]);
    }
    for (size_t i = 1; i < spec->counters.count; i += 2) {
        const char *first = zg->scopes.items[i - 1].text, *second = zg->scopes.items[i].text;
        if (first && second ? strcmp(first, second) != 0 : first != second)
            report_error(zg->reader->job, counters[i].span, "'%s' and '%s' are a pair, so they must have one scope",
                         counters[i - 1].name, counters[i].name);
    }
}

void zg_check_declarations(ZgReader *zg) {
    Job *job = zg->reader->job;
    Spec *spec = zg->reader->spec;
    if (zg->reader->gave_up)
        return;
    decide_on_machine(zg);
    if (zg_has(zg, DIRECTIVE_TOKEN) && spec->input != INPUT_TOKENS) {
        report_error(job, zg->directives[DIRECTIVE_TOKEN], "%%token needs %%input tokens");
        spec->input = INPUT_TOKENS;
    }
    if (spec->counters.count && (spec->kind == KIND_CFG || spec->kind == KIND_ULG)) {
        report_error(job, spec->counters.items[0].span, "%%grammar %s has no counters", grammar_kind_names[spec->kind]);
        report_hint(job, "leave out %%grammar to have integer counters");
    }
    if (spec->machine)
        zg_check_bounds(zg);
    if (zg_counters_are_paired(zg))
        check_pairs(zg);
    EACH (scope, zg->scopes)
        if (scope->text && spec->machine) {
            report_error(job, scope->span, "a machine has no rules, so its counters have no scope");
            break;
        }
}

void zg_resolve_scopes(ZgReader *zg) {
    Counter *counters = zg->reader->spec->counters.items;
    const Word *scopes = zg->scopes.items;
    for (size_t i = 0; i < zg->scopes.count; i++)
        if (scopes[i].text)
            counters[i].scope =
                i && scopes[i].text == scopes[i - 1].text ? counters[i - 1].scope : find_rule(zg->reader, scopes[i]);
}
