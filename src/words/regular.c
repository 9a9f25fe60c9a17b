#include "words/regular.h"

#include "base/limits.h"
#include "base/refine.h"

enum { DEEPEST_DIFFERENCE = 100 };

bool regulars_spend(Regulars *regulars, Span span, uint64_t work) {
    regulars->work += work;
    if (regulars->work > LIMIT_WORD_WORK && !regulars->failed) {
        report_error(regulars->job, span, "the finite automaton for this passes the limit of %d steps to make",
                     LIMIT_WORD_WORK);
        regulars->failed = true;
    }
    return !regulars->failed;
}

uint32_t text_nfa_node(TextNfa *nfa) {
    return nfa->node_count++;
}

void text_nfa_link(TextNfa *nfa, Link link) {
    enum { LINK_WORK = 200 }; // mostly for its memory
    regulars_spend(nfa->regulars, nfa->span, LINK_WORK);
    PUSH(nfa->arena, nfa->links, link);
}

typedef struct {
    const Expr *expr;
    uint32_t from, to;
} Piece;
typedef VEC(Piece) Pieces;

static void add_repeat(TextNfa *nfa, Pieces *pending, Piece piece) {
    uint64_t least = piece.expr->repeat.least, most = piece.expr->repeat.most;
    uint64_t copies = most != UNBOUNDED ? most : least ? least : 1;
    uint32_t at = piece.from;
    for (uint64_t i = 0; i < copies && !nfa->regulars->failed; i++) {
        uint32_t entry = text_nfa_node(nfa), exit = text_nfa_node(nfa);
        if (i >= least)
            text_nfa_link(nfa, (Link){LINK_EMPTY, at, piece.to, {0}});
        text_nfa_link(nfa, (Link){LINK_EMPTY, at, entry, {0}});
        PUSH(nfa->arena, *pending, (Piece){piece.expr->repeat.item, entry, at = exit});
        if (most == UNBOUNDED && i + 1 == copies)
            text_nfa_link(nfa, (Link){LINK_EMPTY, exit, entry, {0}});
    }
    text_nfa_link(nfa, (Link){LINK_EMPTY, at, piece.to, {0}});
}

static void add_dfa(TextNfa *nfa, Dfa dfa, Piece piece) {
    uint32_t first = nfa->node_count;
    nfa->node_count += (uint32_t)dfa.count;
    if (dfa.count)
        text_nfa_link(nfa, (Link){LINK_EMPTY, piece.from, first, {0}});
    for (uint32_t i = 0; i < dfa.count; i++) {
        EACH (step, dfa.items[i].steps)
            text_nfa_link(nfa, (Link){LINK_READ, first + i, first + step->target, step->symbols});
        if (dfa.items[i].accepts)
            text_nfa_link(nfa, (Link){LINK_EMPTY, first + i, piece.to, {0}});
    }
}

static void add_piece(TextNfa *nfa, Pieces *pending, Piece piece) {
    const Expr *expr = piece.expr;
    const Regulars *regulars = nfa->regulars;
    uint32_t at = piece.from;
    if (expr->kind == EXPR_CHOICE) {
        EACH (item, expr->items)
            PUSH(nfa->arena, *pending, (Piece){*item, piece.from, piece.to});
    } else if (expr->kind == EXPR_NAME) {
        const Spec *spec = expr->rule < regulars->written->rules.count ? regulars->written : regulars->extended;
        PUSH(nfa->arena, *pending, (Piece){spec->rules.items[expr->rule].body, piece.from, piece.to});
    } else if (expr->kind == EXPR_REPEAT) {
        add_repeat(nfa, pending, piece);
    } else if (expr->kind == EXPR_EXCEPT) {
        add_dfa(nfa, dfa_of(nfa->regulars, expr), piece);
    } else if (expr->kind == EXPR_NOT) {
        text_nfa_link(nfa, (Link){LINK_UNLESS, at, piece.to, expr->items.items[0]->terminal.items[0]});
    } else {
        for (size_t i = 0; expr->kind == EXPR_SEQUENCE && i < expr->items.count; i++, at = nfa->node_count - 1)
            PUSH(nfa->arena, *pending, (Piece){expr->items.items[i], at, text_nfa_node(nfa)});
        for (size_t i = 0; expr->kind == EXPR_TERMINAL && i < expr->terminal.count; i++, at = nfa->node_count - 1)
            text_nfa_link(nfa, (Link){LINK_READ, at, text_nfa_node(nfa), expr->terminal.items[i]});
        text_nfa_link(nfa, (Link){LINK_EMPTY, at, piece.to, {0}});
    }
}

