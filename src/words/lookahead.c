#include "words/lookahead.h"

#include "base/limits.h"
#include "base/refine.h"
#include "normal/spell_out.h"
#include "words/bans.h"
#include "words/scope_copies.h"

#define ANY_BAN NONE

typedef struct {
    uint32_t nonterminal, before, after; // bans
    uint32_t setting, is_in_gap;
} Variant;

typedef struct {
    Arena *arena;
    const Grammar *grammar;
    Bans *bans;
    Spec *spec;
    ScopeCopies copies;
    Names names;
    const bool *has_captures; // by nonterminal, in it or below it
    bool *is_place_taken;     // by written rule
    Interner variants;
    Indexes rule_of; // by variant
} Writer;

static const Rule *written_rule(const Writer *writer, uint32_t nonterminal) {
    return nonterminal < writer->grammar->spec->rules.count ? &writer->grammar->spec->rules.items[nonterminal] : NULL;
}

static uint32_t add_rule(Writer *writer, uint32_t nonterminal, bool is_helper) {
    Naming naming = naming_of(writer->grammar, nonterminal);
    const char *name = names_fresh(&writer->names, naming.stem, is_helper ? "part" : NULL);
    uint32_t rule = spec_add_rule(writer->arena, writer->spec, name, naming.span);
    uint32_t owner = writer->grammar->nonterminals.items[nonterminal].rule;
    writer->spec->rules.items[rule].is_helper = is_helper;
    writer->spec->rules.items[rule].variant_of = rule_as_written(writer->spec, owner) + 1;
    return rule;
}

// The first variant of a written rule takes its place.
static uint32_t new_rule_for(Writer *writer, Variant variant) {
    const Rule *written = written_rule(writer, variant.nonterminal);
    if (written && !variant.is_in_gap && !writer->is_place_taken[variant.nonterminal]) {
        writer->is_place_taken[variant.nonterminal] = true;
        return variant.nonterminal;
    }
    uint32_t number = add_rule(writer, variant.nonterminal, !written || written->is_helper);
    if (written) {
        Rule *rule = &writer->spec->rules.items[number];
        rule->is_captured = written->is_captured && !variant.is_in_gap;
        rule->is_gap = written->is_gap;
    }
    return number;
}

static Expr *name_of_variant(Writer *writer, Variant variant) {
    variant.before = ban_for_name(writer->bans, variant.before, variant.nonterminal);
    variant.setting = setting_for(&writer->copies, variant.setting, variant.nonterminal);
    variant.is_in_gap &= writer->has_captures[variant.nonterminal];
    uint32_t number = intern(&writer->variants, &variant, sizeof variant);
    if (number == writer->rule_of.count)
        PUSH(writer->arena, writer->rule_of, new_rule_for(writer, variant));
    return expr_name(writer->arena, writer->rule_of.items[number]);
}

// What is left of a production, from one item on, under one ban. Null is nothing more.
typedef struct Rest {
    Expr *first;
    const struct Rest *next;
} Rest;

// Between two items.
typedef struct {
    SymbolSet first; // of all that follows
    bool may_end;
    Indexes bans;       // that can hold there, each cut down to what matters
    const Rest **rests; // by ban
    bool *can_go_on;
} Dot;

// `inside` is the variant as its items see it.
typedef struct {
    Writer *writer;
    Variant inside;
    const Production *production;
    Dot *dots;
} Threading;

static uint32_t ban_at(const Threading *threading, const Dot *dot, uint32_t ban) {
    return dot->may_end && threading->inside.after != ANY_BAN ? ban
                                                              : ban_within(threading->writer->bans, ban, dot->first);
}

static void find_dots(Threading *threading) {
    Writer *writer = threading->writer;
    Bans *bans = writer->bans;
    Items items = threading->production->items;
    Dot *dots = threading->dots = NEW_ARRAY(writer->arena, Dot, items.count + 1);
    dots[items.count].may_end = true;
    for (size_t i = items.count; i-- > 0;) {
        bool can_be_empty = item_can_be_empty(&items.items[i], bans->known.nullable);
        SymbolSet first = first_symbols_in(writer->arena, bans->known, &items.items[i]);
        dots[i].first = can_be_empty ? symbols_in_either(writer->arena, first, dots[i + 1].first) : first;
        dots[i].may_end = can_be_empty && dots[i + 1].may_end;
    }
    PUSH(writer->arena, dots->bans, threading->inside.before);
    for (size_t i = 0; i < items.count; i++) {
        EACH (ban, dots[i].bans) {
            Indexes after = bans_after(bans, &items.items[i], *ban);
            EACH (left, after)
                PUSH(writer->arena, dots[i + 1].bans, ban_at(threading, &dots[i + 1], *left));
        }
        SORT_UNIQUE(dots[i + 1].bans);
    }
}

