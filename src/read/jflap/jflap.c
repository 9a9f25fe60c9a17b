// Lowers a JFLAP file: a finite or pushdown automaton to a Machine, and a context-free grammar to a grammar.
// Every character of a label is one symbol, except in a range.
#include "read/finish.h"

#include "base/utf8.h"
#include "read/jflap/capitals.h"
#include "read/jflap/xml.h"
#include "syntax/machine.h"
#include "syntax/spelling.h"

#include <string.h>

static const char white_space[] = " \t\r\n";

static const char *trimmed(Arena *arena, const char *text) {
    text += strspn(text, white_space);
    size_t length = strlen(text);
    while (length && strchr(white_space, text[length - 1]))
        length--;
    return arena_copy(arena, text, length);
}

// A space is a symbol like any other, but white space with a line break in it is only layout.
static Word label_of(Reader *reader, const Element *parent, const char *name) {
    static const char *const lambdas[] = {"λ", "ε", "ϵ", "&lambda;", "&epsilon;", "&#955;", "&#949;", NULL};
    const Element *element = xml_child(parent, name);
    const char *text = element ? text_string(&element->text) : "";
    if (strchr(text, '\n'))
        text = trimmed(reader->arena, text);
    Span span = (element ? element : parent)->span;
    bool is_nothing = find_spelling(lambdas, text) != NONE || !count_items(reader, strlen(text), span);
    return (Word){span, is_nothing ? "" : text};
}

// Expat gives only UTF-8.
static Word take_symbol(Reader *reader, Word *label, uint32_t *code_point) {
    size_t length = utf8_decode(label->text, label->text + strnlen(label->text, 4), code_point);
    Word symbol = {label->span, arena_copy(reader->arena, label->text, length)};
    label->text += length;
    return symbol;
}

static void read_production(Reader *reader, const Element *production) {
    Word left = label_of(reader, production, "left"), right = label_of(reader, production, "right");
    left.text = trimmed(reader->arena, left.text);
    if (!*left.text && !*right.text)
        return; // a blank row of the editor
    Word rest = left;
    uint32_t c = 0;
    if (*rest.text)
        take_symbol(reader, &rest, &c);
    if (!is_capital(c) || *rest.text) {
        report_error(reader->job, left.span,
                     "the grammar is unrestricted, not context-free: the left side '%s' is not one variable",
                     left.text);
        report_hint(reader->job, "in JFLAP a variable is one capital letter");
        return;
    }
    begin_rule(reader, left);
    Expr *sequence = expr_new(reader->arena, EXPR_SEQUENCE, right.span);
    while (*right.text) {
        Word symbol = take_symbol(reader, &right, &c);
        Expr *item =
            is_capital(c) ? use_name(reader, symbol) : expr_symbol(reader->arena, symbol_range(reader->arena, c, c));
        item->span = right.span;
        extend_list(reader, sequence, item);
    }
    add_alternatives(reader, make_list(reader, EXPR_CHOICE, sequence));
}

static void read_grammar(Reader *reader, const Element *structure) {
    reader->undefined_names = UNDEFINED_IS_WARNING;
    if (reader->options.accept_by)
        report_error(reader->job, (Span){0}, "--accept-by goes only with a JFLAP automaton, and this is a grammar");
    EACH (child, structure->children)
        if (!strcmp((*child)->name, "production"))
            read_production(reader, *child);
}

typedef struct {
    Reader *reader;
    Machine *machine;
    Interner ids, names, stack_symbols;
    bool has_stack;
} Automaton;

// JFLAP tells states apart by their ids, and lets names repeat.
static uint32_t add_state(Automaton *automaton, const char *name, Span span) {
    Arena *arena = automaton->reader->arena;
    uint32_t index = (uint32_t)automaton->machine->states.count;
    while (!intern_is_new(&automaton->names, name, strlen(name)))
        name = arena_printf(arena, "%s_%u", name, (unsigned)index);
    PUSH(arena, automaton->machine->states, (State){name, span, false});
    return index;
}

