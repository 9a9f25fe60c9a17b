// Prints expressions, moves and whole specs. Names and terminals are in print_terminal.c.
#include "syntax/print.h"

#include "syntax/fields.h"
#include "syntax/print_terminal.h"
#include "syntax/spelling.h"

#include <inttypes.h>
#include <string.h>

enum { LINE_WIDTH = 100, DEEPEST_INDENT = 24 };

typedef struct {
    Text *out;
    const Spec *spec;
    const bool *token_by_name; // null unless the text is to be read back
} Printer;

static uint64_t magnitude(int64_t number) {
    return number < 0 ? -(uint64_t)number : (uint64_t)number;
}

// A directive or clause word is a plain name only in <...>.
static void print_name_unlike(Text *out, const char *name, bool is_keyword) {
    if (is_keyword)
        text_printf(out, "<%s>", name);
    else
        print_name(out, name);
}

void print_effect(Text *out, const Spec *spec, Terms effect) {
    text_putc(out, '{');
    EACH (term, effect) {
        text_puts(out, term > effect.items ? ", " : "");
        print_name(out, spec->counters.items[term->counter].name);
        if (magnitude(term->amount) == 1)
            text_puts(out, term->amount < 0 ? "--" : "++");
        else
            text_printf(out, " %c= %" PRIu64, term->amount < 0 ? '-' : '+', magnitude(term->amount));
    }
    text_putc(out, '}');
}

void print_condition(Text *out, const Spec *spec, Condition condition) {
    bool grouped = condition.modulus && condition.sum.count > 1;
    text_puts(out, grouped ? "(" : condition.sum.count ? "" : "0");
    EACH (term, condition.sum) {
        if (term > condition.sum.items)
            text_puts(out, term->amount < 0 ? " - " : " + ");
        else if (term->amount < 0)
            text_putc(out, '-');
        if (magnitude(term->amount) != 1)
            text_printf(out, "%" PRIu64 "*", magnitude(term->amount));
        print_name(out, spec->counters.items[term->counter].name);
    }
    if (condition.modulus)
        text_printf(out, "%s %% %" PRId64, grouped ? ")" : "", condition.modulus);
    text_printf(out, " %s %" PRId64, relation_names[condition.relation], condition.constant);
}

// Where an expression stands, from the loosest place to the tightest.
typedef enum { IN_CHOICE, IN_SEQUENCE, IN_EXCEPT, IN_REPEAT } Place;

static void print_at(const Printer *printer, const Expr *expr, Place place);

static void print_list(const Printer *printer, const Expr *list, Place place) {
    bool is_choice = list->kind == EXPR_CHOICE;
    if (!list->items.count) {
        text_puts(printer->out, is_choice ? "[]" : "%empty");
    } else if (list->items.count == 1) {
        print_at(printer, list->items.items[0], place);
    } else {
        bool grouped = place > (is_choice ? IN_CHOICE : IN_SEQUENCE);
        text_puts(printer->out, grouped ? "(" : "");
        EACH (item, list->items) {
            if (item > list->items.items)
                text_puts(printer->out, is_choice ? " | " : " ");
            print_at(printer, *item, is_choice ? IN_CHOICE : IN_SEQUENCE);
        }
        text_puts(printer->out, grouped ? ")" : "");
    }
}

static void print_sequence_with_prec(const Printer *printer, const Expr *sequence, Place place) {
    Text *out = printer->out;
    text_puts(out, place > IN_CHOICE ? "(" : "");
    if (sequence->items.count == 1)
        print_at(printer, sequence->items.items[0], IN_SEQUENCE);
    else
        print_list(printer, sequence, IN_SEQUENCE);
    uint32_t level = sequence->precedence;
    text_printf(out, " %%prec %s",
                level == NO_PRECEDENCE ? "%empty" : printer->spec->precedences.items[level - 1].literals.items[0]);
    text_puts(out, place > IN_CHOICE ? ")" : "");
}