// Null for a '!'.
static Expr *expr_of_item(const Threading *threading, const Item *item, uint32_t before, uint32_t after) {
    Writer *writer = threading->writer;
    Variant inside = threading->inside;
    Expr *expr = NULL;
    if (item->kind == ITEM_SYMBOL) {
        expr = expr_symbol(writer->arena,
                           symbols_without(writer->arena, item->symbols, banned_symbols(writer->bans, before)));
        expr->precedence = item->precedence;
    } else if (item->kind == ITEM_EFFECT) {
        expr = expr_effect(writer->arena, terms_in(&writer->copies, inside.setting, item->effect));
    } else if (item->kind == ITEM_FIELD) {
        expr = arena_copy(writer->arena, item->origin, sizeof *expr);
        expr->field.counter = counter_in(&writer->copies, inside.setting, expr->field.counter);
    } else if (writer->bans->ban_of[item->nonterminal] == NONE) {
        expr = name_of_variant(writer, (Variant){item->nonterminal, before, after, inside.setting, inside.is_in_gap});
    }
    return expr;
}

static Expr *sequence_of(Writer *writer, const Rest *rest) {
    Expr *sequence = expr_new(writer->arena, EXPR_SEQUENCE, (Span){0});
    for (; rest; rest = rest->next)
        if (rest->first)
            expr_append(writer->arena, sequence, rest->first);
    writer->bans->work += sequence->items.count;
    return sequence;
}

// Several ways on become a helper, so that they are written once.
static bool write_rest(const Threading *threading, size_t place, uint32_t ban, const Rest **rest) {
    Writer *writer = threading->writer;
    const Item *item = &threading->production->items.items[place];
    const Dot *next = &threading->dots[place + 1];
    Indexes after = bans_after(writer->bans, item, ban);
    bool are_alike = true;
    EACH (left, after)
        are_alike &= ban_at(threading, next, *left) == ban_at(threading, next, after.items[0]);
    VEC(Rest) ways = {0};
    for (size_t i = 0; i < after.count && !(i && are_alike); i++) {
        size_t number = LOWER_BOUND(next->bans, ban_at(threading, next, after.items[i]));
        if (next->can_go_on[number])
            PUSH(writer->arena, ways,
                 (Rest){expr_of_item(threading, item, ban, are_alike ? ANY_BAN : after.items[i]), next->rests[number]});
    }
    *rest = ways.items;
    if (ways.count > 1) {
        uint32_t helper = add_rule(writer, threading->inside.nonterminal, true);
        EACH (way, ways)
            expr_append(writer->arena, writer->spec->rules.items[helper].body, sequence_of(writer, way));
        *rest = arena_copy(writer->arena, &(Rest){expr_name(writer->arena, helper), NULL}, sizeof(Rest));
    }
    return ways.count > 0;
}

// Null if it has no way from the one ban to the other.
static Expr *alternative_of(Writer *writer, Variant inside, const Production *production) {
    Threading threading = {writer, inside, production, NULL};
    find_dots(&threading);
    for (size_t place = production->items.count + 1; place-- > 0;) {
        Dot *dot = &threading.dots[place];
        dot->rests = NEW_ARRAY(writer->arena, const Rest *, dot->bans.count);
        dot->can_go_on = NEW_ARRAY(writer->arena, bool, dot->bans.count);
        for (size_t i = 0; i < dot->bans.count; i++)
            dot->can_go_on[i] = place < production->items.count
                                    ? write_rest(&threading, place, dot->bans.items[i], &dot->rests[i])
                                    : inside.after == ANY_BAN || inside.after == dot->bans.items[i];
    }
    if (!threading.dots->can_go_on[0])
        return NULL;
    Expr *sequence = sequence_of(writer, threading.dots->rests[0]);
    if (writer->spec->precedences.count)
        sequence->precedence = production->precedence ? production->precedence : NO_PRECEDENCE;
    return sequence;
}

static bool write_variant(Writer *writer, uint32_t number) {
    const Grammar *grammar = writer->grammar;
    Variant inside = *(const Variant *)interned(&writer->variants, number);
    const Nonterminal *nonterminal = &grammar->nonterminals.items[inside.nonterminal];
    const Rule *written = written_rule(writer, inside.nonterminal);
    uint32_t rule = writer->rule_of.items[number];
    inside.is_in_gap |= written && written->is_gap;
    inside.setting = setting_inside(&writer->copies, inside.setting, inside.nonterminal, rule);
    if (inside.setting == NONE)
        return false;
    Expr *body = writer->spec->rules.items[rule].body;
    Expr *choice = nonterminal->sized_counter ? expr_new(writer->arena, EXPR_CHOICE, body->span) : body;
    EACH_TARGET (index, grammar->productions_of, inside.nonterminal) {
        const Production *production = &grammar->productions.items[*index];
        Expr *alternative = alternative_of(writer, inside, production);
        if (alternative)
            expr_append(writer->arena, choice, alternative);
        else
            PUSH(writer->arena, writer->spec->rules.items[rule].left_out, production->alternative);
    }
    if (nonterminal->sized_counter)
        expr_append(writer->arena, body,
                    expr_sized(writer->arena, choice,
                               counter_in(&writer->copies, inside.setting, nonterminal->sized_counter - 1)));
    return true;
}

