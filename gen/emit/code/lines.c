// Lines of the emitted code, and the comments that say what they stand for.
#include "automaton/report.h"
#include "emit/code/coder.h"
#include "runtime/stream/automaton.h"

#include <string.h>

enum { LINE_WIDTH = 120, MOST_PLACES = 2 };

void code_line(Coder *coder, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    text_printf(coder->out, "%*s%s\n", 4 * coder->indent, "", arena_vprintf(coder->out->arena, format, arguments));
    va_end(arguments);
}

void give_up_if(Coder *coder, const char *condition, const char *failure) {
    size_t width = 4 * (size_t)coder->indent + strlen("if () ;") + strlen(condition) + strlen(failure);
    code_line(coder, "if (%s)%s%*s%s;", condition, width > LINE_WIDTH ? "\n" : "",
              width > LINE_WIDTH ? 4 * coder->indent + 4 : 1, "", failure);
}

void emit_words(Coder *coder, Words words) {
    Text line = {.arena = coder->out->arena};
    EACH (word, words) {
        if (line.length && 4 * (size_t)coder->indent + line.length + strlen(*word) >= LINE_WIDTH) {
            code_line(coder, "%s", text_string(&line));
            line.length = 0;
        }
        text_printf(&line, "%s%s", line.length ? " " : "", *word);
    }
    if (line.length)
        code_line(coder, "%s", text_string(&line));
}

void emit_numbered_labels(Coder *coder, Indexes numbers) {
    Words labels = {0};
    EACH (number, numbers)
        PUSH(coder->out->arena, labels, arena_printf(coder->out->arena, "case %u:", *number));
    emit_words(coder, labels);
}

const char *as_comment(Arena *arena, const char *text) {
    Text comment = {.arena = arena};
    text_puts(&comment, "/* ");
    emit_comment_text(&comment, text);
    text_puts(&comment, " */");
    return text_string(&comment);
}

// Those in the user's own productions, or else those inside their groups and repeats.
static void add_places(Interner *lines, const Automaton *automaton, const LrState *state, bool are_own) {
    const Rules *rules = automaton->network->rules;
    EACH (item, state->items) {
        const Position *position = &automaton->network->positions.items[item->position];
        for (size_t i = 0; (i < position->places.count || !i) && lines->keys.count < MOST_PLACES; i++) {
            Place place = position->places.count ? position->places.items[i] : NO_PLACE;
            bool is_own = place.production != NONE &&
                          rules->grammar->productions.items[place.production].head < rules->grammar->spec->rules.count;
            Text line = {.arena = lines->arena};
            if (is_own != are_own)
                continue;
            print_place(&line, automaton, item->position, place, "^");
            intern(lines, line.data, line.length);
        }
    }
}

void emit_heading(Coder *coder, uint32_t state) {
    Arena *arena = coder->out->arena;
    Interner lines = {.arena = arena};
    const char *label = arena_printf(arena, "state_%u:", state);
    if (state == ZG_START_STATE) {
        text_printf(coder->out, "%s /* the start */\n", label);
        return;
    }
    add_places(&lines, coder->automaton, &coder->automaton->states.items[state], true);
    add_places(&lines, coder->automaton, &coder->automaton->states.items[state], false);
    for (uint32_t i = 0; i < lines.keys.count; i++)
        text_printf(coder->out, "%*s %s\n", (int)strlen(label), i ? "" : label, as_comment(arena, interned(&lines, i)));
    if (!lines.keys.count)
        text_printf(coder->out, "%s\n", label);
}