static void print_bounds(Text *out, uint64_t least, uint64_t most) {
    if (most == UNBOUNDED && least <= 1)
        text_putc(out, least ? '+' : '*');
    else if (most == UNBOUNDED)
        text_printf(out, "{%" PRIu64 ",}", least);
    else if (least == 0 && most == 1)
        text_putc(out, '?');
    else if (least == most)
        text_printf(out, "{%" PRIu64 "}", least);
    else
        text_printf(out, "{%" PRIu64 ",%" PRIu64 "}", least, most);
}

static void print_repeat(const Printer *printer, const Expr *repeat) {
    if (repeat->repeat.is_counted) {
        print_at(printer, counted_item(repeat), IN_REPEAT);
        text_putc(printer->out, '{');
        print_name(printer->out, printer->spec->counters.items[counted_counter(repeat)].name);
        text_putc(printer->out, '}');
    } else {
        print_at(printer, repeat->repeat.item, IN_REPEAT);
        print_bounds(printer->out, repeat->repeat.least, repeat->repeat.most);
    }
}

static void print_opening(Text *out, const Spec *spec, const char *word, uint32_t counter) {
    text_printf(out, "%%%s(", word);
    print_name(out, spec->counters.items[counter].name);
}

static void print_field(Text *out, const Spec *spec, Field field) {
    print_opening(out, spec, field_forms[field.kind].word, field.counter);
    if (field.kind == FIELD_DIGIT) {
        text_puts(out, ", ");
        print_class(out, spec, field.symbols, NULL);
    } else if (field.width) {
        text_printf(out, ", %u", (unsigned)field.width);
    }
    text_putc(out, ')');
}

static void print_at(const Printer *printer, const Expr *expr, Place place) {
    Text *out = printer->out;
    const Spec *spec = printer->spec;
    bool is_split =
        expr->kind == EXPR_EXCEPT || (expr->kind == EXPR_TERMINAL && !terminal_is_one_piece(spec, expr->terminal));
    bool grouped = (place >= IN_EXCEPT && is_split) || (place == IN_REPEAT && expr->kind == EXPR_REPEAT);
    text_puts(out, grouped ? "(" : "");
    switch (expr->kind) {
    case EXPR_SEQUENCE:
    case EXPR_CHOICE:
        if (expr->precedence)
            print_sequence_with_prec(printer, expr, place);
        else
            print_list(printer, expr, place);
        break;
    case EXPR_REPEAT:
        print_repeat(printer, expr);
        break;
    case EXPR_NAME:
        print_name(out, spec->rules.items[expr->rule].name);
        break;
    case EXPR_TERMINAL:
        if (spec->word && !expr->is_literal && expr->terminal.count == 1) // in quotes it could be a keyword
            print_class(out, spec, expr->terminal.items[0], printer->token_by_name);
        else
            print_terminal_with(out, spec, expr->terminal, printer->token_by_name);
        break;
    case EXPR_EXCEPT:
        print_at(printer, expr->items.items[0], IN_EXCEPT);
        text_puts(out, " - ");
        print_at(printer, expr->items.items[1], IN_EXCEPT);
        break;
    case EXPR_NOT:
        text_putc(out, '!');
        print_at(printer, expr->items.items[0], IN_REPEAT);
        break;
    case EXPR_EFFECT:
        if (expr->effect.count)
            print_effect(out, spec, expr->effect);
        else
            text_puts(out, "%empty");
        break;
    case EXPR_FIELD:
        print_field(out, spec, expr->field);
        break;
    case EXPR_SIZED:
        print_opening(out, spec, "sized", expr->sized.counter);
        text_puts(out, ", ");
        print_at(printer, expr->sized.item, IN_CHOICE);
        text_putc(out, ')');
        break;
    }
    text_puts(out, grouped ? ")" : "");
}

