// The enums of the tokens and of the captured rules. A constant is named for its word, in capitals and with punctuation
// spelled out.
#include "emit/emitter.h"

#include <ctype.h>
#include <string.h>

static const char *punctuation_name(unsigned char character) {
    static const char marks[] = "!\"#$%&'()*+,-./:;<=>?@[\\]^`{|}~";
    static const char *const names[] = {
        "BANG",      "QUOTE", "HASH",     "DOLLAR",  "PERCENT",  "AMPERSAND", "APOSTROPHE", "LPAREN",
        "RPAREN",    "STAR",  "PLUS",     "COMMA",   "MINUS",    "DOT",       "SLASH",      "COLON",
        "SEMICOLON", "LESS",  "EQUAL",    "GREATER", "QUESTION", "AT",        "LBRACKET",   "BACKSLASH",
        "RBRACKET",  "CARET", "BACKTICK", "LBRACE",  "BAR",      "RBRACE",    "TILDE"};
    const char *mark = character ? strchr(marks, character) : NULL;
    return mark ? names[mark - marks] : NULL;
}

static const char *constant_name(Interner *taken, Token token, size_t number) {
    enum { LONGEST = 60 };
    Text name = {.arena = taken->arena};
    bool in_word = false;
    for (size_t i = 0; i < token.length && name.length < LONGEST; i++) {
        unsigned char byte = (unsigned char)token.word[i];
        bool is_letter = isalnum(byte) || byte == '_';
        if (!is_letter || !in_word)
            text_putc(&name, '_');
        if (is_letter)
            text_putc(&name, (char)toupper(byte));
        else if (punctuation_name(byte))
            text_puts(&name, punctuation_name(byte));
        else
            text_printf(&name, "X%02X", byte);
        in_word = is_letter;
    }
    while (!name.length || !intern_is_new(taken, name.data, name.length))
        text_printf(&name, "_%zu", number);
    return name.data;
}

void emit_token_enum(Emitter *emitter) {
    Text *out = emitter->out;
    const Spec *spec = emitter->recognizer->spec;
    Interner taken = {.arena = out->arena};
    const char **names = NEW_ARRAY(out->arena, const char *, spec->tokens.count);
    // Declared tokens choose first, so that a literal with the same letters is the one that gets a number.
    for (int declared = 1; declared >= 0; declared--)
        for (size_t i = 0; i < spec->tokens.count; i++)
            if (spec->tokens.items[i].is_named == declared)
                names[i] = constant_name(&taken, spec->tokens.items[i], i);
    text_puts(out, "typedef enum {\n");
    for (size_t i = 0; i < spec->tokens.count; i++) {
        Token token = spec->tokens.items[i];
        text_printf(out, "    %s_TOKEN%s, /* ", emitter->upper_prefix, names[i]);
        emit_comment_text(out, arena_copy(out->arena, token.word, token.length));
        text_puts(out, " */\n");
    }
    text_printf(out, "    %s_TOKENS_COUNT\n} %s_token;\n\n", emitter->upper_prefix, emitter->prefix);
}

static const char *name_of_captured(const Recognizer *recognizer, size_t index) {
    return recognizer->spec->rules.items[recognizer->captured.items[index]].name;
}

void emit_rule_enum(Emitter *emitter) {
    Text *out = emitter->out;
    Interner taken = {.arena = out->arena};
    text_puts(out, "typedef enum {\n");
    for (size_t i = 0; i < emitter->recognizer->captured.count; i++) {
        const char *name = name_of_captured(emitter->recognizer, i);
        text_printf(out, "    %s_RULE%s, /* ", emitter->upper_prefix,
                    constant_name(&taken, (Token){name, strlen(name), true}, i));
        emit_comment_text(out, name);
        text_puts(out, " */\n");
    }
    text_printf(out, "    %s_RULES_COUNT\n} %s_rule;\n\n", emitter->upper_prefix, emitter->prefix);
}

void emit_rule_names(Emitter *emitter) {
    Text *out = emitter->out;
    text_printf(out, "\n#define ZG_CAPTURED_COUNT %zu\nstatic const char *const zg_the_captured_names[] = {\n",
                emitter->recognizer->captured.count);
    for (size_t i = 0; i < emitter->recognizer->captured.count; i++) {
        text_puts(out, "    ");
        emit_string_literal(out, name_of_captured(emitter->recognizer, i));
        text_puts(out, ",\n");
    }
    text_puts(out, "};\n");
}
