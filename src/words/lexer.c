// Finds the kinds of token in a spec, and writes its rules over the tokens of their lexer.
#include "words/lexer.h"

#include "base/refine.h"
#include "flat/first_symbols.h"
#include "normal/spell_out.h"
#include "syntax/print.h"
#include "syntax/uses.h"
#include "words/lookahead.h"
#include "words/traits.h"

#include <string.h>

enum { MOST_ROUNDS = 8, MOST_KINDS = 5000 };

typedef struct {
    Tokenizer tokenizer;
    Arena *arena;
    Interner *cut_up; // the labels of the literals that are read symbol by symbol
    Lexer *lexer;
    TokenKind skip;
    Interner kind_ids;
    VEC(Expr *) terminals; // each reads a kind, until the tokens are known
    bool has_empty_kind;
    VEC(TokenUse) uses; // with the rest of the tokenizer's work done, these are replaced in place
    VEC(Expr *) places;
    const char *obstacle;
} Maker;

static void refuse(Maker *maker, const char *subject, const char *problem) {
    if (!maker->obstacle)
        maker->obstacle = arena_printf(maker->arena, "%.60s %s", subject, problem);
}

static const char *label_of_item(const Maker *maker, const Expr *item) {
    const Spec *spec = maker->tokenizer.spec;
    Text label = {.arena = maker->arena};
    uint32_t variant_of = item->kind == EXPR_NAME ? spec->rules.items[item->rule].variant_of : 0;
    print_expr(&label, spec, variant_of ? expr_name(maker->arena, variant_of - 1) : item);
    return text_string(&label);
}

static bool is_fit(Maker *maker, const char *label, unsigned traits) {
    if (traits & ~(unsigned)LOOKS_AHEAD)
        refuse(maker, label,
               traits & RECURS   ? "is recursive"
               : traits & COUNTS ? "counts"
                                 : "has a captured rule inside");
    return !maker->obstacle;
}

// For a name, `source` is its rule, and one more than its alternative if it is only that.
static Expr *terminal_for(Maker *maker, TokenKind kind, Edge source, uint32_t precedence) {
    Text key = {.arena = maker->arena};
    text_printf(&key, "%s %u %u %d ", kind.label, (unsigned)source.from, (unsigned)source.to, kind.is_glued);
    text_append(&key, (const char *)kind.forbidden.items, kind.forbidden.count * sizeof(Range));
    uint32_t id = intern(&maker->kind_ids, key.data, key.length);
    if (id == maker->lexer->kinds.count) {
        if (id >= MOST_KINDS || !study_kind(&maker->tokenizer.regulars, &kind))
            refuse(maker, kind.label,
                   id >= MOST_KINDS || maker->tokenizer.regulars.failed ? "makes it too large"
                                                                        : "can be empty, but not everywhere");
        maker->has_empty_kind |= kind.can_be_empty;
        PUSH(maker->arena, maker->lexer->kinds, kind);
    }
    Expr *terminal = expr_symbol(maker->arena, symbol_range(maker->arena, id, id));
    terminal->precedence = precedence;
    PUSH(maker->arena, maker->terminals, terminal);
    return maker->lexer->kinds.items[id].can_be_empty ? expr_repeat(maker->arena, terminal, 0, 1) : terminal;
}

static Expr *literal_in_pieces(Maker *maker, TokenKind whole) {
    Arena *arena = maker->arena;
    Terminal terminal = whole.item->terminal;
    Expr *pieces = expr_new(arena, EXPR_SEQUENCE, whole.span);
    for (size_t i = 0; i < terminal.count; i++) {
        TokenKind piece = whole;
        piece.item = expr_symbol(arena, terminal.items[i]);
        piece.label = label_of_item(maker, piece.item);
        piece.is_glued = i + 1 < terminal.count;
        if (piece.is_glued)
            piece.forbidden = symbols_without(arena, symbol_range(arena, 0, LAST_CODE_POINT), terminal.items[i + 1]);
        if (piece.is_glued && symbols_in_both(arena, terminal.items[i + 1], maker->skip.first).count)
            refuse(maker, whole.label, "overlaps with skipped text");
        expr_append(arena, pieces, terminal_for(maker, piece, (Edge){0}, whole.item->precedence));
    }
    return pieces;
}