void print_expr(Text *out, const Spec *spec, const Expr *expr) {
    print_at(&(Printer){out, spec, NULL}, expr, IN_CHOICE);
}

void print_sized_outline(Text *out, const Spec *spec, uint32_t counter) {
    print_opening(out, spec, "sized", counter);
    text_puts(out, ", …)");
}

// On one line if it fits, else with a line for each alternative.
static void print_rule(const Printer *printer, const Rule *rule) {
    Text *out = printer->out;
    size_t start = out->length;
    print_name(out, rule->name);
    size_t indent = out->length - start < DEEPEST_INDENT ? out->length - start : 3;
    text_puts(out, " : ");
    size_t body = out->length;
    print_at(printer, rule->body, IN_CHOICE);
    if (out->length - start > LINE_WIDTH && rule->body->kind == EXPR_CHOICE && rule->body->items.count > 1) {
        out->length = body;
        EACH (alternative, rule->body->items) {
            if (alternative > rule->body->items.items)
                text_printf(out, "\n%*s | ", (int)indent, "");
            print_at(printer, *alternative, IN_CHOICE);
        }
    }
    text_puts(out, " ;\n");
}

typedef struct {
    const char *text;
    int tightness;
} Operand;

static const char *operand_text(Arena *arena, Operand operand, int tightness) {
    return operand.tightness < tightness ? arena_printf(arena, "(%s)", operand.text) : operand.text;
}

void print_bound(Text *out, Bound bound) {
    static const char *const signs[] = {[BOUND_ADD] = " + ", [BOUND_MULTIPLY] = "*", [BOUND_POWER] = "^"};
    Arena scratch = {0};
    Operand *stack = NEW_ARRAY(&scratch, Operand, bound.count), *next = stack;
    EACH (step, bound) {
        int tightness = (int)step->op; // the operators are declared from loose to tight
        if (step->op == BOUND_NUMBER) {
            *next++ = (Operand){arena_printf(&scratch, "%" PRIu64, step->number), BOUND_SQRT};
        } else if (step->op == BOUND_LENGTH) {
            *next++ = (Operand){"n", BOUND_SQRT};
        } else if (step->op == BOUND_SQRT) {
            next[-1] = (Operand){arena_printf(&scratch, "sqrt(%s)", next[-1].text), BOUND_SQRT};
        } else {
            const char *right = operand_text(&scratch, *--next, tightness + (step->op != BOUND_POWER));
            const char *left = operand_text(&scratch, next[-1], tightness + (step->op == BOUND_POWER));
            next[-1] = (Operand){arena_printf(&scratch, "%s%s%s", left, signs[step->op], right), tightness};
        }
    }
    text_puts(out, bound.count ? stack->text : "0");
    arena_free(&scratch);
}

// Starts a clause. `start` is where the move's clauses began.
static void print_clause(Text *out, size_t start, const char *word) {
    text_puts(out, out->length > start ? ", " : "");
    text_puts(out, word);
}

static void print_stack_clause(const Printer *printer, size_t start, const char *word, Indexes symbols) {
    if (symbols.count)
        print_clause(printer->out, start, word);
    EACH (symbol, symbols) {
        const char *name = printer->spec->machine->stack_symbols.items[*symbol];
        text_putc(printer->out, ' ');
        print_name_unlike(printer->out, name, find_spelling(clause_words, name) != NONE);
    }
}

