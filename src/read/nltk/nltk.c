// Lowers an NLTK grammar to a grammar of tokens, one for each quoted word.
#include "read/nltk/nltk.h"

#include "base/text.h"
#include "base/utf8.h"
#include "nltk.tab.h"

#include <string.h>

// What Python calls white space, and two marks of no width that pasting leaves.
static bool is_space(uint32_t c) {
    static const Range spaces[] = {{0x09, 0x09},     {0x0B, 0x0D},     {0x1C, 0x20},     {0x85, 0x85},
                                   {0xA0, 0xA0},     {0x1680, 0x1680}, {0x2000, 0x200B}, {0x2028, 0x2029},
                                   {0x202F, 0x202F}, {0x205F, 0x205F}, {0x3000, 0x3000}, {0xFEFF, 0xFEFF}};
    for (size_t i = 0; i < LENGTH_OF(spaces) && c >= spaces[i].first; i++)
        if (c <= spaces[i].last)
            return true;
    return false;
}

// Tokens are read from the source, so the scanner's copy need only show where they end. Any Latin-1 becomes a letter.
static void simplify_for_scanning(char *text) {
    for (const char *end = text + strlen(text); text < end;) {
        uint32_t c;
        size_t length = utf8_decode(text, end, &c), taken = length ? length : 1;
        if (is_space(c) || !length)
            memset(text, is_space(c) ? ' ' : 'x', taken);
        text += taken;
    }
}

// NLTK itself falls back on Latin-1, and some of its own grammars need that.
Word nltk_text(NltkReader *nltk, Span span) {
    Reader *reader = nltk->scanner.reader;
    const char *text = span_text(span), *end = text + span.length;
    if (utf8_first_fault(text, end) == end)
        return word_at(reader, span);
    if (!nltk->has_warned_of_latin1)
        report_warning(reader->job, span, "this is not UTF-8; it and any like it are read as Latin-1");
    nltk->has_warned_of_latin1 = true;
    Text recoded = {.arena = reader->arena};
    while (text < end)
        text_put_utf8(&recoded, (unsigned char)*text++);
    return (Word){span, text_string(&recoded)};
}

// A closing backslash, the line end and the spaces around them become one space, even inside quotes.
static const char *join_lines(Arena *arena, const char *word) {
    Text joined = {.arena = arena};
    for (const char *line_end; (line_end = strchr(word, '\n')); word = line_end + 1 + strspn(line_end + 1, " \t")) {
        const char *end = line_end;
        while (*end != '\\')
            end--;
        while (end > word && strchr(" \t", end[-1]))
            end--;
        text_append(&joined, word, (size_t)(end - word));
        if (end > word || !joined.length)
            text_putc(&joined, ' ');
    }
    text_puts(&joined, word);
    return text_string(&joined);
}

Expr *nltk_word(NltkReader *nltk, Span quoted) {
    Reader *reader = nltk->scanner.reader;
    const char *word = nltk_text(nltk, span_inside(quoted)).text;
    if (strchr(word, '\n'))
        word = join_lines(reader->arena, word);
    if (!*word && !nltk->has_warned_of_empty_word) {
        nltk->has_warned_of_empty_word = true;
        report_warning(reader->job, quoted, "this is read as the empty string, but NLTK wants an empty token here");
        report_hint(reader->job, "an alternative with nothing in it is the empty string to both");
    }
    return make_token(reader, quoted, word, strlen(word));
}

static const char *explain(const char *text) {
    if (*text == '[')
        return "feature grammars are not read: brackets may hold only a probability";
    return *text == '%' ? "the only directive is %start" : "each rule has a line, as in NP -> Det N | 'it'";
}

void read_nltk(Reader *reader) {
    static const Syntax syntax = {.scan = nltk_scan, .explain = explain, .line_end = NLTK_END};
    reader->spec->input = INPUT_TOKENS;
    reader->undefined_names = UNDEFINED_IS_WARNING;
    NltkReader nltk = {.scanner = scanner_for(reader, &syntax)};
    simplify_for_scanning(nltk.scanner.buffer);
    nltk_open_scanner(&nltk.scanner);
    start_scanning(&nltk.scanner);
    nltk_parse(&nltk);
    nltk_close_scanner(&nltk.scanner);
}

// Even without brackets such a file means something else, since NP/NP is a feature there.
void refuse_feature_grammar(Reader *reader) {
    report_error(reader->job, (Span){reader->spec->source, 0, 0}, "feature grammars are not read, and .fcfg marks one");
    report_hint(reader->job, "if the grammar has no features, say --from cfg");
}
