// Lowers an NLTK grammar to a grammar of tokens, one for each quoted word.
#include "read/nltk.h"

#include "base/text.h"
#include "base/utf8.h"
#include "nltk.tab.h"

#include <string.h>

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

Expr *nltk_word(NltkReader *nltk, Span quoted) {
    const char *word = nltk_text(nltk, span_inside(quoted)).text;
    return make_token(nltk->scanner.reader, quoted, word, strlen(word));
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
    nltk_open_scanner(&nltk.scanner);
    start_scanning(&nltk.scanner);
    nltk_parse(&nltk);
    nltk_close_scanner(&nltk.scanner);
}