static void print_move_clauses(const Printer *printer, const Move *move) {
    Text *out = printer->out;
    const Spec *spec = printer->spec;
    size_t start = out->length;
    if (move->marker)
        text_puts(out, move->marker == MARKER_BEGIN ? "%begin" : "%end");
    else if (move->reads.count)
        print_terminal_with(out, spec, move->reads, printer->token_by_name);
    if (move->tape && move->reads.count)
        text_printf(out, " on %u", (unsigned)move->tape);
    EACH (test, move->tests) {
        print_clause(out, start, "if ");
        print_name(out, spec->counters.items[test->counter].name);
        text_puts(out, test->is_zero ? " == 0" : " > 0");
    }
    if (move->needs_bottom)
        print_clause(out, start, "bottom");
    print_stack_clause(printer, start, "pop", move->pop);
    print_stack_clause(printer, start, "push", move->push);
    if (move->flips)
        print_clause(out, start, "flip");
    if (move->effect.count) {
        print_clause(out, start, "");
        print_effect(out, spec, move->effect);
    }
    HeadMove usual = move->marker || move->reads.count ? HEAD_RIGHT : HEAD_STAY;
    if (spec->machine->head_reversals.count && move->head != usual)
        print_clause(out, start, clause_words[move->head]);
}

void print_clauses(Text *out, const Spec *spec, const Move *move) {
    print_move_clauses(&(Printer){out, spec, NULL}, move);
}

static void print_move(const Printer *printer, const Move *move) {
    Text *out = printer->out;
    const State *states = printer->spec->machine->states.items;
    print_name(out, states[move->from].name);
    text_puts(out, " -> ");
    print_name(out, states[move->to].name);
    size_t without_clauses = out->length;
    text_puts(out, " : ");
    size_t start = out->length;
    print_move_clauses(printer, move);
    if (out->length == start)
        out->length = without_clauses;
    text_putc(out, '\n');
}

// A directive that lists names. It starts again on a new line when one is full.
typedef struct {
    Text *out;
    const char *directive;
    size_t line_start;
    bool is_open;
} Listing;

static void end_listing(Listing *listing) {
    text_puts(listing->out, listing->is_open ? "\n" : "");
    listing->is_open = false;
}

static void start_entry(Listing *listing) {
    if (listing->out->length - listing->line_start > LINE_WIDTH)
        end_listing(listing);
    if (!listing->is_open) {
        listing->line_start = listing->out->length;
        text_puts(listing->out, listing->directive);
    }
    listing->is_open = true;
    text_putc(listing->out, ' ');
}

// Every token is declared, which keeps their order, and those that only `.` reads.
static void print_tokens(const Printer *printer) {
    Listing listing = {.out = printer->out, .directive = "%token"};
    EACH (token, printer->spec->tokens) {
        start_entry(&listing);
        if (printer->token_by_name[token - printer->spec->tokens.items])
            print_name(printer->out, token->word);
        else
            print_quoted_token(printer->out, token, false);
    }
    end_listing(&listing);
}

static void print_counters(Text *out, const Spec *spec) {
    const Counter *counters = spec->counters.items;
    for (size_t i = 0; i < spec->counters.count;) {
        uint32_t scope = counters[i].scope;
        text_puts(out, "%counters");
        for (; i < spec->counters.count && counters[i].scope == scope; i++) {
            text_putc(out, ' ');
            print_name_unlike(out, counters[i].name, !strcmp(counters[i].name, "in"));
        }
        if (scope != NONE) {
            text_puts(out, " in ");
            print_name(out, spec->rules.items[scope].name);
        }
        text_putc(out, '\n');
    }
    EACH (condition, spec->requirements) {
        text_puts(out, "%require ");
        print_condition(out, spec, *condition);
        text_putc(out, '\n');
    }
}

static void print_precedences(Text *out, const Spec *spec) {
    EACH (level, spec->precedences) {
        text_puts(out, associativity_names[level->associativity]);
        EACH (literal, level->literals)
            text_printf(out, " %s", *literal);
        text_putc(out, '\n');
    }
}

static void print_naming(Text *out, const char *directive, const char *name) {
    text_printf(out, "%s ", directive);
    print_name(out, name);
    text_putc(out, '\n');
}

static void print_captures(Text *out, const Spec *spec) {
    Listing listing = {.out = out, .directive = "%capture"};
    EACH (rule, spec->rules)
        if (rule->is_captured) {
            start_entry(&listing);
            print_name(out, rule->name);
        }
    end_listing(&listing);
}

