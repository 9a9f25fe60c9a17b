// Puts positions, names and classes back into the user's words.
#include "automaton/report.h"

#include "syntax/print.h"

enum { LONGEST_PIECE = 60, ITEMS_AROUND_THE_DOT = 8 };

static const Spec *spec_of(const Automaton *automaton) {
    return automaton->network->rules->recognizer->spec;
}

static void put_shortened(Text *out, const Text *piece) {
    size_t length = piece->length > LONGEST_PIECE ? LONGEST_PIECE : piece->length;
    while (length < piece->length && (piece->data[length] & 0xC0) == 0x80)
        length--;
    text_append(out, text_string(piece), length);
    text_puts(out, length < piece->length ? "..." : "");
}

static void print_nonterminal(Text *out, const Grammar *grammar, uint32_t number) {
    const Nonterminal *nonterminal = &grammar->nonterminals.items[number];
    bool is_group =
        nonterminal->origin && (nonterminal->origin->kind == EXPR_CHOICE || nonterminal->origin->kind == EXPR_SEQUENCE);
    Text piece = {.arena = out->arena};
    if (nonterminal->origin)
        print_expr(&piece, grammar->spec, nonterminal->origin);
    else
        print_name(&piece, grammar->spec->rules.items[nonterminal->rule].name);
    text_puts(out, is_group ? "(" : "");
    put_shortened(out, &piece);
    text_puts(out, is_group ? ")" : "");
}

static void print_item(Text *out, const Grammar *grammar, Item item) {
    Text piece = {.arena = out->arena};
    if (item.kind == ITEM_NAME)
        print_nonterminal(out, grammar, item.nonterminal);
    else if (item.kind == ITEM_SYMBOL)
        print_terminal(&piece, grammar->spec, (Terminal){&item.symbols, 1, 1});
    else if (item.kind == ITEM_EFFECT)
        print_effect(&piece, grammar->spec, item.effect);
    else
        print_expr(&piece, grammar->spec, item.origin);
    put_shortened(out, &piece);
}

static void print_dotted_items(Text *out, const Grammar *grammar, Items items, size_t dot, const char *mark) {
    size_t first = dot > ITEMS_AROUND_THE_DOT ? dot - ITEMS_AROUND_THE_DOT : 0;
    text_puts(out, first ? " ..." : "");
    for (size_t i = first; i < items.count && i < dot + ITEMS_AROUND_THE_DOT; i++) {
        text_putc(out, ' ');
        print_item(out, grammar, items.items[i]);
        if (i + 1 == dot)
            text_printf(out, " %s", mark);
    }
    text_puts(out, items.count > dot + ITEMS_AROUND_THE_DOT ? " ..." : "");
}

uint32_t rule_at(const Automaton *automaton, uint32_t position, Place place) {
    const Rules *rules = automaton->network->rules;
    if (place.production == NONE)
        return rules->names.items[automaton->network->positions.items[position].name].rule;
    return rules->grammar->nonterminals.items[rules->grammar->productions.items[place.production].head].rule;
}

// The productions of a group or a repeat are not the user's, so there it names the part and the last item read.
void print_place(Text *out, const Automaton *automaton, uint32_t position, Place place, const char *mark) {
    const Grammar *grammar = automaton->network->rules->grammar;
    const Spec *spec = spec_of(automaton);
    print_name(out, spec->rules.items[rule_at(automaton, position, place)].name);
    text_puts(out, " :");
    if (place.production == NONE) {
        text_printf(out, " ... %s%s", mark, automaton->network->positions.items[position].steps.count ? " ..." : "");
        return;
    }
    const Production *production = &grammar->productions.items[place.production];
    if (production->head < spec->rules.count) {
        print_dotted_items(out, grammar, production->items, place.dot, mark);
        return;
    }
    text_puts(out, " in ");
    print_nonterminal(out, grammar, production->head);
    text_puts(out, ", after ");
    print_item(out, grammar, production->items.items[place.dot - 1]);
}

void print_called_name(Text *out, const Automaton *automaton, uint32_t number) {
    const Rules *rules = automaton->network->rules;
    const Name *name = &rules->names.items[number];
    if (name->nonterminal != NONE) {
        print_nonterminal(out, rules->grammar, name->nonterminal);
        return;
    }
    print_name(out, spec_of(automaton)->rules.items[name->rule].name);
    text_printf(out, "/%u", number);
}

// A letter or digit where the class has one, else something printable.
uint32_t example_symbol(const Automaton *automaton, uint32_t class_id) {
    for (uint32_t i = 0; spec_of(automaton)->input != INPUT_TOKENS && i <= '~' - ' '; i++) {
        uint32_t symbol = ' ' + (i + 'a' - ' ') % ('~' - ' ' + 1);
        if (alphabet_class(automaton->alphabet, symbol) == class_id)
            return symbol;
    }
    EACH (range, automaton->alphabet->ranges)
        if (range->class_id == class_id && range->first <= LAST_CODE_POINT)
            return range->first;
    return NONE;
}

void print_symbols(Text *out, const Automaton *automaton, SymbolSet symbols) {
    Text piece = {.arena = out->arena};
    if (symbols.count)
        print_terminal(&piece, spec_of(automaton), (Terminal){&symbols, 1, 1});
    put_shortened(out, &piece);
}

void print_classes(Text *out, const Automaton *automaton, Indexes classes) {
    const Alphabet *alphabet = automaton->alphabet;
    SymbolSet symbols = symbols_of_classes(out->arena, alphabet, classes);
    bool has_end = false, has_separator = false;
    EACH (class_id, classes) {
        has_end |= *class_id == ZG_END;
        has_separator |= *class_id != ZG_NO_CLASS && (*class_id == alphabet_class(alphabet, SYMBOL_SWEEP_END) ||
                                                      *class_id == alphabet_class(alphabet, SYMBOL_FLIP));
    }
    print_symbols(out, automaton, symbols);
    if (has_separator)
        text_printf(out, "%sa turn or flip", symbols.count ? " or " : "");
    if (has_end)
        text_printf(out, "%sthe end of the input", symbols.count || has_separator ? " or " : "");
}