static void read_state(Automaton *automaton, const Element *element) {
    Reader *reader = automaton->reader;
    Machine *machine = automaton->machine;
    const char *id = xml_attribute(element, "id"), *name = xml_attribute(element, "name");
    id = trimmed(reader->arena, id ? id : "");
    if (!*id || !intern_is_new(&automaton->ids, id, strlen(id))) {
        report_error(reader->job, element->span, "this state has %s", *id ? "the id of another" : "no id");
        return;
    }
    uint32_t state = add_state(automaton, name && *name ? name : arena_printf(reader->arena, "q%s", id), element->span);
    machine->states.items[state].accepts = xml_child(element, "final") != NULL;
    if (!xml_child(element, "initial"))
        return;
    if (machine->start != NONE && !reader->options.start)
        report_error(reader->job, element->span, "this is a second initial state; --start picks one");
    machine->start = state;
}

static uint32_t end_of(Automaton *automaton, const Element *transition, const char *end) {
    Reader *reader = automaton->reader;
    const Element *element = xml_child(transition, end);
    const char *id = element ? trimmed(reader->arena, text_string(&element->text)) : "";
    uint32_t state = intern_find(&automaton->ids, id, strlen(id));
    if (!element)
        report_error(reader->job, transition->span, "this transition has no <%s>", end);
    else if (state == NONE)
        report_error(reader->job, element->span, "no state has the id '%s'", id);
    return state;
}

static Indexes stack_string(Automaton *automaton, Word label) {
    Arena *arena = automaton->reader->arena;
    Indexes symbols = {0};
    while (*label.text) {
        uint32_t c;
        const char *name = take_symbol(automaton->reader, &label, &c).text;
        uint32_t index = intern(&automaton->stack_symbols, &c, sizeof c);
        if (index == automaton->machine->stack_symbols.count)
            PUSH(arena, automaton->machine->stack_symbols, name);
        PUSH(arena, symbols, index);
    }
    return symbols;
}

static void warn_of_set(Job *job, Word label) {
    const char *text = label.text;
    size_t length = strlen(text);
    if ((length >= 3 && text[1] == ',') || (length == 5 && text[0] == '[' && text[2] == '-' && text[4] == ']')) {
        report_warning(job, label.span, "the label '%s' is read as one string, not as a choice of symbols", text);
        report_hint(job, "for a choice, give each symbol its own transition");
    }
}

static Terminal read_string(Reader *reader, Word label) {
    Terminal terminal = {0};
    warn_of_set(reader->job, label);
    while (*label.text) {
        uint32_t c;
        take_symbol(reader, &label, &c);
        append_symbol(reader->arena, &terminal, c, false);
    }
    return terminal;
}

// JFLAP takes the first and third character after a '[' as a range, whatever else the label holds. It can't run a
// label that has no third, so that stays a string.
static Terminal read_range_or_string(Reader *reader, Word label) {
    Word rest = {label.span, strchr(label.text, '[')};
    uint32_t bracket, dash;
    Range range;
    uint32_t *const parts[] = {&bracket, &range.first, &dash, &range.last};
    for (size_t i = 0; i < LENGTH_OF(parts); i++) {
        if (!rest.text || !*rest.text)
            return read_string(reader, label);
        take_symbol(reader, &rest, parts[i]);
    }
    SymbolSet set = {0};
    if (range.first > range.last) {
        report_warning(reader->job, label.span, "the label '%s' is a range that runs backwards, so it reads no symbol",
                       label.text);
    } else {
        set = symbol_set_without_surrogates(reader->arena, symbol_range(reader->arena, range.first, range.last));
        if (*label.text != '[' || dash != '-' || strcmp(rest.text, "]") != 0) {
            report_warning(reader->job, label.span, "the label '%s' is read as one range, and the rest is ignored",
                           label.text);
            report_hint(reader->job, "as in JFLAP, it goes from the first character after '[' to the third");
        }
    }
    Terminal terminal = {0};
    PUSH(reader->arena, terminal, set);
    return terminal;
}

static void read_transition(Automaton *automaton, const Element *element) {
    Reader *reader = automaton->reader;
    Move move = {.span = element->span, .from = end_of(automaton, element, "from")};
    move.to = end_of(automaton, element, "to");
    Word label = label_of(reader, element, "read");
    move.reads = automaton->has_stack ? read_string(reader, label) : read_range_or_string(reader, label);
    if (automaton->has_stack) {
        move.pop = stack_string(automaton, label_of(reader, element, "pop"));
        move.push = stack_string(automaton, label_of(reader, element, "push"));
    }
    PUSH(reader->arena, automaton->machine->moves, move);
}

