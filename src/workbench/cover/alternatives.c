#include "workbench/cover/alternatives.h"

#include "syntax/print.h"
#include "workbench/explain/run.h"

// Lowering keeps track of the alternatives of rules alone. So each group and repeat becomes a rule, in a copy.
typedef struct {
    Arena *arena;
    const Spec *written;
    Spec *copy;
    uint32_t owner; // the written rule that is being copied
    Alternatives *alternatives;
    Edges numbers; // from a rule of the copy to its alternatives, in order
} Lifter;

static void add_alternative(Lifter *lifter, uint32_t rule, const Expr *written, Expr *lifted) {
    Text label = {.arena = lifter->arena};
    print_name(&label, lifter->written->rules.items[lifter->owner].name);
    text_puts(&label, rule == lifter->owner ? " : " : " : … ");
    print_expr(&label, lifter->written, written);
    text_puts(&label, rule == lifter->owner ? "" : " …");
    expr_append(lifter->arena, lifter->copy->rules.items[rule].body, lifted);
    PUSH(lifter->arena, lifter->numbers, (Edge){rule, (uint32_t)lifter->alternatives->all.count});
    PUSH(lifter->arena, lifter->alternatives->all, (Alternative){.label = text_string(&label)});
}

static uint32_t add_rule(Lifter *lifter) {
    const Rule *owner = &lifter->written->rules.items[lifter->owner];
    return spec_add_rule(lifter->arena, lifter->copy, owner->name, owner->span);
}

static Expr *lifted(Lifter *lifter, Expr *expr);

static Expr *lifted_repeat(Lifter *lifter, const Expr *repeat) {
    Arena *arena = lifter->arena;
    Expr *written = repeat->repeat.item, *item = lifted(lifter, written);
    uint64_t least = repeat->repeat.least, most = repeat->repeat.most;
    if (least == most)
        return expr_repeat(arena, item, least, most);
    uint32_t rule = add_rule(lifter);
    add_alternative(lifter, rule, expr_repeat(arena, written, least, least), expr_repeat(arena, item, least, least));
    add_alternative(lifter, rule, expr_repeat(arena, written, least + 1, most),
                    expr_repeat(arena, item, least + 1, most));
    return expr_name(arena, rule);
}

static Expr *lifted(Lifter *lifter, Expr *expr) {
    if (expr->kind == EXPR_REPEAT && expr->repeat.most)
        return lifted_repeat(lifter, expr);
    if (expr->kind == EXPR_SIZED)
        return expr_sized(lifter->arena, lifted(lifter, expr->sized.item), expr->sized.counter);
    if (expr->kind == EXPR_CHOICE && expr->items.count > 1) {
        uint32_t rule = add_rule(lifter);
        EACH (item, expr->items)
            add_alternative(lifter, rule, *item, lifted(lifter, *item));
        return expr_name(lifter->arena, rule);
    }
    if (expr->kind != EXPR_CHOICE && expr->kind != EXPR_SEQUENCE)
        return expr;
    Expr *copy = expr_new(lifter->arena, expr->kind, expr->span);
    copy->precedence = expr->precedence;
    EACH (item, expr->items)
        expr_append(lifter->arena, copy, lifted(lifter, *item));
    return copy;
}

static void copy_rule(Lifter *lifter) {
    uint32_t rule = lifter->owner;
    const Expr *body = lifter->written->rules.items[rule].body;
    lifter->copy->rules.items[rule].body = expr_new(lifter->arena, EXPR_CHOICE, body->span);
    lifter->copy->rules.items[rule].left_out = (Indexes){0};
    EACH (item, body->items) {
        size_t first = lifter->alternatives->all.count;
        add_alternative(lifter, rule, *item, rule + 1 == lifter->written->word ? *item : lifted(lifter, *item));
        Alternative *all = lifter->alternatives->all.items, *whole = all + lifter->alternatives->all.count - 1;
        for (Alternative *part = all + first; part <= whole; part++)
            part->whole = whole->label;
    }
}

static bool find_in_grammar(Job *job, const Spec *spec, Alternatives *alternatives) {
    Lifter lifter = {job->arena, spec, spec_with_own_rules(job->arena, spec), .alternatives = alternatives};
    for (; lifter.owner < spec->rules.count; lifter.owner++)
        copy_rule(&lifter);
    const BinaryForm *form = alternatives->form = form_from_spec(job, lifter.copy, SYMBOL_FLIP);
    if (!form)
        return false;
    const Spec *lowered = form->grammar->spec;
    Graph numbers = graph_from_edges(job->arena, lifter.copy->rules.count, lifter.numbers);
    for (uint32_t rule = 0; rule < lowered->rules.count; rule++) {
        const Rule *variant = &lowered->rules.items[rule];
        if (variant->is_helper)
            continue;
        const uint32_t *own = numbers.targets + numbers.first[rule_as_written(lowered, rule)];
        EACH_TARGET (rewrite, form->rewrites_of, rule) {
            const Production *production = &form->grammar->productions.items[form->rewrites.items[*rewrite].origin];
            uint32_t number = own[alternative_as_written(variant, production->alternative)];
            PUSH(job->arena, alternatives->all.items[number].rewrites, *rewrite);
        }
    }
    return true;
}

static const char *label_of_move(Arena *arena, const Spec *spec, const Move *move) {
    Text label = {.arena = arena}, clauses = {.arena = arena};
    print_name(&label, spec->machine->states.items[move->from].name);
    text_puts(&label, " -> ");
    print_name(&label, spec->machine->states.items[move->to].name);
    print_clauses(&clauses, spec, move);
    if (clauses.length)
        text_printf(&label, " : %s", clauses.data);
    return label.data;
}

static bool find_in_machine(Job *job, const Spec *spec, Alternatives *alternatives) {
    const BinaryForm *form = alternatives->form = form_from_spec(job, machine_with_tags(job->arena, spec), SYMBOL_FLIP);
    if (!form)
        return false;
    EACH (move, spec->machine->moves) {
        const char *label = label_of_move(job->arena, spec, move);
        PUSH(job->arena, alternatives->all, (Alternative){.label = label, label});
    }
    for (uint32_t variable = 0; variable < form->variables.count; variable++)
        EACH_TARGET (rewrite, form->rewrites_of, variable) {
            uint32_t terminal = form->rewrites.items[*rewrite].terminal;
            uint32_t symbol = terminal == NONE ? 0 : form->terminals.items[terminal].items[0].first;
            if (symbol >= FIRST_MOVE_TAG)
                PUSH(job->arena, alternatives->all.items[symbol - FIRST_MOVE_TAG].rewrites, *rewrite);
        }
    return true;
}

bool alternatives_of(Job *job, const Spec *spec, Alternatives *alternatives) {
    *alternatives = (Alternatives){0};
    return spec->machine ? find_in_machine(job, spec, alternatives)
                         : find_in_grammar(job, spec_for_language_alone(job->arena, spec), alternatives);
}