void text_nfa_add(TextNfa *nfa, const Expr *expr, uint32_t from, uint32_t to) {
    enum { PIECE_WORK = 20 };
    Pieces pending = {0};
    PUSH(nfa->arena, pending, (Piece){expr, from, to});
    while (pending.count && regulars_spend(nfa->regulars, nfa->span, PIECE_WORK)) {
        Piece piece = pending.items[--pending.count];
        add_piece(nfa, &pending, piece);
    }
}

bool text_nfa_finish(TextNfa *nfa) {
    Edges sources = {0};
    SymbolSets sets = {0};
    Interner known = {.arena = nfa->arena};
    EACH (link, nfa->links) {
        PUSH(nfa->arena, sources, (Edge){link->from, (uint32_t)(link - nfa->links.items)});
        if (link->symbols.count && intern_is_new(&known, link->symbols.items, link->symbols.count * sizeof(Range)))
            PUSH(nfa->arena, sets, link->symbols);
    }
    nfa->links_of = graph_from_edges(nfa->arena, nfa->node_count, sources);
    nfa->classes = partition_symbols(nfa->arena, sets.items, sets.count, LIMIT_WORD_WORK);
    if (!regulars_spend(nfa->regulars, nfa->span, nfa->classes.work))
        return false;
    nfa->sample_of = NEW_ARRAY(nfa->arena, uint32_t, nfa->classes.class_count);
    // For examples, one that prints is best.
    EACH (stretch, nfa->classes.stretches) {
        uint32_t *sample = &nfa->sample_of[stretch->class_id];
        bool has_letter = stretch->class_id && stretch->first <= 'a' && stretch[1].first > 'a';
        *sample = !stretch->class_id ? NONE : has_letter ? 'a' : *sample > ' ' ? *sample : stretch->first;
    }
    nfa->sample_of[0] = NONE;
    nfa->seen = NEW_ARRAY(nfa->arena, uint32_t, nfa->node_count);
    return true;
}

void text_nfa_close(TextNfa *nfa, Indexes *nodes, uint32_t class_id, uint32_t barrier) {
    nfa->visit++;
    EACH (node, *nodes)
        nfa->seen[*node] = nfa->visit;
    for (size_t next = 0; next < nodes->count; next++) {
        if (nodes->items[next] == barrier)
            continue;
        EACH_TARGET (number, nfa->links_of, nodes->items[next]) {
            const Link *link = &nfa->links.items[*number];
            if (link->kind == LINK_READ || nfa->seen[link->to] == nfa->visit ||
                (link->kind == LINK_UNLESS && symbol_set_has(link->symbols, nfa->sample_of[class_id])))
                continue;
            nfa->seen[link->to] = nfa->visit;
            PUSH(nfa->arena, *nodes, link->to);
        }
    }
    regulars_spend(nfa->regulars, nfa->span, nodes->count);
}

void text_nfa_read(TextNfa *nfa, Indexes nodes, uint32_t class_id, Indexes *targets) {
    EACH (node, nodes)
        EACH_TARGET (number, nfa->links_of, *node) {
            const Link *link = &nfa->links.items[*number];
            if (link->kind == LINK_READ && symbol_set_has(link->symbols, nfa->sample_of[class_id]))
                PUSH(nfa->arena, *targets, link->to);
        }
    regulars_spend(nfa->regulars, nfa->span, 1 + nodes.count);
}

enum { START_NODE, WANTED_END, UNWANTED_END };