// A captured rule stays a rule, with a kind for each alternative.
static Expr *captured_token(Maker *maker, TokenKind whole) {
    Tokenizer *tokenizer = &maker->tokenizer;
    uint32_t written = whole.item->rule, rule = add_variant_rule(tokenizer, written);
    const Expr *body = tokenizer->spec->rules.items[written].body;
    for (uint32_t i = 0; i < body->items.count; i++) {
        whole.item = body->items.items[i];
        expr_append(maker->arena, tokenizer->spec->rules.items[rule].body,
                    terminal_for(maker, whole, (Edge){written, i + 1}, 0));
    }
    return expr_name(maker->arena, rule);
}

static Expr *expr_for_use(Maker *maker, const unsigned *traits, Interner *captured, Indexes *captured_rules,
                          TokenUse use) {
    const Spec *spec = maker->tokenizer.spec;
    const Expr *item = use.item;
    TokenKind kind = {item,           use.forbidden,    label_of_item(maker, item), item->span, item->kind == EXPR_NAME,
                      use.is_keyword, .is_glued = false};
    if (!is_fit(maker, kind.label, kind.is_name ? traits[item->rule] : traits_of(spec, traits, item)))
        return use.item;
    if (item->kind == EXPR_TERMINAL && intern_find(maker->cut_up, kind.label, strlen(kind.label)) != NONE)
        return literal_in_pieces(maker, kind);
    if (!kind.is_name || !spec->rules.items[item->rule].is_captured)
        return terminal_for(maker, kind, (Edge){kind.is_name ? item->rule : 0, 0}, item->precedence);
    Text key = {.arena = maker->arena};
    text_append(&key, (const char *)&item->rule, sizeof item->rule);
    text_append(&key, (const char *)use.forbidden.items, use.forbidden.count * sizeof(Range));
    uint32_t number = intern(captured, key.data, key.length);
    if (number == captured_rules->count)
        PUSH(maker->arena, *captured_rules, captured_token(maker, kind)->rule);
    return expr_name(maker->arena, captured_rules->items[number]);
}

static Expr *note_use(Tokenizer *tokenizer, TokenUse use) {
    Maker *maker = tokenizer->context;
    PUSH(maker->arena, maker->uses, use);
    PUSH(maker->arena, maker->places, expr_new(maker->arena, EXPR_SEQUENCE, use.item->span));
    return maker->places.items[maker->places.count - 1];
}

// After this the rules read kinds, and the lexical ones are of no more use but to the automata.
static void find_kinds(Maker *maker) {
    Tokenizer *tokenizer = &maker->tokenizer;
    const Spec *written = tokenizer->written;
    tokenizer->replace = note_use;
    tokenizer->context = maker;
    rewrite_tokens(tokenizer);
    const unsigned *traits = traits_of_rules(maker->arena, tokenizer->spec);
    const Rule *skip = &written->rules.items[written->skip - 1];
    maker->skip = (TokenKind){.item = skip->body, .label = skip->name, .span = skip->span};
    if (tokenizer->is_lexical[written->start])
        refuse(maker, "the start rule", "is lexical");
    if (is_fit(maker, skip->name, traits[written->skip - 1] & ~(unsigned)HAS_NODES))
        study_kind(&tokenizer->regulars, &maker->skip);
    Interner captured = {.arena = maker->arena};
    Indexes captured_rules = {0};
    for (size_t i = 0; i < maker->uses.count && !maker->obstacle; i++)
        expr_append(maker->arena, maker->places.items[i],
                    expr_for_use(maker, traits, &captured, &captured_rules, maker->uses.items[i]));
}

