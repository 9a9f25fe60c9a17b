// Lowers ABNF. An RFC's rules are a library that often leans on prose and on other RFCs, so what can't be lowered
// becomes an undefined name, which is an error only where the start rule reaches it.
#include "read/abnf/abnf.h"

#include "abnf.tab.h"
#include "base/utf8.h"
#include "read/abnf/prose.h"
#include "syntax/spelling.h"

#include <string.h>
#include <strings.h>

// The core rules that read one symbol. They name no other rule, so a file's own DIGIT does not change HEXDIG.
static const struct {
    const char *name;
    size_t count;
    Range ranges[3];
} core_rules[] = {
    {"ALPHA", 2, {{'A', 'Z'}, {'a', 'z'}}},
    {"BIT", 1, {{'0', '1'}}},
    {"CHAR", 1, {{0x01, 0x7F}}},
    {"CR", 1, {{'\r', '\r'}}},
    {"CTL", 2, {{0x00, 0x1F}, {0x7F, 0x7F}}},
    {"DIGIT", 1, {{'0', '9'}}},
    {"DQUOTE", 1, {{'"', '"'}}},
    {"HEXDIG", 3, {{'0', '9'}, {'A', 'F'}, {'a', 'f'}}},
    {"HTAB", 1, {{'\t', '\t'}}},
    {"LF", 1, {{'\n', '\n'}}},
    {"OCTET", 1, {{0x00, 0xFF}}},
    {"SP", 1, {{' ', ' '}}},
    {"VCHAR", 1, {{0x21, 0x7E}}},
    {"WSP", 2, {{'\t', '\t'}, {' ', ' '}}},
};

// Null where no core rule has the name.
static Expr *core_body(Reader *reader, const char *name, Span span) {
    Terminal terminal = {0};
    for (size_t i = 0; i < LENGTH_OF(core_rules); i++)
        if (!strcasecmp(name, core_rules[i].name)) {
            size_t count = core_rules[i].count;
            Range *ranges = arena_copy(reader->arena, core_rules[i].ranges, count * sizeof(Range));
            PUSH(reader->arena, terminal, (SymbolSet){ranges, count, count});
            return make_terminal(reader, span, terminal);
        }
    if (!strcasecmp(name, "CRLF")) {
        append_symbol(reader->arena, &terminal, '\r', false);
        append_symbol(reader->arena, &terminal, '\n', false);
        return make_terminal(reader, span, terminal);
    }
    if (strcasecmp(name, "LWSP") != 0)
        return NULL;
    Expr *line_end = make_repeat(reader, span, core_body(reader, "CRLF", span), 0, 1);
    Expr *space = extend_list(reader, make_list(reader, EXPR_SEQUENCE, line_end), core_body(reader, "WSP", span));
    return make_repeat(reader, span, space, 0, UNBOUNDED);
}

static bool add_core_rule(Reader *reader, Word name) {
    Expr *body = core_body(reader, name.text, name.span);
    if (body) {
        begin_rule(reader, name);
        add_alternatives(reader, make_list(reader, EXPR_CHOICE, body));
    }
    return body != NULL;
}

// '=/' without '=' extends a core rule, or else a rule of another document.
static void add_core_rules(AbnfReader *abnf) {
    Reader *reader = abnf->scanner.reader;
    for (size_t i = 0; i < abnf->is_defined.count; i++) {
        Rule rule = reader->spec->rules.items[i];
        if (!abnf->is_defined.items[i] && !add_core_rule(reader, (Word){rule.span, rule.name}))
            report_warning(reader->job, rule.span, "'%s' has only '=/', so it has just the alternatives added here",
                           rule.name);
    }
    if (reader->options.start)
        name_entry(reader, reader->options.start);
    for (size_t i = 0; i < reader->names.count; i++)
        if (reader->names.items[i].rule == NONE)
            add_core_rule(reader, (Word){reader->names.items[i].first_use, reader->names.items[i].text});
}

void abnf_begin_rule(AbnfReader *abnf, Span name, bool adds) {
    Reader *reader = abnf->scanner.reader;
    Word word = word_at(reader, name);
    begin_rule(reader, word);
    if (reader->rule == abnf->is_defined.count)
        PUSH(reader->arena, abnf->is_defined, false);
    if (!adds && abnf->is_defined.items[reader->rule]) {
        report_warning(reader->job, name, "'%s' is defined twice, and has the alternatives of both", word.text);
        report_hint(reader->job, "names ignore case; write '=/' to add alternatives");
    }
    abnf->is_defined.items[reader->rule] |= !adds;
}

Expr *abnf_repeat(Reader *reader, Span span, Span bounds, Expr *item) {
    const char *star = memchr(span_text(bounds), '*', bounds.length);
    size_t before = star ? (size_t)(star - span_text(bounds)) : bounds.length;
    uint64_t least = read_number(reader, span_part(bounds, 0, before), 10, LIMIT_REPEAT, "a repeat count"),
             most = least;
    if (star) {
        Span after = span_part(bounds, before + 1, bounds.length - before - 1);
        most = after.length ? read_number(reader, after, 10, LIMIT_REPEAT, "a repeat count") : UNBOUNDED;
    }
    return make_repeat(reader, span, item, least, most);
}

// Only the start of the text names the gap, because lists may nest.
static Expr *make_gap(Reader *reader, Span span, const char *problem, const char *hint) {
    enum { LONGEST_NAME = 200 };
    const char *text = arena_printf(reader->arena, "%.*s", span.length < LONGEST_NAME ? (int)span.length : LONGEST_NAME,
                                    span_text(span));
    Name *name = name_entry(reader, text);
    name->problem = problem;
    name->hint = hint;
    return use_name(reader, (Word){span, text});
}