// The states that can accept, each group of them once.
static Dfa smallest_dfa(Arena *arena, const TextNfa *nfa, Arcs arcs, Indexes accepts) {
    uint32_t count = (uint32_t)accepts.count;
    Edges backwards = {0};
    for (uint32_t state = 0; state < count; state++)
        if (accepts.items[state])
            PUSH(nfa->arena, backwards, (Edge){count, state});
    EACH (arc, arcs)
        PUSH(nfa->arena, backwards, (Edge){arc->to, arc->from});
    const bool *is_live = graph_reachable(nfa->arena, graph_from_edges(nfa->arena, count + 1, backwards), count);
    Arcs live = {0};
    EACH (arc, arcs)
        if (is_live[arc->to])
            PUSH(nfa->arena, live, *arc);
    uint32_t *group_of = NEW_ARRAY(nfa->arena, uint32_t, count);
    for (uint32_t state = 0; state < count; state++)
        group_of[state] = accepts.items[state] != accepts.items[0];
    uint32_t *number = NEW_ARRAY(nfa->arena, uint32_t, refine_groups(group_of, count, live)),
             *member = NEW_ARRAY(nfa->arena, uint32_t, count);
    Dfa dfa = {0};
    for (uint32_t state = 0; state < count; state++)
        if (is_live[state] && !number[group_of[state]]) {
            member[dfa.count] = state;
            PUSH(arena, dfa, (DfaState){.accepts = accepts.items[state]});
            number[group_of[state]] = (uint32_t)dfa.count;
        }
    EACH (arc, live) {
        uint32_t from = number[group_of[arc->from]] - 1, target = number[group_of[arc->to]] - 1;
        if (member[from] != arc->from)
            continue;
        DfaState *state = &dfa.items[from];
        size_t step = 0;
        while (step < state->steps.count && state->steps.items[step].target != target)
            step++;
        if (step == state->steps.count)
            PUSH(arena, state->steps, (DfaStep){.target = target});
        state->steps.items[step].symbols = symbols_in_either(arena, state->steps.items[step].symbols,
                                                             symbols_of_class(arena, &nfa->classes, arc->label));
    }
    return dfa;
}

static Dfa determinized(TextNfa *nfa) {
    Interner states = {.arena = nfa->arena};
    Indexes nodes = {0}, targets = {0}, accepts = {0};
    Arcs arcs = {0};
    intern(&states, &(uint32_t){START_NODE}, sizeof(uint32_t));
    for (uint32_t state = 0; state < states.keys.count && !nfa->regulars->failed; state++) {
        nodes.count = 0;
        for (size_t i = 0; i < states.keys.items[state].size / sizeof(uint32_t); i++)
            PUSH(nfa->arena, nodes, ((const uint32_t *)interned(&states, state))[i]);
        text_nfa_close(nfa, &nodes, 0, NONE);
        PUSH(nfa->arena, accepts, nfa->seen[WANTED_END] == nfa->visit && nfa->seen[UNWANTED_END] != nfa->visit);
        for (uint32_t class_id = 1; class_id < nfa->classes.class_count; class_id++) {
            targets.count = 0;
            text_nfa_read(nfa, nodes, class_id, &targets);
            SORT_UNIQUE(targets);
            if (targets.count &&
                regulars_spend(nfa->regulars, nfa->span, 10 * targets.count + nfa->classes.stretches.count))
                PUSH(nfa->arena, arcs,
                     (Arc){state, class_id, intern(&states, targets.items, targets.count * sizeof(uint32_t))});
        }
    }
    return nfa->regulars->failed ? (Dfa){0} : smallest_dfa(nfa->regulars->job->arena, nfa, arcs, accepts);
}

Dfa dfa_of(Regulars *regulars, const Expr *expr) {
    uintptr_t key = (uintptr_t)expr;
    uint32_t number = intern(&regulars->known, &key, sizeof key);
    if (number < regulars->dfas.count)
        return regulars->dfas.items[number];
    PUSH(regulars->job->arena, regulars->dfas, (Dfa){0});
    if (regulars->depth == DEEPEST_DIFFERENCE && !regulars->failed)
        report_error(regulars->job, expr->span, "differences nest deeper than the limit of %d", DEEPEST_DIFFERENCE);
    regulars->failed |= regulars->depth++ == DEEPEST_DIFFERENCE;
    Arena scratch = {0};
    TextNfa nfa = {regulars, &scratch, expr->span, .node_count = UNWANTED_END + 1};
    text_nfa_add(&nfa, expr->kind == EXPR_EXCEPT ? expr->items.items[0] : expr, START_NODE, WANTED_END);
    if (expr->kind == EXPR_EXCEPT)
        text_nfa_add(&nfa, expr->items.items[1], START_NODE, UNWANTED_END);
    Dfa dfa = !regulars->failed && text_nfa_finish(&nfa) ? determinized(&nfa) : (Dfa){0};
    arena_free(&scratch);
    regulars->depth--;
    return regulars->dfas.items[number] = dfa;
}

bool dfa_takes_any(Arena *arena, Dfa dfa, Terminal terminal) {
    Indexes states = {0};
    if (dfa.count)
        PUSH(arena, states, 0);
    EACH (set, terminal) {
        Indexes next = {0};
        EACH (state, states)
            EACH (step, dfa.items[*state].steps)
                if (symbols_in_both(arena, *set, step->symbols).count)
                    PUSH(arena, next, step->target);
        SORT_UNIQUE(next);
        states = next;
    }
    EACH (state, states)
        if (dfa.items[*state].accepts)
            return true;
    return false;
}