// A copy without the rules that only the lexer needs.
static Spec *rules_over_kinds(const Maker *maker) {
    Spec *spec = spec_with_own_rules(maker->arena, maker->tokenizer.spec);
    spec->input = INPUT_TOKENS;
    const bool *is_used = graph_reachable(maker->arena, rule_graph(maker->arena, spec, NULL), spec->start);
    for (size_t rule = 0; rule < spec->rules.count; rule++)
        if (!is_used[rule])
            spec->rules.items[rule].body = expr_new(maker->arena, EXPR_CHOICE, spec->rules.items[rule].span);
    return spec;
}

static const SymbolSet *followers_of_kinds(Maker *maker, const Spec *spec) {
    Job *job = maker->tokenizer.regulars.job;
    TokenKinds kinds = maker->lexer->kinds;
    const Grammar *grammar = grammar_from_spec(job, spec);
    if (!grammar || !(grammar = spell_out_repeats(job, grammar)))
        return NULL;
    const SymbolSet *next_kinds = following_symbols(maker->arena, grammar, (uint32_t)kinds.count);
    SymbolSet *followers = NEW_ARRAY(maker->arena, SymbolSet, kinds.count);
    for (size_t kind = 0; kind < kinds.count; kind++) {
        EACH (range, next_kinds[kind])
            for (uint32_t next = range->first; next <= range->last; next++)
                EACH (symbols, kinds.items[next].first)
                    PUSH(maker->arena, followers[kind], *symbols);
        symbol_set_normalize(&followers[kind]);
    }
    return followers;
}

// Names come first, and then literals in the order of the rules. A token is called by its most telling kind.
static const uint32_t *number_tokens(Maker *maker, Spec *spec) {
    Lexer *lexer = maker->lexer;
    size_t count = lexer->table.tokens.keys.count;
    Interner labels = {.arena = maker->arena};
    for (int is_name = true; is_name >= false; is_name--)
        EACH (kind, lexer->kinds)
            if (kind->is_name == is_name)
                intern(&labels, kind->label, strlen(kind->label));
    Edges order = {0};
    for (uint32_t token = 0; token < count; token++) {
        Indexes kinds = kinds_of_token(&lexer->table, token);
        const TokenKind *best = &lexer->kinds.items[kinds.items[0]];
        EACH (kind, kinds)
            best = best->is_name && !lexer->kinds.items[*kind].is_name ? &lexer->kinds.items[*kind] : best;
        PUSH(maker->arena, order, (Edge){intern_find(&labels, best->label, strlen(best->label)), token});
    }
    SORT_UNIQUE(order);
    uint32_t *number = NEW_ARRAY(maker->arena, uint32_t, count);
    EACH (entry, order) {
        const char *label = interned(&labels, entry->from);
        size_t length = strlen(label);
        bool is_quoted = length > 2 && label[0] == '\'' && label[length - 1] == '\'';
        number[entry->to] = (uint32_t)spec->tokens.count;
        PUSH(maker->arena, lexer->labels, label);
        PUSH(maker->arena, spec->tokens,
             (Token){arena_copy(maker->arena, label + is_quoted, length - 2 * is_quoted), length - 2 * is_quoted,
                     !is_quoted});
    }
    return lexer->number_of = number;
}

// A '!' that stands behind no token looks at the first symbol of the next.
static SymbolSet tokens_beginning_in(Maker *maker, SymbolSet symbols) {
    const Lexer *lexer = maker->lexer;
    SymbolSet tokens = {0};
    for (uint32_t token = 0; token < lexer->table.tokens.keys.count; token++) {
        Indexes kinds = kinds_of_token(&lexer->table, token);
        SymbolSet first = lexer->kinds.items[kinds.items[0]].first;
        EACH (kind, kinds)
            first = symbols_in_both(maker->arena, first, lexer->kinds.items[*kind].first);
        if (!symbols_without(maker->arena, first, symbols).count)
            PUSH(maker->arena, tokens, (Range){lexer->number_of[token], lexer->number_of[token]});
        else if (symbols_in_both(maker->arena, first, symbols).count)
            refuse(maker, lexer->kinds.items[kinds.items[0]].label, "may or may not begin with what a '!' forbids");
    }
    symbol_set_normalize(&tokens);
    return tokens;
}

