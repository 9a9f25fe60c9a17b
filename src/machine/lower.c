// The order of lowering. Bounds are restrictions, so the turns are counted before any step adds turns of its own.
#include "machine/lower.h"

#include "flat/simplify.h"
#include "machine/paths.h"
#include "machine/steps/product.h"
#include "machine/steps/steps.h"
#include "machine/to_grammar/automaton.h"
#include "machine/to_grammar/tapes.h"
#include "syntax/spelling.h"
#include "words/words.h"

#include <assert.h>

// Up to here, turns and reversals are counted in the states. A grammar grows with the cube of the turns.
enum { FEW_CHANGES = 8 };

static bool turns_need_counting(const Machine *machine) {
    return machine->turns != UNBOUNDED && most_changes(machine, turns_stack) > machine->turns;
}

static const Spec *remove_turns(Job *job, const Spec *spec, bool in_states) {
    if (turns_need_counting(spec->machine))
        return in_states ? count_turns_in_states(job, spec) : count_turns_in_counter(job, spec);
    Spec *copy = machine_copy(job->arena, spec);
    copy->machine->turns = UNBOUNDED;
    return copy;
}

static const Spec *remove_head_reversals(Job *job, const Spec *spec) {
    spec = make_sweeping(job, spec);
    return spec ? unroll_sweeps(job, spec) : NULL;
}

// A one-way machine with integer or monotonic counters and no bound on its turns.
static Grammar *grammar_from_stack(Job *job, const Spec *spec, uint32_t flips, bool leveled) {
    if (leveled)
        spec = keep_top_in_states(job, spec);
    Automaton *automaton = spec ? automaton_from_machine(job, spec) : NULL;
    if (!automaton)
        return NULL;
    if (flips)
        automaton_tidy(automaton);
    if (!remove_flips(job, automaton, flips))
        return NULL;
    automaton_tidy(automaton);
    return grammar_from_automaton(job, automaton, spec, leveled);
}

static const Spec *finish_lowering(Job *job, const Spec *spec, bool leveled) {
    assert(spec->machine->turns == UNBOUNDED && !spec->machine->head_reversals.count);
    assert(spec->machine->counter_mode != COUNTERS_REVERSAL_BOUNDED);
    uint64_t possible_flips = most_changes(spec->machine, flips_stack);
    uint32_t flips = possible_flips < spec->machine->flips ? (uint32_t)possible_flips : spec->machine->flips;
    leveled &= !flips && !spec->view.head_reversals.count;
    Grammar *flat =
        spec->machine->pattern ? grammar_from_tapes(job, spec) : grammar_from_stack(job, spec, flips, leveled);
    if (!flat || !grammar_simplify(job, flat))
        return NULL;
    Spec *lowered = grammar_to_spec(job->arena, flat);
    lowered->kind = spec->machine->counter_mode == COUNTERS_MONOTONIC ? KIND_CFGC : KIND_Z;
    lowered->view.flips = flips;
    return lowered;
}

static const Spec *lower(Job *job, const Spec *spec, bool insists_on_levels) {
    if (!spec->machine)
        return spec_without_words(job, spec, false);
    if (reason_to_simulate(spec)) {
        report_error(job, spec->machine->states.items[spec->machine->start].span,
                     "this needs a grammar, and a machine with %s has none", reason_to_simulate(spec));
        report_hint(job, "run, check, explain, list, diff and draw take it");
        return NULL;
    }
    if (spec->machine->counter_mode == COUNTERS_REVERSAL_BOUNDED && spec->machine->reversals > FEW_CHANGES &&
        !insists_on_levels && counter_fits_on_stack(spec))
        spec = move_counter_to_stack(job, spec);
    bool in_states = insists_on_levels || spec->machine->turns <= FEW_CHANGES;
    bool leveled = in_states || (spec->machine->turns != UNBOUNDED && !turns_need_counting(spec->machine));
    spec = remove_turns(job, spec, in_states);
    if (spec && spec->machine->head_reversals.count)
        spec = remove_head_reversals(job, spec);
    if (spec && spec->machine->counter_mode == COUNTERS_REVERSAL_BOUNDED)
        spec = remove_reversals(job, spec);
    return spec ? finish_lowering(job, spec, leveled) : NULL;
}

const Spec *spec_as_grammar(Job *job, const Spec *spec) {
    return lower(job, spec, false);
}

const Spec *spec_as_leveled_grammar(Job *job, const Spec *spec) {
    return lower(job, spec, true);
}

const Spec *spec_as_sweeping_machine(Job *job, const Spec *two_way) {
    if (is_sweeping(two_way->machine))
        return two_way;
    const Machine *machine = two_way->machine;
    bool in_states =
        machine->turns <= FEW_CHANGES || machine->counter_mode != COUNTERS_INTEGER || reason_to_simulate(two_way);
    const Spec *spec = remove_turns(job, two_way, in_states);
    return spec ? make_sweeping(job, spec) : NULL;
}

SymbolSets sets_read_by(Arena *arena, const Spec *machine) {
    Interner known = {.arena = arena};
    SymbolSets sets = {0};
    PUSH(arena, sets, every_symbol(arena, machine));
    EACH (move, machine->machine->moves)
        EACH (set, move->reads)
            if (intern_is_new(&known, set->items, set->count * sizeof(Range)))
                PUSH(arena, sets, *set);
    return sets;
}

const Spec *grammar_of_all_strings(Arena *arena, const Spec *machine) {
    Spec *spec = spec_like(arena, machine);
    spec->counters.count = spec->requirements.count = 0;
    Span span = machine->machine->states.items[machine->machine->start].span;
    Expr *sequence = expr_new(arena, EXPR_SEQUENCE, span);
    SymbolSets sets = sets_read_by(arena, machine);
    EACH (set, sets)
        expr_append(arena, sequence, expr_repeat(arena, expr_symbol(arena, *set), 0, UNBOUNDED));
    spec->start = spec_add_rule(arena, spec, "input", span);
    expr_append(arena, spec->rules.items[spec->start].body, sequence);
    return spec;
}