// By nonterminal: it is one of the sources, or uses one.
static const bool *users_of(Arena *arena, const Grammar *grammar, Indexes sources) {
    uint32_t count = (uint32_t)grammar->nonterminals.count;
    Edges users = {0};
    EACH (source, sources)
        PUSH(arena, users, (Edge){count, *source});
    EACH (production, grammar->productions)
        EACH (item, production->items)
            if (item->nonterminal != NONE)
                PUSH(arena, users, (Edge){item->nonterminal, production->head});
    return graph_reachable(arena, graph_from_edges(arena, count + 1, users), count);
}

// A repeat's helper loses its origin here, so its longer way is put first, to take what it can. And where a turn may
// leave a ban the list recurses at its end, so that the variants still make a finite automaton.
static const Grammar *with_repeats_turned(Arena *arena, const Grammar *grammar, Lookaheads lookaheads) {
    Indexes sources = {0};
    EACH (lookahead, lookaheads)
        PUSH(arena, sources, lookahead->rule);
    const bool *looks_ahead = users_of(arena, grammar, sources);
    Grammar *turned = arena_copy(arena, grammar, sizeof *grammar);
    Production *all = turned->productions.items =
        arena_copy(arena, grammar->productions.items, grammar->productions.count * sizeof *all);
    for (uint32_t head = 0; head < grammar->nonterminals.count; head++) {
        const Expr *origin = grammar->nonterminals.items[head].origin;
        const uint32_t *first = &grammar->productions_of.first[head];
        if (!origin || origin->kind != EXPR_REPEAT || first[1] - first[0] != 2)
            continue;
        Production *shorter = &all[grammar->productions_of.targets[*first]],
                   *longer = &all[grammar->productions_of.targets[*first + 1]];
        Items items = longer->items;
        if (looks_ahead[head] && items.count == 2 && items.items[0].nonterminal == head)
            items.items = arena_copy(arena, (Item[]){items.items[1], items.items[0]}, 2 * sizeof(Item));
        longer->items = shorter->items;
        shorter->items = items;
    }
    return turned;
}

static Writer writer_for(Job *job, Bans *bans) {
    Arena *arena = job->arena;
    const Spec *written = bans->grammar->spec;
    Spec *spec = spec_like(arena, written);
    Names names = {.taken.arena = arena};
    Indexes captured = {0};
    spec->kind = written->kind;
    spec->precedences = written->precedences;
    spec->lexer = written->lexer;
    EACH (rule, written->rules) {
        names_reserve(&names, rule->name);
        if (rule->is_captured)
            PUSH(arena, captured, (uint32_t)spec->rules.count);
        PUSH(arena, spec->rules, *rule);
        spec->rules.items[spec->rules.count - 1].body = expr_new(arena, EXPR_CHOICE, rule->span);
    }
    return (Writer){arena,
                    bans->grammar,
                    bans,
                    spec,
                    scope_copies_for(job, bans->grammar, spec),
                    names,
                    users_of(arena, bans->grammar, captured),
                    NEW_ARRAY(arena, bool, written->rules.count),
                    .variants.arena = arena};
}

const Spec *spec_without_lookaheads(Job *job, const Spec *spec, Lookaheads lookaheads) {
    const Grammar *grammar = grammar_from_spec(job, spec);
    if (!grammar || !(grammar = spell_out_repeats(job, grammar)))
        return NULL;
    grammar = with_repeats_turned(job->arena, grammar, lookaheads);
    Bans *bans = follow_bans(job->arena, grammar, lookaheads);
    if (bans->splits_field) {
        if (!(grammar = spell_out_fields(job, grammar)))
            return NULL;
        bans = follow_bans(job->arena, grammar, lookaheads);
    }
    Writer writer = writer_for(job, bans);
    writer.spec->start = name_of_variant(&writer, (Variant){spec->start, NO_BAN, ANY_BAN, 0, false})->rule;
    for (uint32_t next = 0; next < writer.rule_of.count && bans->work <= LIMIT_LOOKAHEAD_WORK; next++)
        if (!write_variant(&writer, next))
            return NULL;
    if (bans->work <= LIMIT_LOOKAHEAD_WORK)
        return writer.spec;
    report_error(job, spec->rules.items[spec->start].span,
                 "doing away with this grammar's '!' passes the limit of %d steps", LIMIT_LOOKAHEAD_WORK);
    return NULL;
}
