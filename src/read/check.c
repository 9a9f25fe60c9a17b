#include "read/check.h"

#include "syntax/spelling.h"
#include "syntax/ultralinear.h"
#include "syntax/uses.h"
#include "words/traits.h"

// A walk over all that the start symbol reaches without entering one scope's rule.
typedef struct {
    Job *job;
    const Spec *spec;
    uint32_t scope;
} Outside;

static void check_counter(const Outside *outside, const Rule *rule, Span span, uint32_t index) {
    const Counter *counter = &outside->spec->counters.items[index];
    if (counter->scope != outside->scope)
        return;
    const Rule *rules = outside->spec->rules.items;
    report_error(outside->job, span, "counter '%s' is changed outside its scope '%s'", counter->name,
                 rules[counter->scope].name);
    report_hint(outside->job, "the start symbol '%s'%s reaches rule '%s' without passing through '%s'",
                rules[outside->spec->start].name, outside->spec->skip ? ", or %skip," : "", rule->name,
                rules[counter->scope].name);
}

typedef VEC(const Expr *) Exprs;

static void collect_changes(Arena *arena, const Expr *expr, Exprs *changes) {
    if (expr->kind == EXPR_SEQUENCE || expr->kind == EXPR_CHOICE) {
        EACH (item, expr->items)
            collect_changes(arena, *item, changes);
    } else if (expr->kind == EXPR_REPEAT && expr->repeat.most) {
        collect_changes(arena, expr->repeat.item, changes);
    } else if (expr->kind == EXPR_EFFECT || expr->kind == EXPR_FIELD) {
        PUSH(arena, *changes, expr);
    } else if (expr->kind == EXPR_SIZED) {
        PUSH(arena, *changes, expr);
        collect_changes(arena, expr->sized.item, changes);
    }
}

static void check_scope(const Outside *outside, Graph uses, const Exprs *changes) {
    Arena scratch = {0};
    bool *seen = NEW_ARRAY(&scratch, bool, uses.node_count);
    uint32_t *queue = NEW_ARRAY(&scratch, uint32_t, uses.node_count), *end = queue;
    seen[outside->scope] = seen[outside->spec->start] = true;
    if (outside->spec->start != outside->scope)
        *end++ = outside->spec->start;
    if (outside->spec->skip && !seen[outside->spec->skip - 1]) // it may open the input
        seen[ *end++ = outside->spec->skip - 1] = true;
    for (; queue < end; queue++) {
        const Rule *rule = &outside->spec->rules.items[*queue];
        EACH (change, changes[*queue]) {
            if ((*change)->kind == EXPR_FIELD)
                check_counter(outside, rule, (*change)->span, (*change)->field.counter);
            else if ((*change)->kind == EXPR_SIZED)
                check_counter(outside, rule, (*change)->span, (*change)->sized.counter);
            else
                EACH (term, (*change)->effect)
                    check_counter(outside, rule, (*change)->span, term->counter);
        }
        EACH_TARGET (used, uses, *queue)
            if (!seen[*used])
                seen[ *end++ = *used] = true;
    }
    arena_free(&scratch);
}

static void check_scopes(Job *job, Arena *scratch, const Spec *spec, Graph uses) {
    Exprs *changes = NEW_ARRAY(scratch, Exprs, spec->rules.count);
    for (size_t rule = 0; rule < spec->rules.count; rule++)
        collect_changes(scratch, spec->rules.items[rule].body, &changes[rule]);
    Interner scopes = {.arena = scratch};
    EACH (counter, spec->counters)
        if (counter->scope != NONE && intern_is_new(&scopes, &counter->scope, sizeof counter->scope))
            check_scope(&(Outside){job, spec, counter->scope}, uses, changes);
}

static void check_levels(Job *job, Arena *scratch, const Spec *spec) {
    uint32_t rule = rule_without_level(scratch, spec);
    if (rule == NONE)
        return;
    report_error(job, spec->rules.items[rule].span, "rule '%s' has no ultralinear level, which %%grammar %s needs",
                 spec->rules.items[rule].name, grammar_kind_names[spec->kind]);
    report_hint(job, "only finite languages may be repeated without end, or stand beside a recursive use");
    report_hint(job, "%%grammar %s has no such rule", spec->kind == KIND_ULG ? "cfg" : "cfgc");
}