static void print_word_directives(Text *out, const Spec *spec) {
    if (spec->skip)
        print_naming(out, "%skip", spec->rules.items[spec->skip - 1].name);
    if (spec->word)
        print_naming(out, "%word", spec->rules.items[spec->word - 1].name);
    Listing listing = {.out = out, .directive = "%lexical"};
    EACH (rule, spec->rules)
        if (rule->is_lexical) {
            start_entry(&listing);
            print_name(out, rule->name);
        }
    end_listing(&listing);
}

static void print_bound_line(Text *out, const char *directive, Bound bound) {
    if (!bound.count)
        return;
    text_printf(out, "%s ", directive);
    print_bound(out, bound);
    text_putc(out, '\n');
}

void print_machine_bounds(Text *out, const Machine *machine) {
    if (machine->counter_mode == COUNTERS_REVERSAL_BOUNDED)
        print_bound_line(out, "%reversals", reversals_as_bound(out->arena, machine));
    print_bound_line(out, "%max-count", machine->max_count);
    if (machine->turns != UNBOUNDED)
        text_printf(out, "%%turns %" PRIu64 "\n", machine->turns);
    if (machine->flips)
        text_printf(out, "%%flips %u\n", (unsigned)machine->flips);
    if (has_free_head(machine))
        text_puts(out, "%two-way\n");
    else
        print_bound_line(out, "%two-way", machine->head_reversals);
}

static void print_machine_directives(Text *out, const Machine *machine) {
    if (machine->counter_mode == COUNTERS_MONOTONIC)
        text_puts(out, "%monotonic\n");
    print_machine_bounds(out, machine);
    if (machine->pattern) {
        text_puts(out, "%pattern");
        for (const char *bracket = machine->pattern; *bracket; bracket++)
            text_printf(out, " %c", *bracket);
        text_putc(out, '\n');
    }
    print_naming(out, "%start", machine->states.items[machine->start].name);
    Listing listing = {.out = out, .directive = "%accept"};
    EACH (state, machine->states)
        if (state->accepts) {
            start_entry(&listing);
            print_name(out, state->name);
        }
    end_listing(&listing);
}

// A token is quoted where its name would read as a rule, or as a word of a move.
static const bool *tokens_by_name(Arena *arena, const Spec *spec) {
    Interner taken = {.arena = arena};
    if (spec->machine) {
        intern(&taken, "on", strlen("on"));
        for (const char *const *word = clause_words; *word; word++)
            intern(&taken, *word, strlen(*word));
    } else if (spec->tokens.count) {
        EACH (rule, spec->rules)
            intern(&taken, rule->name, strlen(rule->name));
    }
    bool *by_name = NEW_ARRAY(arena, bool, spec->tokens.count);
    EACH (token, spec->tokens)
        by_name[token - spec->tokens.items] =
            token->is_named && intern_find(&taken, token->word, token->length) == NONE;
    return by_name;
}

void print_spec(Text *out, const Spec *spec) {
    Printer printer = {out, spec, tokens_by_name(out->arena, spec)};
    if (spec->machine)
        text_puts(out, "%machine\n");
    else
        text_printf(out, "%%grammar %s\n", grammar_kind_names[spec->kind]);
    if (spec->input != INPUT_UTF8)
        text_printf(out, "%%input %s\n", input_kind_names[spec->input]);
    print_tokens(&printer);
    print_counters(out, spec);
    if (spec->machine) {
        print_machine_directives(out, spec->machine);
        text_putc(out, '\n');
        EACH (move, spec->machine->moves)
            print_move(&printer, move);
        return;
    }
    print_precedences(out, spec);
    print_captures(out, spec);
    print_word_directives(out, spec);
    if (spec->start)
        print_naming(out, "%start", spec->rules.items[spec->start].name);
    text_putc(out, '\n');
    EACH (rule, spec->rules)
        print_rule(&printer, rule);
}