static const Spec *rules_over_tokens(Maker *maker, Spec *spec) {
    Lexer *lexer = maker->lexer;
    const uint32_t *number = number_tokens(maker, spec);
    SymbolSet *tokens_of = NEW_ARRAY(maker->arena, SymbolSet, lexer->kinds.count);
    for (uint32_t token = 0; token < lexer->table.tokens.keys.count; token++) {
        Indexes kinds = kinds_of_token(&lexer->table, token);
        EACH (kind, kinds)
            tokens_of[*kind] = symbols_in_either(maker->arena, tokens_of[*kind],
                                                 symbol_range(maker->arena, number[token], number[token]));
    }
    EACH (terminal, maker->terminals)
        (*terminal)->terminal.items[0] = tokens_of[(*terminal)->terminal.items[0].items[0].first];
    Lookaheads lookaheads = maker->tokenizer.lookaheads;
    EACH (lookahead, lookaheads) {
        if (maker->has_empty_kind) // skipped text after an empty token could come between the two
            refuse(maker, "a '!' that stands behind no token", "may look at skipped text");
        lookahead->symbols = tokens_beginning_in(maker, lookahead->symbols);
    }
    spec->lexer = lexer;
    if (maker->obstacle)
        return NULL;
    return lookaheads.count ? spec_without_lookaheads(maker->tokenizer.regulars.job, spec, lookaheads) : spec;
}

// True if that has left something new to try.
static bool cut_up_literals(Maker *maker) {
    const Lexer *lexer = maker->lexer;
    EACH (overlap, lexer->table.overlaps) {
        const TokenKind *longer =
            overlap->longer == NONE || overlap->shorter == NONE ? NULL : &lexer->kinds.items[overlap->longer];
        if (!longer || longer->item->kind != EXPR_TERMINAL || longer->is_name || longer->is_keyword)
            refuse(maker, overlap->shorter == NONE ? "skipped text" : lexer->kinds.items[overlap->shorter].label,
                   arena_printf(maker->arena, "can run into %.60s",
                                overlap->longer == NONE ? "skipped text" : lexer->kinds.items[overlap->longer].label));
        else
            intern(maker->cut_up, longer->label, strlen(longer->label));
    }
    return !maker->obstacle;
}

Lexing lexing_of(Arena *arena, const Spec *written) {
    Job quiet = {.arena = arena};
    Interner cut_up = {.arena = arena};
    Lexing lexing = {0};
    if (written->input == INPUT_TOKENS || first_sized_item(written))
        return (Lexing){.obstacle =
                            written->input == INPUT_TOKENS ? "the input is tokens already" : "%sized counts symbols"};
    for (int round = 0; round < MOST_ROUNDS; round++) {
        Maker maker = {.arena = arena, &cut_up, NEW(arena, Lexer), .kind_ids.arena = arena};
        maker.lexer->input = written->input;
        tokenizer_open(&maker.tokenizer, &quiet, written);
        find_kinds(&maker);
        Spec *spec = maker.obstacle ? NULL : rules_over_kinds(&maker);
        const SymbolSet *followers = spec ? followers_of_kinds(&maker, spec) : NULL;
        if (followers && make_scan_table(&maker.tokenizer.regulars, maker.lexer->kinds, followers, &maker.skip,
                                         &maker.lexer->table)) {
            lexing.as_written = round ? lexing.as_written : maker.lexer;
            if (!maker.lexer->table.overlaps.count)
                lexing.spec = rules_over_tokens(&maker, spec);
            else if (cut_up_literals(&maker))
                continue;
        }
        lexing.obstacle = maker.obstacle;
        break;
    }
    if (!lexing.spec && !lexing.obstacle)
        lexing.obstacle = "it would be too large";
    return lexing;
}