static void warn_of_useless_rules(Job *job, Arena *scratch, const Spec *spec, Graph uses, bool warns_of_unreachable) {
    const bool *reachable = graph_reachable(scratch, uses, spec->start), *productive = productive_rules(scratch, spec);
    const bool *in_skip = spec->skip ? graph_reachable(scratch, uses, spec->skip - 1) : reachable;
    const bool *in_word = spec->word ? graph_reachable(scratch, uses, spec->word - 1) : reachable;
    const Rule *start = &spec->rules.items[spec->start];
    if (!productive[spec->start])
        report_warning(job, start->span, "the language is empty: the start symbol '%s' derives no string", start->name);
    for (uint32_t i = 0; i < spec->rules.count; i++) {
        const Rule *rule = &spec->rules.items[i];
        if (!reachable[i] && !in_skip[i] && !in_word[i] && warns_of_unreachable)
            report_warning(job, rule->span, "rule '%s' is unreachable from the start symbol '%s'", rule->name,
                           start->name);
        else if (reachable[i] && !productive[i] && rule != start)
            report_warning(job, rule->span, "rule '%s' is unproductive: it derives no string", rule->name);
    }
}

void check_grammar(Job *job, const Spec *spec, bool warns_of_unreachable) {
    Arena scratch = {0};
    Graph uses = rule_graph(&scratch, spec, NULL);
    if (spec->has_words)
        check_words(job, spec);
    if (spec_has_scopes(spec))
        check_scopes(job, &scratch, spec, uses);
    if (spec->kind == KIND_ULG || spec->kind == KIND_ULGC)
        check_levels(job, &scratch, spec);
    warn_of_useless_rules(job, &scratch, spec, uses, warns_of_unreachable);
    arena_free(&scratch);
}

static uint32_t pair_of(const Move *move) {
    return (move->tape + 1) / 2;
}

// Finds the latest pair that a run may have read on reaching each component of states, from the start onwards.
static void check_pairs(Job *job, Arena *scratch, const Machine *machine, Graph steps, const bool *reachable) {
    Components components = graph_components(scratch, steps);
    Edges sources = {0};
    EACH (move, machine->moves)
        if (reachable[move->from])
            PUSH(scratch, sources, (Edge){components.of[move->from], (uint32_t)(move - machine->moves.items)});
    Graph moves = graph_from_edges(scratch, components.count, sources);
    uint32_t *latest = NEW_ARRAY(scratch, uint32_t, components.count);
    for (size_t from = components.count; from--;) {
        EACH_TARGET (index, moves, from) {
            const Move *move = &machine->moves.items[*index];
            if (components.of[move->to] == from && pair_of(move) > latest[from])
                latest[from] = pair_of(move);
        }
        EACH_TARGET (index, moves, from) {
            const Move *move = &machine->moves.items[*index];
            if (move->tape && pair_of(move) < latest[from]) {
                report_error(job, move->span, "this move can go back to the earlier pair %u of tapes, after pair %u",
                             (unsigned)pair_of(move), (unsigned)latest[from]);
                report_hint(job, "a machine must be done with one pair before it reads from the next");
            }
            uint32_t after = pair_of(move) > latest[from] ? pair_of(move) : latest[from];
            if (after > latest[components.of[move->to]])
                latest[components.of[move->to]] = after;
        }
    }
}

void check_machine(Job *job, const Spec *spec) {
    const Machine *machine = spec->machine;
    Arena scratch = {0};
    Edges edges = {0};
    EACH (move, machine->moves)
        PUSH(&scratch, edges, (Edge){move->from, move->to});
    Graph steps = graph_from_edges(&scratch, machine->states.count, edges);
    const bool *reachable = graph_reachable(&scratch, steps, machine->start);
    if (machine->pattern)
        check_pairs(job, &scratch, machine, steps, reachable);
    bool has_accepting = false, can_accept = false; // with none at all, each reader has its own advice
    for (size_t state = 0; state < machine->states.count; state++) {
        has_accepting |= machine->states.items[state].accepts;
        can_accept |= reachable[state] && machine->states.items[state].accepts;
    }
    const State *start = &machine->states.items[machine->start];
    if (has_accepting && !can_accept)
        report_warning(job, start->span, "the language is empty: state '%s' reaches no accepting state", start->name);
    arena_free(&scratch);
}