// One new state accepts, and every other goes there when the stack is empty.
static void accept_by_empty_stack(Automaton *automaton, Span span) {
    Machine *machine = automaton->machine;
    uint32_t empty = add_state(automaton, "empty", span);
    for (uint32_t state = 0; state < empty; state++) {
        machine->states.items[state].accepts = false;
        PUSH(automaton->reader->arena, machine->moves,
             (Move){.span = span, .from = state, .to = empty, .needs_bottom = true});
    }
    machine->states.items[empty].accepts = true;
}

static void choose_acceptance(Automaton *automaton, Span span) {
    Reader *reader = automaton->reader;
    const char *mode = reader->options.accept_by;
    if (mode && !strcmp(mode, "empty-stack")) {
        if (automaton->has_stack)
            accept_by_empty_stack(automaton, span);
        else
            report_error(reader->job, span, "a finite automaton has no stack, so it can't --accept-by empty-stack");
        return;
    }
    EACH (state, automaton->machine->states)
        if (state->accepts)
            return;
    report_warning(reader->job, span, "the language is empty: no state is final");
    if (automaton->has_stack)
        report_hint(reader->job, "if it accepts by empty stack, say --accept-by empty-stack");
}

// JFLAP's stack starts with Z, and a Machine's starts empty.
static void push_first_symbol(Automaton *automaton, Span span) {
    Machine *machine = automaton->machine;
    Move move = {.span = span, .to = machine->start, .push = stack_string(automaton, (Word){span, "Z"})};
    machine->start = move.from = add_state(automaton, "start", span);
    PUSH(automaton->reader->arena, machine->moves, move);
}

static void read_automaton(Reader *reader, const Element *structure, bool has_stack) {
    Arena *arena = reader->arena;
    Machine *machine = reader->spec->machine = NEW(arena, Machine);
    *machine = (Machine){.start = NONE, .turns = UNBOUNDED};
    Automaton automaton = {reader, machine, {.arena = arena}, {.arena = arena}, {.arena = arena}, has_stack};
    // Before JFLAP 6 the states stood directly in the structure.
    const Element *parts = xml_child(structure, "automaton") ? xml_child(structure, "automaton") : structure;
    EACH (child, parts->children)
        if (!strcmp((*child)->name, "state"))
            read_state(&automaton, *child);
    EACH (child, parts->children)
        if (!strcmp((*child)->name, "transition"))
            read_transition(&automaton, *child);
    apply_start_option(reader);
    if (machine->start == NONE && !has_failed(reader))
        report_error(reader->job, parts->span, "no state is initial; mark one in JFLAP, or name one with --start");
    if (has_failed(reader))
        return;
    choose_acceptance(&automaton, parts->span);
    if (has_stack)
        push_first_symbol(&automaton, parts->span);
}

static void refuse_type(Reader *reader, Span span, const char *type) {
    static const char *const types[] = {"turing", "turingbb", "mealy", "moore", "re", "lsystem", NULL};
    static const char *const names[] = {"a Turing machine", "a Turing machine",     "a Mealy machine",
                                        "a Moore machine",  "a regular expression", "an L-system"};
    uint32_t known = find_spelling(types, type);
    report_error(reader->job, span, "this JFLAP file holds %s, which zgc does not read",
                 known != NONE ? names[known] : arena_printf(reader->arena, "the type '%s'", type));
    report_hint(reader->job, "zgc reads finite automata, pushdown automata and context-free grammars");
}

void read_jflap(Reader *reader) {
    const Element *structure = read_xml(reader);
    if (!structure)
        return;
    const Element *element = xml_child(structure, "type");
    const char *type = element ? trimmed(reader->arena, text_string(&element->text)) : "";
    if (!element && xml_attribute(structure, "type"))
        report_error(reader->job, structure->span,
                     "this is the format of the JFLAP 8 beta; save the file with JFLAP 7");
    else if (!element || strcmp(structure->name, "structure") != 0)
        report_error(reader->job, structure->span, "this is not a JFLAP file, which has a <structure> with a <type>");
    else if (!strcmp(type, "fa") || !strcmp(type, "pda"))
        read_automaton(reader, structure, !strcmp(type, "pda"));
    else if (!strcmp(type, "grammar"))
        read_grammar(reader, structure);
    else
        refuse_type(reader, element->span, type);
}