Expr *abnf_prose(Reader *reader, Span span) {
    return make_gap(reader, span, "is prose, which no program can match", "write it out in ABNF");
}

Expr *abnf_list(Reader *reader, Span span) {
    return make_gap(reader, span, "is an HTTP list, which is not ABNF, and whose meaning differs between RFCs",
                    "write it out: 1#x is usually x *( OWS \",\" OWS x )");
}

Expr *abnf_string(Reader *reader, Span span) {
    const char *text = span_text(span), *end = text + span.length - 1;
    bool ignores_case = *text == '"' || (text[1] | 0x20) == 'i';
    Terminal terminal = {0};
    for (const char *at = strchr(text, '"') + 1; at < end && count_items(reader, 1, span);) {
        uint32_t symbol;
        size_t length = utf8_decode(at, end, &symbol);
        if (!length) {
            report_bad_byte(reader, span_part(span, (size_t)(at - text), 1));
            break;
        }
        bool by_byte = reader->spec->input == INPUT_BYTES;
        for (size_t i = 0; i < (by_byte ? length : 1); i++)
            append_symbol(reader->arena, &terminal, by_byte ? (unsigned char)at[i] : symbol, ignores_case);
        at += length;
    }
    return make_terminal(reader, span, terminal);
}

// Reads the number that starts at `*at` in the value. False when there is none.
static bool take_number(Reader *reader, Span value, size_t *at, uint32_t *number) {
    char letter = (char)(span_text(value)[1] | 0x20);
    unsigned base = letter == 'x' ? 16 : letter == 'd' ? 10 : 2;
    size_t start = *at;
    while (*at < value.length && digit_value(span_text(value)[*at]) < base)
        ++*at;
    *number = (uint32_t)read_number(reader, span_part(value, start, *at - start), base, UINT32_MAX, "a value");
    return *at > start;
}

// One range, or values with dots between. Empty when it is neither.
static SymbolSet take_ranges(Reader *reader, Span value) {
    SymbolSet ranges = {0};
    const char *text = span_text(value);
    size_t at = 2;
    do {
        Range range;
        if (!take_number(reader, value, &at, &range.first) || !count_items(reader, 1, value))
            return (SymbolSet){0};
        range.last = range.first;
        if (text[at] == '-' && !ranges.count) {
            at++;
            if (!take_number(reader, value, &at, &range.last) || at < value.length)
                return (SymbolSet){0};
        }
        PUSH(reader->arena, ranges, range);
    } while (at < value.length && text[at] == '.' && ++at);
    return at == value.length ? ranges : (SymbolSet){0};
}

// The range of UTF-8's continuation bytes is no natural range of code points.
static void warn_of_bytes(AbnfReader *abnf, Span span, Range range) {
    Reader *reader = abnf->scanner.reader;
    if (range.first != 0x80 || range.last != 0xBF || reader->options.input || abnf->has_warned_of_bytes)
        return;
    abnf->has_warned_of_bytes = true;
    report_warning(reader->job, span, "this grammar seems to spell out UTF-8 as bytes, but is read as code points");
    report_hint(reader->job, "choose with --input bytes or --input utf8");
}

Expr *abnf_value(AbnfReader *abnf, Span span) {
    Reader *reader = abnf->scanner.reader;
    SymbolSet ranges = take_ranges(reader, span);
    if (!ranges.count && !reader->gave_up)
        report_error(reader->job, span, "expected a value like %%x41, %%d13.10 or %%x30-39");
    Terminal terminal = {0};
    EACH (range, ranges) {
        if (range->first > range->last)
            report_error(reader->job, span, "this range runs backwards");
        if (reader->spec->input == INPUT_BYTES && range->last > UINT8_MAX)
            return make_gap(reader, span, "does not fit in a byte", "leave out --input bytes to read code points");
        if (range->first > LAST_CODE_POINT)
            return make_gap(reader, span, "is beyond Unicode", "the last code point is %x10FFFF");
        warn_of_bytes(abnf, span, *range);
        range->last = range->last < LAST_CODE_POINT ? range->last : LAST_CODE_POINT;
        PUSH(reader->arena, terminal, symbol_set_without_surrogates(reader->arena, (SymbolSet){range, 1, 1}));
    }
    return make_terminal(reader, span, terminal);
}

static const char *explain(const char *text) {
    if (*text == '|')
        return "ABNF separates alternatives with '/'";
    if (*text == '\'')
        return "ABNF has only \"double quotes\"";
    if (*text == ':')
        return "an ABNF rule is written name = elements";
    if (*text == '%')
        return "a value is written like %x41, %d13.10, %x30-39 or %s\"text\"";
    return *text == '.' || *text == ',' ? "text between the rules must be a comment, after ';'" : NULL;
}

void read_abnf(Reader *reader) {
    static const Syntax syntax = {abnf_scan, explain, ABNF_NAME, {'=', ABNF_ADDS}, ABNF_RULE_NAME, ABNF_RULE_END, 0};
    reader->ignores_case = true;
    reader->undefined_names = UNDEFINED_IS_ERROR_IF_REACHED;
    if (reader->options.input && !strcmp(reader->options.input, "bytes"))
        reader->spec->input = INPUT_BYTES;
    AbnfReader abnf = {.scanner = scanner_for(reader, &syntax)};
    abnf_mend_prose(abnf.scanner.buffer);
    abnf_open_scanner(&abnf.scanner);
    start_scanning(&abnf.scanner);
    abnf_parse(&abnf);
    abnf_close_scanner(&abnf.scanner);
    add_core_rules(&abnf);
}
